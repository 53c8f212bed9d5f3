//! What breaks a program that was written against the code of the old document.
//!
//! It compares the code that the generator writes for the two, so it knows none of the generator's rules. A
//! new `operationId` is nothing to a client, but a method's new name to a program.

mod surface;

use foldhash::HashMap;
use specus_common::pointer;

use self::surface::{Item, surface};
use super::change::{Change, Effect};
use super::operation::shape;
use super::rule::Rule;
use super::side::pair_up;
use crate::api::{Api, Controller, Operation};
use crate::emit;

/// The changes, or why the code cannot be had.
pub(crate) fn compare(old: &Api, new: &Api) -> Result<Vec<Change>, String> {
    let [old_files, new_files] = [old, new].map(|api| emit::folder(api).map_err(|error| error.to_string()));
    let (old_files, new_files) = (old_files?, new_files?);
    let has = |files: &[emit::File], file: &emit::File| {
        files.iter().any(|it| it.name == file.name && it.text == file.text)
    };
    let before = surface(old_files.iter().filter(|file| !has(&new_files, file)))?;
    let after = surface(new_files.iter().filter(|file| !has(&old_files, file)))?;

    let mut comparison = Comparison::default();
    comparison.operations(old, new, |path| before.contains_key(path));
    let models =
        new.models.iter().filter_map(|model| Some((model.name.as_str(), model.component.as_deref()?)));
    comparison.components = models.collect();
    for (path, item) in &before {
        let successor = comparison.renamed.get(path).unwrap_or(path).clone();
        match after.get(&successor) {
            Some(new) => comparison.item(&successor, item, new),
            // The types of an operation that is gone go with its method.
            None if comparison.gone.contains(path) => {}
            None => comparison.note(Rule::CodeRemoved, path, None, format!("the {} was removed", item.kind)),
        }
    }
    Ok(comparison.changes)
}

#[derive(Default)]
struct Comparison<'a> {
    changes: Vec<Change>,
    /// The new path of each input and response type of an operation that has another name.
    renamed: HashMap<String, String>,
    /// The paths of those of the operations that were removed.
    gone: foldhash::HashSet<String>,
    /// The old and the new names of the methods that were renamed, each with its module.
    methods: foldhash::HashSet<(usize, &'a str, &'a str)>,
    /// The operation that each method or type is for, by its module and its name.
    owners: HashMap<(&'a str, &'a str), &'a Operation>,
    /// The schema of each model that has a name in the document.
    components: HashMap<&'a str, &'a str>,
}

fn operations(api: &Api) -> impl Iterator<Item = (&Controller, &Operation)> {
    api.controllers.iter().flat_map(|controller| controller.operations.iter().map(move |it| (controller, it)))
}

/// As its file is named.
fn module_of(controller: &Controller) -> &str {
    controller.module.trim_start_matches("r#")
}

impl<'a> Comparison<'a> {
    /// Finds the operations that have other names, so that each is one change and not six.
    fn operations(&mut self, old: &'a Api, new: &'a Api, was_there: impl Fn(&str) -> bool) {
        let key =
            |(controller, it): (&Controller, &Operation)| (controller.served, shape(&it.method, &it.path));
        let mut successors: HashMap<_, Vec<_>> = HashMap::default();
        operations(new).for_each(|it| successors.entry(key(it)).or_default().push(it));
        for (controller, it) in operations(old).chain(operations(new)) {
            self.owners
                .extend([&it.name, &it.input, &it.output].map(|name| ((module_of(controller), &**name), it)));
        }
        for (from, before) in operations(old) {
            let types = |controller: &Controller, it: &Operation| {
                [&it.input, &it.output].map(|name| format!("{}::{name}", module_of(controller)))
            };
            let candidates = successors.entry(key((from, before))).or_default();
            if candidates.is_empty() {
                self.gone.extend(types(from, before).into_iter().filter(|_| old.server));
                continue;
            }
            let (to, after) =
                candidates.remove(candidates.iter().position(|(_, it)| it.name == before.name).unwrap_or(0));
            let method = |controller: &Controller, it: &Operation| {
                format!("{}::{}::{}", module_of(controller), controller.name, it.name)
            };
            let names = |controller, it| {
                old.server.then(|| method(controller, it)).into_iter().chain(types(controller, it))
            };
            let pairs = names(from, before).zip(names(to, after)).enumerate();
            // An operation without inputs may have no type for them.
            let is_named = |at: usize, path: &str| at == 0 && old.server || was_there(path);
            let others = pairs.filter(|(at, (old, new))| old != new && is_named(*at, old));
            let others = Vec::from_iter(others.map(|(_, pair)| pair));
            let Some((first, rest)) = others.split_first() else { continue };
            let rest = rest.iter().map(|(old, new)| format!(", and `{old}` is `{new}`"));
            let message = format!("is now `{}`{}", first.1, String::from_iter(rest));
            self.changes.push(for_operation(
                Change::new(Rule::CodeRenamed, Effect::Breaking, first.0.clone(), message),
                after,
            ));
            self.renamed.extend(types(from, before).into_iter().zip(types(to, after)));
            if method(from, before) != method(to, after) {
                self.methods.extend([(0, module_of(from), &*before.name), (1, module_of(to), &*after.name)]);
            }
        }
    }

