//! What stands around the items.

use askama::Template;

use crate::Attrs;

/// A module, inline or as a declaration of its file.
#[derive(Debug, Template)]
#[template(path = "module.rs.j2", escape = "none")]
pub struct Module<'a> {
    /// Its comment and attributes.
    pub attrs: Attrs<'a>,
    /// Whether it is marked `pub`.
    pub public: bool,
    /// Its name.
    pub name: &'a str,
    /// Its formatted items, unless they have a file of their own.
    pub body: Option<&'a str>,
}

/// The function that gives a controller's routes.
#[derive(Debug, Template)]
#[template(path = "routes.rs.j2", escape = "none")]
pub struct Routes<'a> {
    /// The name of the controller's trait.
    pub controller: &'a str,
}

/// The functions at the top of the generated module.
#[derive(Debug, Template)]
#[template(path = "root.rs.j2", escape = "none")]
pub struct Root<'a> {
    /// The module and the trait of each controller that is served.
    pub controllers: Vec<(&'a str, &'a str)>,
    /// Whether there is a mock server.
    pub mock: bool,
}

/// The static that holds what the checks of models refer to.
#[derive(Debug, Template)]
#[template(path = "definitions.rs.j2", escape = "none")]
pub struct Definitions {
    /// Their schema, as a string literal.
    pub text: String,
}

/// The private module that holds the bulk of the document.
#[derive(Debug, Template)]
#[template(path = "notes.rs.j2", escape = "none")]
pub struct Notes<'a> {
    /// The features of `specus` that the code needs.
    pub features: Vec<&'a str>,
    /// The modules of the controllers that are served.
    pub controllers: Vec<&'a str>,
    /// The models that are components.
    pub models: Vec<&'a str>,
    /// Whether there is a `Security` trait.
    pub secured: bool,
    /// The skeleton of the document, as a string literal.
    pub skeleton: String,
    /// The name and the string literal of each note.
    pub notes: Vec<(&'a str, String)>,
}
