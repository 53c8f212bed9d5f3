//! What changed between two documents, and what of it breaks clients.
//!
//! Operations are paired by method and path, and compared by meaning: how a document is split into files
//! and components, and which version's syntax it uses, make no difference. It works on what `load` gives,
//! and never on the lowered API, which leaves out what no Rust type can say.

mod change;
mod message;
mod operation;
mod parameter;
mod render;
mod schema;
mod security;
mod servers;
mod side;

pub(crate) use change::{Change, Effect};
use change::{Finding, Flow};
use foldhash::HashSet;
pub(crate) use render::{as_json, as_text};
use schema::{Graph, NodeId};
use side::{Side, Sides, Work};
use specus_common::Json;

use crate::budget::{Budget, MEMBER};
use crate::load::Document;

/// Every change, operation by operation. `None` if the documents expand beyond the limit.
pub(crate) fn compare(old: &Document, new: &Document) -> Option<Vec<Change>> {
    let budget = Budget::new(&[&old.root, &new.root]);
    let work = Work::new(budget.clone());
    let sides = Sides { old: Side(old, &work), new: Side(new, &work) };
    let mut comparison = Comparison {
        sides,
        graph: Graph::new(sides),
        found: Vec::new(),
        callbacks: HashSet::default(),
        schemes: HashSet::default(),
    };
    comparison.document();
    sides.spend(0).then(|| comparison.finish(budget)).flatten()
}

/// Where the comparison is.
#[derive(Clone, Default)]
struct At {
    operation: Option<String>,
    place: String,
}

impl At {
    fn then(&self, step: impl AsRef<str>) -> Self {
        let separator = if self.place.is_empty() || step.as_ref().is_empty() { "" } else { " > " };
        Self { operation: self.operation.clone(), place: [&self.place, separator, step.as_ref()].concat() }
    }

    fn change(self, (effect, message): Finding) -> Change {
        Change { effect, operation: self.operation, place: self.place, message }
    }
}

enum Found {
    Change(Change),
    /// Its changes are known only once every schema that it reaches has been compared.
    Schema(At, NodeId),
    /// The same for a schema that no operation uses, so that no client can break.
    Unused(At, NodeId),
}

struct Comparison<'a> {
    sides: Sides<'a>,
    graph: Graph<'a>,
    found: Vec<Found>,
    /// The callbacks that the present operation has led to, since they can lead to themselves.
    callbacks: HashSet<(*const Json, *const Json)>,
    /// The old document's security schemes that an operation uses.
    schemes: HashSet<&'a str>,
}

impl<'a> Comparison<'a> {
    fn document(&mut self) {
        const HANDLED: [&str; 8] = [
            "openapi",
            "$self",
            "jsonSchemaDialect",
            "servers",
            "security",
            "paths",
            "webhooks",
            "components",
        ];
        let Sides { old, new } = self.sides;
        let (old, new) = (old.fields(old.root()), new.fields(new.root()));
        let at = At::default();
        self.report(&at, self.sides.remaining(&old, &new, &HANDLED));
        if let Some((old, new)) = old.get("jsonSchemaDialect").zip(new.get("jsonSchemaDialect")) {
            self.report(
                &at,
                (old != new).then(|| (Effect::Unclassified, "`jsonSchemaDialect` changed".into())),
            );
        }
        self.report(
            &at.then("servers"),
            servers::compare(self.sides, old.get("servers"), new.get("servers")),
        );
        for key in ["paths", "components"] {
            self.report(&at.then(key), self.sides.extensions(old.get(key), new.get(key)));
        }

        let served = Flow { in_request: true, from_client: true };
        self.path_items(&at, "", old.get("paths").copied(), new.get("paths").copied(), served);
        let sent = Flow { in_request: true, from_client: false };
        self.path_items(&at, "webhook ", old.get("webhooks").copied(), new.get("webhooks").copied(), sent);
        self.scheme_descriptions(&at);
        self.unused_schemas(&at);
    }

    /// Only those that both documents have: whether one is kept at all is a matter of layout.
    fn unused_schemas(&mut self, at: &At) {
        let schemas = |side: Side<'a>| side.root().get("components").and_then(|all| all.get("schemas"));
        let Some((old, new)) = schemas(self.sides.old).zip(schemas(self.sides.new)) else { return };
        let unused: Vec<_> = old.members().filter(|(_, schema)| !self.graph.has_met(schema)).collect();
        for (name, schema) in unused {
            let Some(namesake) = new.get(name) else { continue };
            for flow in [true, false].map(|it| Flow { in_request: it, from_client: it }) {
                let node = self.graph.compare(Some(schema), Some(namesake), flow);
                self.found.push(Found::Unused(at.then(format!("unused schema {name}")), node));
            }
        }
    }

    fn report(&mut self, at: &At, findings: impl IntoIterator<Item = Finding>) {
        self.found.extend(findings.into_iter().map(|finding| Found::Change(at.clone().change(finding))));
    }

    /// A missing schema allows anything.
    fn schemas(&mut self, at: &At, old: Option<&'a Json>, new: Option<&'a Json>, flow: Flow) {
        self.sides.spend(MEMBER);
        let node = self.graph.compare(old, new, flow);
        self.found.push(Found::Schema(at.clone(), node));
    }

    /// `budget` is for listing the changes.
    fn finish(self, budget: Budget) -> Option<Vec<Change>> {
        let mut graph = self.graph.finish(budget);
        let mut changes = indexmap::IndexSet::new();
        for found in self.found {
            match found {
                Found::Change(change) => drop(changes.insert(change)),
                Found::Schema(at, node) => {
                    changes
                        .extend(graph.findings(node)?.map(|(place, finding)| at.then(place).change(finding)));
                }
                Found::Unused(at, node) => {
                    let harmless =
                        |(place, (_, message))| at.then(place).change((Effect::Compatible, message));
                    changes.extend(graph.findings(node)?.map(harmless));
                }
            }
        }
        if graph.is_abridged() {
            let message = "changes to shared schemas affect more places than are listed".to_owned();
            changes.insert(At::default().change((Effect::Compatible, message)));
        }
        Some(changes.into_iter().collect())
    }
}
