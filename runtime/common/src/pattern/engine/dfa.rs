//! A table with a row for each set of threads that a program can have, and a column for each kind of
//! character.
//!
//! The table is built whole or not at all. One that is filled while matching would need a lock or a copy
//! for each thread, and would make the cost of a request depend on those before it.

use std::collections::{BTreeSet, HashMap};

use super::nfa::{Nfa, Thread};
use super::program::{Condition, Instruction, Program, Programs};
use super::text::{Exhausted, Positions, Surroundings, Text, WIDE};
use crate::pattern::Anchor;
use crate::pattern::set::after;

/// The steps that building the tables of one pattern may take.
const BUILDING: u64 = 4_000_000;

/// What it costs to find or add the row of a set of threads, apart from reading them.
const LOOKUP: u64 = 40;

/// The entries of the largest table, at four bytes each, and of one that stays in the fastest cache.
const MOST_ENTRIES: usize = 1 << 16;
const FEW_ENTRIES: usize = 1 << 12;

/// How many conditions one move may depend on.
const MOST_ANSWERS: usize = 32;

/// What it costs to follow a question, or to note a match.
const DETOUR: u64 = 3;

/// An entry is the offset of the next row, with these flags. A match ends before this character:
const MATCHED: u32 = 1 << 31;
/// The entry is the index of a `Question` instead:
const ASKS: u32 = 1 << 30;
/// Nothing more can match:
const OVER: u32 = 1 << 29;

#[derive(Debug)]
pub(super) struct Dfa {
    alphabet: Alphabet,
    /// Each row has a last column for the end of the text.
    table: Vec<u32>,
    questions: Vec<Question>,
    backward: bool,
}

/// A move that depends on a look-around or an anchor.
#[derive(Debug)]
struct Question {
    condition: Condition,
    /// The entries for no and for yes.
    entries: [u32; 2],
}

/// How a search for a match stands after a part of the text.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Progress {
    /// At the row of this offset.
    Open(u32),
    Matched,
    Failed,
}

impl Progress {
    pub(super) const START: Self = Self::Open(0);
}

impl Dfa {
    /// `None` if it would be too large, or take too long to build.
    pub(super) fn new(programs: &Programs, index: usize) -> Option<Self> {
        let program = &programs.all[index];
        let mut steps = BUILDING / programs.all.len() as u64;
        steps = steps.checked_sub(program.instructions.len() as u64)?;
        let alphabet = Alphabet::new(programs, program, &mut steps)?;
        let mut builder = Builder {
            nfa: Nfa::new(programs, index),
            program,
            stops_at_match: index == Programs::MAIN,
            samples: &alphabet.samples,
            rows: vec![Vec::new()],
            offsets: HashMap::new(),
            questions: Vec::new(),
            steps,
        };
        let mut table = Vec::new();
        let mut row = 0;
        while let Some(threads) = builder.rows.get_mut(row).map(std::mem::take) {
            for is_last in [false, true] {
                table.extend(builder.entries(&threads, row == 0, is_last)?);
            }
            row += 1;
        }
        table.shrink_to_fit();
        Some(Self { questions: builder.questions, alphabet, table, backward: program.backward })
    }

    /// Notes in `ends` where matches end, or else says whether there is one.
    pub(super) fn scan(
        &self,
        text: &mut Text<'_>,
        surroundings: &mut impl Surroundings,
        ends: Option<&mut Positions>,
    ) -> Result<bool, Exhausted> {
        if self.backward {
            self.scan_towards::<true>(text, surroundings, ends)
        } else {
            self.scan_towards::<false>(text, surroundings, ends)
        }
    }

    /// Whether each move depends on its character alone.
    pub(super) fn is_plain(&self) -> bool {
        self.questions.is_empty()
    }

    /// Takes one character, or the end of the text. The table must be plain.
    pub(super) fn advance(&self, from: Progress, character: Option<char>) -> Progress {
        let Progress::Open(row) = from else { return from };
        match self.table[row as usize + character.map_or(self.alphabet.samples.len(), |it| self.column(it))] {
            entry if entry & MATCHED != 0 => Progress::Matched,
            OVER => Progress::Failed,
            entry => Progress::Open(entry),
        }
    }

