//! Checking a router's plan and compiling it into an [`App`].

use std::fmt;
use std::sync::Arc;

use foldhash::HashSet;

use super::app::{Choice, Leaf};
use super::refusals::{NoSuchMethod, NotFound};
use super::routes::Operation;
use super::segment::Segment;
use super::tree::Tree;
use super::{App, Connection, Entry, Form, Plan, Router, Routes, Target, pattern};
use crate::channel::{Endpoint, Handler, Placement};
use crate::{Chain, Cors, Rejection};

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

impl Router {
    /// Reports all startup errors. Serving does it too; call this before using the router as a tower
    /// `Service`, which can only log them and answer 500.
    pub fn check(&self) -> Result<(), StartupError> {
        compile(&self.plan).map(drop)
    }

    /// Compiles the router and tells its controllers, once.
    pub(crate) fn start(&self) -> Result<&Arc<Connection>, StartupError> {
        let started = self.started.get_or_init(|| {
            let app = compile(&self.plan)?;
            let mut told = HashSet::default();
            for link in app.targets.iter().chain([&app.not_found]).flat_map(|target| &target.links) {
                if told.insert(link.address()) {
                    link.did_add_to_channel();
                }
            }
            Ok(Arc::new(Connection { app: Arc::new(app), peer: None, certificates: None, shutdown: None }))
        });
        started.as_ref().map_err(Clone::clone)
    }
}

fn compile(plan: &Arc<Plan>) -> Result<App, StartupError> {
    let base = plan.base_path.as_deref().unwrap_or_default();
    let mut compiler = Compiler {
        plan,
        prefix: base.split('/').skip(1).map(|text| Segment::from_pieces(&[text])).collect(),
        tree: Tree::default(),
        shapes: Vec::new(),
        targets: Vec::new(),
        errors: plan.errors.clone(),
    };
    compiler.report_strays(&plan.strays);
    for entry in &plan.entries {
        match entry {
            Entry::Route { pattern, chain } => compiler.add_route(pattern, chain),
            Entry::Mounted(routes) => compiler.add_routes(routes),
        }
    }
    let leaves = std::mem::take(&mut compiler.shapes).into_iter().map(|shape| compiler.leaf(shape)).collect();
    compiler.inspect("the not-found chain", &[Form::default()], &[&plan.not_found], None);
    let mut not_found = compiler.target(&Form::default(), &[&plan.not_found], None);
    not_found.template = None;
    not_found.links.push(Arc::new(NotFound));

    let Compiler { tree, targets, errors: mut messages, .. } = compiler;
    messages.extend(crate::export::clashes(plan));
    // A policy or a controller that many chains share is reported once.
    let mut seen = HashSet::default();
    messages.retain(|message| seen.insert(message.clone()));
    if !messages.is_empty() {
        return Err(StartupError { messages });
    }
    let (settings, front) = (plan.settings.started(), plan.before.links.len());
    Ok(App {
        settings,
        front,
        tree,
        leaves,
        targets,
        not_found,
        #[cfg(feature = "docs-page")]
        published: crate::export::Published::new(plan.clone()),
    })
}

struct Compiler<'a> {
    plan: &'a Plan,
    prefix: Vec<Segment>,
    tree: Tree,
    shapes: Vec<Shape<'a>>,
    targets: Vec<Target>,
    errors: Vec<String>,
}

/// Who has claimed a shape of path.
enum Shape<'a> {
    Route { pattern: &'a str, target: usize },
    Operations { first: (&'a Routes, &'a Operation), form: Form, choices: Vec<Choice> },
}

impl<'a> Compiler<'a> {
    fn add_route(&mut self, pattern: &'a str, chain: &Chain) {
        let place = format!("the route `{pattern}`");
        let forms = match pattern::parse(pattern) {
            Ok(forms) => forms,
            Err(cause) => return self.errors.push(format!("{place}: {cause}")),
        };
        if chain.links.is_empty() {
            self.errors.push(format!("{place}: no controller is linked to it"));
        }
        self.inspect(&place, &forms, &[chain], None);
        for form in &forms {
            let target = self.add_target(form, &[chain], None);
            let index = *self.tree.slot(&self.prefix, form).get_or_insert(self.shapes.len());
            match self.shapes.get(index) {
                None => self.shapes.push(Shape::Route { pattern, target }),
                Some(other) => self.errors.push(format!("{place} matches the same paths as {other}")),
            }
        }
    }

