//! What the dispatcher knows of one operation.

use crate::bind::{BoundBody, BoundParameter, InputPlan, Media, Outputs};
use crate::channel::Offer;
use crate::codec::best_match;
use crate::security::Requirements;
use crate::{Location, Request};

pub(crate) struct Plan {
    /// A hand-written operation's own arguments come first.
    pub(crate) groups: Vec<&'static InputPlan>,
    pub(crate) body: Option<&'static BoundBody>,
    /// Each media type that a body may have, with the index of the form that reads it.
    pub(super) accepted: Vec<(&'static str, usize)>,
    pub(crate) outputs: &'static Outputs,
    pub(crate) produces: &'static [Media],
    /// Whether any response has a choice of media types.
    pub(super) negotiates: bool,
    pub(super) security: Requirements,
}

impl Plan {
    pub(crate) const FORM: &str = "application/x-www-form-urlencoded";

    /// `accepts` and `produces` stand in for bodies that name no media type of their own.
    pub(super) fn new(
        groups: Vec<&'static InputPlan>,
        accepts: &'static [Media],
        outputs: &'static Outputs,
        produces: &'static [Media],
    ) -> Self {
        let body = groups.iter().find_map(|group| group.body.as_ref());
        let forms = body.iter().flat_map(|body| body.forms.iter().enumerate());
        let accepted = forms
            .flat_map(|(index, form)| form.accepted(accepts).into_iter().map(move |it| (it, index)))
            .collect();
        let mut sent = outputs.variants().iter().flat_map(|variant| &variant.forms);
        let negotiates = produces.len() > 1 || sent.any(|form| form.media(produces).len() > 1);
        Self { groups, body, accepted, outputs, produces, negotiates, security: Requirements::default() }
    }

    pub(crate) fn parameters(&self) -> impl Iterator<Item = &'static BoundParameter> {
        self.groups.iter().flat_map(|group| &group.parameters)
    }

    /// The declared media type that is closest to the request's, and the index of its form.
    pub(super) fn closest(&self, request: &Request) -> Option<(&'static str, usize)> {
        let position =
            best_match(self.accepted.iter().map(|(media, _)| *media), request.body().media_type()?)?;
        self.accepted.get(position).copied()
    }

    pub(crate) fn form_of(&self, request: &Request) -> Option<usize> {
        self.closest(request).map(|(_, form)| form)
    }

    /// Whether a key belongs to a credential or to another parameter than `asking`, which would
    /// otherwise take every key as a property of its own.
    pub(crate) fn is_taken(&self, key: &str, asking: &BoundParameter) -> bool {
        let is_rival =
            |other: &&BoundParameter| other.location == asking.location && !std::ptr::eq(*other, asking);
        self.parameters()
            .filter(is_rival)
            .any(|other| other.style.as_ref().is_ok_and(|style| style.owns(key)))
            || self.security.places().any(|place| place == (asking.location, key))
    }

    /// Tells a preflight which request headers the operation reads.
    pub(super) fn offer(&self, offer: &mut Offer) {
        let bound = self.parameters().map(|parameter| (parameter.location, parameter.name.as_str()));
        for (_, name) in bound.chain(self.security.places()).filter(|(place, _)| *place == Location::Header) {
            offer.header(name);
        }
    }
}
