//! Who made a request.

use std::ops::Deref;

use crate::message::Identities;

/// Who made a request: what the methods of the API's `Security` trait returned for it.
///
/// A requirement can name several schemes, which gives an identity for each. A caller dereferences
/// to the first.
///
/// ```
/// # use specus::Caller;
/// let caller = Caller::new("oauth", "ada").and("api_key", "the mobile app");
/// assert_eq!(*caller, "ada");
/// assert_eq!(caller.get("api_key"), Some(&"the mobile app"));
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Caller<I> {
    first: (&'static str, I),
    others: Vec<(&'static str, I)>,
}

impl<I> Caller<I> {
    /// A caller known by one scheme, for calling an operation in a test.
    pub fn new(scheme: &'static str, identity: I) -> Self {
        Self { first: (scheme, identity), others: Vec::new() }
    }

    /// Adds the identity of a further scheme.
    #[must_use]
    pub fn and(mut self, scheme: &'static str, identity: I) -> Self {
        self.others.push((scheme, identity));
        self
    }

    /// The name of the first scheme that the request satisfied.
    pub fn scheme(&self) -> &'static str {
        self.first.0
    }

    /// The identity of a scheme, by its name in the document, if it was part of the requirement.
    pub fn get(&self, scheme: &str) -> Option<&I> {
        self.iter().find(|(name, _)| *name == scheme).map(|(_, identity)| identity)
    }

    /// Each scheme with its identity, in the requirement's order.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, &I)> {
        std::iter::once(&self.first).chain(&self.others).map(|(scheme, identity)| (*scheme, identity))
    }

    /// The first identity.
    pub fn into_inner(self) -> I {
        self.first.1
    }
}

impl<I: 'static> Caller<I> {
    pub(crate) fn from_identities(identities: Identities) -> Option<Self> {
        let mut typed =
            identities.into_iter().filter_map(|(scheme, any)| Some((scheme, *any.downcast().ok()?)));
        Some(Self { first: typed.next()?, others: typed.collect() })
    }
}

impl<I> Deref for Caller<I> {
    type Target = I;

    fn deref(&self) -> &I {
        &self.first.1
    }
}
