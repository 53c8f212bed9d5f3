//! Examples, defaults and listed values that a server would refuse, by the verdict of the runtime itself.

use specus_common::{Json, Kinds};
use specus_core::Fault;
use specus_core::model::{Direction, Validator, Verdict};

use super::Reader;
use crate::lint::survey::Site;
use crate::lint::table::{Object, V2};
use crate::lower::constrained_by;
use crate::report::Report;
use crate::text::{essence, quoted};
use crate::tree::is_collection;

/// After this many values without a verdict, no more are judged. Each may have used up its whole budget.
const MOST_UNDECIDED: usize = 200;

/// How a value travels.
#[derive(Clone, Copy, PartialEq)]
enum Wire {
    /// As it is written.
    Data,
    /// As text, so that `5` and `"5"` are the same.
    Text,
    /// As a JSON body of Swagger 2.0, whose example may be written out within a string.
    Json,
    /// As a body of another type, which a string is taken to spell out.
    Other,
}

struct Judge<'j, 'a> {
    reader: &'j Reader<'a>,
    report: &'j mut Report,
    validators: Vec<(Direction, Validator<'a>)>,
    undecided: usize,
}

pub(super) fn check(reader: &Reader<'_>, report: &mut Report) {
    let mut judge = Judge { reader, report, validators: Vec::new(), undecided: 0 };
    for site in &reader.survey.sites {
        match site.object {
            Object::Schema => judge.schema(site),
            Object::Parameter | Object::Header | Object::MediaType if !site.is_reference() => {
                judge.holder(site)
            }
            _ => {}
        }
    }
}

/// How a body of a media type travels, unless it is a stream, whose examples may be one item or many.
fn wire_of(reader: &Reader<'_>, media_type: &str) -> Option<Wire> {
    let essence = essence(media_type);
    let is_stream = ["jsonl", "ndjson", "json-seq", "event-stream"].iter().any(|word| essence.contains(word));
    let json = if reader.written == V2 { Wire::Json } else { Wire::Data };
    (!is_stream).then_some(if essence.ends_with("json") { json } else { Wire::Other })
}

impl<'a> Judge<'_, 'a> {
    fn schema(&mut self, site: &Site<'a>) {
        let schema = site.node;
        let is_listed = site.field == "items";
        let holder = self.reader.survey.ancestors(site).nth(usize::from(is_listed));
        let wire = match holder.map(|holder| (holder.object, holder.name)) {
            Some((Object::Parameter | Object::Header, _)) => Wire::Text,
            Some((Object::MediaType, media_type)) if !is_listed => {
                wire_of(self.reader, media_type).unwrap_or(Wire::Other)
            }
            _ => Wire::Data,
        };
        for example in schema.get("example").into_iter().chain(schema.list("examples")) {
            self.judge("invalid-example", "example", (schema, example), wire, Direction::Any);
        }
        if self.reader.survey.only_refers(site) {
            return;
        }
        if let Some(default) = schema.get("default") {
            self.judge("invalid-default", "default", (schema, default), Wire::Data, Direction::Any);
        }
        self.listed(schema);
    }

    /// The values of `enum` and `const`, where anything else could refuse them.
    fn listed(&mut self, schema: &'a Json) {
        let (values, constant) = (schema.list("enum"), schema.get("const"));
        if values.is_empty() && constant.is_none() {
            return;
        }
        let kinds = super::schemas::kinds(self.reader, schema).unwrap_or(Kinds::ALL);
        let has_type = |value: &Json| kinds.contains(Kinds::exactly(value));
        let is_constrained = schema.members().any(|(keyword, _)| {
            keyword == "format" || keyword != "enum" && constrained_by(keyword) != Kinds::NONE
        });
        // Where none is of the type, the generator reads them as if they were, and says so.
        let is_requoted = !values.iter().any(|value| !value.is_null() && has_type(value));
        // Beside a `const`, the `enum` is what is narrowed, as in the members of a union.
        let values = values
            .iter()
            .filter(|it| constant.is_none() && !is_requoted && (is_constrained || !has_type(it)));
        for (keyword, value) in values.map(|it| ("enum", it)).chain(constant.map(|it| ("const", it))) {
            if let Some(fault) = self.fault(schema, value, Direction::Any) {
                let message = format!(
                    "`{keyword}` has {}, which is never accepted: it {}",
                    quoted(value),
                    fault.detail
                );
                let diagnostic = self.report.warn("unreachable-value", value, message);
                if value.is_null() {
                    diagnostic.help("let the schema's type allow null too");
                }
            }
        }
    }

