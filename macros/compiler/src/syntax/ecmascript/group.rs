//! Everything that starts with `(`, and references to groups.

use super::{Flags, Parser};
use crate::charset::unicode;
use crate::collections::CollectVec;
use crate::error::Error;
use crate::suggest::nearest;
use crate::syntax::ast::{Ast, Direction, GroupRef, IfUnset, Kind};
use crate::syntax::scanner::nested;

/// What a first look at the whole pattern has found.
#[derive(Default)]
pub struct Census {
    pub groups: usize,
    pub has_names: bool,
}

impl Census {
    pub fn of(text: &str, flags: Flags) -> Census {
        let (mut census, mut classes, mut rest) = (Census::default(), 0_usize, text.as_bytes());
        while let [byte, after @ ..] = rest {
            rest = after;
            match (byte, after) {
                (b'\\', [_, after @ ..]) => rest = after,
                (b'[', _) if classes == 0 || flags.sets => classes += 1,
                (b']', _) => classes = classes.saturating_sub(1),
                (b'(', [b'?', b'<', b'=' | b'!', ..]) => {}
                (b'(', [b'?', b'<', ..]) if classes == 0 => {
                    (census.groups, census.has_names) = (census.groups + 1, true)
                }
                (b'(', _) if classes == 0 && !after.starts_with(b"?") => census.groups += 1,
                _ => {}
            }
        }
        census
    }
}

impl Parser<'_, '_> {
    /// After the `(` at `start`.
    pub(super) fn group(&mut self, start: usize) -> Result<Kind, Error> {
        if !self.eat("?") {
            return self.capture(start, None);
        }
        for (opening, direction) in
            [("=", Direction::Ahead), ("!", Direction::Ahead), ("<=", Direction::Behind), ("<!", Direction::Behind)]
        {
            if self.eat(opening) {
                let outer = (self.is_backwards, self.look_behind_from);
                self.is_backwards = direction == Direction::Behind;
                self.look_behind_from = outer.1.or(self.is_backwards.then_some(self.names.len()));
                let branches = self.body(start)?;
                (self.is_backwards, self.look_behind_from) = outer;
                return Ok(Kind::look(direction, opening.ends_with('!'), branches));
            }
        }
        if self.eat("<") {
            let name = self.name()?;
            return self.capture(start, Some(name));
        }
        if !self.options.pieces.is_empty() && self.eat("&") {
            let name = self.take_while(|char| char != ')').into();
            return self.close_group(start, ")").map(|()| Kind::Call(GroupRef::Name(name)));
        }
        let outer = self.flags;
        self.modifiers(start)?;
        let body = Ast::alternation(self.body(start)?);
        self.flags = outer;
        Ok(Kind::group(None, body))
    }

    fn body(&mut self, start: usize) -> Result<Vec<Ast>, Error> {
        let branches = nested(self, start, Self::branches)?;
        self.close_group(start, ")").map(|()| branches)
    }

    /// After `(?`: `ims-ims:`.
    fn modifiers(&mut self, start: usize) -> Result<(), Error> {
        let letters = self.take_while(|char| "ims-".contains(char));
        let is_repeated = letters.char_indices().any(|(at, letter)| letters[..at].contains(letter));
        if is_repeated || letters == "-" || self.bump() != Some(':') {
            return Err(self
                .error(start, "JavaScript has no such group")
                .help("a group can set or clear each of `i`, `m` and `s` once, as in `(?i-s:…)`"));
        }
        for (at, letter) in letters.char_indices() {
            let value = !letters[..at].contains('-');
            match letter {
                'i' => self.flags.ignore_case = value,
                'm' => self.flags.multi_line = value,
                's' => self.flags.dot_all = value,
                _ => {}
            }
        }
        Ok(())
    }

    fn capture(&mut self, start: usize, name: Option<String>) -> Result<Kind, Error> {
        if let Some(name) = &name {
            let span = self.span_from(start);
            self.shared_names
                .add(name, span)
                .map_err(|error| error.help("a name can only be used again in another branch"))?;
        }
        let index = self.open_group(start, name)?;

        let body = Ast::alternation(self.body(start)?);
        self.closed.push(index);
        Ok(Kind::group(Some(index), body))
    }

    /// A group's name, and the `>` after it.
    pub(super) fn name(&mut self) -> Result<String, Error> {
        let mut name = String::new();
        while name.is_empty() || !self.eat(">") {
            let start = self.at;
            let code = if self.eat(r"\u") { self.unicode_escape(true) } else { self.bump().map(u32::from) };
            let is_allowed = |&char: &char| match char {
                '$' | '_' => true,
                '0'..='9' | '\u{200C}' | '\u{200D}' => !name.is_empty(),
                ..='\x7F' => char.is_ascii_alphabetic(),
                _ => unicode::named("binary", if name.is_empty() { "ID_Start" } else { "ID_Continue" })
                    .non_ascii
                    .has(char.into()),
            };
            let Some(char) = code.and_then(char::from_u32).filter(is_allowed) else {
                return Err(self
                    .error(start, "this cannot stand here in a group name")
                    .help("a name is a JavaScript identifier, and ends with `>`"));
            };
            name.push(char);
        }
        Ok(name)
    }

    /// A reference to whichever of `groups` is set. One that has not closed never is, since each iteration of a
    /// loop starts with its groups unset.
    pub(super) fn reference(&self, start: usize, groups: &[usize], may_be_later: bool) -> Result<Kind, Error> {
        if self.look_behind_from.is_some_and(|first| may_be_later || groups.iter().any(|&group| group >= first)) {
            return Err(self
                .error(start, "a browser reads a look-behind backwards, which would change the group that this reads")
                .help("move the reference out of the look-behind"));
        }
        let reads = |&group: &usize| Kind::Backref {
            group: GroupRef::Number(group),
            fold: self.flags.fold(),
            if_unset: IfUnset::MatchesEmpty,
        };
        Ok(Kind::Concat(
            groups
                .iter()
                .filter(|group| self.closed.contains(group))
                .map(|group| self.node(start, reads(group)))
                .collect_vec(),
        ))
    }

    /// After `\k`.
    pub(super) fn named_reference(&mut self, start: usize) -> Result<Kind, Error> {
        if !self.eat("<") {
            return Err(self.error(start, "this backreference names no group").help(r"write `\k<name>`"));
        }
        let name = self.name()?;
        let groups: Vec<usize> =
            (0..self.names.len()).filter(|&group| self.names[group].as_ref() == Some(&name)).collect_vec();
        self.wanted_names.push((name, self.span_from(start)));
        self.reference(start, &groups, groups.is_empty())
    }

    pub(super) fn check_names(&self) -> Result<(), Error> {
        let names = || self.names.iter().flatten().map(String::as_str);
        let Some((name, span)) = self.wanted_names.iter().find(|(name, _)| !names().any(|known| known == name)) else {
            return Ok(());
        };
        let help = nearest(name, names()).map(|known| format!("did you mean `{known}`?"));
        Err(Error { help, ..Error::new(*span, format!("there is no group named `{name}`")) })
    }
}
