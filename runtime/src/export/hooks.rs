//! Runs the `document_*` hooks of every chain.

use std::sync::Arc;

use specus_common::Json;

use specus_core::operation::OperationRef;

use super::handwritten;
use crate::channel::Handler;
use crate::document::{Components, Operation, Operations, Path, Paths};
use crate::router::{Chains, Entry, Routes, Setup, pattern};

/// What the chains say of themselves.
pub(super) struct Described {
    pub(super) components: Components,
    /// The generated operations that are shown, as their hooks have left them.
    pub(super) generated: Vec<(OperationRef, Json)>,
    /// Every other operation.
    pub(super) handwritten: Vec<Path>,
}

impl Described {
    /// Without `describe`, the chains of generated operations are left out.
    pub(super) fn new(
        setup: &Setup,
        components: Components,
        describe: Option<&dyn Fn(OperationRef) -> Json>,
    ) -> Self {
        let mut described = Self { components, generated: Vec::new(), handwritten: Vec::new() };
        for entry in &setup.entries {
            match (entry, describe) {
                (Entry::Route { pattern, chain }, _) => described.route(pattern, &setup.chains_of(chain)),
                (Entry::Mounted(routes), Some(describe)) => described.mounted(setup, routes, describe),
                (Entry::Mounted(_), None) => {}
            }
        }
        described
    }

    fn route(&mut self, pattern: &str, chains: &Chains<'_>) {
        let links = &chains.links(None);
        // A bad pattern is a startup error, and serves nothing.
        let forms = pattern::parse(pattern).unwrap_or_default();
        let described = forms.iter().map(|form| {
            let mut path = self.operations(&form.path, None, links);
            handwritten::add_route(&mut path, form);
            name_server(&mut path, chains);
            path
        });
        let paths = described.collect();
        let paths = self.paths(paths, links);
        self.handwritten.extend(paths);
    }

    fn mounted(&mut self, setup: &Setup, routes: &Routes, describe: &dyn Fn(OperationRef) -> Json) {
        for operation in &routes.operations {
            let chains = setup.chains_of_operation(routes, operation);
            let links = chains.links(Some(&operation.endpoint));
            let declared = operation.endpoint.operation();
            let own = Operation {
                is_generated: true,
                ..Operation::new(declared.method(), None, describe(declared))
            };
            let mut path = self.operations(declared.path(), Some(own), &links);
            name_server(&mut path, &chains);
            for mut path in self.paths(vec![path], &links) {
                let is_own = |it: &mut Operation| it.is_generated && path.template == declared.path();
                self.generated
                    .extend(path.operations.extract_if(.., is_own).map(|own| (declared, own.fields)));
                self.handwritten.push(path);
            }
        }
    }

    /// Middleware sees what the links behind it have said, so the hooks run last to first.
    fn operations(&mut self, template: &str, own: Option<Operation>, links: &[Arc<dyn Handler>]) -> Path {
        let template = if template.is_empty() { "/" } else { template };
        let mut path = Path { template: template.to_owned(), operations: own.into_iter().collect() };
        for link in links.iter().rev() {
            link.hooks()
                .document_operations(&mut Operations { path: &mut path, components: &mut self.components });
        }
        path
    }

    fn paths(&mut self, mut paths: Vec<Path>, links: &[Arc<dyn Handler>]) -> Vec<Path> {
        for link in links.iter().rev() {
            link.hooks().document_paths(&mut Paths { paths: &mut paths, components: &mut self.components });
            link.hooks().document_components(&mut self.components);
        }
        paths
    }
}

/// The document's servers end in the base path, so an operation outside that needs a server of its own.
fn name_server(path: &mut Path, chains: &Chains<'_>) {
    for operation in path.operations.iter_mut().filter(|_| chains.is_outside_base_path()) {
        operation.fields.set("servers", vec![Json::object([("url", "/".into())])]);
    }
}

/// The generated operations, in the order of their mounting.
pub(super) fn mounted(setup: &Setup) -> impl Iterator<Item = OperationRef> {
    let operations = setup.entries.iter().flat_map(|entry| match entry {
        Entry::Mounted(routes) => routes.operations.as_slice(),
        Entry::Route { .. } => &[],
    });
    operations.map(|operation| operation.endpoint.operation())
}
