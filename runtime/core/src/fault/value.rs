//! A fault of one value, with its place in a message.

use std::borrow::Cow;

use specus_common::pointer;

/// The most faults that are reported of one message.
pub const MOST_FAULTS: usize = 20;

/// One thing that is wrong with a request.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The part of the request.
    pub location: Location,
    /// The parameter's name. The body has none.
    pub name: Option<String>,
    /// A JSON pointer into the body, or into a structured parameter.
    pub pointer: Option<String>,
    /// What is wrong, such as "must be at most 100".
    pub detail: Cow<'static, str>,
}

/// A part of a request.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Location {
    /// A path variable.
    Path,
    /// A query parameter, or the query as a whole.
    Query,
    /// A header.
    Header,
    /// A cookie.
    Cookie,
    /// The body.
    Body,
}

impl Location {
    /// The name that OpenAPI and a problem's `in` use.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Path => "path",
            Self::Query => "query",
            Self::Header => "header",
            Self::Cookie => "cookie",
            Self::Body => "body",
        }
    }
}

impl Fault {
    /// A fault of a parameter.
    pub fn parameter(
        location: Location,
        name: impl Into<String>,
        detail: impl Into<Cow<'static, str>>,
    ) -> Self {
        Self { location, name: Some(name.into()), pointer: None, detail: detail.into() }
    }

    /// A fault at a JSON pointer into the body. The empty pointer is the whole body.
    pub fn body(pointer: impl Into<String>, detail: impl Into<Cow<'static, str>>) -> Self {
        Self { location: Location::Body, name: None, pointer: Some(pointer.into()), detail: detail.into() }
    }

    /// Its pointer, which is empty for the whole value.
    #[doc(hidden)]
    pub fn place(&self) -> &str {
        self.pointer.as_deref().unwrap_or_default()
    }

    /// Puts it under a property or index. The name may be the client's text, so a long one is cut.
    pub(crate) fn put_under(&mut self, step: &str) {
        const LONGEST: usize = 100;
        let end = step.char_indices().nth(LONGEST).map_or(step.len(), |(end, _)| end);
        let (kept, cut) = step.split_at(end);
        let mark = if cut.is_empty() { "" } else { "…" };
        self.pointer = Some(format!("/{}{mark}{}", pointer::escape(kept), self.place()));
    }
}
