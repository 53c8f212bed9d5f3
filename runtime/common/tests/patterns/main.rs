//! Patterns, through their public interface. The comparison with Node.js is beside the engines.
#![cfg(feature = "matching")]
#![allow(clippy::unwrap_used, clippy::panic, reason = "helpers of tests may panic too")]

mod cost;
mod reading;
mod search;

use specus_common::pattern::{Regex, parse};

fn regex(pattern: &str) -> Regex {
    Regex::new(&parse(pattern).unwrap_or_else(|cause| panic!("{pattern}: {cause}")))
}
