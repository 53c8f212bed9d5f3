//! The sources that `specus new` starts a crate with.

use askama::Template;

use crate::Method;

/// `main.rs`.
#[derive(Debug, Template)]
#[template(path = "application/main.rs.j2", escape = "none")]
pub struct Main<'a> {
    /// The name of the package's library.
    pub library: &'a str,
    /// Whether it serves the mock, and so has no state.
    pub mock: bool,
}

/// The first test of a server.
#[derive(Debug, Template)]
#[template(path = "application/test.rs.j2", escape = "none")]
pub struct FirstTest<'a> {
    /// The name of the package's library.
    pub library: &'a str,
    /// Whether it serves the mock, and so has no state.
    pub mock: bool,
    /// Where the health routes are mounted.
    pub health: &'a str,
}

/// `lib.rs`, of a server.
#[derive(Debug, Template)]
#[template(path = "application/server.rs.j2", escape = "none")]
pub struct ServerLibrary<'a> {
    /// The title of the API, on one line.
    pub title: Option<&'a str>,
    /// Whether the generated code has a client too.
    pub has_client: bool,
    /// Whether the generated code is in `src`.
    pub is_checked_in: bool,
    /// Whether it serves the mock, and so has no implementation.
    pub mock: bool,
    /// Whether there is a module that implements `Security`.
    pub secured: bool,
    /// Whether there is a module of controllers.
    pub has_controllers: bool,
    /// Whether the document gives the statuses of refusals a body of its own.
    pub has_own_errors: bool,
    /// The compiler's limit that the models need, if its default is too low.
    pub recursion_limit: Option<usize>,
    /// Where the documentation page is mounted.
    pub docs: &'a str,
    /// Where the health routes are mounted.
    pub health: &'a str,
}

/// `lib.rs`, of a crate that has only the types.
#[derive(Debug, Template)]
#[template(path = "application/lib.rs.j2", escape = "none")]
pub struct Library<'a> {
    /// The module that holds the generated code, if that is checked in.
    pub module: Option<&'a str>,
    /// The title of the API, on one line.
    pub title: Option<&'a str>,
    /// The compiler's limit that the models need, if its default is too low.
    pub recursion_limit: Option<usize>,
}

/// The file that implements one trait, with methods that answer 501.
#[derive(Debug, Template)]
#[template(path = "application/implementation.rs.j2", escape = "none")]
pub struct Implementation<'a> {
    /// What it imports from `specus`.
    pub runtime: Vec<&'a str>,
    /// The paths that it imports from its own crate.
    pub imports: Vec<String>,
    /// The type that implements the trait.
    pub implementor: &'a str,
    /// How `specus::Result` is spelled there.
    pub result: String,
    /// How `specus::Error` is spelled there.
    pub error: String,
    /// The trait's name.
    pub name: &'a str,
    /// Whether the trait is `Security`.
    pub has_identity: bool,
    /// The trait's methods.
    pub methods: Vec<Method<'a>>,
}

/// `lib.rs`, of a crate that has a client.
#[derive(Debug, Template)]
#[template(path = "application/client.rs.j2", escape = "none")]
pub struct ClientLibrary<'a> {
    /// The module that holds the generated code, if that is checked in.
    pub module: Option<&'a str>,
    /// The title of the API, on one line.
    pub title: Option<&'a str>,
    /// Its description, as the text of a comment.
    pub description: Option<&'a str>,
    /// The lines of an example.
    pub example: &'a [String],
    /// The type of an `input` that the example does not make itself.
    pub given: Option<String>,
    /// The lints that the description could set off.
    pub allowed: Vec<&'static str>,
    /// The compiler's limit that the models need, if its default is too low.
    pub recursion_limit: Option<usize>,
}

/// The README of such a crate.
#[derive(Debug, Template)]
#[template(path = "application/README.md.j2", escape = "none")]
pub struct Readme<'a> {
    /// The name of the package.
    pub name: &'a str,
    /// The title of the API, on one line.
    pub title: Option<&'a str>,
    /// Its description, as Markdown.
    pub description: Option<&'a str>,
    /// The lines of an example.
    pub example: &'a [String],
}
