//! Lists the objects of a document, each with what it is and what holds it.
//!
//! The walk of `load` only has to find references. This one also tells apart the objects that hold none,
//! knows each version's fields, and keeps the way back up, which a misplaced key is explained by.

use foldhash::HashMap;
use specus_common::Json;
use specus_common::openapi::is_method;

use super::table::{FROM_3_1, Object, Shape, V2, Versions};
use crate::tree::address;

/// One object of the standard.
#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    pub object: Object,
    pub node: &'a Json,
    /// The field of its parent that holds it.
    pub field: &'a str,
    /// Its key, where the author chose one.
    pub name: &'a str,
    parent: Option<usize>,
}

impl Site<'_> {
    pub fn is_reference(&self) -> bool {
        self.node.text("$ref").is_some()
    }
}

pub(super) struct Survey<'a> {
    pub root: &'a Json,
    pub version: Versions,
    /// In the document's order. Those that only a reference leads to come last.
    pub sites: Vec<Site<'a>>,
    /// Each `$ref` that names an object of another kind, with both kinds.
    pub mismatches: Vec<(&'a Json, Object, Object)>,
    has_schemas: bool,
}

/// Whether a key of `responses` is written like a status, a range or `default`.
pub(super) fn is_status(key: &str) -> bool {
    key.starts_with(|first: char| first.is_ascii_digit()) || key.eq_ignore_ascii_case("default")
}

impl<'a> Survey<'a> {
    /// Every object. `target` says what the `$ref` of a node names.
    pub fn new(root: &'a Json, version: Versions, target: impl Fn(&'a Json) -> Option<&'a Json>) -> Self {
        let mut survey = Self::of_tree(root, version, true);
        let mut known: HashMap<usize, Object> = HashMap::default();
        let (mut next, mut indexed) = (0, 0);
        while let Some(site) = survey.sites.get(next).copied() {
            known.extend(survey.sites[indexed..].iter().map(|site| (address(site.node), site.object)));
            (next, indexed) = (next + 1, survey.sites.len());
            let Some((text, target)) = site.node.get("$ref").zip(target(site.node)) else { continue };
            match (site.object, known.get(&address(target)).copied()) {
                (object, None) => {
                    survey.add(Site { object, node: target, field: "", name: "", parent: None })
                }
                // These are so alike that documents use one for the other.
                (Object::Header, Some(Object::Parameter)) | (Object::Items, Some(Object::Schema)) => {}
                (wanted, Some(found)) if wanted != found => survey.mismatches.push((text, wanted, found)),
                _ => {}
            }
        }
        survey
    }

    /// The objects that stand in their usual places, with the schemas or without.
    pub fn of_tree(root: &'a Json, version: Versions, has_schemas: bool) -> Self {
        let mut survey = Self { root, version, sites: Vec::new(), mismatches: Vec::new(), has_schemas };
        survey.add(Site { object: Object::Root, node: root, field: "", name: "", parent: None });
        survey
    }

    /// The objects that hold one, innermost first.
    pub fn ancestors(&self, site: &Site<'a>) -> impl Iterator<Item = &Site<'a>> {
        let parent = |site: &Site<'a>| self.sites.get(site.parent?);
        std::iter::successors(parent(site), move |site| parent(site))
    }

    /// Whether what stands beside an object's `$ref` is ignored.
    pub fn only_refers(&self, site: &Site<'a>) -> bool {
        site.is_reference()
            && match site.object {
                Object::Schema => !self.version.is_in(FROM_3_1),
                object => object != Object::PathItem,
            }
    }

    /// What stands under a key. The generator also reads the fields of later versions, so they count here.
    pub fn shape(&self, site: &Site<'a>, key: &str) -> Option<Shape> {
        let is_own = !key.starts_with("x-");
        match site.object {
            Object::Paths => {
                let is_stray = is_method(key) || Object::Root.shape(key, self.version).is_some();
                (is_own && !is_stray).then_some(Shape::One(Object::PathItem))
            }
            Object::Callback => is_own.then_some(Shape::One(Object::PathItem)),
            Object::Responses => is_status(key).then_some(Shape::One(Object::Response)),
            Object::Requirement => Some(Shape::Texts),
            object => object.shape(key, self.version).or_else(|| {
                let later = object.fields().find(|(name, versions, _)| *name == key && *versions != V2);
                later.filter(|_| self.version != V2 || object == Object::PathItem).map(|field| field.2)
            }),
        }
    }

    fn add(&mut self, site: Site<'a>) {
        if site.node.as_object().is_none() || site.object == Object::Schema && !self.has_schemas {
            return;
        }
        let parent = Some(self.sites.len());
        self.sites.push(site);
        if self.only_refers(&site) {
            return;
        }
        for (field, value) in site.node.members().filter(|(_, it)| crate::tree::is_collection(it)) {
            match (self.shape(&site, field), value) {
                (Some(Shape::List(object) | Shape::One(object @ Object::Schema)), Json::Array(items)) => {
                    items.iter().for_each(|node| self.add(Site { object, node, field, name: "", parent }));
                }
                (Some(Shape::One(object)), node) => {
                    self.add(Site { object, node, field, name: field, parent })
                }
                (Some(Shape::Map(object)), _) => {
                    // What stands in the place of a media type is better reported once, by its key.
                    let is_entry =
                        |name: &str| field != "content" || Object::MediaType.fields().all(|it| it.0 != name);
                    for (name, node) in value.members().filter(|(name, _)| is_entry(name)) {
                        self.add(Site { object, node, field, name, parent });
                    }
                }
                _ => {}
            }
        }
    }
}
