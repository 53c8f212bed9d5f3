//! Names the methods of a controller.

use foldhash::HashMap;

use super::routes::{Route, variables};
use crate::edition::Edition;
use crate::lower::names::{Case, Scope};
use crate::report::Report;

/// What stands between a group's name and the rest in an `operationId`.
const SEPARATORS: [char; 6] = ['_', '/', '.', '-', ':', ' '];

/// `GET /pets/{id}` reads "get pets by id".
fn route_words(route: &Route<'_>) -> String {
    let mut words = route.method.to_ascii_lowercase();
    for segment in route.plain_path.split(['/', '?', '#']).filter(|segment| !segment.is_empty()) {
        let is_variable = variables(segment).next().is_some();
        words.extend([if is_variable { " by " } else { " " }, segment]);
    }
    if words.contains(' ') { words } else { words + " root" }
}

fn stated<'a>(route: &Route<'a>, key: &str) -> Option<&'a str> {
    route.node.text(key).filter(|words| !words.trim().is_empty())
}

/// `module` is the name of the controller's.
pub(super) fn names(
    routes: &[Route<'_>],
    module: &str,
    edition: Edition,
    report: &mut Report,
) -> Vec<String> {
    if edition.has_stable_names() { short_names(routes, module, report) } else { whole_names(routes) }
}

fn whole_names(routes: &[Route<'_>]) -> Vec<String> {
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

/// Each name comes from its own operation alone. Where two still meet, the earlier operation keeps the name.
fn short_names(routes: &[Route<'_>], module: &str, report: &mut Report) -> Vec<String> {
    let mut scope = Scope::new(Case::Snake, &[]);
    let chosen = routes.iter().map(|it| Some(scope.claim(&Case::Snake.of(stated(it, "x-rust-name")?), &[])));
    let chosen: Vec<Option<String>> = chosen.collect();
    let mut name = |route: &Route<'_>| {
        let (id, words) = (stated(route, "operationId"), route_words(route));
        let short = Case::Snake.of(&id.map_or(words.clone(), |id| shortened(id, route, module)));
        if scope.is_free(&short) {
            return scope.claim(&short, &[]);
        }
        let name = scope
            .claim(&id.map_or(short.clone(), |id| Case::Snake.of(id)), &Vec::from_iter(id.map(|_| &*words)));
        let message =
            format!("an earlier operation is named `{short}` too, so the order makes this one `{name}`");
        report.warn("contested-name", route.node, message).help("give one of them an `x-rust-name`");
        name
    };
    routes.iter().zip(chosen).map(|(route, chosen)| chosen.unwrap_or_else(|| name(route))).collect()
}

/// An `operationId`, less what only repeats its route or its controller.
fn shortened(id: &str, route: &Route<'_>, module: &str) -> String {
    // FastAPI adds the path and the method to the function's name.
    let path = route.path.replace(|character: char| !character.is_alphanumeric(), "_");
    let ending = format!("{path}_{}", route.method.to_ascii_lowercase());
    if let Some(function) = id.strip_suffix(&ending).filter(|function| is_name(function)) {
        return function.to_owned();
    }
    let group = |words: &str| -> String {
        let words = Case::Snake.of(words.trim_start_matches("r#"));
        ["_controller", "_api"]
            .iter()
            .find_map(|word| words.strip_suffix(word))
            .unwrap_or(&words)
            .replace('_', "")
    };
    let own = group(module);
    // Google's ids are paths, such as `storage.buckets.list`, in which the group need not come first.
    let mut splits = id.match_indices(SEPARATORS).take(12).map(|(at, _)| (&id[..at], &id[at + 1..]));
    let is_own =
        |head: &str| group(head) == own || head.rsplit('.').next().is_some_and(|last| group(last) == own);
    match splits.find(|(head, rest)| is_own(head) && is_name(rest)) {
        Some((_, rest)) => rest.to_owned(),
        // NestJS names the class, whatever the tag is.
        None => id.replacen("Controller_", "_", 1),
    }
}

fn is_name(words: &str) -> bool {
    words.starts_with(char::is_alphabetic)
}
