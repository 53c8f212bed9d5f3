//! The commonest kind of pattern, such as `^[A-Z]{3}-[0-9]+$`, matched without an automaton.

use super::program::{Class, Condition, Instruction, Programs, Run};
use super::text::{Exhausted, Text, WIDE};
use crate::pattern::Anchor;

const MOST_RUNS: usize = 16;

/// What it costs to begin a run.
const RUN: u64 = 3;

/// A pattern that is a row of repeated classes of characters, from the start of the text to its end.
#[derive(Debug)]
pub(super) struct Runs {
    runs: Vec<(Run, Class)>,
    /// Whether there is only one way to share a text among the runs.
    is_rigid: bool,
}

impl Runs {
    /// `None` for a pattern of any other kind.
    pub(super) fn new(programs: &Programs) -> Option<Self> {
        let [
            Instruction::Assert(Condition::Anchor(Anchor::Start), true),
            row @ ..,
            Instruction::Assert(Condition::Anchor(Anchor::End), true),
            Instruction::Match,
        ] = programs.all[Programs::MAIN].instructions.as_slice()
        else {
            return None;
        };
        let runs = (row.len() <= MOST_RUNS).then_some(row)?.iter().map(|instruction| match instruction {
            Instruction::Run(run) => Some((*run, programs.classes[run.class as usize].clone())),
            _ => None,
        });
        let runs: Vec<(Run, Class)> = runs.collect::<Option<_>>()?;
        let is_rigid = runs.iter().rev().skip(1).all(|(run, _)| run.least == run.most);
        Some(Self { runs, is_rigid })
    }

    /// What it costs to match the text, if it is ASCII and matches when each run takes all that it can. Nearly
    /// every value is such a text, and this is paid for once instead of run by run.
    #[inline]
    pub(super) fn cost_of_plain_match(&self, text: &str) -> Option<u64> {
        let mut rest = text.as_bytes();
        for (run, class) in &self.runs {
            let members = rest.iter().take(run.most as usize);
            let count = members.take_while(|byte| class.bytes[usize::from(**byte)]).count();
            rest = rest.get(count..).filter(|_| count >= run.least as usize)?;
        }
        rest.is_empty().then(|| RUN * self.runs.len() as u64 + text.len() as u64)
    }

    /// Lets each run take all that it can. `None` if that fails, and the text may match in another way.
    #[inline]
    pub(super) fn matches(&self, text: &mut Text<'_>) -> Result<Option<bool>, Exhausted> {
        let mut at = 0;
        for (run, class) in &self.runs {
            text.spend(RUN)?;
            let count;
            (count, at) = take(class, run.most, text, at)?;
            if count < run.least {
                return Ok(self.is_rigid.then_some(false));
            }
        }
        Ok(if at == text.whole.len() { Some(true) } else { self.is_rigid.then_some(false) })
    }
}

/// Takes up to `most` members of a class, from left to right. Gives their number and where they end.
#[inline]
pub(super) fn take(
    class: &Class,
    most: u32,
    text: &mut Text<'_>,
    mut at: usize,
) -> Result<(u32, usize), Exhausted> {
    let mut count = 0;
    loop {
        let rest = text.whole.as_bytes().get(at..).unwrap_or_default();
        // One byte more than the steps allow shows that they have run out.
        let allowed = u64::from(most - count).min(text.steps.saturating_add(1)) as usize;
        let ascii = rest.iter().take(allowed).take_while(|byte| class.bytes[usize::from(**byte)]).count();
        text.spend(ascii as u64)?;
        (count, at) = (count + ascii as u32, at + ascii);
        if count == most || rest.get(ascii).is_none_or(u8::is_ascii) {
            return Ok((count, at));
        }
        text.spend(WIDE)?;
        match text.next(at, false) {
            Some((character, beyond)) if class.set.contains(character) => (count, at) = (count + 1, beyond),
            _ => return Ok((count, at)),
        }
    }
}
