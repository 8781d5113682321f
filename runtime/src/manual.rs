//! The manual.

/// A page, with its links led to the other pages here. Of two targets for one label, the first counts.
macro_rules! page {
    ($path:tt) => {
        concat!(
            "[parsing]: crate::manual::parsing\n",
            "[guide]: crate::manual::guide\n[syntax]: crate::manual::syntax\n[javascript]: crate::manual::javascript\n",
            "[raku]: crate::manual::raku\n[sets]: crate::manual::sets\n[streams]: crate::manual::streams\n",
            "[migrating]: crate::manual::migrating\n[lexers]: crate::manual::lexers\n[firmware]: crate::manual::firmware\n",
            "[limits]: crate::manual::limits\n[performance]: crate::manual::performance\n",
            "[architecture]: crate::manual::architecture\n[warnings]: crate::manual::warnings\n",
            "[mit]: https://opensource.org/license/mit\n[apache-2.0]: https://www.apache.org/licenses/LICENSE-2.0\n",
            "[its licence]: https://www.unicode.org/license.txt\n\n",
            regex_kiln_macros::manual_page!($path),
        )
    };
}
pub(crate) use page;

#[doc = page!("docs/guide.md")]
pub mod guide {}
#[doc = page!("docs/parsing.md")]
pub mod parsing {}
#[doc = page!("docs/syntax.md")]
pub mod syntax {}
#[doc = page!("docs/warnings.md")]
pub mod warnings {}
#[doc = page!("docs/javascript.md")]
pub mod javascript {}
#[doc = page!("docs/raku.md")]
pub mod raku {}
#[doc = page!("docs/sets.md")]
pub mod sets {}
#[doc = page!("docs/lexers.md")]
pub mod lexers {}
#[doc = page!("docs/streams.md")]
pub mod streams {}
#[doc = page!("docs/migrating.md")]
pub mod migrating {}
#[doc = page!("docs/firmware.md")]
pub mod firmware {}
#[doc = page!("docs/limits.md")]
pub mod limits {}
#[doc = page!("docs/performance.md")]
pub mod performance {}
#[doc = page!("docs/architecture.md")]
pub mod architecture {}
