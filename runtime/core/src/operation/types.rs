//! The Rust types of parameters and headers, as tables of functions.

use std::any::Any;
use std::marker::PhantomData;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::str::FromStr;

use crate::fault::Fault;
use crate::model::{Budget, Describe, Encode, Model, Node, Reading, Rules, decode_node_within};

/// An `Option<T>` of the declared type, which binding fills.
pub type Slot<'a> = &'a mut dyn Any;

/// Lends an empty slot, for binding a value that no operation is waiting for.
pub(crate) type Scratch = fn(&mut dyn FnMut(Slot<'_>));

/// The types that the declaration of an operation lists.
#[derive(Clone, Copy)]
pub(super) enum Table<T: 'static> {
    /// As a macro writes them, which is the cheapest to compile.
    Derived(&'static [fn() -> T]),
    #[cfg(feature = "dynamic")]
    Made(&'static [T]),
}

impl<T: Copy> Table<T> {
    pub(super) fn iter(self) -> impl Iterator<Item = T> {
        (0..).map_while(move |index| match self {
            Self::Derived(all) => all.get(index).map(|entry| entry()),
            #[cfg(feature = "dynamic")]
            Self::Made(all) => all.get(index).copied(),
        })
    }
}

type Filled = Result<(), Vec<Fault>>;

/// What the runtime can do with a type that it does not know.
#[derive(Clone, Copy)]
pub struct ValueType {
    pub(crate) describe: Describe,
    pub(crate) fill: fn(Describe, Slot<'_>, &Node<'_>, &Rules, Reading, &Budget<'_>) -> Filled,
    pub(crate) scratch: Scratch,
    pub(crate) filled: fn(&dyn Any) -> Option<&dyn Encode>,
}

impl ValueType {
    /// The table of a model.
    pub fn model<T: Model>() -> Self {
        Self {
            describe: Describe::of::<T>(),
            fill: |_, slot, node, rules, reading, budget| match slot.downcast_mut::<Option<T>>() {
                Some(slot) => decode_node_within(node, slot, rules, reading, budget),
                None => Ok(()),
            },
            scratch: scratch::<T>,
            filled: |slot| Some(slot.downcast_ref::<Option<T>>()?.as_ref()?),
        }
    }

    /// Reads a value into a slot.
    #[inline]
    pub(super) fn read(
        &self,
        slot: Slot<'_>,
        node: &Node<'_>,
        rules: &Rules,
        reading: Reading,
        budget: &Budget<'_>,
    ) -> Filled {
        (self.fill)(self.describe, slot, node, rules, reading, budget)
    }

    /// The same table, with the refusals of a parsed type if it is an address. Those were bound so before they were
    /// models, and programs know those refusals.
    pub(super) fn with_known_refusals(mut self) -> Self {
        fn parsed_if<T: Parsed<M>, M>(slot: &dyn Any) -> Option<ValueType> {
            slot.is::<Option<T>>().then(ValueType::parsed::<T, M>)
        }
        fn one_or_many<T: FromStr + 'static>(slot: &dyn Any) -> Option<ValueType> {
            parsed_if::<T, ()>(slot).or_else(|| parsed_if::<Vec<T>, [(); 0]>(slot))
        }
        (self.scratch)(&mut |slot| {
            let all = [one_or_many::<IpAddr>, one_or_many::<Ipv4Addr>, one_or_many::<Ipv6Addr>];
            self.fill = all.iter().find_map(|parsed| parsed(slot)).map_or(self.fill, |parsed| parsed.fill);
        });
        self
    }

    /// The table of a type that is read as its text, keywords and all, and then parsed.
    fn parsed<T: Parsed<M>, M>() -> Self {
        Self {
            describe: Describe::of::<T::Text>(),
            fill: |_, slot, node, rules, reading, budget| {
                let mut text = None::<T::Text>;
                decode_node_within(node, &mut text, rules, reading, budget)?;
                // The parser's own message stays out: it may repeat the value.
                let invalid = || vec![Fault::body("", "is not valid")];
                let value = text.and_then(T::parse).ok_or_else(invalid)?;
                if let Some(slot) = slot.downcast_mut::<Option<T>>() {
                    *slot = Some(value);
                }
                Ok(())
            },
            scratch: scratch::<T>,
            filled: |_| None,
        }
    }
}

pub(super) fn scratch<T: 'static>(work: &mut dyn FnMut(Slot<'_>)) {
    work(&mut None::<T>);
}

/// A type that parses from text. `M` keeps one value and a list of them apart.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be bound to a parameter",
    label = "neither a model nor parsed from text",
    note = "derive `specus::Model` for it, or implement `FromStr`"
)]
pub trait Parsed<M>: Sized + 'static {
    /// The model that holds the text.
    type Text: Model;

    /// The value, if the text is one.
    fn parse(text: Self::Text) -> Option<Self>;
}

#[diagnostic::do_not_recommend]
impl<T: FromStr + 'static> Parsed<()> for T {
    type Text = String;

    fn parse(text: String) -> Option<Self> {
        text.parse().ok()
    }
}

#[diagnostic::do_not_recommend]
impl<T: FromStr + 'static> Parsed<[(); 0]> for Vec<T> {
    type Text = Vec<String>;

    fn parse(texts: Vec<String>) -> Option<Self> {
        texts.iter().map(|text| text.parse().ok()).collect()
    }
}

/// Lets a macro ask whether a type has a trait: an inherent function is chosen where its bounds
/// hold, and otherwise the function of that name in a trait.
pub struct Probe<T>(PhantomData<T>);

impl<T: Model> Probe<T> {
    /// A model is bound as a model, even if it also parses from text.
    pub fn parameter() -> ValueType {
        ValueType::model::<T>()
    }
}

/// What [`Probe`] falls back on for a parameter that is not a model.
pub trait ProbeParsed<T> {
    /// The table of a type that parses from text.
    fn parameter<M>() -> ValueType
    where
        T: Parsed<M>,
    {
        ValueType::parsed::<T, M>()
    }
}

impl<T> ProbeParsed<T> for Probe<T> {}
