//! What random patterns are made of.

/// Each class with some of its members.
pub const CLASSES: [(&str, &str); 20] = [
    (".", "ab é"),
    ("[ab]", "ab"),
    ("[^a]", "b \né"),
    (r"\w", "ab1é"),
    (r"\w", "aK語_"),
    (r"\d", "12٣"),
    (r"\s", " \n\u{2003}"),
    (r"\W", " -😀"),
    (r"\S", "aé-"),
    ("[a-c]", "abc"),
    (r"[^\s,]", "aé1"),
    (r"\p{L}", "aé語"),
    (r"\p{Lu}", "AÉЖ"),
    ("[é語]", "é語"),
    ("(?s:.)", "a\n😀"),
    ("[0-9]", "012"),
    ("[a-z]", "abkz"),
    ("[^,]", "a bé"),
    (r"[\w.-]", "a.-é"),
    ("[а-я]", "жя"),
];
pub const BYTE_CLASSES: [(&str, &str); 6] = [
    ("(?-u:.)", "aé"),
    (r"(?-u:\xC3)", "é"),
    ("(?-u:[^a])", "bé"),
    (r"(?-u:[\x80-\xBF])", "é"),
    (r"(?-u:\W)", " é"),
    (r"(?-u:\xFF)", "a"),
];
pub const LITERALS: [&str; 22] = [
    "kiss", "cab", "a", "a", "a", "b", "b", "c", "ab", "abc", " ", ",", "é", "語", "1", "k", "s", "Жук", "😀", "-",
    "\n", "Quiz=9",
];
pub const ASSERTIONS: [&str; 17] = [
    r"\b",
    r"\b",
    r"\b",
    r"\B",
    "^",
    r"\z",
    "$",
    "(?m:^)",
    "(?m:$)",
    "(?mR:^)",
    "(?mR:$)",
    r"\<",
    r"\>",
    r"\b{start-half}",
    r"\b{end-half}",
    r"(?-u:\b)",
    r"(?-u:\B)",
];
/// The first so many mean the same in PCRE2.
pub const PORTABLE_ASSERTIONS: usize = 6;
pub const COUNTS: [(usize, Option<usize>); 16] = [
    (0, None),
    (0, None),
    (0, None),
    (1, None),
    (1, None),
    (1, None),
    (0, Some(1)),
    (0, Some(1)),
    (2, Some(2)),
    (1, Some(3)),
    (0, Some(2)),
    (2, None),
    (3, Some(5)),
    (0, Some(20)),
    (5, None),
    (17, Some(17)),
];

/// The characters and escapes of PCRE2's own, each with a text that it matches.
pub const PERL_ATOMS: [(&str, &str); 12] = [
    (r"\R", "\r\n"),
    (r"\h", " "),
    (r"\H", "a"),
    (r"\Q.*\E", ".*"),
    (r"\N", "é"),
    (r"\X", "e\u{301}"),
    (r"\cJ", "\n"),
    (r"\012", "\n"),
    (r"\o{141}", "a"),
    (r"[\b\<a]", "<"),
    (r"(?:b{,2}c)", "bc"),
    (r"[\Qa\E-c]", "b"),
];

/// JavaScript's own, each with the flags of which it needs one, or `!` if it needs neither `u` nor `v`.
pub const JAVASCRIPT_ATOMS: [(&str, &str, &str); 16] = [
    ("[^]", "\n", ""),
    ("[]", "a", ""),
    (r"\cJ", "\n", ""),
    (r"\u212A", "K", ""),
    ("ſ", "s", ""),
    (r"[^\W\d]", "k", ""),
    (r"(?i:[ks])", "K", ""),
    (r"\141", "a", "!"),
    (r"[\d-a]", "-", "!"),
    ("a{,2}", "a{,2}", "!"),
    (r"\p", "p", "!"),
    (r"\P{Ll}", "A", "uv"),
    (r"\u{1F600}", "😀", "uv"),
    (r"[\w--[a-c]]", "k", "v"),
    (r"[\p{L}&&[^é]]", "Ж", "v"),
    (r"[\q{ab|abc|}k]", "abc", "v"),
];
