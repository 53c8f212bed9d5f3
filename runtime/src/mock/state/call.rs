//! One request to a collection or to an item: what it does to the store, and what it is answered.

use http::StatusCode;
use http::header::LOCATION;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use specus_common::{Json, Object};
use specus_core::sample::Order;

use super::collections::Collection;
use super::item::{Item, Maker, request_schema};
use super::layout::{item_in, list_in, properties, put, tell_of_one_page};
use super::patch;
use super::store::Store;
use crate::message::{Rejection, Response};
use crate::mock::answer::Answering;
use crate::mock::choice::{Choice, responses};
use crate::mock::pairs::Sent;
use crate::mock::values;

const SEGMENT: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');

pub(super) type Answer = Result<Response, Rejection>;

pub(super) struct Call<'a> {
    pub(super) answering: Answering<'a>,
    pub(super) sent: &'a Sent,
    pub(super) collection: &'a Collection,
    pub(super) item: &'a Item,
    pub(super) store: &'a mut Store,
}

/// The document's own response for an error, or else the runtime's.
pub(super) fn refusal(answering: Answering<'_>, status: StatusCode, detail: &'static str) -> Answer {
    // A `default` that stands alone describes the success.
    let success = answering.choose(None, None)?;
    let own = answering.choose(Some(status.as_str()), None).ok();
    match own.filter(|own| own.key != success.key || !success.status.is_success()) {
        Some(own) => answering.response(&Choice { applied: Vec::new(), ..own }, None),
        None => Err(Rejection::new(status, detail)),
    }
}

pub(super) fn not_found(answering: Answering<'_>) -> Answer {
    refusal(answering, StatusCode::NOT_FOUND, "the mock has no such item")
}

impl<'a> Call<'a> {
    /// `None` where the request is none of those that work on a collection.
    pub(super) fn on_collection(&mut self, path: &[String]) -> Option<Answer> {
        let is_of_one = self.sent.body.as_ref().is_none_or(|body| body.as_array().is_none());
        match self.answering.operation.method() {
            "GET" | "HEAD" => self.list(path),
            "POST" if is_of_one => Some(self.create(path)),
            "PUT" if is_of_one => {
                let maker = self.maker();
                let id = maker.id_of(&unwrapped(&maker, self.sent.body.as_ref()?))?;
                Some(self.replace(&[path, &[id]].concat()))
            }
            _ => None,
        }
    }

    /// `None` where the item is there, and the request is none of those that work on it.
    pub(super) fn on_item(&mut self, path: &[String]) -> Option<Answer> {
        let method = self.answering.operation.method();
        if method == "PUT" {
            return Some(self.replace(path));
        }
        let Some(record) = self.store.get(path) else { return Some(not_found(self.answering)) };
        match method {
            "GET" | "HEAD" => Some(self.show(&record, false)),
            // Some APIs change an item by a POST to it.
            "PATCH" | "POST" if method == "PATCH" || self.sent.body.is_some() => {
                Some(self.patch(path, record))
            }
            "DELETE" => Some(self.show(&record, false).inspect(|_| self.store.remove(path))),
            _ => None,
        }
    }

