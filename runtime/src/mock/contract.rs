//! The document, read piece by piece as requests need it.
//!
//! A piece is a component or a path item. It comes from the skeleton, or from its declaration where the
//! skeleton has a gap. Only what neither can give by itself, such as a reference by `$id`, makes the mock
//! export the whole document.

use std::borrow::Cow;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use foldhash::{HashMap, HashSet};
use indexmap::IndexMap;
use specus_common::json::{Malformed, Reader};
use specus_common::openapi::{OpenApiVersion, Place, Resolver, local_pointer, operations, place_of_section};
use specus_common::openapi::{upgrade, walk};
use specus_common::{Json, pointer};
use specus_core::model::{Components, Direction, Type};
use specus_core::operation::{Api, OperationRef};
use specus_core::sample::{Sampler, conjuncts};

use super::identifiers::{has_identifiers, resolve_identifiers};
use crate::export::{ApiDocument, members};

/// The section of the path items, which no section of `components` can be named.
const PATHS: &str = "/paths";

/// A document whose schemas are JSON Schema 2020-12, with pointers as their only references.
pub(super) struct Contract {
    api: &'static Api,
    /// That of the source.
    version: OpenApiVersion,
    /// The root that a sampler is given, which tells it the version alone.
    head: Json,
    /// By section and name.
    pieces: HashMap<Cow<'static, str>, IndexMap<Cow<'static, str>, Piece>>,
    declared: Mutex<Declared>,
    whole: OnceLock<Json>,
}

struct Piece {
    text: &'static str,
    /// `None` where the whole document has to give it.
    value: OnceLock<Option<Json>>,
}

/// What is known so far of the schemas that the declarations give.
struct Declared {
    components: Components,
    by_name: HashMap<String, fn() -> Type>,
    /// How many of the API's models have been asked for their names.
    named: usize,
}

impl Contract {
    /// Finds where the pieces lie in the skeleton. No tree is built.
    pub(super) fn new(api: &'static Api) -> Self {
        let (mut version, mut pieces) = (OpenApiVersion::V3_0, HashMap::<_, IndexMap<_, _>>::default());
        let mut section = |key: Cow<'static, str>, reader: &mut Reader<'static>| -> Result<(), Malformed> {
            let section = pieces.entry(key).or_default();
            members(reader, &mut |name, reader| {
                section.insert(name, Piece { text: reader.skip()?, value: OnceLock::new() });
                Ok(())
            })
        };
        // A skeleton that is no JSON is reported when the whole document is made.
        let _ = members(&mut Reader::new(api.skeleton), &mut |key, reader| match &*key {
            "openapi" => reader.skip().map(|number| version = OpenApiVersion::named(number)),
            "paths" => section(PATHS.into(), reader),
            "components" => members(reader, &mut section),
            _ => reader.skip().map(drop),
        });
        let components = Components::new(version.dialect());
        let declared = Mutex::new(Declared { components, by_name: HashMap::default(), named: 0 });
        let head = Json::object([("openapi", version.max(OpenApiVersion::V3_1).number().into())]);
        Self { api, version, head, pieces, declared, whole: OnceLock::new() }
    }

    /// The Operation Object, with the parameters of its path item among its own.
    pub(super) fn operation(&self, operation: OperationRef) -> Json {
        let within = |item: &Json| {
            let (_, found) =
                operations(item).find(|(key, _)| key.eq_ignore_ascii_case(operation.method()))?;
            let parameters = found.list("parameters").iter().chain(item.list("parameters"));
            let mut found = Some(found).filter(|found| !found.is_null())?.clone();
            found.set("parameters", parameters.cloned().collect::<Json>());
            Some(found)
        };
        let spelled = || self.piece(PATHS, operation.path()).and_then(within);
        let declared = || {
            let described = operation.describe(&mut self.declared().components);
            self.respelled(described, Place::Object)
        };
        let exported = || within(self.whole().get("paths")?.get(operation.path())?);
        spelled().or_else(declared).or_else(exported).unwrap_or_default()
    }

    /// The object itself, or the one at the end of its references.
    pub(super) fn resolve<'a>(&'a self, node: &'a Json) -> &'a Json {
        Resolver::default().resolve(node, |holder| self.target(holder.get("$ref")?))
    }

    /// A schema, and all that apply with it through `$ref` and `allOf`.
    pub(super) fn conjuncts<'a>(&'a self, schema: &'a Json) -> Vec<&'a Json> {
        conjuncts(schema, |holder| self.target(holder.get("$ref")?))
    }

