//! All that is known of one operation, from its several declarations.

use super::{BoundBody, BoundParameter, InputPlan, Media, Outputs, Requirements};
use crate::body::IncomingBody;
use crate::codec::best_match;

/// An operation, in the form that is quick to use.
pub struct Plan {
    /// A hand-written operation's own arguments come first.
    pub groups: Vec<&'static InputPlan>,
    /// The body that one of the groups binds.
    pub body: Option<&'static BoundBody>,
    /// Each media type that a body may have, with the index of the representation that reads it.
    pub accepted: Vec<(&'static str, usize)>,
    /// Its responses.
    pub outputs: &'static Outputs,
    /// The media types of responses that name none of their own.
    pub produces: &'static [Media],
    /// Whether any response has a choice of media types.
    pub negotiates: bool,
    /// Whether it declares no body, and leaves one unread in place of refusing it.
    pub ignores_body: bool,
    /// Who may call it.
    pub security: Requirements,
}

impl Plan {
    /// `accepts` and `produces` stand in for bodies that name no media type of their own.
    pub fn new(
        groups: Vec<&'static InputPlan>,
        accepts: &'static [Media],
        outputs: &'static Outputs,
        produces: &'static [Media],
    ) -> Self {
        let body = groups.iter().find_map(|group| group.body.as_ref());
        let representations = body.iter().flat_map(|body| body.representations.iter().enumerate());
        let accepted = representations
            .flat_map(|(index, it)| it.accepted(accepts).into_iter().map(move |media| (media, index)))
            .collect();
        let mut sent = outputs.variants().iter().flat_map(|variant| &variant.representations);
        let negotiates = produces.len() > 1 || sent.any(|it| it.media(produces).len() > 1);
        Self {
            groups,
            body,
            accepted,
            outputs,
            produces,
            negotiates,
            ignores_body: false,
            security: Requirements::default(),
        }
    }

    /// The parameters of all its groups.
    #[inline]
    pub fn parameters(&self) -> impl Iterator<Item = &'static BoundParameter> {
        self.groups.iter().flat_map(|group| &group.parameters)
    }

    /// The declared media type that is closest to the body's, and the index of its representation.
    #[inline]
    pub fn closest(&self, body: &IncomingBody) -> Option<(&'static str, usize)> {
        let position = best_match(self.accepted.iter().map(|(media, _)| *media), body.media_type()?)?;
        self.accepted.get(position).copied()
    }

    /// The index of the representation that reads the body.
    #[inline]
    pub fn representation_of(&self, body: &IncomingBody) -> Option<usize> {
        self.closest(body).map(|(_, index)| index)
    }

    /// Whether a key belongs to a credential or to another parameter than `asking`, which would
    /// otherwise take every key as a property of its own.
    pub(super) fn is_taken(&self, key: &str, asking: &BoundParameter) -> bool {
        let is_other =
            |other: &&BoundParameter| other.location == asking.location && !std::ptr::eq(*other, asking);
        self.parameters()
            .filter(is_other)
            .any(|other| other.style.as_ref().is_ok_and(|style| style.owns(key)))
            || self.security.places().any(|place| place == (asking.location, key))
    }
}
