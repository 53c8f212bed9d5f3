//! The items of a generated module.

use askama::Template;

/// The doc comment and the other attributes of an item or a member.
#[derive(Debug, Default, Template)]
#[template(path = "attrs.rs.j2", escape = "none")]
pub struct Attrs<'a> {
    /// The text of its doc comment.
    pub doc: Option<&'a str>,
    /// What stands between the brackets of each attribute.
    pub attributes: Vec<String>,
}

/// A field of a struct or variant.
#[derive(Debug)]
pub struct Field<'a> {
    /// Its comment and attributes.
    pub attrs: Attrs<'a>,
    /// Empty in a tuple.
    pub name: &'a str,
    /// Its type.
    pub ty: String,
}

/// The fields of a struct or variant, with their brackets.
#[derive(Debug, Template)]
#[template(path = "fields.rs.j2", escape = "none")]
pub struct Fields<'a> {
    /// Whether each is marked `pub`.
    pub public: bool,
    /// The fields, in order.
    pub all: Vec<Field<'a>>,
}

impl Fields<'_> {
    fn are_named(&self) -> bool {
        self.all.iter().any(|field| !field.name.is_empty())
    }
}

/// A struct.
#[derive(Debug, Template)]
#[template(path = "struct.rs.j2", escape = "none")]
pub struct Struct<'a> {
    /// Its comment and attributes.
    pub attrs: Attrs<'a>,
    /// Its name.
    pub name: &'a str,
    /// Its fields.
    pub fields: Fields<'a>,
}

/// A variant of an enum.
#[derive(Debug)]
pub struct Variant<'a> {
    /// Its comment and attributes.
    pub attrs: Attrs<'a>,
    /// Its name.
    pub name: &'a str,
    /// Its fields.
    pub fields: Fields<'a>,
}

/// An enum.
#[derive(Debug, Template)]
#[template(path = "enum.rs.j2", escape = "none")]
pub struct Enum<'a> {
    /// Its comment and attributes.
    pub attrs: Attrs<'a>,
    /// Its name.
    pub name: &'a str,
    /// Its variants.
    pub variants: Vec<Variant<'a>>,
}

/// Another name for a type.
#[derive(Debug, Template)]
#[template(path = "alias.rs.j2", escape = "none")]
pub struct Alias<'a> {
    /// Its comment.
    pub attrs: Attrs<'a>,
    /// The new name.
    pub name: &'a str,
    /// The type.
    pub ty: String,
}

/// An async method that takes `&self`.
#[derive(Debug)]
pub struct Method<'a> {
    /// Its comment and attributes.
    pub attrs: Attrs<'a>,
    /// Its name.
    pub name: &'a str,
    /// The name and type of each further argument.
    pub arguments: Vec<(&'static str, String)>,
    /// The type within its `Result`.
    pub output: String,
}

/// The trait of a controller, or `Security`.
#[derive(Debug, Template)]
#[template(path = "trait.rs.j2", escape = "none")]
pub struct Trait<'a> {
    /// Its comment and attributes.
    pub attrs: Attrs<'a>,
    /// Its name.
    pub name: &'a str,
    /// Its supertraits.
    pub bounds: &'a str,
    /// Whether it says what a caller is.
    pub has_identity: bool,
    /// Its methods.
    pub methods: Vec<Method<'a>>,
    /// How `Result` is spelled where the trait stands.
    pub result: &'a str,
}
