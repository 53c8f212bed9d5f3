//! What `#[derive(Model)]` says of a type.

use super::Literal;
use super::text::{enums, structs};
use crate::Json;

structs! {
    /// A struct or an enum.
    pub struct Model {
        /// How its members make a value.
        pub kind: ModelKind,
        /// Its name as a component. Without one, its schema is written inline.
        pub name: Option<String>,
        /// Whether its component allows null.
        pub nullable: bool,
        /// Whether it refuses properties that it does not declare.
        pub closed: bool,
        /// Whether, of the members of an `anyOf` that match, the one wins that declares most of the properties.
        pub closest: bool,
        /// The property that picks the member of a union.
        pub discriminator: Option<String>,
        /// The schema keywords that stand on the type.
        pub keywords: Json,
        /// Its fields or variants, in their order.
        pub members: Vec<Member>,
    }

    /// A field or a variant.
    pub struct Member {
        /// A property's name, or the pattern of the names that a [`Role::Matching`] field takes.
        pub name: Option<String>,
        /// What a field holds.
        pub role: Role,
        /// Whether a field's Rust type can be absent. A required one can, if it travels one way only.
        pub optional: bool,
        /// The constant that a unit variant stands for.
        pub value: Option<Json>,
        /// The discriminator's values that pick a variant.
        pub tags: Vec<String>,
        /// Whether any other value of the discriminator picks it too.
        pub fallback: bool,
        /// The schema keywords that stand on the member.
        pub keywords: Json,
    }
}

enums! {
    /// How the members of a model make a value.
    pub enum ModelKind {
        /// An object, with a field for each property.
        Record = "record",
        /// An array, with a field for each position.
        Tuple = "tuple",
        /// The value of its one field.
        Newtype = "newtype",
        /// One of its constants. It is the default because, without members, it admits nothing.
        #[default]
        Enumeration = "enumeration",
        /// The one variant that matches.
        OneOf = "oneOf",
        /// The first variant that matches.
        AnyOf = "anyOf",
        /// An `anyOf` as a struct, in which every field that matches is filled.
        Overlap = "overlap",
    }

    /// What a field of a struct holds.
    pub enum Role {
        /// The property or item of its name or position, which must be there.
        Required = "required",
        /// The same, which may be absent.
        #[default]
        Optional = "optional",
        /// The properties whose names match its pattern.
        Matching = "matching",
        /// All other properties or items.
        Rest = "rest",
    }
}
