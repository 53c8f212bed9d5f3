//! The `specus` command.

fn main() {}
