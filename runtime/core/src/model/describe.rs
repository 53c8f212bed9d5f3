//! A model's type as a value, for what must know its outline before reading it.

use std::ops::Deref;

use specus_common::describe::Scalar;
use specus_common::{Json, Kinds};

use super::declaration::{Member, Plan};
use super::{Budget, Components, Declaration, Direction, Model, Narrowness, Rules};
use specus_common::declaration::ModelKind;

/// Gives a model's type when it is called. A function, since types can be recursive.
#[derive(Clone, Copy)]
pub struct Describe(&'static (dyn Fn() -> Type + Sync));

impl Describe {
    /// That of a Rust type.
    #[inline]
    pub const fn of<T: Model>() -> Self {
        Self(const { &(T::describe as fn() -> Type) })
    }

    /// That of a type which is put together at run time. It is never freed, as a derived one is static.
    pub fn made(describe: impl Fn() -> Type + Sync + 'static) -> Self {
        // The byte gives even a function that captures nothing an address of its own.
        Self(&Box::leak(Box::new((describe, 0_u8))).0)
    }

    /// What tells it from those of other types.
    pub(crate) fn identity(self) -> usize {
        std::ptr::from_ref(self.0).addr()
    }
}

impl Deref for Describe {
    type Target = dyn Fn() -> Type + Sync;

    #[inline]
    fn deref(&self) -> &Self::Target {
        self.0
    }
}

/// The types that a declaration lists.
#[derive(Clone, Copy)]
pub(super) enum Types {
    /// As a macro writes them, which is the cheapest to compile.
    Derived(&'static [fn() -> Type]),
    /// As they are put together at run time.
    Made(&'static [Describe]),
}

impl Types {
    /// Each of them.
    pub(super) fn iter(self) -> impl Iterator<Item = Describe> {
        let (derived, made): (&[fn() -> Type], &[Describe]) = match self {
            Self::Derived(all) => (all, &[]),
            Self::Made(all) => (&[], all),
        };
        derived.iter().map(|function| Describe(function)).chain(made.iter().copied())
    }
}

/// The type of a model.
#[derive(Clone, Copy)]
pub enum Type {
    /// A type that holds no other.
    Scalar(Scalar),
    /// `Vec<T>`.
    List(Describe),
    /// `Map<T>`.
    Map(Describe),
    /// `Option<T>`, as a value that may be null.
    Nullable(Describe),
    /// `Maybe<T>`.
    Maybe(Describe),
    /// `Loose<T>`.
    Loose(Describe),
    /// A derived model.
    Declared(&'static Declaration),
    /// A type whose schema comes from another library: its kinds, and its schema.
    Foreign(fn() -> Kinds, fn(&mut Components) -> Json),
}

impl Type {
    /// The types that a value can have once wrappers, newtypes and unions are seen through.
    /// A wrapper is listed too, before what it wraps.
    pub(super) fn alternatives(self) -> Vec<Self> {
        let (mut found, mut seen): (Vec<Self>, Vec<usize>) = (Vec::new(), Vec::new());
        let mut pending = vec![self];
        while let Some(ty) = pending.pop() {
            match ty {
                Self::Nullable(inner) | Self::Maybe(inner) | Self::Loose(inner) => pending.push(inner()),
                Self::Declared(declaration) if declaration.plan().is_transparent() => {
                    if !seen.contains(&declaration.identity()) {
                        seen.push(declaration.identity());
                        pending.extend(declaration.plan().members.iter().rev().map(Member::ty));
                    }
                    continue;
                }
                _ => {}
            }
            found.push(ty);
        }
        found
    }

    pub(super) fn plan(self) -> Option<&'static Plan> {
        if let Self::Declared(declaration) = self { Some(declaration.plan()) } else { None }
    }

    fn records(self) -> impl Iterator<Item = &'static Plan> {
        self.alternatives().into_iter().filter_map(Self::plan).filter(|plan| plan.kind == ModelKind::Record)
    }

    /// The kinds of value that it accepts.
    pub fn kinds(self) -> Kinds {
        self.kinds_where(Kinds::ALL)
    }

    /// The kinds that it is meant for: a `Loose<T>` counts as its `T`.
    pub fn typed_kinds(self) -> Kinds {
        self.kinds_where(Kinds::NONE)
    }

    fn kinds_where(self, loose: Kinds) -> Kinds {
        let own = |ty: Self| match ty {
            Self::Loose(_) => loose,
            Self::Scalar(Scalar::Any) => Kinds::ALL,
            Self::Scalar(Scalar::Never) => Kinds::NONE,
            Self::Scalar(Scalar::Null) | Self::Nullable(_) | Self::Maybe(_) => Kinds::NULL,
            Self::Scalar(Scalar::Boolean) => Kinds::BOOLEAN,
            Self::Scalar(Scalar::Integer(..) | Scalar::Number(_)) => Kinds::NUMBER,
            Self::Scalar(Scalar::String(_)) => Kinds::STRING,
            Self::List(_) => Kinds::ARRAY,
            Self::Map(_) => Kinds::OBJECT,
            Self::Foreign(kinds, _) => kinds(),
            Self::Declared(declaration) => declaration.plan().own_kinds(),
        };
        match self {
            Self::Scalar(_) | Self::List(_) | Self::Map(_) => own(self),
            _ => self.alternatives().into_iter().fold(Kinds::NONE, |kinds, ty| kinds | own(ty)),
        }
    }

    /// The type of its items, if it can be a list; of a tuple, the first.
    pub fn item(self) -> Option<Self> {
        self.item_at(0)
    }

    /// The type of the item at that position, if it can be a list.
    pub fn item_at(self, position: usize) -> Option<Self> {
        self.alternatives().into_iter().find_map(|ty| match ty {
            Self::List(item) => Some(item()),
            _ => {
                let members = &ty.plan().filter(|plan| plan.kind == ModelKind::Tuple)?.members;
                match members.get(position).filter(|member| member.is_property()) {
                    Some(member) => Some(member.ty()),
                    None => members.last().filter(|rest| !rest.is_property())?.ty().item(),
                }
            }
        })
    }

    /// The type of the property of that name, declared or not, if it keeps one.
    pub fn property(self, name: &str) -> Option<Self> {
        self.property_within(name, &Budget::generous(name.len()))
    }

    /// The same for a name that a client has sent, which patterns may have to match.
    pub(crate) fn property_within(self, name: &str, budget: &Budget<'_>) -> Option<Self> {
        const STEPS: usize = 100;
        budget.spend(STEPS).ok()?;
        let value = |ty: Self| if let Self::Map(value) = ty { Some(value()) } else { None };
        let declared =
            self.records().find_map(|plan| plan.members.get(*plan.index.get(name)?)).map(Member::ty);
        declared
            .or_else(|| self.records().find_map(|plan| value(plan.rest_for(name, budget)?.1.ty())))
            .or_else(|| self.alternatives().into_iter().find_map(value))
    }

    /// The names of its declared properties.
    pub fn property_names(self) -> Vec<&'static str> {
        let members = self.records().flat_map(|plan| &plan.members).filter(|member| member.is_property());
        let names: indexmap::IndexSet<&str> = members.map(|member| member.name.as_str()).collect();
        names.into_iter().collect()
    }

    /// Whether it keeps properties that it does not declare.
    pub fn is_open(self) -> bool {
        self.alternatives().into_iter().any(|ty| match ty {
            Self::Map(_) | Self::Scalar(Scalar::Any) | Self::Foreign(..) => true,
            _ => ty.plan().is_some_and(|plan| plan.kind == ModelKind::Record && !plan.rests.is_empty()),
        })
    }

    /// Whether a value of it, as text, can hold the character.
    pub fn may_contain(self, character: char) -> bool {
        self.alternatives().into_iter().any(|ty| match ty {
            Self::Nullable(_)
            | Self::Maybe(_)
            | Self::Scalar(Scalar::Null | Scalar::Never | Scalar::Boolean) => false,
            Self::Scalar(Scalar::Integer(..) | Scalar::DATE | Scalar::UUID) => character == '-',
            Self::Scalar(Scalar::Number(_)) => "+-.".contains(character),
            Self::Scalar(Scalar::DATE_TIME | Scalar::TIME | Scalar::IPV4 | Scalar::IPV6) => {
                "+-.:".contains(character)
            }
            Self::Scalar(Scalar::DURATION) => "+-.".contains(character),
            Self::Scalar(Scalar::BASE64_URL) => "-_=".contains(character),
            Self::Scalar(Scalar::BASE64) => "+/=".contains(character),
            _ => match ty.plan().filter(|plan| plan.kind == ModelKind::Enumeration) {
                Some(plan) => plan.members.iter().any(|member| member.name.contains(character)),
                None => true,
            },
        })
    }

    /// Whether it is a [`File`](super::File) and nothing else, null aside.
    pub fn is_only_file(self) -> bool {
        self.is_only(Scalar::FILE)
    }

    /// Whether it is that scalar and nothing else, null aside.
    pub(crate) fn is_only(self, scalar: Scalar) -> bool {
        let fits = |ty| match ty {
            Self::Scalar(own) => own == scalar,
            _ => matches!(ty, Self::Nullable(_) | Self::Maybe(_)),
        };
        self.alternatives().into_iter().all(fits)
    }

    /// Whether a request can leave out all of its declared properties.
    pub(crate) fn needs_no_property(self) -> bool {
        let mut properties = self.records().flat_map(|plan| &plan.members).filter(|it| it.is_property());
        properties.all(|member| member.optional || member.unsent == Some(Direction::Request))
    }

    /// How few texts it takes, under these rules.
    pub(crate) fn narrowness(self, rules: &Rules) -> Narrowness {
        // A newtype can wrap itself, through a null.
        const WRAPPERS: usize = 16;
        let (mut ty, mut narrowness) = (self, rules.narrowness());
        for _ in 0..WRAPPERS {
            ty = match (ty, ty.plan()) {
                (Self::Nullable(inner) | Self::Maybe(inner), _) => inner(),
                (Self::Scalar(Scalar::Any | Scalar::TEXT), _) => break,
                (Self::Scalar(_), _) => return narrowness.max(Narrowness::Typed),
                (_, Some(plan)) if plan.kind == ModelKind::Enumeration => return Narrowness::Listed,
                (_, Some(plan)) if plan.kind == ModelKind::Newtype => {
                    let Some(member) = plan.members.first() else { break };
                    narrowness = narrowness.max(plan.rules.narrowness()).max(member.rules.narrowness());
                    member.ty()
                }
                _ => break,
            };
        }
        narrowness
    }

    /// Whether it can be a [`File`](super::File).
    pub fn is_file(self) -> bool {
        self.alternatives().into_iter().any(|ty| matches!(ty, Self::Scalar(Scalar::FILE)))
    }
}

impl Plan {
    /// Whether its values are those of its members.
    fn is_transparent(&self) -> bool {
        matches!(self.kind, ModelKind::Newtype | ModelKind::OneOf | ModelKind::AnyOf | ModelKind::Overlap)
    }

    fn own_kinds(&self) -> Kinds {
        match self.kind {
            ModelKind::Record => Kinds::OBJECT,
            ModelKind::Tuple => Kinds::ARRAY,
            _ => self
                .members
                .iter()
                .flat_map(|m| &m.value)
                .fold(Kinds::NONE, |kinds, value| kinds | Kinds::of(value)),
        }
    }
}
