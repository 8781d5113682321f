//! Classes in brackets: the plain ones, and those of the flag `v`.

use super::Parser;
use super::escape::{Item, Within, half_of_a_character};
use crate::charset::CharSet;
use crate::error::{Error, Span};
use crate::limits;
use crate::syntax::class_set::{ClassSet, Operator};
use crate::syntax::scanner::nested;

const SURROGATES: std::ops::RangeInclusive<u32> = 0xD800..=0xDFFF;

fn covers_surrogates(ranges: &[(u32, u32)]) -> bool {
    let mut sorted = ranges.to_vec();
    crate::sort::by(&mut sorted, Ord::cmp);
    let covered_to = |next: u32, (low, high): (u32, u32)| if low <= next { next.max(high + 1) } else { next };
    sorted.into_iter().fold(*SURROGATES.start(), covered_to) > *SURROGATES.end()
}

impl Parser<'_, '_> {
    /// After the `[` at `start`.
    pub(super) fn class(&mut self, start: usize) -> Result<ClassSet, Error> {
        let negated = self.eat("^");
        let class = nested(self, start, |parser| parser.members(start))?;
        if negated { self.negate(class, CharSet::all(true), start) } else { Ok(class) }
    }

    /// Up to and with the `]`.
    fn members(&mut self, start: usize) -> Result<ClassSet, Error> {
        let (mut class, mut ranges, first) = (ClassSet::default(), Vec::new(), self.at);
        let mut lone_surrogate = None;
        while !self.eat("]") {
            let (from, earlier_ranges) = (self.at, ranges.len());
            let low = self.operand(start)?;
            if self.flags.sets && from == first && ["&&", "--"].iter().any(|symbol| self.rest().starts_with(symbol)) {
                return self.operations(low, start);
            }
            let mut items = vec![low];
            let is_dash = if self.flags.sets {
                matches!(items[0], Item::Char(_)) && !self.rest().starts_with("--")
            } else {
                !self.rest().starts_with("-]")
            };
            if is_dash && self.eat("-") {
                match (items.remove(0), self.operand(start)?) {
                    // Without `u`, a browser sees the second half of the first end, and the first of the other.
                    (Item::Char(low), Item::Char(high)) if low <= high && (self.flags.unicode || high <= 0xFFFF) => {
                        ranges.push((low, high))
                    }
                    (Item::Char(low), Item::Char(high)) if low <= high => {
                        return Err(self
                            .error(from, "without the flag `u`, this range ends in half of a character")
                            .help("add the flag `u`"));
                    }
                    (Item::Char(_), Item::Char(_)) => {
                        return Err(self
                            .error(from, "this range runs backwards")
                            .help(r"swap its ends, or write `\-` to match a hyphen"));
                    }
                    (low, high) if !self.flags.unicode => items = vec![low, Item::Char('-'.into()), high],
                    _ => {
                        return Err(self
                            .error(from, "a class cannot be the end of a range")
                            .help(r"write `\-` to match a hyphen"));
                    }
                }
            }
            for item in items {
                match item {
                    Item::Char(char) => ranges.push((char, char)),
                    Item::Class(inner) => {
                        if class.weight() > 0 {
                            self.charge(&class, from)?;
                        }
                        class.add(inner);
                    }
                }
            }
            if ranges[earlier_ranges..].iter().any(|(low, high)| SURROGATES.contains(low) || SURROGATES.contains(high))
            {
                lone_surrogate.get_or_insert(self.span_from(from));
            }
        }
        // Without `u`, a browser sees an astral character as two surrogates, and a class with all of them takes both.
        match lone_surrogate {
            _ if self.flags.unicode => {}
            _ if covers_surrogates(&ranges) => ranges.push((0x1_0000, 0x10_FFFF)),
            Some(span) => return Err(half_of_a_character(span)),
            None => {}
        }
        class.add(self.scanner.folded_class(CharSet::chars(&ranges), self.flags.fold(), start)?.into());
        Ok(class)
    }

    /// `&&a&&b]` or `--a--b]`, after the first operand.
    fn operations(&mut self, first: Item, start: usize) -> Result<ClassSet, Error> {
        let (symbol, operator) =
            if self.rest().starts_with('&') { ("&&", Operator::Intersection) } else { ("--", Operator::Difference) };
        let fold = self.flags.fold();
        let class_of = |item| match item {
            Item::Char(char) => fold.apply(CharSet::char(char)).into(),
            Item::Class(class) => class,
        };
        let mut class = class_of(first);
        while !self.eat("]") {
            if self.peek().is_some() && (!self.eat(symbol) || (symbol == "&&" && self.peek() == Some('&'))) {
                return Err(Error::new(
                    self.next_span(),
                    format!("expected `{symbol}` and one operand, or the end of the class"),
                )
                .help("a class has one kind of operator; put the other parts in brackets of their own"));
            }
            self.charge(&class, start)?;
            class = class.apply(operator, &class_of(self.operand(start)?));
        }
        Ok(class)
    }

    fn operand(&mut self, class_start: usize) -> Result<Item, Error> {
        let start = self.at;
        if self.flags.sets && self.eat("[") {
            return self.class(start).map(Item::Class);
        }
        if self.flags.sets && self.eat(r"\q{") {
            return self.strings(start, class_start).map(Item::Class);
        }
        match self.bump() {
            None => Err(Error::new(Span { start: class_start, end: class_start + 1 }, "unclosed class")
                .help(r"add a `]`, or write `\[` to match a bracket")),
            Some('\\') => self.item(start, Within::Class),
            Some(char)
                if self.flags.sets
                    && ("()[]{}/-|".contains(char)
                        || (self.peek() == Some(char) && "&!#$%*+,.:;<=>?@^`~".contains(char))) =>
            {
                Err(self
                    .error(start, format!("with the flag `v`, this `{char}` is reserved in a class"))
                    .help(format!(r"write `\{char}` to match it")))
            }
            Some(char) => Ok(Item::Char(char.into())),
        }
    }

    /// After `\q{`.
    fn strings(&mut self, start: usize, class_start: usize) -> Result<ClassSet, Error> {
        let (mut strings, mut string) = (Vec::new(), Vec::new());
        while !self.eat("}") {
            if self.eat("|") {
                strings.push(std::mem::take(&mut string));
                continue;
            }
            let at = self.at;
            let is_nested = self.rest().starts_with('[') || self.rest().starts_with(r"\q");
            let Some(Item::Char(char)) = (!is_nested).then(|| self.operand(class_start)).transpose()? else {
                return Err(self.error(at, "only characters can stand in a string of `\\q{…}`"));
            };
            string.push(char);
            limits::STRING_LENGTH.check(string.len(), Some(self.span_from(start)))?;
        }
        strings.push(string);
        self.scanner.strings_class(strings, self.flags.fold(), start)
    }
}
