//! Structs and maps.

use std::iter::once;

use foldhash::HashSet;
use indexmap::IndexSet;
use specus_common::Json;
use specus_common::declaration::Role;
use specus_common::describe::Scalar;

use super::array::holding;
use super::type_kind::TypeKind;
use super::{NameHint, Schemas, View};
use crate::api::{Field, Shape, Ty, TypeId, TypeUse};
use crate::budget::BYTES_PER_UNIT;
use crate::lower::names::{Case, Scope};
use crate::lower::prose;
use crate::tree::address;

/// How many undeclared properties of one schema get a suggestion, each of which costs a look at every name.
const SUGGESTIONS: usize = 8;

/// Finds the parts of a view that say something of a property, without a look at each part.
struct PropertyIndex<'a, 'v> {
    parts: &'v [&'a Json],
    /// Each name with the index of a part that declares it, sorted.
    declarers: Vec<(&'a str, usize)>,
    /// The indexes of the parts that speak of properties which they do not declare.
    general: Vec<usize>,
}

impl<'a, 'v> PropertyIndex<'a, 'v> {
    fn new(view: &'v View<'a>) -> Self {
        let (mut declarers, mut general) = (Vec::new(), Vec::new());
        for (index, part) in view.parts.iter().enumerate() {
            declarers.extend(part.members_of("properties").map(|(name, _)| (name, index)));
            general.extend(part.get("patternProperties").or(part.get("additionalProperties")).map(|_| index));
        }
        declarers.sort_unstable();
        Self { parts: &view.parts, declarers, general }
    }

    fn of(&self, name: &str) -> Vec<&'a Json> {
        let rest = &self.declarers[self.declarers.partition_point(|(other, _)| *other < name)..];
        let declarers = rest.iter().take_while(|(other, _)| *other == name).map(|(_, index)| index);
        let mut indexes: Vec<usize> = declarers.chain(&self.general).copied().collect();
        indexes.sort_unstable();
        indexes.dedup();
        indexes.into_iter().map(|index| self.parts[index]).collect()
    }
}

impl<'a> Schemas<'a> {
    fn others(&mut self, view: &View<'a>, hint: &NameHint) -> TypeUse {
        let unevaluated = self.reader.unevaluated_rest(view).map(|(rest, _)| rest);
        let roots: Vec<&Json> = view.all("additionalProperties").chain(unevaluated).collect();
        holding(Ty::Map, "additionalProperties", self.place(&self.reader.view(&roots), &hint.value()))
    }

    pub(super) fn map(&mut self, view: &View<'a>, hint: &NameHint) -> TypeUse {
        let mut value = self.others(view, hint);
        value.keywords.extend(self.constraints(view, TypeKind::Map));
        value
    }

