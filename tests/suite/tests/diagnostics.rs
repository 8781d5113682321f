//! Freezes the compile errors. After a deliberate change, run with `TRYBUILD=overwrite`.

#[test]
fn each_mistake_gives_one_clear_error() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
