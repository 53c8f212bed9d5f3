//! Checking a router's setup and compiling it into an [`App`].

use std::fmt;
use std::sync::Arc;

use foldhash::HashSet;
use http::Method;

use specus_core::operation::OperationRef;

use super::app::{Choice, Leaf, Target};
use super::guards::Bound;
use super::links::{Chains, End};
use super::refusals::{NoSuchMethod, NotFound};
use super::routes::Mounted;
use super::segment::Segment;
use super::tree::Tree;
use super::{App, Entry, RouteForm, Routes, Setup, pattern};
use crate::channel::{Chain, Cors, Handler, Placement};
use crate::message::{AppInfo, OperationInfo, Rejection, RouteInfo};

/// All that is wrong with a router.
#[derive(Clone, PartialEq, Eq)]
pub struct StartupError {
    messages: Vec<String>,
}

impl StartupError {
    /// One sentence for each fault.
    pub fn messages(&self) -> &[String] {
        &self.messages
    }
}

impl fmt::Display for StartupError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the router cannot start:")?;
        self.messages.iter().try_for_each(|message| write!(f, "\n  - {message}"))
    }
}

/// As `Display`, since this is what `main` prints when it returns the error.
impl fmt::Debug for StartupError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for StartupError {}

/// `further_errors` are those that higher layers have found in the setup.
pub(crate) fn compile(setup: &Arc<Setup>, further_errors: Vec<String>) -> Result<App, StartupError> {
    let base = setup.base_path.as_deref().unwrap_or_default();
    let mut compiler = Compiler {
        setup,
        prefix: base.split('/').skip(1).map(|text| Segment::from_pieces(&[text])).collect(),
        bound: setup.settings.limits.requests.map(|requests| Arc::new(Bound::new(requests)) as _),
        tree: Tree::default(),
        shapes: Vec::new(),
        targets: Vec::new(),
        routes: Vec::new(),
        errors: setup.errors.clone(),
    };
    compiler.add_not_found();
    compiler.report_unmatched(&setup.unmatched);
    for entry in &setup.entries {
        match entry {
            Entry::Route { pattern, chain } => compiler.add_route(pattern, chain),
            Entry::Mounted(routes) => compiler.add_routes(routes),
        }
    }
    let leaves = std::mem::take(&mut compiler.shapes).into_iter().map(|shape| compiler.leaf(shape)).collect();
    compiler.inspect(
        "the not-found chain",
        &[RouteForm::default()],
        &setup.chains_of(&setup.not_found).before_security(),
    );
    compiler.report_unmatched_tags();

    let Compiler { bound, tree, targets, routes, errors: mut messages, .. } = compiler;
    messages.extend(further_errors);
    // A policy or a controller that many chains share is reported once.
    let mut seen = HashSet::default();
    messages.retain(|message| seen.insert(message.clone()));
    if !messages.is_empty() {
        return Err(StartupError { messages });
    }
    Ok(App {
        #[cfg(feature = "telemetry")]
        telemetry: setup.telemetry.started(routes.len()),
        info: Arc::new(AppInfo { settings: setup.settings.started(), routes }),
        front: usize::from(bound.is_some()) + setup.before.links.len(),
        tree,
        leaves,
        targets,
        #[cfg(feature = "docs-page")]
        published: (setup.clone(), std::sync::OnceLock::new()),
    })
}

struct Compiler<'a> {
    setup: &'a Setup,
    prefix: Vec<Segment>,
    /// The first link of every chain, if there is a bound on requests in flight.
    bound: Option<Arc<dyn Handler>>,
    tree: Tree,
    shapes: Vec<Shape<'a>>,
    targets: Vec<Target>,
    routes: Vec<RouteInfo>,
    errors: Vec<String>,
}

/// Who has claimed a shape of path.
enum Shape<'a> {
    Route { pattern: &'a str, target: usize },
    Operations { first: (&'a Routes, &'a Mounted), form: RouteForm, choices: Vec<Choice> },
}

