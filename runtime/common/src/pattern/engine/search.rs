//! Finds a text that some patterns match and others do not, or proves that there is none.
//!
//! It walks the tables of all the patterns at once, breadth first, so the text that it finds is a shortest
//! one. A pattern that has no plain table, because it looks around, refers back or is very large, leaves
//! the question open.

use std::ops::RangeInclusive;

use foldhash::HashSet;

use super::Regex;
use super::dfa::{Dfa, Progress};
use super::program::Programs;

/// How many moves one walk may try.
const MOVES: usize = 400_000;

/// The characters that a text is made of where the patterns allow it, the plainest first.
const PLAIN: &str =
    "abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ-_.!#$%&'()*+,/:;<=>?@[]^`{|}~ \"\\";

/// What a [`search`] comes to.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Search {
    /// Such a text.
    Found(String),
    /// There is no such text.
    Impossible,
    /// There may be one.
    Undecided,
}

/// Looks for a text of so many characters that every pattern of `matching` matches, and none of `avoiding`.
pub fn search(matching: &[&Regex], avoiding: &[&Regex], lengths: RangeInclusive<usize>) -> Search {
    let wanted =
        matching.iter().map(|regex| (regex, true)).chain(avoiding.iter().map(|regex| (regex, false)));
    let tables = wanted.map(|(regex, must_match)| {
        let dfa = Some(regex).filter(|it| !it.programs.backtracks)?.dfa(Programs::MAIN)?;
        dfa.is_plain().then_some((dfa, must_match))
    });
    let Some(tables) = tables.collect::<Option<Vec<_>>>() else { return Search::Undecided };
    let (least, most) = lengths.into_inner();
    // A person learns more from a text that is neither empty nor has characters that cannot be seen.
    if let found @ Search::Found(_) = walk(&tables, PLAIN.chars(), least.max(1), most) {
        return found;
    }
    let edges = tables.iter().flat_map(|(dfa, _)| dfa.wide_edges());
    walk(&tables, PLAIN.chars().chain(['é']).chain('\0'..='\u{80}').chain(edges), least, most)
}

/// A text, as where it leaves each table and as the way back to the empty text.
struct Reached {
    progress: Vec<Progress>,
    length: usize,
    last: Option<(usize, char)>,
}

fn walk(
    tables: &[(&Dfa, bool)],
    characters: impl Iterator<Item = char>,
    least: usize,
    most: usize,
) -> Search {
    let mut kinds = HashSet::default();
    let columns = |character: char| Vec::from_iter(tables.iter().map(|(dfa, _)| dfa.column(character)));
    let characters: Vec<char> = characters.filter(|character| kinds.insert(columns(*character))).collect();

    let mut all = vec![Reached { progress: vec![Progress::START; tables.len()], length: 0, last: None }];
    let mut seen = HashSet::default();
    let mut next = 0;
    while let Some(Reached { progress, length, .. }) = all.get(next).filter(|it| it.length <= most) {
        let (progress, length) = (progress.clone(), *length);
        let each = || tables.iter().zip(&progress);
        let suits = |((dfa, must_match), at): (&(&Dfa, bool), &Progress)| {
            (dfa.advance(*at, None) == Progress::Matched) == *must_match
        };
        if length >= least && each().all(suits) {
            let back = std::iter::successors(all[next].last, |(before, _)| all[*before].last);
            return Search::Found(Vec::from_iter(back).into_iter().rev().map(|(_, it)| it).collect());
        }
        if next * characters.len() * tables.len().max(1) > MOVES {
            return Search::Undecided;
        }
        for character in characters.iter().copied() {
            let progress = Vec::from_iter(each().map(|((dfa, _), at)| dfa.advance(*at, Some(character))));
            let is_lost = |((_, must_match), at): (&(&Dfa, bool), &Progress)| {
                *at == if *must_match { Progress::Failed } else { Progress::Matched }
            };
            // Once a text is long enough, a longer one that leaves the tables alike is of no more use.
            if !tables.iter().zip(&progress).any(is_lost)
                && seen.insert((progress.clone(), least.min(length + 1)))
            {
                all.push(Reached { progress, length: length + 1, last: Some((next, character)) });
            }
        }
        next += 1;
    }
    Search::Impossible
}
