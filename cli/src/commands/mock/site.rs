//! One document that is being served: its API, and a router for each path below which it answers.

use specus::generated::Api;
use specus::{Method, Router};
use specus_common::Json;
use specus_common::openapi::server_path;

use super::behavior::Behavior;
use super::log;
use crate::instant;
use crate::load::Input;
use crate::options::Options;
use crate::pipeline::{self, Afterwards};
use crate::report::{Failed, Place, Report};

/// What a site is made from.
pub(super) struct Recipe {
    pub input: Input,
    pub options: Options,
    /// A base path of its own, which tells it from other documents with the same paths.
    pub prefix: Option<String>,
    pub behavior: Behavior,
}

pub(super) struct Site {
    /// The document's title, or else the name of its file.
    pub title: String,
    pub api: &'static Api,
    /// The longest base path first, and so the empty one last. All share their controllers, and each is
    /// compiled only when a request needs it.
    pub routers: Vec<(String, Router)>,
    /// The path of the documentation page, and the router that has it.
    pub page: (String, Router),
}

/// How well a router suits a request.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    None,
    /// It has the path, for other methods.
    Path,
    Operation,
}

impl Site {
    pub fn load(recipe: &Recipe, report: &mut Report) -> Result<Self, Failed> {
        let Recipe { input, options, prefix, behavior } = recipe;
        pipeline::run(input, options, report, Afterwards::Hurry, |document, lowered, report| {
            let api = instant::declare(lowered, &document.root);
            let mut bare = behavior.mock(api, prefix.as_deref(), report)?.router();
            log::listen_to(&mut bare);
            if let Err(error) = bare.__finds(&Method::GET, "/") {
                error.messages().iter().for_each(|message| _ = report.error_at(Place::Nowhere, message));
                return Err(Failed);
            }
            let bases = base_paths(&document.root, prefix.as_deref().filter(|_| !behavior.is_proxy()));
            let title =
                document.root.get("info").and_then(|info| info.text("title")).filter(|it| !it.is_empty());
            Ok(Self {
                title: title.map_or_else(|| input.name(), str::to_owned),
                api,
                page: page(&bare, prefix.as_deref().unwrap_or_default()),
                routers: bases.into_iter().map(|base| (base.clone(), under(&bare, &base))).collect(),
            })
        })
    }

    /// The router that suits a request best. Of equals, it is the one with the longest base path.
    pub fn router_for(&self, method: &Method, path: &str) -> Option<(Fit, &Router)> {
        if is_below(path, &self.page.0) {
            return Some((Fit::Operation, &self.page.1));
        }
        let candidates = self.routers.iter().filter(|(base, _)| base.is_empty() || is_below(path, base));
        best(candidates.map(|(_, router)| (fit(router, method, path), router)))
    }
}

/// The first of those that suit best. None is asked after one that has the operation.
pub(super) fn best<'a>(candidates: impl Iterator<Item = (Fit, &'a Router)>) -> Option<(Fit, &'a Router)> {
    let mut best: Option<(Fit, &Router)> = None;
    for (fit, router) in candidates {
        best = best.filter(|(known, _)| *known >= fit).or(Some((fit, router)));
        if fit == Fit::Operation {
            break;
        }
    }
    best
}

pub(super) fn fit(router: &Router, method: &Method, path: &str) -> Fit {
    match router.__finds(method, path) {
        Ok(Some(true)) => Fit::Operation,
        Ok(Some(false)) => Fit::Path,
        Ok(None) | Err(_) => Fit::None,
    }
}

fn is_below(path: &str, base: &str) -> bool {
    path.strip_prefix(base).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

fn under(bare: &Router, base: &str) -> Router {
    let mut router = bare.clone();
    if !base.is_empty() {
        router.base_path(base);
    }
    router
}

/// The paths of all the document's servers, its `prefix`, and the root.
fn base_paths(document: &Json, prefix: Option<&str>) -> Vec<String> {
    let servers = document.get("servers").and_then(Json::as_array).unwrap_or_default();
    let stated = servers.iter().map(server_path).filter(|path| !path.contains('{'));
    let mut all = Vec::from_iter(stated.chain(prefix.map(str::to_owned)).chain([String::new()]));
    all.sort_by(|one, other| other.len().cmp(&one.len()).then_with(|| one.cmp(other)));
    all.dedup();
    all
}

/// The page gives way to a document that has operations at `/docs` or below it.
fn page(bare: &Router, prefix: &str) -> (String, Router) {
    let is_taken = ["/docs", "/docs/page.js"].iter().any(|path| fit(bare, &Method::GET, path) > Fit::None);
    let (path, mut router) = (if is_taken { "/__docs" } else { "/docs" }, under(bare, prefix));
    router.mount_docs(path);
    (format!("{prefix}{path}"), router)
}

/// A base path that is named after a document's file, and that none of the `others` has.
pub(super) fn prefix(input: &Input, others: &[Recipe]) -> String {
    let name = input.name();
    let stem = std::path::Path::new(&name).file_stem().unwrap_or_default().to_string_lossy();
    let stem: String = stem.chars().filter(|it| it.is_ascii_alphanumeric() || "-_".contains(*it)).collect();
    let stem = if stem.is_empty() { "api" } else { &stem };
    let mut names = std::iter::once(format!("/{stem}")).chain((2..).map(|count| format!("/{stem}-{count}")));
    names.find(|name| others.iter().all(|other| other.prefix.as_ref() != Some(name))).unwrap_or_default()
}