    fn maker(&self) -> Maker<'a> {
        Maker::new(self.answering.contract, self.item)
    }

    fn list(&self, path: &[String]) -> Option<Answer> {
        let (contract, choice) = (self.answering.contract, self.answering.choose(None, None).ok()?);
        let ((media_type, media), items) = (choice.content?, self.store.list(path));
        if let Some(schema) = media.get("itemSchema") {
            let mut sampler = contract.sampler(&[schema]);
            let items = items.iter().filter_map(|item| sampler.fit(&[schema], item, Order::FULL));
            return Some(self.answering.response(&choice, Some(items.collect())));
        }
        let schema = media.get("schema").unwrap_or(&Json::Bool(true));
        let keys = match list_in(contract, schema, self.item.name, self.item.variable) {
            Some(list) => list.keys,
            None if properties(contract, schema).is_empty() => Vec::new(),
            None => return None,
        };
        let wrapper = (!keys.is_empty()).then(|| values::find(contract, media, media_type, None));
        let mut body = wrapper.flatten().unwrap_or_default();
        tell_of_one_page(&mut body, items.len());
        put(&mut body, &keys, items.into());
        Some(self.fitted(&choice, schema, &body))
    }

    fn create(&mut self, collection: &[String]) -> Answer {
        let mut maker = self.maker();
        let given = given_by(&maker, self.sent.body.as_ref());
        let id = maker.id_of(&given).or_else(|| maker.new_id(self.store, collection)).ok_or_else(|| {
            Rejection::new(StatusCode::INSUFFICIENT_STORAGE, "the mock finds no id that is valid and free")
        })?;
        let own = self.answering.request.uri().path().trim_end_matches('/');
        let (own, end) = own.strip_suffix(".json").map_or((own, ""), |own| (own, ".json"));
        let location = format!("{own}/{}{end}", utf8_percent_encode(&id, SEGMENT));
        let path = [collection, &[id]].concat();
        if self.store.has(&path) {
            return refusal(
                self.answering,
                StatusCode::CONFLICT,
                "the mock has an item with this id already",
            );
        }
        let response = self.save(&mut maker, &path, given.clone(), &given)?;
        Ok(response.with_header(LOCATION, location))
    }

    fn replace(&mut self, path: &[String]) -> Answer {
        let (mut maker, former) = (self.maker(), self.store.get(path));
        let has_post = self.collection.own.iter().any(|it| it.method() == "POST");
        if former.is_none() && has_post && !self.declares("201") {
            return not_found(self.answering);
        }
        let given = given_by(&maker, self.sent.body.as_ref());
        let contract = self.answering.contract;
        let schema = request_schema(contract, self.answering.described);
        let mut settable = schema.map(|schema| properties(contract, schema)).unwrap_or_default();
        if let Some(wrapper) = self.sent.body.as_ref().and_then(|body| wrapper_key(&maker, body)) {
            let inner = settable.iter().filter(|(name, _)| *name == wrapper);
            settable = inner.flat_map(|(_, schema)| properties(contract, schema)).collect();
        }
        // What the request could not have set stays as it is.
        let stays = |name: &str| {
            let is_left_out = !settable.is_empty() && settable.iter().all(|(own, _)| *own != name);
            maker.is_read_only(name) || is_left_out && maker.declares(name)
        };
        let kept = former.iter().flat_map(Json::members).filter(|(name, _)| stays(name));
        let record = Json::object(kept.chain(given.members()).map(|(name, value)| (name, value.clone())));
        self.save(&mut maker, path, record, &given)
    }

    fn patch(&mut self, path: &[String], former: Json) -> Answer {
        let (mut maker, mut record) = (self.maker(), former.clone());
        let unusable = |fault| Rejection::invalid([fault]).with_status(StatusCode::UNPROCESSABLE_ENTITY);
        let written = self.sent.body.as_ref().zip(self.sent.json.as_ref());
        let written = written.map(|(bound, written)| patch::only_written(bound, written));
        let given = given_by(&maker, written.as_ref().or(self.sent.body.as_ref()));
        match self.sent.json.as_ref().and_then(Json::as_array) {
            Some(operations) => patch::apply(&mut record, operations).map_err(unusable)?,
            None => patch::merge(&mut record, &given),
        }
        if record.as_object().is_none() {
            return Err(unusable(specus_core::Fault::body("", "must leave the item an object")));
        }
        // Null removes a property only where it is not one of its values.
        for (name, value) in given.members().filter(|(_, value)| value.is_null()) {
            if maker.allows(name, value) {
                record.set(name, Json::Null);
            }
        }
        for (name, value) in former.members().filter(|(name, _)| maker.is_read_only(name)) {
            record.set(name, value.clone());
        }
        maker.place(&mut record, self.collection.template, path);
        match maker.fault(&record).filter(|_| maker.fault(&former).is_none()) {
            Some(fault) => Err(unusable(fault)),
            None => self.save(&mut maker, path, record, &given),
        }
    }

    /// Stores an item, unless there is no answer to give or no room for it.
    fn save(&mut self, maker: &mut Maker<'_>, path: &[String], mut record: Json, given: &Json) -> Answer {
        let is_new = !self.store.has(path);
        maker.place(&mut record, self.collection.template, path);
        maker.stamp(&mut record, given, is_new);
        maker.complete(&mut record, path);
        let response = self.show(&record, is_new)?;
        self.store.put(path, &record).map(|()| response)
    }

    fn declares(&self, code: &str) -> bool {
        responses(self.answering.contract, self.answering.described).iter().any(|(key, _)| *key == code)
    }

    /// The success, with the item where its schema has a place for one.
    fn show(&self, record: &Json, is_new: bool) -> Answer {
        let (contract, code) = (self.answering.contract, if is_new { "201" } else { "200" });
        let code = Some(code).filter(|code| self.declares(code));
        let code =
            code.or_else(|| (!is_new && self.declares("201") && self.declares("204")).then_some("204"));
        let choice = Choice { applied: Vec::new(), ..self.answering.choose(code, None)? };
        let Some((media_type, media)) = choice.content else { return self.answering.response(&choice, None) };
        let schema = media.get("schema").unwrap_or(&Json::Bool(true));
        let spot = item_in(contract, schema, self.item.variable);
        let own = properties(contract, spot.schema);
        let is_item = match own.is_empty() {
            true => contract.sampler(&[schema]).fit(&[schema], record, Order::FULL).is_some(),
            false => own.iter().any(|(name, _)| record.get(name).is_some()),
        };
        if !is_item {
            return self.answering.response(&choice, None);
        }
        let wrapper = (!spot.keys.is_empty()).then(|| values::find(contract, media, media_type, None));
        let mut body = wrapper.flatten().unwrap_or_default();
        put(&mut body, &spot.keys, record.clone());
        self.fitted(&choice, schema, &body)
    }

    fn fitted(&self, choice: &Choice<'_>, schema: &Json, body: &Json) -> Answer {
        let fitted = self.answering.contract.sampler(&[schema]).fit(&[schema], body, Order::FULL);
        let detail = "what the mock has stored cannot be made valid for this response's schema";
        let value = fitted.ok_or_else(|| Rejection::new(StatusCode::NOT_IMPLEMENTED, detail))?;
        self.answering.response(choice, Some(value))
    }
}

/// The key of a body such as `{"pet": {…}}`, whose only property is the item.
fn wrapper_key<'b>(maker: &Maker<'_>, body: &'b Json) -> Option<&'b str> {
    let (key, inner) = body.members().next().filter(|_| body.members().count() == 1)?;
    (!maker.declares(key) && inner.members().any(|(name, _)| maker.declares(name))).then_some(key)
}

/// The properties that a body gives an item.
fn given_by(maker: &Maker<'_>, body: Option<&Json>) -> Json {
    let mut given = body.map_or_else(|| Object::new().into(), |body| unwrapped(maker, body));
    if let Some(object) = given.as_object_mut() {
        object.retain(|name, _| !maker.is_read_only(name));
    }
    given
}

fn unwrapped(maker: &Maker<'_>, body: &Json) -> Json {
    let item = wrapper_key(maker, body).and_then(|key| body.get(key)).unwrap_or(body);
    item.as_object().cloned().unwrap_or_default().into()
}
