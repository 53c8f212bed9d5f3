//! What goes into the decoder, and what comes out of it.

use std::borrow::Cow;

use super::Decoder;
use crate::model::{Encode, File, Maybe, Model, Rules};

/// A value from a format that has no types of its own: a parameter, a form, XML.
#[derive(Debug, Clone, PartialEq)]
pub enum Node<'a> {
    /// No value.
    Null,
    /// Text, read as whatever is asked for: a number, a boolean, a string, or a list of one.
    Text(Cow<'a, str>),
    /// A list.
    List(Vec<Node<'a>>),
    /// An object; or a list, where its keys are 0, 1, 2 and so on.
    Map(Vec<(Cow<'a, str>, Node<'a>)>),
    /// JSON text, which is read strictly.
    Json(Cow<'a, str>),
    /// An uploaded file.
    File(File),
}

impl Node<'_> {
    /// About the bytes that it was read from.
    pub(super) fn size(&self) -> usize {
        match self {
            Self::Text(text) | Self::Json(text) => text.len(),
            Self::List(items) => items.iter().map(|item| 1 + item.size()).sum(),
            Self::Map(members) => members.iter().map(|(key, value)| 1 + key.len() + value.size()).sum(),
            Self::Null | Self::File(_) => 0,
        }
    }
}

/// Which way a value travels.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Direction {
    /// To the server: `readOnly` properties are dropped.
    #[default]
    Request,
    /// To the client: `writeOnly` properties are dropped.
    Response,
    /// Neither: all properties are kept, and those that go one way are not required.
    Any,
}

/// How closely a value is held to its schema.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Strictness {
    /// All that the schema says holds, as a server needs it.
    #[default]
    Strict,
    /// Only what the Rust type cannot hold is refused, as a client of a careless server needs it. Bounds,
    /// patterns and checks are passed over, unknown properties are dropped, and null in an optional
    /// property counts as its absence. A union still prefers a member that the value fully satisfies.
    Tolerant,
}

/// How a value is read.
#[derive(Debug, Clone, Copy)]
pub struct Reading {
    /// Which way it travels.
    pub direction: Direction,
    /// How closely it is held to its schema.
    pub strictness: Strictness,
    /// How deeply it may nest.
    pub max_depth: usize,
    /// Whether a property whose text is empty counts as absent, where that is no value of its schema.
    pub empty_is_absent: bool,
}

impl Reading {
    /// Strictly, and with the default limit on nesting.
    pub const fn new(direction: Direction) -> Self {
        Self { direction, strictness: Strictness::Strict, max_depth: 128, empty_is_absent: false }
    }
}

/// A value was refused. The decoder knows why.
#[derive(Debug, Clone, Copy)]
pub struct Invalid;

/// A model, unless it was refused.
pub type Decoded<T> = Result<T, Invalid>;

/// A place for a model, behind a reference that is not generic.
pub trait Slot: Send {
    /// Reads the value at the cursor into it.
    fn fill(&mut self, decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<()>;

    /// What was read last.
    fn filled(&self) -> Option<&dyn Encode>;

    /// Forgets what was read, for a slot that takes one value.
    fn clear(&mut self) {}

    /// Reads the value of a property, for a slot that takes many.
    fn fill_named(&mut self, _name: &str, decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<()> {
        self.fill(decoder, rules)
    }

    /// Whether it has taken that property, for a slot that can look one up.
    fn holds(&self, _name: &str) -> Option<bool> {
        None
    }
}

impl<T: Model> Slot for Option<T> {
    fn fill(&mut self, decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<()> {
        *self = Some(T::decode(decoder, rules)?);
        Ok(())
    }

    fn filled(&self) -> Option<&dyn Encode> {
        self.as_ref().map(|value| value as &dyn Encode)
    }

    fn clear(&mut self) {
        *self = None;
    }
}

impl<T: Model> Slot for Maybe<T> {
    fn fill(&mut self, decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<()> {
        *self = Self::decode(decoder, rules)?;
        Ok(())
    }

    fn filled(&self) -> Option<&dyn Encode> {
        Some(self)
    }

    fn clear(&mut self) {
        *self = Self::Absent;
    }
}

/// The slot of a list or map, which takes one member after another.
pub struct Rest<C>(pub C);

impl<C: Default> Rest<C> {
    /// An empty one.
    #[expect(clippy::new_without_default, reason = "only macros call it")]
    pub fn new() -> Self {
        Self(C::default())
    }
}

impl<T: Model> Slot for Rest<Vec<T>> {
    fn fill(&mut self, decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<()> {
        if self.0.len() == self.0.capacity() {
            self.0.reserve_exact(decoder.grow(self.0.len(), size_of::<T>())?);
        }
        self.0.push(T::decode(decoder, rules)?);
        Ok(())
    }

    fn filled(&self) -> Option<&dyn Encode> {
        self.0.last().map(|value| value as &dyn Encode)
    }
}

impl<T: Model> Slot for Rest<crate::model::Map<T>> {
    fn fill(&mut self, decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<()> {
        self.fill_named("", decoder, rules)
    }

    fn filled(&self) -> Option<&dyn Encode> {
        self.0.last().map(|(_, value)| value as &dyn Encode)
    }

    fn fill_named(&mut self, name: &str, decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<()> {
        decoder.take_entry(name, self.0.len() == self.0.capacity(), self.0.len(), size_of::<T>())?;
        self.0.insert(name.to_owned(), T::decode(decoder, rules)?);
        Ok(())
    }

    fn holds(&self, name: &str) -> Option<bool> {
        Some(self.0.contains_key(name))
    }
}