    fn item(&mut self, path: &str, old: &Item, new: &Item) {
        if old.kind != new.kind {
            return self.note(
                Rule::CodeChanged,
                path,
                None,
                format!("the {} became {}", old.kind, with_article(new.kind)),
            );
        }
        let module = path.split("::").next().unwrap_or_default();
        for (name, before, after) in pair_up(&old.members, &new.members) {
            let is_renamed =
                |side| old.member == "method" && self.methods.contains(&(side, module, name.as_str()));
            let (rule, message) = match (before, after) {
                _ if is_renamed(0) || is_renamed(1) => continue,
                (Some(before), Some(after)) if before.signature != after.signature => {
                    let [before, after] = contrasted([&before.signature, &after.signature]);
                    (Rule::CodeChanged, format!("changed from `{before}` to `{after}`"))
                }
                (Some(_), None) => (Rule::CodeRemoved, format!("the {} was removed", old.member)),
                (None, Some(after)) if after.is_obligatory => {
                    (Rule::CodeAdded, format!("the {} was added", new.member))
                }
                _ => continue,
            };
            self.note(rule, path, Some(&name).filter(|name| !name.is_empty()), message);
        }
    }

    fn note(&mut self, rule: Rule, path: &str, member: Option<&String>, message: String) {
        let place = member.map_or_else(|| path.to_owned(), |member| format!("{path}::{member}"));
        let mut change = Change::new(rule, Effect::Breaking, place, message);
        let (module, name) = path.split_once("::").unwrap_or_default();
        let mut names = std::iter::once(name).chain(member.map(String::as_str));
        if let Some(operation) = names.find_map(|name| self.owners.get(&(module, name))) {
            change = for_operation(change, operation);
        } else if let Some(component) = self.components.get(name).filter(|_| module == "models") {
            change.pointer = format!("/components/schemas/{}", pointer::escape(component));
        }
        self.changes.push(change);
    }
}

fn for_operation(change: Change, Operation { method, path, .. }: &Operation) -> Change {
    let section = if path.starts_with('/') { "paths" } else { "webhooks" };
    let pointer = format!("/{section}/{}/{}", pointer::escape(path), method.to_lowercase());
    Change { operation: Some(format!("{method} {path}")), pointer, ..change }
}

fn with_article(noun: &str) -> String {
    format!("{} {noun}", if noun.starts_with(['a', 'e', 'i']) { "an" } else { "a" })
}

/// Two signatures. Of long ones, such as that of a router with its many bounds, only what differs is kept.
fn contrasted(texts: [&str; 2]) -> [String; 2] {
    const LONG: usize = 160;
    const CONTEXT: usize = 2;
    let [old, new] = texts.map(|text| Vec::from_iter(text.split(' ')));
    if texts.iter().all(|text| text.len() <= LONG) {
        return texts.map(str::to_owned);
    }
    [(&old, &new), (&new, &old)].map(|(own, other)| {
        let is_near = |at: usize| {
            own.iter()
                .take(at + CONTEXT + 1)
                .skip(at.saturating_sub(CONTEXT))
                .any(|word| !other.contains(word))
        };
        let mut words =
            Vec::from_iter((0..own.len()).map(|at| if at < CONTEXT || is_near(at) { own[at] } else { "…" }));
        words.dedup_by(|word, before| *word == "…" && *before == "…");
        words.join(" ")
    })
}
