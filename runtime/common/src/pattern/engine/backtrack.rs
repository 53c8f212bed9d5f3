//! Tries the ways through a program one after another, in the order that ECMA-262 gives them.
//!
//! Back-references and atomic groups depend on that order. Nothing else comes here.

use super::program::{Condition, Instruction, Program, Programs, Run, Stateful, target};
use super::runs;
use super::text::{Exhausted, Text, WIDE};
use crate::pattern::Set;

/// The frames of the largest stack, at 16 bytes each.
const MOST_FRAMES: usize = 1 << 21;

/// What it costs to prepare for a text, apart from clearing the slots.
const SETUP: u64 = 60;

/// What it costs to follow one instruction, or to keep or take back one frame.
const MOVE: u64 = 4;

/// What it costs to look up the other cases of a character beyond ASCII.
const FOLDING: u64 = 200;

/// A slot that holds no position.
const EMPTY: u32 = u32::MAX;

/// What is left to do if the present way fails.
#[derive(Clone, Copy)]
enum Frame {
    Resume {
        place: u32,
        at: u32,
    },
    /// A greedy run gives back a character, down to the position `floor`.
    Shorten {
        place: u32,
        at: u32,
        floor: u32,
    },
    /// A lazy run takes another character, up to `left` of them.
    Lengthen {
        place: u32,
        at: u32,
        left: u32,
    },
    Restore {
        slot: u32,
        value: u32,
    },
}

pub(super) fn matches(programs: &Programs, text: &mut Text<'_>) -> Result<bool, Exhausted> {
    text.spend(SETUP + u64::from(programs.slots))?;
    let main = &programs.all[Programs::MAIN];
    let mut search =
        Search { programs, text, slots: vec![EMPTY; programs.slots as usize], stack: Vec::new() };
    let mut start = 0;
    while search.first_match(main, start)?.is_none() {
        match search.text.next(start, false) {
            Some((_, beyond)) if !main.anchored => start = beyond,
            _ => return Ok(false),
        }
    }
    Ok(true)
}

struct Search<'a, 't> {
    programs: &'a Programs,
    text: &'a mut Text<'t>,
    slots: Vec<u32>,
    stack: Vec<Frame>,
}

impl Search<'_, '_> {
    /// Where a program's first match from a position ends. Its other ways are forgotten; its captures
    /// stay, until the caller backtracks.
    fn first_match(&mut self, program: &Program, mut at: usize) -> Result<Option<usize>, Exhausted> {
        self.text.spend(MOVE)?;
        let base = self.stack.len();
        let mut place = 0;
        loop {
            self.text.spend(MOVE)?;
            let mut next = place + 1;
            let reached = match program.instructions[place as usize] {
                Instruction::Run(run) => self.run(run, place, at, program.backward)?,
                Instruction::Fork { offset, prefers_next } => {
                    let mut other = target(place, offset);
                    if !prefers_next {
                        std::mem::swap(&mut next, &mut other);
                    }
                    self.push(Frame::Resume { place: other, at: at as u32 })?;
                    Some(at)
                }
                Instruction::Jump(offset) => {
                    next = target(place, offset);
                    Some(at)
                }
                Instruction::Assert(condition, expected) => {
                    (self.holds(condition, at)? == expected).then_some(at)
                }
                Instruction::Stateful(instruction) => self.stateful(instruction, at, program.backward)?,
                Instruction::Match => return self.commit(base).map(|()| Some(at)),
            };
            (place, at) = match reached {
                Some(at) => (next, at),
                None => match self.backtrack(program, base)? {
                    Some(way) => way,
                    None => return Ok(None),
                },
            };
        }
    }

    /// Drops the ways that are left above `base`, and keeps what would restore the slots.
    fn commit(&mut self, base: usize) -> Result<(), Exhausted> {
        self.text.spend((self.stack.len() - base) as u64)?;
        self.stack.extract_if(base.., |frame| !matches!(frame, Frame::Restore { .. })).for_each(drop);
        Ok(())
    }

    /// The instruction and position of the next way, if one is left above `base`.
    fn backtrack(&mut self, program: &Program, base: usize) -> Result<Option<(u32, usize)>, Exhausted> {
        while self.stack.len() > base
            && let Some(frame) = self.stack.pop()
        {
            self.text.spend(MOVE)?;
            match frame {
                Frame::Restore { slot, value } => self.slots[slot as usize] = value,
                Frame::Resume { place, at } => return Ok(Some((place, at as usize))),
                Frame::Shorten { place, at, floor } => {
                    let Some((_, at)) = self.text.next(at as usize, !program.backward) else { continue };
                    if at as u32 != floor {
                        self.push(Frame::Shorten { place, at: at as u32, floor })?;
                    }
                    return Ok(Some((place + 1, at)));
                }
                Frame::Lengthen { place, at, left } => {
                    let Instruction::Run(run) = program.instructions[place as usize] else { continue };
                    let (1, at) = self.take(run, 1, at as usize, program.backward)? else { continue };
                    if left > 1 {
                        self.push(Frame::Lengthen { place, at: at as u32, left: left - 1 })?;
                    }
                    return Ok(Some((place + 1, at)));
                }
            }
        }
        Ok(None)
    }

