//! Counts what has passed the proxy, by operation.

use std::fmt;

use indexmap::IndexMap;

use super::FindingKind;

/// An operation's method and path.
pub(super) type Key = (&'static str, &'static str);

/// What has passed a [`Proxy`](super::Proxy). It is displayed as a table.
#[derive(Debug, Clone, Default)]
pub struct Summary {
    operations: IndexMap<Key, Tally>,
    undeclared: Tally,
}

/// How often an operation was called, and how many of those calls had each [kind](FindingKind) of finding.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// All requests, also those that were refused.
    pub calls: u64,
    /// Requests that break the document.
    pub bad_requests: u64,
    /// Responses that break the document.
    pub bad_responses: u64,
    /// Requests to which no whole response came.
    pub unanswered: u64,
    /// Bodies that were passed on unread.
    pub unchecked: u64,
}

impl Tally {
    pub(super) fn count(&mut self, kind: FindingKind) {
        *match kind {
            FindingKind::BadRequest => &mut self.bad_requests,
            FindingKind::BadResponse => &mut self.bad_responses,
            FindingKind::Unanswered => &mut self.unanswered,
            FindingKind::Unchecked => &mut self.unchecked,
        } += 1;
    }
}

impl Summary {
    /// The method, the path and the tally of every operation, also of those that were never called.
    pub fn operations(&self) -> impl Iterator<Item = (&str, &str, Tally)> {
        self.operations.iter().map(|((method, path), tally)| (*method, *path, *tally))
    }

    /// The tally of the requests that the document has no operation for.
    pub fn undeclared(&self) -> Tally {
        self.undeclared
    }

    /// Whether every request was answered, and no message broke the document.
    pub fn is_clean(&self) -> bool {
        let mut all = self.operations.values().chain([&self.undeclared]);
        all.all(|tally| tally.bad_requests + tally.bad_responses + tally.unanswered == 0)
    }

    pub(super) fn tally(&mut self, operation: Option<Key>) -> &mut Tally {
        operation.map_or(&mut self.undeclared, |key| self.operations.entry(key).or_default())
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A document's path may hold anything, and a terminal would act on some of that.
        let named =
            self.operations().map(|(method, path, it)| (format!("{method} {}", path.escape_debug()), it));
        let (called, never): (Vec<_>, Vec<_>) = named.partition(|(_, tally)| tally.calls > 0);
        let others =
            (self.undeclared.calls > 0).then(|| ("(not in the document)".to_owned(), self.undeclared));
        let rows = Vec::from_iter(called.iter().chain(&others));
        if let Some(width) = rows.iter().map(|(name, _)| name.chars().count().max("Operation".len())).max() {
            writeln!(f, "{:width$}  Calls  Bad requests  Bad responses  Unanswered  Unchecked", "Operation")?;
            for (name, Tally { calls, bad_requests, bad_responses, unanswered, unchecked }) in rows {
                write!(f, "{name:width$}  {calls:5}  {bad_requests:12}  {bad_responses:13}")?;
                writeln!(f, "  {unanswered:10}  {unchecked:9}")?;
            }
            writeln!(f)?;
        }
        write!(f, "Called {} of {} operations.", called.len(), self.operations.len())?;
        if !never.is_empty() {
            write!(f, " Never called:")?;
        }
        never.iter().try_for_each(|(name, _)| write!(f, "\n  {name}"))
    }
}
