//! Tells apart operations that have the same method and the same shape of path.
//!
//! The router can choose between those by the schemas of their path variables, by the query in their paths,
//! by constant headers and query parameters, and by content type. An operation that none of these sets apart
//! from an earlier one draws a warning.

use indexmap::IndexMap;
use specus_common::declaration::ParameterIn;
use specus_common::{Json, Object};

use super::routes::variables;
use crate::api::{Controller, Model, Operation, Parameter, Shape, Ty};
use crate::lower::schema::Schemas;
use crate::text::{essence, template};

fn shape(operation: &Operation) -> String {
    let template = template(&operation.path).trim_start_matches('/');
    let shape = variables(template)
        .fold(template.to_owned(), |shape, name| shape.replace(&format!("{{{name}}}"), "{}"));
    let shape =
        operation.spans.iter().fold(shape, |shape, (name, _)| shape.replace(&format!("{{{name}="), "{="));
    format!("{} {shape}", operation.method)
}

fn own_query(operation: &Operation) -> &str {
    operation.path.split('#').next().and_then(|path| path.split_once('?')).map_or("", |(_, query)| query)
}

fn media_types(operation: &Operation) -> Vec<String> {
    let all = operation.body.iter().flat_map(|body| &body.content.representations);
    all.flat_map(|it| &it.declared.media_types).map(|media_type| essence(media_type)).collect()
}

/// The one value that a parameter must have.
fn constant(parameter: &Parameter, models: &[Model]) -> Option<Json> {
    let (true, Ty::Named(id)) = (parameter.declared.is_required(), &parameter.ty) else { return None };
    match &models.get(*id)?.shape {
        Shape::Constants(all) if all.len() == 1 => Some(all.first()?.value.clone()),
        _ => None,
    }
}

/// What a path variable's schema says, as far as the router ranks and tells variables apart by it.
#[derive(PartialEq)]
struct Constraints<'a> {
    /// With aliases and newtypes seen through.
    ty: &'a Ty,
    patterns: Vec<&'a str>,
    has_length: bool,
}

/// Those of each variable, from left to right.
fn path_constraints<'a>(operation: &'a Operation, models: &'a [Model]) -> Vec<Option<Constraints<'a>>> {
    let of = |name: &str| {
        let is_it = |it: &&Parameter| it.declared.location == ParameterIn::Path && it.declared.name == name;
        let parameter = operation.parameters.iter().find(is_it)?;
        let (mut ty, mut keywords) = (&parameter.ty, Vec::from_iter(parameter.declared.keywords.as_object()));
        while let Ty::Named(id) = ty
            && let Some(model @ Model { shape: Shape::Newtype(inner) | Shape::Alias(inner), .. }) =
                models.get(*id)
            && keywords.len() <= models.len()
        {
            keywords.push(&model.keywords);
            ty = inner;
        }
        let patterns = keywords.iter().filter_map(|it| it.get("pattern")?.as_str()).collect();
        let has_length = keywords.iter().any(|it| it.get("minLength").or(it.get("maxLength")).is_some());
        Some(Constraints { ty, patterns, has_length })
    };
    variables(template(&operation.path)).map(of).collect()
}

fn conditions(operation: &Operation, models: &[Model]) -> Option<Json> {
    let mut when = Object::new();
    for parameter @ Parameter { declared, .. } in &operation.parameters {
        if let ParameterIn::Header | ParameterIn::Query = declared.location
            && let Some(value) = constant(parameter, models)
        {
            when.get_or_insert_with(declared.location.as_str(), || Object::new().into())
                .set(&declared.name, value);
        }
    }
    (!when.is_empty()).then(|| when.into())
}

/// `places` are the nodes of the served operations, in order.
pub(super) fn disambiguate(controllers: &mut [Controller], places: &[&Json], schemas: &mut Schemas<'_>) {
    let mut shapes: IndexMap<String, Vec<(&mut Operation, &Json)>> = IndexMap::new();
    let served =
        controllers.iter_mut().filter(|controller| controller.served).flat_map(|it| &mut it.operations);
    for (operation, place) in served.zip(places) {
        shapes.entry(shape(operation)).or_default().push((operation, place));
    }
    for mut group in shapes.into_values().filter(|group| group.len() > 1) {
        let mut reachable: foldhash::HashMap<(String, String), Vec<&Operation>> = Default::default();
        for (operation, place) in &mut group {
            operation.when = conditions(operation, &schemas.models);
            let distinctions = (
                own_query(operation).to_owned(),
                operation.when.as_ref().map(Json::to_string).unwrap_or_default(),
            );
            let (earlier, own) = (reachable.entry(distinctions).or_default(), media_types(operation));
            let needs_no_body =
                |operation: &Operation| operation.body.as_ref().is_none_or(|body| !body.required);
            let constraints = path_constraints(operation, &schemas.models);
            let hides = |other: &&&Operation| {
                constraints == path_constraints(other, &schemas.models)
                    && own.iter().all(|it| media_types(other).contains(it))
                    && (needs_no_body(other) || !needs_no_body(operation))
            };
            match earlier.iter().find(hides) {
                Some(other) => {
                    let name = |it: &Operation| {
                        format!("`{}` ({} {})", it.id.as_ref().unwrap_or(&it.name), it.method, it.path)
                    };
                    let message =
                        format!("no request can reach {}: each would go to {}", name(operation), name(other));
                    let help = "give them different paths, or a required header or query parameter with one value each";
                    schemas.report.warn("unreachable-operation", place, message).help(help);
                }
                None => earlier.push(operation),
            }
        }
    }
}
