//! Builds a tree from keys with paths in brackets: `order[items][0][price]=3`, `order[tags][]=new`.

use std::borrow::Cow;

use indexmap::IndexMap;

use super::root;
use super::values::REPEATED;
use crate::fault::Detail;
use crate::model::{Budget, Node};

/// A key, how much of it has been followed, and its value.
pub(in crate::codec) type Entry<'a> = (Cow<'a, str>, usize, Node<'a>);

/// Whether the text is one or more steps in brackets.
pub(super) fn is_path(text: &str) -> bool {
    text.starts_with('[') && text.ends_with(']')
}

/// The members of the object whose properties the keys begin with.
pub(in crate::codec) fn members<'a>(
    entries: Vec<Entry<'a>>,
    depth: usize,
    budget: &Budget<'_>,
) -> Result<Vec<(Cow<'a, str>, Node<'a>)>, Detail> {
    let depth = descend(&entries, depth, budget)?;
    let mut groups = IndexMap::<String, Vec<Entry<'_>>>::new();
    for (key, at, node) in entries {
        let (name, length) = if at == 0 { (root(&key), root(&key).len()) } else { step(rest(&key, at)) };
        groups.entry(name.to_owned()).or_default().push((key, at + length, node));
    }
    budget.take(groups.len() * size_of::<(Cow<'_, str>, Node<'_>)>())?;
    let mut members = Vec::with_capacity(groups.len());
    for (name, entries) in groups {
        budget.take(name.len())?;
        members.push((name.into(), value(entries, depth, budget)?));
    }
    Ok(members)
}

/// The value at the place up to which all the keys have been followed.
pub(super) fn value<'a>(
    mut entries: Vec<Entry<'a>>,
    depth: usize,
    budget: &Budget<'_>,
) -> Result<Node<'a>, Detail> {
    let count = |test: fn(&str) -> bool| entries.iter().filter(|(key, at, _)| test(rest(key, *at))).count();
    let (ends, appends) = (count(str::is_empty), count(|rest| rest.starts_with("[]")));
    match (ends + appends, entries.len()) {
        (0, _) => members(entries, depth, budget).map(Node::Map),
        (1, 1) if ends == 1 => Ok(entries.pop().map_or(Node::Null, |(.., node)| node)),
        (items, all) if items == all => list(entries, depth, budget),
        _ => Err(REPEATED.into()),
    }
}

/// Repeated keys, or keys whose next step is `[]`. As in Rack, `a[][x]=1&a[][y]=2&a[][x]=3` is two
/// objects: a new one begins where a key comes again.
fn list<'a>(entries: Vec<Entry<'a>>, depth: usize, budget: &Budget<'_>) -> Result<Node<'a>, Detail> {
    let depth = descend(&entries, depth, budget)?;
    let (mut items, mut seen) = (Vec::<Vec<Entry<'_>>>::new(), std::collections::HashSet::new());
    for (key, at, node) in entries {
        let at = key.len().min(at + 2);
        let path = rest(&key, at);
        budget.spend(path.len())?;
        let continues = !path.is_empty() && !seen.is_empty() && (path.contains("[]") || !seen.contains(path));
        if !continues {
            seen = Default::default();
            items.push(Vec::new());
        }
        if !path.is_empty() {
            seen.insert(path.to_owned());
        }
        if let Some(item) = items.last_mut() {
            item.push((key, at, node));
        }
    }
    drop(seen);
    budget.take(items.len() * size_of::<Node<'_>>())?;
    let mut list = Vec::with_capacity(items.len());
    for item in items {
        list.push(value(item, depth, budget)?);
    }
    Ok(Node::List(list))
}

/// Pays for sorting the entries into the groups of one level, and gives the levels that are left.
fn descend(entries: &[Entry<'_>], depth: usize, budget: &Budget<'_>) -> Result<usize, Detail> {
    const PER_ENTRY: usize = 120;
    budget.spend(entries.len() * PER_ENTRY)?;
    depth.checked_sub(1).ok_or("is nested too deeply".into())
}

fn rest(key: &str, at: usize) -> &str {
    key.get(at..).unwrap_or_default()
}

/// The names within the brackets of a path.
#[cfg(feature = "multipart")]
pub(in crate::codec) fn steps(mut path: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let (name, length) = step(Some(path).filter(|path| !path.is_empty())?);
        path = rest(path, length);
        Some(name)
    })
}

/// The name in the first brackets, and their length.
fn step(path: &str) -> (&str, usize) {
    let inner = path.strip_prefix('[').unwrap_or(path);
    match inner.split_once("][") {
        Some((name, after)) => (name, path.len() - after.len() - 1),
        None => (inner.strip_suffix(']').unwrap_or(inner), path.len()),
    }
}
