//! The plan for one field, from its type, its options and what its group can hold. It is where each wrong way to write one is refused.

use proc_macro2::{Span, TokenStream};
use regex_kiln_compiler::{FieldKind, GroupText, Groups, Piece, nearest};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Error, Field, Fields, Ident, Type};

use super::attribute;
use super::fields::Shape;
use super::types::{self, Container};
use crate::options::{Conversion, Method, Settings};
use crate::pattern::Pattern;

pub struct Plan<'f> {
    pub name: String,
    /// What an error points at.
    pub span: Span,
    /// Whichever of these is set has the text. With none, the field always takes its default.
    pub groups: Vec<usize>,
    /// What the text of the field, or of an item, can be.
    pub text: GroupText,
    pub form: Form<'f>,
    /// Whether the type is an `Option` of that form.
    pub is_option: bool,
    /// The value for a group that is unset.
    pub default: Option<TokenStream>,
    /// The type that one text is converted to.
    pub target: &'f Type,
    pub method: Option<Method>,
    /// The text that stands for no value, or for no item.
    pub none: Option<String>,
}

pub enum Form<'f> {
    /// Whether the group took part.
    Flag,
    Single,
    List(List<'f>),
}

pub struct List<'f> {
    pub container: Container<'f>,
    /// Without one, each iteration gives an item.
    pub separator: Option<Pattern>,
    pub has_optional_items: bool,
}

/// Where a field's text comes from.
struct Source {
    groups: Vec<usize>,
    is_optional: bool,
    /// What a message calls the group.
    label: String,
}

impl<'f> Plan<'f> {
    /// For the field at `place` in `shape`.
    pub fn of(
        field: &'f Field,
        place: usize,
        shape: &Shape,
        groups: &Groups,
        settings: &Settings,
    ) -> syn::Result<Plan<'f>> {
        let Conversion { method, none, split, default, is_flag, .. } =
            settings.conversion.clone().or(attribute::conversion(&field.attrs)?);
        let name = field.ident.as_ref().map_or(place.to_string(), |ident| ident.unraw().to_string());
        let span = field.ident.as_ref().map_or_else(|| field.ty.span(), Ident::span);
        let refuse = |message: &str, help: &str| Err(Error::new(span, format!("{message}\nhelp: {help}")));

        // A named field that has a default, or that was meant for a group in a piece, is not meant for the whole match.
        let is_meant_otherwise = default.is_some() || (piece_with(&name, settings).is_some() && !settings.is_lexer);
        let source = match source(&name, place, shape.fields, groups, is_meant_otherwise) {
            Some(source) => source,
            None if default.is_some() => Source { groups: Vec::new(), is_optional: true, label: String::new() },
            None => {
                return refuse(
                    &format!("the pattern has no group named `{name}`"),
                    &missing_group_help(&name, groups, settings),
                );
            }
        };
        let texts = source.groups.iter().filter_map(|&group| groups.texts.get(group).cloned());
        let (mut text, inner) = (texts.reduce(GroupText::or).unwrap_or_default(), types::option_of(&field.ty));
        let (mut target, is_option) = (inner.unwrap_or(&field.ty), inner.is_some());

        let is_parsed_whole = matches!(method, Some(Method::Function(_))) && split.is_none();
        let form = match types::list_of(target) {
            _ if is_flag && (method.is_some() || none.is_some() || split.is_some() || default.is_some()) => {
                return refuse("a `flag` does not read its group's text", "drop its other options");
            }
            _ if is_flag && (is_option || types::is_integer(target)) => {
                return refuse("a `flag` tells whether its group took part", "make this field a `bool`");
            }
            _ if is_flag && !source.is_optional => {
                return refuse(
                    "this `flag` would always be true, since every match sets its group",
                    "put `?` after the group",
                );
            }
            _ if is_flag => Form::Flag,
            Some(_) if split.is_some() && text.has_iterations => {
                let help = "drop `split` for an item from each iteration, or put the group around the repeat";
                return refuse("`split` would only get the last iteration of this group", help);
            }
            Some((container, item)) if split.is_some() || (text.has_iterations && !is_parsed_whole) => {
                (target, text.is_repeated) = (types::option_of(item).unwrap_or(item), false);
                text = if split.is_some() { text.of_pieces() } else { text };
                Form::List(List { container, separator: split, has_optional_items: types::option_of(item).is_some() })
            }
            None if split.is_some() => {
                let help = "write its type as `Vec<T>`, `heapless::Vec<T, N>`, `[T; N]` or `[Option<T>; N]`, and not by an alias";
                return refuse("`split` is for a list", help);
            }
            _ => Form::Single,
        };

