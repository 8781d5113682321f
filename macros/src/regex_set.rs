//! `regex_set!`.

use proc_macro2::{Span, TokenStream};
use regex_kiln_compiler::{Mistake, Warning, compile_set};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Error, Token};

use crate::expand::{gather, rules_items};
use crate::options::{self, Settings};
use crate::pattern::Pattern;

const USAGE: &str = "a set is a list of patterns, or a file with one on each line
help: write `regex_set!([r\"…\", r\"…\"])` or `regex_set!(include_str!(\"rules.txt\"))`";

pub fn expand(input: ParseStream) -> syn::Result<TokenStream> {
    let mut settings = Settings::preamble(input)?;
    let items = Set::parse(input, &mut settings)?.items(&settings)?;
    Ok(settings.value(&items))
}

/// A set as it is written.
pub struct Set {
    rules: Vec<Pattern>,
    /// What tracks its files.
    items: TokenStream,
}

impl Set {
    /// Reads the rules, and the options after them.
    pub fn parse(input: ParseStream, settings: &mut Settings) -> syn::Result<Set> {
        // The `regex` crate's sets are often made from a slice.
        input.parse::<Option<Token![&]>>()?;
        let (rules, items): (Vec<Pattern>, TokenStream) = if input.peek(syn::token::Bracket) {
            let list;
            syn::bracketed!(list in input);
            let rules = Punctuated::<Pattern, Token![,]>::parse_terminated(&list)?;
            let tracked = rules.iter().map(|rule| rule.tracked.clone()).collect();
            (rules.into_iter().collect(), tracked)
        } else if input.fork().parse::<syn::Macro>().is_ok() {
            let file: Pattern = input.parse()?;
            file.check()?;
            (file.lines().ok_or_else(|| Error::new_spanned(&file.tokens, USAGE))?, file.tracked)
        } else {
            return Err(Error::new(input.span(), USAGE));
        };
        options::parse(input, settings, options::Place::Rules)?;
        Ok(Set { rules, items })
    }

    /// The items of its module.
    pub fn items(self, settings: &Settings) -> syn::Result<TokenStream> {
        let Set { rules, mut items } = self;
        settings.check_unlimited("a set", Span::call_site())?;
        gather(settings.pieces.iter().map(Pattern::check))?;
        gather(rules.iter().map(|rule| settings.check(rule)))?;

        let texts: Vec<&str> = rules.iter().map(|rule| rule.text.as_str()).collect();
        items.extend(settings.tracked());
        let blank =
            regex_kiln_compiler::Error::of_whole("this rule is only white space, and matches any text that has it");
        let blank =
            Warning::inheriting(Some(Mistake::HiddenSpace), blank.help("delete the line, or write a space as `[ ]`"));
        items.extend(
            rules
                .iter()
                .filter(|rule| rule.is_line && rule.text.trim().is_empty())
                .map(|rule| settings.warning(rule, &blank)),
        );
        items.extend(rules_items(compile_set(&texts, &settings.options), |rule| (&rules[rule], settings))?);
        Ok(items)
    }
}