    /// All that the parts of a view say of one property.
    pub(super) fn property(&mut self, view: &View<'a>, name: &str) -> View<'a> {
        self.property_of(&view.parts, name, self.reader.closed_child(view).is_some(), None)
    }

    /// With `is_merged`, a closed part allows what another declares. `further` applies beside the parts.
    fn property_of(
        &mut self,
        parts: &[&'a Json],
        name: &str,
        is_merged: bool,
        further: Option<&'a Json>,
    ) -> View<'a> {
        let mut roots: Vec<&Json> = Vec::from_iter(further);
        let is_allowed = is_merged
            && parts.iter().any(|part| part.get("properties").is_some_and(|all| all.get(name).is_some()));
        for part in parts {
            if !self.reader.spend(1 + part.members_of("patternProperties").count(), part) {
                break;
            }
            let (before, mut is_certain) = (roots.len(), true);
            roots.extend(part.get("properties").and_then(|properties| properties.get(name)));
            for (pattern, schema) in part.members_of("patternProperties") {
                let matches = self.pattern(pattern, schema).and_then(|pattern| pattern.matches(name));
                roots.extend(matches.unwrap_or(false).then_some(schema));
                is_certain &= matches.is_some();
            }
            if roots.len() == before && is_certain {
                roots.extend(
                    part.get("additionalProperties")
                        .filter(|rest| !is_allowed || **rest != Json::Bool(false)),
                );
            }
        }
        self.reader.view(&roots)
    }

    pub(super) fn record(&mut self, id: TypeId, view: &View<'a>) -> Shape {
        let (declared, required) = (view.declared(), view.required());
        let (mut fields, mut words): (Vec<Field>, Vec<&str>) = (Vec::new(), Vec::new());
        let index_of_parts = PropertyIndex::new(view);
        let holders = self.sources[id].node.into_iter().flat_map(|node| once(node).chain(node.list("allOf")));
        let own_properties: HashSet<usize> =
            holders.flat_map(|holder| holder.members_of("properties")).map(|(_, it)| address(it)).collect();
        let child = self.reader.closed_child(view);
        if let Some(at) = child.and_then(|child| child.get("additionalProperties")) {
            let message = "this closed schema extends a closed one, so each forbids the other's properties; it is read as closed over those of both";
            self.report
                .warn("closed-base", at, message)
                .help("leave the base open, or use `unevaluatedProperties: false`");
        }
        let unevaluated = self.reader.unevaluated_rest(view).map(|(rest, within)| (rest, within.declared()));
        for name in declared.union(&required) {
            if !self.reader.spend(name.len() / BYTES_PER_UNIT, view.place()) {
                break;
            }
            let further = unevaluated
                .as_ref()
                .filter(|(_, evaluated)| !evaluated.contains(name))
                .map(|(rest, _)| *rest);
            let property = self.property_of(&index_of_parts.of(name), name, child.is_some(), further);
            let content = property.all("contentSchema").next().filter(|_| self.in_event && *name == "data");
            let typed = content.map(|schema| self.reader.view(&[schema]));
            let mut value = match self.file_part(id, name, &property) {
                Some(file) => file,
                None => self.place(typed.as_ref().unwrap_or(&property), &NameHint::member(id, name)),
            };
            let one_way = ["readOnly", "writeOnly"]
                .into_iter()
                .find(|it| property.nodes.iter().any(|node| node.flag(it)));
            value.keywords.extend(one_way.map(|keyword| (keyword, true.into())));
            let role = if required.contains(name) { Role::Required } else { Role::Optional };
            // However often subtypes have copied a description, it stands whole where it is written.
            let own = self.local(&property).first().filter(|node| own_properties.contains(&address(node)));
            let doc = own.and_then(|node| prose::description(node)).or_else(|| self.doc(&property));
            fields.push(Field::new(name, role, value, doc));
            words
                .push(self.local(&property).iter().find_map(|node| node.text("x-rust-name")).unwrap_or(name));
        }
        self.warn_of_undeclared(view, &declared);
        let mut scope = Scope::new(Case::Snake, &[]);
        fields.iter_mut().zip(scope.claim_all(&words, "value")).for_each(|(field, name)| field.name = name);

        let mut patterns: HashSet<&str> = HashSet::default();
        for (pattern, schema) in view.all("patternProperties").flat_map(Json::members) {
            if self.pattern(pattern, schema).is_some() && patterns.insert(pattern) {
                let value = self.place(&self.reader.view(&[schema]), &NameHint::member(id, "").value());
                let field = Field::new(
                    pattern,
                    Role::Matching,
                    holding(Ty::Map, "additionalProperties", value),
                    None,
                );
                fields.push(Field { name: scope.claim("matching", &["properties"]), ..field });
            }
        }
        let others = self.others(view, &NameHint::member(id, ""));
        let closed = others.ty == Ty::Map(Box::new(Ty::Scalar(Scalar::Never))) || self.reader.is_sealed(view);
        // Properties that only a checked keyword declares have no field, but must not be lost.
        let unseen = view.has(&["if", "dependentSchemas", "unevaluatedProperties", "$dynamicRef"])
            || view.choices().any(|choice| self.reader.presence(view, choice).is_none());
        if !closed && (view.has(&["additionalProperties"]) || declared.is_empty() || unseen) {
            let field = Field::new("", Role::Rest, others, None);
            fields.push(Field { name: scope.claim("extra", &["properties"]), ..field });
        }
        Shape::Record { fields, closed }
    }

    fn warn_of_undeclared(&mut self, view: &View<'a>, declared: &IndexSet<&str>) {
        if declared.is_empty() || view.has(&["additionalProperties"]) {
            return;
        }
        let mut seen: HashSet<&str> = HashSet::default();
        for at in view.all("required").filter_map(Json::as_array).flatten() {
            if let Some(name) = at.as_str().filter(|name| !declared.contains(name) && seen.insert(name)) {
                let message = format!("`{name}` is required but not declared; it takes any value");
                let known =
                    declared.iter().copied().take(if seen.len() > SUGGESTIONS { 0 } else { usize::MAX });
                self.report.warn("undeclared-property", at, message).suggest(name, known);
            }
        }
    }
}
