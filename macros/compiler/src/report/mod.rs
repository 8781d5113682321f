//! A plan as text: for users in `explain()`, and for maintainers as a dump.

mod dump;
mod explain;
