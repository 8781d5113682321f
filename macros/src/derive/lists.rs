//! The code that fills the fields that are lists.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use regex_kiln_compiler::{ItemSource, Options, compile_lists};
use syn::{Error, Ident};

use super::attribute::Rule;
use super::convert::Context;
use super::plan::{Form, List, Plan};
use super::types::{self, Container};
use crate::expand::{local, tokens};
use crate::options::Settings;
use crate::pattern::Pattern;

/// The lists that take their items from repeats. Each repeat is gone through once, for all its lists.
#[derive(Default)]
pub struct Iterations {
    /// They fill a local for each list.
    pub statements: TokenStream,
    /// For each list, the groups around the places that give it items.
    places: Vec<Vec<usize>>,
}

impl Iterations {
    /// `plans` are those of `Options::lists`.
    pub fn of(plans: &[&Plan], Rule { pattern, settings }: &Rule, context: &Context) -> syn::Result<Iterations> {
        let mut own = Iterations { statements: TokenStream::new(), places: vec![Vec::new(); plans.len()] };
        if plans.is_empty() {
            return Ok(own);
        }
        let (private, text, slots, site) = (settings.private(), local("text"), local("slots"), local("site"));
        own.statements.extend(plans.iter().map(|plan| plan.empty_list(settings)));
        for ItemSource { group, repeat, lists, numbers } in
            compile_lists(&pattern.text, &settings.options).map_err(|error| settings.error(pattern, &error))?
        {
            let (mut additions, context) = (TokenStream::new(), &Context { numbers: &numbers, ..*context });
            for receiver in lists {
                let plan = plans[receiver.list];
                own.places[receiver.list].push(group);
                additions.extend(match (&repeat, &plan.form) {
                    (None, _) => plan.add(quote!(#site), false, context),
                    (_, Form::List(List { has_optional_items: false, .. })) if receiver.is_optional => {
                        let message = "an iteration can leave this group unset, so the items must be `Option`s";
                        return Err(Error::new(plan.span, format!("{message}\nhelp: wrap their type in `Option<…>`")));
                    }
                    _ if receiver.is_optional => plan.add(Plan::site_of(&plan.groups, settings), true, context),
                    _ => plan.add(plan.certain_site(settings), false, context),
                });
            }
            let (repeat, found) = (repeat.as_deref().map(tokens).transpose()?, Plan::site_of(&[group], settings));
            own.statements.extend(match repeat.map(|items| settings.value(&items)) {
                Some(repeat) => quote!((#repeat).for_each(#private::bytes_of(#text), #slots, |#slots| { #additions });),
                None => quote!(if let #private::Some(#site) = #found { #additions }),
            });
        }
        Ok(own)
    }

    /// The `Result` for list number `index`. If the list can be absent, that is in an `Option`, which is `None` if its group was never set.
    pub fn result(&self, index: usize, plan: &Plan, settings: &Settings) -> TokenStream {
        let (private, text, slots, places) = (settings.private(), local("text"), local("slots"), &self.places[index]);
        let (all, list) = (quote!(#private::Site::certain(#text, #slots, &[0])), plan.local("tally"));
        let finished = plan.finish(match places[..] {
            [only] => quote!(#private::Site::of(#text, #slots, &[#only]).unwrap_or(#all)),
            _ => all,
        });
        if plan.is_option || plan.default.is_some() { quote!(#list.has_text().then(|| #finished)) } else { finished }
    }
}

impl Plan<'_> {
    /// Its `items`, or its `tally`.
    fn local(&self, kind: &str) -> Ident {
        local(&format!("{kind}_{}", self.name.bytes().map(|byte| format!("{byte:02x}")).collect::<String>()))
    }

    fn container(&self) -> Option<(Container<'_>, bool)> {
        let Form::List(list) = &self.form else { return None };
        Some((list.container, list.has_optional_items))
    }

    /// The statements that declare its locals.
    fn empty_list(&self, settings: &Settings) -> TokenStream {
        let (private, items, tally) = (settings.private(), self.local("items"), self.local("tally"));
        let empty = match self.container() {
            Some((Container::Vec(ty), _)) => {
                let ty = types::with_lifetimes_elided(ty).unwrap_or_else(|| ty.to_token_stream());
                quote!(<#ty as ::core::default::Default>::default())
            }
            _ => quote!(#private::no_items()),
        };
        quote!(let mut #items = #empty; let mut #tally = #private::Tally::<__E>::NEW;)
    }

    /// The statement that adds an item for `found`, which is a `Site`, or if it `is_optional` an `Option` of one.
    fn add(&self, found: TokenStream, is_optional: bool, context: &Context) -> TokenStream {
        let (private, list, site, item) =
            (context.settings.private(), self.local("tally"), local("site"), local("item"));
        let (value, guard, items) = (self.convert(context), self.unless_none(), self.local("items"));
        let read = match (self.container(), is_optional) {
            (Some((Container::Vec(_), false)), _) => quote!(|| #value),
            (_, false) if guard.is_none() => quote!(|| #value.map(#private::Some)),
            _ => {
                let found = if is_optional { quote!(#site) } else { quote!(#private::Some(#site)) };
                quote!(|| match #found { #private::Some(#site) #guard => #value.map(#private::Some), _ => #private::Ok(#private::None) })
            }
        };
        let has_text = if is_optional { quote!(#site.is_some()) } else { quote!(true) };
        let push = quote_spanned!(self.span=> #items.push(#item));
        match self.container() {
            Some((Container::Vec(_), _)) => {
                quote!({ let #site = #found; #list.add(#has_text, #read, |#item| #private::Pushed::has_fitted(#push)); })
            }
            _ => quote!({ let #site = #found; #list.put(#has_text, #read, &mut #items); }),
        }
    }

    fn finish(&self, site: TokenStream) -> TokenStream {
        let method = match self.container() {
            Some((Container::Array, false)) => quote!(finish_full),
            Some((Container::Array, true)) => quote!(finish_array),
            _ => quote!(finish),
        };
        let (tally, items) = (self.local("tally"), self.local("items"));
        quote!(#tally.#method(#items, #site))
    }

    /// A `Result` with the pieces of the local `site`.
    pub fn split(&self, separator: &Pattern, context: &Context) -> syn::Result<TokenStream> {
        let Options { bytes, small, syntax, flags, uniform_look_behind, pieces, linear, .. } =
            context.settings.options.clone();
        let options =
            Options { bytes, small, syntax, flags, uniform_look_behind, pieces, linear, ..Options::default() };
        let settings = Settings { options, ..context.settings.clone() };
        let expansion = settings.regex(separator)?;
        if expansion.is_nullable {
            let message = "a separator cannot match the empty string\nhelp: make it read at least one character, as with `+` in place of `*`";
            return Err(Error::new_spanned(&separator.tokens, message));
        }
        let (private, site, regex) = (settings.private(), local("site"), settings.value(&expansion.items));
        let (empty, add, finish) =
            (self.empty_list(&settings), self.add(quote!(#site), false, context), self.finish(quote!(#site)));
        Ok(quote!({ #empty #private::for_each_piece(#regex, #site, |#site| { #add }); #finish }))
    }
}
