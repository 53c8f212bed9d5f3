//! One difference, and what it means for clients.

use std::rc::Rc;

use specus_common::Json;

use super::rule::Rule;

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

/// A change at one of the places that it affects.
#[derive(Debug, Clone)]
pub(crate) struct Change {
    pub(crate) rule: Rule,
    pub(crate) effect: Effect,
    /// Such as `GET /pets`; none for the document as a whole.
    pub(crate) operation: Option<String>,
    /// Such as `response 200 > application/json > owner.name`; empty for the operation as a whole.
    pub(crate) place: String,
    pub(crate) message: String,
    /// Where it is written in the new document, or what is nearest to that.
    pub(crate) pointer: String,
    /// The part of the document that was edited, if operations can share it.
    pub(crate) component: Option<Rc<Component>>,
    pub(crate) witness: Option<Rc<Witness>>,
    /// Why it is accepted, if it is. The reason may be empty.
    pub(crate) accepted: Option<String>,
}

impl Change {
    pub(super) fn new(rule: Rule, effect: Effect, place: String, message: String) -> Self {
        let pointer = String::new();
        Self {
            rule,
            effect,
            operation: None,
            place,
            message,
            pointer,
            component: None,
            witness: None,
            accepted: None,
        }
    }
}

/// A place within a component.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Component {
    /// Such as `schemas/Pet`. It is empty for what the whole document states, as `security`.
    pub(crate) name: String,
    pub(crate) place: String,
}

/// A message that the document of its writer allows, and the document of its reader refuses.
#[derive(Debug)]
pub(crate) struct Witness {
    /// The values that it is made of, by their parts of the message.
    pub(crate) parts: Json,
    /// As it is sent, a line for each of its start, its headers and its body.
    pub(crate) lines: Vec<String>,
    /// Whether it is the old document that allows it.
    pub(crate) is_old: bool,
}

/// Who writes a value.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Flow {
    /// Whether it is part of a request, which `readOnly` and `writeOnly` go by.
    pub(super) in_request: bool,
    /// In a webhook or a callback, the client writes the response.
    pub(super) from_client: bool,
}

/// The rules for something that came, went, is now required, and no longer is.
pub(super) type Presence = [Rule; 4];

impl Flow {
    /// Fewer values are allowed than before.
    pub(super) fn narrowed(self) -> Effect {
        Effect::breaking_if(self.from_client)
    }

    /// More values are allowed than before.
    pub(super) fn widened(self) -> Effect {
        Effect::breaking_if(!self.from_client)
    }

    /// Something is no longer declared. A client may rely on what it used to get, and what it sends is now
    /// ignored without a word.
    pub(super) fn dropped(self) -> Effect {
        if self.from_client { Effect::Unclassified } else { Effect::Breaking }
    }

    /// The flow of the answer to this request.
    pub(super) fn answer(self) -> Self {
        Self { in_request: false, from_client: !self.from_client }
    }

    /// Of an old and a new thing, the one that the writer goes by. Clients are old, and servers new.
    pub(super) fn writer<T>(self, old: T, new: T) -> T {
        if self.from_client { old } else { new }
    }

    /// A parameter, header or body came or went, or its being required changed.
    pub(super) fn presence(self, rules: Presence, old: Option<bool>, new: Option<bool>) -> Option<Finding> {
        let [added, removed, required, optional] = rules;
        let finding = match (old, new) {
            (None, Some(true)) => Finding::new(added, self.narrowed(), "was added, and is required"),
            (None, Some(false)) => Finding::new(added, Effect::Compatible, "was added"),
            (Some(_), None) => Finding::new(removed, self.dropped(), "was removed"),
            (Some(false), Some(true)) => Finding::new(required, self.narrowed(), "is now required"),
            (Some(true), Some(false)) => Finding::new(optional, self.widened(), "is no longer required"),
            _ => return None,
        };
        let is_missed = self.writer(old, new) != Some(true) && self.writer(new, old) == Some(true);
        Some(if is_missed { finding.shown() } else { finding })
    }
}

/// A change outside of schemas, before it has its place.
pub(super) struct Finding {
    pub(super) rule: Rule,
    pub(super) effect: Effect,
    pub(super) message: String,
    /// Whether the least message that its writer can send here is a witness.
    pub(super) is_shown: bool,
}

impl Finding {
    pub(super) fn new(rule: Rule, effect: Effect, message: impl Into<String>) -> Self {
        Self { rule, effect, message: message.into(), is_shown: false }
    }

    pub(super) fn shown(self) -> Self {
        Self { is_shown: true, ..self }
    }
}

/// Whether two names differ only in case and punctuation, as `page_size` and `pageSize` do.
pub(super) fn is_respelled(old: &str, new: &str) -> bool {
    let letters = |name: &str| name.replace(|it: char| !it.is_alphanumeric(), "").to_lowercase();
    letters(old) == letters(new)
}
