//! The keywords of an attribute: the constraints that a Rust type does not enforce, and a few annotations.

use std::cell::OnceCell;
use std::rc::Rc;

use specus_common::describe::Scalar;
use specus_common::format::Format;
use specus_common::pattern::{self, Regex};
use specus_common::{Json, Kinds, Number, Object};

use super::check::Piece;
use super::kinds::constrained_by;
use super::reader::{listed, type_names};
use super::type_kind::TypeKind;
use super::{Schemas, View};
use crate::api::{Ty, TypeUse};

/// Keywords of which the largest value is the strictest, and those of which the smallest is.
const LEAST: [&str; 5] = ["minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties"];
const MOST: [&str; 5] = ["maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties"];

/// A pattern that can be enforced.
#[derive(Clone)]
pub(in crate::lower) struct Pattern(Rc<(pattern::Syntax, OnceCell<Regex>)>);

impl Pattern {
    pub(super) fn new(text: &str) -> Result<Self, String> {
        Ok(Self(Rc::new((pattern::parse(text)?, OnceCell::new()))))
    }

    pub fn syntax(&self) -> &pattern::Syntax {
        &self.0.0
    }

    /// `None` if it is left to the runtime to tell. That is so for look-around and back-references, since
    /// a verdict decides the types of fields, and those must stay as programs know them.
    pub fn matches(&self, text: &str) -> Option<bool> {
        const STEPS: u64 = 30_000_000;
        let (syntax, regex) = &*self.0;
        if syntax.looks_around || syntax.backtracks {
            return None;
        }
        regex.get_or_init(|| Regex::new(syntax)).matches(text, &mut { STEPS }).ok()
    }
}

/// A number, also where it is written in quotes.
pub(super) fn number(value: &Json) -> Option<Number> {
    value.as_number().or_else(|| Json::parse(value.as_str()?).ok()?.as_number())
}

/// A schema's bound, with 3.0's flags read as the later keywords.
pub(crate) fn bound(node: &Json, keyword: &str) -> Option<Number> {
    let stated = |keyword: &str| node.get(keyword).and_then(number);
    match keyword {
        "minimum" if node.flag("exclusiveMinimum") => None,
        "maximum" if node.flag("exclusiveMaximum") => None,
        "exclusiveMinimum" if node.flag(keyword) => stated("minimum"),
        "exclusiveMaximum" if node.flag(keyword) => stated("maximum"),
        "multipleOf" => stated(keyword).filter(|step| step.as_f64() > 0.0),
        _ if constrained_by(keyword) == Kinds::NUMBER => stated(keyword),
        _ => stated(keyword)?.as_integer().filter(|count| *count >= 0).map(Number::Int),
    }
}

pub(super) fn strictest(view: &View<'_>, keyword: &str) -> Option<Number> {
    let bounds = view.parts.iter().filter_map(|part| bound(part, keyword));
    let order = |left: &Number, right: &Number| match (left, right) {
        (Number::Int(left), Number::Int(right)) => left.cmp(right),
        _ => left.as_f64().total_cmp(&right.as_f64()),
    };
    if LEAST.contains(&keyword) { bounds.max_by(order) } else { bounds.min_by(order) }
}

/// The value of `type` that allows all but null.
pub(super) fn not_null() -> Json {
    Kinds::NOT_NULL.each().map(|(_, name)| name).collect()
}

/// The integer that a format names.
pub(super) fn integer_named(format: &str) -> Option<Scalar> {
    Some(match format {
        "int8" => Scalar::I8,
        "int16" => Scalar::I16,
        "int32" => Scalar::I32,
        "int64" => Scalar::I64,
        "uint8" => Scalar::U8,
        "uint16" => Scalar::U16,
        "uint32" => Scalar::U32,
        "uint64" => Scalar::U64,
        _ => return None,
    })
}

