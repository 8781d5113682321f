//! Random patterns, each with a few texts that it is likely to match.

use crate::random::Random;

const SAMPLES: usize = 4;

#[derive(Clone, Default)]
pub struct Piece {
    pub text: String,
    /// The same for a reference engine, which lacks some of our syntax.
    pub reference: String,
    pub samples: [String; SAMPLES],
    nullable: bool,
}

impl Piece {
    fn new(text: &str, nullable: bool, samples: [String; SAMPLES]) -> Piece {
        Piece { text: text.into(), reference: text.into(), samples, nullable }
    }

    fn empty(text: &str) -> Piece {
        Piece::new(text, true, Default::default())
    }

    fn wrap(self, open: &str, close: &str) -> Piece {
        Piece {
            text: format!("{open}{}{close}", self.text),
            reference: format!("{open}{}{close}", self.reference),
            ..self
        }
    }

    fn then(mut self, next: Piece) -> Piece {
        self.samples.iter_mut().zip(&next.samples).for_each(|(sample, more)| *sample += more);
        Piece {
            text: self.text + &next.text,
            reference: self.reference + &next.reference,
            samples: self.samples,
            nullable: self.nullable && next.nullable,
        }
    }

    fn zero_width(self) -> Piece {
        Piece { nullable: true, ..self }
    }
}

/// Each class with some of its members.
const CLASSES: [(&str, &str); 20] = [
    (".", "ab é"),
    ("[ab]", "ab"),
    ("[^a]", "b \né"),
    (r"\w", "ab1é"),
    (r"\w", "aK語_"),
    (r"\d", "12٣"),
    (r"\s", " \n\u{2003}"),
    (r"\W", " -😀"),
    (r"\S", "aé-"),
    ("[a-c]", "abc"),
    (r"[^\s,]", "aé1"),
    (r"\p{L}", "aé語"),
    (r"\p{Lu}", "AÉЖ"),
    ("[é語]", "é語"),
    ("(?s:.)", "a\n😀"),
    ("[0-9]", "012"),
    ("[a-z]", "abkz"),
    ("[^,]", "a bé"),
    (r"[\w.-]", "a.-é"),
    ("[а-я]", "жя"),
];
const BYTE_CLASSES: [(&str, &str); 6] = [
    ("(?-u:.)", "aé"),
    (r"(?-u:\xC3)", "é"),
    ("(?-u:[^a])", "bé"),
    (r"(?-u:[\x80-\xBF])", "é"),
    (r"(?-u:\W)", " é"),
    (r"(?-u:\xFF)", "a"),
];
const LITERALS: [&str; 22] = [
    "kiss", "cab", "a", "a", "a", "b", "b", "c", "ab", "abc", " ", ",", "é", "語", "1", "k", "s", "Жук", "😀", "-",
    "\n", "Quiz=9",
];
const ASSERTIONS: [&str; 17] = [
    r"\b",
    r"\b",
    r"\b",
    r"\B",
    "^",
    r"\z",
    "$",
    "(?m:^)",
    "(?m:$)",
    "(?mR:^)",
    "(?mR:$)",
    r"\<",
    r"\>",
    r"\b{start-half}",
    r"\b{end-half}",
    r"(?-u:\b)",
    r"(?-u:\B)",
];
/// The first so many mean the same in PCRE2.
const PORTABLE_ASSERTIONS: usize = 6;
const COUNTS: [(usize, Option<usize>); 16] = [
    (0, None),
    (0, None),
    (0, None),
    (1, None),
    (1, None),
    (1, None),
    (0, Some(1)),
    (0, Some(1)),
    (2, Some(2)),
    (1, Some(3)),
    (0, Some(2)),
    (2, None),
    (3, Some(5)),
    (0, Some(20)),
    (5, None),
    (17, Some(17)),
];

pub struct Generator<'r> {
    random: &'r mut Random,
    pub bytes: bool,
    /// Whether to use what the `regex` crate lacks.
    pub perl: bool,
    /// No Unicode: the pattern starts with `(?-u)`.
    ascii: bool,
    /// Two or three items in a row, so that each pair of neighbours comes up often.
    tiny: bool,
    groups: usize,
    looks: usize,
    pub loops: usize,
    pub has_references: bool,
    /// PCRE2 has another rule for these.
    pub has_nullable_loop: bool,
}

