//! Picks among alternatives: `oneOf`, `anyOf`, `if`, and the schemas that a discriminator names.

use specus_common::openapi::component_of;
use specus_common::{Json, Object};

use super::{Parts, Sampler, Wish};

impl<'a> Sampler<'a> {
    /// A value for the first choice of alternatives that has one.
    pub(super) fn decide(&mut self, parts: &Parts<'a>, wish: Wish) -> Option<Json> {
        self.step()?;
        let Some((list, mut alternatives)) = self.open_choice(parts) else { return self.build(parts, wish) };
        // Null is valid, but shows nothing.
        alternatives.sort_by_key(|schemas| schemas.iter().any(|schema| schema.text("type") == Some("null")));
        let mut first = wish.variant.checked_rem(alternatives.len())?;
        let is_null = alternatives.get(first)?.iter().any(|schema| schema.text("type") == Some("null"));
        if is_null && self.order.plausible && !self.is_rare_turn() {
            first = 0;
        }
        alternatives.rotate_left(first);
        alternatives.into_iter().find_map(|schemas| {
            let mut parts = self.extended(parts, &schemas);
            parts.decided.push(list);
            self.decide(&parts, wish)
        })
    }

    /// Open objects whose properties are all optional match each other's values. So that an object
    /// matches one member alone, it gets a property of each other member with a value of the wrong kind.
    pub(super) fn spoil(&mut self, parts: &Parts<'a>, mut object: Object) -> Object {
        let members = parts.all("oneOf").filter_map(Json::as_array).flatten();
        for rival in members.filter(|member| !parts.has(member)) {
            if !self.confirms(rival, &object.clone().into()) {
                continue;
            }
            let rival = self.parts(&[rival]);
            let is_ours = |name: &str| parts.all("properties").any(|ours| ours.get(name).is_some());
            let theirs = rival.all("properties").flat_map(Json::members).filter(|(name, _)| !is_ours(name));
            let mut candidates =
                theirs.flat_map(|property| [(property, Json::Null), (property, false.into())]);
            let wrong = candidates.find(|((_, schema), value)| self.refuses(schema, value));
            object.extend(wrong.map(|((name, _), value)| (name, value)));
        }
        object
    }

    /// A keyword that is still undecided, and the schemas that each of its alternatives brings.
    pub(super) fn open_choice(&self, parts: &Parts<'a>) -> Option<(&'a Json, Vec<Vec<&'a Json>>)> {
        let is_open = |list: &&Json| !parts.decided.iter().any(|decided| std::ptr::eq(*decided, *list));
        parts.each().find_map(|schema| {
            let mut unions = ["oneOf", "anyOf"].into_iter().filter_map(|keyword| schema.get(keyword));
            if let Some(list) = unions.find(is_open) {
                let members = list.as_array().unwrap_or_default().iter();
                return Some((list, self.one_of(parts, members.collect())));
            }
            if let Some(condition) = schema.get("if").filter(is_open) {
                let met = [Some(condition), schema.get("then")].into_iter().flatten().collect();
                return Some((condition, vec![met, schema.get("else").into_iter().collect()]));
            }
            let discriminator = schema.get("discriminator").filter(is_open)?;
            let is_parent = schema.get("oneOf").or(schema.get("anyOf")).is_none();
            let children: Vec<&Json> = self.mapping(discriminator).map(|(_, child)| child).collect();
            let is_named = self.tag_by_name(parts, schema).is_some();
            (is_parent && !is_named && !children.is_empty())
                .then(|| (discriminator, self.one_of(parts, children)))
        })
    }

    /// A member that extends the union has made the choice already.
    fn one_of(&self, parts: &Parts<'a>, mut members: Vec<&'a Json>) -> Vec<Vec<&'a Json>> {
        let is_chosen = |member: &&'a Json| parts.has(self.target(member).unwrap_or(member));
        if members.iter().any(is_chosen) {
            members.retain(is_chosen);
        }
        members.into_iter().map(|member| vec![member]).collect()
    }

    fn mapping(&self, discriminator: &'a Json) -> impl Iterator<Item = (&'a str, &'a Json)> {
        discriminator.members_of("mapping").filter_map(|(tag, value)| Some((tag, (self.targets)(value)?)))
    }

    /// The name of the schema through which a discriminator's own was reached, if it is another.
    fn tag_by_name(&self, parts: &Parts<'a>, owner: &Json) -> Option<String> {
        let is_other = |holder: &&&'a Json| self.target(holder).is_some_and(|to| !std::ptr::eq(to, owner));
        let outermost = parts.schemas.iter().find(|schema| schema.text("$ref").is_some()).filter(is_other)?;
        component_of(outermost.text("$ref")?).map(|(_, name)| name)
    }

    /// The tag of a discriminator: its mapping key, or else the member's name. The second says whether
    /// the property's own `const` or `enum` comes first.
    pub(super) fn tag(&self, parts: &Parts<'a>, owner: &'a Json) -> Option<(String, bool)> {
        let discriminator = owner.get("discriminator")?;
        let mut chosen: Vec<_> =
            self.mapping(discriminator).filter(|(_, member)| parts.has(member)).collect();
        // A mapping may list the parent too, which every child includes.
        chosen.sort_by_key(|(_, member)| std::ptr::eq(*member, owner));
        if let Some((tag, _)) = chosen.first() {
            return Some(((*tag).to_owned(), false));
        }
        let members = owner.list("oneOf").iter().chain(owner.list("anyOf"));
        let mut holders = members.filter(|member| parts.has(member)).chain(parts.schemas.iter().copied());
        let (_, name) = holders.find_map(|holder| component_of(holder.text("$ref")?))?;
        Some((name, true))
    }
}
