//! What the declarations cannot show, so that the export is whole.
//!
//! `models` and `operations` predict what the runtime describes, by calling its functions on the same
//! declarations. `difference` makes a patch from that to the source, and `skeleton` keeps the rest of the
//! document. This runs last, since it needs every name and type.

mod difference;
mod models;
mod operations;
mod skeleton;

use specus_common::Json;

use self::difference::difference;
use self::models::Predictor;
pub(super) use self::skeleton::{skeleton, skeleton_of_models};
use super::names::{Case, Scope};
use super::schema::Schemas;
use crate::api::{Controller, Note, Shape};
use crate::lower::schema::InlineSchema;
use crate::parallel;

/// Gives each model and operation its notes. `exports` has the Operation Object of each served operation.
pub(super) fn write(schemas: &mut Schemas<'_>, controllers: &mut [Controller], exports: Vec<Json>) {
    let dialect = schemas.reader.document.version.dialect();
    let predictor = Predictor::new(&schemas.models, &schemas.sources, dialect);
    let models = Vec::from_iter(schemas.models.iter().zip(&schemas.sources));
    let of_models = parallel::map(&models, |(model, source)| {
        model.same_as.is_none().then_some(())?;
        let inline = source.inline_schema.map(InlineSchema::to_json);
        let schema = inline.as_ref().or(source.node).filter(|_| model.shape.is_declared());
        let patch = schema
            .and_then(|schema| difference(&predictor, Some(model), &predictor.model(model, schema), schema));
        // Without notes, the derive would take a variant's name for its tag.
        let is_needed = matches!(&model.shape, Shape::Union(union)
            if union.discriminator.is_some() && union.variants.iter().any(|it| it.tags.is_empty() && !it.fallback));
        patch.map(|patch| patch.to_string()).or_else(|| is_needed.then(|| "{}".to_owned()))
    });
    let served = controllers.iter().filter(|controller| controller.served);
    let operations =
        served.flat_map(|it| it.operations.iter().map(|operation| (operation, it.tag.as_deref())));
    let of_operations =
        parallel::map(&Vec::from_iter(operations.zip(&exports)), |((operation, tag), exported)| {
            difference(&predictor, None, &predictor.operation(operation, *tag), exported)
                .map(|patch| patch.to_string())
        });

    // The module of notes has the constants `API` and `HEAD` already.
    let mut names = Scope::new(Case::Snake, &["api", "head"]);
    let mut note = |name: &str, word: &str, patch: String| {
        let name = names.claim(&Case::Snake.of(name.trim_start_matches("r#")), &[word]);
        Note { name: name.trim_start_matches("r#").to_ascii_uppercase(), patch }
    };
    for (model, patch) in schemas.models.iter_mut().zip(of_models) {
        let owner = model.module.as_ref().map_or("", |module| module.owner.trim_start_matches("r#"));
        model.note = patch.map(|patch| note(format!("{owner} {}", model.name).trim_start(), "model", patch));
    }
    let mut patches = of_operations.into_iter();
    for controller in controllers.iter_mut().filter(|controller| controller.served) {
        for (operation, patch) in controller.operations.iter_mut().zip(&mut patches) {
            operation.note =
                patch.map(|patch| note(&operation.name, controller.module.trim_start_matches("r#"), patch));
        }
    }
}
