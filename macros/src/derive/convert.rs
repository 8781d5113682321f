//! The code that converts one text: that of a field, or of an item.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::Generics;
use syn::spanned::Spanned;

use super::plan::Plan;
use super::types;
use crate::expand::local;
use crate::options::{Method, Settings};

/// What the code for each field of a shape needs.
pub struct Context<'c> {
    pub settings: &'c Settings,
    pub generics: &'c Generics,
    /// The groups whose value the match has worked out.
    pub numbers: &'c [usize],
}

impl Plan<'_> {
    /// A `Result` with the value of the local `site`, or an `__E`.
    pub fn convert(&self, Context { settings, generics, numbers }: &Context) -> TokenStream {
        let (ty, private, site, field) = (self.target, settings.private(), local("site"), self.constant(settings));
        let (elided, radix) = (types::with_lifetimes_elided(ty), self.radix());
        let is_static = !types::has_lifetime(ty.to_token_stream()) && !types::is_generic(ty, generics);
        let named = elided.unwrap_or_else(|| ty.to_token_stream());
        match &self.method {
            _ if self.number().is_some_and(|group| numbers.contains(&group)) => {
                quote!(#private::counted::<#ty, _, __E>(#site, #field))
            }
            Some(Method::Radix(_) | Method::Decimals(_)) => {
                quote_spanned!(ty.span()=> #private::integer::<#ty, #radix, _, __E>(#site, #field))
            }
            Some(Method::Function(function)) => self.call(function, settings),
            None => {
                quote_spanned!(ty.span()=> <#private::Typed<#named, #is_static>>::NEW.read::<_, __E>(#site, #field))
            }
        }
    }

    /// With the user's `function`. Its error may borrow the text, which rustc would only find after it had chosen to keep that error. So
    /// it is only kept where the type asks for errors that help, by the option `whole`.
    fn call(&self, function: &TokenStream, settings: &Settings) -> TokenStream {
        let (private, field, is_kept) = (settings.private(), self.constant(settings), settings.options.whole);
        let (site, argument, error) = (local("site"), local("argument"), local("error"));
        // To choose by the error's type, rustc has to know that, and it may follow from the field's.
        let known = types::is_never_coerced_to(self.target).then(|| self.target.to_token_stream());
        let failure = match is_kept || known.is_some() {
            true => quote!(|#error| #private::Typed::<_, #is_kept>::of(&#error).report::<_, __E>(#error, #site)),
            false => quote!(|_| #private::unexplained::<_, __E>(#site)),
        };
        let value = known.unwrap_or(quote!(_));
        let call = quote_spanned!(function.span()=> #private::parse_with::<_, #value, _>(#argument, #function));
        let text = match settings.options.bytes {
            true => quote_spanned!(self.target.span()=> #site.view::<_, __E>(#field)),
            false => quote!(#private::Ok::<_, __E>(#site.part(#field))),
        };
        quote!(match #text { #private::Ok(#argument) => #call.map_err(#failure), #private::Err(#error) => #private::Err(#error) })
    }

    /// The runtime's `Field`.
    fn constant(&self, settings: &Settings) -> TokenStream {
        let (Plan { text, none, .. }, private, radix) = (self, settings.private(), u32::from(self.radix()));
        let (is_small, may_be_unicode, may_have_sign) =
            (settings.options.small, !text.is_ascii(), text.may_have_sign());
        let (decimals, has_point) = match self.method {
            Some(Method::Decimals(places)) => (quote!(Some(#places)), true),
            _ => (quote!(None), false),
        };
        let (has_only_digits, has_letter) = (text.has_only_digits(radix), text.has_letter(radix, has_point));
        let (is_bit, fewest, most) = (text.is_one_of(&["0", "1"], none.as_deref()), text.fewest.min(1000), text.most);
        // The counts have to fit a target of 16 bits.
        let most = if most <= 1000 { quote!(#most) } else { quote!(!0) };
        quote!(#private::Field {
            is_small: #is_small, may_be_unicode: #may_be_unicode, may_have_sign: #may_have_sign, has_only_digits: #has_only_digits,
            has_letter: #has_letter, is_bit: #is_bit, fewest: #fewest, most: #most, decimals: #private::#decimals,
        })
    }

    /// An `Option<Site>` for whichever of `groups` is set in the local `slots`.
    pub fn site_of(groups: &[usize], settings: &Settings) -> TokenStream {
        let (private, text, slots) = (settings.private(), local("text"), local("slots"));
        quote!(#private::Site::of(#text, #slots, &[#(#groups),*]))
    }

    /// The `Site` of its group, where every match sets that.
    pub fn certain_site(&self, settings: &Settings) -> TokenStream {
        let (private, text, slots, groups) = (settings.private(), local("text"), local("slots"), &self.groups);
        quote!(#private::Site::certain(#text, #slots, &[#(#groups),*]))
    }

    /// The guard of an arm for the local `site`, which rules out the text for `none`.
    pub fn unless_none(&self) -> Option<TokenStream> {
        let site = local("site");
        self.none.as_ref().map(|none| quote!(if !#site.is(#none)))
    }
}
