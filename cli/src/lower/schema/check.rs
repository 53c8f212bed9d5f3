//! Keywords that no Rust type can carry, as a JSON Schema that stands by itself.

use foldhash::HashSet;
use indexmap::IndexSet;
use specus_common::applicator::{LIST_OF_SCHEMAS, MAP_OF_SCHEMAS, ONE_SCHEMA, SHARED};
use specus_common::format::Format;
use specus_common::{Json, Kinds, Object};

use super::keywords::bound;
use super::kinds::{constrained_by, formatted_as};
use super::reader::type_names;
use super::type_kind::TypeKind;
use super::{Reader, Schemas, View};
use crate::tree::{address, children};

/// One keyword of a schema with those that it works with, or else the whole schema.
pub(super) type Piece<'a> = (&'a Json, Option<&'static str>);

/// The `$dynamicAnchor`s in scope, outermost first.
type Anchors<'a> = Vec<(&'a str, &'a Json)>;

/// How many subschemas and constants a check may bring along itself. Past that, a model's check
/// refers to definitions that all share, or each model of a web would hold the whole web.
const MOST_COPIED: usize = 50;

/// The schemas that checks refer to, each written once.
#[derive(Default)]
pub(in crate::lower) struct Definitions {
    /// The address of each, with those of the anchors that are in scope there.
    known: IndexSet<Vec<usize>>,
    defs: Object,
}

impl Definitions {
    /// A schema that has them as its `$defs`, unless there are none.
    pub(in crate::lower) fn into_schema(self) -> Option<Json> {
        (!self.defs.is_empty()).then(|| Json::object([("$defs", self.defs.into())]))
    }
}

const BOUNDS: [&str; 13] = [
    "exclusiveMaximum",
    "exclusiveMinimum",
    "maxContains",
    "maxItems",
    "maxLength",
    "maxProperties",
    "maximum",
    "minContains",
    "minItems",
    "minLength",
    "minProperties",
    "minimum",
    "multipleOf",
];

fn companions(keyword: &str) -> &'static [&'static str] {
    match keyword {
        "if" => &["then", "else"],
        "contains" => &["minContains", "maxContains"],
        "patternProperties" => &["properties", "additionalProperties"],
        _ => &[],
    }
}

impl<'a> Reader<'a> {
    /// Whether a `$dynamicRef` can be reached from a schema, or from a list of them.
    pub(super) fn is_dynamic(&self, node: &'a Json) -> bool {
        let mut pending: Vec<&Json> = Vec::from_iter(self.has_dynamic_references.then_some(node));
        let mut seen: HashSet<usize> = HashSet::default();
        while let Some(node) = pending.pop() {
            if node.text("$dynamicRef").is_some() {
                return true;
            }

            pending
                .extend(children(node).chain(self.target(node)).filter(|child| seen.insert(address(child))));
        }
        false
    }
}

