//! The `expressc` command.

fn main() {}
