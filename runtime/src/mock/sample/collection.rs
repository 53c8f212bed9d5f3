//! Objects and arrays.

use specus_common::{Json, Object};

use super::{Parts, Sampler, VARIANTS, Wish, pattern};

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
            self.add_property(&mut object, parts, name, wish)?;
        }
        for name in &declared {
            if object.len() < least || (wish.full && object.len() < most) {
                self.add_optional(&mut object, parts, name, wish);
            }
        }
        // A map shows more with one entry than with none.
        let is_map =
            parts.all("additionalProperties").chain(parts.all("patternProperties")).any(has_keywords);
        let wanted = least.max(usize::from(wish.full && is_map)).min(most);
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

    /// The properties that discriminators read.
    fn tags(&mut self, parts: &Parts<'a>, wish: Wish) -> Option<Object> {
        let mut object = Object::new();
        for owner in &parts.schemas {
            let Some(name) = owner.get("discriminator").and_then(|it| it.text("propertyName")) else {
                continue;
            };
            let schemas = property_schemas(parts, name);
            let own = Parts::default().with(&self.contract.root, &schemas);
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
    fn add_property(&mut self, object: &mut Object, parts: &Parts<'a>, name: &str, wish: Wish) -> Option<()> {
        if object.contains_key(name) {
            return Some(());
        }
        object.insert(name, self.value(&property_schemas(parts, name), wish)?);
        let companions = parts.all("dependentRequired").flat_map(|dependent| dependent.list(name));
        companions.filter_map(Json::as_str).try_for_each(|name| self.add_property(object, parts, name, wish))
    }

    fn add_optional(&mut self, object: &mut Object, parts: &Parts<'a>, name: &str, wish: Wish) {
        let before = object.len();
        if self.add_property(object, parts, name, wish).is_none() && object.len() > before {
            *object = std::mem::take(object).into_iter().take(before).collect();
        }
    }

    /// A name for a property that is not declared.
    fn free_key(&mut self, parts: &Parts<'a>, variant: usize) -> Option<String> {
        if let Some((pattern, _)) = parts.all("patternProperties").flat_map(Json::members).next() {
            return pattern::sample(pattern, 1, usize::MAX, variant);
        }
        let names: Vec<&Json> = parts.all("propertyNames").collect();
        if names.is_empty() {
            return Some(format!("key{}", variant + 1));
        }
        let names = Parts::default().with(&self.contract.root, &names);
        match names.all("enum").find_map(Json::as_array) {
            Some(listed) => listed.get(variant.checked_rem(listed.len())?)?.as_str().map(str::to_owned),
            None => super::text::sample(&names, variant),
        }
    }

    pub(super) fn array(&mut self, parts: &Parts<'a>, wish: Wish) -> Option<Json> {
        let (least, most) = parts.counts("minItems", "maxItems");
        let is_unique = parts.all("uniqueItems").any(|unique| *unique == Json::Bool(true));
        let prefix =
            parts.all("prefixItems").filter_map(Json::as_array).map(<[Json]>::len).max().unwrap_or(0);
        let contained: Vec<&Json> = parts.all("contains").collect();
        let matches = parts.numbers("minContains").map(|count| count.as_f64() as usize).max().unwrap_or(1);
        let mut missing = if contained.is_empty() { 0 } else { matches };

        let wanted = if wish.full || wish.variant > 0 { prefix.max(1) } else { 0 };
        let mut items = Vec::new();
        let mut variant = wish.variant;
        while items.len() < most && (items.len() < least.max(wanted) || missing > 0) {
            let mut schemas = item_schemas(parts, items.len());
            let must_match = missing > 0 && (items.len() >= prefix || most - items.len() <= missing);
            if must_match {
                schemas.extend(&contained);
                missing -= 1;
            }
            let taken = if is_unique { items.as_slice() } else { &[] };
            match self.new_item(&schemas, taken, &mut variant, wish.full) {
                Some(item) => items.push(item),
                None if must_match => return None,
                None => break,
            }
        }
        (items.len() >= least && missing == 0).then(|| items.into())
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

fn property_schemas<'a>(parts: &Parts<'a>, name: &str) -> Vec<&'a Json> {
    let mut schemas = Vec::new();
    for part in &parts.schemas {
        let before = schemas.len();
        schemas.extend(part.get("properties").and_then(|properties| properties.get(name)));
        let by_pattern =
            part.members_of("patternProperties").filter(|(source, _)| pattern::matches(source, name));
        schemas.extend(by_pattern.map(|(_, schema)| schema));
        if schemas.len() == before {
            schemas.extend(part.get("additionalProperties"));
        }
    }
    schemas
}

fn item_schemas<'a>(parts: &Parts<'a>, index: usize) -> Vec<&'a Json> {
    parts
        .schemas
        .iter()
        .filter_map(|part| part.list("prefixItems").get(index).or(part.get("items")))
        .collect()
}