    pub(super) fn column(&self, character: char) -> usize {
        let ascii = self.alphabet.ascii.get(character as usize);
        ascii.map_or_else(|| self.alphabet.column(character), |column| usize::from(*column))
    }

    /// The characters beyond ASCII at which the column changes.
    pub(super) fn wide_edges(&self) -> impl Iterator<Item = char> {
        self.alphabet.wide.iter().map(|(edge, _)| *edge)
    }

    fn scan_towards<const BACKWARD: bool>(
        &self,
        text: &mut Text<'_>,
        surroundings: &mut impl Surroundings,
        mut ends: Option<&mut Positions>,
    ) -> Result<bool, Exhausted> {
        let each = if self.table.len() <= FEW_ENTRIES { 2 } else { 4 };
        let mut at = if BACKWARD { text.whole.len() } else { 0 };
        let mut row = 0;
        loop {
            text.spend(each)?;
            let (column, beyond) = match text.next(at, BACKWARD) {
                Some((character, beyond)) if character.is_ascii() => {
                    (usize::from(self.alphabet.ascii[character as usize]), beyond)
                }
                Some((character, beyond)) => {
                    text.spend(self.alphabet.wide_cost)?;
                    (self.alphabet.column(character), beyond)
                }
                None => (self.alphabet.samples.len(), at),
            };
            let mut entry = self.table[row + column];
            if entry >= OVER {
                while entry & ASKS != 0 {
                    text.spend(DETOUR)?;
                    let question = &self.questions[(entry ^ ASKS) as usize];
                    entry =
                        question.entries[usize::from(surroundings.holds(question.condition, text, at)?)];
                }
                if entry & MATCHED != 0 {
                    let Some(ends) = &mut ends else { return Ok(true) };
                    text.spend(DETOUR)?;
                    ends.insert(at);
                    entry ^= MATCHED;
                }
                if entry == OVER {
                    return Ok(false);
                }
            }
            (row, at) = (entry as usize, beyond);
        }
    }
}

/// The kinds of character that a program tells apart, each of which is a column.
#[derive(Debug)]
struct Alphabet {
    ascii: [u8; 128],
    /// Where the column changes, and to which, from the last ASCII character on.
    wide: Vec<(char, u32)>,
    wide_cost: u64,
    /// A character of each column.
    samples: Vec<char>,
}

impl Alphabet {
    fn new(programs: &Programs, program: &Program, steps: &mut u64) -> Option<Self> {
        let used = program.instructions.iter().filter_map(|instruction| match instruction {
            Instruction::Run(run) => Some(run.class as usize),
            _ => None,
        });
        let classes: Vec<_> = BTreeSet::from_iter(used).into_iter().map(|it| &programs.classes[it]).collect();
        let ranges = || classes.iter().flat_map(|class| class.set.ranges());
        *steps =
            steps.checked_sub(WIDE * classes.iter().map(|it| it.set.ranges().len() as u64).sum::<u64>())?;
        let edges = ranges().flat_map(|(first, last)| [Some(*first), after(*last)]).flatten();
        let edges = BTreeSet::from_iter(edges.chain(['\0']));
        *steps = steps.checked_sub(edges.len() as u64 * (LOOKUP + WIDE / 2 * classes.len() as u64))?;

        let mut samples = Vec::new();
        let mut columns: HashMap<Vec<bool>, u32> = HashMap::new();
        let mut wide = Vec::new();
        for edge in edges {
            let memberships = classes.iter().map(|class| class.contains(edge)).collect();
            let column = *columns.entry(memberships).or_insert_with(|| {
                samples.push(edge);
                samples.len() as u32 - 1
            });
            wide.push((edge, column));
        }
        wide.dedup_by_key(|(_, column)| *column);
        let mut alphabet = Self { ascii: [0; 128], wide, wide_cost: WIDE, samples };
        // Columns are numbered in the order of their first characters, so those of ASCII fit a byte.
        alphabet.ascii = std::array::from_fn(|byte| alphabet.column(char::from(byte as u8)) as u8);
        alphabet.wide.drain(..alphabet.wide.partition_point(|(edge, _)| edge.is_ascii()) - 1);
        alphabet.wide_cost = 4 + 2 * u64::from(alphabet.wide.len().ilog2());
        Some(alphabet)
    }