impl<'a> Schemas<'a> {
    /// What of a view is left to a check.
    pub(super) fn left_to_check(&mut self, view: &View<'a>, type_kind: TypeKind<'a>) -> Vec<Piece<'a>> {
        let mut pieces: Vec<Piece<'a>> = Vec::new();
        for part in &view.parts {
            for keyword in
                ["not", "if", "contains", "dependentSchemas", "unevaluatedItems", "unevaluatedProperties"]
            {
                let applies = constrained_by(keyword).has(view.kinds);
                match part.get(keyword).filter(|value| applies && view.is_open(value)) {
                    Some(_)
                        if keyword == "unevaluatedProperties"
                            && (self.reader.is_sealed(view)
                                || self.reader.unevaluated_rest(view).is_some()) => {}
                    Some(_) => pieces.push((part, Some(keyword))),
                    None => {}
                }
            }
        }
        if matches!(type_kind, TypeKind::Record) && self.has_tangled_patterns(view) {
            pieces.extend(view.parts.iter().map(|part| (*part, Some("patternProperties"))));
        }
        let is_enum = matches!(type_kind, TypeKind::Union(_))
            || matches!(type_kind, TypeKind::Constants) && !view.has(&["enum", "const"]);
        for choice in view.choices().filter(|_| !is_enum) {
            if self.reader.presence(view, choice).is_none() {
                if self.reader.is_too_wide(view, choice) {
                    let message = "these members combine with other choices in too many ways to be an enum; they are checked, and their properties are kept as `Value`s";
                    self.report.warn("too-many-combinations", choice.list, message);
                }
                pieces.push((choice.holder, Some(choice.keyword)));
            }
        }
        // Those are checked where validation starts.
        pieces.retain(|(part, _)| !self.reader.is_dynamic(part));
        pieces
    }

    /// Whether a name could fall under more than the one pattern whose field takes it.
    fn has_tangled_patterns(&mut self, view: &View<'a>) -> bool {
        let patterns: Vec<(&str, &Json)> = view.all("patternProperties").flat_map(Json::members).collect();
        let is_foreign = |part: &&Json| {
            part.get("patternProperties").is_none() && part.get("additionalProperties").is_some()
        };
        match patterns.as_slice() {
            [] => false,
            [(text, at)] => {
                view.parts.iter().any(is_foreign)
                    || self.pattern(text, at).is_some_and(|it| it.matches("").is_none())
            }
            _ => true,
        }
    }

    /// The view that is left for the variants of an enum which has the check.
    pub(super) fn after_checks(&mut self, view: &View<'a>, type_kind: TypeKind<'a>) -> View<'a> {
        let mut rest = view.clone();
        // The variants still need to know of keywords that declare properties, to keep those.
        let is_done = |keyword: &&str| {
            !view.kinds.has(Kinds::OBJECT) || ["not", "contains", "unevaluatedItems"].contains(keyword)
        };
        for (part, keyword) in self.left_to_check(view, type_kind) {
            keyword
                .filter(is_done)
                .and_then(|keyword| part.get(keyword))
                .into_iter()
                .for_each(|value| rest.settle(value));
        }
        rest
    }

    /// Adds the pieces to the keywords, as a check.
    pub(super) fn check(&mut self, pieces: &[Piece<'a>], keywords: &mut Object) {
        if pieces.is_empty() {
            return;
        }
        let mut own = Definitions::default();
        let room = if self.defining.is_some() { MOST_COPIED } else { usize::MAX };
        let schema = match (self.write(pieces, &mut own, LOCAL, room), self.defining) {
            (None, Some(model)) => {
                self.models[model].refers_to_definitions = true;
                let mut shared = std::mem::take(&mut self.definitions);
                let schema = self.write(pieces, &mut shared, SHARED, usize::MAX);
                self.definitions = shared;
                schema.unwrap_or_default()
            }
            (schema, _) => {
                let mut schema = schema.unwrap_or_default();
                if !own.defs.is_empty() {
                    schema.set("$defs", own.defs);
                }
                schema
            }
        };
        self.features.insert("jsonschema");
        keywords.insert("check", schema.to_string().into());
    }

    /// The pieces as one schema, whose references begin with `prefix`. What they name is added to the
    /// definitions, unless that takes more than the `room`.
    fn write(
        &mut self,
        pieces: &[Piece<'a>],
        definitions: &mut Definitions,
        prefix: &'static str,
        room: usize,
    ) -> Option<Json> {
        let Definitions { known, defs } = definitions;
        let mut writer = Writer { schemas: self, known, pending: Vec::new(), prefix, room: Some(usize::MAX) };
        let mut all: Vec<Json> = Vec::new();
        for (node, keyword) in pieces {
            // What is evaluated depends on the whole schema.
            let piece =
                writer.schema(node, keyword.filter(|keyword| !keyword.starts_with("unevaluated")), &[]);
            all.extend((!all.contains(&piece)).then_some(piece));
        }
        (writer.prefix, writer.room) = (LOCAL, Some(room));
        while let Some((index, node, anchors)) = writer.pending.pop() {
            defs.insert(index.to_string(), writer.schema(node, None, &anchors));
            writer.room?;
        }
        Some(match all.as_mut_slice() {
            [only @ Json::Object(_)] => std::mem::take(only),
            _ => Json::object([("allOf", all.into())]),
        })
    }
}

/// What a reference to a definition in the same schema begins with.
const LOCAL: &str = "#/$defs/";

/// Copies schemas into the dialect of 2020-12, less their annotations, in a fixed order of keywords.
struct Writer<'a, 's> {
    schemas: &'s mut Schemas<'a>,
    /// Each schema that is referred to, with the anchors in scope there.
    known: &'s mut IndexSet<Vec<usize>>,
    pending: Vec<(usize, &'a Json, Anchors<'a>)>,
    prefix: &'static str,
    /// How much more may be written. Once it is `None`, what comes out is of no use.
    room: Option<usize>,
}

impl<'a> Writer<'a, '_> {
    fn schema(&mut self, node: &'a Json, only: Option<&str>, outer: &[(&'a str, &'a Json)]) -> Json {
        self.room = self.room.and_then(|room| room.checked_sub(1 + node.list("enum").len()));
        if node.as_object().is_none() || self.room.is_none() {
            return node.as_bool().unwrap_or(true).into();
        }
        let mut anchors: Anchors<'a> = outer.to_vec();
        let own = self.schemas.reader.document.dynamic_anchors(node);
        anchors.extend(own.into_iter().filter(|(name, _)| outer.iter().all(|(known, _)| known != name)));

        let source = self.schemas.reader.own(node);
        let is_wanted =
            |keyword: &str| only.is_none_or(|only| only == keyword || companions(only).contains(&keyword));
        let mut out = self.assertions(source);
        out.retain(|keyword, _| is_wanted(keyword));
        for (keyword, value) in ONE_SCHEMA
            .iter()
            .chain(&LIST_OF_SCHEMAS)
            .chain(&MAP_OF_SCHEMAS)
            .filter_map(|it| Some((*it, source.get(it)?)))
        {
            let copy: Option<Json> = match value {
                _ if !is_wanted(keyword) => None,
                _ if ONE_SCHEMA.contains(&keyword) => Some(self.schema(value, None, &anchors)),
                Json::Array(items) if LIST_OF_SCHEMAS.contains(&keyword) && !items.is_empty() => {
                    Some(items.iter().map(|item| self.schema(item, None, &anchors)).collect())
                }
                Json::Object(_) if MAP_OF_SCHEMAS.contains(&keyword) => {
                    Some(self.members(keyword, value, only.is_some(), &anchors))
                }
                _ => None,
            };
            out.extend(copy.map(|copy| (keyword, copy)));
        }
        let mut out = Json::from(out);
        if only.is_none() {
            self.references(node, &anchors, &mut out);
        }
        let applies = ["allOf", "anyOf", "oneOf"].iter().any(|keyword| out.get(keyword).is_some());
        if self.schemas.reader.is_3_0 && source.flag("nullable") && applies && only.is_none() {
            out = Json::object([("anyOf", vec![out, Json::object([("type", "null".into())])].into())]);
        }
        out
    }

    fn members(
        &mut self,
        keyword: &str,
        map: &'a Json,
        is_piece: bool,
        anchors: &[(&'a str, &'a Json)],
    ) -> Json {
        let mut out = Object::new();
        for (name, schema) in map.members() {
            if keyword != "patternProperties" || self.schemas.pattern(name, schema).is_some() {
                // Beside a piece, properties only say which names are not additional: their fields check
                // them.
                out.insert(
                    name,
                    if is_piece && keyword == "properties" {
                        true.into()
                    } else {
                        self.schema(schema, None, anchors)
                    },
                );
            }
        }
        out.into()
    }

    fn references(&mut self, node: &'a Json, anchors: &Anchors<'a>, out: &mut Json) {
        let reader = &self.schemas.reader;
        let dynamic = reader.document.dynamic_target(node).map(|target| {
            let name = node.text("$dynamicRef").and_then(|text| text.split_once('#')).map(|(_, name)| name);
            let in_scope = anchors
                .iter()
                .find(|(known, _)| Some(*known) == name && target.text("$dynamicAnchor") == name);
            in_scope.map_or(target, |(_, outermost)| outermost)
        });
        for target in reader.target(node).into_iter().chain(dynamic) {
            let key =
                std::iter::once(target).chain(anchors.iter().map(|(_, node)| *node)).map(address).collect();
            let (index, is_new) = self.known.insert_full(key);
            self.pending.extend(is_new.then(|| (index, target, anchors.clone())));
            let reference = Json::from(format!("{}{index}", self.prefix));
            if out.get("$ref").is_none() {
                out.set("$ref", reference);
            } else {
                let all: Json =
                    out.list("allOf").iter().cloned().chain([Json::object([("$ref", reference)])]).collect();
                out.set("allOf", all);
            }
        }
    }

    /// The keywords that hold no schema, where their values are sound.
    fn assertions(&mut self, node: &'a Json) -> Object {
        let mut out = Object::new();
        let reader = &self.schemas.reader;
        if let Some(kinds) = reader.stated(node) {
            let null = reader.is_3_0 && node.flag("nullable")
                || type_names(node).iter().any(|it| it.is_null() || it.as_str() == Some("null"));
            out.insert("type", kinds.each().map(|(_, name)| name).chain(null.then_some("null")).collect());
        }
        let is_one_way = |name: &str| {
            let schema = node.get("properties").and_then(|properties| properties.get(name));
            schema.is_some_and(|schema| {
                reader.view(&[schema]).nodes.iter().any(|it| it.flag("readOnly") || it.flag("writeOnly"))
            })
        };
        let required: IndexSet<&str> =
            node.list("required").iter().filter_map(Json::as_str).filter(|name| !is_one_way(name)).collect();
        out.extend((!required.is_empty()).then(|| ("required", required.into_iter().collect())));
        out.extend(BOUNDS.into_iter().filter_map(|keyword| Some((keyword, bound(node, keyword)?.into()))));
        let format = node.text("format").and_then(Format::named).filter(|format| {
            reader.edition.checks_formats() && formatted_as(format.name, reader.edition) == Kinds::STRING
        });
        out.extend(format.map(|format| ("assertFormat", format.name.into())));
        out.extend(node.flag("uniqueItems").then_some(("uniqueItems", true.into())));
        let copies = [
            ("const", node.get("const")),
            ("dependentRequired", node.get("dependentRequired").filter(|it| it.as_object().is_some())),
            ("enum", node.get("enum").filter(|it| it.as_array().is_some())),
            (
                "pattern",
                node.get("pattern")
                    .filter(|at| at.as_str().and_then(|text| self.schemas.pattern(text, at)).is_some()),
            ),
        ];
        out.extend(copies.into_iter().filter_map(|(keyword, value)| Some((keyword, value?.clone()))));
        out
    }
}