/// The Rust type for a view of one plain kind.
pub(super) fn scalar(view: &View<'_>) -> Scalar {
    let limit = |keywords: [&str; 2]| keywords.into_iter().find_map(|keyword| strictest(view, keyword));
    let (least, most) = (limit(["minimum", "exclusiveMinimum"]), limit(["maximum", "exclusiveMaximum"]));
    // As a float, the greatest `i64` is one too many.
    let beyond = |bound: Option<Number>| match bound {
        Some(Number::Int(whole)) => !(-(1 << 63) - 1000..(1 << 63) + 1000).contains(&whole),
        other => other.is_some_and(|bound| bound.as_f64().abs() > 1e19),
    };
    let unsigned = least.is_some_and(|least| least.as_f64() >= 0.0);
    let fits_u64 = most.is_some_and(|most| most.as_f64() <= u64::MAX as f64);
    let is_file =
        view.nodes.iter().flat_map(|node| type_names(node)).any(|name| name.as_str() == Some("file"));
    let is_base64 = view.annotation("contentEncoding").and_then(Json::as_str) == Some("base64");
    if let Some(integer) = view.format().and_then(integer_named) {
        return integer;
    }
    match (view.kinds, view.format()) {
        (Kinds::BOOLEAN, _) => Scalar::Boolean,
        (Kinds::NUMBER, Some("decimal" | "decimal128")) => Scalar::DECIMAL,
        (_, Some("time")) => Scalar::TIME,
        (_, Some("duration")) => Scalar::DURATION,
        (_, Some("ipv4")) => Scalar::IPV4,
        (_, Some("ipv6")) => Scalar::IPV6,
        (_, Some("base64url")) => Scalar::BASE64_URL,
        (_, Some("date")) => Scalar::DATE,
        (_, Some("date-time")) => Scalar::DATE_TIME,
        (_, Some("uuid")) => Scalar::UUID,
        (_, Some("byte")) => Scalar::BASE64,
        (_, Some("binary")) => Scalar::FILE,
        (Kinds::INTEGER, _) if beyond(most) && unsigned && fits_u64 => Scalar::U64,
        (Kinds::INTEGER, _) if beyond(most) || beyond(least) => Scalar::I128,
        (Kinds::INTEGER, _) => Scalar::I64,
        (Kinds::NUMBER, _) => Scalar::F64,
        _ if is_file || view.annotation("contentMediaType").is_some_and(is_binary) && !is_base64 => {
            Scalar::FILE
        }
        _ => Scalar::TEXT,
    }
}

/// From 3.1 on, this is how a file among the parts of a form is written.
pub(super) fn is_binary(media_type: &Json) -> bool {
    let binary =
        ["application/octet-stream", "application/pdf", "application/zip", "image/", "audio/", "video/"];
    media_type.as_str().is_some_and(|text| binary.iter().any(|start| text.starts_with(start)))
}

impl<'a> Schemas<'a> {
    /// The pattern, unless it is none that can be enforced. `at` is where it is written.
    pub(super) fn pattern(&mut self, text: &'a str, at: &Json) -> Option<Pattern> {
        let (pattern, is_first) = (self.reader.parsed(text), self.reported_patterns.insert(text));
        let (rule, message) = match pattern.as_ref().map(|pattern| &pattern.syntax().foreign) {
            Ok(Some(piece)) if is_first => (
                "foreign-pattern",
                format!("`{piece}` is not ECMA-262; it is read as in the dialect that has it"),
            ),
            Ok(_) => return pattern.ok(),
            Err(cause) if is_first => ("unusable-pattern", format!("this pattern is not enforced: {cause}")),
            Err(_) => {
                ("unusable-pattern", "this pattern is not enforced, as said of its first use".to_owned())
            }
        };
        self.report.warn(rule, at, message);
        pattern.ok()
    }

    /// The constraints of a view that its type does not enforce by itself.
    pub(super) fn constraints(&mut self, view: &View<'a>, type_kind: TypeKind<'a>) -> Object {
        let mut keywords = Object::new();
        if view.parts.is_empty() {
            return keywords;
        }
        let mut pieces = self.left_to_check(view, type_kind);
        // The variants of a union see to the rest.
        if !matches!(type_kind, TypeKind::Union(_) | TypeKind::ByKind) {
            self.bounds(view, &mut keywords, &mut pieces);
            if matches!(type_kind, TypeKind::Scalar | TypeKind::Any) {
                keywords.extend(self.format_of_text(view).map(|format| ("assertFormat", format.into())));
            }
            if view.kinds.has(Kinds::OBJECT) {
                self.object_rules(view, &mut keywords, &mut pieces);
            }
        }
        if !matches!(type_kind, TypeKind::Constants | TypeKind::Scalar) {
            self.listed_values(view, &mut keywords, &mut pieces);
        }
        self.check(&pieces, &mut keywords);
        keywords
    }

