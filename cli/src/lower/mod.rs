//! From a document to the API that is generated. Every decision is made here; `emit` only writes.
//!
//! `schema` makes the models and `operation` the controllers. Then `passes` names and boxes the models, and
//! `notes` works out what the export needs beside them. It reads the document and writes the report, but no
//! file and no Rust.

mod client;
mod copies;
mod entities;
mod names;
mod notes;
mod operation;
mod passes;
mod patterns;
mod prose;
mod schema;
mod security;

use specus_common::Json;

pub(crate) use self::schema::{bound, constrained_by};
use crate::api::Api;
use crate::load::Document;
use crate::options::Options;
use crate::report::{Failed, Report};

pub(crate) fn lower(document: &Document, options: &Options, report: &mut Report) -> Result<Api, Failed> {
    let schemas = schema::Schemas::new(document, options, report);
    let operation::Lowered { mut schemas, mut controllers, schemes, exports, embedded, places } =
        operation::lower(schemas, options.group_by);
    if let Some(place) = schemas.reader.overrun() {
        let message =
            "the document expands beyond the limit: what is inherited or shared here is repeated too often";
        let help = "let a schema hold the other as a property, in place of inheriting from it; or generate a part, with `--only`";
        schemas.report.error(place, message).help(help);
        return Err(Failed);
    }

    passes::warn_of_unsatisfiable(&mut schemas);
    passes::name(&mut schemas.models, &schemas.sources, &controllers);
    passes::tighten(&mut schemas.models, &mut controllers);
    passes::box_members(&mut schemas.models);
    if options.edition.implements_more() {
        passes::check_newtypes(&mut schemas.models);
    }
    for model in &mut schemas.models {
        model.derives.extend(options.derives.iter().cloned());
        model.without.clone_from(&options.without);
    }
    let server = !options.no_server;
    let client = options.client.then(|| client::lower(&mut schemas, &controllers, &schemes, &places));
    if options.client && !server {
        client::keep_unknown_values(&mut schemas.models, &schemas.sources, &mut controllers);
    }
    passes::merge_twins(&mut schemas.models, &schemas.sources);
    if server && !options.in_memory {
        entities::declare(&mut schemas);
    }
    let skeleton = if !schemas.reader.writes_code {
        Json::Null
    } else if server {
        notes::write(&mut schemas, &mut controllers, exports);
        notes::skeleton(&document.root, &schemas.models, &embedded)
    } else {
        // The store needs a server's runtime, and only a router exports operations.
        operation::document_types(&mut controllers);
        notes::write(&mut schemas, &mut [], Vec::new());
        notes::skeleton_of_models(&schemas)
    };

    schemas.features.extend(options.client.then_some("client"));
    schemas.features.extend(options.mock.then_some("mock"));
    Ok(Api {
        title: document.root.get("info").and_then(|info| prose::title(info.text("title")?)),
        skeleton,
        depth: passes::depth(&schemas.models, &controllers),
        models: schemas.models,
        definitions: schemas.definitions.into_schema(),
        controllers,
        schemes: if server { schemes } else { Vec::new() },
        server,
        mock: options.mock,
        compares_responses: options.edition.implements_more()
            && !options.without.iter().any(|it| it == "PartialEq"),
        client,
        features: schemas.features,
    })
}
