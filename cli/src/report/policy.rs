//! Which diagnostics the user sees, and which of them fail the run.

use foldhash::{HashMap, HashSet};

use super::rules::{OVERLAPS, Standing, standing};
use super::{Diagnostic, FileId, Place, Report};
use crate::tree::prefixes;

/// What a run asks of its report.
#[derive(Debug, Default)]
pub(crate) struct Policy {
    /// Whether a warning fails the run.
    pub strict: bool,
    /// Whether the run is `check`, which applies every rule and goes on past a broken reference.
    pub is_thorough: bool,
    /// Whether the edition has the rules that came after the release.
    pub has_new_warnings: bool,
    /// Whether every fault is shown, however many of one rule there are.
    pub shows_all: bool,
    /// The rules that are allowed everywhere.
    pub allowed: Vec<String>,
    /// The rules that are allowed at a place and below it. `None` stands for all.
    allowed_at: HashMap<FileId, HashMap<String, Vec<Option<String>>>>,
}

impl Policy {
    /// Whether the rules that came after the release are worth running.
    pub fn has_new_rules(&self) -> bool {
        self.is_thorough || self.has_new_warnings
    }

    /// Allows a rule, or with `None` every rule that came after the release, at a place and below it.
    pub fn allow_at(&mut self, place: Place, rule: Option<&str>) {
        if let Place::Value(file, pointer) = place {
            self.allowed_at
                .entry(file)
                .or_default()
                .entry(pointer)
                .or_default()
                .push(rule.map(str::to_owned));
        }
    }

    fn allows(&self, rule: &str, place: &Place) -> bool {
        let covers = |allowed: &Option<String>| {
            allowed.as_ref().map_or_else(|| standing(rule) != Standing::Released, |name| name == rule)
        };
        let is_allowed_here = place.pointer().is_some_and(|(file, pointer)| {
            let Some(places) = self.allowed_at.get(&file) else { return false };
            prefixes(pointer).filter_map(|at| places.get(at)).flatten().any(covers)
        });
        is_allowed_here || self.allowed.iter().any(|name| name == rule)
    }

    /// Whether a rule's faults are errors, or `None` if they are not shown.
    fn is_error(&self, standing: Standing) -> Option<bool> {
        match standing {
            Standing::Fatal => Some(true),
            Standing::Released => Some(self.strict),
            Standing::New => self.has_new_rules().then_some(self.strict),
            Standing::Shown => Some(self.strict && self.has_new_rules()),
            Standing::Grave => Some(self.has_new_warnings || self.strict && self.is_thorough),
        }
    }
}

/// A diagnostic as the user sees it.
#[derive(Clone, Copy)]
pub(crate) struct Fault<'r> {
    pub diagnostic: &'r Diagnostic,
    pub rule: &'static str,
    pub is_error: bool,
}

impl Fault<'_> {
    /// Whether it is an error that nothing can allow.
    pub(super) fn is_fatal(&self) -> bool {
        standing(self.rule) == Standing::Fatal
    }
}

impl Report {
    /// Each fault that counts, once, in the order in which they were found.
    pub fn faults(&self) -> Vec<Fault<'_>> {
        // A shared component is met once for each use, but is at fault only once.
        let mut seen = HashSet::default();
        let distinct = self.diagnostics.iter().filter(|diagnostic| seen.insert(*diagnostic));
        let shown = distinct.filter_map(|diagnostic| {
            let is_error = self.policy.is_error(standing(diagnostic.rule))?;
            Some(Fault { diagnostic, rule: diagnostic.rule, is_error })
        });
        let mut faults = self.without_overlaps(shown.collect());
        faults.retain(|fault| {
            let allows = |rule| self.policy.allows(rule, &fault.diagnostic.place);
            fault.is_fatal()
                || !(allows(fault.rule)
                    || allows(fault.diagnostic.rule)
                    || self.doubted.contains(&fault.rule))
        });
        faults
    }

    /// Makes one fault of two that are the same. It has the better words, and keeps the released name, so that
    /// allowing that name silences it in every kind of run.
    fn without_overlaps<'r>(&self, mut faults: Vec<Fault<'r>>) -> Vec<Fault<'r>> {
        let at = |fault: &Fault<'r>, rule| Some((fault.diagnostic.place.pointer()?, rule));
        let index: HashMap<_, usize> =
            faults.iter().enumerate().filter_map(|(index, it)| Some((at(it, it.rule)?, index))).collect();
        let mut dropped = vec![false; faults.len()];
        for later in 0..faults.len() {
            let fault = faults[later];
            let released = OVERLAPS.iter().filter(|(name, _)| *name == fault.rule);
            for released in released.filter_map(|(_, name)| index.get(&at(&fault, name)?).copied()) {
                dropped[released] = true;
                if standing(fault.rule) != Standing::Grave || !self.policy.has_new_warnings {
                    faults[later] = Fault { diagnostic: fault.diagnostic, ..faults[released] };
                }
            }
        }
        faults
            .into_iter()
            .zip(dropped)
            .filter(|(_, is_dropped)| !is_dropped)
            .map(|(fault, _)| fault)
            .collect()
    }
}
