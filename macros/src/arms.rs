//! Patterns that are tried in turn, and the filter that spares most of them their search.

use proc_macro2::TokenStream;
use quote::quote;
use regex_kiln_compiler::{Arm, ArmFilter, ArmsOutput, FirstArm, Gate, compile_arms};
use syn::Ident;

use crate::expand::{Expansion, local, normalised, tokens};
use crate::options::Settings;
use crate::pattern::Pattern;

/// One arm as it is written.
pub struct Written<'a> {
    pub pattern: &'a Pattern,
    pub settings: &'a Settings,
    /// What a message calls it, unless it can match and yet not be taken.
    pub name: Option<String>,
}

impl Written<'_> {
    pub fn for_compiler(&self) -> Arm<'_> {
        Arm { text: &self.pattern.text, options: &self.settings.options, name: self.name.clone() }
    }
}

pub struct Arms {
    filter: Option<ArmFilter>,
    /// The first arm that can match and yet not be taken, because of a guard or a `#[cfg]`.
    first_declinable: usize,
    /// For a derive, what can stand for all.
    pub first: Option<FirstArm>,
}

impl Arms {
    /// Each arm alone, and what they have in common.
    pub fn compile(arms: &[Written], common: &Settings) -> (Vec<syn::Result<Expansion>>, Arms) {
        let given: Vec<Arm> = arms.iter().map(Written::for_compiler).collect();
        let ArmsOutput { arms: outputs, filter, first } = compile_arms(&given, &common.options, &normalised);
        let expansions = arms.iter().zip(outputs).map(|(arm, output)| arm.settings.expansion(arm.pattern, output));
        let first_declinable = arms.iter().position(|arm| arm.name.is_none()).unwrap_or(usize::MAX);
        (expansions.collect(), Arms { filter, first_declinable, first })
    }

    /// `body`, with the filter's verdict on `text` in scope.
    pub fn around(&self, text: &Ident, body: TokenStream, settings: &Settings) -> syn::Result<TokenStream> {
        let Some(ArmFilter { source, words, .. }) = &self.filter else { return Ok(body) };
        let (filter, admitted) = (settings.value(&tokens(source)?), local("admitted"));
        Ok(quote!(match (#filter).run(#text, &mut [0; #words]) { #admitted => #body }))
    }

    /// Whether the filter lets this arm's search run only if it will match.
    pub fn is_decided(&self, arm: usize) -> bool {
        self.gate(arm) == Gate::Selector && arm <= self.first_declinable
    }

    /// `search`, or `None` if the filter rules the arm out.
    pub fn gated(&self, arm: usize, search: TokenStream, settings: &Settings) -> TokenStream {
        let (admitted, private) = (local("admitted"), settings.private());
        let may_match = match self.gate(arm) {
            Gate::Open => return search,
            Gate::Selector if self.is_decided(arm) => quote!(#admitted.selected == #arm),
            Gate::Selector => quote!(#admitted.selected <= #arm),
            Gate::Scanner => quote!(#admitted.has_literals_of(#arm)),
        };
        quote!((if #may_match { #search } else { #private::None }))
    }

    fn gate(&self, arm: usize) -> Gate {
        self.filter.as_ref().map_or(Gate::Open, |filter| filter.gates[arm])
    }
}
