macro_rules! beside_the_macro {
    () => {
        regex_kiln::regex!(include_str!("data/blank.txt"))
    };
}
