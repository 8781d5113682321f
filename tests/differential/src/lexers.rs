//! Runs a lexer, a set and a `regex_match!` of the same rules, each beside a plain loop over the rules alone.

use std::cmp::Reverse;
use std::ops::Range;

use crate::random::Random;
use crate::sets::Set;
use crate::{Compiled, Groups, agree, trimmed};

/// A span, and unless it is an error, the rule with its groups.
pub type Token = (Range<usize>, Option<(usize, Groups)>);

/// Gives the first rule after the skipped one that matches at the start.
pub type FirstArm = fn(&[u8]) -> Option<usize>;

pub struct LexerCase {
    /// The first is skipped.
    pub rules: Set,
    pub is_token: &'static [bool],
    pub samples: &'static [&'static str],
    pub first_arm: Option<FirstArm>,
    pub lex: fn(&[u8]) -> Vec<Token>,
}

/// Where each of `fields` lies in `text`.
pub fn offsets<H: AsRef<[u8]> + ?Sized>(text: &[u8], fields: &[Option<&H>]) -> Groups {
    let span = |field: &H| {
        let start = field.as_ref().as_ptr() as usize - text.as_ptr() as usize;
        (start, start + field.as_ref().len())
    };
    trimmed(fields.iter().map(|field| field.map(span)).collect())
}

impl LexerCase {
    fn by_definition(&self, rules: &[Compiled], text: &[u8]) -> Vec<Token> {
        let (mut tokens, mut at) = (Vec::new(), 0);
        while at < text.len() {
            let offers = rules.iter().enumerate().filter_map(|(rule, own)| Some((rule, own.match_at(text, at)?)));
            let Some((rule, span)) = offers.min_by_key(|(rule, span)| (Reverse(span.end), !self.is_token[*rule]))
            else {
                let first = text[at..].utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
                let end = at + first.map_or(1, char::len_utf8);
                let is_matched = |&inside: &usize| rules.iter().any(|rule| rule.match_at(text, inside).is_some());
                let end = (at + 1..end).filter(|_| matches!(self.rules, Set::Bytes(_))).find(is_matched).unwrap_or(end);
                tokens.push((std::mem::replace(&mut at, end)..end, None));
                continue;
            };
            let groups = rules[rule].answers(text, std::mem::replace(&mut at, span.end)).captures.unwrap();
            tokens.extend((rule > 0).then(|| (span, Some((rule, groups[1..].to_vec())))));
        }
        tokens
    }

    /// How many tokens were compared, or the first disagreement.
    pub fn check(&self, seed: u64) -> Result<usize, String> {
        let rules: Vec<Compiled> = (0..self.is_token.len()).map(|rule| self.rules.rule(rule)).collect();
        let (mut random, mut compared) = (Random(seed), 0);
        for _ in 0..300 {
            let mut text: Vec<u8> =
                (0..random.below(9)).flat_map(|_| random.pick(self.samples).bytes()).take(60).collect();
            if matches!(self.rules, Set::Text(_)) {
                text = String::from_utf8_lossy(&text).into_owned().into_bytes();
            } else if random.one_in(3) {
                text.insert(random.below(text.len() + 1), random.pick(&[0xFF, 0xD0, 0x80]));
            }
            text.retain(|&byte| byte != b'~');
            let wanted = self.by_definition(&rules, &text);
            compared += wanted.len();
            let first = (1..rules.len()).find(|&rule| rules[rule].match_at(&text, 0).is_some());
            agree("the lexer", (self.lex)(&text), Some(wanted))
                .and(agree("regex_match!", first, self.first_arm.map(|first_arm| first_arm(&text))))
                .and(self.rules.check_at_each_offset(&rules, &text))
                .map_err(|fault| {
                    let sources: Vec<&str> = rules.iter().map(|rule| rule.source()).collect();
                    format!("on \"{}\": {fault}, for the rules {sources:?}", text.escape_ascii())
                })?;
        }
        Ok(compared)
    }
}
