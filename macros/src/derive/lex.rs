//! `#[derive(Lex)]`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use regex_kiln_compiler::{NamedRule, Options, compile_lexer};
use syn::{Attribute, Data, DeriveInput, Error, Lit, Variant};

use super::attribute::{self, Rule};
use super::fields::Shape;
use crate::crate_path::Route;
use crate::expand::{gather, local, normalised, rules_items};
use crate::options::{Place, Settings};
use crate::pattern::Pattern;

/// In the order in which they win a tie.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Token,
    Skip,
    Regex,
}

struct LexerRule<'i> {
    kind: Kind,
    rule: Rule,
    /// Nothing for `Kind::Skip`.
    shape: Option<Shape<'i>>,
}

/// The generated parts that depend on the rules.
struct Parts {
    items: TokenStream,
    /// The arms of a `match` on the rule.
    values: TokenStream,
}

pub fn expand(input: &DeriveInput) -> TokenStream {
    let mut common = Settings::default();
    let options = attribute::named("regex", &input.attrs);
    let read = gather(options.map(|attribute| attribute::options_of_enum(attribute, &mut common, Place::Lexer)));
    let Route { path: runtime, items: route } = Route::find(common.runtime.clone(), "Lex");
    common.runtime = Some(runtime.clone());

    // After an error the enum still has a lexer, so that its users add no errors of their own.
    let (error, Parts { items, values }) = match read.and_then(|_| parts(&rules(input, &common)?, &common)) {
        Ok(parts) => (None, parts),
        Err(error) => match parts(&[], &common) {
            Ok(parts) => (Some(error.to_compile_error()), parts),
            Err(_) => return error.to_compile_error(),
        },
    };
    let (name, visibility, private) = (&input.ident, &input.vis, common.private());
    let (lifetime, text_type, bounds) = (super::text_lifetime(input), super::text_type(&common), super::bounds(input));
    let (impl_generics, type_generics, where_clause) = input.generics.split_for_impl();
    let predicates = where_clause.iter().flat_map(|clause| &clause.predicates);
    let parameters = impl_generics.to_token_stream().into_iter().skip(1).collect::<TokenStream>();
    // Those are the parameters and the closing bracket, or else nothing.
    let with_text = if parameters.is_empty() { quote!(<#lifetime>) } else { quote!(<#lifetime, #parameters) };
    let (rule, text, slots) = (local("rule"), local("text"), local("slots"));
    quote! {
        #error
        const _: () = {
            #route
            #private::module! { __kiln_lexer #items }
            impl #with_text #private::Tokens<'__text> for #name #type_generics where #(#predicates,)* #bounds {
                type Text = #text_type;
                type Rules = __kiln_lexer::Rules;
                #[inline(always)]
                fn build(#rule: ::core::primitive::usize, #text: &'__text #text_type, #slots: &[::core::primitive::usize])
                    -> #private::Result<Self, &'static ::core::primitive::str>
                {
                    match #rule { #values }
                }
            }
            impl #impl_generics #name #type_generics #where_clause {
                /// An iterator over the tokens of `text`.
                #[inline]
                #[must_use]
                #visibility fn lexer<#lifetime>(#text: &'__text #text_type) -> #private::Lexer<'__text, Self> where #bounds {
                    #private::lexer(#text)
                }
            }
        };
    }
}

/// All rules, in the order in which they win a tie.
fn rules<'i>(input: &'i DeriveInput, common: &Settings) -> syn::Result<Vec<LexerRule<'i>>> {
    let Data::Enum(data) = &input.data else {
        return Err(Error::new(input.ident.span(), "`Lex` needs an enum, with a variant for each kind of token"));
    };
    if let Some(misplaced) = attribute::named("token", &input.attrs).next() {
        return Err(Error::new_spanned(misplaced, "`#[token]` goes on a variant"));
    }
    let skips = common.skips.iter().map(|pattern| LexerRule {
        kind: Kind::Skip,
        rule: Rule { pattern: pattern.clone(), settings: common.clone() },
        shape: None,
    });
    let of_variants = gather(data.variants.iter().map(|variant| rules_of(variant, common)))?;
    let mut rules: Vec<LexerRule> = skips.chain(of_variants.into_iter().flatten()).collect();
    rules.sort_by_key(|rule| rule.kind);
    gather(rules.iter().map(|own| own.rule.settings.check_unlimited("a lexer", own.rule.pattern.span)))?;
    gather(rules.iter().map(|own| own.rule.settings.check(&own.rule.pattern)))?;
    Ok(rules)
}

