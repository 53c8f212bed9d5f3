//! Follows all the ways through a program at once, one character at a time.
//!
//! It matches what is too large for a table, and `dfa` builds its tables with the same two moves.

use super::program::{Class, Condition, Instruction, Programs, UNBOUNDED, target};
use super::text::{Exhausted, Positions, Surroundings, Text, WIDE};

/// What it costs to prepare for a text, apart from clearing the marks.
const SETUP: u64 = 100;

/// What it costs to go on by one character, apart from the threads.
const CHARACTER: u64 = 6;

/// What it costs to visit one instruction or thread.
const VISIT: u64 = 4;

/// A way through the program that stands in a run, and how many characters it has taken there.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Thread {
    place: u32,
    count: u32,
}

pub(super) struct Nfa<'a> {
    instructions: &'a [Instruction],
    classes: &'a [Class],
    /// The runs that the last `close` reached.
    entered: Vec<u32>,
    pending: Vec<u32>,
    /// By instruction, the last `round` that visited it.
    visited: Vec<u32>,
    round: u32,
    /// By instruction, the index of its latest thread. A stale one is told by the thread that is there.
    latest: Vec<u32>,
    /// The steps that are owed.
    pub(super) cost: u64,
}

impl<'a> Nfa<'a> {
    pub(super) fn new(programs: &'a Programs, index: usize) -> Self {
        let instructions = &programs.all[index].instructions;
        Self {
            instructions,
            classes: &programs.classes,
            entered: Vec::new(),
            pending: Vec::new(),
            visited: vec![0; instructions.len()],
            round: 0,
            latest: vec![0; instructions.len()],
            cost: SETUP + instructions.len() as u64 / 2,
        }
    }

    /// Follows the threads, and a new one if it `starts`, as far as they go without taking a character.
    /// Says whether one reached the end of the program.
    #[inline]
    pub(super) fn close<E>(
        &mut self,
        threads: &[Thread],
        starts: bool,
        mut holds: impl FnMut(Condition) -> Result<bool, E>,
    ) -> Result<bool, E> {
        self.round += 1;
        self.entered.clear();
        self.pending.clear();
        self.pending.extend(starts.then_some(0));
        self.cost += threads.len() as u64;
        for thread in threads {
            if matches!(self.instructions[thread.place as usize], Instruction::Run(run) if thread.count >= run.least)
            {
                self.pending.push(thread.place + 1);
            }
        }
        let mut matched = false;
        while let Some(mut place) = self.pending.pop() {
            loop {
                self.cost += VISIT;
                if std::mem::replace(&mut self.visited[place as usize], self.round) == self.round {
                    break;
                }
                match self.instructions[place as usize] {
                    Instruction::Run(run) => {
                        self.entered.push(place);
                        if run.least > 0 {
                            break;
                        }
                    }
                    Instruction::Fork { offset, .. } => self.pending.push(target(place, offset)),
                    Instruction::Jump(offset) => {
                        place = target(place, offset);
                        continue;
                    }
                    Instruction::Assert(condition, expected) if holds(condition)? == expected => {}
                    Instruction::Assert(..) | Instruction::Stateful(_) => break,
                    Instruction::Match => {
                        matched = true;
                        break;
                    }
                }
                place += 1;
            }
        }
        Ok(matched)
    }

    /// Gives the threads that are left after a character. Those of one run are in the order of their
    /// counts, and those that can do nothing which another cannot are dropped.
    #[inline]
    pub(super) fn advance(&mut self, threads: &[Thread], character: char, next: &mut Vec<Thread>) {
        next.clear();
        let each = if character.is_ascii() { VISIT } else { VISIT + WIDE };
        self.cost += CHARACTER + each * (self.entered.len() + threads.len()) as u64;
        let entered = self.entered.iter().map(|place| Thread { place: *place, count: 0 });
        entered.chain(threads.iter().copied()).for_each(|Thread { place, count }| {
            let Instruction::Run(run) = self.instructions[place as usize] else { return };
            let is_bounded = run.most != UNBOUNDED;
            if is_bounded && count == run.most || !self.classes[run.class as usize].contains(character) {
                return;
            }
            let count = if is_bounded { count + 1 } else { count.saturating_add(1).min(run.least) };
            let latest = &mut self.latest[place as usize];
            match next.get_mut(*latest as usize).filter(|younger| younger.place == place) {
                // With no bound above, the thread that has taken most can leave soonest.
                Some(younger) if !is_bounded => younger.count = count,
                // Of those that may leave, the one that has taken least can stay longest.
                Some(younger) if younger.count >= run.least => {}
                _ => {
                    *latest = next.len() as u32;
                    next.push(Thread { place, count });
                }
            }
        });
    }
}

/// Notes in `ends` where the matches of a program end, or else says whether it has one.
pub(super) fn scan(
    programs: &Programs,
    index: usize,
    text: &mut Text<'_>,
    surroundings: &mut impl Surroundings,
    mut ends: Option<&mut Positions>,
) -> Result<bool, Exhausted> {
    let program = &programs.all[index];
    let mut nfa = Nfa::new(programs, index);
    let (mut threads, mut next) = (Vec::new(), Vec::new());
    let mut at = if program.backward { text.whole.len() } else { 0 };
    let mut starts = true;
    while starts || !threads.is_empty() {
        let matched = nfa.close(&threads, starts, |condition| surroundings.holds(condition, text, at))?;
        text.spend(std::mem::take(&mut nfa.cost))?;
        match &mut ends {
            Some(ends) if matched => ends.insert(at),
            None if matched => return Ok(true),
            _ => {}
        }
        let Some((character, beyond)) = text.next(at, program.backward) else { break };
        nfa.advance(&threads, character, &mut next);
        std::mem::swap(&mut threads, &mut next);
        (at, starts) = (beyond, !program.anchored);
    }
    text.spend(nfa.cost)?;
    Ok(false)
}
