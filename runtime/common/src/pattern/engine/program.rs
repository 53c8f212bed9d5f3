//! Compiles a syntax tree into the instructions that every engine follows.
//!
//! Jumps are relative, so a repetition is written by copying its body. `parse` has bounded the size, so
//! every index fits 32 bits.

use std::collections::BTreeMap;

use crate::pattern::{Anchor, Node, Repeat, Set, Syntax};

/// A `Run`'s `most`, where it has no bound.
pub(super) const UNBOUNDED: u32 = u32::MAX;

/// A group's slots hold where its capture starts, where it ends, and where the group was last entered.
pub(super) const SLOTS_PER_GROUP: u32 = 3;

#[derive(Debug, Clone, Copy)]
pub(super) enum Instruction {
    Run(Run),
    /// Goes on both with the next instruction and at an offset.
    Fork {
        offset: i32,
        prefers_next: bool,
    },
    Jump(i32),
    /// Goes on if the condition has this answer.
    Assert(Condition, bool),
    Match,
    /// Only in programs that backtrack.
    Stateful(Stateful),
}

/// Takes characters of one class. A single character is a run of one.
#[derive(Debug, Clone, Copy)]
pub(super) struct Run {
    pub(super) class: u32,
    pub(super) least: u32,
    pub(super) most: u32,
    pub(super) greedy: bool,
}

/// What depends on the way by which a position was reached.
#[derive(Debug, Clone, Copy)]
pub(super) enum Stateful {
    /// Keeps the position in a slot.
    Mark(u32),
    /// Empties the slots from the first up to the second.
    Clear(u32, u32),
    /// Fails if the position is still that of a slot: an optional repetition must not be empty.
    Progress(u32),
    /// Ends the capture of the group whose first slot this is.
    Capture(u32),
    Reference {
        slot: u32,
        ignore_case: bool,
    },
    /// Follows another program to its first match.
    Atomic(u32),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Condition {
    Anchor(Anchor),
    /// Whether the program of a look-around matches here.
    Look(u32),
}

#[derive(Debug, Default)]
pub(super) struct Program {
    pub(super) instructions: Vec<Instruction>,
    /// Whether it reads from right to left.
    pub(super) backward: bool,
    /// Whether it can only match from the edge of the text at which reading starts.
    pub(super) anchored: bool,
}

/// A set, with a table for the commonest characters.
#[derive(Debug, Clone)]
pub(super) struct Class {
    /// By byte. Those beyond ASCII are never members.
    pub(super) bytes: [bool; 256],
    pub(super) set: Set,
}

impl Class {
    #[inline]
    pub(super) fn contains(&self, character: char) -> bool {
        if character.is_ascii() { self.bytes[character as usize] } else { self.set.contains(character) }
    }
}

/// The program of a pattern, and one for each of its look-arounds and atomic groups.
#[derive(Debug)]
pub(super) struct Programs {
    pub(super) all: Vec<Program>,
    pub(super) classes: Vec<Class>,
    pub(super) backtracks: bool,
    pub(super) slots: u32,
}

impl Programs {
    pub(super) const MAIN: usize = 0;

    pub(super) fn new(syntax: &Syntax) -> Self {
        let slots = syntax.groups as u32 * SLOTS_PER_GROUP;
        let programs = Self { all: Vec::new(), classes: Vec::new(), backtracks: syntax.backtracks, slots };
        let mut compiler = Compiler { programs, known: BTreeMap::new() };
        compiler.program(&syntax.root, false);
        compiler.programs
    }
}

/// Where a relative jump leads.
#[inline]
pub(super) fn target(from: u32, offset: i32) -> u32 {
    from.wrapping_add_signed(offset)
}

struct Compiler<'a> {
    programs: Programs,
    known: BTreeMap<&'a Set, u32>,
}

impl<'a> Compiler<'a> {
    fn program(&mut self, node: &'a Node, backward: bool) -> u32 {
        let index = self.programs.all.len();
        self.programs.all.push(Program::default());
        let mut instructions = Vec::new();
        self.write(node, backward, &mut instructions);
        instructions.push(Instruction::Match);
        instructions.shrink_to_fit();
        self.programs.all[index] = Program { instructions, backward, anchored: is_anchored(node, backward) };
        index as u32
    }

    fn run(&mut self, set: &'a Set, least: u32, most: Option<u32>, greedy: bool) -> Instruction {
        let classes = &mut self.programs.classes;
        let class = *self.known.entry(set).or_insert_with(|| {
            let bytes = std::array::from_fn(|byte| byte < 128 && set.contains(char::from(byte as u8)));
            classes.push(Class { bytes, set: set.clone() });
            classes.len() as u32 - 1
        });
        Instruction::Run(Run { class, least, most: most.unwrap_or(UNBOUNDED), greedy })
    }

