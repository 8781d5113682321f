//! The rules that the attributes of a `#[derive(Lex)]` give.

use quote::quote;
use regex_kiln_compiler::{Options, Rank, Syntax};
use syn::parse::ParseStream;
use syn::{Attribute, Data, DeriveInput, Error, LitByteStr, Variant};

use super::attribute::{self, Rule};
use super::fields::Shape;
use crate::expand::gather;
use crate::options::{self, Place, Settings};
use crate::pattern::Pattern;

pub struct LexerRule<'i> {
    pub rule: Rule,
    /// Nothing for a `skip` rule.
    pub shape: Option<Shape<'i>>,
}

/// All rules, in the order in which they win a tie.
pub fn read<'i>(input: &'i DeriveInput, common: &Settings) -> syn::Result<Vec<LexerRule<'i>>> {
    let Data::Enum(data) = &input.data else {
        return Err(Error::new(input.ident.span(), "`Lex` needs an enum, with a variant for each kind of token"));
    };
    if let Some(misplaced) = attribute::named("token", &input.attrs).next() {
        return Err(Error::new_spanned(misplaced, "`#[token]` goes on a variant"));
    }
    let settings = Settings { options: Options { rank: Rank::Skip, ..common.options.clone() }, ..common.clone() };
    let skips = common
        .skips
        .iter()
        .map(|pattern| LexerRule { rule: Rule { pattern: pattern.clone(), settings: settings.clone() }, shape: None });
    let of_variants = gather(data.variants.iter().map(|variant| rules_of(variant, input, common)))?;
    let mut rules: Vec<LexerRule> = skips.chain(of_variants.into_iter().flatten()).collect();
    rules.sort_by_key(|own| own.rule.settings.options.rank);
    gather(rules.iter().map(|own| own.rule.settings.check_unlimited("a lexer", own.rule.pattern.span)))?;
    gather(rules.iter().map(|own| own.rule.settings.check(&own.rule.pattern)))?;
    Ok(rules)
}

fn rules_of<'i>(variant: &'i Variant, input: &'i DeriveInput, common: &Settings) -> syn::Result<Vec<LexerRule<'i>>> {
    let name = &variant.ident;
    let own: Vec<&Attribute> =
        variant.attrs.iter().filter(|own| own.path().is_ident("token") || own.path().is_ident("regex")).collect();
    let is_manual = |own: &&&Attribute| own.path().is_ident("regex") && attribute::is_manual(own);
    match (own.iter().find(is_manual), own.len()) {
        (Some(_), 1) => return Ok(Vec::new()),
        (Some(manual), _) => {
            return Err(Error::new_spanned(manual, "`manual` is for a variant with no rule, and this has one"));
        }
        (None, 0) => {
            let help = "add `#[token(\"…\")]` or `#[regex(r\"…\")]`, or `#[regex(manual)]` if a callback or the parser makes it";
            return Err(Error::new(name.span(), format!("this variant has no rule\nhelp: {help}")));
        }
        _ => {}
    }
    gather(own.into_iter().map(|own| {
        let rule = if own.path().is_ident("token") {
            token(own, common)?
        } else {
            attribute::rule(own, common.clone(), Place::LexerRule)?
        };
        Ok(LexerRule {
            rule,
            shape: Some(Shape {
                path: quote!(Self::#name),
                name,
                fields: &variant.fields,
                owner: &input.ident,
                generics: &input.generics,
            }),
        })
    }))
}

/// `#[token("text", options…)]`, as a pattern. Of the enum's flags, only those that decide on case can matter to it.
fn token(attribute: &Attribute, common: &Settings) -> syn::Result<Rule> {
    let Options { bytes, small, .. } = common.options;
    let mut settings = Settings {
        options: Options { bytes, small, rank: Rank::Token, ..Options::default() },
        runtime: common.runtime.clone(),
        levels: common.levels.clone(),
        ..Settings::default()
    };
    let pattern = attribute.parse_args_with(|input: ParseStream| {
        let (options, has_case_flag) = (&mut settings.options, common.options.flags.contains('i'));
        let pattern = match input.parse::<Option<LitByteStr>>()? {
            Some(own) if bytes => {
                let is_folded = common.options.flags.split('-').next().is_some_and(|set| set.contains('i'));
                options.flags = if is_folded { "i-u" } else { "-u" }.into();
                Pattern::new(own.value().iter().map(|byte| format!(r"\x{byte:02X}")).collect(), quote!(#own), own.span())
            }
            Some(own) => return Err(Error::new(own.span(), "a byte string needs `#[regex(bytes)]` on the enum")),
            None => {
                let usage = "`#[token]` takes a string, which it matches as plain text\nhelp: a callback and options may follow it";
                let mut pattern: Pattern = input.parse().map_err(|error| Error::new(error.span(), usage))?;
                if has_case_flag {
                    (options.syntax, options.flags) = (common.options.syntax, common.options.flags.clone());
                }
                pattern.respell(|char| match char {
                    _ if char.is_ascii_alphanumeric() => char.into(),
                    _ if char.is_ascii() => format!(r"\x{:02X}", u32::from(char)),
                    _ if options.syntax == Syntax::Default && char.is_whitespace() => format!(r"(?u:\x{{{:X}}})", u32::from(char)),
                    _ => char.into(),
                });
                pattern
            }
        };
        options::parse(input, &mut settings, Place::Token).map(|()| pattern)
    })?;
    // There, only the flag `i` has given it that syntax.
    if settings.options.syntax == Syntax::Ecmascript {
        settings.options.ignored_case = None;
    }
    Ok(Rule { pattern, settings })
}
