//! Request bodies and responses.

use std::rc::Rc;

use indexmap::IndexMap;
use specus_common::Json;

use super::Comparison;
use super::at::At;
use super::change::{Effect, Finding, Flow, Presence};
use super::parameter::style_changes;
use super::rule::Rule;
use super::schema::Mode;
use super::side::{Entry, Fields, Side, entries, is_set, pair_up};
use super::witness::{Message, Slot};
use crate::text::essence;

const BODY: Presence = [Rule::BodyAdded, Rule::BodyRemoved, Rule::BodyRequired, Rule::BodyOptional];
const HEADER: Presence = [Rule::HeaderAdded, Rule::HeaderRemoved, Rule::HeaderRequired, Rule::HeaderOptional];

type ByKey<'a> = IndexMap<String, Entry<'a>>;

/// The objects under a key, by their names as `normal` spells them.
fn by_key<'a>(side: Side<'a>, fields: &Fields<'a>, key: &str, normal: fn(&str) -> String) -> ByKey<'a> {
    entries(fields, key).map(|(name, object)| (normal(name), Entry::new(side, name, object))).collect()
}

/// What describes a media type: its own entry, or else the closest range.
fn by_media_type<'m, 'a>(content: &'m ByKey<'a>, media_type: &str) -> Option<&'m Entry<'a>> {
    let range = format!("{}/*", media_type.split('/').next().unwrap_or_default());
    let alike = || content.iter().find(|(other, _)| essence(other) == essence(media_type)).map(|(_, it)| it);
    content.get(media_type).or_else(alike).or(content.get(&range)).or(content.get("*/*"))
}

