//! Turns a JSON Schema into a table of subschemas, with every reference followed.

use std::sync::LazyLock;

use foldhash::HashMap;
use specus_common::Json;
use specus_common::applicator::SHARED;
use specus_common::format::Format;

use super::resolve::{Anchors, Resolver, address, meta_schemas};
use super::{Definitions, evaluate};
use crate::fault::Detail;
use crate::model::rules::{Allowed, Bounds, Pattern, Span};
use crate::model::{Budget, Kinds};

/// A subschema's place in its table. The root's is 0.
pub(super) type Id = usize;

#[derive(Default)]
pub(super) struct Schema {
    /// The keywords of each subschema, in the order in which they are applied.
    pub(super) subschemas: Vec<Vec<Keyword>>,
    /// Where these are [`Definitions`]: each by its name.
    named: HashMap<String, Id>,
}

/// A keyword, together with those that it works with.
pub(super) enum Keyword {
    /// The schema `false`.
    Never,
    Type {
        kinds: Kinds,
        /// Whether a number must be whole.
        integer: bool,
    },
    Allowed(Allowed),
    Number(Box<Bounds>),
    Length(Span),
    Pattern(Pattern),
    Format(Format),
    /// What a Rust type would refuse of these kinds, where a document is judged without its types.
    Grammar(Kinds, fn(&Json) -> Result<(), Detail>),
    /// Something of a document that gives no verdict.
    Undecided,
    ItemCount(Span),
    Unique,
    Items {
        prefix: Vec<Id>,
        rest: Option<Id>,
    },
    Contains(Id, Span),
    PropertyCount(Span),
    /// Names that must be there: always, or where the other is.
    Required(Option<String>, Vec<String>),
    Properties {
        named: HashMap<String, Id>,
        patterns: Vec<(Pattern, Id)>,
        rest: Option<Id>,
    },
    PropertyNames(Id),
    Dependent(String, Id),
    /// A member of `allOf`, or the target of a reference.
    Also(Id),
    Shared(&'static Schema, Id),
    AnyOf(Vec<Id>),
    OneOf(Vec<Id>),
    Not(Id),
    If {
        condition: Id,
        then: Option<Id>,
        otherwise: Option<Id>,
    },
    /// For items and for properties. It comes last, since it needs to know what the others evaluated.
    Unevaluated(Option<Id>, Option<Id>),
}

/// Compiles the text of a check.
pub(super) fn check(text: &str, definitions: Option<&'static Definitions>) -> Result<Schema, String> {
    Compiler::new(&parse(text)?, definitions)?.finish(HashMap::default())
}

/// Compiles every member of a schema's `$defs`.
pub(super) fn definitions(text: &str) -> Result<Schema, String> {
    let root = parse(text)?;
    let mut compiler = Compiler::new(&root, None)?;
    let named = root.members_of("$defs").map(|(name, it)| (name.to_owned(), compiler.id(it, &Vec::new())));
    let named = named.collect();
    compiler.finish(named)
}

/// Reads a schema, and refuses one whose keywords have values that would make them say nothing.
fn parse(text: &str) -> Result<Json, String> {
    static META: LazyLock<Result<Schema, String>> = LazyLock::new(|| {
        let root = meta_schemas().first().ok_or("the schema of schemas cannot be read")?;
        Compiler::new(root, None)?.finish(HashMap::default())
    });
    let schema = Json::parse(text).map_err(|error| error.to_string())?;
    evaluate::validate(META.as_ref()?, &schema, &Budget::generous(text.len()))
        .map_err(|fault| format!("its `{}` {}", fault.place(), fault.detail))?;
    Ok(schema)
}

#[derive(Default)]
pub(super) struct Compiler<'a> {
    resolver: Resolver<'a>,
    definitions: Option<&'static Definitions>,
    /// A schema is compiled once for each set of anchors that it is reached with, so that a
    /// `$dynamicRef` needs no work while a value is validated.
    known: HashMap<Vec<usize>, Id>,
    pub(super) queue: Vec<(&'a Json, Anchors<'a>)>,
}

impl<'a> Compiler<'a> {
    fn new(root: &'a Json, definitions: Option<&'static Definitions>) -> Result<Self, String> {
        let mut compiler =
            Self { resolver: Resolver::default(), definitions, known: HashMap::default(), queue: Vec::new() };
        compiler.resolver.add(root)?;
        compiler.id(root, &Vec::new());
        Ok(compiler)
    }

    fn finish(mut self, named: HashMap<String, Id>) -> Result<Schema, String> {
        let mut subschemas: Vec<Vec<Keyword>> = Vec::new();
        while let Some((schema, anchors)) = self.queue.get(subschemas.len()).cloned() {
            let mut keywords = assertions(schema);
            self.children(schema, &anchors, &mut keywords);
            self.in_place(schema, &anchors, &mut keywords)?;
            subschemas.push(keywords);
        }
        Ok(Schema { subschemas, named })
    }

    /// The place of a subschema, which is compiled later if it is new.
    pub(super) fn id(&mut self, schema: &'a Json, outer: &Anchors<'a>) -> Id {
        let anchors = self.resolver.enter(schema, outer);
        let key = std::iter::once(schema).chain(anchors.iter().map(|(_, it)| *it)).map(address).collect();
        *self.known.entry(key).or_insert_with(|| {
            self.queue.push((schema, anchors));
            self.queue.len() - 1
        })
    }

    pub(super) fn one(&mut self, schema: &'a Json, keyword: &str, anchors: &Anchors<'a>) -> Option<Id> {
        schema.get(keyword).map(|child| self.id(child, anchors))
    }

    pub(super) fn list(&mut self, schema: &'a Json, keyword: &str, anchors: &Anchors<'a>) -> Vec<Id> {
        schema.list(keyword).iter().map(|child| self.id(child, anchors)).collect()
    }

