//! `#[derive(Lex)]`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use regex_kiln_compiler::{NamedRule, Rank, compile_lexer};
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Error, Lifetime};

use super::attribute;
use super::fields::Shape;
use super::lexer_rules::{self, LexerRule};
use super::types;
use crate::crate_path::Route;
use crate::expand::{gather, local, normalised, rules_items};
use crate::options::{Place, Settings};

/// The generated parts that depend on the rules.
struct Parts {
    items: TokenStream,
    /// The token for the local `rule`.
    value: TokenStream,
    /// The arms of a `match` for the rules with a callback.
    callbacks: TokenStream,
    bounds: TokenStream,
}

pub fn expand(input: &DeriveInput) -> TokenStream {
    let mut common = Settings::default();
    let options = attribute::named("regex", &input.attrs);
    let read = gather(options.map(|attribute| attribute::options_of_enum(attribute, &mut common, Place::Lexer)));
    let Route { path: runtime, items: route } = Route::find(common.runtime.clone(), "Lex");
    common.runtime = Some(runtime.clone());

    // After an error the enum still has a lexer, so that its users add no errors of their own.
    let (error, Parts { items, value, callbacks, bounds }) =
        match read.and_then(|_| parts(lexer_rules::read(input, &common)?, &common)) {
            Ok(parts) => (None, parts),
            Err(error) => match parts(Vec::new(), &common) {
                Ok(parts) => (Some(error.to_compile_error()), parts),
                Err(_) => return error.to_compile_error(),
            },
        };
    let (name, visibility, private, text_type) = (&input.ident, &input.vis, common.private(), common.text_type());
    let (impl_generics, type_generics, where_clause) = input.generics.split_for_impl();
    let (predicates, parameters) =
        (where_clause.iter().flat_map(|clause| &clause.predicates), super::parameters(input));

    // A callback names the lexer's type, which is easiest with one lifetime for both.
    let first = input.generics.lifetimes().next().filter(|_| !callbacks.is_empty());
    let lifetime = first.map_or(quote!('__text), |first| first.lifetime.to_token_stream());
    let borrowed =
        borrowed_lifetimes(input).into_iter().filter(|&own| first.is_none_or(|first| first.lifetime != *own));
    let (declared, bounds) = match first {
        Some(_) => (None, quote!(#(#lifetime: #borrowed,)* #bounds)),
        None => (Some(quote!('__text: #(#borrowed)+*,)), bounds),
    };

    let (rule, text, slots, lexer, state) =
        (local("rule"), local("text"), local("slots"), local("lexer"), local("extras"));
    let (extras, lexer_type) = (common.extras.clone().unwrap_or(quote!(())), quote!(#private::Lexer<#lifetime, Self>));
    let error_type = common.error_type.clone().unwrap_or(quote!(#private::LexError));
    let call_back = (!callbacks.is_empty()).then(|| quote! {
        #[inline(always)]
        fn __call_back(#rule: ::core::primitive::usize, #lexer: &mut #lexer_type) -> #private::Option<#private::Verdict<#lifetime, Self>> {
            match #rule { #callbacks _ => #private::None }
        }
    });
    // With `for`, rustc leaves it to the caller of `lexer` to need the `Default`.
    let has_default = common.extras.as_ref().map(|extras| quote!(for<'__any> #extras: ::core::default::Default));
    let with_extras = common.extras.is_some().then(|| quote! {
        /// An iterator over the tokens of `text`, with these first extras.
        #[inline]
        #[must_use]
        #visibility fn lexer_with_extras<#declared>(#text: &#lifetime #text_type, #state: #extras) -> #lexer_type where #bounds {
            #private::lexer(#text, #state)
        }
    });
    quote! {
        #error
        const _: () = {
            #route

            #private::module! { __kiln_lexer #items }
            impl <#declared #parameters #private::Lexable<#lifetime> for #name #type_generics where #(#predicates,)* #bounds {
                type LexerText = #text_type;
                type LexerExtras = #extras;
                type LexerError = #error_type;
                type LexerRules = __kiln_lexer::Rules;
                #[inline(always)]
                fn __build<__E: #private::Failure>(#rule: ::core::primitive::usize, #text: &#lifetime #text_type, #slots: &[::core::primitive::usize])
                    -> #private::Result<Self, __E>
                {
                    #value
                }
                #call_back
            }
            impl #impl_generics #name #type_generics #where_clause {
                /// An iterator over the tokens of `text`.
                #[inline]
                #[must_use]
                #visibility fn lexer<#declared>(#text: &#lifetime #text_type) -> #lexer_type where #bounds #has_default {
                    #private::lexer(#text, ::core::default::Default::default())
                }
                #with_extras
            }
        };
    }
}

/// The lifetimes that a variant with a rule has, which the text has to outlive.
fn borrowed_lifetimes(input: &DeriveInput) -> Vec<&Lifetime> {
    let Data::Enum(data) = &input.data else { return Vec::new() };
    let with_rules =
        data.variants.iter().filter(|variant| !attribute::named("regex", &variant.attrs).any(attribute::is_manual));
    let types: TokenStream =
        with_rules.flat_map(|variant| &variant.fields).map(|field| field.ty.to_token_stream()).collect();
    input
        .generics
        .lifetimes()
        .map(|own| &own.lifetime)
        .filter(|own| types::mentions(types.clone(), &own.ident))
        .collect()
}

fn parts(mut rules: Vec<LexerRule>, common: &Settings) -> syn::Result<Parts> {
    for LexerRule { rule, shape } in &mut rules {
        if let Some(shape) = shape.as_ref().filter(|shape| !shape.fields.is_empty() && rule.settings.callback.is_none())
        {
            shape.prepare(rule);
        }
    }
    let named = rules.iter().map(|LexerRule { rule, shape }| NamedRule {
        text: &rule.pattern.text,
        options: &rule.settings.options,
        name: shape.as_ref().map_or("a `skip` rule".into(), |shape| format!("`{}`", shape.name)),
        wants_groups: rule.settings.options.has_fields,
    });
    let before = |rank| rules.partition_point(|own| own.rule.settings.options.rank < rank);
    let output = compile_lexer(
        &named.collect::<Vec<_>>(),
        before(Rank::Skip)..before(Rank::Regex),
        &common.options,
        &normalised,
    );
    let groups = output.as_ref().map(|output| output.groups.clone()).unwrap_or_default();
    let mut items = common.tracked();
    items.extend(rules.iter().flat_map(|own| [own.rule.pattern.tracked.clone(), own.rule.settings.tracked()]));
    items.extend(rules_items(output, |rule| (&rules[rule].rule.pattern, &rules[rule].rule.settings))?);

    let (mut values, mut callbacks, mut bounds) = (Vec::new(), TokenStream::new(), TokenStream::new());
    gather(rules.into_iter().zip(&groups).enumerate().map(|(number, (LexerRule { rule, shape }, groups))| {
        let Some(shape) = shape else { return Ok(()) };
        if let Some(function) = &rule.settings.callback {
            let verdict = callback(function, &shape, &rule.settings)?;
            callbacks.extend(quote!(#number => #verdict,));
            return Ok(());
        }
        let value = shape.value(groups, &rule)?;
        items.extend(value.warnings);
        values.push((number, value.expression));
        bounds.extend(value.bounds);
        Ok(())
    }))?;
    Ok(Parts { items, value: super::by_rule(values, common), callbacks, bounds })
}

/// The expression that calls `function` on the local `lexer`, and gives `Some` verdict.
fn callback(function: &TokenStream, shape: &Shape, settings: &Settings) -> syn::Result<TokenStream> {
    if shape.fields.len() > 1 {
        let message =
            "a callback fills at most one field\nhelp: put the fields in a tuple or a struct, or let groups fill them";
        return Err(Error::new_spanned(function, message));
    }
    if let Some(span) = settings.conversion.span {
        return Err(Error::new(span, "this rule's callback makes the field, so it takes no conversion"));
    }
    let (private, lexer, returned, value, span) =
        (settings.private(), local("lexer"), local("returned"), local("value"), function.span());
    let is_closure = function.to_string().trim_start_matches("move ").starts_with('|');
    // A plain call also takes a function of `&Lexer`.
    let call = if is_closure {
        quote!(#private::with_lexer(#lexer, #function))
    } else {
        quote_spanned!(span=> #function(#lexer))
    };
    let field = shape.fields.iter().next().map_or(quote!(()), |field| field.ty.to_token_stream());
    let token = shape.with(&vec![quote!(#value); shape.fields.len()]);
    let mut at_function = returned.clone();
    at_function.set_span(returned.span().located_at(span));
    let verdict =
        quote_spanned!(span=> #private::Returned::<'_, #field, Self>::verdict(#at_function, #lexer, |#value| #token));
    Ok(quote!({ let #returned = #call; #private::Some(#verdict) }))
}
