//! What comparing two schemas gives, short of what is inside them.

use specus_common::{Json, Kinds};

use super::view::Subject;
use crate::diff::change::{Effect, Flow};
use crate::diff::rule::Rule;

pub(in crate::diff) type NodeId = usize;

/// A way in which the set of allowed values can change.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::diff) enum Way {
    /// The old schema allows a value that the new one refuses.
    Narrower,
    /// The new schema allows a value that the old one refuses.
    Wider,
}

impl Way {
    pub(super) const BOTH: [Self; 2] = [Self::Narrower, Self::Wider];

    pub(super) fn opposite(self) -> Self {
        if self == Self::Narrower { Self::Wider } else { Self::Narrower }
    }

    /// Of an old and a new thing, the position of the one that allows the value.
    pub(in crate::diff) fn allowing(self) -> usize {
        self as usize
    }

    /// The position of the one that refuses it.
    pub(in crate::diff) fn refusing(self) -> usize {
        1 - self as usize
    }
}

/// Whether there is such a value.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Certainty {
    /// It is proved that there is none.
    #[default]
    No,
    /// Only a witness can tell.
    Maybe,
    Yes,
}

impl From<bool> for Certainty {
    fn from(is_so: bool) -> Self {
        if is_so { Self::Yes } else { Self::No }
    }
}

/// The certainty of each way.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Shift(pub(super) [Certainty; 2]);

impl Shift {
    pub(super) const NONE: Self = Self([Certainty::No; 2]);
    pub(super) const NARROWER: Self = Self([Certainty::Yes, Certainty::No]);
    pub(super) const WIDER: Self = Self([Certainty::No, Certainty::Yes]);
    pub(super) const BOTH: Self = Self([Certainty::Yes; 2]);
    pub(super) const UNKNOWN: Self = Self([Certainty::Maybe; 2]);

    pub(super) fn each(certainty: impl FnMut(Way) -> Certainty) -> Self {
        Self(Way::BOTH.map(certainty))
    }

    pub(super) fn only(way: Way, certainty: Certainty) -> Self {
        Self::each(|it| if it == way { certainty } else { Certainty::No })
    }

    pub(super) fn of(self, way: Way) -> Certainty {
        self.0[way as usize]
    }

    pub(super) fn or(self, other: Self) -> Self {
        Self::each(|way| self.of(way).max(other.of(way)))
    }
}

/// How two schemas are compared.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::diff) struct Mode {
    pub(in crate::diff) flow: Flow,
    /// Whether every value counts. Otherwise nobody is taken to write a property that their schema does not
    /// describe, so that an optional one can be added. That does not hold under `not`, `if` and their like.
    pub(super) is_strict: bool,
    /// How many levels of the value are sent as text: two of a parameter or a form, and none of JSON.
    pub(in crate::diff) text: u8,
}

impl Mode {
    pub(in crate::diff) fn new(flow: Flow, is_text: bool) -> Self {
        Self { flow, is_strict: false, text: if is_text { 2 } else { 0 } }
    }

    /// The way that breaks clients.
    pub(in crate::diff) fn harm(self) -> Way {
        self.flow.writer(Way::Narrower, Way::Wider)
    }

    pub(super) fn strict(self) -> Self {
        Self { is_strict: true, ..self }
    }
}

pub(in crate::diff) struct Node<'a> {
    pub(in crate::diff) subjects: [Subject<'a>; 2],
    pub(in crate::diff) mode: Mode,
    pub(in crate::diff) differences: Vec<Difference<'a>>,
    pub(in crate::diff) links: Vec<Link<'a>>,
    /// Of a node that has differences: all the schemas that apply on each side.
    pub(in crate::diff) parts: [Vec<&'a Json>; 2],
    /// For each way: every value of the side that would allow, where that has few.
    pub(in crate::diff) few: [Option<Vec<Json>>; 2],
    /// For each way: whether all of those were tried, and none was refused.
    pub(super) is_ruled_out: [bool; 2],
    pub(super) is_compared: bool,
    /// With all that is inside it, once the graph has settled.
    pub(super) shift: Shift,
    pub(super) is_changed: bool,
}

impl<'a> Node<'a> {
    pub(super) fn new(subjects: [Subject<'a>; 2], mode: Mode) -> Self {
        Self {
            subjects,
            mode,
            differences: Vec::new(),
            links: Vec::new(),
            parts: Default::default(),
            few: Default::default(),
            is_ruled_out: [false; 2],
            is_compared: false,
            shift: Shift::NONE,
            is_changed: false,
        }
    }
}

/// The way from a value to a part of it.
#[derive(Clone)]
pub(in crate::diff) enum Step<'a> {
    Property(&'a str),
    /// Properties that are not declared: what to call them, and the name of one.
    Undeclared(String, Option<String>),
    Item(usize),
    /// The items from this position on.
    Items(usize),
    /// The value itself, as this member of a union.
    Member(String),
}

impl std::fmt::Display for Step<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Property(name) => write!(out, ".{name}"),
            Self::Undeclared(label, _) => write!(out, ".{label}"),
            Self::Item(index) => write!(out, "[{index}]"),
            Self::Items(_) => out.write_str("[]"),
            Self::Member(label) => write!(out, " <{label}>"),
        }
    }
}

/// For each way: the pairs of this member of a union with each other that may take its values.
pub(super) type Covers = [Vec<NodeId>; 2];

/// A pair whose differences are listed as they are.
pub(in crate::diff) struct Link<'a> {
    pub(in crate::diff) step: Step<'a>,
    pub(in crate::diff) node: NodeId,
    pub(super) covers: Covers,
}

/// What a difference takes over from its inner pair: a shift of that one way shifts it another way, with at
/// most this certainty.
pub(super) type Through = (Way, Way, Certainty);

pub(in crate::diff) struct Difference<'a> {
    pub(in crate::diff) rule: Rule,
    pub(in crate::diff) message: String,
    /// The property that it is about, if it is not about the value itself.
    pub(in crate::diff) property: Option<&'a str>,
    /// The schema that was edited, the position of its side, and the pointer within it.
    pub(in crate::diff) site: Option<(&'a Json, usize, String)>,
    pub(in crate::diff) probe: Probe<'a>,
    pub(super) shift: Shift,
    /// A pair that is compared for this difference's sake, which is there only if that pair has one.
    pub(super) inner: Option<(NodeId, Vec<Through>)>,
    pub(super) covers: Covers,
    /// Its mildest effect, whichever values are allowed.
    pub(super) floor: Effect,
}

/// Where a witness is to be looked for.
#[derive(Default)]
pub(in crate::diff) enum Probe<'a> {
    #[default]
    Nowhere,
    /// Among the values that these keywords of the refusing side rule out.
    Keywords(&'static [&'static str]),
    /// For each way, among values of these kinds.
    Kinds([Kinds; 2]),
    Among(Vec<&'a Json>),
    Outside(Vec<&'a Json>),
    Lacking(&'a str),
    Having(String),
    /// Among the values that match all the first schemas of one of these, and not all of the second.
    Matching(Vec<(Vec<&'a Json>, Vec<&'a Json>)>),
}
