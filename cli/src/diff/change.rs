//! One difference, and what it means for clients.

/// What a change does to a client that was written against the old document.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Effect {
    Breaking,
    /// It may break clients; a person has to judge.
    Unclassified,
    Compatible,
}

impl Effect {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Breaking => "breaking",
            Self::Unclassified => "unclassified",
            Self::Compatible => "compatible",
        }
    }

    pub(super) fn breaking_if(breaks: bool) -> Self {
        if breaks { Self::Breaking } else { Self::Compatible }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Change {
    pub(crate) effect: Effect,
    /// Such as `GET /pets`; none for the document as a whole.
    pub(crate) operation: Option<String>,
    /// Such as `response 200 > application/json > owner.name`; empty for the operation as a whole.
    pub(crate) place: String,
    pub(crate) message: String,
}

/// Who writes a value.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Flow {
    /// Whether it is part of a request, which `readOnly` and `writeOnly` go by.
    pub(super) in_request: bool,
    /// In a webhook or a callback, the client writes the response.
    pub(super) from_client: bool,
}

impl Flow {
    /// Fewer values are allowed than before.
    pub(super) fn narrowed(self) -> Effect {
        Effect::breaking_if(self.from_client)
    }

    /// More values are allowed than before.
    pub(super) fn widened(self) -> Effect {
        Effect::breaking_if(!self.from_client)
    }

    /// The flow of the answer to this request.
    pub(super) fn answer(self) -> Self {
        Self { in_request: false, from_client: !self.from_client }
    }

    /// A parameter, header, body or property came or went, or its being required changed.
    pub(super) fn presence(self, old: Option<bool>, new: Option<bool>) -> Option<Finding> {
        let (effect, message) = match (old, new) {
            (None, Some(true)) => (self.narrowed(), "was added, and is required"),
            (None, Some(false)) => (Effect::Compatible, "was added"),
            // What is not declared is ignored, but a client may rely on what it used to get.
            (Some(_), None) => (self.widened(), "was removed"),
            (Some(false), Some(true)) => (self.narrowed(), "is now required"),
            (Some(true), Some(false)) => (self.widened(), "is no longer required"),
            _ => return None,
        };
        Some((effect, message.to_owned()))
    }
}

/// A change, before it has its place.
pub(super) type Finding = (Effect, String);
