//! Holds each engine to the verdicts of Node.js, which `tests/patterns/verdicts.mjs` has recorded.
#![allow(clippy::unwrap_used, reason = "helpers of tests may panic too")]

use serde_json::Value;

use super::Regex;
use crate::pattern::{Syntax, parse};

/// The pattern as it would be matched, and as each engine that can take it would match it alone.
fn engines(mut syntax: Syntax) -> [(&'static str, Regex); 4] {
    let without_runs = |syntax: &Syntax| Regex { runs: None, ..Regex::new(syntax) };
    let (usual, dfa, nfa) = (Regex::new(&syntax), without_runs(&syntax), without_runs(&syntax));
    nfa.dfas.iter().for_each(|table| table.set(None).unwrap());
    syntax.backtracks = true;
    [("usual", usual), ("dfa", dfa), ("nfa", nfa), ("backtrack", without_runs(&syntax))]
}

#[test]
fn every_engine_agrees_with_node() {
    let recorded = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/patterns/verdicts.jsonl");
    let path = std::env::var("SPECUS_VERDICTS").unwrap_or_else(|_| recorded.to_owned());
    let (mut agreed, mut exhausted, mut faults) = (0, 0, Vec::new());
    for line in std::fs::read_to_string(path).unwrap().lines() {
        let case: Vec<Value> = serde_json::from_str(line).unwrap();
        let (pattern, lists) = (case[0].as_str().unwrap(), &case[1..]);
        let engines = match (parse(pattern), lists.is_empty()) {
            (Err(_), true) => continue,
            (Ok(syntax), false) => engines(syntax),
            (parsed, _) => {
                faults.push(format!("{pattern}: {:?}", parsed.err()));
                continue;
            }
        };
        for (texts, expected) in lists.iter().zip([true, false]) {
            for text in texts.as_array().unwrap().iter().map(|text| text.as_str().unwrap()) {
                for (engine, regex) in &engines {
                    match regex.matches(text, &mut 30_000_000) {
                        Ok(verdict) if verdict == expected => agreed += 1,
                        Ok(_) => {
                            faults.push(format!("{pattern} on {text:?} by {engine}: expected {expected}"))
                        }
                        Err(_) => exhausted += 1,
                    }
                }
            }
        }
    }
    println!("{agreed} verdicts agree, {} differ, and {exhausted} ran out of steps", faults.len());
    assert!(faults.is_empty(), "{}", faults[..faults.len().min(40)].join("\n"));
    assert!(exhausted * 1000 < agreed);
}