impl<'a> Compiler<'a> {
    fn add_route(&mut self, pattern: &'a str, chain: &Chain) {
        let place = format!("the route `{pattern}`");
        let forms = match pattern::parse(pattern) {
            Ok(forms) => forms,
            Err(cause) => return self.errors.push(format!("{place}: {cause}")),
        };
        if chain.links.is_empty() && chain.auxiliary_end.is_none() {
            self.errors.push(format!("{place}: no controller is linked to it"));
        }
        self.refuse_secured_part(&place, chain);
        let chains = self.setup.chains_of(chain);
        let operations = self.inspect(&place, &forms, &chains.links(None));
        for (position, form) in forms.iter().enumerate() {
            let own = operations.iter().filter(|(form, ..)| *form == position);
            let own = own.map(|(_, method, operation)| (Some(method.clone()), operation.clone()));
            let end = chain.auxiliary_end.clone().map_or(End::LastLink, End::Own);
            let target = self.add_target(form, &chains, end, own.collect());
            let index = self.claim(form, &chains);
            match self.shapes.get(index) {
                None => self.shapes.push(Shape::Route { pattern, target }),
                Some(other) => self.errors.push(format!("{place} matches the same paths as {other}")),
            }
        }
    }

    fn add_routes(&mut self, routes: &'a Routes) {
        self.report_unmatched(&routes.unmatched);
        for operation in &routes.operations {
            let declared = operation.endpoint.operation();
            for form in pattern::templates(declared.path(), declared.spans()) {
                self.add_operation(routes, operation, form);
            }
        }
    }

    fn add_operation(&mut self, routes: &'a Routes, operation: &'a Mounted, form: RouteForm) {
        let (endpoint, declared) = (&operation.endpoint, operation.endpoint.operation());
        let (chains, place) = (self.setup.chains_of_operation(routes, operation), describe(declared));
        self.inspect(&place, std::slice::from_ref(&form), &chains.links(Some(endpoint)));
        let end = End::Operation(endpoint.clone());
        let target = self.add_target(&form, &chains, end, vec![(None, operation.info.clone())]);
        // The macro lets only tokens through.
        let method = declared.method().parse().unwrap_or_default();
        let choice = Choice { method, endpoint: endpoint.clone(), target };
        let index = self.claim(&form, &chains);
        match self.shapes.get_mut(index) {
            None => self.shapes.push(Shape::Operations {
                first: (routes, operation),
                form,
                choices: vec![choice],
            }),
            Some(Shape::Operations { choices, .. }) => {
                let others = choices.iter().filter(|other| other.method == choice.method);
                self.errors.extend(others.filter_map(|other| clash(declared, other.endpoint.operation())));
                choices.push(choice);
            }
            Some(other) => self.errors.push(format!("{place} matches the same paths as {other}")),
        }
    }

    fn leaf(&mut self, shape: Shape<'a>) -> Leaf {
        match shape {
            Shape::Route { target, .. } => Leaf { operations: Vec::new(), otherwise: target },
            Shape::Operations { first: (routes, operation), form, choices } => {
                let refusal = Rejection::method_not_allowed(choices.iter().map(|it| it.method.clone()));
                let last = Arc::new(NoSuchMethod { endpoint: operation.endpoint.clone(), refusal });
                let chains = self.setup.chains_of(&routes.before);
                Leaf {
                    otherwise: self.add_target(&form, &chains, End::Own(last), Vec::new()),
                    operations: choices,
                }
            }
        }
    }

    /// The chain of requests that match no path, which has to be the first.
    fn add_not_found(&mut self) {
        self.refuse_secured_part("the not-found chain", &self.setup.not_found);
        let chains = self.setup.chains_of(&self.setup.not_found);
        let last = chains.before_security().pop();
        let index = self.add_target(&RouteForm::default(), &chains, End::Own(Arc::new(NotFound)), Vec::new());
        if let Some((target, route)) = self.targets.get_mut(index).zip(self.routes.get_mut(index)) {
            target.cors = chains.cors(last.as_ref());
            self.errors.extend(target.cors.iter().flat_map(Cors::errors));
            route.template = None;
        }
    }

