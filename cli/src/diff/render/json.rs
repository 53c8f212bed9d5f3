//! The changes as JSON, and as a file that accepts them.

use specus_common::Json;

use super::{Changes, EFFECTS, Entry, entries};
use crate::diff::change::{Change, Effect, Witness};

fn or_null(text: Option<&str>) -> Json {
    text.map(Json::from).unwrap_or_default()
}

fn witness(witness: Option<&Witness>) -> Json {
    let members = |it: &Witness| {
        let allowed_by = ("allowedBy", Json::from(if it.is_old { "old" } else { "new" }));
        Json::object(
            [allowed_by].into_iter().chain(it.parts.members().map(|(key, part)| (key, part.clone()))),
        )
    };
    witness.map(members).unwrap_or_default()
}

impl Changes {
    pub(crate) fn as_json(&self) -> String {
        let is_open = |change: &&Change| change.accepted.is_none();
        let count = |effect| self.wire.iter().filter(is_open).filter(|it| it.effect == effect).count() as i64;
        let counts = EFFECTS.map(|effect| (effect.name(), count(effect).into()));
        let shared =
            entries(&self.wire).into_iter().filter(|it| it.component.is_some() && is_open(&it.first));
        let accepted = self.wire.iter().chain(&self.code).filter(|change| !is_open(change));
        let lists = [
            ("changes", self.wire.iter().filter(is_open).map(|change| self.change(change)).collect()),
            ("shared", shared.map(|entry| self.shared(&entry)).collect()),
            ("code", self.code.iter().filter(is_open).map(|change| self.change(change)).collect()),
            ("accepted", accepted.map(|change| self.change(change)).collect()),
        ];
        Json::object(counts.into_iter().chain(lists)).to_pretty() + "\n"
    }

    fn change(&self, change: &Change) -> Json {
        let at = self.locations.get(&change.pointer);
        let mut out = Json::object([
            ("effect", change.effect.name().into()),
            ("operation", or_null(change.operation.as_deref())),
            ("place", change.place.as_str().into()),
            ("message", change.message.as_str().into()),
            ("rule", change.rule.name().into()),
            ("component", or_null(change.component.as_ref().map(|it| &*it.name).filter(|it| !it.is_empty()))),
            ("file", or_null(at.map(|at| at.file.as_str()))),
            ("line", at.map(|at| (at.line as i64).into()).unwrap_or_default()),
            ("witness", witness(change.witness.as_deref())),
        ]);
        if let Some(reason) = &change.accepted {
            out.set("reason", reason.as_str());
        }
        out
    }

    fn shared(&self, entry: &Entry<'_>) -> Json {
        let mut out = self.change(entry.first);
        out.remove("operation");
        out.set("place", entry.place());
        out.set("operations", entry.operations.iter().copied().collect::<Json>());
        out.set("witness", witness(entry.witness));
        out
    }

    /// YAML that accepts just the changes that are not compatible.
    pub(crate) fn as_accepted(&self) -> String {
        let code = self
            .code
            .iter()
            .filter(|it| self.is_code_grave || it.accepted.is_some())
            .cloned()
            .collect::<Vec<_>>();
        let all = entries(&self.wire).into_iter().chain(entries(&code));
        let listed = all.filter(|entry| entry.first.effect != Effect::Compatible).map(|entry| {
            let change = entry.first;
            let within = match entry.component {
                Some(component) => {
                    Some(("component", component.name.as_str())).filter(|(_, name)| !name.is_empty())
                }
                None => change.operation.as_deref().map(|operation| ("operation", operation)),
            };
            let rest = [
                ("place", entry.place()),
                ("message", &change.message),
                ("reason", change.accepted.as_deref().unwrap_or_default()),
            ];
            let members = [("rule", change.rule.name())].into_iter().chain(within).chain(rest);
            Json::object(members.map(|(key, text)| (key, text.into())))
        });
        listed.collect::<Json>().to_yaml()
    }
}
