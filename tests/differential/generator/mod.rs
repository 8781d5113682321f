//! Random patterns, each with a few texts that it is likely to match.

mod beyond;
pub mod lexers;
pub mod records;
mod tables;

use tables::*;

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

/// Whose patterns are made, and so which engine is the reference.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dialect {
    Regex,
    Perl,
    Javascript,
}

pub struct Generator<'r> {
    random: &'r mut Random,
    pub bytes: bool,
    pub dialect: Dialect,
    /// JavaScript's.
    pub flags: &'static str,
    /// For `define`, as `p0`, `p1` and so on.
    pub pieces: Vec<String>,
    /// The groups that have closed, with their bodies.
    closed: Vec<(usize, Piece)>,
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
    pub fn new(random: &'r mut Random, dialect: Dialect) -> Generator<'r> {
        let tiny = random.one_in(3);
        let bytes = random.one_in(if tiny { 2 } else { 3 });
        Generator {
            flags: random.pick(&["", "", "i", "m", "u", "iu", "sv", "iv", "mu"]),
            ascii: bytes && dialect == Dialect::Regex && !tiny && random.one_in(2),
            tiny,
            random,
            bytes,
            dialect,
            pieces: Vec::new(),
            closed: Vec::new(),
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
        let (is_whole, is_javascript) = (self.random.one_in(6), self.dialect == Dialect::Javascript);
        let body = if is_whole { body.wrap("^(?:", if is_javascript { ")$" } else { r")\z" }) } else { body };
        if is_javascript {
            return body;
        }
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
        let has_anchors = count > 1 && self.random.one_in(8);
        let mut branch = || {
            let anchor = Piece::empty(if has_anchors && !self.random.one_in(3) { "^" } else { "" });
            anchor.then(lead.clone()).then(self.sequence(if count > 3 { 0 } else { depth }))
        };
        let branches = (0..count).map(|_| branch()).collect();
        self.choose(branches)
    }

    fn sequence(&mut self, depth: usize) -> Piece {
        let lengths = [0, 1, 1, 1, 4, 2, 2, 2, 2, 3, 3, 3];
        (0..self.random.pick(&lengths[if self.tiny { 5 } else { 0 }..]))
            .fold(Piece::empty(""), |all, _| all.then(self.item(depth)))
    }

    fn item(&mut self, depth: usize) -> Piece {
        if self.random.one_in(if self.tiny { 6 } else { 9 }) {
            return self.assertion();
        }
        if self.dialect != Dialect::Regex && self.random.one_in(6) {
            return self.perl_assertion(depth);
        }
        if self.random.one_in(14) {
            return self.two_runs();
        }
        if self.dialect != Dialect::Regex && self.random.one_in(25) {
            return self.guarded_run(depth);
        }
        let atom = self.atom(depth);
        if self.random.one_in(2) { atom } else { self.repeat(atom) }
    }

    /// As `\d+\.?\d*,` or `.*/(.)+;`: two runs, mostly of one class, each before a literal. Several rewrites look for these.
    fn two_runs(&mut self) -> Piece {
        let mut class = self.class();
        (0..2).fold(Piece::empty(""), |all, _| {
            let (min, count) = self.random.pick(&[(0, "*"), (0, "*"), (1, "+"), (1, "+"), (0, "*?")]);
            let body = if self.random.one_in(4) { self.capture(|_| class.clone()) } else { class.clone() };
            let samples = std::array::from_fn(|i| body.samples[i].repeat(min + self.random.below(3)));
            let run = Piece { samples, nullable: min == 0, ..body.wrap("", count) };
            let literal = self.literal();
            let is_optional = self.random.one_in(3);
            let literal = if is_optional { literal.wrap("(?:", ")?").zero_width() } else { literal };
            class = if self.random.one_in(4) { self.class() } else { class.clone() };
            self.loops += 1;
            all.then(run).then(literal)
        })
    }

    /// As `((?!ab).)+`: a repeat of a group that tests something and then reads one character.
    fn guarded_run(&mut self, depth: usize) -> Piece {
        let group = self.capture(|this| this.perl_assertion(depth).then(this.class()));
        self.repeat(group)
    }

    fn assertion(&mut self) -> Piece {
        Piece::empty(self.random.pick(match self.dialect {
            Dialect::Regex => &ASSERTIONS,
            Dialect::Perl => &ASSERTIONS[..PORTABLE_ASSERTIONS],
            Dialect::Javascript => &[r"\b", r"\B", "^", "$"],
        }))
    }

    fn repeat(&mut self, atom: Piece) -> Piece {
        let (min, max) = self.random.pick(&COUNTS[..if atom.text.len() > 12 { 12 } else { COUNTS.len() }]);
        let greed = self.random.pick(&["", "", "", "?", if self.dialect == Dialect::Perl { "+" } else { "" }]);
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
        let reference = if max == Some(1) { atom.reference } else { beyond::in_a_loop(&atom.reference) };
        Piece { samples, reference, nullable: atom.nullable || min == 0, ..atom }
            .wrap("(?:", &format!("){count}{greed}"))
    }

    fn class(&mut self) -> Piece {
        let is_raw = self.bytes && self.dialect == Dialect::Regex && self.random.one_in(2);
        let (class, members) = self.random.pick(if is_raw { &BYTE_CLASSES[..] } else { &CLASSES });
        let is_javascript = self.dialect == Dialect::Javascript;
        let is_refused = if class.contains(r"\p") {
            !self.flags.contains(['u', 'v'])
        } else {
            class.ends_with("-]") && self.flags.contains('v')
        };
        if (self.ascii && (class.contains(r"\p") || !class.is_ascii())) || (is_javascript && is_refused) {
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
        let (group, body) = (self.groups, body(self));
        self.closed.push((group, body.clone()));
        body.wrap("(", ")")
    }

    fn atom(&mut self, depth: usize) -> Piece {
        match self.random.below(if depth == 0 { 60 } else { 100 }) {
            0 if self.random.one_in(3) => self.overlapping_branches(),
            0 => self.word_list(),
            1 | 2 if !self.ascii && self.dialect != Dialect::Javascript => self.class_with_strings(),
            3..=9 if self.dialect == Dialect::Perl => self.perl_atom(depth),
            10..=17 if self.dialect == Dialect::Perl && self.groups < 9 => self.calling(depth),
            3..=14 if self.dialect == Dialect::Javascript && self.groups < 9 => self.javascript_atom(depth),
            3..=22 if self.tiny => self.class(),
            roll if roll <= 32 => self.literal(),
            33..=59 => self.class(),
            60..=82 => self.capture(|this| this.alternation(depth - 1)),
            83..=92 if self.dialect == Dialect::Perl => self.alternation(depth - 1).wrap("(?>", ")"),
            _ => self.alternation(depth - 1).wrap("(?:", ")"),
        }
    }

    /// Enough words to become a trie, many of them prefixes of others.
    fn word_list(&mut self) -> Piece {
        let mut words: Vec<String> = Vec::new();
        while words.len() < 45 {
            let word = (0..1 + self.random.below(5)).map(|_| self.random.pick(&['a', 'b', 'k', 'é'])).collect();
            // The reference for JavaScript tries each copy of a word, which inside a loop never ends.
            if self.dialect != Dialect::Javascript || !words.contains(&word) {
                words.push(word);
            }
        }
        let words = words.iter().map(|word| Piece::new(word, false, std::array::from_fn(|_| word.clone()))).collect();
        self.loops += if self.dialect == Dialect::Javascript { 12 } else { 0 };
        self.choose(words).wrap("(?:", ")")
    }

    /// Branches with no common prefix to factor out: too few for a dispatch table, enough for one, or for two.
    fn overlapping_branches(&mut self) -> Piece {
        let count = self.random.pick(&[23, 24, 30, 66]);
        let branch = |index: usize| {
            Piece::new([".", r"\w"][index % 2], false, std::array::from_fn(|_| "a".into())).then(self.literal())
        };
        let branches = (0..count).map(branch).collect();
        self.loops += 12;
        self.choose(branches).wrap("(?:", ")")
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
}
