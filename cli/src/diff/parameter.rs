//! Parameters, and headers, which are described in the same way.

use std::rc::Rc;

use indexmap::IndexMap;

use super::Comparison;
use super::at::At;
use super::change::{Effect, Finding, Flow, Presence, is_respelled};
use super::operation::Endpoint;
use super::rule::Rule;
use super::schema::Mode;
use super::side::{Entry, Fields, Side, is_set, pair_up, text};
use super::witness::{Message, Slot};

const PARAMETER: Presence =
    [Rule::ParameterAdded, Rule::ParameterRemoved, Rule::ParameterRequired, Rule::ParameterOptional];

/// Parameters, by their location and by what tells them apart on the wire.
type Parameters<'a> = IndexMap<(&'a str, String), Entry<'a>>;

/// An operation's parameters with its path item's.
fn by_identity<'a>(side: Side<'a>, operation: &Endpoint<'a>) -> Parameters<'a> {
    let lists = [&operation.item, &operation.entry.fields].map(|fields| fields.get("parameters").copied());
    let listed = lists.into_iter().flatten().filter_map(|list| list.as_array()).flatten();
    listed
        .map(|parameter| {
            let entry = Entry::new(side, "", parameter);
            let [location, name] = ["in", "name"].map(|key| text(&entry.fields, key).unwrap_or_default());
            let mut variables = operation.path.split('{').skip(1).filter_map(|rest| rest.split_once('}'));
            let identity = match location {
                "header" => name.to_lowercase(),
                "querystring" => String::new(),
                "path" => variables
                    .position(|(it, _)| it == name)
                    .map_or(name.into(), |index| format!("{{{index}}}")),
                _ => name.to_owned(),
            };
            ((location, identity), Entry { name, ..entry })
        })
        .collect()
}

/// The parameters that only the first side has, with their locations.
fn only_in<'m, 'a>(own: &'m Parameters<'a>, other: &Parameters<'a>) -> Vec<(&'a str, &'m Entry<'a>)> {
    let single = own.iter().filter(|(key, _)| key.0 != "path" && !other.contains_key(*key));
    single.map(|((location, _), entry)| (*location, entry)).collect()
}

impl<'a> Comparison<'_, 'a> {
    /// Gives the place again, with the request as its writer knows it.
    pub(super) fn parameters(
        &mut self,
        at: &At<'a>,
        old: &Endpoint<'a>,
        new: &Endpoint<'a>,
        flow: Flow,
    ) -> At<'a> {
        let (all_old, all_new) = (by_identity(self.sides.old, old), by_identity(self.sides.new, new));
        let (endpoint, written) = flow.writer((old, &all_old), (new, &all_new));
        let written =
            written.iter().map(|((location, _), entry)| (*location, entry.name, entry.node)).collect();
        let body = endpoint.entry.get("requestBody");
        let message = Message::request(flow, &endpoint.method, endpoint.path, written, body);
        let request = At { message: Some(Rc::new(message)), slot: None, ..at.clone() };

        let (removed, added) = (only_in(&all_old, &all_new), only_in(&all_new, &all_old));
        for ((location, _), old, new) in pair_up(&all_old, &all_new) {
            let at = request.then(format!("{location} parameter {}", new.or(old).map_or("", |it| it.name)));
            let renaming = match (old, new) {
                (Some(old), Some(new)) if old.name != new.name => Some(Finding::new(
                    Rule::ParameterRenamed,
                    Effect::Compatible,
                    format!("was named `{}`", old.name),
                )),
                (Some(old), None) if location != "path" => {
                    self.renaming(location, old, &removed, &added, flow)
                }
                _ => None,
            };
            let is_gone = renaming.is_some() && new.is_none();
            self.report(&at.clone().on(old, new), renaming);
            if !is_gone {
                self.parameter(&at, PARAMETER, location, old, new, flow);
            }
        }
        request
    }

    /// What became of a parameter that is gone, if one of the added ones seems to be it. Clients go on sending
    /// the old one, which is not refused but has no effect.
    fn renaming(
        &self,
        location: &str,
        old: &Entry<'a>,
        removed: &[(&str, &Entry<'a>)],
        added: &[(&str, &Entry<'a>)],
        flow: Flow,
    ) -> Option<Finding> {
        self.sides.spend(removed.len() + added.len()).then_some(())?;
        if let Some((to, new)) = added.iter().find(|(_, new)| is_respelled(old.name, new.name)) {
            let message = format!("is now the {to} parameter `{}`", new.name);
            return Some(Finding::new(Rule::ParameterRenamed, Effect::Breaking, message));
        }
        let is_alike = |(at, other): &&(&str, &Entry<'a>), is_new: bool| {
            *at == location
                && match (old.get("schema"), other.get("schema")) {
                    (Some(ours), Some(theirs)) if is_new => self.sides.same(ours, theirs),
                    (ours, theirs) => ours == theirs,
                }
        };
        let heirs = Vec::from_iter(added.iter().filter(|it| is_alike(it, true)));
        let [(_, heir)] = heirs[..] else { return None };
        let message = format!("was removed, and seems to be named `{}` now", heir.name);
        let is_only_one = removed.iter().filter(|it| is_alike(it, false)).count() == 1;
        is_only_one.then(|| Finding::new(Rule::ParameterRenamed, flow.dropped(), message))
    }

    pub(super) fn parameter(
        &mut self,
        at: &At<'a>,
        rules: Presence,
        location: &str,
        old: Option<&Entry<'a>>,
        new: Option<&Entry<'a>>,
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
        let (mut at, written) = (at.clone().on(old, new), flow.writer(old, new));
        let (old, new) = (old.map(|it| &it.fields), new.map(|it| &it.fields));
        // A path's variable is sent whether or not it is declared.
        let undeclared = Fields::default();
        let (old, new) = if location == "path" {
            (old.or(Some(&undeclared)), new.or(Some(&undeclared)))
        } else {
            (old, new)
        };
        let is_required = |fields: &Fields<'a>| location == "path" || is_set(fields, "required");
        self.report(&at, flow.presence(rules, old.map(is_required), new.map(is_required)));
        let (Some(old), Some(new)) = (old, new) else { return };

        match written {
            Some(written) => at.slot = Some(Slot::Parameter(written.node)),
            None => at.message = None,
        }
        if old.contains_key("content") != new.contains_key("content") {
            let message = "is written differently: by `content` or by a style";
            self.report(&at, [Finding::new(Rule::StyleChanged, Effect::Breaking, message)]);
        } else if old.contains_key("content") {
            self.content(&at, old, new, flow);
        } else {
            let ([before, after], mode) =
                ([old, new].map(|it| it.get("schema").copied()), Mode::new(flow, true));
            self.schemas(&at, before, after, mode);
            let is_compound = self.graph.is_compound(before, after, mode);
            self.report(&at, style_changes(location, old, new, is_compound, flow));
        }
        self.report(&at, self.sides.remaining(old, new, &HANDLED));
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
    findings.into_iter().map(|(effect, message)| Finding::new(Rule::StyleChanged, effect, message)).collect()
}
