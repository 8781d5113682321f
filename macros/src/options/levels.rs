//! The options `allow` and `deny`.

use regex_kiln_compiler::{Lint, Mistake, Warning, nearest};
use syn::{Error, Ident};

#[derive(Clone, Copy, PartialEq)]
pub enum Level {
    Allow,
    Deny,
}

/// What `allow` and `deny` have said. A variant's list overrides its enum's, and within a list a name overrides `all`.
#[derive(Clone, Default)]
pub struct Levels {
    /// The last that fits decides. `None` is `all`.
    settings: Vec<(Option<Mistake>, Level)>,
    list_start: usize,
}

impl Levels {
    pub fn begin_list(&mut self) {
        self.list_start = self.settings.len();
    }

    pub fn set(&mut self, names: &[Ident], level: Level) -> syn::Result<()> {
        for name in names {
            match Mistake::ALL.iter().find(|known| name == known.0) {
                Some(known) => self.settings.push((Some(known.1), level)),
                None if name == "all" => self.settings.insert(self.list_start, (None, level)),
                None => {
                    let all = Mistake::ALL.map(|known| known.0);
                    let help = nearest(&name.to_string(), all)
                        .map_or(format!("the names are `{}` and `all`", all.join("`, `")), |known| {
                            format!("did you mean `{known}`?")
                        });
                    return Err(Error::new(name.span(), format!("there is no warning named `{name}`\nhelp: {help}")));
                }
            }
        }
        Ok(())
    }

    pub fn of(&self, warning: &Warning) -> Option<Level> {
        let fits = |&&(name, level): &&(Option<Mistake>, Level)| match name {
            None => level == Level::Allow || warning.lint != Lint::DeniedByName,
            name => name == warning.mistake,
        };
        self.settings.iter().rfind(fits).map(|own| own.1)
    }
}
