//! The schemas that the document names.

use foldhash::HashMap;
use specus_common::{Json, Kinds};

use super::type_kind::TypeKind;
use super::{Home, NameHint, Schemas, Source, View, own_types};
use crate::api::{Model, Shape, Ty, TypeId};
use crate::lower::prose;
use crate::report::Place;
use crate::tree::address;

#[derive(Clone, Copy)]
pub(super) struct Component {
    id: TypeId,
    kinds: Kinds,
    /// The kinds that its model holds, where it allows others too.
    described: Option<Kinds>,
}

impl<'a> Schemas<'a> {
    /// Gives each component a model, in the document's order. `types` are the user's own.
    pub(super) fn declare_components(&mut self, types: &[(String, String)]) {
        let root = &self.reader.document.root;
        let all: Vec<(&str, &Json)> =
            root.get("components").into_iter().flat_map(|it| it.members_of("schemas")).collect();
        let stated = all.iter().filter_map(|(name, node)| Some((*name, self.stated_type(node)?)));
        let foreign: HashMap<&str, &str> =
            stated.chain(types.iter().map(|(name, path)| (name.as_str(), path.as_str()))).collect();
        self.features.extend(foreign.values().filter_map(|path| own_types::library(path)));
        for (name, _) in types.iter().filter(|(name, _)| all.iter().all(|(known, _)| known != name)) {
            let message =
                format!("a type is given for `{name}`, but the document has no schema of that name");
            self.report.error_at(Place::Nowhere, message).suggest(name, all.iter().map(|(name, _)| *name));
        }
        self.names = all.iter().map(|(name, node)| (address(node), *name)).collect();
        self.allowance += 16 * all.len();
        self.find_subtypes(&all);
        let is_alias = |(name, node): &&(&str, &'a Json)| {
            !foreign.contains_key(name)
                && !self.reader.named.contains(&address(node))
                && self.reader.only_refers(node)
        };
        self.reader.aliases = all.iter().filter(is_alias).map(|(_, node)| address(node)).collect();
        // A component that states a type or adds a constraint is a model, even if it is equal to another.
        let is_own = |(name, node): &&(&str, &'a Json)| {
            let is_origin =
                || self.reader.view(&[node]).origin.is_some_and(|origin| std::ptr::eq(origin, *node));
            foreign.contains_key(name) || self.reader.own(node).get("type").is_some() || is_origin()
        };
        let named: Vec<usize> = all.iter().filter(is_own).map(|(_, node)| address(node)).collect();
        self.reader.named.extend(named);

        let mut views: Vec<(TypeId, View<'a>)> = Vec::new();
        for (name, node) in all {
            let view = self.reader.view(&[node]);
            let shape = foreign.get(name).map(|path| Shape::Foreign((*path).to_owned())).unwrap_or_default();
            let (component, doc) = (Some(name.to_owned()), prose::description(node));
            self.models.push(Model { component, doc, shape, ..Model::default() });
            self.sources.push(Source {
                hint: NameHint::new(name, "model"),
                node: Some(node),
                inline_schema: None,
                place: node,
                home: Some(Home::Component(views.len())).filter(|_| self.reader.edition.has_stable_names()),
                twin: None,
            });
            if self.reader.edition.has_stable_names() {
                self.find_definitions(views.len(), node, "");
            }
            views.push((views.len(), view));
        }
        // Of several names for the same schema, the model goes to the one that does not refer to another.
        views.sort_by_key(|(_, view)| {
            let outer = view
                .nodes
                .iter()
                .skip(1)
                .take_while(|_| !view.origin.is_some_and(|it| std::ptr::eq(it, view.nodes[0])));
            outer.filter(|node| self.names.contains_key(&address(node))).count()
        });
        views.retain(|(id, view)| !self.adopt(*id, view));
        self.queue.make_contiguous().sort_by_key(|(id, _)| *id);
        self.drain();
        // What is left are further names for a type, which can be known only once the models are.
        for (id, view) in views {
            self.enter(Home::Component(id));
            self.models[id].shape =
                Shape::Alias(self.type_of(&view, &NameHint::member(id, "")).ty.without_null());
        }
    }

    /// Makes a component the model of its view, unless that has one already or needs none.
    fn adopt(&mut self, id: TypeId, view: &View<'a>) -> bool {
        if view.parts.is_empty() || self.components.contains_key(&view.key()) {
            return false;
        }
        let is_foreign = matches!(self.models[id].shape, Shape::Foreign(_));
        let described = match self.reader.type_kind(view) {
            TypeKind::Loose(kinds) if !is_foreign => Some(kinds),
            _ => None,
        };
        self.components.insert(view.key(), Component { id, kinds: view.kinds, described });
        if !is_foreign {
            self.inspect(view);
            self.models[id].nullable = view.null && described.is_none();
            self.queue.push_back((id, described.map_or_else(|| view.clone(), |kinds| view.only(kinds))));
        }
        true
    }

    /// The type of the component that says just what a view does.
    pub(super) fn component(&self, view: &View<'a>) -> Option<Ty> {
        let Component { id, kinds, described } = *self.components.get(&view.key())?;
        let is_foreign = matches!(self.models[id].shape, Shape::Foreign(_));
        match described {
            Some(_) if view.kinds == kinds => Some(Ty::Loose(Box::new(Ty::Named(id)))),
            _ => (is_foreign || view.kinds == described.unwrap_or(kinds)).then_some(Ty::Named(id)),
        }
    }

    /// The discriminator that a component states itself, if it leaves the members to those that extend it.
    pub(super) fn inherited_discriminator(&self, node: &'a Json) -> Option<&'a Json> {
        let node = self.reader.own(node);
        let mut own = std::iter::once(node).chain(node.list("allOf"));
        let holder =
            own.find(|it| it.get("discriminator").and_then(|it| it.text("propertyName")).is_some())?;
        holder.get("discriminator").filter(|_| holder.get("oneOf").or(holder.get("anyOf")).is_none())
    }

    /// Finds what each discriminator can pick: the targets of its mapping, and all that extend its schema.
    fn find_subtypes(&mut self, all: &[(&str, &'a Json)]) {
        for (_, node) in all {
            if let Some(discriminator) = self.inherited_discriminator(node) {
                let mapped = discriminator.members_of("mapping");
                let mapped = mapped.filter_map(|(_, value)| self.reader.document.mapping_target(value));
                self.subtypes
                    .insert(address(node), mapped.filter(|subtype| !std::ptr::eq(*subtype, *node)).collect());
            }
        }
        if self.subtypes.is_empty() {
            return;
        }
        for (_, node) in all.iter().filter(|(_, node)| node.get("allOf").is_some()) {
            for ancestor in self.reader.closure(node).into_iter().skip(1) {
                if let Some(subtypes) = self.subtypes.get_mut(&address(ancestor)) {
                    subtypes.push(node);
                    self.reader.named.extend([address(node), address(ancestor)]);
                }
            }
        }
        for subtypes in self.subtypes.values_mut() {
            let mut seen = foldhash::HashSet::default();
            subtypes.retain(|subtype| seen.insert(address(subtype)));
        }
    }

    /// Whether a model is a component whose discriminator picks among those that extend it.
    pub(super) fn is_parent(&self, id: TypeId, view: &View<'a>) -> bool {
        let node = self.sources[id].node.filter(|_| self.models[id].component.is_some());
        let has_subtypes = node
            .and_then(|node| self.subtypes.get(&address(node)))
            .is_some_and(|subtypes| !subtypes.is_empty());
        has_subtypes && matches!(self.reader.type_kind(view), TypeKind::Record | TypeKind::Map)
    }
}
