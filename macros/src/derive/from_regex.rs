//! `#[derive(FromRegex)]`.

use proc_macro2::TokenStream;
use quote::quote;
use regex_kiln_compiler::{ArmsTable, compile_checks};
use syn::{Attribute, Data, DeriveInput, Error};

use super::fields::{Shape, Value};
use super::{Arm, attribute};
use crate::arms::{Arms, Written};
use crate::crate_path::Route;
use crate::expand::{gather, local, rules_items, tokens};
use crate::options::{Place, Settings};

/// The generated parts that depend on the patterns.
#[derive(Default)]
struct Parts {
    /// Statements that return if a pattern matches. With `check`, they leave the span of a bad field in the local `span`.
    body: TokenStream,
    /// With `check`, an expression for the tables.
    checks: TokenStream,
    items: TokenStream,
    bounds: TokenStream,
}

pub fn expand(input: &DeriveInput) -> TokenStream {
    let mut common = Settings::default();
    let mut arms = arms(input, &mut common);
    let given = arms.iter().flatten().find_map(|arm| arm.rule.settings.runtime.clone());
    let Route { path: runtime, items: route } = Route::find(given.or(common.runtime), "FromRegex");
    (common.runtime, common.options.has_fields) = (Some(runtime.clone()), true);
    for arm in arms.iter_mut().flatten() {
        let Settings { runtime: own, options, .. } = &mut arm.rule.settings;
        (*own, options.stream, options.check, options.has_fields) = (Some(runtime.clone()), false, false, true);
    }

    // After an error the methods still exist, so that their callers add no errors of their own.
    let Parts { mut body, checks, items, bounds } = arms
        .and_then(|arms| parts(input, &arms, &common))
        .unwrap_or_else(|error| Parts { body: error.to_compile_error(), checks: quote!(&[]), ..Parts::default() });
    let (name, visibility, text, private) = (&input.ident, &input.vis, local("text"), common.private());
    let (lifetimes, text_type) =
        (input.generics.lifetimes().map(|parameter| &parameter.lifetime), super::text_type(&common));
    let (generics, parameter) = (quote!(<'__text: #(#lifetimes)+*>), quote!(#text: &'__text #text_type));
    let result = quote!(#private::Result<Self, #runtime::FromRegexError>);
    body.extend(quote!(#private::Err(#runtime::FromRegexError::NoMatch)));
    let error_span = common.options.check.then(|| {
        let (span, at) = (local("span"), local("at"));
        let range = quote!(#private::Option<::core::ops::Range<::core::primitive::usize>>);
        let body = std::mem::replace(&mut body, quote!(Self::__kiln_from_regex(#text, &mut #private::None)));
        quote! {
            fn __kiln_from_regex #generics(#parameter, #span: &mut #range) -> #result where #bounds { #body }
            /// Where `from_regex` fails: the field that does not parse, or an empty range where the text stops fitting.
            #[must_use]
            #visibility fn error_span #generics(#parameter) -> #range where #bounds {
                let mut #span = #private::None;
                Self::__kiln_from_regex(#text, &mut #span).err()?;
                #span.or_else(|| #private::Some(#private::furthest_mismatch(#checks, #private::bytes_of(#text))).map(|#at| #at..#at))
            }
        }
    });
    let (impl_generics, type_generics, where_clause) = input.generics.split_for_impl();
    quote! {
        const _: () = {
            #route

            #items
            impl #impl_generics #name #type_generics #where_clause {
                /// Builds a value from the groups of the pattern's first match in `text`.
                ///
                /// # Errors
                ///
                /// If nothing matches, or a field does not parse.
                #visibility fn from_regex #generics(#parameter) -> #result where #bounds { #body }
                #error_span
            }
        };
    }
}

/// It leaves in `common` the options for the whole type.
fn arms<'i>(input: &'i DeriveInput, common: &mut Settings) -> syn::Result<Vec<Arm<'i>>> {
    let arm = |shape: Shape<'i>, attributes: &[Attribute], settings: Settings, place: Place| {
        let noun = if place == Place::Struct { "struct" } else { "variant" };
        let message = format!("`FromRegex` needs a pattern\nhelp: add `#[regex(r\"…\")]` to the {noun}");
        let attribute = attribute::only(attributes)?.ok_or_else(|| Error::new(shape.name.span(), message))?;
        Ok(Arm { shape, rule: attribute::rule(attribute, settings, place)? })
    };
    match &input.data {
        Data::Struct(data) => {
            let shape = Shape { path: quote!(Self), name: &input.ident, fields: &data.fields };
            let only: syn::Result<Arm> = arm(shape, &input.attrs, Settings::default(), Place::Struct);
            only.inspect(|only| *common = only.rule.settings.clone()).map(|only| vec![only])
        }
        Data::Enum(data) => {
            if let Some(attribute) = attribute::only(&input.attrs)? {
                attribute::options_of_enum(attribute, common, Place::Enum)?;
            }
            gather(data.variants.iter().map(|variant| {
                let name = &variant.ident;
                let shape = Shape { path: quote!(Self::#name), name, fields: &variant.fields };
                arm(shape, &variant.attrs, common.clone(), Place::Variant)
            }))
        }
        Data::Union(_) => Err(Error::new(input.ident.span(), "`FromRegex` needs a struct or an enum")),
    }
}

fn parts(input: &DeriveInput, arms: &[Arm], common: &Settings) -> syn::Result<Parts> {
    let (text, slots, found, private) = (local("text"), local("slots"), local("found"), common.private());
    let written = arms.iter().map(|Arm { shape, rule }| Written {
        pattern: &rule.pattern,
        settings: &rule.settings,
        name: Some(format!("`{}`", shape.name)),
    });
    let written: Vec<Written> = written.collect();
    let (expansions, filter) = Arms::compile(&written, common);
    let compiled = gather(arms.iter().zip(expansions).map(|(arm, expansion)| {
        expansion.and_then(|expansion| Ok((arm.shape.value(&expansion.groups, &arm.rule)?, expansion)))
    }))?;
    let mut remarks: TokenStream = compiled.iter().map(|(value, _)| value.warnings.clone()).collect();
    let with_span = |result: TokenStream, sources: TokenStream| {
        let (span, error) = (local("span"), local("error"));
        let note = quote!(.inspect_err(|#error| *#span = #private::field_span(#error, #slots, #sources)));
        let note = common.options.check.then_some(note);
        quote!(#private::with_fields(|| #result) #note)
    };
    let sources = |Value { sources, .. }: &Value| quote!(&[#sources]);

    let body = if let Some(ArmsTable { source, registers }) = &filter.table {
        remarks.extend(compiled.iter().map(|(_, expansion)| expansion.remarks.clone()));
        let values =
            super::by_rule(compiled.iter().map(|(value, _)| value.expression.clone()).enumerate().collect(), common);
        let all = compiled
            .iter()
            .enumerate()
            .map(|(rule, (value, _))| (rule, sources(value)))
            .map(|(rule, own)| quote!(#rule => #own,));
        let (table, result) = (
            common.value(&tokens(source)?),
            with_span(quote!(match #found { #values }), quote!(match #found { #(#all)* _ => &[] })),
        );
        quote! {
            let #slots = &mut #private::unset_slots::<#registers>();
            if let #private::Some(#found) = (#table)[0].first_rule(#private::bytes_of(#text), #slots) {
                return #result;
            }
        }
    } else {
        let attempts =
            compiled.iter().zip(&written).enumerate().map(|(index, ((value, expansion), Written { settings, .. }))| {
                let (expression, regex) = (&value.expression, settings.value(&expansion.items));
                let check_limit = settings.options.is_limited().then(|| quote!(?));
                let search = filter.gated(index, quote!((#regex).captures(#text)#check_limit), settings);
                let result = with_span(quote!(#private::Ok(#expression)), sources(value));
                quote! {
                    if let #private::Some(#found) = &#search {
                        let #slots = #private::slots_of(#found);
                        return #result;
                    }
                }
            });
        let tried = filter.around(&text, quote!({ #(#attempts)* }), common)?;
        quote!(#tried;)
    };

    let mut items = if remarks.is_empty() { remarks } else { quote!(#private::module! { __regex_kiln #remarks }) };
    items.extend(common.options.stream.then(|| super::stream::expand(input, arms, common)).transpose()?);
    let checks = common.options.check.then(|| {
        let output = compile_checks(&written.iter().map(Written::for_compiler).collect::<Vec<_>>(), &common.options);
        rules_items(output, |rule| (written[rule].pattern, written[rule].settings)).map(|items| common.value(&items))
    });
    Ok(Parts { body, checks: checks.transpose()?.unwrap_or_default(), items, bounds: super::bounds(input, arms) })
}
