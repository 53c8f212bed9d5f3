//! Gathers operations into controllers, and names both.

use foldhash::HashMap;
use indexmap::IndexMap;
use specus_common::Json;

use super::routes::{Route, RouteKind, variables};
use crate::api::Controller;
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

pub(super) fn group<'a>(
    root: &Json,
    routes: Vec<Route<'a>>,
    group_by: GroupBy,
) -> Vec<(Controller, Vec<Route<'a>>)> {
    const LONGEST: usize = 100;
    let mut groups: IndexMap<(bool, String), Vec<Route<'a>>> = IndexMap::new();
    for route in routes {
        // A module can be a file, whose name has a limit.
        let words: String = words(&route, group_by).chars().take(LONGEST).collect();
        groups.entry((route.is_served(), Case::Snake.of(&words))).or_default().push(route);
    }
    let tags: HashMap<&str, &Json> =
        root.list("tags").iter().filter_map(|tag| Some((tag.text("name")?, tag))).collect();
    let mut modules = Scope::new(Case::Snake, MODULES);
    let controller = |((served, words), routes): ((bool, String), Vec<Route<'a>>)| {
        let tag = routes
            .iter()
            .find_map(first_tag)
            .filter(|tag| routes.iter().all(|it| first_tag(it) == Some(tag)));
        let described =
            tag.filter(|tag| Case::Snake.of(tag) == words).and_then(|tag| prose::description(tags.get(tag)?));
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
        (
            Controller { module, name, tag: tag.map(str::to_owned), doc, served, operations: Vec::new() },
            routes,
        )
    };
    groups.into_iter().map(controller).collect()
}

/// `GET /pets/{id}` reads "get pets by id".
fn route_words(route: &Route<'_>) -> String {
    let mut words = route.method.to_ascii_lowercase();
    for segment in route.path.split(['/', '?', '#']).filter(|segment| !segment.is_empty()) {
        let is_variable = variables(segment).next().is_some();
        words.extend([if is_variable { " by " } else { " " }, segment]);
    }
    if words.contains(' ') { words } else { words + " root" }
}

/// The methods of one controller.
pub(super) fn method_names(routes: &[Route<'_>]) -> Vec<String> {
    let stated = |route: &Route<'_>| {
        let words = route.node.text("x-rust-name").or(route.node.text("operationId"));
        words.filter(|words| !words.trim().is_empty()).map(str::to_owned)
    };
    let mut uses: HashMap<String, usize> = HashMap::default();
    routes.iter().filter_map(stated).for_each(|words| *uses.entry(words).or_default() += 1);
    let words = |route: &Route<'_>| match stated(route) {
        Some(words) if uses.get(&words) == Some(&1) => words,
        Some(words) => format!("{words} {}", route_words(route)),
        None => route_words(route),
    };
    Scope::new(Case::Snake, &[]).claim_all(&routes.iter().map(words).collect::<Vec<String>>(), "operation")
}
