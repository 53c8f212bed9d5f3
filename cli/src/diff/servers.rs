//! Where the API is served.

use indexmap::IndexMap;
use specus_common::Json;

use super::change::{Effect, Finding};
use super::rule::Rule;
use super::side::{Sides, pair_up};

pub(super) fn compare<'a>(sides: Sides<'a>, old: Option<&&'a Json>, new: Option<&&'a Json>) -> Vec<Finding> {
    let by_url = |servers: Option<&&'a Json>| -> IndexMap<&'a str, &'a Json> {
        let servers = servers.and_then(|servers| servers.as_array()).unwrap_or_default();
        servers
            .iter()
            .filter_map(|server| Some((server.text("url")?.trim_end_matches('/'), server)))
            .collect()
    };
    let (all_old, all_new) = (by_url(old), by_url(new));
    // Without servers, the paths are served as they are written.
    let serves = |wanted: &str| {
        all_new.keys().any(|url| path(url) == wanted) || all_new.is_empty() && wanted.is_empty()
    };

    let mut findings = Vec::new();
    for (url, old, new) in pair_up(&all_old, &all_new) {
        match (old, new) {
            (Some(old), Some(new)) => {
                let changes =
                    sides.remaining(&sides.old.fields(old), &sides.new.fields(new), &["url", "name"]);
                let placed = |it: Finding| Finding { message: format!("{} in `{url}`", it.message), ..it };
                findings.extend(changes.into_iter().map(placed));
            }
            (Some(_), None) if !serves(path(url)) => {
                let message = format!("`{url}` was removed, and no other server has its path");
                findings.push(Finding::new(Rule::ServerRemoved, Effect::Breaking, message));
            }
            (Some(_), None) if !url.is_empty() => {
                findings.push(Finding::new(
                    Rule::ServerRemoved,
                    Effect::Unclassified,
                    format!("`{url}` was removed"),
                ));
            }
            (None, Some(_)) if !url.is_empty() => {
                let moves_paths = all_old.is_empty() && !serves("");
                let effect = if moves_paths { Effect::Unclassified } else { Effect::Compatible };
                findings.push(Finding::new(Rule::ServerAdded, effect, format!("`{url}` was added")));
            }
            _ => {}
        }
    }
    findings
}

/// What follows the host.
fn path(url: &str) -> &str {
    match url.split_once("//") {
        Some((_, rest)) => rest.find('/').and_then(|start| rest.get(start..)).unwrap_or_default(),
        None => url,
    }
}