    /// The keywords that apply schemas to items and properties.
    pub(super) fn children(&mut self, schema: &'a Json, anchors: &Anchors<'a>, keywords: &mut Vec<Keyword>) {
        let (prefix, rest) = (self.list(schema, "prefixItems", anchors), self.one(schema, "items", anchors));
        if !prefix.is_empty() || rest.is_some() {
            keywords.push(Keyword::Items { prefix, rest });
        }
        if let Some(id) = self.one(schema, "contains", anchors) {
            let Span(least, most) = Span::new(schema, "minContains", "maxContains");
            let least = if schema.get("minContains").is_some() { least } else { 1 };
            keywords.push(Keyword::Contains(id, Span(least, most)));
        }
        let named = schema.members_of("properties").map(|(name, it)| (name.to_owned(), self.id(it, anchors)));
        let named: HashMap<String, Id> = named.collect();
        let patterns = schema.members_of("patternProperties");
        let patterns: Vec<(Pattern, Id)> =
            patterns.map(|(pattern, it)| (Pattern::new(pattern), self.id(it, anchors))).collect();
        let rest = self.one(schema, "additionalProperties", anchors);
        if !named.is_empty() || !patterns.is_empty() || rest.is_some() {
            keywords.push(Keyword::Properties { named, patterns, rest });
        }
        keywords.extend(self.one(schema, "propertyNames", anchors).map(Keyword::PropertyNames));
    }

    /// The keywords that apply schemas to the value itself, and those that depend on them.
    fn in_place(
        &mut self,
        schema: &'a Json,
        anchors: &Anchors<'a>,
        keywords: &mut Vec<Keyword>,
    ) -> Result<(), String> {
        if let Some(reference) = schema.text("$ref") {
            keywords.push(match reference.strip_prefix(SHARED).zip(self.definitions) {
                Some((name, definitions)) => {
                    let shared = definitions.schema()?;
                    let id = shared.named.get(name).ok_or_else(|| format!("`{reference}` names nothing"))?;
                    Keyword::Shared(shared, *id)
                }
                None => {
                    let target = self.resolver.target(schema, reference)?;
                    Keyword::Also(self.id(target, anchors))
                }
            });
        }
        if let Some(reference) = schema.text("$dynamicRef") {
            let target = self.resolver.dynamic_target(schema, reference, anchors)?;
            keywords.push(Keyword::Also(self.id(target, anchors)));
        }
        keywords.extend(self.list(schema, "allOf", anchors).into_iter().map(Keyword::Also));
        for (name, child) in schema.members_of("dependentSchemas").chain(schema.members_of("dependencies")) {
            if child.as_array().is_none() {
                keywords.push(Keyword::Dependent(name.to_owned(), self.id(child, anchors)));
            }
        }
        let mut members = |keyword| Some(self.list(schema, keyword, anchors)).filter(|ids| !ids.is_empty());
        keywords.extend(members("anyOf").map(Keyword::AnyOf));
        keywords.extend(members("oneOf").map(Keyword::OneOf));
        self.conditions(schema, anchors, keywords);
        Ok(())
    }

    /// `not`, `if`, and what must come last.
    pub(super) fn conditions(
        &mut self,
        schema: &'a Json,
        anchors: &Anchors<'a>,
        keywords: &mut Vec<Keyword>,
    ) {
        let mut one = |keyword| self.one(schema, keyword, anchors);
        keywords.extend(one("not").map(Keyword::Not));
        if let Some(condition) = one("if") {
            keywords.push(Keyword::If { condition, then: one("then"), otherwise: one("else") });
        }
        let (items, properties) = (one("unevaluatedItems"), one("unevaluatedProperties"));
        keywords.extend(items.or(properties).map(|_| Keyword::Unevaluated(items, properties)));
    }
}

/// The keywords that hold no schema.
pub(super) fn assertions(schema: &Json) -> Vec<Keyword> {
    let span = |least, most| Some(Span::new(schema, least, most)).filter(|span| *span != Span::ANY);
    let names = |list: &Json| -> Option<Vec<String>> {
        Some(list.as_array()?.iter().filter_map(Json::as_str).map(str::to_owned).collect())
    };
    let simple = [
        (schema.as_bool() == Some(false)).then_some(Keyword::Never),
        schema.get("type").map(|names| {
            let all = names.as_array().unwrap_or(std::slice::from_ref(names));
            let integer = all.iter().all(|name| name.as_str() != Some("number"));
            Keyword::Type { kinds: Kinds::named(names), integer }
        }),
        schema.get("const").map(|value| Keyword::Allowed(Allowed::new(std::slice::from_ref(value)))),
        schema.get("enum").and_then(Json::as_array).map(|values| Keyword::Allowed(Allowed::new(values))),
        Bounds::new(schema).map(|bounds| Keyword::Number(Box::new(bounds))),
        span("minLength", "maxLength").map(Keyword::Length),
        schema.text("pattern").map(|pattern| Keyword::Pattern(Pattern::new(pattern))),
        schema.text("assertFormat").and_then(Format::named).map(Keyword::Format),
        span("minItems", "maxItems").map(Keyword::ItemCount),
        schema.flag("uniqueItems").then_some(Keyword::Unique),
        span("minProperties", "maxProperties").map(Keyword::PropertyCount),
        schema.get("required").and_then(names).map(|names| Keyword::Required(None, names)),
    ];
    let dependent = schema.members_of("dependentRequired").chain(schema.members_of("dependencies"));
    let dependent =
        dependent.filter_map(|(key, list)| Some(Keyword::Required(Some(key.into()), names(list)?)));
    simple.into_iter().flatten().chain(dependent).collect()
}
