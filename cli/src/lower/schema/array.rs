//! Lists and tuples.

use specus_common::Json;
use specus_common::declaration::Role;
use specus_common::describe::Scalar;

use super::keywords::strictest;
use super::type_kind::TypeKind;
use super::{NameHint, Schemas, View};
use crate::api::{Field, Shape, Ty, TypeId, TypeUse};

/// The schemas of a tuple's first items. Earlier drafts list them in `items`.
pub(super) fn prefix(node: &Json) -> &[Json] {
    match node.list("items") {
        several @ [_, _, ..] => several,
        _ => node.list("prefixItems"),
    }
}

/// The schema of the items after those. A list of one in `items` is nearly always meant as this.
fn rest(node: &Json) -> Option<&Json> {
    match node.list("items") {
        [only] => Some(only),
        [_, _, ..] => node.get("additionalItems"),
        [] => node.get("items"),
    }
}

/// A list or map of `member`, whose keywords go under `keyword`.
pub(super) fn holding(wrap: fn(Box<Ty>) -> Ty, keyword: &str, member: TypeUse) -> TypeUse {
    let mut value: TypeUse = wrap(Box::new(member.ty)).into();
    if !member.keywords.is_empty() {
        value.keywords.insert(keyword, member.keywords.into());
    }
    value
}

impl<'a> Schemas<'a> {
    fn items(&mut self, view: &View<'a>, hint: &NameHint) -> TypeUse {
        let roots: Vec<&Json> = view.parts.iter().filter_map(|part| rest(part)).collect();
        holding(Ty::List, "items", self.place(&self.reader.view(&roots), &hint.item()))
    }

    pub(super) fn list(&mut self, view: &View<'a>, hint: &NameHint) -> TypeUse {
        let mut keywords = self.constraints(view, TypeKind::List);
        let items = self.items(view, hint);
        for (keyword, inner) in items.keywords {
            let known = keywords.remove(&keyword).unwrap_or_default();
            let all = inner.members().chain(known.members()).map(|(key, value)| (key, value.clone()));
            keywords.insert(keyword, Json::object(all));
        }
        TypeUse { ty: items.ty, keywords }
    }

    pub(super) fn tuple(&mut self, id: TypeId, view: &View<'a>) -> Shape {
        let count = |keyword: &str| strictest(view, keyword).map(|count| count.as_f64() as usize);
        let length = view.parts.iter().map(|part| prefix(part).len()).max().unwrap_or(0);
        let mut fields: Vec<Field> = Vec::new();
        for index in 0..length {
            let roots: Vec<&Json> =
                view.parts.iter().filter_map(|part| prefix(part).get(index).or(rest(part))).collect();
            let item = self.reader.view(&roots);
            let words = ["first", "second", "third", "fourth"].get(index).map_or("item", |words| words);
            let role = if index < count("minItems").unwrap_or(0) { Role::Required } else { Role::Optional };
            fields.push(Field::new(
                "",
                role,
                self.place(&item, &NameHint::member(id, words)),
                self.doc(&item),
            ));
            if !self.reader.spend(view.parts.len(), view.place()) {
                break;
            }
        }
        let further = self.items(view, &NameHint::member(id, ""));
        let forbidden = further.ty == Ty::List(Box::new(Ty::Scalar(Scalar::Never)));
        if !forbidden && count("maxItems").is_none_or(|most| most > length) {
            fields.push(Field::new("", Role::Rest, further, None));
        }
        Shape::Tuple(fields)
    }
}
