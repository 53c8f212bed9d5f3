//! Pairs the operations of two documents, and compares each pair.

use std::collections::VecDeque;

use foldhash::HashMap;
use specus_common::Json;
use specus_common::openapi::{ADDITIONAL_FIELDS, is_method};

use super::at::At;
use super::change::{Effect, Finding, Flow};
use super::rule::Rule;
use super::side::{Entry, Fields, Side, entries, pair_up};
use super::{Comparison, servers};
use crate::budget::MEMBER;

pub(super) struct Endpoint<'a> {
    pub(super) method: String,
    pub(super) path: &'a str,
    pub(super) item: Fields<'a>,
    pub(super) entry: Entry<'a>,
}

impl<'a> Endpoint<'a> {
    fn all(side: Side<'a>, items: Option<&'a Json>) -> Vec<Self> {
        let mut operations = Vec::new();
        for (path, item) in
            items.into_iter().flat_map(Json::members).filter(|(path, _)| !path.starts_with("x-"))
        {
            let item = side.fields(item);
            let usual =
                item.iter().filter(|(key, _)| is_method(key)).map(|(key, it)| (key.to_uppercase(), *it));
            let others = ADDITIONAL_FIELDS
                .iter()
                .flat_map(|key| entries(&item, key))
                .map(|(key, it)| (key.to_owned(), it));
            for (method, operation) in usual.chain(others) {
                operations.push(Self {
                    method,
                    path,
                    item: item.clone(),
                    entry: Entry::new(side, path, operation),
                });
            }
        }
        operations
    }

    fn exact(&self) -> String {
        format!("{} {}", self.method, self.path)
    }

    fn shape(&self) -> String {
        shape(&self.method, self.path)
    }

    fn servers(&self) -> Option<&&'a Json> {
        let is_stated = |servers: &&&Json| servers.as_array().is_some_and(|servers| !servers.is_empty());
        self.entry.fields.get("servers").filter(is_stated).or(self.item.get("servers").filter(is_stated))
    }
}

/// What is left of an operation's method and path for clients, which never send the names of variables.
pub(super) fn shape(method: &str, path: &str) -> String {
    let literals = path.split('{').map(|part| part.split_once('}').map_or(part, |(_, literal)| literal));
    let path = if path.starts_with('/') { literals.collect::<Vec<_>>().join("{}") } else { path.into() };
    format!("{method} {path}")
}

/// For each old operation, the position of the new one that stands for it.
fn pair(old: &[Endpoint<'_>], new: &[Endpoint<'_>]) -> Vec<Option<usize>> {
    let mut partners = vec![None; old.len()];
    let mut free: Vec<usize> = (0..new.len()).collect();
    for key in [Endpoint::exact, Endpoint::shape] {
        let mut by_key: HashMap<String, VecDeque<usize>> = HashMap::default();
        for position in free {
            by_key.entry(key(&new[position])).or_default().push_back(position);
        }
        for (operation, partner) in old.iter().zip(&mut partners).filter(|(_, partner)| partner.is_none()) {
            *partner = by_key.get_mut(&key(operation)).and_then(VecDeque::pop_front);
        }
        free = by_key.into_values().flatten().collect();
        free.sort_unstable();
    }
    partners
}

impl<'a> Comparison<'_, 'a> {
    /// Compares `paths`, `webhooks` or one callback.
    pub(super) fn path_items(
        &mut self,
        at: &At<'a>,
        kind: &str,
        old: Option<&'a Json>,
        new: Option<&'a Json>,
        flow: Flow,
    ) {
        let locate = |operation: &Endpoint<'_>| match &at.operation {
            Some(_) => at.then(operation.exact()),
            None => At { operation: Some(format!("{kind}{}", operation.exact())), ..at.clone() },
        };
        let old = Endpoint::all(self.sides.old, old);
        let (items, new) = (new, Endpoint::all(self.sides.new, new));
        let partners = pair(&old, &new);
        let mut new: Vec<_> = new.into_iter().map(Some).collect();
        for (old, partner) in old.iter().zip(partners) {
            if at.operation.is_none() {
                self.callbacks.clear();
            }
            match partner.and_then(|position| new[position].take()) {
                Some(new) => {
                    self.operation(&locate(&new).on(Some(&old.entry), Some(&new.entry)), old, &new, flow)
                }
                None => {
                    let site = items.and_then(|items| items.get(old.path)).unwrap_or(at.site);
                    let finding =
                        Finding::new(Rule::OperationRemoved, Effect::Breaking, "the operation was removed");
                    self.report(&At { site, ..locate(old) }, [finding]);
                }
            }
        }
        for added in new.iter().flatten() {
            let finding = Finding::new(Rule::OperationAdded, Effect::Compatible, "the operation was added");
            self.report(&locate(added).on(None, Some(&added.entry)), [finding]);
        }
    }

    fn operation(&mut self, at: &At<'a>, old: &Endpoint<'a>, new: &Endpoint<'a>, flow: Flow) {
        const HANDLED: [&str; 6] =
            ["parameters", "requestBody", "responses", "callbacks", "security", "servers"];
        if !self.sides.spend(MEMBER) {
            return;
        }
        let (before, after) = (&old.entry, &new.entry);
        self.security(at, old, new, flow);
        let request = self.parameters(at, old, new, flow);
        self.body(&request, before.get("requestBody"), after.get("requestBody"), flow);
        self.responses(at, &before.fields, &after.fields, flow.answer());
        self.callbacks(at, &before.fields, &after.fields, flow);

        if old.servers().or(new.servers()).is_some() {
            let (old_root, new_root) =
                (self.sides.old.root().get("servers"), self.sides.new.root().get("servers"));
            let (old, new) = (old.servers().or(old_root.as_ref()), new.servers().or(new_root.as_ref()));
            self.report(&at.then("servers"), servers::compare(self.sides, old, new));
        }
        self.report(at, self.sides.remaining(&before.fields, &after.fields, &HANDLED));
        let methods = old.item.keys().chain(new.item.keys()).copied().filter(|key| is_method(key));
        let handled = Vec::from_iter(methods.chain(ADDITIONAL_FIELDS).chain(["parameters", "servers"]));
        self.report(&at.then("path item"), self.sides.remaining(&old.item, &new.item, &handled));
    }

    fn callbacks(&mut self, at: &At<'a>, old: &Fields<'a>, new: &Fields<'a>, flow: Flow) {
        let by_name = |side: Side<'a>, fields| -> Fields<'a> {
            entries(fields, "callbacks")
                .map(|(name, callback)| (name, side.skip_references(callback)))
                .collect()
        };
        let (old, new) = (by_name(self.sides.old, old), by_name(self.sides.new, new));
        for (name, old, new) in pair_up(&old, &new) {
            let address =
                |callback: Option<&&Json>| callback.map_or(std::ptr::null(), |it| std::ptr::from_ref(*it));
            if self.callbacks.insert((address(old), address(new))) {
                let reversed = Flow { in_request: true, from_client: !flow.from_client };
                self.path_items(
                    &at.then(format!("callback {name}")),
                    "",
                    old.copied(),
                    new.copied(),
                    reversed,
                );
            }
        }
    }
}
