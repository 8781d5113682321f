//! Texts for the built-in workloads, the same on every machine.

#[path = "../../differential/src/random.rs"]
#[allow(dead_code)]
mod random;

use random::Random;

const SIZE: usize = 400_000;
const ENGLISH: &str = "the of and to a in is that it was for on are with as they be at one have this from or had by but what some we can out other were all there when up use your how said an each she which do their time if will way about many then them would write like so these her long make thing see him two has look more day could go come did number sound no most people my over know water than call first who may down side been now find kiln glaze firing shrinking temperature porcelain stoneware cooling unbelievable workshop";
const RUSSIAN: &str = "и в не на я что тот быть с а весь это как она по но они к у ты из мы за вы так же от сказать этот который мочь человек о один ещё бы такой только себя своё какой когда уже для вот кто да говорить год печь глазурь обжиг температура фарфор мастерская";
const EMOJI: &str = include_str!("../../../macros/compiler/data/emoji.txt");

fn emoji() -> Vec<&'static str> {
    EMOJI.lines().filter(|line| !line.starts_with('#')).flat_map(|line| line.split(' ').skip(1)).collect()
}

/// `\p{RGI_Emoji}` for engines that lack it: every string, longest first.
pub fn emoji_alternation() -> String {
    let mut all = emoji();
    all.sort_by_key(|string| usize::MAX - string.chars().count());
    format!("(?:{})", all.into_iter().map(regex::escape).collect::<Vec<_>>().join("|"))
}

struct Writer {
    random: Random,
    words: Vec<&'static str>,
    emoji: Vec<&'static str>,
}

impl Writer {
    /// Early words are the common ones.
    fn word(&mut self) -> &'static str {
        let bound = 1 + self.random.below(self.words.len());
        self.words[self.random.below(bound)]
    }

    fn number(&mut self, bound: usize) -> usize {
        self.random.below(bound)
    }

    fn sentence(&mut self) -> String {
        let words: Vec<String> = (0..4 + self.number(12)).map(|_| self.token()).collect();
        let words = words.join(" ");
        let mut chars = words.chars();
        format!(
            "{}{}{}",
            chars.next().unwrap_or(' ').to_uppercase(),
            chars.as_str(),
            self.random.pick(&[".", ".", ".", "?", "!"])
        )
    }

    fn token(&mut self) -> String {
        match self.number(400) {
            0 => format!("{}.{}@{}.example", self.word(), self.word(), self.word()),
            1 => format!("https://{}.example/{}?page={}", self.word(), self.word(), self.number(99)),
            2 | 3 => format!("${}.{:02}", self.number(900), self.number(100)),
            4 => format!("{}-{:02}-{:02}", 1950 + self.number(80), 1 + self.number(12), 1 + self.number(28)),
            5 | 6 => format!("\"{} {}\"", self.word(), self.word()),
            7 => self.random.pick(&["Josiah Wedgwood", "Lucie Rie", "Bernard Leach", "Shoji Hamada"]).into(),
            8..=30 => format!("{},", self.word()),
            _ => self.word().into(),
        }
    }

    /// Brackets nested up to `depth` deep.
    fn call(&mut self, depth: usize) -> String {
        let name = self.word();
        let arguments: Vec<String> = (0..self.number(4))
            .map(|_| if self.number(depth + 1) > 2 { self.call(depth - 1) } else { self.word().into() })
            .collect();
        format!("{name}({})", arguments.join(", "))
    }

    fn line(&mut self, kind: &str) -> Option<String> {
        Some(match kind {
            "prose" | "russian" => format!("{} {}", self.sentence(), self.sentence()),
            "calls" => self.call(6),
            "chat" => format!(
                "{} {}{}",
                self.sentence(),
                self.random.pick(&self.emoji),
                self.random.pick(&self.emoji).repeat(self.random.below(2))
            ),
            "log" => {
                let time = format!(
                    "2026-03-{:02}T{:02}:{:02}:{:02}Z",
                    1 + self.number(28),
                    self.number(24),
                    self.number(60),
                    self.number(60)
                );
                let level = self.random.pick(&["INFO", "INFO", "INFO", "DEBUG", "WARN", "ERROR"]);
                format!(
                    "{time} {level} {}::{} peer=10.{}.{}.{} took={}ms {}",
                    self.word(),
                    self.word(),
                    self.number(256),
                    self.number(256),
                    self.number(256),
                    self.number(2000),
                    self.sentence()
                )
            }
            "csv" => format!(
                "{},{},\"{}, {}\",{}.{},{}",
                self.number(99_999),
                self.word(),
                self.word(),
                self.word(),
                self.number(999),
                self.number(99),
                self.random.pick(&["true", "false", ""])
            ),
            "json" => format!(
                "{{\"id\": {}, \"{}\": \"{} \\\"{}\\\"\", \"tags\": [{}.5e3, null, true]}},",
                self.number(9999),
                self.word(),
                self.word(),
                self.word(),
                self.number(9)
            ),
            "html" => {
                let tag = self.random.pick(&["p", "li", "em", "h2"]);
                format!(
                    "<{tag} class=\"{}\">{} <a href=\"/{}\">{}</a></{tag}>",
                    self.word(),
                    self.sentence(),
                    self.word(),
                    self.word()
                )
            }
            "colours" => format!("#{:0width$x}", self.number(0xFFF), width = self.random.pick(&[3, 6, 6, 5])),
            "paths" => format!(
                "{}/{}/{}{}",
                self.word(),
                self.word(),
                self.word(),
                self.random.pick(&[".rs", ".png", ".min.js", ".js", ".jpeg"])
            ),
            _ => return None,
        })
    }
}

/// At least `SIZE` bytes, in at least `lines` lines.
pub fn text(kind: &str, mut lines: u64) -> Option<String> {
    let mut writer = Writer {
        random: Random(1),
        words: if kind == "russian" { RUSSIAN } else { ENGLISH }.split(' ').collect(),
        emoji: emoji(),
    };
    let mut text = String::new();
    while text.len() < SIZE || lines > 0 {
        lines = lines.saturating_sub(1);
        text += &writer.line(kind)?;
        text.push('\n');
    }
    Some(text)
}