    /// The format of its strings, where those stay text and so no type sees to it.
    fn format_of_text(&self, view: &View<'a>) -> Option<&'a str> {
        let text = view.only(Kinds::STRING);
        let is_text =
            view.edition.checks_formats() && text.kinds == Kinds::STRING && scalar(&text) == Scalar::TEXT;
        text.format()
            .or_else(|| self.reader.numeric_format(&text))
            .filter(|it| is_text && Format::named(it).is_some())
    }

    pub(super) fn bounds(&mut self, view: &View<'a>, keywords: &mut Object, pieces: &mut Vec<Piece<'a>>) {
        let applies = |keyword: &&str| constrained_by(keyword).has(view.kinds);
        for keyword in LEAST.into_iter().chain(MOST).filter(applies) {
            keywords.extend(strictest(view, keyword).map(|bound| (keyword, bound.into())));
        }
        for (part, keyword) in
            view.parts.iter().flat_map(|part| ["multipleOf", "pattern"].map(|it| (*part, it)))
        {
            let value: Option<Json> = match part.get(keyword).filter(|_| applies(&keyword)) {
                Some(at @ Json::String(text)) if keyword == "pattern" => {
                    self.pattern(text, at).map(|_| at.clone())
                }
                Some(_) if keyword == "multipleOf" => bound(part, keyword).map(Json::from),
                _ => None,
            };
            match (value, keywords.get(keyword)) {
                (Some(value), None) => drop(keywords.insert(keyword, value)),
                (Some(value), Some(first)) if value != *first => pieces.push((part, Some(keyword))),
                _ => {}
            }
        }
        if view.kinds.has(Kinds::ARRAY) && view.parts.iter().any(|part| part.flag("uniqueItems")) {
            keywords.insert("uniqueItems", true.into());
        }
    }

    fn object_rules(&mut self, view: &View<'a>, keywords: &mut Object, pieces: &mut Vec<Piece<'a>>) {
        let mut rules: Vec<(&str, Option<Json>, Piece<'a>)> = Vec::new();
        for part in &view.parts {
            if let Some(value) = part.get("dependentRequired") {
                rules.push(("dependentRequired", Some(value.clone()), (part, Some("dependentRequired"))));
            }
            if let Some(names) = part.get("propertyNames") {
                rules.push(("propertyNames", self.key_rules(names), (part, Some("propertyNames"))));
            }
        }
        for choice in view.choices() {
            let keyword = if choice.keyword == "anyOf" { "requiresAny" } else { "requiresOne" };
            let sets = self.reader.presence(view, choice);
            rules.extend(sets.map(|sets| (keyword, Some(sets), (choice.holder, Some(choice.keyword)))));
        }
        for (keyword, value, piece) in rules {
            match value.filter(|_| !keywords.contains_key(keyword)) {
                Some(Json::Object(none)) if none.is_empty() => {}
                Some(value) => drop(keywords.insert(keyword, value)),
                None => pieces.push(piece),
            }
        }
    }

    /// The rules for the names of properties, if they are plain ones.
    fn key_rules(&mut self, schema: &'a Json) -> Option<Json> {
        let view = self.reader.view(&[schema]).only(Kinds::STRING);
        if view.kinds == Kinds::NONE || view.has(&["oneOf", "anyOf", "not", "if", "$dynamicRef"]) {
            return None;
        }
        let (mut keywords, mut pieces) = (Object::new(), Vec::new());
        self.bounds(&view, &mut keywords, &mut pieces);
        let format = view.format().and_then(Format::named).filter(|_| view.edition.checks_formats());
        keywords.extend(format.map(|format| ("assertFormat", format.name.into())));
        let allowed =
            self.reader.constants(&view).map(|values| values.into_iter().map(|(value, _)| value).collect());
        keywords.extend(allowed.map(|values| ("enum", values)));
        pieces.is_empty().then_some(keywords.into())
    }

    /// An `enum` of objects or arrays, beside the keywords that gave them their type.
    fn listed_values(&self, view: &View<'a>, keywords: &mut Object, pieces: &mut Vec<Piece<'a>>) {
        match self.reader.constants(view) {
            Some(_) if keywords.contains_key("enum") => {
                pieces.extend(view.parts.iter().map(|part| (*part, Some("enum"))))
            }
            Some(values) => {
                drop(keywords.insert("enum", values.into_iter().map(|(value, _)| value).collect()))
            }
            None => {
                let for_items = view.parts.iter().find_map(|part| listed(part).next());
                keywords.extend(
                    for_items.map(|values| ("items", Json::object([("enum", values.to_vec().into())]))),
                );
            }
        }
    }

    /// Adds what a reader of the code wants to see. Other annotations go to the notes.
    pub(super) fn annotate(&self, nodes: &[&'a Json], value: &mut TypeUse) {
        const SHORT: usize = 60;
        let find = |keyword: &str| nodes.iter().find_map(|node| node.get(keyword));
        let is_plain = |ty: &Ty| matches!(ty, Ty::Scalar(Scalar::TEXT | Scalar::F64));
        let unformatted =
            if let Ty::Nullable(inner) = &value.ty { is_plain(inner) } else { is_plain(&value.ty) };
        let shown = [
            (
                "format",
                find("format")
                    .filter(|format| {
                        unformatted
                            && !value.keywords.contains_key("assertFormat")
                            && format.as_str().is_some()
                    })
                    .cloned(),
            ),
            ("default", find("default").filter(|value| value.to_string().len() <= SHORT).cloned()),
            ("deprecated", find("deprecated").filter(|flag| **flag == Json::Bool(true)).cloned()),
            ("xml", find("xml").map(xml).filter(|xml| xml.members().next().is_some())),
        ];
        value.keywords.extend(shown.into_iter().filter_map(|(keyword, value)| Some((keyword, value?))));
    }
}

/// The members of an XML Object that an attribute takes.
fn xml(source: &Json) -> Json {
    let texts = ["name", "namespace", "prefix", "nodeType"].map(|key| Some((key, source.text(key)?.into())));
    let flags = ["attribute", "wrapped"].map(|key| source.flag(key).then_some((key, true.into())));
    Json::object(texts.into_iter().chain(flags).flatten())
}
