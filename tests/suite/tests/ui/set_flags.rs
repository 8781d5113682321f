fn main() {
    regex_kiln::regex_set!(["a"], flags = "ig");
    regex_kiln::regex_set!(["a"], flags = "i-i");
}