fn rules_of<'i>(variant: &'i Variant, common: &Settings) -> syn::Result<Vec<LexerRule<'i>>> {
    let name = &variant.ident;
    let shape = Some(Shape { path: quote!(Self::#name), name, fields: &variant.fields });
    let tokens = attribute::named("token", &variant.attrs).map(|own| Ok((Kind::Token, token(own, common)?)));
    let patterns = attribute::named("regex", &variant.attrs)
        .map(|own| Ok((Kind::Regex, attribute::rule(own, common.clone(), Place::Variant)?)));
    let rules = gather(tokens.chain(patterns))?;
    if rules.is_empty() {
        let message = "this variant has no rule\nhelp: add `#[token(\"…\")]` or `#[regex(r\"…\")]`";
        return Err(Error::new(name.span(), message));
    }
    Ok(rules.into_iter().map(|(kind, rule)| LexerRule { kind, rule, shape: shape.clone() }).collect())
}

/// `#[token("text")]`, as a pattern in the default syntax.
fn token(attribute: &Attribute, common: &Settings) -> syn::Result<Rule> {
    let Options { bytes, small, .. } = common.options;
    let pattern = match attribute.parse_args() {
        Ok(Lit::ByteStr(own)) if bytes => {
            let text = own.value().iter().map(|byte| format!(r"(?-u:\x{byte:02X})")).collect();
            Pattern::new(text, quote!(#own), own.span())
        }
        Ok(Lit::ByteStr(own)) => {
            return Err(Error::new(own.span(), "a byte string needs `#[regex(bytes)]` on the enum"));
        }
        _ => {
            let usage = "`#[token]` takes one string, which it matches as plain text
help: to ignore case, write `#[regex(\"(?i)…\")]`; to compute a field, put `#[regex(parse = function)]` on it";
            let mut pattern: Pattern = attribute.parse_args().map_err(|error| Error::new(error.span(), usage))?;
            let escape = |char: char| format!(r"\x{{{:X}}}", u32::from(char));
            pattern.respell(|char| if char.is_ascii_alphanumeric() { char.into() } else { escape(char) });
            pattern
        }
    };
    let options = Options { bytes, small, ..Options::default() };
    Ok(Rule { pattern, settings: Settings { options, runtime: common.runtime.clone(), ..Settings::default() } })
}

fn parts(rules: &[LexerRule], common: &Settings) -> syn::Result<Parts> {
    let named = rules.iter().map(|LexerRule { rule, shape, .. }| NamedRule {
        text: &rule.pattern.text,
        options: &rule.settings.options,
        name: shape.as_ref().map_or("a `skip` rule".into(), |shape| format!("`{}`", shape.name)),
        wants_groups: shape.as_ref().is_some_and(|shape| !shape.fields.is_empty()),
    });
    let before = |kind| rules.partition_point(|rule| rule.kind < kind);
    let skips = before(Kind::Skip)..before(Kind::Regex);
    let output = compile_lexer(&named.collect::<Vec<_>>(), skips, &common.options, &normalised);
    let groups = output.as_ref().map(|output| output.groups.clone()).unwrap_or_default();
    let items = rules_items(output, |rule| (&rules[rule].rule.pattern, &rules[rule].rule.settings))?;

    let values = rules.iter().zip(&groups).enumerate().filter_map(|(number, (own, groups))| {
        let shape = own.shape.as_ref()?;
        let takes_whole = shape.fields.len() == 1 && groups.optional.len() == 1;
        let value = if takes_whole { shape.value_of_whole(common) } else { shape.value(groups, common) };
        Some(value.map(|value| (number, value)))
    });
    let values = super::by_rule(gather(values)?, common);
    let tracked = rules.iter().flat_map(|own| [own.rule.pattern.tracked.clone(), own.rule.settings.tracked()]);
    Ok(Parts { items: tracked.chain([items]).collect(), values })
}
