//! Makes a whole request or response around the value that shows a change.

use specus_common::declaration::{self, ParameterIn, Style};
use specus_common::{Json, Object};
use specus_core::sample::{Order, spell};

use super::Search;
use crate::diff::change::{Flow, Witness};
use crate::diff::side::{Entry, Fields, entries, is_set, text};
use crate::text::{essence, template};

/// The sampler's steps for the other parts of one message.
const STEPS: usize = 20_000;
const FORM: &str = "application/x-www-form-urlencoded";

/// A request or a response, as its writer's document has it.
pub(in crate::diff) struct Message<'a> {
    pub(in crate::diff) flow: Flow,
    /// The method of a request, or the status of a response.
    start: String,
    /// A response has none.
    path: Option<&'a str>,
    /// The parameters or the headers, each with its location and its name.
    parameters: Vec<(&'a str, &'a str, &'a Json)>,
    /// The object that has its `content`.
    body: Option<&'a Json>,
}

/// One part of a message.
#[derive(Clone)]
pub(in crate::diff) enum Slot<'a> {
    Parameter(&'a Json),
    /// A media type, and the object that describes it.
    Body(String, &'a Json),
}

impl<'a> Message<'a> {
    pub(in crate::diff) fn request(
        flow: Flow,
        method: &str,
        path: &'a str,
        parameters: Vec<(&'a str, &'a str, &'a Json)>,
        body: Option<&'a Json>,
    ) -> Self {
        Self { flow, start: method.to_owned(), path: Some(path), parameters, body }
    }

    pub(in crate::diff) fn response(flow: Flow, status: &str, response: &Entry<'a>) -> Self {
        let parameters =
            entries(&response.fields, "headers").map(|(name, it)| ("header", name, it)).collect();
        Self { flow, start: status.to_owned(), path: None, parameters, body: Some(response.node) }
    }
}

impl<'a> Search<'_, 'a> {
    /// The least message that its writer's document allows, with a part and perhaps the value that it has.
    pub(in crate::diff) fn message(
        &mut self,
        message: &Message<'a>,
        slot: Option<&Slot<'a>>,
        value: Option<Json>,
    ) -> Option<Witness> {
        self.within(false, STEPS, |this| this.build(message, slot, value))
    }

    fn build(
        &mut self,
        message: &Message<'a>,
        slot: Option<&Slot<'a>>,
        mut value: Option<Json>,
    ) -> Option<Witness> {
        let Message { flow, .. } = *message;
        let side = flow.writer(self.sides.old, self.sides.new);
        let mut parts = Json::object([(
            if message.path.is_some() { "method" } else { "status" },
            message.start.as_str().into(),
        )]);
        let mut path =
            message.path.map(|path| if path.starts_with('/') { template(path) } else { path }.to_owned());
        let (mut query, mut cookies, mut lines) = (Vec::new(), Vec::new(), Vec::new());
        for (location, name, node) in message.parameters.iter().copied() {
            let fields = side.fields(node);
            let media = entries(&fields, "content").next();
            let given =
                value.take_if(|_| matches!(slot, Some(Slot::Parameter(it)) if std::ptr::eq(*it, node)));
            if given.is_none() && location != "path" && !is_set(&fields, "required") {
                continue;
            }
            let described = media.map_or_else(|| fields.clone(), |(_, media)| side.fields(media));
            let value = given.or_else(|| self.least(flow, &described, "string"))?;
            let spelled = spell(&declared(location, name, &fields, media.map(|(name, _)| name))?, &value)?;
            match location {
                "path" => path = path.map(|path| path.replace(&format!("{{{name}}}"), &spelled)),
                "header" => lines.push(format!("{name}: {spelled}")),
                "cookie" => cookies.push(spelled),
                _ => query.extend((!spelled.is_empty()).then_some(spelled)),
            }
            parts.as_object_mut()?.get_or_insert_with(location, || Object::new().into()).set(name, value);
        }
        lines.extend((!cookies.is_empty()).then(|| format!("Cookie: {}", cookies.join("; "))));
        let target =
            path.map(|path| if query.is_empty() { path } else { format!("{path}?{}", query.join("&")) });
        lines.insert(
            0,
            target.as_ref().map_or_else(|| message.start.clone(), |it| format!("{} {it}", message.start)),
        );
        if let Some(target) = target {
            parts.set("target", target);
        }

        let holder = message.body.map(|body| side.fields(body)).unwrap_or_default();
        let is_needed = message.path.is_none() || is_set(&holder, "required");
        let body = match slot {
            Some(Slot::Body(media_type, media)) => Some((media_type.as_str(), *media)),
            _ => entries(&holder, "content").next().filter(|_| is_needed),
        };
        if let Some((media_type, media)) = body {
            let is_json = essence(media_type).ends_with("json");
            let value = value.or_else(|| {
                self.least(flow, &side.fields(media), if is_json { "object" } else { "string" })
            })?;
            let as_form = || spell(&declared("querystring", "", &Fields::default(), Some(FORM))?, &value);
            let written = match &value {
                Json::Object(_) if essence(media_type) == FORM => {
                    as_form().unwrap_or_else(|| value.to_string())
                }
                Json::String(text) if !is_json => text.clone(),
                _ => value.to_string(),
            };
            lines.extend([format!("Content-Type: {media_type}"), written]);
            parts.set("mediaType", media_type);
            parts.set("body", value);
        }
        Some(Witness { parts, lines, is_old: flow.from_client })
    }

    /// A value for what an object's schema describes. Without a schema, it is one of the `usual` type.
    fn least(&mut self, flow: Flow, holder: &Fields<'a>, usual: &str) -> Option<Json> {
        let stated = holder.get("schema").or(holder.get("itemSchema")).copied();
        let usual = self.judge.keep(Json::object([("type", usual.into())]));
        let is_silent = stated.is_none_or(|schema| schema.members().next().is_none());
        self.sample(flow, &Vec::from_iter(stated.into_iter().chain(is_silent.then_some(usual))), Order::LEAST)
    }
}

/// How a parameter is written.
fn declared(
    location: &str,
    name: &str,
    fields: &Fields<'_>,
    content: Option<&str>,
) -> Option<declaration::Parameter> {
    Some(declaration::Parameter {
        name: name.to_owned(),
        location: ParameterIn::named(location)?,
        style: text(fields, "style").and_then(Style::named),
        explode: fields.get("explode").and_then(|explode| explode.as_bool()),
        delimiter: text(fields, "x-delimiter").map(str::to_owned),
        content: content.map(str::to_owned),
        ..Default::default()
    })
}