    #[inline]
    fn column(&self, character: char) -> usize {
        self.wide[self.wide.partition_point(|(edge, _)| *edge <= character) - 1].1 as usize
    }
}

struct Builder<'a> {
    nfa: Nfa<'a>,
    program: &'a Program,
    stops_at_match: bool,
    samples: &'a [char],
    /// The threads of each row. The first row is for the edge of the text, and is never reached again.
    rows: Vec<Vec<Thread>>,
    offsets: HashMap<Vec<Thread>, u32>,
    questions: Vec<Question>,
    steps: u64,
}

impl Builder<'_> {
    /// A row's entries for the characters, or its one for the end of the text.
    fn entries(&mut self, threads: &[Thread], is_first: bool, is_last: bool) -> Option<Vec<u32>> {
        let (is_start, is_end) =
            if self.program.backward { (is_last, is_first) } else { (is_first, is_last) };
        let mut answers =
            vec![(Condition::Anchor(Anchor::Start), is_start), (Condition::Anchor(Anchor::End), is_end)];
        self.entries_given(threads, is_first || !self.program.anchored, is_last, &mut answers)
    }

    /// The same, given the answers so far. It tries both answers to any other condition that it meets.
    fn entries_given(
        &mut self,
        threads: &[Thread],
        starts: bool,
        is_last: bool,
        answers: &mut Vec<(Condition, bool)>,
    ) -> Option<Vec<u32>> {
        let answer = |asked| answers.iter().find(|(known, _)| *known == asked).map(|it| it.1).ok_or(asked);
        let closed = self.nfa.close(threads, starts, answer);
        self.spend(LOOKUP)?;
        let condition = match closed {
            Ok(matched) => return self.moves(threads, matched, is_last),
            Err(_) if answers.len() == MOST_ANSWERS => return None,
            Err(condition) => condition,
        };
        let [no, yes] = [false, true].map(|answer| {
            answers.push((condition, answer));
            let entries = self.entries_given(threads, starts, is_last, answers);
            answers.pop();
            entries
        });
        let entries = no?.into_iter().zip(yes?).map(|(no, yes)| {
            if no == yes {
                return no;
            }
            self.questions.push(Question { condition, entries: [no, yes] });
            ASKS | (self.questions.len() as u32 - 1)
        });
        Some(entries.collect()).filter(|_| self.questions.len() <= FEW_ENTRIES)
    }

    fn moves(&mut self, threads: &[Thread], matched: bool, is_last: bool) -> Option<Vec<u32>> {
        let flag = if matched { MATCHED } else { 0 };
        if is_last {
            return Some(vec![flag | OVER]);
        }
        if matched && self.stops_at_match {
            self.spend(self.samples.len() as u64)?;
            return Some(vec![flag | OVER; self.samples.len()]);
        }
        let mut next = Vec::new();
        let entries = self.samples.iter().map(|sample| {
            self.nfa.advance(threads, *sample, &mut next);
            Some(flag | self.row_of(&mut next)?)
        });
        entries.collect()
    }

    fn row_of(&mut self, threads: &mut [Thread]) -> Option<u32> {
        if threads.is_empty() && self.program.anchored {
            return self.spend(0).map(|()| OVER);
        }
        self.spend(LOOKUP + 8 * threads.len() as u64)?;
        threads.sort_unstable();
        if let Some(offset) = self.offsets.get(&*threads) {
            return Some(*offset);
        }
        let offset = self.rows.len() * (self.samples.len() + 1);
        self.rows.push(threads.to_vec());
        self.offsets.insert(threads.to_vec(), offset as u32);
        (offset < MOST_ENTRIES).then_some(offset as u32)
    }

    /// Once it has failed it always does, so that the recursion over answers ends at once.
    fn spend(&mut self, steps: u64) -> Option<()> {
        self.steps = self.steps.saturating_sub(steps + std::mem::take(&mut self.nfa.cost));
        (self.steps > 0).then_some(())
    }
}
