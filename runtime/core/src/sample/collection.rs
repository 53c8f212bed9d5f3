//! Objects and arrays.

use specus_common::{Json, Object};

use super::{Parts, Sampler, VARIANTS, Wish};
use crate::model::Direction;

/// Below this depth, only what is required is written.
const FULL_DEPTH: usize = 6;

impl<'a> Sampler<'a> {
    pub(super) fn object(&mut self, parts: &Parts<'a>, wish: Wish) -> Option<Json> {
        let (least, most) = parts.counts("minProperties", "maxProperties");
        let wish = Wish { full: wish.full && self.ancestors.len() <= FULL_DEPTH, ..wish };
        let declared: Vec<&str> =
            parts.all("properties").flat_map(Json::members).map(|(name, _)| name).collect();

        let mut object = self.tags(parts, wish)?;
        for name in parts.all("required").filter_map(Json::as_array).flatten().filter_map(Json::as_str) {
            if !self.is_unsent(parts, name) {
                self.add_property(&mut object, parts, name, wish)?;
            }
        }
        for name in &declared {
            let is_wanted = wish.full && self.random.as_mut().is_none_or(|random| random.below(4) > 0);
            if (object.len() < least || is_wanted && object.len() < most) && !self.is_unsent(parts, name) {
                self.add_optional(&mut object, parts, name, wish);
            }
        }
        // A map shows more with one entry than with none.
        let maps = ["additionalProperties", "patternProperties", "unevaluatedProperties"];
        let is_map = maps.into_iter().flat_map(|keyword| parts.all(keyword)).any(has_keywords);
        let wanted = least.max(if wish.full && is_map { self.some() } else { 0 }).min(most);
        for variant in 0..wanted.saturating_add(VARIANTS).min(super::STEPS) {
            if object.len() >= wanted {
                break;
            }
            let name = self.free_key(parts, wish.variant + variant)?;
            self.add_optional(&mut object, parts, &name, wish);
        }

        let mut ordered: Object = declared
            .into_iter()
            .filter(|name| object.contains_key(name))
            .map(|name| (name, Json::Null))
            .collect();
        ordered.extend(object);
        (least..=most).contains(&ordered.len()).then(|| ordered.into())
    }

    /// How many entries or items there are where the schema leaves it open.
    fn some(&mut self) -> usize {
        self.random.as_mut().map_or(1, |random| random.below(4) + usize::from(self.order.plausible))
    }

    /// Whether a property goes only the other way.
    pub(super) fn is_unsent(&self, parts: &Parts<'a>, name: &str) -> bool {
        let flag = match self.direction {
            Direction::Request => "readOnly",
            Direction::Response => "writeOnly",
            Direction::Any => return false,
        };
        let declared = Vec::from_iter(parts.all("properties").filter_map(|all| all.get(name)));
        self.parts(&declared).each().any(|schema| schema.flag(flag))
    }