    fn push(&mut self, frame: Frame) -> Result<(), Exhausted> {
        if self.stack.len() == MOST_FRAMES {
            return Err(Exhausted);
        }
        self.stack.push(frame);
        self.text.spend(MOVE)
    }

    fn set(&mut self, slot: u32, position: u32) -> Result<(), Exhausted> {
        let value = std::mem::replace(&mut self.slots[slot as usize], position);
        if value == position { self.text.spend(1) } else { self.push(Frame::Restore { slot, value }) }
    }

    fn run(&mut self, run: Run, place: u32, at: usize, backward: bool) -> Result<Option<usize>, Exhausted> {
        let (count, floor) = self.take(run, run.least, at, backward)?;
        let left = run.most - run.least;
        if count < run.least || left == 0 {
            return Ok((count == run.least).then_some(floor));
        }
        if !run.greedy {
            self.push(Frame::Lengthen { place, at: floor as u32, left })?;
            return Ok(Some(floor));
        }
        let (more, at) = self.take(run, left, floor, backward)?;
        if more > 0 {
            self.push(Frame::Shorten { place, at: at as u32, floor: floor as u32 })?;
        }
        Ok(Some(at))
    }

    /// Takes up to `most` characters of a run's class. Gives their number and where they end.
    fn take(
        &mut self,
        run: Run,
        most: u32,
        mut at: usize,
        backward: bool,
    ) -> Result<(u32, usize), Exhausted> {
        self.text.spend(MOVE)?;
        let class = &self.programs.classes[run.class as usize];
        if !backward {
            return runs::take(class, most, self.text, at);
        }
        let mut count = 0;
        while count < most
            && let Some((character, beyond)) = self.text.next(at, backward)
        {
            self.text.spend(if character.is_ascii() { 2 } else { WIDE })?;
            if !class.contains(character) {
                break;
            }
            (count, at) = (count + 1, beyond);
        }
        Ok((count, at))
    }

    /// A negated look-around whose body matches fails, and backtracking then takes its captures back.
    fn holds(&mut self, condition: Condition, at: usize) -> Result<bool, Exhausted> {
        match condition {
            Condition::Anchor(anchor) => self.text.is_at(anchor, at),
            Condition::Look(index) => Ok(self.first_match(&self.programs.all[index as usize], at)?.is_some()),
        }
    }

    fn stateful(
        &mut self,
        instruction: Stateful,
        at: usize,
        backward: bool,
    ) -> Result<Option<usize>, Exhausted> {
        let here = at as u32;
        match instruction {
            Stateful::Mark(slot) => self.set(slot, here)?,
            Stateful::Clear(from, to) => (from..to).try_for_each(|slot| self.set(slot, EMPTY))?,
            Stateful::Progress(slot) if self.slots[slot as usize] == here => return Ok(None),
            Stateful::Progress(_) => {}
            Stateful::Capture(slot) => {
                let entered = self.slots[slot as usize + 2];
                self.set(slot, entered.min(here))?;
                self.set(slot + 1, entered.max(here))?;
            }
            Stateful::Reference { slot, ignore_case } => return self.again(slot, ignore_case, at, backward),
            Stateful::Atomic(index) => return self.first_match(&self.programs.all[index as usize], at),
        }
        Ok(Some(at))
    }

    /// Takes the text that a group captured. That of a group which took no part is empty.
    fn again(
        &mut self,
        slot: u32,
        ignore_case: bool,
        mut at: usize,
        backward: bool,
    ) -> Result<Option<usize>, Exhausted> {
        let [start, end] = [slot, slot + 1].map(|slot| self.slots[slot as usize] as usize);
        let (mut from, to) = if backward { (end, start) } else { (start, end) };
        while from != to {
            let Some(((wanted, next), (found, beyond))) =
                self.text.next(from, backward).zip(self.text.next(at, backward))
            else {
                return Ok(None);
            };
            let is_ascii = wanted.is_ascii() && found.is_ascii();
            self.text.spend(if is_ascii { 2 } else { WIDE / 2 })?;
            let is_same = match (wanted == found, ignore_case) {
                (false, true) if is_ascii => wanted.eq_ignore_ascii_case(&found),
                (false, true) => {
                    self.text.spend(FOLDING)?;
                    Set::new([(wanted, wanted)]).folded().contains(found)
                }
                (is_same, _) => is_same,
            };
            if !is_same {
                return Ok(None);
            }
            (from, at) = (next, beyond);
        }
        Ok(Some(at))
    }
}
