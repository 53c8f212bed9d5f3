//! A parameter of a request or a header of a response, with its Rust type.

use std::borrow::Cow;

use http::HeaderMap;
use specus_common::Json;
use specus_common::declaration::{self, ParameterIn};

use super::{Slot, ValueType};
use crate::codec::Parameter;
use crate::fault::{Detail, Fault, Location};
use crate::model::{
    Budget, Direction, Encode, Model, Node, Placed, Reading, Rules, Strictness, decode_json, encode_json,
    encode_json_proving,
};

/// The value of a parameter's `default`, for the constructor of an input.
///
/// # Panics
///
/// If it is no value of the type. The generator leaves out a default that breaks its schema, so this takes
/// a type of the user's that is narrower than the schema, for which a server does not start either.
#[track_caller]
#[expect(clippy::panic, reason = "a constructor has no other way to tell of a wrong declaration")]
pub fn declared_default<T: Model>(json: &str) -> T {
    let (mut slot, reading) =
        (None, Reading { strictness: Strictness::Tolerant, ..Reading::new(Direction::Any) });
    let read = decode_json(json, &mut slot, Rules::none(), reading);
    match slot.filter(|_| read.is_ok()) {
        Some(value) => value,
        None => panic!("the default {json} is not a value of `{}`", std::any::type_name::<T>()),
    }
}

/// A declared parameter, in the form that is quick to use.
pub struct BoundParameter {
    /// What its attribute says.
    pub declared: declaration::Parameter,
    /// Where its faults are said to be.
    pub location: Location,
    /// Whether a message must have it.
    pub required: bool,
    /// How the value is spelled, or why the declaration cannot be served.
    pub(super) style: Result<Parameter, String>,
    pub(super) ty: ValueType,
    rules: Rules,
    /// JSON text.
    default: Option<String>,
    /// Whether empty text counts as absent, where it is no value of its schema.
    pub(super) empty_is_absent: bool,
}

impl BoundParameter {
    pub(super) fn new(declared: declaration::Parameter, ty: ValueType) -> Self {
        let location = match declared.location {
            ParameterIn::Path => Location::Path,
            ParameterIn::Query | ParameterIn::QueryString => Location::Query,
            ParameterIn::Header => Location::Header,
            ParameterIn::Cookie => Location::Cookie,
        };
        let ty = ty.with_known_refusals();
        let style = Parameter::new(&declared, ty.describe).map_err(|cause| {
            format!("the {} value `{}` cannot be served: {cause}", location.as_str(), declared.name)
        });
        let (rules, default) =
            (Rules::new(&declared.keywords), declared.default_value().map(Json::to_string));
        Self {
            location,
            required: declared.is_required(),
            style,
            ty,
            rules,
            default,
            empty_is_absent: false,
            declared,
        }
    }

    /// Its name on the wire.
    #[inline]
    pub fn name(&self) -> &str {
        &self.declared.name
    }

    /// The higher, the fewer texts it takes.
    pub fn narrowness(&self) -> u8 {
        (self.ty.describe)().narrowness(&self.rules) as u8
    }

    /// A value of it, to be written as its declaration says.
    pub(super) fn placed<'a>(&'a self, value: &'a dyn Encode) -> Placed<'a> {
        Placed(value, &self.rules)
    }

    pub(super) fn fault(&self, detail: impl Into<Detail>) -> Fault {
        Fault::parameter(self.location, self.name(), detail)
    }

    /// Decodes its value into a slot, and adds what is wrong with that to `faults`.
    #[inline]
    pub(super) fn decode(
        &self,
        slot: Slot<'_>,
        node: &Node<'_>,
        reading: Reading,
        budget: &Budget<'_>,
        faults: &mut Vec<Fault>,
    ) {
        if let Err(found) = self.ty.read(slot, node, &self.rules, reading, budget) {
            faults.extend(found.into_iter().map(|fault| Fault {
                pointer: fault.pointer.filter(|pointer| !pointer.is_empty()),
                ..self.fault(fault.detail)
            }));
        }
    }

