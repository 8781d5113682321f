//! The struct that `groups` returns.

use crate::analysis::{Group, Pattern};
use crate::charset::unicode;
use crate::collections::CollectVec;
use crate::output::{Field, Groups};

/// The whole match, and 15 groups.
const LONGEST_TUPLE: usize = 16;

/// `name` with `_` for what cannot be in an identifier, and after the keywords that cannot be raw.
fn identifier(name: &str) -> String {
    let allowed = |(index, char): (usize, char)| {
        let class = if index == 0 { "XID_Start" } else { "XID_Continue" };
        char.is_ascii_alphanumeric() || (!char.is_ascii() && unicode::named("binary", class).non_ascii.has(char.into()))
    };
    let identifier: String = name.chars().enumerate().map(|item| if allowed(item) { item.1 } else { '_' }).collect();
    if ["self", "Self", "super", "crate", "_"].contains(&identifier.as_str()) { identifier + "_" } else { identifier }
}

/// The groups, before `name_fields` has told apart their identifiers.
pub fn of(pattern: &Pattern) -> Groups {
    let optional = pattern.groups[..pattern.visible].iter().map(|group| !group.always_set).collect_vec();
    Groups { named: fields(pattern), optional, texts: pattern.texts.clone(), numbers: Vec::new() }
}

fn fields(pattern: &Pattern) -> Vec<Field> {
    let mut fields: Vec<Field> = Vec::new();
    for (index, name, is_certain) in pattern
        .groups
        .iter()
        .enumerate()
        .filter_map(|(index, group)| Some((index, group.name.as_ref()?, group.always_set)))
    {
        match fields.iter_mut().find(|field| field.name == *name) {
            Some(field) => {
                field.groups.push(index);
                field.optional = !pattern.always_sets_one(&field.groups);
            }
            None => fields.push(Field {
                name: name.clone(),
                identifier: identifier(name),
                groups: vec![index],
                optional: !is_certain,
            }),
        }
    }
    fields
}

/// Gives each field an identifier of its own.
pub fn name_fields(fields: &mut [Field], normalised: &dyn Fn(&str) -> String) {
    for field in fields.iter_mut().filter(|field| !field.identifier.is_ascii()) {
        field.identifier = normalised(&field.identifier);
    }
    // A name that needed no change keeps its spelling.
    for index in 0..fields.len() {
        let is_taken = |fields: &[Field]| {
            fields.iter().enumerate().any(|(other, field)| {
                other != index
                    && field.identifier == fields[index].identifier
                    && (other < index || field.identifier == field.name)
            })
        };
        while fields[index].identifier != fields[index].name && is_taken(fields) {
            fields[index].identifier.push('_');
        }
    }
}

/// Adds the type `Groups` to `items`.
pub fn items(fields: &[Field], haystack: &str, items: &mut String) {
    if fields.is_empty() {
        return line!(items, "pub type Groups<'h> = ();");
    }
    let (mut declarations, mut values) = (String::new(), String::new());
    let names: String = fields.iter().map(|field| format!("r#{0} {0:?} ", field.identifier)).collect();
    for Field { identifier, groups, optional, .. } in fields {
        let kind = if *optional { format!("Option<&'h {haystack}>") } else { format!("&'h {haystack}") };
        line!(declarations, "pub r#{identifier}: {kind},");
        let text = format!("text_of(h, s, &{groups:?})");
        line!(values, "r#{identifier}: {text}{},", if *optional { "" } else { ".unwrap_or_default()" });
    }
    line!(
        items,
        "#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq)]
        pub struct Groups<'h> {{ {declarations} }}
        impl<'h> FromSlots<'h, {haystack}> for Groups<'h> {{
            #[inline] fn from_slots(h: &'h {haystack}, s: &[usize]) -> Self {{ Groups {{ {values} }} }} }}
        format_groups! {{ {names} }}"
    );
}

/// The type that `tuple` returns.
pub fn tuple(pattern: &Pattern, haystack: &str) -> String {
    let part =
        |group: &Group| if group.always_set { format!("&'h {haystack},") } else { format!("Option<&'h {haystack}>,") };
    if pattern.visible > LONGEST_TUPLE {
        "()".into()
    } else {
        format!("({})", pattern.groups[..pattern.visible].iter().map(part).collect::<String>())
    }
}
