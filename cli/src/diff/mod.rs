//! What changed between two documents, and what of it breaks clients.
//!
//! Operations are paired by method and path, and compared by meaning: how a document is split into files
//! and components, and which version's syntax it uses, make no difference. It works on what `load` gives,
//! and never on the lowered API, which leaves out what no Rust type can say. Only `code` looks at that.
//!
//! Rules find the changes, `listing` gives each its places, and `witness` looks for a message that proves
//! it to break. `accept` then marks the known ones, and `render` writes them.

mod accept;
mod at;
mod change;
pub(crate) mod code;
mod judge;
mod listing;
mod message;
mod operation;
mod origin;
mod parameter;
pub(crate) mod render;
mod revision;
mod rule;
mod schema;
mod security;
mod servers;
mod side;
mod witness;

pub(crate) use accept::Accepted;
use at::At;
pub(crate) use change::{Change, Effect};
use change::{Finding, Flow};
use foldhash::HashSet;
use judge::{Judge, Targets};
use listing::Found;
pub(crate) use revision::Revision;
use rule::Rule;
use schema::{Graph, Mode};
use side::{Side, Sides, Work};
use specus_common::Json;

use crate::budget::{Budget, MEMBER};
use crate::load::Document;

/// Every change, operation by operation. `None` if the documents expand beyond the limit.
pub(crate) fn compare(old: &Document, new: &Document) -> Option<Vec<Change>> {
    let budget = Budget::new(&[&old.root, &new.root]);
    let (work, targets) = (Work::new(budget.clone()), Targets::default());
    let sides = Sides { old: Side(old, &work), new: Side(new, &work) };
    let judge = Judge::new(sides, &targets);
    let mut comparison = Comparison {
        sides,
        graph: Graph::new(sides, &judge),
        found: Vec::new(),
        callbacks: HashSet::default(),
        schemes: HashSet::default(),
    };
    comparison.document();
    sides.spend(0).then_some(())?;
    listing::list(comparison.found, comparison.graph.finish(budget), sides, &judge)
}

struct Comparison<'j, 'a> {
    sides: Sides<'a>,
    graph: Graph<'j, 'a>,
    found: Vec<(At<'a>, Found)>,
    /// The callbacks that the present operation has led to, since they can lead to themselves.
    callbacks: HashSet<(*const Json, *const Json)>,
    /// The old document's security schemes that an operation uses.
    schemes: HashSet<&'a str>,
}

impl<'a> Comparison<'_, 'a> {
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
        let at = At::root(self.sides);
        let near = |key: &str| At { site: new.get(key).copied().unwrap_or(at.site), ..at.clone() };
        self.report(&at, self.sides.remaining(&old, &new, &HANDLED));
        if let Some((old, new)) = old.get("jsonSchemaDialect").zip(new.get("jsonSchemaDialect")) {
            let finding =
                Finding::new(Rule::FieldChanged, Effect::Unclassified, "`jsonSchemaDialect` changed");
            self.report(&at, (old != new).then_some(finding));
        }
        self.report(
            &near("servers").then("servers"),
            servers::compare(self.sides, old.get("servers"), new.get("servers")),
        );
        for key in ["paths", "components"] {
            self.report(&near(key).then(key), self.sides.extensions(old.get(key), new.get(key)));
        }

        for (key, kind, from_client) in [("paths", "", true), ("webhooks", "webhook ", false)] {
            let flow = Flow { in_request: true, from_client };
            self.path_items(&near(key), kind, old.get(key).copied(), new.get(key).copied(), flow);
        }
        self.scheme_descriptions(&at);
        self.unused_schemas(&at);
    }

    /// Only those that both documents have: whether one is kept at all is a matter of layout.
    fn unused_schemas(&mut self, at: &At<'a>) {
        let schemas = |side: Side<'a>| side.root().get("components").and_then(|all| all.get("schemas"));
        let Some((old, new)) = schemas(self.sides.old).zip(schemas(self.sides.new)) else { return };
        let unused: Vec<_> = old.members().filter(|(_, schema)| !self.graph.has_met(schema)).collect();
        for (name, schema) in unused {
            let Some(namesake) = new.get(name) else { continue };
            for flow in [true, false].map(|it| Flow { in_request: it, from_client: it }) {
                let node = self.graph.compare(Some(schema), Some(namesake), Mode::new(flow, false));
                let at = At { site: namesake, ..at.then(format!("unused schema {name}")) };
                self.found.push((at, Found::Unused(node)));
            }
        }
    }

    fn report(&mut self, at: &At<'a>, findings: impl IntoIterator<Item = Finding>) {
        self.found.extend(findings.into_iter().map(|finding| (at.clone(), Found::Change(finding))));
    }

    /// A missing schema allows anything.
    fn schemas(&mut self, at: &At<'a>, old: Option<&'a Json>, new: Option<&'a Json>, mode: Mode) {
        self.sides.spend(MEMBER);
        let node = self.graph.compare(old, new, mode);
        self.found.push((at.clone(), Found::Schema(node)));
    }
}