    /// Takes what a style has found of it in a message. An error is one of the declaration.
    pub(super) fn take(
        &self,
        slot: Slot<'_>,
        found: Result<Option<Node<'_>>, Detail>,
        reading: Reading,
        budget: &Budget<'_>,
        faults: &mut Vec<Fault>,
    ) -> Result<(), String> {
        let reading = Reading { empty_is_absent: self.empty_is_absent, ..reading };
        match found.map(|found| found.filter(|node| !self.is_left_empty(node, reading, budget))) {
            Ok(Some(node)) => self.decode(slot, &node, reading, budget, faults),
            Ok(None) if self.required => faults.push(self.fault("is required")),
            Ok(None) => self.fill_default(slot)?,
            Err(detail) => faults.push(self.fault(detail)),
        }
        Ok(())
    }

    fn is_left_empty(&self, node: &Node<'_>, reading: Reading, budget: &Budget<'_>) -> bool {
        let mut is_refused = false;
        if self.empty_is_absent && matches!(node, Node::Text(text) if text.is_empty()) {
            (self.ty.scratch)(&mut |slot| {
                is_refused = self.ty.read(slot, node, &self.rules, reading, budget).is_err()
            });
        }
        is_refused && budget.overrun().is_none()
    }

    /// Keywords do not apply: documents use defaults such as `-1` that no client may send.
    fn fill_default(&self, slot: Slot<'_>) -> Result<(), String> {
        let Some(default) = &self.default else { return Ok(()) };
        let (node, budget) = (Node::Json(Cow::Borrowed(default)), Budget::generous(default.len()));
        self.ty
            .read(slot, &node, Rules::none(), Reading::new(Direction::Any), &budget)
            .map_err(|_| format!("the default of `{}` is not a value of its type", self.name()))
    }

    /// Whether a value is the default, which may break the keywords and still be what a receiver gets.
    pub(super) fn is_default(&self, value: &Json) -> bool {
        self.declared.default_value() == Some(value)
    }

    /// A value as a tree, if writing it has shown that it is valid.
    pub(super) fn proven(&'static self, value: &dyn Encode) -> Option<Json> {
        let (bytes, true) = encode_json_proving(value, &self.rules, Direction::Request).ok()? else {
            return None;
        };
        Json::parse(str::from_utf8(&bytes).ok()?).ok()
    }

    /// What is wrong with a value that is to be sent, by its schema.
    pub(super) fn faults_of(&self, value: &dyn Encode, direction: Direction) -> Vec<Fault> {
        let text =
            encode_json(&self.placed(value), direction).ok().and_then(|bytes| String::from_utf8(bytes).ok());
        let mut faults = Vec::new();
        if let Some(text) = text.filter(|text| text != "null") {
            let (node, budget) = (Node::Json(Cow::Borrowed(&text)), Budget::generous(text.len()));
            (self.ty.scratch)(&mut |slot| {
                self.decode(slot, &node, Reading::new(direction), &budget, &mut faults)
            });
        }
        faults
    }

    /// Finds its value among the headers of a response.
    pub(super) fn in_response<'a>(
        &self,
        style: &Parameter,
        headers: &'a HeaderMap,
        budget: &Budget<'_>,
    ) -> Result<Option<Node<'a>>, Detail> {
        if !self.is_cookie_list() {
            return style.in_headers(headers, budget);
        }
        let lines = headers.get_all(self.name()).into_iter();
        let cookies: Vec<Node<'_>> =
            lines.map(|it| Node::Text(String::from_utf8_lossy(it.as_bytes()))).collect();
        Ok((!cookies.is_empty()).then_some(Node::List(cookies)))
    }

    /// Cookies hold commas of their own, so a list of them has a line for each.
    fn is_cookie_list(&self) -> bool {
        self.name().eq_ignore_ascii_case("set-cookie") && (self.ty.describe)().item().is_some()
    }

    /// Finds a declaration that can serve no request.
    pub fn check(&self) -> Result<(), String> {
        let mut checked = self.style.as_ref().map(drop).map_err(Clone::clone);
        if checked.is_ok() {
            (self.ty.scratch)(&mut |slot| checked = self.fill_default(slot));
        }
        checked
    }
}
