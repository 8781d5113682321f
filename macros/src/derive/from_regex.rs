//! `#[derive(FromRegex)]`.

use proc_macro2::TokenStream;
use quote::quote;
use regex_kiln_compiler::{FirstArm, compile_mismatches};
use syn::{Attribute, Data, DeriveInput, Error, Type};

use super::fields::Shape;
use super::{Arm, attribute, parsable};
use crate::arms::{Arms, Written};
use crate::crate_path::Route;
use crate::expand::{gather, local, rules_items, tokens};
use crate::options::{Place, Settings};

/// The generated parts that depend on the patterns.
#[derive(Default)]
struct Parts<'i> {
    /// Statements that return if a pattern matches.
    body: TokenStream,
    /// An expression for the tables that place a mismatch.
    tables: Option<TokenStream>,
    items: TokenStream,
    bounds: TokenStream,
    /// Whether every pattern matches only whole texts.
    is_whole: bool,
    /// See `Value::nested`.
    nested: Vec<&'i Type>,
}

pub fn expand(input: &DeriveInput) -> TokenStream {
    let mut common = Settings::default();
    let mut arms = arms(input, &mut common);
    let given = arms.iter().flatten().find_map(|arm| arm.rule.settings.runtime.clone());
    let Route { path: runtime, items: route } = Route::find(given.or(common.runtime), "FromRegex");
    (common.runtime, common.options.has_fields) = (Some(runtime.clone()), true);
    for Arm { shape, rule } in arms.iter_mut().flatten() {
        let Settings { runtime: own, options, .. } = &mut rule.settings;
        (*own, options.stream, options.check) = (Some(runtime.clone()), false, false);
        shape.prepare(rule);
    }

    // After an error the methods still exist, so that their callers add no errors of their own.
    let stand_in = |error: Error| Parts { body: error.to_compile_error(), is_whole: true, ..Parts::default() };
    let Parts { body, tables, items, bounds, is_whole, nested } =
        arms.and_then(|arms| parts(input, &arms, &common)).unwrap_or_else(stand_in);
    let (name, visibility, text, private) = (&input.ident, &input.vis, local("text"), common.private());
    let (lifetimes, text_type) = (input.generics.lifetimes().map(|parameter| &parameter.lifetime), common.text_type());
    let (lifetime, parameter) = (quote!('__text: #(#lifetimes)+*), quote!(#text: &'__text #text_type));
    let words = common.expecting.as_ref().map_or(quote!(None), |words| quote!(Some(#words)));
    let tables = tables.unwrap_or(quote!(&[]));
    let error_span = common.options.check.then(|| quote! {
        /// Where `from_regex` fails: the field that does not parse, or an empty range where the text stops fitting.
        #[must_use]
        #visibility fn error_span<#lifetime>(#parameter) -> #private::Option<::core::ops::Range<::core::primitive::usize>>
        where #bounds
        {
            Self::__kiln_parse(#text).err()
        }
    });
    let parsable = is_whole.then(|| parsable::expand(input, &common, &bounds, &nested));
    let (impl_generics, type_generics, where_clause) = input.generics.split_for_impl();
    quote! {
        const _: () = {
            #route

            #items
            impl #impl_generics #name #type_generics #where_clause {
                #[inline]
                fn __kiln_parse<#lifetime, __E: #private::Failure>(#parameter) -> #private::Result<Self, __E> where #bounds {
                    #body
                    #private::Err(__E::mismatch(#private::bytes_of(#text), &#private::Expected { words: #private::#words, patterns: #tables }))
                }
                /// Builds a value from the groups of the pattern's first match in `text`.
                ///
                /// # Errors
                ///
                /// If nothing matches, or a field does not parse.
                #visibility fn from_regex<#lifetime>(#parameter) -> #private::Result<Self, #runtime::FromRegexError> where #bounds {
                    Self::__kiln_parse(#text)
                }
                #error_span
            }
            #parsable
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
    let DeriveInput { ident: owner, generics, .. } = input;
    match &input.data {
        Data::Struct(data) => {
            let shape = Shape { path: quote!(Self), name: &input.ident, fields: &data.fields, owner, generics };
            let only: syn::Result<Arm> = arm(shape, &input.attrs, Settings::default(), Place::Struct);
            only.inspect(|only| *common = only.rule.settings.clone()).map(|only| vec![only])
        }
        Data::Enum(data) => {
            if let Some(attribute) = attribute::only(&input.attrs)? {
                attribute::options_of_enum(attribute, common, Place::Enum)?;
            }
            gather(data.variants.iter().map(|variant| {
                let name = &variant.ident;
                let shape = Shape { path: quote!(Self::#name), name, fields: &variant.fields, owner, generics };
                arm(shape, &variant.attrs, common.clone(), Place::Variant)
            }))
        }
        Data::Union(_) => Err(Error::new(input.ident.span(), "`FromRegex` needs a struct or an enum")),
    }
}

fn parts<'i>(input: &DeriveInput, arms: &[Arm<'i>], common: &Settings) -> syn::Result<Parts<'i>> {
    gather(arms.iter().map(|arm| arm.rule.settings.check_not_whole(common.options.stream, arm.rule.pattern.span)))?;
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
    let is_whole = compiled.iter().all(|(_, expansion)| expansion.is_whole);
    parsable::check(input, common, is_whole)?;

    let body = if let Some(FirstArm { source, registers, is_in_memory }) = &filter.first {
        remarks.extend(compiled.iter().map(|(_, expansion)| expansion.remarks.clone()));
        let value =
            super::by_rule(compiled.iter().map(|(value, _)| value.expression.clone()).enumerate().collect(), common);
        let (first_rule, rule) = (common.value(&tokens(source)?), local("rule"));
        let blank = if *is_in_memory { quote!(#private::unset_slots::<#registers>()) } else { quote!([0; #registers]) };
        quote! {
            let #slots = &mut #blank;
            if let #private::Some(#rule) = (#first_rule)(#private::bytes_of(#text), #slots) {
                let #slots = &#slots[..];
                return #value;
            }
        }
    } else {
        let attempts =
            compiled.iter().zip(&written).enumerate().map(|(index, ((value, expansion), Written { settings, .. }))| {
                let (expression, regex) = (&value.expression, settings.value(&expansion.items));
                let check_limit =
                    settings.options.is_limited().then(|| quote!(.map_err(|_| __E::limit(#private::bytes_of(#text)))?));
                let search = filter.gated(index, quote!((#regex).captures(#text)#check_limit), settings);
                quote! {
                    if let #private::Some(#found) = &#search {
                        let #slots = #private::slots_of(#found);
                        return #private::Ok(#expression);
                    }
                }
            });
        let tried = filter.around(&text, quote!({ #(#attempts)* }), common)?;
        quote!(#tried;)
    };

    let mut items = if remarks.is_empty() { remarks } else { quote!(#private::module! { __regex_kiln #remarks }) };
    items.extend(common.options.stream.then(|| super::stream::expand(input, arms, common)).transpose()?);
    let places_mismatch = common.options.check || (is_whole && written.iter().any(|arm| arm.settings.options.whole));
    let tables = places_mismatch.then(|| {
        let output =
            compile_mismatches(&written.iter().map(Written::for_compiler).collect::<Vec<_>>(), &common.options);
        rules_items(output, |rule| (written[rule].pattern, written[rule].settings)).map(|items| common.value(&items))
    });
    let bounds = compiled.iter().map(|(value, _)| value.bounds.clone()).collect();
    let nested = compiled.into_iter().flat_map(|(value, _)| value.nested).collect();
    Ok(Parts { body, tables: tables.transpose()?, items, bounds, is_whole, nested })
}
