//! Server Objects, and the names by which a client chooses among the document's.

use specus_common::Json;
use specus_common::declaration::{Server, ServerVariable};

use crate::api::Named;
use crate::lower::names::{Case, Scope};
use crate::lower::prose;

/// A longer description is a sentence, and no name.
const MOST_WORDS: usize = 3;

/// The document's servers, and a variant for each.
pub(super) fn of_document(root: &Json) -> (Vec<Server>, Vec<Named>) {
    let (nodes, servers): (Vec<&Json>, Vec<Server>) =
        root.list("servers").iter().filter_map(|node| Some((node, declare(node)?))).unzip();
    let words = Vec::from_iter(nodes.iter().zip(&servers).map(|(node, server)| words(node, server)));
    let names = Scope::new(Case::Pascal, &[]).claim_all(&words, "server");
    let named = |((node, server), name)| Named { name, doc: doc(node, server) };
    let variants = nodes.into_iter().zip(&servers).zip(names).map(named).collect();
    (servers, variants)
}

/// The server of an operation, unless that only repeats one of the document's.
pub(super) fn of_operation(node: &Json, root: &Json) -> Option<Server> {
    let is_same = |other: &Json| other.text("url") == node.text("url");
    declare(node).filter(|_| !root.list("servers").first().is_some_and(is_same))
}

fn declare(node: &Json) -> Option<Server> {
    let url = node.text("url")?.trim();
    // YAML makes a number of a port.
    let text = |value: &Json| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let names = url.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
    let variable = |name: &str| {
        let stated = node.get("variables").and_then(|all| all.get(name));
        ServerVariable {
            name: name.to_owned(),
            default: stated.and_then(|it| it.get("default")).filter(|it| !it.is_null()).map(text),
            allowed: stated.iter().flat_map(|it| it.list("enum")).map(text).collect(),
        }
    };
    let names: indexmap::IndexSet<&str> = names.collect();
    Some(Server { url: url.to_owned(), variables: names.into_iter().map(variable).collect() })
}

fn words(node: &Json, server: &Server) -> String {
    let is_short = |text: &&str| (1..=MOST_WORDS).contains(&text.split_whitespace().count());
    let described = node.text("description").filter(is_short).map(|text| {
        let is_noise =
            |word: &&str| ["the", "server"].iter().any(|it| word.trim_matches('.').eq_ignore_ascii_case(it));
        Vec::from_iter(text.split_whitespace().filter(|word| !is_noise(word))).join(" ")
    });
    let stated = node.text("x-rust-name").or(node.text("name")).map(str::to_owned);
    // Of two servers that differ only in their scheme, the secure one has the plainer name.
    let located = || server.url.trim_start_matches("https://").replace(|it: char| !it.is_alphanumeric(), " ");
    let words =
        stated.or(described).filter(|words| words.contains(char::is_alphanumeric)).unwrap_or_else(located);
    if words.contains(char::is_alphanumeric) {
        words.trim().chars().take(60).collect()
    } else {
        "root".to_owned()
    }
}

fn doc(node: &Json, server: &Server) -> String {
    let mut text =
        format!("The server at `{}`.\n\n{}", server.url, node.text("description").unwrap_or_default());
    for ServerVariable { name, default, allowed } in &server.variables {
        text += &match default {
            Some(default) => format!("\n\nIts variable `{name}` is `{default}` by default."),
            None => format!("\n\nIts variable `{name}` needs a value."),
        };
        if !allowed.is_empty() {
            text += &format!(" It is one of `{}`.", allowed.join("`, `"));
        }
    }
    prose::comment(&text).unwrap_or_default()
}
