//! The table of models.

use specus_common::declaration::Role;
use specus_common::describe::Scalar;
use specus_common::{Json, Object};

use super::client::Unknown;

/// An index into the table.
pub(crate) type TypeId = usize;

/// A Rust type.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Ty {
    Scalar(Scalar),
    List(Box<Ty>),
    Map(Box<Ty>),
    Nullable(Box<Ty>),
    Loose(Box<Ty>),
    Boxed(TypeId),
    Named(TypeId),
    /// A type of the user's, as Rust text.
    Foreign(String),
}

impl Ty {
    pub fn without_null(self) -> Self {
        if let Self::Nullable(inner) = self { *inner } else { self }
    }

    /// The model that it holds, however deeply.
    pub fn model(&self) -> Option<TypeId> {
        match self {
            Self::Scalar(_) | Self::Foreign(_) => None,
            Self::List(inner) | Self::Map(inner) | Self::Nullable(inner) | Self::Loose(inner) => {
                inner.model()
            }
            Self::Boxed(id) | Self::Named(id) => Some(*id),
        }
    }

    pub fn model_mut(&mut self) -> Option<&mut TypeId> {
        match self {
            Self::Scalar(_) | Self::Foreign(_) => None,
            Self::List(inner) | Self::Map(inner) | Self::Nullable(inner) | Self::Loose(inner) => {
                inner.model_mut()
            }
            Self::Boxed(id) | Self::Named(id) => Some(id),
        }
    }
}

/// A type at one place, with the keywords of that place's attribute, spelled as in a schema.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct TypeUse {
    pub ty: Ty,
    pub keywords: Object,
}

impl From<Ty> for TypeUse {
    fn from(ty: Ty) -> Self {
        Self { ty, keywords: Object::new() }
    }
}

/// A constant of the `notes` module.
#[derive(Debug)]
pub(crate) struct Note {
    pub name: String,
    /// JSON text.
    pub patch: String,
}

/// The module of the inline models of one component or operation.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Module {
    /// The module of the operation's controller. `None` stands for `models`.
    pub controller: Option<String>,
    pub name: String,
    /// The Rust name of that component or operation.
    pub owner: String,
}

/// The type of a schema.
#[derive(Debug, Default)]
pub(crate) struct Model {
    pub name: String,
    /// `None` if it stands in `models` itself.
    pub module: Option<Module>,
    /// The equal model that is written out in its place, and that it is another name for.
    pub same_as: Option<TypeId>,
    /// Its name among the document's schemas. `None` if its schema is written inline.
    pub component: Option<String>,
    pub doc: Option<String>,
    pub keywords: Object,
    /// Whether its component allows null.
    pub nullable: bool,
    pub shape: Shape,
    /// Whether a check of it, or of a member, refers to the shared definitions.
    pub refers_to_definitions: bool,
    /// Whether a newtype has a checked `FromStr`, and a checked `TryFrom` in the place of `From`.
    pub from_str: bool,
    pub try_from: bool,
    pub note: Option<Note>,
    /// The further variant of an enum that only a client reads.
    pub unknown: Option<Unknown>,
    /// The names of what it would implement, and is not to.
    pub without: Vec<String>,
    /// Paths of further derives, and further attributes as Rust text.
    pub derives: Vec<String>,
    pub attributes: Vec<String>,
}

impl Model {
    /// Whether it is an enum that is marked `large`. The compiler needs gigabytes to derive `Debug` for ten
    /// times as many constants.
    pub fn is_large(&self) -> bool {
        const MOST_DERIVED: usize = 1000;
        matches!(&self.shape, Shape::Constants(all) if all.len() > MOST_DERIVED)
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Shape {
    Record {
        fields: Vec<Field>,
        closed: bool,
    },
    Tuple(Vec<Field>),
    Newtype(Ty),
    Constants(Vec<Constant>),
    Union(Union),
    /// An `Option` for each member of an `anyOf`.
    Overlap(Vec<Field>),
    /// Another name for a type.
    Alias(Ty),
    /// A type of the user's, as Rust text.
    Foreign(String),
}

impl Default for Shape {
    fn default() -> Self {
        Self::Alias(Ty::Scalar(Scalar::Any))
    }
}

impl Shape {
    /// The types of its members.
    pub fn members(&self) -> Vec<&Ty> {
        match self {
            Self::Record { fields, .. } | Self::Tuple(fields) | Self::Overlap(fields) => {
                fields.iter().map(|field| &field.value.ty).collect()
            }
            Self::Union(union) => union.variants.iter().map(|variant| &variant.value.ty).collect(),
            Self::Newtype(ty) | Self::Alias(ty) => vec![ty],
            Self::Constants(_) | Self::Foreign(_) => Vec::new(),
        }
    }

    pub fn members_mut(&mut self) -> Vec<&mut Ty> {
        match self {
            Self::Record { fields, .. } | Self::Tuple(fields) | Self::Overlap(fields) => {
                fields.iter_mut().map(|field| &mut field.value.ty).collect()
            }
            Self::Union(union) => union.variants.iter_mut().map(|variant| &mut variant.value.ty).collect(),
            Self::Newtype(ty) | Self::Alias(ty) => vec![ty],
            Self::Constants(_) | Self::Foreign(_) => Vec::new(),
        }
    }

    /// Whether it derives `Model`, and so can export itself.
    pub fn is_declared(&self) -> bool {
        !matches!(self, Self::Alias(_) | Self::Foreign(_))
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Field {
    pub name: String,
    /// The property's name, or the pattern of the properties that it takes.
    pub wire_name: String,
    pub role: Role,
    pub value: TypeUse,
    pub doc: Option<String>,
    /// Further attributes, as Rust text.
    pub attributes: Vec<String>,
}

impl Field {
    pub fn new(wire_name: &str, role: Role, value: TypeUse, doc: Option<String>) -> Self {
        Self {
            name: String::new(),
            wire_name: wire_name.to_owned(),
            role,
            value,
            doc,
            attributes: Vec::new(),
        }
    }

    /// Whether every value of the struct has it, whichever way that travels.
    pub fn is_always_there(&self) -> bool {
        let one_way =
            ["readOnly", "writeOnly"].iter().any(|keyword| self.value.keywords.contains_key(keyword));
        self.role == Role::Required && !one_way
    }

    /// Whether it is an `Option` or a `Maybe` around its value.
    pub fn is_optional(&self) -> bool {
        matches!(self.role, Role::Required | Role::Optional) && !self.is_always_there()
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Constant {
    pub name: String,
    pub value: Json,
    pub doc: Option<String>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Union {
    pub variants: Vec<Variant>,
    pub any_of: bool,
    /// Whether, of several members that match, the one wins that declares most of the properties.
    pub closest: bool,
    pub discriminator: Option<String>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Variant {
    pub name: String,
    pub value: TypeUse,
    pub doc: Option<String>,
    /// The discriminator's values that pick it.
    pub tags: Vec<String>,
    /// Whether any other value picks it too.
    pub fallback: bool,
}
