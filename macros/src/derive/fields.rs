//! From the groups of a match to a struct or a variant.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use regex_kiln_compiler::{Groups, read_groups};
use syn::{Error, Fields, Generics, Ident, Type};

use super::attribute::Rule;
use super::convert::Context;
use super::lists::Iterations;
use super::plan::{Form, List, Plan};
use super::types;
use crate::expand::{gather, local, normalised};
use crate::options::Settings;

/// A struct or a variant.
#[derive(Clone)]
pub struct Shape<'i> {
    pub path: TokenStream,
    pub name: &'i Ident,
    pub fields: &'i Fields,
    /// The name of the type, and its parameters.
    pub owner: &'i Ident,
    pub generics: &'i Generics,
}

/// How a shape is made from a match.
#[derive(Default)]
pub struct Value<'i> {
    /// It reads the locals `text` and `slots`, and its `?` gives an `__E`.
    pub expression: TokenStream,
    /// Items.
    pub warnings: TokenStream,
    /// What the type's parameters need for that.
    pub bounds: TokenStream,
    /// The types that could be nested derives.
    pub nested: Vec<&'i Type>,
}

impl<'i> Shape<'i> {
    /// Tells the compiler what the fields need of the match. Any error comes again from `value`.
    pub fn prepare(&self, Rule { pattern, settings }: &mut Rule) {
        settings.options.has_fields = true;
        let is_list = |ty| types::list_of(types::option_of(ty).unwrap_or(ty)).is_some();
        if self.fields.iter().any(|field| settings.options.small || is_list(&field.ty)) {
            let Ok(groups) = read_groups(&pattern.text, &settings.options, &normalised) else { return };
            let plans = self.plans(&groups, settings).unwrap_or_default();
            settings.options.lists =
                plans.iter().filter(|plan| plan.has_iterations()).map(|plan| plan.groups.clone()).collect();
            settings.options.numbers = plans.iter().filter_map(Plan::number).collect();
        }
    }

    fn plans(&self, groups: &Groups, settings: &Settings) -> syn::Result<Vec<Plan<'i>>> {
        let (fields, count) = (self.fields.len(), groups.optional.len() - 1);
        if matches!(self.fields, Fields::Unnamed(_)) && fields != count && (fields, count) != (1, 0) {
            let message =
                format!("the fields take the groups in order, but there are {fields} fields and {count} groups");
            let help = match fields < count {
                true => "a group that no field needs is written `(?:…)`",
                false => "put `(…)` around the part of the pattern that each field takes",
            };
            return Err(Error::new(self.name.span(), format!("{message}\nhelp: {help}")));
        }
        if let Some(span) = settings.conversion.span.filter(|_| fields != 1) {
            return Err(Error::new(
                span,
                "on a rule, this option is for a lone field\nhelp: put it on the field that it is for",
            ));
        }
        gather(self.fields.iter().enumerate().map(|(place, field)| Plan::of(field, place, self, groups, settings)))
    }

    /// Each field takes the group of its name or place.
    pub fn value(&self, groups: &Groups, rule: &Rule) -> syn::Result<Value<'i>> {
        let (Rule { pattern, settings }, mut all) = (rule, Value::default());
        let (plans, context) =
            (self.plans(groups, settings)?, Context { settings, generics: self.generics, numbers: &groups.numbers });
        let lists: Vec<&Plan> = plans.iter().filter(|plan| plan.has_iterations()).collect();
        let iterations = Iterations::of(&lists, rule, &context)?;
        let values = gather(plans.iter().zip(self.fields).map(|(plan, field)| {
            if !plan.groups.is_empty() && !matches!(plan.form, Form::Flag) {
                let label = format!("the field `{}` of `{}`", plan.name, self.name);
                let warnings = plan.text.check(&label, plan.kind(), plan.none.as_deref());
                all.warnings.extend(warnings.iter().map(|warning| settings.warning(pattern, warning)));
            }
            if plan.is_read_by_type() && !types::is_reference(plan.target) && !types::is_integer(plan.target) {
                all.nested.push(plan.target);
                let target = types::is_generic(plan.target, self.generics).then_some(plan.target).into_iter();
                all.bounds.extend(quote!(#(#target: ::core::str::FromStr,)*));
            }
            if plan.default.as_ref().is_some_and(TokenStream::is_empty) && types::is_generic(&field.ty, self.generics) {
                let ty = field.ty.to_token_stream();
                all.bounds.extend(quote!(#ty: ::core::default::Default,));
            }
            let index = lists.iter().position(|list| list.name == plan.name);
            field_value(plan, index.map(|index| iterations.result(index, plan, settings)), &context)
        }))?;
        let (statements, value) = (&iterations.statements, self.with(&values));
        Ok(Value { expression: if lists.is_empty() { value } else { quote!({ #statements #value }) }, ..all })
    }

    /// The shape with these values in its fields.
    pub fn with(&self, values: &[TokenStream]) -> TokenStream {
        let (path, names) = (&self.path, self.fields.iter().map(|field| &field.ident));
        match self.fields {
            Fields::Named(_) => quote!(#path { #(#names: #values,)* }),
            Fields::Unnamed(_) => quote!(#path(#(#values,)*)),
            Fields::Unit => quote!(#path),
        }
    }
}

/// `iterated` is what `Iterations::result` gives for it.
fn field_value(plan: &Plan, iterated: Option<TokenStream>, context: &Context) -> syn::Result<TokenStream> {
    let (settings, name, site, result) = (context.settings, &plan.name, local("site"), local("result"));
    let (private, found) = (settings.private(), Plan::site_of(&plan.groups, settings));
    let checked = |result: TokenStream| {
        let value = quote!(#private::in_field(#result, #name)?);
        if plan.is_option { quote!(#private::Some(#value)) } else { value }
    };
    let absent = match &plan.default {
        Some(default) if default.is_empty() => {
            Some(quote::quote_spanned!(plan.span=> ::core::default::Default::default()))
        }
        None if plan.is_option => Some(quote!(#private::None)),
        default => default.clone(),
    };
    let (value, guard) = match (&plan.form, iterated, &absent) {
        (Form::Flag, ..) => return Ok(quote!(#found.is_some())),
        (.., Some(absent)) if plan.groups.is_empty() => return Ok(absent.clone()),
        (_, Some(list), None) => return Ok(checked(list)),
        (_, Some(list), Some(absent)) => {
            let value = checked(quote!(#result));
            return Ok(quote!(match #list { #private::Some(#result) => #value, #private::None => #absent }));
        }
        (Form::List(List { separator: Some(separator), .. }), ..) => (checked(plan.split(separator, context)?), None),
        _ => (checked(plan.convert(context)), plan.unless_none()),
    };
    let certain = plan.certain_site(settings);
    Ok(match absent {
        Some(absent) => quote!(match #found { #private::Some(#site) #guard => #value, _ => #absent }),
        None => quote!({ let #site = #certain; #value }),
    })
}
