//! The constructs that the `regex` crate lacks.

use super::tables::*;
use super::{Dialect, Generator, Piece};

/// Comments in a pattern for PCRE2: after each group of a shared name, and after the backreference to that name.
const OWN_GROUP: &str = "(?#{";
const SHARED_NAME: &str = "(?#shared)";

/// `reference`, for the inside of a loop. There several groups of one name can be set. We read the one that took part last, and
/// PCRE2 the lowest, so each branch gets a backreference to its own group in place of that to the name.
pub(super) fn in_a_loop(reference: &str) -> String {
    reference.replace(OWN_GROUP, r"(?:\g{").replace(SHARED_NAME, "{0}")
}

impl Generator<'_> {
    /// Calls, pieces, branch resets and shared names.
    pub(super) fn calling(&mut self, depth: usize) -> Piece {
        let depth = depth.saturating_sub(1);
        match self.random.below(8) {
            0 | 1 if !self.closed.is_empty() => {
                let (group, body) = self.closed[self.random.below(self.closed.len())].clone();
                let call = self.random.pick(&["(?#)", r"\g<#>"]).replace('#', &group.to_string());
                self.loops += 3 * usize::from(body.text.contains(['*', '+', '|', '{']));
                Piece::new(&call, body.nullable, body.samples)
            }
            2 | 3 => self.capture(|this| {
                (this.has_references, this.loops) = (true, this.loops + 3);
                let (call, open) = (format!("(?{})", this.groups), this.literal());
                let inner = vec![Piece::new(&call, false, open.samples.clone()), this.sequence(depth)];
                let inner = this.choose(inner).wrap("(?:", ")");
                let inner = if this.random.one_in(2) { this.repeat(inner) } else { inner };
                open.then(inner).then(this.sequence(0))
            }),
            4 => {
                let (first, mut last) = (self.groups, self.groups);
                let mut branch = || {
                    self.groups = first;
                    let branch = self.capture(|this| this.sequence(depth)).then(self.sequence(0));
                    last = last.max(self.groups);
                    branch
                };
                let branches = vec![branch(), branch()];
                self.groups = last;
                self.choose(branches).wrap("(?|", ")")
            }
            5 => {
                let group = self.groups + 1;
                let body = self.capture(|this| this.alternation(depth));
                let call = Piece::new(&format!("(?{group})"), body.nullable, body.samples.clone());
                call.then(Piece { samples: Default::default(), ..body.zero_width() }.wrap("(?(DEFINE)", ")"))
            }
            6 => {
                let name = format!("n{}", self.groups);
                let mut branch = || {
                    let (number, group) = (self.groups + 1, self.capture(|this| this.sequence(depth)));
                    let named = |text: &str| format!("(?<{name}>{}", &text[1..]);
                    let reference = format!("{}{OWN_GROUP}{number}}})", named(&group.reference));
                    Piece { text: named(&group.text), reference, ..group }
                };
                let branches = vec![branch(), branch()];
                let either = self.choose(branches).wrap("(?:", ")");
                self.has_references = true;
                let both = either.clone().then(Piece::new(&format!(r"\k<{name}>"), either.nullable, either.samples));
                Piece { reference: format!("(?J:{}{SHARED_NAME})", both.reference), ..both }
            }
            _ => {
                let class = self.class();
                let body = self.repeat(class).then(self.literal());
                self.pieces.push(body.text.clone());
                Piece { text: format!("(?&p{})", self.pieces.len() - 1), ..body.wrap("(?-iU:", ")") }
            }
        }
    }

    pub(super) fn javascript_atom(&mut self, depth: usize) -> Piece {
        match self.random.below(5) {
            0 | 1 if self.groups > 0 => {
                self.has_references = true;
                let group = 1 + self.random.below(self.groups);
                let piece = Piece::new(&format!(r"(?:\{group})"), true, ["a", "b", "ab", ""].map(String::from));
                // Inside its group a reference is always empty, which regress forgets once it has backtracked.
                if self.closed.iter().any(|closed| closed.0 == group) {
                    piece
                } else {
                    Piece { reference: "(?:)".into(), ..piece }
                }
            }
            2 => {
                let name = format!("(?<n{}>", self.groups);
                let mut branch = || {
                    self.groups += 1;
                    let (group, body) = (self.groups, self.sequence(depth.saturating_sub(1)));
                    self.closed.push((group, body.clone()));
                    body.wrap(&name, ")")
                };
                let branches = vec![branch(), branch()];
                self.choose(branches).wrap("(?:", ")")
            }
            _ => {
                let (atom, sample, needs) = self.random.pick(&JAVASCRIPT_ATOMS);
                let fits = needs.is_empty()
                    || self.flags.contains(|flag| needs.contains(flag))
                    || (needs == "!" && !self.flags.contains(['u', 'v']));
                if fits { Piece::new(atom, atom.contains("|}"), [sample; 4].map(String::from)) } else { self.class() }
            }
        }
    }

    pub(super) fn perl_atom(&mut self, depth: usize) -> Piece {
        let kind = self.random.below(11);
        if kind == 0 || kind > 7 {
            let (atom, sample) = self.random.pick(&PERL_ATOMS);
            return Piece::new(atom, false, [sample, sample, " ", "\n"].map(String::from));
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

    pub(super) fn perl_assertion(&mut self, depth: usize) -> Piece {
        match self.random.below(12) {
            _ if self.dialect == Dialect::Javascript => self.look_around(depth.saturating_sub(1)),
            2 | 3 => Piece::empty(r"\G"),
            0 if self.looks == 0 => Piece::empty(r"\K"),
            1 => Piece::empty(r"\Z"),
            _ => self.look_around(depth.saturating_sub(1)),
        }
    }

    fn look_around(&mut self, depth: usize) -> Piece {
        let sign = self.random.pick(&["=", "!"]);
        self.looks += 1;
        let look = match self.random.below(9) {
            0 if self.dialect == Dialect::Perl => {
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
            1 if self.random.one_in(2) => self.capture(Self::class).wrap("", "{2}"),
            1 => self.class().wrap("", "{2}"),
            2 if depth > 0 => self.look_around(depth - 1),
            3 => self.assertion(),
            4 => {
                let branches = vec![self.capture(Self::class), self.class()];
                self.choose(branches).wrap("(?:", ")")
            }
            5..=7 => self.class(),
            _ => self.literal(),
        }
    }
}
