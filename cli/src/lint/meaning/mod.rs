//! Finds what contradicts itself or points nowhere, in the document that is generated from.
//!
//! `schemas` and `discriminators` look at schemas, `operations` at security and bodies, and `links` at links
//! and callbacks. `values` has the runtime judge examples and defaults, which only the command can do.

mod discriminators;
mod links;
mod operations;
mod schemas;
#[cfg(feature = "command")]
mod values;

use specus_common::Json;
use specus_common::openapi::Resolver;

use super::survey::{Site, Survey};
use super::table::{Object, Versions};
use crate::edition::Edition;
use crate::load::{Document, Standard};
use crate::report::Report;

/// A search of what a schema includes ends after this many, so that no document makes it quadratic.
const MOST_PARTS: usize = 200;

/// `written` is the version that the document was written in.
pub(crate) fn check_meaning(document: &Document, written: Standard, edition: Edition, report: &mut Report) {
    if !report.policy.has_new_rules() {
        return;
    }
    let version = Versions::of(Standard::OpenApi(document.version));
    let survey = Survey::new(&document.root, version, |holder| document.target(holder));
    let reader =
        Reader { document, survey, edition, written: Versions::of(written), resolver: Resolver::default() };
    for site in reader.survey.sites.iter().filter(|site| !reader.survey.only_refers(site)) {
        match site.object {
            Object::Schema => {
                schemas::check(&reader, site.node, report);
                discriminators::check(&reader, site.node, report);
            }
            _ => operations::check(&reader, site, report),
        }
    }
    links::check(&reader, report);
    #[cfg(feature = "command")]
    if report.policy.is_thorough {
        values::check(&reader, report);
    }
    report.trace_nodes(&document.root, &document.origins);
}

/// A document, with the questions that several rules have about it.
struct Reader<'a> {
    document: &'a Document,
    survey: Survey<'a>,
    written: Versions,
    edition: Edition,
    resolver: Resolver<'a>,
}

impl<'a> Reader<'a> {
    /// The object itself, or the one at the end of its references.
    fn resolve(&self, node: &'a Json) -> &'a Json {
        self.resolver.resolve(node, |holder| self.document.target(holder))
    }

    /// A schema, and those that it leads to by `$ref` and by these keywords. `None` if they are too many.
    fn parts(&self, schema: &'a Json, keywords: &[&str]) -> Option<Vec<&'a Json>> {
        let (mut parts, mut next) = (vec![schema], 0);
        while let Some(part) = parts.get(next).copied() {
            let members = keywords.iter().filter_map(|keyword| part.get(keyword));
            let members = members.flat_map(|it| it.as_array().unwrap_or(std::slice::from_ref(it)));
            for inner in self.document.target(part).into_iter().chain(members) {
                if !parts.iter().any(|known| std::ptr::eq(*known, inner)) {
                    parts.push(inner);
                }
                (parts.len() <= MOST_PARTS).then_some(())?;
            }
            next += 1;
        }
        Some(parts)
    }

    /// The properties that a value of a schema may be declared to have, in any of its alternatives. `None` where
    /// the schema also describes properties that it does not name.
    fn properties(&self, schema: &'a Json) -> Option<Vec<&'a Json>> {
        let parts = self.parts(schema, &["allOf", "anyOf", "oneOf", "then", "else"])?;
        let is_open = |part: &&Json| {
            part.get("additionalProperties").is_some_and(|rest| *rest != Json::Bool(false))
                || part.get("patternProperties").or(part.get("dependentSchemas")).is_some()
        };
        let maps: Vec<&Json> = parts.iter().filter_map(|part| part.get("properties")).collect();
        (!parts.iter().any(is_open) && maps.iter().any(|map| map.members().next().is_some())).then_some(maps)
    }

    /// The parameters of an operation, with those of its path item.
    fn parameters(&self, operation: &Site<'a>) -> Vec<&'a Json> {
        let holders = std::iter::once(operation).chain(self.survey.ancestors(operation).take(1));
        holders.flat_map(|holder| holder.node.list("parameters")).map(|it| self.resolve(it)).collect()
    }
}

/// Some of the names in these maps, which is enough for a suggestion.
fn names<'a>(maps: &[&'a Json]) -> impl Iterator<Item = &'a str> {
    maps.iter().flat_map(|map| map.members()).map(|(name, _)| name).take(500)
}
