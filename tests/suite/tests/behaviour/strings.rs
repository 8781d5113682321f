use crate::NONE;

#[test]
fn an_emoji_is_one_match() {
    let emoji = ["🇯🇵", "3️⃣", "🧑🏽‍🤝‍🧑🏿", "👨‍👩‍👧‍👦", "🕶️", "🏴󠁧󠁢󠁳󠁣󠁴󠁿", "👍🏽"];
    let text = emoji.join(" 3 🕶 ");
    assert_eq!(all!(r"\p{RGI_Emoji}", &text), emoji);
    assert_eq!(all!(r"\p{rgi emoji}", &text, __engine = nfa), emoji);
    assert_eq!(all!(r"(?i)\p{RGI_Emoji}{1,200}", &emoji.concat()), [emoji.concat()]);
}

#[test]
fn each_property_has_its_own_strings() {
    let text = "🇯🇵 3️⃣ 👨‍👩‍👧 👍🏽 🏴󠁧󠁢󠁳󠁣󠁴󠁿 ©️";
    assert_eq!(all!(r"\p{RGI_Emoji_Flag_Sequence}", text), ["🇯🇵"]);
    assert_eq!(all!(r"\p{Emoji_Keycap_Sequence}", text), ["3️⃣"]);
    assert_eq!(all!(r"\p{RGI_Emoji_ZWJ_Sequence}", text), ["👨‍👩‍👧"]);
    assert_eq!(all!(r"\p{RGI_Emoji_Modifier_Sequence}", text), ["👍🏽"]);
    assert_eq!(all!(r"\p{RGI_Emoji_Tag_Sequence}", text), ["🏴󠁧󠁢󠁳󠁣󠁴󠁿"]);
    assert_eq!(all!(r"\p{Basic_Emoji}", "© ©️ 🔥"), ["©️", "🔥"]);
}

#[test]
fn longest_first_but_open_to_backtracking() {
    assert_eq!(groups!(r"([\q{a|abc|ab}])(.*)", "abcd"), ["abcd", "abc", "d"]);
    assert_eq!(groups!(r"([\q{a|abc|ab}])c", "abc"), ["abc", "ab"]);
    assert_eq!(groups!(r"(\p{RGI_Emoji})\u{200D}", "👨‍👩‍👧"), ["👨‍👩\u{200D}".get(..7).unwrap(), "👨"]);
    assert_eq!(all!(r"x[\q{ab|}]y", "xaby xy xay"), ["xaby", "xy"]);
}

#[test]
fn set_operations() {
    assert_eq!(all!(r"[\p{Emoji_Keycap_Sequence}--\q{3\u{FE0F}\u{20E3}}]", "3️⃣ 4️⃣"), ["4️⃣"]);
    assert_eq!(all!(r"[\q{ab|c|de}&&[\q{de}a-c]]", "ab c de"), ["c", "de"]);
    assert_eq!(all!(r"(?i)[\q{ab|ks}--\q{AB}]", "ab Kſ"), ["Kſ"]);
    assert_eq!(all!(r"[^\q{a|b}[\q{cd}&&\d]]", "abc"), ["c"]);
    assert_eq!(all!(r"[\d&&\p{Emoji_Keycap_Sequence}]", "3️⃣"), NONE);
}

#[test]
fn strings_of_one_length_fit_a_look_behind() {
    assert_eq!(all!(r"(?<=\p{RGI_Emoji_Flag_Sequence})\d", "🇯🇵1 🇯🇯2"), ["1"]);
}

#[test]
fn the_manual_states_these_corners() {
    use regex_kiln::regex;

    // An emoji of Unicode 17, which the tables of characters do not have.
    assert!(regex!(r"^\p{RGI_Emoji}$").is_match("\u{1FAEA}") && regex!(r"\p{Unassigned}").is_match("\u{1FAEA}"));
    assert_eq!(regex!(r"\X").find("क्षि").unwrap().as_str(), "क्षि");
    // The second half of one flag pairs with the first half of the next.
    assert_eq!(regex!(r"\X").find_at("🇩🇪🇫🇷", 4).unwrap().range(), 4..12);
}
