//! Parameters, and headers, which are described in the same way.

use indexmap::IndexMap;

use super::change::{Effect, Finding, Flow};
use super::operation::Endpoint;
use super::side::{Fields, Side, is_set, pair_up, text};
use super::{At, Comparison};

/// An operation's parameters with its path item's, by what tells them apart on the wire.
fn by_identity<'a>(side: Side<'a>, operation: &Endpoint<'a>) -> IndexMap<(&'a str, String), Fields<'a>> {
    let lists = [&operation.item, &operation.fields].map(|fields| fields.get("parameters").copied());
    let listed = lists.into_iter().flatten().filter_map(|list| list.as_array()).flatten();
    listed
        .map(|parameter| {
            let fields = side.fields(parameter);
            let (location, name) =
                (text(&fields, "in").unwrap_or_default(), text(&fields, "name").unwrap_or_default());
            let mut variables = operation.path.split('{').skip(1).filter_map(|rest| rest.split_once('}'));
            let identity = match location {
                "header" => name.to_lowercase(),
                "querystring" => String::new(),
                "path" => variables
                    .position(|(it, _)| it == name)
                    .map_or(name.into(), |index| format!("{{{index}}}")),
                _ => name.to_owned(),
            };
            ((location, identity), fields)
        })
        .collect()
}

impl<'a> Comparison<'a> {
    pub(super) fn parameters(&mut self, at: &At, old: &Endpoint<'a>, new: &Endpoint<'a>, flow: Flow) {
        let (old, new) = (by_identity(self.sides.old, old), by_identity(self.sides.new, new));
        for ((location, _), old, new) in pair_up(&old, &new) {
            let name = |fields: Option<&Fields<'a>>| fields.and_then(|fields| text(fields, "name"));
            let at = at.then(format!("{location} parameter {}", name(new).or(name(old)).unwrap_or_default()));
            if let Some((before, _)) = name(old).zip(name(new)).filter(|(old, new)| old != new) {
                self.report(&at, [(Effect::Compatible, format!("was named `{before}`"))]);
            }
            self.parameter(&at, location, old, new, flow);
        }
    }

    pub(super) fn parameter(
        &mut self,
        at: &At,
        location: &str,
        old: Option<&Fields<'a>>,
        new: Option<&Fields<'a>>,
        flow: Flow,
    ) {
        const HANDLED: [&str; 10] = [
            "name",
            "in",
            "required",
            "schema",
            "content",
            "style",
            "explode",
            "x-delimiter",
            "allowEmptyValue",
            "allowReserved",
        ];
        // A path's variable is sent whether or not it is declared.
        let undeclared = Fields::default();
        let (old, new) = if location == "path" {
            (old.or(Some(&undeclared)), new.or(Some(&undeclared)))
        } else {
            (old, new)
        };
        let is_required = |fields: &Fields<'a>| location == "path" || is_set(fields, "required");
        self.report(at, flow.presence(old.map(is_required), new.map(is_required)));
        let (Some(old), Some(new)) = (old, new) else { return };

        if old.contains_key("content") != new.contains_key("content") {
            self.report(
                at,
                [(Effect::Breaking, "is written differently: by `content` or by a style".into())],
            );
        } else if old.contains_key("content") {
            self.content(at, old, new, flow);
        } else {
            let schema = old.get("schema").copied();
            self.schemas(at, schema, new.get("schema").copied(), flow);
            let is_compound = self.graph.was_compound(schema);
            self.report(at, style_changes(location, old, new, is_compound, flow));
        }
        self.report(at, self.sides.remaining(old, new, &HANDLED));
    }
}

/// Changes in how a value is written. Most make no difference unless it is a list or an object.
pub(super) fn style_changes(
    location: &str,
    old: &Fields<'_>,
    new: &Fields<'_>,
    is_compound: bool,
    flow: Flow,
) -> Vec<Finding> {
    let describe = |fields: &Fields<'_>| {
        let usual = if matches!(location, "query" | "cookie") { "form" } else { "simple" };
        let style = text(fields, "x-delimiter").or(text(fields, "style")).unwrap_or(usual);
        let explode = fields.get("explode").and_then(|explode| explode.as_bool());
        (style.to_owned(), explode.unwrap_or(matches!(style, "form" | "cookie")))
    };
    let ((old_style, old_explode), (new_style, new_explode)) = (describe(old), describe(new));
    let mut findings = Vec::new();
    if old_style != new_style {
        let marks_scalars =
            [&old_style, &new_style].iter().any(|it| matches!(it.as_str(), "label" | "matrix" | "cookie"));
        let message = format!("the style changed from `{old_style}` to `{new_style}`");
        findings.push((Effect::breaking_if(is_compound || marks_scalars), message));
    } else if old_explode != new_explode {
        findings.push((Effect::breaking_if(is_compound), format!("`explode` is now {new_explode}")));
    }
    for flag in ["allowEmptyValue", "allowReserved"] {
        match (is_set(old, flag), is_set(new, flag)) {
            (true, false) => findings.push((flow.narrowed(), format!("`{flag}` is now false"))),
            (false, true) => findings.push((flow.widened(), format!("`{flag}` is now true"))),
            _ => {}
        }
    }
    findings
}
