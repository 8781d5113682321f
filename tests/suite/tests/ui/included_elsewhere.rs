#[macro_use]
#[path = "data/elsewhere/macros.rs"]
mod macros;

fn main() {
    beside_the_macro!();
}