        let can_be_absent = is_option || default.is_some();
        match &form {
            Form::List(List { has_optional_items: false, .. }) if none.is_some() => {
                return refuse(
                    "`none` names a text that means `None`, so the items must be `Option`s",
                    "wrap their type in `Option<…>`",
                );
            }
            Form::Single | Form::List(List { separator: Some(_), .. }) if source.is_optional && !can_be_absent => {
                let help = match types::word(target).as_str() {
                    "bool" => {
                        "to tell whether it took part, write `#[regex(flag)]`; to read its text, wrap the type in `Option<…>`"
                    }
                    _ => "wrap its type in `Option<…>`, or write `#[regex(default)]`",
                };
                return refuse(
                    &format!("the group {} can be unset in a match, so this field must be an `Option`", source.label),
                    help,
                );
            }
            Form::Single if none.is_some() && !can_be_absent => {
                let message = "`none` names a text that means `None`, so this field must be an `Option`";
                return refuse(message, "wrap its type in `Option<…>`, or write `#[regex(default)]`");
            }
            _ => {}
        }
        let plan = Plan { name, span, groups: source.groups, text, form, is_option, default, target, method, none };
        if plan.is_read_by_type()
            && (settings.options.whole || matches!(plan.form, Form::List(_)))
            && types::names(target, shape.owner)
        {
            let help = "parse what is nested to any depth by hand, with a limit: `#[derive(Lex)]` gives its tokens";
            return refuse("a type cannot hold itself, since it would recurse on the text", help);
        }
        Ok(plan)
    }

    /// Whether its type decides how its text is converted.
    pub fn is_read_by_type(&self) -> bool {
        self.method.is_none() && !self.groups.is_empty() && !matches!(self.form, Form::Flag)
    }

    pub fn has_iterations(&self) -> bool {
        matches!(self.form, Form::List(List { separator: None, .. }))
    }

    /// Its group, if that is one for `Options::numbers`.
    pub fn number(&self) -> Option<usize> {
        let is_narrow =
            ["u8", "i8", "u16", "i16", "i32"].contains(&types::word(self.target).as_str()) || self.text.most <= 9;
        // In a repeat, the step would unset what an earlier iteration has captured. A list only reads one iteration at a time.
        let is_set_once = matches!(self.form, Form::Single) && !self.text.has_iterations;
        let is_plain = (is_set_once || self.has_iterations()) && self.method.is_none() && self.none.is_none();
        if let [group @ 1..=usize::MAX] = self.groups[..] {
            (is_plain && is_narrow && types::is_integer(self.target)).then_some(group)
        } else {
            None
        }
    }

    pub fn radix(&self) -> u8 {
        if let Some(Method::Radix(radix)) = self.method { radix } else { 10 }
    }

    /// What the warnings take it for.
    pub fn kind(&self) -> FieldKind {
        let word = types::word(self.target);
        let integer =
            |has_point| FieldKind::Integer { is_signed: !word.starts_with('u'), radix: self.radix().into(), has_point };
        match (&self.method, word.as_str()) {
            (Some(Method::Function(_)), _) => FieldKind::Other,
            (Some(Method::Radix(_)), _) => integer(false),
            (Some(Method::Decimals(_)), _) => integer(true),
            _ if types::is_integer(self.target) => integer(false),
            (_, "f32" | "f64") => FieldKind::Float,
            (_, "bool") => FieldKind::Bool,
            (_, "char") => FieldKind::Char,
            _ if types::is_byte_slice(self.target) => FieldKind::Bytes,
            _ => FieldKind::Other,
        }
    }
}

/// The group of the field's name or place. The lone field of a pattern with no group takes the whole match, unless it has a name and
/// `is_meant_otherwise`.
fn source(name: &str, place: usize, fields: &Fields, groups: &Groups, is_meant_otherwise: bool) -> Option<Source> {
    let is_named = matches!(fields, Fields::Named(_));
    match groups.named.iter().find(|group| group.identifier == name) {
        Some(group) => Some(Source {
            groups: group.groups.clone(),
            is_optional: group.optional,
            label: format!("`{}`", group.name),
        }),
        None if fields.len() == 1 && groups.optional.len() == 1 && !(is_named && is_meant_otherwise) => {
            Some(Source { groups: vec![0], is_optional: false, label: String::new() })
        }
        None if is_named => None,
        None => Some(Source {
            groups: vec![place + 1],
            is_optional: *groups.optional.get(place + 1)?,
            label: (place + 1).to_string(),
        }),
    }
}

/// A piece that has a group of that name.
fn piece_with<'s>(name: &str, settings: &'s Settings) -> Option<&'s Piece> {
    settings.options.pieces.iter().find(|piece| piece.text.contains(&format!("<{name}>")))
}

fn missing_group_help(name: &str, groups: &Groups, settings: &Settings) -> String {
    match (piece_with(name, settings), nearest(name, groups.named.iter().map(|group| group.identifier.as_str()))) {
        (Some(piece), _) => {
            format!(
                "a group inside a piece captures nothing; put it around a call, as in `(?<{name}>(?&{}))`",
                piece.name
            )
        }
        (None, Some(known)) => format!("did you mean `{known}`?"),
        (None, None) => format!("name one with `(?<{name}>…)`, or write `#[regex(default)]` if it is not in the text"),
    }
}
