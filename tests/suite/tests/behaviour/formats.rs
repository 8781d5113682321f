//! The compiler and the runtime agree on each table of `format.rs`: here each is what decides the match.

#[test]
fn both_sides_read_each_table_alike() {
    let text = "~~ héllo wörld one two three 42 ~~";
    macro_rules! check {
        ($pattern:literal, $wanted:literal, $($engine:ident)*) => {
            $(assert_eq!(groups!($pattern, text, __engine = $engine)[1], $wanted, "{} as {}", $pattern, stringify!($engine));)*
        };
    }
    // Sets with tables and with bounds of their own, and each kind of assertion.
    check!(r"\b(\w[à-ÿ]\p{Ll}+)(?<![a-n])(?= )(?!\z)(?-u:\b)", "héllo", direct nfa dfa attempts memo table);
    check!(r"(?m)^~~(?<=~~) (.*?) ~+$", "héllo wörld one two three 42", direct nfa dfa attempts memo table);
    // Too many states to be packed; a multi-byte stride both ways; a switch; a trie.
    check!(r"(\d{1,1100})", "42", nfa table);
    check!(r"(?-u)(\w+ \w+ \w+ \w+ \w+)", "rld one two three 42", dfa);
    check!(r"((?:ax|bx|cx|dx|ex|fx|gx|hx|ix|tw)o)", "two", table);
    check!(r"([\q{thr|three|four}])", "three", direct);
}
