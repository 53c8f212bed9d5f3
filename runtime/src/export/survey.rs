//! Runs the `document_*` hooks of every chain.

use specus_common::Json;

use super::hooks::Path;
use super::{Components, Operation, Operations, Paths, written};
use crate::Chain;
use crate::channel::Handler;
use crate::resource::Declared;
use crate::router::{Entry, Plan, Routes, pattern};

/// What the chains say of themselves.
pub(super) struct Survey {
    pub(super) components: Components,
    /// The generated operations that are shown, as their hooks have left them.
    pub(super) generated: Vec<(Declared, Json)>,
    /// Every other operation.
    pub(super) written: Vec<Path>,
}

impl Survey {
    /// Without `describe`, the chains of generated operations are left out.
    pub(super) fn new(
        plan: &Plan,
        components: Components,
        describe: Option<&dyn Fn(Declared) -> Json>,
    ) -> Self {
        let mut survey = Self { components, generated: Vec::new(), written: Vec::new() };
        for entry in &plan.entries {
            match (entry, describe) {
                (Entry::Route { pattern, chain }, _) => survey.route(pattern, &links([&plan.before, chain])),
                (Entry::Mounted(routes), Some(describe)) => survey.mounted(&plan.before, routes, describe),
                (Entry::Mounted(_), None) => {}
            }
        }
        survey
    }

    fn route(&mut self, pattern: &str, links: &[&dyn Handler]) {
        // A bad pattern is a startup error, and serves nothing.
        let forms = pattern::parse(pattern).unwrap_or_default();
        let described = forms.iter().map(|form| {
            let mut path = self.operations(&form.path, None, links);
            written::add_route(&mut path, form);
            path
        });
        let paths = described.collect();
        let paths = self.paths(paths, links);
        self.written.extend(paths);
    }

    fn mounted(&mut self, front: &Chain, routes: &Routes, describe: &dyn Fn(Declared) -> Json) {
        for operation in &routes.operations {
            let mut links = links([front, &routes.before, &operation.before]);
            links.push(&*operation.endpoint);
            let declared = operation.endpoint.declared();
            let own = Operation {
                is_generated: true,
                ..Operation::new(declared.method(), None, describe(declared))
            };
            let path = self.operations(declared.path(), Some(own), &links);
            for mut path in self.paths(vec![path], &links) {
                let is_own = |it: &mut Operation| it.is_generated && path.template == declared.path();
                self.generated
                    .extend(path.operations.extract_if(.., is_own).map(|own| (declared, own.fields)));
                self.written.push(path);
            }
        }
    }

    /// Middleware sees what the links behind it have said, so the hooks run last to first.
    fn operations(&mut self, template: &str, own: Option<Operation>, links: &[&dyn Handler]) -> Path {
        let template = if template.is_empty() { "/" } else { template };
        let mut path = Path { template: template.to_owned(), operations: own.into_iter().collect() };
        for link in links.iter().rev() {
            link.document_operations(&mut Operations { path: &mut path, components: &mut self.components });
        }
        path
    }

    fn paths(&mut self, mut paths: Vec<Path>, links: &[&dyn Handler]) -> Vec<Path> {
        for link in links.iter().rev() {
            link.document_paths(&mut Paths { paths: &mut paths, components: &mut self.components });
            link.document_components(&mut self.components);
        }
        paths
    }
}

fn links<const N: usize>(chains: [&Chain; N]) -> Vec<&dyn Handler> {
    chains.into_iter().flat_map(|chain| &chain.links).map(|link| &**link).collect()
}

/// The generated operations, in the order of their mounting.
pub(super) fn mounted(plan: &Plan) -> impl Iterator<Item = Declared> {
    let operations = plan.entries.iter().flat_map(|entry| match entry {
        Entry::Mounted(routes) => routes.operations.as_slice(),
        Entry::Route { .. } => &[],
    });
    operations.map(|operation| operation.endpoint.declared())
}