    /// The examples of a parameter, a header or a media type.
    fn holder(&mut self, site: &Site<'a>) {
        let (reader, node) = (self.reader, site.node);
        if node.get("example").or(node.get("examples")).is_none() {
            return;
        }
        let (schema, wire) = match (site.object, node.members_of("content").next()) {
            (Object::MediaType, _) => (node.get("schema"), wire_of(reader, site.name)),
            (_, Some((media_type, media))) => {
                (reader.resolve(media).get("schema"), wire_of(reader, media_type))
            }
            _ => (node.get("schema"), Some(Wire::Text)),
        };
        let Some((schema, wire)) = schema.zip(wire) else { return };
        let direction =
            reader.survey.ancestors(site).find_map(|holder| match (holder.object, holder.field) {
                // In what the API sends on its own, documents differ on which side `readOnly` speaks for.
                _ if reader
                    .survey
                    .ancestors(holder)
                    .any(|it| it.field == "webhooks" || it.field == "callbacks") =>
                {
                    None
                }
                (Object::RequestBody, _) => Some(Direction::Request),
                (Object::Response, _) => Some(Direction::Response),
                _ => None,
            });
        let direction = direction.unwrap_or(Direction::Any);
        let named = || node.members_of("examples").map(|(_, example)| reader.resolve(example));
        for example in node.get("example").into_iter().chain(named().filter_map(|it| it.get("value"))) {
            self.judge("invalid-example", "example", (schema, example), wire, direction);
        }
        for example in named().filter_map(|it| it.get("dataValue")) {
            self.judge("invalid-example", "example", (schema, example), Wire::Data, direction);
        }
    }

    fn judge(
        &mut self,
        rule: &'static str,
        noun: &str,
        (schema, value): (&'a Json, &Json),
        wire: Wire,
        direction: Direction,
    ) {
        // Tools write null where there is none, and people refer to an example that stands elsewhere.
        if value.is_null() || value.text("$ref").is_some() {
            return;
        }
        let Some(fault) = self.fault(schema, value, direction) else { return };
        let parts = self.reader.parts(schema, &["allOf"]).unwrap_or_default();
        let is_text = parts.iter().any(|part| part.text("type") == Some("string"));
        let readings = match (wire, value) {
            (Wire::Other, Json::String(_)) if !is_text => return,
            (Wire::Json, Json::String(text)) => Vec::from_iter(Json::parse(text).ok()),
            (Wire::Text, Json::String(text)) if text.contains('=') && !is_text => return,
            (Wire::Text, _) => as_text(value),
            _ => Vec::new(),
        };
        if readings.iter().any(|reading| self.fault(schema, reading, direction).is_none()) {
            return;
        }
        let part = value.pointer(fault.place()).unwrap_or(value);
        let subject = match (fault.place(), is_collection(part)) {
            ("", true) => format!("the {noun}"),
            ("", false) => format!("the {noun} {}", quoted(value)),
            (place, true) => format!("in the {noun}, `{place}`"),
            (place, false) => format!("in the {noun}, `{place}` is {}, but", quoted(part)),
        };
        let diagnostic = self.report.warn(rule, part, format!("{subject} {}", fault.detail));
        let written_out = value.as_str().and_then(|text| Json::parse(text).ok());
        if written_out.is_some() && !is_text {
            diagnostic.help("write the value itself, and not a string that holds it");
        } else if is_text && (value.as_number().is_some() || value.as_bool().is_some()) {
            diagnostic.help("put it in quotes");
        }
    }

    fn fault(&mut self, schema: &'a Json, value: &Json, direction: Direction) -> Option<Fault> {
        let document = self.reader.document;
        if self.validators.iter().all(|(known, _)| *known != direction) {
            let validator = Validator::new(&document.root, direction)
                .with_targets(|it| document.mapping_target(it))
                .with_formats(self.reader.edition.checks_formats())
                .with_merged_closing(self.reader.edition.reads_idioms());
            self.validators.push((direction, validator));
        }
        let (_, validator) = self.validators.iter_mut().find(|(known, _)| *known == direction)?;
        match (self.undecided < MOST_UNDECIDED).then(|| validator.validate(schema, value))? {
            Verdict::Invalid(fault) => return Some(fault),
            Verdict::Unknown => self.undecided += 1,
            Verdict::Valid => {}
        }
        None
    }
}

/// The other values that a parameter's text could be read as.
fn as_text(value: &Json) -> Vec<Json> {
    let text = |value: &Json| match value {
        Json::Bool(_) | Json::Number(_) => Json::from(value.to_string()),
        other => other.clone(),
    };
    let parsed = |value: &Json| {
        value.as_str().and_then(|text| Json::parse(text).ok()).unwrap_or_else(|| value.clone())
    };
    let lists: Vec<Vec<Json>> = match value {
        Json::Array(items) => vec![items.clone()],
        Json::String(all) => {
            [',', '|', ' '].iter().map(|mark| all.split(*mark).map(|it| it.trim().into()).collect()).collect()
        }
        other => vec![vec![other.clone()]],
    };
    let lists =
        lists.iter().flat_map(|items| [items.iter().map(text).collect(), items.iter().map(parsed).collect()]);
    [text(value), parsed(value)].into_iter().chain(lists).collect()
}
