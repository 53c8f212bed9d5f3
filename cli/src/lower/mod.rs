//! From a document to the API that is generated. Every decision is made here; `emit` only writes.

mod api;
mod entities;
mod names;
mod notes;
mod operation;
mod passes;
mod prose;
mod schema;
mod security;
mod types;

pub(crate) use api::{
    Api, Caller, Content, Controller, Credentials, Form, Operation, Parameter, Payload, Response, Scheme,
};
pub(crate) use prose::is_hidden;
pub(crate) use types::{Constant, Field, Model, Note, Shape, Ty, Union};

use crate::load::Document;
use crate::options::Options;
use crate::report::Report;

pub(crate) fn lower(document: &Document, options: &Options, report: &mut Report) -> Api {
    let schemas = schema::Schemas::new(document, &options.types, report);
    let operation::Lowered { mut schemas, mut controllers, schemes, spellings, homes } =
        operation::lower(schemas, options.group_by);

    passes::name(&mut schemas.models, &schemas.sources);
    passes::tighten(&mut schemas.models, &mut controllers);
    passes::box_members(&mut schemas.models);
    for model in &mut schemas.models {
        model.derives.extend(options.derives.iter().cloned());
    }
    entities::declare(&mut schemas);
    notes::write(&mut schemas, &mut controllers, spellings);

    schemas.features.extend(options.mock.then_some("mock"));
    Api {
        head: notes::head(&document.root, &schemas.models, &homes),
        models: schemas.models,
        definitions: schemas.definitions.into_schema(),
        controllers,
        schemes,
        mock: options.mock,
        features: schemas.features,
    }
}
