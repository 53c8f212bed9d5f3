//! The items of a typed client.

use askama::Template;

use crate::Attrs;

/// `Client`, and what stands beside it at the top of the generated module.
#[derive(Debug, Template)]
#[template(path = "client/root.rs.j2", escape = "none")]
pub struct Root<'a> {
    /// The title of the API, on one line.
    pub title: Option<&'a str>,
    /// The `allow` attribute of its items, less the brackets.
    pub allow: String,
    /// The declaration of the API's servers and schemes, as a string literal.
    pub declaration: String,
    /// The comment and the name of each variant of `Server`.
    pub servers: Vec<(Attrs<'a>, &'a str)>,
    /// A setter for each security scheme.
    pub setters: Vec<Setter<'a>>,
    /// A method for each controller.
    pub accessors: Vec<Accessor<'a>>,
    /// Whether there is a relay.
    pub relay: bool,
}

/// The method of `Client` that takes a scheme's credentials.
#[derive(Debug)]
pub struct Setter<'a> {
    /// Its comment.
    pub attrs: Attrs<'a>,
    /// Its name.
    pub name: &'a str,
    /// The scheme's name, as a string literal.
    pub scheme: String,
    /// What it takes.
    pub takes: Takes,
}

/// The forms that credentials have.
#[derive(Debug)]
pub enum Takes {
    /// A key, a token or a source of tokens.
    Credential,
    /// A user name and a password.
    Password,
    /// A certificate and its key.
    Certificate,
}

/// The method of `Client` that gives the calls of one controller.
#[derive(Debug)]
pub struct Accessor<'a> {
    /// Its comment.
    pub attrs: Attrs<'a>,
    /// Its name.
    pub name: &'a str,
    /// The controller's module.
    pub module: &'a str,
    /// The type in that module.
    pub ty: &'a str,
}

/// The type whose methods are the calls of one controller.
#[derive(Debug, Template)]
#[template(path = "client/group.rs.j2", escape = "none")]
pub struct Group<'a> {
    /// Its name.
    pub name: &'a str,
    /// Its methods.
    pub calls: Vec<Call<'a>>,
    /// Whether there is a relay.
    pub relay: bool,
}

/// The method that calls one operation.
#[derive(Debug)]
pub struct Call<'a> {
    /// Its comment and attributes.
    pub attrs: Attrs<'a>,
    /// Its name.
    pub name: &'a str,
    /// The type of its input.
    pub input: &'a str,
    /// Whether that has any field.
    pub has_input: bool,
    /// The type of its responses.
    pub output: &'a str,
    /// The expression that makes the call.
    pub body: String,
    /// The type of the items on its pages.
    pub item: Option<String>,
}
