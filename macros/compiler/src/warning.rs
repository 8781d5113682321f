//! What is said of a pattern that is valid, but almost surely a mistake.

use crate::error::Error;

/// The kinds of mistake.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)] // The manual has a section for each.
pub enum Mistake {
    NeverMatches,
    DeadBranch,
    DeadRule,
    OddRange,
    ClassForGroup,
    LoneAnchor,
    FieldCannotParse,
    PartialField,
    HiddenSpace,
    ImplicitUnicode,
    SurprisingTie,
    ForeignReference,
}

impl Mistake {
    /// Each with its name in `allow` and `deny`.
    pub const ALL: [(&str, Mistake); 12] = [
        ("never_matches", Mistake::NeverMatches),
        ("dead_branch", Mistake::DeadBranch),
        ("dead_rule", Mistake::DeadRule),
        ("odd_range", Mistake::OddRange),
        ("class_for_group", Mistake::ClassForGroup),
        ("lone_anchor", Mistake::LoneAnchor),
        ("field_cannot_parse", Mistake::FieldCannotParse),
        ("partial_field", Mistake::PartialField),
        ("hidden_space", Mistake::HiddenSpace),
        ("implicit_unicode", Mistake::ImplicitUnicode),
        ("surprising_tie", Mistake::SurprisingTie),
        ("foreign_reference", Mistake::ForeignReference),
    ];

    /// Its name.
    pub fn name(self) -> &'static str {
        Mistake::ALL[self as usize].0
    }

    pub(crate) fn at(self, error: Error) -> Warning {
        Warning { mistake: Some(self), lint: Lint::Own, error }
    }

    /// With `Lint::DeniedByName`.
    pub(crate) fn recent(self, error: Error) -> Warning {
        Warning { lint: Lint::DeniedByName, ..self.at(error) }
    }
}

/// Something that is legal but cannot be what the user meant.
#[derive(Clone, Debug)]
pub struct Warning {
    /// Without one, only `all` names it.
    pub mistake: Option<Mistake>,
    /// What decides its level in rustc.
    pub lint: Lint,
    /// The message.
    pub error: Error,
}

/// A macro can only warn through rustc's lint `deprecated`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lint {
    /// The level around the macro holds. Programs rely on that for the warnings that are older than their names.
    Inherited,
    /// It is a warning at any level, so that a new check never stops a build.
    Own,
    /// The same, and only its own name denies it: it is newer than programs that say `deny(all)`.
    DeniedByName,
}

impl Warning {
    /// With `Lint::Inherited`.
    pub fn inheriting(mistake: Option<Mistake>, error: Error) -> Warning {
        Warning { mistake, lint: Lint::Inherited, error }
    }

    /// Whether it is about `x{2}+`, which the `regex` crate reads in another way. No other has a place and no name.
    pub fn is_difference_from_regex(&self) -> bool {
        self.mistake.is_none() && self.error.offset().is_some()
    }
}
