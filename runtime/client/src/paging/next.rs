//! Makes the request for the next page of the one for this page.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use specus_common::{Json, pointer as steps};
use specus_core::http::{HeaderName, HeaderValue};
use specus_core::{HeaderMap, Location};

use super::{link, pointer};
use crate::address;
use crate::error::{Error, ErrorKind, Result};
use crate::exchange::{Draft, Exchange, Payload};

pub(super) struct Pager {
    /// For the page that is asked for next.
    pub(super) exchange: Exchange,
    /// A hash of each link and cursor that was followed.
    pub(super) seen: HashSet<u64>,
}

fn lost(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Redirect, message)
}

impl Pager {
    /// The pager for the page after the one that has come, unless that is the last. `sent` is its request
    /// from before any redirect, and `count` the number of its items.
    pub(super) fn advance(
        mut self,
        sent: Option<Draft>,
        headers: &HeaderMap,
        json: &str,
        count: usize,
    ) -> Result<Option<Self>> {
        let paging = &self.exchange.operation.declared.paging;
        let found = |at: &Option<String>| Json::parse(pointer::find(json, at.as_ref()?).ok()??).ok();
        let next = found(&paging.next).filter(|next| next.as_str() != Some(""));
        if found(&paging.more) == Some(false.into()) {
            return Ok(None);
        }
        let Some(place) = paging.cursor.as_ref().or(paging.page.as_ref()).or(paging.offset.as_ref()) else {
            let reference = if paging.next.is_some() { next.as_ref().map(text) } else { link::next(headers) };
            // A link in the body stands alone, while one in the header leads to more of the same.
            if paging.next.is_some() || sent.is_none() {
                self.exchange.draft.retrieve();
            }
            return reference.map(|reference| self.follow(&reference)).transpose();
        };

        self.exchange.draft = sent.ok_or_else(|| lost("a stream cannot be sent again for the next page"))?;
        let number = |value: Json| text(&value).parse::<i64>().ok();
        let (current, count) = (self.get(place), i64::try_from(count).unwrap_or(i64::MAX));
        let value = if paging.cursor.is_some() {
            // Some servers mark the end by giving the same cursor again.
            let Some(next) = next.filter(|next| current.as_ref().map(text) != Some(text(next))) else {
                return Ok(None);
            };
            self.note(&text(&next))?;
            next
        } else {
            let limit = paging.limit.as_ref().and_then(|place| number(self.get(place)?));
            let is_short = found(&paging.more).is_none() && limit.is_some_and(|limit| count < limit);
            let (first, step) = if paging.page.is_some() { (1, 1) } else { (0, count) };
            let current = current.and_then(number).unwrap_or(first);
            self.seen.insert(current.cast_unsigned());
            let is_last = found(&paging.pages).and_then(number).is_some_and(|pages| {
                // Pages that count from 0 end one earlier.
                paging.page.is_some() && current.saturating_add(self.seen.contains(&0).into()) >= pages
            });
            if count == 0 || is_short || is_last {
                return Ok(None);
            }
            current.saturating_add(step).into()
        };
        self.set(place, value).ok_or_else(|| lost(format!("`{place}` cannot be set for the next page")))?;
        Ok(Some(self))
    }

    fn follow(mut self, reference: &str) -> Result<Self> {
        if !self.exchange.draft.follow(reference) {
            return Err(lost("the link to the next page is no HTTP URL"));
        }
        self.note(&self.exchange.draft.url.clone()).map(|()| self)
    }

    fn note(&mut self, position: &str) -> Result<()> {
        let mut hasher = DefaultHasher::new();
        position.hash(&mut hasher);
        self.seen.insert(hasher.finish()).then_some(()).ok_or_else(|| lost("the pages lead in a circle"))
    }

    fn is_header(&self, place: &str) -> bool {
        let mut named = self.exchange.operation.plan.parameters().filter(|it| it.name() == place);
        named.any(|parameter| parameter.location == Location::Header)
    }

    fn body(&self) -> Option<Json> {
        let Payload::Whole(bytes) = &self.exchange.draft.body else { return None };
        if bytes.is_empty() { Some(Json::Null) } else { Json::parse(str::from_utf8(bytes).ok()?).ok() }
    }

    /// The value that the request has at a place.
    fn get(&self, place: &str) -> Option<Json> {
        let draft = &self.exchange.draft;
        if place.starts_with('/') {
            self.body()?.pointer(place).cloned()
        } else if self.is_header(place) {
            Some(draft.headers.get(place)?.to_str().ok()?.into())
        } else {
            address::query_value(&draft.url, place).map(Json::from)
        }
    }

    fn set(&mut self, place: &str, value: Json) -> Option<()> {
        if place.starts_with('/') {
            let mut body = self.body()?;
            let mut inner = &mut body;
            for step in steps::steps(place) {
                if inner.is_null() {
                    *inner = specus_common::Object::new().into();
                }
                inner = inner.as_object_mut()?.get_or_insert_with(&step, Json::default);
            }
            *inner = value;
            let draft = &mut self.exchange.draft;
            draft.headers.entry("content-type").or_insert(HeaderValue::from_static("application/json"));
            draft.body = Payload::Whole(body.to_string().into());
        } else if self.is_header(place) {
            let (name, value) = (HeaderName::try_from(place).ok()?, text(&value).try_into().ok()?);
            self.exchange.draft.headers.insert(name, value);
        } else {
            let url = &mut self.exchange.draft.url;
            *url = address::with_query_value(url, place, &text(&value));
        }
        Some(())
    }
}

fn text(value: &Json) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}