impl<'r> Generator<'r> {
    pub fn new(random: &'r mut Random) -> Generator<'r> {
        let tiny = random.one_in(3);
        let (bytes, perl) = (random.one_in(if tiny { 2 } else { 3 }), random.one_in(2));
        Generator {
            ascii: bytes && !perl && !tiny && random.one_in(2),
            tiny,
            random,
            bytes,
            perl,
            groups: 0,
            looks: 0,
            loops: 0,
            has_references: false,
            has_nullable_loop: false,
        }
    }

    pub fn pattern(&mut self) -> Piece {
        let depth = if self.tiny { 0 } else { 1 + self.random.below(3) };
        let body = self.alternation(depth);
        let body = if self.random.one_in(6) { body.wrap("^(?:", r")\z") } else { body };
        let flags = self.random.pick(&["", "", "", "", "(?i)", "(?U)"]);
        body.wrap(flags, "").wrap(if self.ascii { "(?-u)" } else { "" }, "")
    }

    fn choose(&mut self, branches: Vec<Piece>) -> Piece {
        let samples = std::array::from_fn(|i| branches[self.random.below(branches.len())].samples[i].clone());
        let join = |part: fn(&Piece) -> &str| branches.iter().map(part).collect::<Vec<_>>().join("|");
        Piece {
            text: join(|piece| &piece.text),
            reference: join(|piece| &piece.reference),
            samples,
            nullable: branches.iter().any(|branch| branch.nullable),
        }
    }

    fn alternation(&mut self, depth: usize) -> Piece {
        let count = self.random.pick(&[1, 1, 1, 1, 1, 2, 2, 2, 3, 7]);
        // Branches that start alike have shortcuts of their own.
        let lead = if count > 1 && self.random.one_in(6) {
            let class = self.class();
            self.loops += count;
            self.repeat(class)
        } else {
            Piece::empty("")
        };
        let branches =
            (0..count).map(|_| lead.clone().then(self.sequence(if count > 3 { 0 } else { depth }))).collect();
        self.choose(branches)
    }

    fn sequence(&mut self, depth: usize) -> Piece {
        let lengths = [0, 1, 1, 1, 4, 2, 2, 2, 2, 3, 3, 3];
        (0..self.random.pick(&lengths[if self.tiny { 5 } else { 0 }..]))
            .fold(Piece::empty(""), |all, _| all.then(self.item(depth)))
    }

    fn item(&mut self, depth: usize) -> Piece {
        if self.random.one_in(if self.tiny { 6 } else { 9 }) {
            return Piece::empty(
                self.random.pick(&ASSERTIONS[..if self.perl { PORTABLE_ASSERTIONS } else { ASSERTIONS.len() }]),
            );
        }
        if self.perl && self.random.one_in(6) {
            return self.perl_assertion(depth);
        }
        let atom = self.atom(depth);
        if self.random.one_in(2) { atom } else { self.repeat(atom) }
    }

    fn repeat(&mut self, atom: Piece) -> Piece {
        let (min, max) = self.random.pick(&COUNTS[..if atom.text.len() > 12 { 12 } else { COUNTS.len() }]);
        let greed = self.random.pick(&["", "", "", "?", if self.perl { "+" } else { "" }]);
        self.loops += usize::from(max != Some(1)) * (1 + 3 * usize::from(atom.text.contains(['*', '+', '|', '{'])));
        self.has_nullable_loop |= atom.nullable && max.is_none();
        let count = match (min, max) {
            (0, None) => "*".into(),
            (1, None) => "+".into(),
            (0, Some(1)) => "?".into(),
            (_, None) => format!("{{{min},}}"),
            (_, Some(max)) => format!("{{{min},{max}}}"),
        };
        let samples = std::array::from_fn(|_| {
            (0..(min + self.random.below(4)).min(max.unwrap_or(99)))
                .map(|_| atom.samples[self.random.below(SAMPLES)].as_str())
                .collect()
        });
        Piece { samples, nullable: atom.nullable || min == 0, ..atom }.wrap("(?:", &format!("){count}{greed}"))
    }

    fn class(&mut self) -> Piece {
        let is_raw = self.bytes && !self.perl && self.random.one_in(2);
        let (class, members) = self.random.pick(if is_raw { &BYTE_CLASSES[..] } else { &CLASSES });
        if self.ascii && (class.contains(r"\p") || !class.is_ascii()) {
            return self.class();
        }
        let members: Vec<char> = members.chars().collect();
        Piece::new(class, false, std::array::from_fn(|_| self.random.pick(&members).into()))
    }

    fn literal(&mut self) -> Piece {
        let literal = self.random.pick(&LITERALS);
        Piece::new(literal, false, std::array::from_fn(|_| literal.into()))
    }

    fn capture(&mut self, body: impl FnOnce(&mut Self) -> Piece) -> Piece {
        self.groups += 1;
        body(self).wrap("(", ")")
    }

    fn atom(&mut self, depth: usize) -> Piece {
        match self.random.below(if depth == 0 { 60 } else { 100 }) {
            0 => self.word_list(),
            1 | 2 if !self.ascii => self.class_with_strings(),
            3..=9 if self.perl => self.perl_atom(depth),
            3..=22 if self.tiny => self.class(),
            roll if roll <= 32 => self.literal(),
            33..=59 => self.class(),
            60..=82 => self.capture(|this| this.alternation(depth - 1)),
            83..=92 if self.perl => self.alternation(depth - 1).wrap("(?>", ")"),
            _ => self.alternation(depth - 1).wrap("(?:", ")"),
        }
    }

    /// Enough words to become a trie, many of them prefixes of others.
    fn word_list(&mut self) -> Piece {
        let mut word = || {
            let word: String = (0..1 + self.random.below(5)).map(|_| self.random.pick(&['a', 'b', 'k', 'é'])).collect();
            Piece::new(&word, false, std::array::from_fn(|_| word.clone()))
        };
        let words = (0..45).map(|_| word()).collect();
        self.choose(words).wrap("(?:", ")")
    }

    fn class_with_strings(&mut self) -> Piece {
        let (text, reference, samples) = self.random.pick(&[
            (r"[\q{a|ab|abc}]", "(?:abc|ab|a)", ["a", "ab", "abc", "ab"]),
            (r"[\d\q{1a|é語|}]", r"(?:1a|é語|\d|)", ["1a", "é語", "1", ""]),
            (r"[\q{ab|ks|b}--\q{ab}]", "(?:ks|b)", ["ks", "b", "ab", "KS"]),
        ]);
        Piece {
            text: text.into(),
            reference: reference.into(),
            samples: samples.map(String::from),
            nullable: samples.contains(&""),
        }
    }

    fn perl_atom(&mut self, depth: usize) -> Piece {
        let kind = self.random.below(8);
        if kind == 0 {
            return Piece::new(
                self.random.pick(&[r"\R", r"\h", r"\H", r"\Q.*\E"]),
                false,
                ["\r\n", " ", "\n", ".*"].map(String::from),
            );
        }
        let depth = depth.saturating_sub(1);
        // Now and then one that has not been opened; the build script drops the pattern if it never is.
        let group = 1 + self.random.below(self.groups + usize::from(self.groups == 0 || kind == 1));
        let condition = match kind {
            2 | 3 => self.look_around(depth),
            _ if self.groups == 0 => return self.capture(Self::class),
            4 => Piece::empty(&format!("({group})")),
            _ => {
                self.has_references = true;
                return Piece::new(&format!(r"\g{{{group}}}"), true, ["a", "b", "ab", ""].map(String::from));
            }
        };
        self.has_references |= kind == 4;
        let branches = vec![self.sequence(depth), self.sequence(depth)];
        condition.then(self.choose(branches)).wrap("(?", ")")
    }

    fn perl_assertion(&mut self, depth: usize) -> Piece {
        match self.random.below(12) {
            0 if self.looks == 0 => Piece::empty(r"\K"),
            1 => Piece::empty(r"\Z"),
            _ => self.look_around(depth.saturating_sub(1)),
        }
    }

    fn look_around(&mut self, depth: usize) -> Piece {
        let sign = self.random.pick(&["=", "!"]);
        self.looks += 1;
        let look = match self.random.below(9) {
            0 => {
                let (count, body) = (self.random.below(3), self.alternation(depth));
                Piece {
                    text: format!("(?<{{{count}}}{sign}{})", body.text),
                    reference: format!("(?<{sign}(?={})(?s:.){{{count}}})", body.reference),
                    ..body
                }
            }
            1..=4 => self.alternation(depth).wrap(&format!("(?{sign}"), ")"),
            _ => {
                let branches = (0..1 + self.random.below(2))
                    .map(|_| (0..1 + self.random.below(3)).fold(Piece::empty(""), |all, _| all.then(self.fixed(depth))))
                    .collect();
                self.choose(branches).wrap(&format!("(?<{sign}"), ")")
            }
        };
        self.looks -= 1;
        look.zero_width()
    }

    /// Something of fixed length.
    fn fixed(&mut self, depth: usize) -> Piece {
        match self.random.below(12) {
            0 => self.capture(Self::class),
            1 => self.class().wrap("", "{2}"),
            2 if depth > 0 => self.look_around(depth - 1),
            3 => Piece::empty(self.random.pick(&ASSERTIONS[..PORTABLE_ASSERTIONS])),
            4 => {
                let branches = vec![self.capture(Self::class), self.class()];
                self.choose(branches).wrap("(?:", ")")
            }
            5..=7 => self.class(),
            _ => self.literal(),
        }
    }
}
