//! What routing found in a request's path.

use std::borrow::Cow;
use std::ops::Range;

use percent_encoding::percent_decode_str;

use specus_core::operation::PathVariables;

use super::{Position, Request};

impl Request {
    /// The template of the route that matched, such as `/cities/{name}`.
    pub fn route(&self) -> Option<&str> {
        self.route_info().template.as_deref()
    }

    /// A path variable, percent-decoded. `None` if this form of the route does not have it.
    pub fn path_variable(&self, name: &str) -> Option<Cow<'_, str>> {
        self.raw_path_variable(name).map(decode)
    }

    /// A path variable as it was sent, for splitting it before it is decoded.
    pub fn raw_path_variable(&self, name: &str) -> Option<&str> {
        self.captured(self.position.captures.get(position_of(name, self.path_variable_names())?)?)
    }

    /// The names and decoded values of all path variables, from left to right.
    pub fn path_variables(&self) -> impl Iterator<Item = (&str, Cow<'_, str>)> {
        let values = self.position.captures.iter().filter_map(|capture| self.captured(capture));
        self.path_variable_names().iter().map(String::as_str).zip(values.map(decode))
    }

    /// What the route's final `*` took, percent-decoded and without a leading slash.
    pub fn remaining_path(&self) -> Option<Cow<'_, str>> {
        self.raw_remaining_path().map(decode)
    }

    /// What the route's final `*` took, as it was sent.
    pub fn raw_remaining_path(&self) -> Option<&str> {
        self.captured(self.position.captures.get(self.path_variable_names().len())?)
    }

    pub(crate) fn path_and_position(&mut self) -> (&str, &mut Position) {
        (self.parts.uri.path(), &mut self.position)
    }

    #[inline]
    pub(crate) fn path_variable_names(&self) -> &[String] {
        &self.route_info().names
    }

    #[inline]
    fn captured(&self, capture: &Range<usize>) -> Option<&str> {
        self.routed_uri.as_deref().unwrap_or(self.uri()).path().get(capture.clone())
    }
}

#[doc(hidden)]
impl PathVariables for Request {
    fn raw(&self, name: &str) -> Option<&str> {
        self.raw_path_variable(name)
    }
}

/// The variables that a path would have on a route that has not been chosen.
pub(crate) struct CapturedPath<'a> {
    pub(crate) path: &'a str,
    pub(crate) names: &'a [String],
    pub(crate) captures: &'a [Range<usize>],
}

impl PathVariables for CapturedPath<'_> {
    fn raw(&self, name: &str) -> Option<&str> {
        self.path.get(self.captures.get(position_of(name, self.names)?)?.clone())
    }
}

#[inline]
fn position_of(name: &str, names: &[String]) -> Option<usize> {
    names.iter().position(|known| known == name).or_else(|| {
        // Documents borrow `{+name}` and `{name*}` from URI templates, and declare plain `name`.
        names.iter().position(|known| known.trim_matches(['+', '*']) == name)
    })
}

/// Nothing is lost: a path that does not decode to UTF-8 matches no route.
fn decode(raw: &str) -> Cow<'_, str> {
    percent_decode_str(raw).decode_utf8_lossy()
}
