//! Structs and maps.

use indexmap::IndexSet;
use specus_common::Json;
use specus_common::derive::{Role, Scalar};

use super::array::holding;
use super::form::Form;
use super::{Kinds, Schemas, Site, View};
use crate::lower::names::{Case, Scope};
use crate::lower::types::{Field, Shape, Ty, TypeId, Use};

impl<'a> Schemas<'a> {
    fn others(&mut self, view: &View<'a>, site: &Site) -> Use {
        let roots: Vec<&Json> = view.all("additionalProperties").collect();
        holding(Ty::Map, "additionalProperties", self.place(&self.reader.view(&roots), &site.value()))
    }

    pub(super) fn map(&mut self, view: &View<'a>, site: &Site) -> Use {
        let mut value = self.others(view, site);
        value.keywords.extend(self.constraints(view, Form::Map));
        value
    }

    /// All that the parts of a view say of one property.
    pub(super) fn property(&mut self, view: &View<'a>, name: &str) -> View<'a> {
        let mut roots: Vec<&Json> = Vec::new();
        for part in &view.parts {
            let (before, mut is_certain) = (roots.len(), true);
            roots.extend(part.get("properties").and_then(|properties| properties.get(name)));
            for (pattern, schema) in part.members_of("patternProperties") {
                let matches = self.pattern(pattern, schema).and_then(|pattern| pattern.matches(name));
                roots.extend(matches.unwrap_or(false).then_some(schema));
                is_certain &= matches.is_some();
            }
            if roots.len() == before && is_certain {
                roots.extend(part.get("additionalProperties"));
            }
        }
        self.reader.view(&roots)
    }

    pub(super) fn record(&mut self, id: TypeId, view: &View<'a>) -> Shape {
        let (declared, required) = (view.declared(), view.required());
        let (mut fields, mut words): (Vec<Field>, Vec<&str>) = (Vec::new(), Vec::new());
        for name in declared.union(&required) {
            if !declared.contains(name) && !declared.is_empty() {
                self.undeclared(view, name, &declared);
            }
            let property = self.property(view, name);
            let content = property.all("contentSchema").next().filter(|_| self.in_event && *name == "data");
            let typed = content.map(|schema| self.reader.view(&[schema]));
            let mut value = self.place(typed.as_ref().unwrap_or(&property), &Site::member(id, name));
            let one_way = ["readOnly", "writeOnly"]
                .into_iter()
                .find(|it| property.nodes.iter().any(|node| node.flag(it)));
            value.keywords.extend(one_way.map(|keyword| (keyword, true.into())));
            let role = if required.contains(name) { Role::Required } else { Role::Optional };
            fields.push(Field::new(name, role, value, self.doc(&property)));
            words
                .push(self.local(&property).iter().find_map(|node| node.text("x-rust-name")).unwrap_or(name));
        }
        let mut scope = Scope::new(Case::Snake, &[]);
        fields.iter_mut().zip(scope.claim_all(&words, "value")).for_each(|(field, name)| field.name = name);

        for (pattern, schema) in view.all("patternProperties").flat_map(Json::members) {
            if self.pattern(pattern, schema).is_some()
                && !fields.iter().any(|it| it.role == Role::Matching && it.wire == pattern)
            {
                let value = self.place(&self.reader.view(&[schema]), &Site::member(id, "").value());
                let field = Field::new(
                    pattern,
                    Role::Matching,
                    holding(Ty::Map, "additionalProperties", value),
                    None,
                );
                fields.push(Field { name: scope.claim("matching", &["properties"]), ..field });
            }
        }
        let others = self.others(view, &Site::member(id, ""));
        let closed = others.ty == Ty::Map(Box::new(Ty::Scalar(Scalar::Never))) || self.is_sealed(view);
        // Properties that only a checked keyword declares have no field, but must not be lost.
        let unseen = view.has(&["if", "dependentSchemas", "unevaluatedProperties", "$dynamicRef"])
            || view.choices().any(|choice| self.reader.presence(view, choice).is_none());
        if !closed && (view.has(&["additionalProperties"]) || declared.is_empty() || unseen) {
            let field = Field::new("", Role::Rest, others, None);
            fields.push(Field { name: scope.claim("extra", &["properties"]), ..field });
        }
        Shape::Record { fields, closed }
    }

    fn undeclared(&mut self, view: &View<'a>, name: &str, declared: &IndexSet<&str>) {
        let mut names = view.all("required").filter_map(Json::as_array).flatten();
        if let Some(at) =
            names.find(|it| it.as_str() == Some(name)).filter(|_| !view.has(&["additionalProperties"]))
        {
            let message = format!("`{name}` is required but not declared; it takes any value");
            self.report.warn("undeclared-property", at, message).suggest(name, declared.iter().copied());
        }
    }

    /// Whether `unevaluatedProperties: false` means no more here than that the struct is closed.
    pub(super) fn is_sealed(&self, view: &View<'a>) -> bool {
        let others = ["patternProperties", "additionalProperties", "if", "dependentSchemas", "$dynamicRef"];
        let mut holders = view.parts.iter().filter(|part| part.get("unevaluatedProperties").is_some());
        let (Some(holder), None) = (holders.next(), holders.next()) else { return false };
        let within = self.reader.view(&[holder]);
        let seen = within.declared();
        view.kinds == Kinds::OBJECT
            && holder.get("unevaluatedProperties") == Some(&Json::Bool(false))
            && !view.has(&others)
            && within.parts.iter().all(|part| part.get("oneOf").or(part.get("anyOf")).is_none())
            && !seen.is_empty()
            && view.declared().union(&view.required()).all(|name| seen.contains(name))
    }
}
