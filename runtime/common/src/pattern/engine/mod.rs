//! Matches patterns, and counts the work.
//!
//! A server must bound what one request costs, and no regex library can be stopped after a given amount
//! of work: those that have a limit count backtracks, and not the bytes scanned between them. Here every
//! loop spends *steps*, each of which is at most about 2 ns in a release build. What a match costs depends
//! only on the pattern and the text, so the same request always gets the same answer.
//!
//! | Engine | For | Time |
//! |---|---|---|
//! | `runs` | A row of repeated classes, such as `^[A-Z]{3}-[0-9]+$` | Linear |
//! | `dfa` | Any pattern without back-references whose table stays small | Linear |
//! | `nfa` | The others without back-references | The text's length times the pattern's size |
//! | `backtrack` | Back-references and atomic groups | Only the steps bound it |
//!
//! Look-around needs no backtracking. One pass over the text, against the direction of looking, finds every
//! position at which its body matches.

mod backtrack;
mod dfa;
mod nfa;
mod program;
mod runs;
mod search;
mod text;
#[cfg(test)]
mod verdicts;

use std::sync::OnceLock;

use dfa::Dfa;
use program::{Condition, Programs};
use runs::Runs;
pub use search::{Search, search};
pub use text::Exhausted;
use text::{Positions, Surroundings, Text};

use super::Syntax;

/// What any match costs, however short its text.
const CALL: u64 = 10;

/// What it costs to prepare the pass for one look-around.
const PASS: u64 = 40;

/// A compiled pattern.
#[derive(Debug)]
pub struct Regex {
    programs: Programs,
    runs: Option<Runs>,
    /// One for each program, built on first use. `None` where it would be too large.
    dfas: Vec<OnceLock<Option<Box<Dfa>>>>,
}

impl Regex {
    /// Compiles a pattern.
    pub fn new(syntax: &Syntax) -> Self {
        let programs = Programs::new(syntax);
        let dfas = programs.all.iter().map(|_| OnceLock::new()).collect();
        Self { runs: Runs::new(&programs), programs, dfas }
    }

    /// Whether the pattern matches anywhere in the text. The work is taken from `steps`, and none are left
    /// after an error.
    #[inline]
    pub fn matches(&self, text: &str, steps: &mut u64) -> Result<bool, Exhausted> {
        // A try that fails is not paid for, so only short texts get one.
        const SHORT: usize = 64;
        if let Some(runs) = self.runs.as_ref().filter(|_| text.len() <= SHORT)
            && let Some(left) = runs.cost_of_plain_match(text).and_then(|cost| steps.checked_sub(CALL + cost))
        {
            *steps = left;
            return Ok(true);
        }
        self.matches_in_steps(text, steps)
    }

    #[inline]
    fn dfa(&self, index: usize) -> Option<&Dfa> {
        self.dfas[index].get_or_init(|| Dfa::new(&self.programs, index).map(Box::new)).as_deref()
    }

    fn matches_in_steps(&self, text: &str, steps: &mut u64) -> Result<bool, Exhausted> {
        let mut text = Text { whole: text, steps: *steps };
        let verdict = self.search(&mut text);
        *steps = if verdict.is_ok() { text.steps } else { 0 };
        verdict
    }

    fn search(&self, text: &mut Text<'_>) -> Result<bool, Exhausted> {
        text.spend(CALL)?;
        if let Some(runs) = &self.runs
            && let Some(verdict) = runs.matches(text)?
        {
            return Ok(verdict);
        }
        // The engines keep positions and counts in 32 bits.
        if text.whole.len() >= u32::MAX as usize {
            return Err(Exhausted);
        }
        if self.programs.backtracks {
            return backtrack::matches(&self.programs, text);
        }
        Passes { regex: self, looks: Vec::new() }.scan(Programs::MAIN, text, None)
    }
}

/// The passes of the automata over one text.
struct Passes<'a> {
    regex: &'a Regex,
    /// By program, where its look-around matches, once that was asked.
    looks: Vec<Option<Positions>>,
}

impl Passes<'_> {
    /// Notes in `ends` where the matches of a program end, or else says whether it has one.
    fn scan(
        &mut self,
        index: usize,
        text: &mut Text<'_>,
        ends: Option<&mut Positions>,
    ) -> Result<bool, Exhausted> {
        let regex = self.regex;
        match regex.dfa(index) {
            Some(dfa) => dfa.scan(text, self, ends),
            None => nfa::scan(&regex.programs, index, text, self, ends),
        }
    }

    #[inline(never)]
    fn look(&mut self, index: usize, text: &mut Text<'_>, at: usize) -> Result<bool, Exhausted> {
        if self.looks.is_empty() {
            text.spend(PASS + 2 * self.regex.dfas.len() as u64)?;
            self.looks.resize_with(self.regex.dfas.len(), || None);
        }
        // A step for each byte that is kept, so that the steps bound the memory too.
        text.spend(PASS + text.whole.len() as u64 / 8)?;
        let mut ends = Positions::new(text.whole.len());
        self.scan(index, text, Some(&mut ends))?;
        Ok(self.looks[index].insert(ends).contains(at))
    }
}

impl Surroundings for Passes<'_> {
    #[inline]
    fn holds(&mut self, condition: Condition, text: &mut Text<'_>, at: usize) -> Result<bool, Exhausted> {
        match condition {
            Condition::Anchor(anchor) => text.is_at(anchor, at),
            Condition::Look(index) => match self.looks.get(index as usize) {
                Some(Some(ends)) => Ok(ends.contains(at)),
                _ => self.look(index as usize, text, at),
            },
        }
    }
}