    pub(super) fn property_schemas(&mut self, parts: &Parts<'a>, name: &str) -> Vec<&'a Json> {
        let mut schemas = Vec::new();
        for part in parts.each() {
            let before = schemas.len();
            schemas.extend(part.get("properties").and_then(|properties| properties.get(name)));
            let by_pattern = part
                .members_of("patternProperties")
                .filter(|(source, _)| self.patterns.matches(source, name));
            schemas.extend(by_pattern.map(|(_, schema)| schema));
            if schemas.len() == before {
                schemas.extend(part.get("additionalProperties"));
            }
        }
        if schemas.is_empty() {
            schemas.extend(parts.all("unevaluatedProperties"));
        }
        schemas
    }

    /// The properties that discriminators read.
    pub(super) fn tags(&mut self, parts: &Parts<'a>, wish: Wish) -> Option<Object> {
        let mut object = Object::new();
        for owner in parts.each() {
            let Some(name) = owner.get("discriminator").and_then(|it| it.text("propertyName")) else {
                continue;
            };
            let schemas = self.property_schemas(parts, name);
            let own = self.parts(&schemas);
            let is_listed = own.all("const").chain(own.all("enum")).next().is_some();
            match self.tag(parts, owner).map(|(tag, yields)| (Json::from(tag), yields)) {
                Some((tag, _)) if self.passes(&schemas, &tag) => drop(object.insert(name, tag)),
                Some((tag, yields)) if !(yields || is_listed) => drop(object.insert(name, tag)),
                _ => self.add_property(&mut object, parts, name, wish)?,
            }
        }
        Some(object)
    }

    /// Adds a property, and those that must come with it.
    pub(super) fn add_property(
        &mut self,
        object: &mut Object,
        parts: &Parts<'a>,
        name: &str,
        wish: Wish,
    ) -> Option<()> {
        if object.contains_key(name) {
            return Some(());
        }
        let schemas = self.property_schemas(parts, name);
        self.names.push(name.to_owned());
        let value = self.value(&schemas, wish);
        self.names.pop();
        object.insert(name, value?);
        let companions = parts.all("dependentRequired").flat_map(|dependent| dependent.list(name));
        companions.filter_map(Json::as_str).try_for_each(|name| self.add_property(object, parts, name, wish))
    }

    pub(super) fn add_optional(&mut self, object: &mut Object, parts: &Parts<'a>, name: &str, wish: Wish) {
        let before = object.len();
        if self.add_property(object, parts, name, wish).is_none() && object.len() > before {
            *object = std::mem::take(object).into_iter().take(before).collect();
        }
    }

    /// A name for a property that is not declared.
    fn free_key(&mut self, parts: &Parts<'a>, variant: usize) -> Option<String> {
        if let Some((pattern, _)) = parts.all("patternProperties").flat_map(Json::members).next() {
            return self.patterns.sample(pattern, 1, usize::MAX, variant);
        }
        let names: Vec<&Json> = parts.all("propertyNames").collect();
        if names.is_empty() {
            return Some(format!("key{}", variant + 1));
        }
        let names = self.parts(&names);
        match names.all("enum").find_map(Json::as_array) {
            Some(listed) => listed.get(variant.checked_rem(listed.len())?)?.as_str().map(str::to_owned),
            None => self.text(&names, variant),
        }
    }

    pub(super) fn array(&mut self, parts: &Parts<'a>, wish: Wish) -> Option<Json> {
        let (least, most) = parts.counts("minItems", "maxItems");
        let is_unique = parts.all("uniqueItems").any(|unique| *unique == Json::Bool(true));
        let prefix =
            parts.all("prefixItems").filter_map(Json::as_array).map(<[Json]>::len).max().unwrap_or(0);
        let needed = |part: &Json| {
            part.get("minContains").and_then(Json::as_number).map_or(1, |it| it.as_f64() as usize)
        };
        let mut missing: Vec<(&Json, usize)> =
            parts.each().filter_map(|part| Some((part.get("contains")?, needed(part)))).collect();
        let most_missing =
            |missing: &[(&Json, usize)]| missing.iter().map(|(_, count)| *count).max().unwrap_or(0);

        let wants_items = wish.full || wish.variant > 0 && self.random.is_none();
        let wanted = if wants_items { prefix.max(self.some()) } else { 0 };
        let mut items = Vec::new();
        let mut variant = wish.variant;
        while items.len() < most && (items.len() < least.max(wanted) || most_missing(&missing) > 0) {
            let (mut schemas, left) = (item_schemas(parts, items.len()), most_missing(&missing));
            let must_match = left > 0 && (items.len() >= prefix || most - items.len() <= left);
            for (schema, count) in missing.iter_mut().filter(|(_, count)| must_match && *count > 0) {
                schemas.push(schema);
                *count -= 1;
            }
            let taken = if is_unique { items.as_slice() } else { &[] };
            match self.new_item(&schemas, taken, &mut variant, wish.full) {
                Some(item) => items.push(item),
                None if must_match => return None,
                None => break,
            }
        }
        (items.len() >= least && most_missing(&missing) == 0).then(|| items.into())
    }

    /// Moves on through the variants until one gives a value that is not taken.
    fn new_item(
        &mut self,
        schemas: &[&'a Json],
        taken: &[Json],
        variant: &mut usize,
        full: bool,
    ) -> Option<Json> {
        for _ in 0..VARIANTS {
            let item = self.value(schemas, Wish { variant: *variant, full })?;
            if !taken.contains(&item) {
                return Some(item);
            }
            *variant += 1;
        }
        None
    }
}

fn has_keywords(schema: &Json) -> bool {
    schema.members().next().is_some()
}

pub(super) fn item_schemas<'a>(parts: &Parts<'a>, index: usize) -> Vec<&'a Json> {
    let own = |part: &'a Json| part.list("prefixItems").get(index).or(part.get("items"));
    // Earlier drafts list a tuple's schemas in `items`.
    let listed =
        |schema: &'a Json| schema.as_array().map_or(Some(schema), |all| all.get(index).or(all.first()));
    parts.each().filter_map(own).filter_map(listed).collect()
}
