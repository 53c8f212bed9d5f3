//! The lowered API: what is generated, with every name and type decided.
//!
//! `lower` makes it and `emit` writes it as Rust, while `declare` turns it into the declarations that the
//! macros would make of that Rust. It is plain data, and uses no other part of the generator.

mod client;
mod declare;
mod model;
mod operation;

use std::collections::BTreeSet;

pub(crate) use client::{Call, Client, Group, Named, Unknown};
pub(crate) use model::{Constant, Field, Model, Module, Note, Shape, Ty, TypeId, TypeUse, Union, Variant};
pub(crate) use operation::{
    Caller, Content, Controller, Credentials, Operation, Parameter, Payload, Representation, RequestBody,
    Response, Scheme,
};
use specus_common::Json;

#[derive(Debug)]
pub(crate) struct Api {
    /// The document's title, as text for a doc comment.
    pub title: Option<String>,
    pub models: Vec<Model>,
    /// The schema whose `$defs` the checks of models share.
    pub definitions: Option<Json>,
    pub controllers: Vec<Controller>,
    /// The security schemes that are defined and used.
    pub schemes: Vec<Scheme>,
    /// The document, less what the declarations say.
    pub skeleton: Json,
    /// Whether it has traits and routers, and not only types.
    pub server: bool,
    pub mock: bool,
    /// Whether responses have `PartialEq`, where all that they hold has it.
    pub compares_responses: bool,
    pub client: Option<Client>,
    /// How many levels the compiler needs for the models.
    pub depth: usize,
    pub features: BTreeSet<&'static str>,
}

impl Api {
    pub fn operation_count(&self) -> usize {
        self.controllers.iter().map(|controller| controller.operations.len()).sum()
    }

    pub fn model_count(&self) -> usize {
        self.models.iter().filter(|model| model.same_as.is_none()).count()
    }

    pub fn controller_count(&self) -> usize {
        self.controllers.len()
    }

    /// The features of `specus` that the code needs.
    pub fn features(&self) -> Vec<&'static str> {
        self.features.iter().copied().collect()
    }

    /// The `recursion_limit` to give a crate, with room for the models to grow, unless the default is enough.
    pub fn recursion_limit(&self) -> Option<usize> {
        const DEFAULT: usize = 128;
        (self.depth > DEFAULT).then(|| (self.depth + self.depth / 4).next_power_of_two())
    }

    /// The controllers that `router` mounts.
    pub fn served(&self) -> impl Iterator<Item = &Controller> {
        self.controllers.iter().filter(|controller| self.server && controller.served)
    }
}