    fn add_routes(&mut self, routes: &'a Routes) {
        self.report_strays(&routes.strays);
        for operation in &routes.operations {
            let endpoint = &operation.endpoint;
            let (form, place) = (pattern::template(endpoint.template()), describe(&**endpoint));
            let chains = [&routes.before, &operation.before];
            self.inspect(&place, std::slice::from_ref(&form), &chains, Some(&**endpoint));
            let target = self.add_target(&form, &chains, Some(endpoint.clone()));
            if let Some(target) = self.targets.last_mut() {
                target.operation_id = Some(endpoint.id().unwrap_or(endpoint.name()).to_owned());
            }
            let choice = Choice { method: endpoint.method(), endpoint: endpoint.clone(), target };
            let index = *self.tree.slot(&self.prefix, &form).get_or_insert(self.shapes.len());
            match self.shapes.get_mut(index) {
                None => self.shapes.push(Shape::Operations {
                    first: (routes, operation),
                    form,
                    choices: vec![choice],
                }),
                Some(Shape::Operations { choices, .. }) => {
                    let rivals = choices.iter().filter(|other| other.method == choice.method);
                    self.errors.extend(rivals.filter_map(|other| clash(&**endpoint, &*other.endpoint)));
                    choices.push(choice);
                }
                Some(other) => self.errors.push(format!("{place} matches the same paths as {other}")),
            }
        }
    }

    fn leaf(&mut self, shape: Shape<'a>) -> Leaf {
        match shape {
            Shape::Route { target, .. } => Leaf { operations: Vec::new(), otherwise: target },
            Shape::Operations { first: (routes, operation), form, choices } => {
                let refusal = Rejection::method_not_allowed(choices.iter().map(|it| it.method.clone()));
                let last = Arc::new(NoSuchMethod { endpoint: operation.endpoint.clone(), refusal });
                Leaf { otherwise: self.add_target(&form, &[&routes.before], Some(last)), operations: choices }
            }
        }
    }

    fn add_target(&mut self, form: &Form, chains: &[&Chain], last: Option<Arc<dyn Handler>>) -> usize {
        let target = self.target(form, chains, last);
        self.targets.push(target);
        self.targets.len() - 1
    }

    /// Joins chains. Of their settings, the one nearest the end holds.
    fn target(&mut self, form: &Form, chains: &[&Chain], last: Option<Arc<dyn Handler>>) -> Target {
        let plan = self.plan;
        let chains = || std::iter::once(&plan.before).chain(chains.iter().copied());
        let links: Vec<_> = chains().flat_map(|chain| &chain.links).cloned().chain(last).collect();
        let own = links.last().and_then(|link| link.cors());
        let cors =
            own.or_else(|| chains().rev().find_map(|it| it.cors.clone())).or_else(|| plan.cors.clone());
        self.errors.extend(cors.iter().flat_map(Cors::errors));
        let base = plan.base_path.as_deref().unwrap_or_default();
        let template = if form.wildcard {
            format!("{base}{}/*", form.path.trim_end_matches('/'))
        } else {
            format!("{base}{}", form.path)
        };
        Target {
            links,
            template: Some(template),
            names: form.names.clone(),
            operation_id: None,
            body_limit: chains().rev().find_map(|chain| chain.body_limit),
            cors,
        }
    }

    fn inspect(&mut self, place: &str, forms: &[Form], chains: &[&Chain], last: Option<&dyn Handler>) {
        let codecs = &self.plan.settings.codecs;
        let mut placement =
            Placement { place, forms, codecs, authorized: false, recycled: false, errors: &mut self.errors };
        let chains = std::iter::once(&self.plan.before).chain(chains.iter().copied());
        for link in chains.flat_map(|chain| &chain.links).map(|link| &**link).chain(last) {
            link.inspect(&mut placement);
        }
    }

    fn report_strays(&mut self, strays: &[(String, Chain)]) {
        let report = |(name, _): &(String, Chain)| format!("there is no operation `{name}` to stand before");
        self.errors.extend(strays.iter().map(report));
    }
}

impl fmt::Display for Shape<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Route { pattern, .. } => write!(f, "the route `{pattern}`"),
            Self::Operations { first, .. } => f.write_str(&describe(&*first.1.endpoint)),
        }
    }
}

fn describe(endpoint: &dyn Endpoint) -> String {
    format!("the operation `{}` ({} {})", endpoint.name(), endpoint.method(), endpoint.template())
}

/// Why two operations cannot share a shape and method, if they cannot.
fn clash(ours: &dyn Endpoint, theirs: &dyn Endpoint) -> Option<String> {
    if ours.api() != theirs.api() {
        Some(format!("{} matches the same requests as {} of another API", describe(ours), describe(theirs)))
    } else if (ours.template(), ours.name()) == (theirs.template(), theirs.name()) {
        Some(format!("{} is mounted twice", describe(ours)))
    } else {
        None
    }
}
