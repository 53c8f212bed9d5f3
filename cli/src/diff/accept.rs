//! The file of accepted changes: those that a team knows of, and that must not fail its runs.

use std::path::Path;

use specus_common::Json;

use super::change::Change;
use super::rule::Rule;
use crate::load::data;
use crate::report::{Failed, Place, Report};
use crate::tree::below;

const KEYS: [&str; 6] = ["rule", "operation", "component", "place", "message", "reason"];

/// The entries of one file.
pub(crate) struct Accepted {
    name: String,
    entries: Vec<Json>,
}

impl Accepted {
    pub(crate) fn read(path: &Path, report: &mut Report) -> Result<Self, Failed> {
        let (file, root) = data(path, report)?;
        let place = |pointer: &str| Place::Value(file, pointer.to_owned());
        let entries = match root {
            Json::Null => Vec::new(),
            Json::Array(entries) => entries,
            _ => {
                let help = "write `- rule: NAME` for each, or let `--format accept` write them";
                report.error_at(place(""), "accepted changes must be a list").help(help);
                return Err(Failed);
            }
        };
        for (position, entry) in entries.iter().enumerate() {
            let at = format!("/{position}");
            if entry.get("rule").is_none() {
                report.error_at(place(&at), "an accepted change must have a `rule`");
            }
            // A key that is passed over would make the entry accept more than was meant.
            for (key, value) in entry.members() {
                let at = place(&below(&at, key));
                match value.as_str() {
                    _ if !KEYS.contains(&key) => {
                        let message = format!("`{key}` is none of {}", KEYS.join(", "));
                        report.error_at(at, message).suggest(key, KEYS);
                    }
                    None => drop(report.error_at(at, format!("`{key}` must be text"))),
                    Some(name) if key == "rule" && Rule::named(name).is_none() => {
                        let known = Rule::ALL.iter().map(|rule| rule.name());
                        report.error_at(at, format!("there is no rule `{name}`")).suggest(name, known);
                    }
                    Some(_) => {}
                }
            }
        }
        report.proceed().map(|()| Self { name: path.display().to_string(), entries })
    }

    /// Marks the changes that an entry describes, and notes each entry that describes none.
    pub(crate) fn apply(&self, changes: &mut [&mut Change], report: &mut Report) {
        for (position, entry) in self.entries.iter().enumerate() {
            let mut is_used = false;
            for change in changes.iter_mut().filter(|change| describes(entry, change)) {
                change.accepted.get_or_insert_with(|| entry.text("reason").unwrap_or_default().to_owned());
                is_used = true;
            }
            if !is_used {
                let (number, rule) = (position + 1, entry.text("rule").unwrap_or_default());
                report.notices.push(format!("entry {number} of `{}` ({rule}) matches no change", self.name));
            }
        }
    }
}

fn describes(entry: &Json, change: &Change) -> bool {
    let component = change.component.as_deref();
    entry.members().all(|(key, value)| {
        let value = value.as_str();
        match key {
            "rule" => value == Some(change.rule.name()),
            "operation" => value == change.operation.as_deref(),
            "component" => value == component.map(|it| it.name.as_str()),
            "place" => value == Some(&change.place) || value == component.map(|it| it.place.as_str()),
            "message" => value == Some(&change.message),
            _ => true,
        }
    })
}
