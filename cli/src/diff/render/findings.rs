//! The changes as GitHub's annotations and as SARIF, each at its line of the new document.

use super::{Changes, Entry, entries, escaped};
use crate::diff::change::Effect;
use crate::diff::rule::Rule;
use crate::findings::{self, Finding, Level};

/// How many of the operations that a change reaches are named.
const MOST_NAMED: usize = 20;

impl Changes {
    pub(crate) fn as_github(&self) -> String {
        findings::github(&self.findings())
    }

    pub(crate) fn as_sarif(&self) -> String {
        findings::sarif("specus diff", &self.findings(), |name| Rule::named(name).map(Rule::about))
    }

    fn findings(&self) -> Vec<Finding> {
        let wire = entries(&self.wire).into_iter().map(|entry| {
            let level = match entry.first.effect {
                Effect::Breaking => Level::Error,
                Effect::Unclassified => Level::Warning,
                Effect::Compatible => Level::Note,
            };
            self.finding(&entry, entry.heading(), level)
        });
        let level = if self.is_code_grave { Level::Error } else { Level::Note };
        wire.chain(entries(&self.code).iter().map(|entry| self.finding(entry, "Generated code", level)))
            .collect()
    }

    fn finding(&self, entry: &Entry<'_>, heading: &str, level: Level) -> Finding {
        let (change, place) = (entry.first, entry.place());
        let message =
            format!("{heading}{}{place}: {}", if place.is_empty() { "" } else { " > " }, change.message);
        let witness =
            entry.witness.into_iter().flat_map(|it| [it.claim().to_owned()].into_iter().chain(it.shown()));
        Finding {
            rule: change.rule.name(),
            level,
            message: escaped(&message),
            location: self.locations.get(&change.pointer).cloned(),
            details: entry
                .reach(MOST_NAMED, str::to_owned)
                .into_iter()
                .chain(witness)
                .map(|it| escaped(&it))
                .collect(),
            accepted: change.accepted.clone(),
        }
    }
}
