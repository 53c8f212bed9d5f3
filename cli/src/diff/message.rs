//! Request bodies and responses.

use indexmap::IndexMap;
use specus_common::Json;

use super::change::{Effect, Flow};
use super::parameter::style_changes;
use super::side::{Fields, Side, entries, is_set, pair_up};
use super::{At, Comparison};
use crate::text::essence;

type ByKey<'a> = IndexMap<String, Fields<'a>>;

/// The objects under a key, by their names as `normal` spells them.
fn by_key<'a>(side: Side<'a>, fields: &Fields<'a>, key: &str, normal: fn(&str) -> String) -> ByKey<'a> {
    entries(fields, key).map(|(name, object)| (normal(name), side.fields(object))).collect()
}

/// What describes a media type: its own entry, or else the closest range.
fn by_media_type<'m, 'a>(content: &'m ByKey<'a>, media_type: &str) -> Option<&'m Fields<'a>> {
    let range = format!("{}/*", media_type.split('/').next().unwrap_or_default());
    let alike = || content.iter().find(|(other, _)| essence(other) == essence(media_type)).map(|(_, it)| it);
    content.get(media_type).or_else(alike).or(content.get(&range)).or(content.get("*/*"))
}

impl<'a> Comparison<'a> {
    pub(super) fn body(&mut self, at: &At, old: Option<&'a Json>, new: Option<&'a Json>, flow: Flow) {
        let (old, new) = (old.map(|it| self.sides.old.fields(it)), new.map(|it| self.sides.new.fields(it)));
        let is_required = |body: &Fields<'a>| is_set(body, "required");
        self.report(at, flow.presence(old.as_ref().map(is_required), new.as_ref().map(is_required)));
        if let (Some(old), Some(new)) = (old, new) {
            self.content(at, &old, &new, flow);
            self.report(at, self.sides.remaining(&old, &new, &["required", "content"]));
        }
    }

    pub(super) fn responses(&mut self, at: &At, old: &Fields<'a>, new: &Fields<'a>, flow: Flow) {
        let by_status = |side, fields| {
            let mut responses = by_key(side, fields, "responses", |status| status.replace("xx", "XX"));
            responses.retain(|status, _| !status.starts_with("x-"));
            responses
        };
        self.report(&at.then("responses"), self.sides.extensions(old.get("responses"), new.get("responses")));
        let (all_old, all_new) = (by_status(self.sides.old, old), by_status(self.sides.new, new));
        for (status, old, new) in pair_up(&all_old, &all_new) {
            let at = at.then(format!("response {status}"));
            let range = format!("{}XX", status.get(..1).unwrap_or_default());
            let is_success = status.starts_with(['2', '3']);
            match (old, new) {
                (Some(old), Some(new)) => self.response(&at, old, new, flow),
                (Some(old), None) => {
                    // A client can do without an error, but not without the answer that it asked for.
                    let is_relied_on = is_success || flow.from_client;
                    let covering = all_new.get(&range).filter(|_| is_relied_on);
                    self.report(
                        &at,
                        [(Effect::breaking_if(is_relied_on && covering.is_none()), "was removed".into())],
                    );
                    if let Some(new) = covering {
                        self.response(&at, old, new, flow);
                    }
                }
                (None, new) => {
                    self.report(&at, [(Effect::Compatible, "was added".into())]);
                    // Clients read this status as the range or the default said.
                    let covering = all_old.get(&range).or(all_old.get("default").filter(|_| !is_success));
                    if let Some((old, new)) = covering.zip(new) {
                        self.content(&at, old, new, flow);
                    }
                }
            }
        }
    }

    fn response(&mut self, at: &At, old: &Fields<'a>, new: &Fields<'a>, flow: Flow) {
        self.headers(at, old, new, flow);
        self.content(at, old, new, flow);
        self.report(at, self.sides.remaining(old, new, &["headers", "content"]));
    }

    fn headers(&mut self, at: &At, old: &Fields<'a>, new: &Fields<'a>, flow: Flow) {
        let headers = |side, fields| by_key(side, fields, "headers", str::to_lowercase);
        let (old, new) = (headers(self.sides.old, old), headers(self.sides.new, new));
        for (name, old, new) in pair_up(&old, &new) {
            self.parameter(&at.then(format!("header {name}")), "header", old, new, flow);
        }
    }

    pub(super) fn content(&mut self, at: &At, old: &Fields<'a>, new: &Fields<'a>, flow: Flow) {
        let content =
            |side, fields| by_key(side, fields, "content", |name| name.replace(' ', "").to_lowercase());
        let (all_old, all_new) = (content(self.sides.old, old), content(self.sides.new, new));
        for (media_type, old, new) in pair_up(&all_old, &all_new) {
            let at = at.then(&media_type);
            let Some(old) = old else {
                // A client picks the type of a response, but not that of a webhook's request.
                let is_imposed = flow.in_request && by_media_type(&all_old, &media_type).is_none();
                self.report(
                    &at,
                    [(if is_imposed { flow.widened() } else { Effect::Compatible }, "was added".into())],
                );
                if let Some((old, new)) = by_media_type(&all_old, &media_type).zip(new) {
                    self.media_type(&at, old, new, flow);
                }
                continue;
            };
            let covering = by_media_type(&all_new, &media_type);
            if new.is_none() {
                let is_missed = covering.is_none() && (flow.from_client || !flow.in_request);
                self.report(&at, [(Effect::breaking_if(is_missed), "was removed".into())]);
            }
            if let Some(new) = covering {
                self.media_type(&at, old, new, flow);
            }
        }
    }

    fn media_type(&mut self, at: &At, old: &Fields<'a>, new: &Fields<'a>, flow: Flow) {
        let schemas =
            |fields: &Fields<'a>| match (fields.get("schema").copied(), fields.get("itemSchema").copied()) {
                // Before 3.2, `schema` describes one item of a stream.
                (None, item) => [item, None],
                (whole, item) => [whole, item],
            };
        for (old, new) in schemas(old).into_iter().zip(schemas(new)) {
            self.schemas(at, old, new, flow);
        }
        self.encodings(at, old, new, flow);
        self.report(at, self.sides.remaining(old, new, &["schema", "itemSchema", "encoding"]));
    }

    fn encodings(&mut self, at: &At, old: &Fields<'a>, new: &Fields<'a>, flow: Flow) {
        const HANDLED: [&str; 5] = ["style", "explode", "allowReserved", "x-delimiter", "headers"];
        let encodings = |side, fields| by_key(side, fields, "encoding", str::to_owned);
        let (old, new) = (encodings(self.sides.old, old), encodings(self.sides.new, new));
        let usual = Fields::default();
        for (name, old, new) in pair_up(&old, &new) {
            let (at, old, new) =
                (at.then(format!("encoding of {name}")), old.unwrap_or(&usual), new.unwrap_or(&usual));
            self.report(&at, style_changes("query", old, new, true, flow));
            self.headers(&at, old, new, flow);
            self.report(&at, self.sides.remaining(old, new, &HANDLED));
        }
    }
}
