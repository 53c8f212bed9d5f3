//! Finds what a reference names, by pointer, `$id` or anchor.

use std::sync::LazyLock;

use foldhash::HashMap;
use percent_encoding::percent_decode_str;
use referencing::{meta, uri};
use specus_common::Json;
use specus_common::applicator::{LIST_OF_SCHEMAS, MAP_OF_SCHEMAS, ONE_SCHEMA};

/// The URI of a schema that gives itself none. Nothing is ever fetched.
const BASE: &str = "specus://check/";

/// The `$dynamicAnchor`s in scope, outermost first. Of each name only the outermost counts.
pub(super) type Anchors<'a> = Vec<(&'a str, &'a Json)>;

/// The schemas of JSON Schema itself, which a check may refer to. That of 2020-12 is first.
pub(super) fn meta_schemas() -> &'static [Json] {
    static ALL: LazyLock<Vec<Json>> = LazyLock::new(|| {
        let all = [
            &meta::DRAFT202012,
            &meta::DRAFT202012_APPLICATOR,
            &meta::DRAFT202012_CONTENT,
            &meta::DRAFT202012_CORE,
            &meta::DRAFT202012_FORMAT_ANNOTATION,
            &meta::DRAFT202012_FORMAT_ASSERTION,
            &meta::DRAFT202012_META_DATA,
            &meta::DRAFT202012_UNEVALUATED,
            &meta::DRAFT202012_VALIDATION,
            &meta::DRAFT7,
            &meta::DRAFT6,
        ];
        all.iter().filter_map(|schema| serde::Deserialize::deserialize(&****schema).ok()).collect()
    });
    &ALL
}

/// A schema with an `$id`, or a whole document.
struct Resource<'a> {
    uri: String,
    root: &'a Json,
    anchors: HashMap<&'a str, &'a Json>,
    dynamic: Anchors<'a>,
}

/// Every resource that references can reach.
#[derive(Default)]
pub(super) struct Resolver<'a> {
    resources: Vec<Resource<'a>>,
    /// The resource that each subschema lies in, by its address.
    owners: HashMap<usize, usize>,
}

pub(super) fn address(schema: &Json) -> usize {
    std::ptr::from_ref(schema).addr()
}

fn join(base: &str, reference: &str) -> Result<String, String> {
    let joined = uri::from_str(base).and_then(|base| uri::resolve_against(&base.borrow(), reference));
    joined.map(|uri| uri.into_string()).map_err(|error| error.to_string())
}

impl<'a> Resolver<'a> {
    /// Takes in a document, with every resource in it.
    pub(super) fn add(&mut self, document: &'a Json) -> Result<(), String> {
        let mut pending: Vec<(&Json, Option<usize>)> = vec![(document, None)];
        while let Some((schema, outer)) = pending.pop() {
            let id = schema.text("$id").map(|id| id.trim_end_matches('#')).filter(|id| !id.is_empty());
            let owner = match (id, outer) {
                (None, Some(outer)) => outer,
                _ => {
                    let base = outer.and_then(|outer| self.resources.get(outer)).map_or(BASE, |it| &it.uri);
                    let uri = id.map_or(Ok(base.to_owned()), |id| join(base, id))?;
                    let (anchors, dynamic) = Default::default();
                    self.resources.push(Resource { uri, root: schema, anchors, dynamic });
                    self.resources.len() - 1
                }
            };
            self.owners.insert(address(schema), owner);
            if let Some(resource) = self.resources.get_mut(owner) {
                let named = |keyword: &str| schema.text(keyword).map(|name| (name, schema));
                resource.anchors.extend(named("$anchor").into_iter().chain(named("$dynamicAnchor")));
                resource.dynamic.extend(named("$dynamicAnchor"));
            }
            let maps = MAP_OF_SCHEMAS.iter().chain(&["$defs", "definitions", "dependencies"]);
            let children = (ONE_SCHEMA.iter().filter_map(|keyword| schema.get(keyword)))
                .chain(LIST_OF_SCHEMAS.iter().flat_map(|keyword| schema.list(keyword)))
                .chain(maps.flat_map(|keyword| schema.members_of(keyword)).map(|(_, child)| child));
            pending.extend(children.map(|child| (child, Some(owner))));
        }
        Ok(())
    }

    fn owner(&self, schema: &Json) -> Option<&Resource<'a>> {
        // A pointer can lead to a place that holds no schemas by the standard.
        self.resources.get(self.owners.get(&address(schema)).copied().unwrap_or(0))
    }

    /// The anchors that are in scope once validation has come to this schema.
    pub(super) fn enter(&self, schema: &Json, outer: &Anchors<'a>) -> Anchors<'a> {
        let own = self.owner(schema).into_iter().flat_map(|resource| &resource.dynamic);
        let new = own.filter(|(name, _)| outer.iter().all(|(known, _)| known != name));
        outer.iter().chain(new).copied().collect()
    }

    /// What the `$ref` of a schema names.
    pub(super) fn target(&mut self, holder: &Json, reference: &str) -> Result<&'a Json, String> {
        let missing = || format!("`{reference}` names nothing");
        let (document, fragment) = reference.split_once('#').unwrap_or((reference, ""));
        let own = self.owner(holder).ok_or_else(missing)?;
        let resource = if document.is_empty() {
            own
        } else {
            let uri = join(&own.uri, document)?;
            if self.resources.iter().all(|resource| resource.uri != uri) {
                let is_it = |it: &&Json| it.text("$id").is_some_and(|id| id.trim_end_matches('#') == uri);
                self.add(meta_schemas().iter().find(is_it).ok_or_else(missing)?)?;
            }
            self.resources.iter().find(|resource| resource.uri == uri).ok_or_else(missing)?
        };
        let fragment = percent_decode_str(fragment).decode_utf8_lossy();
        let found = match fragment.chars().next() {
            None | Some('/') => resource.root.pointer(&fragment),
            Some(_) => resource.anchors.get(&*fragment).copied(),
        };
        found.ok_or_else(missing)
    }

    /// What the `$dynamicRef` of a schema names, with these anchors in scope.
    pub(super) fn dynamic_target(
        &mut self,
        holder: &Json,
        reference: &str,
        anchors: &Anchors<'a>,
    ) -> Result<&'a Json, String> {
        let target = self.target(holder, reference)?;
        let name = reference.split_once('#').map(|(_, name)| name);
        let is_dynamic = name.is_some() && target.text("$dynamicAnchor") == name;
        let outermost = anchors.iter().find(|(known, _)| is_dynamic && Some(*known) == name);
        Ok(outermost.map_or(target, |(_, schema)| schema))
    }
}