    /// Joins chains, and gives the index of their route.
    fn add_target(
        &mut self,
        form: &RouteForm,
        chains: &Chains<'_>,
        end: End,
        operations: Vec<(Option<Method>, OperationInfo)>,
    ) -> usize {
        let links: Vec<_> = self.bound.iter().cloned().chain(chains.walked(end)).collect();
        let cors = chains.cors(links.last());
        self.errors.extend(cors.iter().flat_map(Cors::errors));
        let base = chains.base_path();
        let template = if form.wildcard {
            format!("{base}{}/*", form.path.trim_end_matches('/'))
        } else {
            format!("{base}{}", form.path)
        };
        self.routes.push(RouteInfo {
            template: Some(template),
            names: form.names.clone(),
            operations,
            body_limit: chains.nearest(|chain| chain.body_limit),
            is_auxiliary: chains.nearest(|chain| chain.auxiliary_end.clone()).is_some(),
        });
        self.targets.push(Target { links, cors });
        self.targets.len() - 1
    }

    /// The index of the shape that has claimed a form, which is the next one if none has.
    fn claim(&mut self, form: &RouteForm, chains: &Chains<'_>) -> usize {
        let prefix = if chains.is_outside_base_path() { &[][..] } else { &self.prefix };
        *self.tree.slot(prefix, form).get_or_insert(self.shapes.len())
    }

    /// Has the links report their startup errors, and gives the hand-written operations among them.
    fn inspect(
        &mut self,
        place: &str,
        forms: &[RouteForm],
        links: &[Arc<dyn Handler>],
    ) -> Vec<(usize, Method, OperationInfo)> {
        let has_wildcard = forms.iter().any(|form| form.wildcard);
        let forms: &[&[String]] = &forms.iter().map(|form| form.names.as_slice()).collect::<Vec<_>>();
        let codecs = &self.setup.settings.codecs;
        let mut placement = Placement {
            place,
            forms,
            has_wildcard,
            codecs,
            authorized: false,
            recycled: false,
            errors: &mut self.errors,
            operations: Vec::new(),
        };
        for link in links {
            link.hooks().inspect(&mut placement);
        }
        placement.operations
    }

    /// In `link(Guard).after_security().link(Secrets)`, the guard would be taken for the end, and come too late.
    fn refuse_secured_part(&mut self, place: &str, chain: &Chain) {
        if chain.secured_parts().next().is_some() {
            let advice = "its links run in the order that you give them, so it has no `after_security`";
            self.errors.push(format!("{place}: {advice}"));
        }
    }

    fn report_unmatched_tags(&mut self) {
        for (tag, _) in &self.setup.tagged {
            let mut operations = self.routes.iter().flat_map(|route| &route.operations).map(|(_, it)| it);
            if !operations.any(|operation| operation.is_generated() && operation.tags().contains(tag)) {
                self.errors.push(format!("no mounted operation has the tag `{tag}`, to stand before"));
            }
        }
    }

    fn report_unmatched(&mut self, unmatched: &[(String, Chain)]) {
        let report = |(name, _): &(String, Chain)| format!("there is no operation `{name}` to stand before");
        self.errors.extend(unmatched.iter().map(report));
    }
}

impl fmt::Display for Shape<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Route { pattern, .. } => write!(f, "the route `{pattern}`"),
            Self::Operations { first, .. } => f.write_str(&describe(first.1.endpoint.operation())),
        }
    }
}

fn describe(operation: OperationRef) -> String {
    format!("the operation `{}` ({} {})", operation.name(), operation.method(), operation.path())
}

/// Why two operations cannot share a shape and method, if they cannot. Those of one API may.
fn clash(ours: OperationRef, theirs: OperationRef) -> Option<String> {
    if !ours.api().is(theirs.api()) {
        Some(format!("{} matches the same requests as {} of another API", describe(ours), describe(theirs)))
    } else if (ours.path(), ours.name()) == (theirs.path(), theirs.name()) {
        Some(format!("{} is mounted twice", describe(ours)))
    } else {
        None
    }
}