impl<'a> Comparison<'_, 'a> {
    pub(super) fn body(&mut self, at: &At<'a>, old: Option<&'a Json>, new: Option<&'a Json>, flow: Flow) {
        let old = old.map(|it| Entry::new(self.sides.old, "", it));
        let new = new.map(|it| Entry::new(self.sides.new, "", it));
        let at = at.then("request body").on(old.as_ref(), new.as_ref());
        let is_required = |body: &Entry<'a>| is_set(&body.fields, "required");
        let mut finding = flow.presence(BODY, old.as_ref().map(is_required), new.as_ref().map(is_required));
        if let Some(finding) = finding.as_mut().filter(|it| it.rule == Rule::BodyRemoved) {
            // Unlike a parameter that is not declared, such a body may be refused.
            finding.effect = Effect::Breaking;
        }
        self.report(&at, finding);
        if let (Some(old), Some(new)) = (old, new) {
            self.content(&at, &old.fields, &new.fields, flow);
            self.report(&at, self.sides.remaining(&old.fields, &new.fields, &["required", "content"]));
        }
    }

    pub(super) fn responses(&mut self, at: &At<'a>, old: &Fields<'a>, new: &Fields<'a>, flow: Flow) {
        let by_status = |side, fields| {
            let mut responses = by_key(side, fields, "responses", |status| status.replace("xx", "XX"));
            responses.retain(|status, _| !status.starts_with("x-"));
            responses
        };
        self.report(&at.then("responses"), self.sides.extensions(old.get("responses"), new.get("responses")));
        let (all_old, all_new) = (by_status(self.sides.old, old), by_status(self.sides.new, new));
        for (status, old, new) in pair_up(&all_old, &all_new) {
            let at = At { message: None, ..at.then(format!("response {status}")) };
            let range = format!("{}XX", status.get(..1).unwrap_or_default());
            let is_success = status.starts_with(['2', '3']);
            // A status without a response of its own is as its range or the default says.
            let [by_old, by_new] = [(old, &all_old), (new, &all_new)]
                .map(|(own, all)| own.or(all.get(&range)).or(all.get("default").filter(|_| !is_success)));
            // A client can do without an error, but not without the answer that it asked for.
            let is_relied_on = is_success || flow.from_client;
            let finding = match (old, new) {
                (Some(_), None) => {
                    let effect = Effect::breaking_if(is_relied_on && !all_new.contains_key(&range));
                    Some(Finding::new(Rule::ResponseRemoved, effect, "was removed"))
                }
                (None, _) => {
                    // Any client expects errors, but it may not know what to make of another kind of success.
                    let has_success = all_old.keys().any(|status| status.starts_with('2'));
                    let is_unforeseen = is_success && has_success && by_old.is_none() && !flow.from_client;
                    let effect = if is_unforeseen { Effect::Unclassified } else { Effect::Compatible };
                    Some(Finding::new(Rule::ResponseAdded, effect, "was added"))
                }
                _ => None,
            };
            self.report(&at.clone().on(old, new), finding);

            let (Some(before), Some(after)) = (by_old, by_new) else { continue };
            let message = Message::response(flow, &status, flow.writer(before, after));
            let at = At { message: Some(Rc::new(message)), ..at.on(by_old, by_new) };
            if old.is_some() && (new.is_some() || is_relied_on) {
                self.headers(&at, &before.fields, &after.fields, flow);
                self.content(&at, &before.fields, &after.fields, flow);
                self.report(
                    &at,
                    self.sides.remaining(&before.fields, &after.fields, &["headers", "content"]),
                );
            } else {
                self.content(&at, &before.fields, &after.fields, flow);
            }
        }
    }

    fn headers(&mut self, at: &At<'a>, old: &Fields<'a>, new: &Fields<'a>, flow: Flow) {
        let headers = |side, fields| by_key(side, fields, "headers", str::to_lowercase);
        let (old, new) = (headers(self.sides.old, old), headers(self.sides.new, new));
        for (name, old, new) in pair_up(&old, &new) {
            self.parameter(&at.then(format!("header {name}")), HEADER, "header", old, new, flow);
        }
    }

    pub(super) fn content(&mut self, at: &At<'a>, old: &Fields<'a>, new: &Fields<'a>, flow: Flow) {
        let content =
            |side, fields| by_key(side, fields, "content", |name| name.replace(' ', "").to_lowercase());
        let (all_old, all_new) = (content(self.sides.old, old), content(self.sides.new, new));
        for (media_type, old, new) in pair_up(&all_old, &all_new) {
            let (by_old, by_new) =
                (by_media_type(&all_old, &media_type), by_media_type(&all_new, &media_type));
            let mut at = at.then(&media_type);
            if let Some(written) = flow.writer(by_old, by_new).filter(|_| at.slot.is_none()) {
                at.slot = Some(Slot::Body(media_type.clone(), written.node));
            }
            let finding = match (old, new) {
                (None, _) => {
                    // A client picks the type of a response, but not that of a webhook's request.
                    let is_imposed = flow.in_request && by_old.is_none();
                    let effect = if is_imposed { flow.widened() } else { Effect::Compatible };
                    Some(Finding::new(Rule::MediaTypeAdded, effect, "was added"))
                }
                (_, None) => {
                    let is_missed = by_new.is_none() && (flow.from_client || !flow.in_request);
                    Some(Finding::new(Rule::MediaTypeRemoved, Effect::breaking_if(is_missed), "was removed"))
                }
                _ => None,
            };
            let is_shown = flow.writer(old, new).is_some() && matches!(at.slot, Some(Slot::Body(..)));
            self.report(&at.clone().on(old, new), finding.map(|it| Finding { is_shown, ..it }));
            if let Some((old, new)) = by_old.zip(by_new) {
                self.media_type(&at.on(by_old, by_new), &media_type, &old.fields, &new.fields, flow);
            }
        }
    }

    fn media_type(&mut self, at: &At<'a>, name: &str, old: &Fields<'a>, new: &Fields<'a>, flow: Flow) {
        let schemas =
            |fields: &Fields<'a>| match (fields.get("schema").copied(), fields.get("itemSchema").copied()) {
                // Before 3.2, `schema` describes one item of a stream.
                (None, item) => [item, None],
                (whole, item) => [whole, item],
            };
        let is_form =
            ["application/x-www-form-urlencoded", "multipart/form-data"].contains(&essence(name).as_str());
        for (old, new) in schemas(old).into_iter().zip(schemas(new)) {
            self.schemas(at, old, new, Mode::new(flow, is_form));
        }
        self.encodings(&At { message: None, ..at.clone() }, old, new, flow);
        self.report(at, self.sides.remaining(old, new, &["schema", "itemSchema", "encoding"]));
    }

    fn encodings(&mut self, at: &At<'a>, old: &Fields<'a>, new: &Fields<'a>, flow: Flow) {
        const HANDLED: [&str; 5] = ["style", "explode", "allowReserved", "x-delimiter", "headers"];
        let encodings = |side, fields| by_key(side, fields, "encoding", str::to_owned);
        let (old, new) = (encodings(self.sides.old, old), encodings(self.sides.new, new));
        let usual = Fields::default();
        for (name, old, new) in pair_up(&old, &new) {
            let at = at.then(format!("encoding of {name}"));
            let [old, new] = [old, new].map(|it| it.map_or(&usual, |it| &it.fields));
            self.report(&at, style_changes("query", old, new, true, flow));
            self.headers(&at, old, new, flow);
            self.report(&at, self.sides.remaining(old, new, &HANDLED));
        }
    }
}
