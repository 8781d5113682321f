//! Replacing into a new `String` or `Vec`.

use alloc::borrow::Cow;
use alloc::string::String;
use core::convert::Infallible;

use crate::captures::Captures;
use crate::engine::input::Outcome;
use crate::groups::Slots;
use crate::limit_exceeded::LimitExceeded;
use crate::limited::{LimitedRegex, checked};
use crate::pattern::Pattern;
use crate::regex::Regex;
use crate::replace_to::{NoExpand, Piece};
use crate::template::expand;

/// Users implement `Replacer` and `bytes::Replacer` by those names, so there are two traits. The examples are for `str`.
macro_rules! replacing {
    ($text:ty, $buffer:ty, $append:ident, templates: [$($template:ty),*]) => {
        /// What replaces a match: a template, a [`NoExpand`], or a closure that takes `&Captures`.
        ///
        /// In a template, `$1`, `$name` and `${name}` stand for groups, and `$$` for a dollar sign.
        /// A name without braces is as long as it can be, so write `${1}st`. A missing group is empty.
        ///
        /// ```
        /// use regex_kiln::Captures;
        ///
        /// let length = |word: &Captures| word[0].len().to_string();
        /// assert_eq!(regex_kiln::regex!(r"\w+").replace_all("a red kiln", length), "1 3 4");
        /// ```
        pub trait Replacer {
            /// Appends what replaces one match.
            fn replace_append(&mut self, caps: &Captures<'_, $text>, dst: &mut $buffer);

            /// The replacement, if it is the same for every match. That spares the search for groups.
            fn no_expansion(&mut self) -> Option<Cow<'_, $text>> {
                None
            }

            /// Lends this replacer, so that it can be used again.
            ///
            /// ```
            /// use regex_kiln::Replacer;
            ///
            /// let (digit, mut template) = (regex_kiln::regex!(r"\d"), String::from("<$0>"));
            /// assert_eq!(["1", "2"].map(|text| digit.replace(text, template.by_ref())), ["<1>", "<2>"]);
            /// ```
            fn by_ref(&mut self) -> ReplacerRef<'_, Self> {
                ReplacerRef(self)
            }
        }

        /// The result of [`Replacer::by_ref`].
        #[derive(Debug)]
        pub struct ReplacerRef<'a, R: ?Sized>(&'a mut R);

        impl<R: Replacer + ?Sized> Replacer for ReplacerRef<'_, R> {
            fn replace_append(&mut self, caps: &Captures<'_, $text>, dst: &mut $buffer) {
                self.0.replace_append(caps, dst);
            }

            fn no_expansion(&mut self) -> Option<Cow<'_, $text>> {
                self.0.no_expansion()
            }
        }

        impl<F: FnMut(&Captures<'_, $text>) -> T, T: AsRef<$text>> Replacer for F {
            fn replace_append(&mut self, caps: &Captures<'_, $text>, dst: &mut $buffer) {
                dst.$append(self(caps).as_ref());
            }
        }

        impl<T: AsRef<$text> + ?Sized> Replacer for NoExpand<'_, T> {
            fn replace_append(&mut self, _: &Captures<'_, $text>, dst: &mut $buffer) {
                dst.$append(self.0.as_ref());
            }

            fn no_expansion(&mut self) -> Option<Cow<'_, $text>> {
                Some(Cow::Borrowed(self.0.as_ref()))
            }
        }

        $(impl Replacer for $template {
            fn replace_append(&mut self, caps: &Captures<'_, $text>, dst: &mut $buffer) {
                caps.expand(&self[..], dst);
            }

            fn no_expansion(&mut self) -> Option<Cow<'_, $text>> {
                let template: &$text = &self[..];
                let bytes: &[u8] = template.as_ref();
                (!bytes.contains(&b'$')).then_some(Cow::Borrowed(template))
            }
        })*

        impl<S: Slots + ?Sized> Captures<'_, $text, S> {
            /// Appends `template` with the groups filled in, as described for [`Replacer`].
            ///
            /// ```
            /// let mut out = String::from("cone ");
            /// regex_kiln::regex!(r"c(\d+)").captures("c6").unwrap().expand("no. $1", &mut out);
            /// assert_eq!(out, "cone no. 6");
            /// ```
            pub fn expand(&self, template: &$text, dst: &mut $buffer) {
                let Ok(()) = expand(self, template, |piece| {
                    dst.$append(piece);
                    Ok::<(), Infallible>(())
                });
            }
        }

        impl<P: Pattern + ?Sized> LimitedRegex<P, $text> {
            /// See [`Regex::replace`]. It fails if the search reaches a limit.
            ///
            /// ```
            /// let doubled = regex_kiln::regex!(r"(\w)\1", max_steps = 1000);
            /// assert_eq!(doubled.replace("coffee", "$1").unwrap(), "cofee");
            /// ```
            pub fn replace<'h, R: Replacer>(&self, haystack: &'h $text, rep: R) -> Result<Cow<'h, $text>, LimitExceeded> {
                self.replacen(haystack, 1, rep)
            }

            /// See [`Regex::replace_all`]. It fails if the search for any match reaches a limit.
            ///
            /// ```
            /// let doubled = regex_kiln::regex!(r"(\w)\1", max_steps = 1000);
            /// assert_eq!(doubled.replace_all("coffee", "$1").unwrap(), "cofe");
            /// ```
            pub fn replace_all<'h, R: Replacer>(&self, haystack: &'h $text, rep: R) -> Result<Cow<'h, $text>, LimitExceeded> {
                self.replacen(haystack, 0, rep)
            }

            /// See [`Regex::replacen`]. It fails if the search for any match reaches a limit.
            ///
            /// ```
            /// let doubled = regex_kiln::regex!(r"(\w)\1", max_steps = 1000);
            /// assert_eq!(doubled.replacen("aa bb cc", 2, "$1").unwrap(), "a b cc");
            /// ```
            pub fn replacen<'h, R: Replacer>(&self, haystack: &'h $text, limit: usize, rep: R) -> Result<Cow<'h, $text>, LimitExceeded> {
                checked(|outcome| self.0.replaced(haystack, limit, rep, outcome))
            }
        }

        impl<P: Pattern + ?Sized> Regex<P, $text> {
            /// Replaces the first match. Without one, the text is returned borrowed.
            ///
            /// ```
            /// assert_eq!(regex_kiln::regex!(r"\d+").replace("1 of 20", "N"), "N of 20");
            /// ```
            pub fn replace<'h, R: Replacer>(&self, haystack: &'h $text, rep: R) -> Cow<'h, $text> {
                self.replacen(haystack, 1, rep)
            }

            /// Replaces every match.
            ///
            /// ```
            /// use regex_kiln::regex;
            ///
            /// assert_eq!(regex!(r"(\w+)=(\w+)").replace_all("a=1 b=2", "$2=$1"), "1=a 2=b");
            /// assert_eq!(&*regex_kiln::bytes::regex!(r"\r\n").replace_all(b"a\r\nb", b"\n"), b"a\nb");
            /// ```
            pub fn replace_all<'h, R: Replacer>(&self, haystack: &'h $text, rep: R) -> Cow<'h, $text> {
                self.replacen(haystack, 0, rep)
            }

            /// Replaces the first `limit` matches, or all if `limit` is zero.
            ///
            /// ```
            /// assert_eq!(regex_kiln::regex!(",").replacen("a,b,c,d", 2, ";"), "a;b;c,d");
            /// ```
            pub fn replacen<'h, R: Replacer>(&self, haystack: &'h $text, limit: usize, rep: R) -> Cow<'h, $text> {
                self.replaced(haystack, limit, rep, &mut { Outcome::NoMatch })
            }

            /// Replaces every match with what `replacement` gives for it.
            ///
            /// ```
            /// let double = |found: &regex_kiln::Captures| found[0].parse::<u8>().map(|n| (u16::from(n) * 2).to_string());
            /// assert_eq!(regex_kiln::regex!(r"\d+").try_replace_all("2 of 30", double).unwrap(), "4 of 60");
            /// assert!(regex_kiln::regex!(r"\d+").try_replace_all("2 of 300", double).is_err());
            /// ```
            ///
            /// # Errors
            ///
            /// The first error of `replacement`, which is not called again.
            pub fn try_replace_all<'h, T: AsRef<$text>, E>(
                &self,
                haystack: &'h $text,
                mut replacement: impl FnMut(&Captures<'_, $text>) -> Result<T, E>,
            ) -> Result<Cow<'h, $text>, E> {
                let mut out = <$buffer>::new();
                let end = self.pieces(haystack, usize::MAX, None, &mut { Outcome::NoMatch }, |piece| {
                    match piece {
                        Piece::Text(text) => out.$append(text),
                        Piece::Match(captures) => out.$append(replacement(captures)?.as_ref()),
                    }
                    Ok(())
                })?;
                let Some(end) = end else { return Ok(Cow::Borrowed(haystack)) };
                out.$append(&haystack[end..]);
                Ok(Cow::Owned(out))
            }

            /// `replacen`. `outcome` is that of the last search.
            fn replaced<'h>(&self, haystack: &'h $text, limit: usize, mut rep: impl Replacer, outcome: &mut Outcome) -> Cow<'h, $text> {
                let limit = if limit == 0 { usize::MAX } else { limit };
                let mut out = <$buffer>::new();
                let copy = |out: &mut $buffer, text: &$text| {
                    if out.capacity() == 0 {
                        out.reserve(haystack.len());
                    }
                    out.$append(text);
                };
                let Ok(end) = if let Some(fixed) = rep.no_expansion() {
                    self.pieces(haystack, limit, Some(&fixed), outcome, |piece| {
                        if let Piece::Text(text) = piece {
                            copy(&mut out, text);
                        }
                        Ok::<(), Infallible>(())
                    })
                } else {
                    self.pieces(haystack, limit, None, outcome, |piece| {
                        match piece {
                            Piece::Text(text) => copy(&mut out, text),
                            Piece::Match(captures) => rep.replace_append(captures, &mut out),
                        }
                        Ok(())
                    })
                };
                let Some(end) = end else { return Cow::Borrowed(haystack) };
                out.$append(&haystack[end..]);
                Cow::Owned(out)
            }
        }
    };
}

replacing!(
    str, String, push_str,
    templates: [&str, String, &String, Cow<'_, str>, &Cow<'_, str>]
);

pub mod bytes {
    use alloc::vec::Vec;

    use super::*;

    replacing!(
        [u8], Vec<u8>, extend_from_slice,
        templates: [&[u8], Vec<u8>, &Vec<u8>, Cow<'_, [u8]>, &Cow<'_, [u8]>]
    );

    /// Arrays are templates too, so that byte string literals work.
    macro_rules! arrays {
        ($($array:ty),*) => {$(
            impl<const N: usize> Replacer for $array {
                fn replace_append(&mut self, caps: &Captures<'_, [u8]>, dst: &mut Vec<u8>) {
                    caps.expand(&self[..], dst);
                }

                fn no_expansion(&mut self) -> Option<Cow<'_, [u8]>> {
                    (!self.contains(&b'$')).then_some(Cow::Borrowed(&self[..]))
                }
            }
        )*};
    }
    arrays!([u8; N], &[u8; N]);
}