    fn write(&mut self, node: &'a Node, backward: bool, out: &mut Vec<Instruction>) {
        let first_slot = |group: &usize| *group as u32 * SLOTS_PER_GROUP;
        match node {
            Node::Set(set) => out.push(self.run(set, 1, Some(1), true)),
            Node::Sequence(parts) if backward => {
                parts.iter().rev().for_each(|it| self.write(it, backward, out))
            }
            Node::Sequence(parts) => parts.iter().for_each(|part| self.write(part, backward, out)),
            Node::Choice(branches) => self.choice(branches, backward, out),
            Node::Repeat(repeat) => match &repeat.body {
                Node::Set(set) => out.push(self.run(set, repeat.least, repeat.most, repeat.greedy)),
                _ => self.repeat(repeat, backward, out),
            },
            Node::Group(group, body) => {
                out.extend(self.stateful(Stateful::Mark(first_slot(group) + 2)));
                self.write(body, backward, out);
                out.extend(self.stateful(Stateful::Capture(first_slot(group))));
            }
            Node::Reference { group, ignore_case } => {
                out.extend(
                    self.stateful(Stateful::Reference { slot: first_slot(group), ignore_case: *ignore_case }),
                );
            }
            Node::Anchor(anchor, expected) => {
                out.push(Instruction::Assert(Condition::Anchor(*anchor), *expected))
            }
            Node::Look { behind, negated, body } => {
                // Backtracking reads away from the position. An automaton reads towards it.
                let program = self.program(body, *behind == self.programs.backtracks);
                out.push(Instruction::Assert(Condition::Look(program), !negated));
            }
            Node::Atomic(body) => {
                let program = self.program(body, backward);
                out.extend(self.stateful(Stateful::Atomic(program)));
            }
        }
    }

    fn stateful(&self, instruction: Stateful) -> Option<Instruction> {
        self.programs.backtracks.then_some(Instruction::Stateful(instruction))
    }

    fn choice(&mut self, branches: &'a [Node], backward: bool, out: &mut Vec<Instruction>) {
        let Some((last, others)) = branches.split_last() else { return };
        let mut exits = Vec::new();
        for branch in others {
            let fork = reserve(out);
            self.write(branch, backward, out);
            exits.push(reserve(out));
            out[fork] = Instruction::Fork { offset: distance(fork, out.len()), prefers_next: true };
        }
        self.write(last, backward, out);
        for exit in exits {
            out[exit] = Instruction::Jump(distance(exit, out.len()));
        }
    }

    fn repeat(&mut self, repeat: &'a Repeat, backward: bool, out: &mut Vec<Instruction>) {
        let Repeat { least, most, greedy: prefers_next, .. } = *repeat;
        let [from, to] = [repeat.groups.start, repeat.groups.end].map(|group| group as u32 * SLOTS_PER_GROUP);
        let mut body = Vec::from_iter(self.stateful(Stateful::Clear(from, to)).filter(|_| from < to));
        self.write(&repeat.body, backward, &mut body);
        let slot = self.programs.slots;
        self.programs.slots += 1;
        let (mark, progress) = (self.stateful(Stateful::Mark(slot)), self.stateful(Stateful::Progress(slot)));

        // Without a bound, the loop's body serves as the last of the required repetitions too.
        for _ in 0..if most.is_some() { least } else { least.saturating_sub(1) } {
            out.extend(&body);
        }
        body.extend(progress);
        let marks = usize::from(mark.is_some());
        if let Some(most) = most {
            let end = out.len() + (most - least) as usize * (1 + marks + body.len());
            for _ in least..most {
                out.push(Instruction::Fork { offset: distance(out.len(), end), prefers_next });
                out.extend(mark.iter().chain(&body));
            }
            return;
        }
        if least == 0 {
            out.push(Instruction::Jump(distance(0, 1 + body.len())));
        } else {
            out.extend(self.stateful(Stateful::Clear(slot, slot + 1)));
        }
        let start = out.len();
        out.extend(&body);
        out.push(Instruction::Fork { offset: distance(0, 2 + marks), prefers_next });
        out.extend(mark);
        out.push(Instruction::Jump(distance(out.len(), start)));
    }
}

/// Leaves room for a jump whose target is not yet known.
fn reserve(out: &mut Vec<Instruction>) -> usize {
    out.push(Instruction::Match);
    out.len() - 1
}

fn distance(from: usize, to: usize) -> i32 {
    to as i32 - from as i32
}

fn is_anchored(node: &Node, backward: bool) -> bool {
    match node {
        Node::Anchor(anchor, true) => *anchor == if backward { Anchor::End } else { Anchor::Start },
        // Whatever comes before the anchor can only have matched the empty text.
        Node::Sequence(parts) => parts.iter().any(|part| is_anchored(part, backward)),
        Node::Choice(branches) => branches.iter().all(|branch| is_anchored(branch, backward)),
        Node::Repeat(repeat) => repeat.least > 0 && is_anchored(&repeat.body, backward),
        Node::Group(_, body) | Node::Atomic(body) => is_anchored(body, backward),
        _ => false,
    }
}