    /// A sampler for these schemas of responses, and for those within them.
    pub(super) fn sampler<'a>(&'a self, schemas: &[&'a Json]) -> Sampler<'a> {
        Sampler::with_targets(&self.head, Direction::Response, |reference| self.target(reference))
            .with_components(self.reached(schemas))
    }

    /// The components that take part in judging a value by these schemas, with their names.
    fn reached<'a>(&'a self, schemas: &[&'a Json]) -> Vec<(&'a str, &'a Json)> {
        let (mut named, mut seen, mut pending) = (Vec::new(), HashSet::default(), schemas.to_vec());
        let known = self.pieces.get("schemas");
        let (mut wants_heirs, mut has_heirs) = (false, false);
        while let Some(schema) = pending.pop() {
            let mut references = Vec::new();
            walk(schema, Place::Schema, &mut |node, place| {
                let discriminator = node.get("discriminator").filter(|_| place == Place::Schema);
                references.extend(node.get("$ref").filter(|_| place == Place::Schema));
                references
                    .extend(discriminator.iter().flat_map(|it| it.members_of("mapping")).map(|it| it.1));
                wants_heirs |= discriminator.is_some() && node.get("oneOf").or(node.get("anyOf")).is_none();
            });
            let name_of = |reference: &'a Json| {
                let text = reference.as_str()?;
                let Some(pointer) = local_pointer(text) else { return Some(text) };
                let name = pointer.strip_prefix("/components/schemas/").filter(|name| !name.contains('/'))?;
                Some(&**known?.get_key_value(&*pointer::unescape(name))?.0)
            };
            let mut found: Vec<_> = references.into_iter().map(|it| (name_of(it), self.target(it))).collect();
            // A parent's discriminator picks among the schemas that extend it, which it need not name.
            if wants_heirs && !std::mem::replace(&mut has_heirs, true) {
                let all = known.into_iter().flatten().map(|(name, _)| (&**name, self.schema(name)));
                let heirs = all.filter(|(_, schema)| schema.is_some_and(|it| it.get("allOf").is_some()));
                found.extend(heirs.map(|(name, schema)| (Some(name), schema)));
            }
            for (name, target) in found {
                if let Some(target) = target.filter(|target| seen.insert(std::ptr::from_ref(*target))) {
                    named.extend(name.map(|name| (name, target)));
                    pending.push(target);
                }
            }
        }
        named
    }

    /// What the value of a `$ref` or of a discriminator's mapping names.
    fn target(&self, reference: &Json) -> Option<&Json> {
        let text = reference.as_str()?;
        let Some(pointer) = local_pointer(text) else { return self.schema(text) };
        let within_piece = || {
            let (section, rest) = match pointer.strip_prefix("/components/") {
                Some(rest) => rest.split_once('/')?,
                None => (PATHS, pointer.strip_prefix("/paths/")?),
            };
            let (name, inner) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
            self.piece(section, &pointer::unescape(name))?.pointer(inner).filter(|found| !found.is_null())
        };
        within_piece().or_else(|| self.whole().pointer(&pointer))
    }

    fn schema(&self, name: &str) -> Option<&Json> {
        self.piece("schemas", name).or_else(|| self.whole().pointer("/components/schemas")?.get(name))
    }

    fn piece(&self, section: &str, name: &str) -> Option<&Json> {
        let piece = self.pieces.get(section)?.get(name)?;
        let read = || match Json::parse(piece.text).ok()? {
            Json::Null if section == "schemas" => self.respelled(self.declared_schema(name)?, Place::Schema),
            Json::Null => None,
            spelled => self.respelled(spelled, place_of_section(section)),
        };
        piece.value.get_or_init(read).as_ref()
    }

    /// Most were made with the operation that needs them. A parent that `allOf` has merged was not.
    fn declared_schema(&self, name: &str) -> Option<Json> {
        let Declared { components, by_name, named } = &mut *self.declared();
        if components.schemas.get(name).is_none() {
            let mut rest = self.api.models.iter().skip(*named);
            while !by_name.contains_key(name) {
                let model = rest.next()?;
                *named += 1;
                by_name.extend(model().component_name().map(|name| (name, *model)));
            }
            by_name.get(name)?().schema(&Json::Null, components);
        }
        components.schemas.get_mut(name).map(std::mem::take).filter(|schema| !schema.is_null())
    }

    fn declared(&self) -> MutexGuard<'_, Declared> {
        self.declared.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A piece as OpenAPI 3.1 spells it, unless it cannot be understood by itself.
    fn respelled(&self, piece: Json, place: Place) -> Option<Json> {
        let key = if place == Place::Schema { "schema" } else { "piece" };
        let mut document = Json::object([("openapi", self.version.number().into()), (key, piece)]);
        upgrade(&mut document, OpenApiVersion::V3_1);
        document.remove(key).filter(|piece| !has_identifiers(piece, place))
    }

    fn whole(&self) -> &Json {
        self.whole.get_or_init(|| {
            let mut whole = ApiDocument::new(self.api, &[]).into_whole();
            upgrade(&mut whole, OpenApiVersion::V3_1);
            resolve_identifiers(&mut whole);
            whole
        })
    }
}
