//! `oneOf`, `anyOf` and discriminators, as conditions that the evaluator knows.

use foldhash::HashMap;
use indexmap::IndexMap;
use specus_common::Json;

use super::super::compile::{Id, Keyword};
use super::super::resolve::address;
use super::{Context, Validator};
use crate::model::Kinds;
use crate::model::rules::Allowed;

/// How deeply unions within a union are searched for tags.
const TAG_DEPTH: usize = 4;

/// The members that each value of a discriminator's property picks.
type Tagged = IndexMap<String, Vec<Id>>;

fn choices_of(schema: &Json) -> impl Iterator<Item = (&'static str, &Json)> {
    let lists = ["oneOf", "anyOf"].into_iter().filter(|keyword| !schema.list(keyword).is_empty());
    lists.filter_map(|keyword| Some((keyword, schema.get(keyword)?)))
}

/// The discriminator of a schema that leaves its members to those that extend it.
fn inherited_discriminator(schema: &Json) -> Option<&Json> {
    let mut holders = std::iter::once(schema).chain(schema.list("allOf"));
    let holder =
        holders.find(|it| it.get("discriminator").and_then(|it| it.text("propertyName")).is_some())?;
    holder.get("discriminator").filter(|_| choices_of(holder).next().is_none())
}

impl<'a> Validator<'a> {
    /// The choices of its parents that a schema makes by extending them.
    pub(super) fn choices_made(&self, schema: &'a Json, included: &[&'a Json]) -> Vec<&'a Json> {
        let own = self.own(schema);
        let only_wraps = own.list("allOf").len() == 1
            && own.get("properties").is_none()
            && !self.names.contains_key(&address(schema));
        if own.list("allOf").is_empty() || only_wraps {
            return Vec::new();
        }
        let lists_it = |list: &&'a Json| {
            let members = list.as_array().unwrap_or_default().iter();
            members.filter_map(|member| self.target(member)).any(|target| std::ptr::eq(target, schema))
        };
        let parents = || included.iter().skip(1).map(|parent| self.own(parent));
        let components = parents().filter(|parent| self.names.contains_key(&address(parent)));
        let lists = parents().flat_map(choices_of).map(|(_, list)| list).filter(lists_it);
        lists.chain(components.filter_map(inherited_discriminator)).collect()
    }

    pub(super) fn choices(&mut self, schema: &'a Json, context: &Context<'a>, keywords: &mut Vec<Keyword>) {
        let is_open = |choice: &Json| context.iter().all(|(_, made)| !std::ptr::eq(*made, choice));
        for (keyword, list) in choices_of(schema).filter(|(_, list)| is_open(list)) {
            let is_itself = |member: &'a Json| self.target(member).is_some_and(|it| std::ptr::eq(it, schema));
            let members: Vec<&Json> = schema.list(keyword).iter().filter(|it| !is_itself(it)).collect();
            let context: Context<'a> = context.iter().copied().chain([("", list)]).collect();
            let ids: Vec<Id> = members.iter().map(|member| self.compiler.id(member, &context)).collect();
            let is_null = |member: &Json| member.text("type") == Some("null");
            let plain = match (keyword, &members[..], &ids[..]) {
                // The fault within the one member says more than that none matches.
                (_, _, [id]) => Keyword::Also(*id),
                ("anyOf", [null, _], [_, id]) | ("anyOf", [_, null], [id, _]) if is_null(null) => {
                    self.unless_null(vec![Keyword::Also(*id)])
                }
                ("anyOf", ..) => Keyword::AnyOf(ids.clone()),
                _ => Keyword::OneOf(ids.clone()),
            };
            let discriminator = schema.get("discriminator").filter(|it| it.text("propertyName").is_some());
            keywords.push(match discriminator {
                Some(discriminator) => self.discriminate(discriminator, &members, &ids, Some(plain)),
                None => plain,
            });
        }
        let is_component = self.names.contains_key(&address(schema));
        if let Some(discriminator) = inherited_discriminator(schema).filter(|it| is_component && is_open(it))
        {
            let members = self.subtypes_of(schema, discriminator);
            let context: Context<'a> = context.iter().copied().chain([("", discriminator)]).collect();
            let ids: Vec<Id> = members.iter().map(|member| self.compiler.id(member, &context)).collect();
            keywords.push(self.discriminate(discriminator, &members, &ids, None));
        }
    }

    /// The targets of a parent's mapping, and the components that extend it.
    fn subtypes_of(&mut self, parent: &'a Json, discriminator: &'a Json) -> Vec<&'a Json> {
        let all = self.subtypes.take().unwrap_or_else(|| {
            let mut all: HashMap<usize, Vec<&Json>> = HashMap::default();
            for heir in self.components.iter().copied().filter(|heir| heir.get("allOf").is_some()) {
                let parents = self.included(heir).into_iter().skip(1);
                for parent in parents.filter(|it| inherited_discriminator(it).is_some()) {
                    all.entry(address(parent)).or_default().push(heir);
                }
            }
            all
        });
        let mapped = discriminator.members_of("mapping").filter_map(|(_, value)| (self.targets)(value));
        let heirs = all.get(&address(parent)).into_iter().flatten().copied();
        let mut found: IndexMap<usize, &Json> = mapped.chain(heirs).map(|it| (address(it), it)).collect();
        found.shift_remove(&address(parent));
        self.subtypes = Some(all);
        found.into_values().collect()
    }

    /// Lets an object's tag pick among the members. `plain` is the choice as JSON Schema makes it, which
    /// judges a value without a tag. A parent has none, and itself takes what no member's tag names.
    fn discriminate(
        &mut self,
        discriminator: &'a Json,
        members: &[&'a Json],
        ids: &[Id],
        plain: Option<Keyword>,
    ) -> Keyword {
        let property = discriminator.text("propertyName").unwrap_or_default();
        let mut mapping: HashMap<usize, Vec<&str>> = HashMap::default();
        for (tag, value) in discriminator.members_of("mapping") {
            if let Some(target) = (self.targets)(value) {
                mapping.entry(address(self.resolve(target))).or_default().push(tag);
            }
        }
        let (mut tagged, mut untagged) = (Tagged::new(), Vec::new());
        for (member, id) in members.iter().zip(ids) {
            let tags = self.tags(member, property, &mapping, TAG_DEPTH);
            untagged.extend(tags.is_empty().then_some(*id));
            tags.into_iter().for_each(|tag| tagged.entry(tag).or_default().push(*id));
        }

        let mut picks: Vec<Keyword> = Vec::new();
        let known = self.has_tag(property, tagged.keys());
        match (&plain, untagged.is_empty()) {
            (None, _) => {}
            (Some(_), true) => picks.push(Keyword::Also(known)),
            (Some(_), false) => {
                picks.push(Keyword::If {
                    condition: known,
                    then: None,
                    otherwise: Some(self.any_of(untagged)),
                });
            }
        }
        for (tag, ids) in tagged {
            let condition = self.has_tag(property, [&tag]);
            picks.push(Keyword::If { condition, then: Some(self.any_of(ids)), otherwise: None });
        }
        let is_object = Keyword::Type { kinds: Kinds::OBJECT, integer: false };
        let condition = self.make(vec![is_object, Keyword::Required(None, vec![property.to_owned()])]);
        let otherwise = plain.map(|plain| self.make(vec![plain]));
        Keyword::If { condition, then: Some(self.make(picks)), otherwise }
    }

    /// The subschema that an object passes if its property has one of these tags.
    fn has_tag<'t>(&mut self, property: &str, tags: impl IntoIterator<Item = &'t String>) -> Id {
        let tags: Vec<Json> = tags.into_iter().map(|tag| tag.as_str().into()).collect();
        let allowed = self.make(vec![Keyword::Allowed(Allowed::new(&tags))]);
        let named = [(property.to_owned(), allowed)].into_iter().collect();
        self.make(vec![Keyword::Properties { named, patterns: Vec::new(), rest: None }])
    }

    fn any_of(&mut self, ids: Vec<Id>) -> Id {
        if let [only] = ids[..] { only } else { self.make(vec![Keyword::AnyOf(ids)]) }
    }

    /// The schema at the end of a few references.
    fn resolve(&self, schema: &'a Json) -> &'a Json {
        std::iter::successors(Some(schema), |it| self.target(it)).take(32).last().unwrap_or(schema)
    }

    /// A member's keys in the mapping, else its own constants, else its members' tags, else its name.
    fn tags(
        &self,
        member: &'a Json,
        property: &str,
        mapping: &HashMap<usize, Vec<&str>>,
        depth: usize,
    ) -> Vec<String> {
        let member = match member.list("allOf") {
            [only] if !self.names.contains_key(&address(member)) && member.get("properties").is_none() => {
                only
            }
            _ => member,
        };
        if let Some(keys) = mapping.get(&address(self.resolve(member))) {
            return keys.iter().map(|key| (*key).to_owned()).collect();
        }
        let name = [Some(member), self.target(member)].into_iter().flatten();
        let name = name.filter_map(|it| self.names.get(&address(it)).copied()).next();
        let parts = self.included(member);
        let declared = parts.iter().filter_map(|part| self.own(part).get("properties")?.get(property));
        let lists = declared.flat_map(|it| self.included(it)).filter_map(|it| {
            it.get("const").map(std::slice::from_ref).or_else(|| it.get("enum")?.as_array())
        });
        let constants: Vec<&str> =
            lists.min_by_key(|list| list.len()).into_iter().flatten().filter_map(Json::as_str).collect();
        let is_inherited = parts.iter().any(|part| part.get("allOf").is_some());
        match name {
            // A parent's `enum` lists the tags of all its children.
            Some(name) if is_inherited && constants.contains(&name) => vec![name.to_owned()],
            _ if !constants.is_empty() => constants.into_iter().map(str::to_owned).collect(),
            _ => {
                let inner = choices_of(self.resolve(member)).filter(|_| depth > 0);
                let inner = inner.flat_map(|(_, list)| list.as_array().unwrap_or_default()).take(64);
                let tags = inner.flat_map(|it| self.tags(it, property, mapping, depth - 1));
                tags.chain(name.map(str::to_owned)).collect()
            }
        }
    }
}
