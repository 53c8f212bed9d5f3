//! Gathers operations into controllers, and names those.

use foldhash::HashMap;
use indexmap::IndexMap;
use specus_common::Json;

use super::routes::{Route, RouteKind};
use crate::api::Controller;
use crate::edition::Edition;
use crate::lower::names::{Case, Scope, join};
use crate::lower::prose;
use crate::options::GroupBy;

/// What stands beside the controllers' modules, and the crates that a module would hide.
const MODULES: &[&str] = &["models", "export_notes", "specus", "std", "core", "mod", "main", "lib"];

fn first_tag<'a>(route: &Route<'a>) -> Option<&'a str> {
    route.node.list("tags").first()?.as_str().filter(|tag| !tag.trim().is_empty())
}

fn words(route: &Route<'_>, group_by: GroupBy) -> String {
    let stated = route.node.text("x-controller").or(route.item.text("x-controller"));
    let mut literals =
        route.template().split('/').filter(|segment| !segment.is_empty() && !segment.contains('{'));
    let words = match (stated, route.kind, group_by) {
        (Some(stated), ..) => stated.to_owned(),
        (None, RouteKind::Webhook, _) => "webhooks".to_owned(),
        (None, RouteKind::Callback, _) => "callbacks".to_owned(),
        (None, RouteKind::Path, GroupBy::Tag) => {
            first_tag(route).or_else(|| literals.next()).unwrap_or_default().to_owned()
        }
        (None, RouteKind::Path, GroupBy::Resource) => literals.collect::<Vec<&str>>().join(" "),
    };
    if words.is_empty() { "root".to_owned() } else { words }
}

/// springdoc's tags are the names of classes, such as `pet-controller`.
fn module_words(words: &str, edition: Edition) -> String {
    let words = Case::Snake.of(words);
    words
        .strip_suffix("_controller")
        .filter(|_| edition.has_stable_names())
        .map_or(words.clone(), str::to_owned)
}

pub(super) fn group<'a>(
    root: &Json,
    routes: Vec<Route<'a>>,
    group_by: GroupBy,
    edition: Edition,
) -> Vec<(Controller, Vec<Route<'a>>)> {
    const LONGEST: usize = 100;
    let mut groups: IndexMap<(bool, String), Vec<Route<'a>>> = IndexMap::new();
    for route in routes {
        // A module can be a file, whose name has a limit.
        let words: String = words(&route, group_by).chars().take(LONGEST).collect();
        groups.entry((route.is_served(), module_words(&words, edition))).or_default().push(route);
    }
    let tags: HashMap<&str, &Json> =
        root.list("tags").iter().filter_map(|tag| Some((tag.text("name")?, tag))).collect();
    let mut modules = Scope::new(Case::Snake, MODULES);
    let controller = |((served, words), routes): ((bool, String), Vec<Route<'a>>)| {
        let tag = routes
            .iter()
            .find_map(first_tag)
            .filter(|tag| routes.iter().all(|it| first_tag(it) == Some(tag)));
        let described = tag
            .filter(|tag| module_words(tag, edition) == words)
            .and_then(|tag| prose::description(tags.get(tag)?));
        let doc = match served {
            true => described.unwrap_or_else(|| format!("The `{words}` operations.")),
            false => "Requests that this API sends. Whoever receives them implements the trait and mounts its routes.".to_owned(),
        };
        let module = modules.claim(&words, &[if served { "api" } else { "received" }]);
        let stem = Case::Pascal.of(&words);
        let name = match join(stem.strip_suffix("Controller").unwrap_or(&stem), "controller") {
            taken if taken == "ResourceController" => "ResourceApiController".to_owned(),
            name => name,
        };
        let ignores_bodies =
            edition.forgives_senders() && routes.iter().any(|it| it.node.get("requestBody").is_none());
        let tag = tag.map(str::to_owned);
        (Controller { module, name, tag, doc, served, ignores_bodies, operations: Vec::new() }, routes)
    };
    groups.into_iter().map(controller).collect()
}
