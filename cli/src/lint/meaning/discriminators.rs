//! Discriminators that cannot pick as they say.

use foldhash::HashSet;
use specus_common::Json;

use super::{Reader, names};
use crate::report::Report;
use crate::text::quoted;
use crate::tree::address;

pub(super) fn check<'a>(reader: &Reader<'a>, schema: &'a Json, report: &mut Report) {
    let Some(discriminator) = schema.get("discriminator") else { return };
    let Some(at @ Json::String(property)) = discriminator.get("propertyName") else { return };
    let members = || schema.list("oneOf").iter().chain(schema.list("anyOf"));
    let mut declared = reader.properties(schema);

    // A member may wrap its schema, or be a choice itself.
    let within = members().map(|member| reader.parts(member, &["allOf", "anyOf", "oneOf"]));
    let within: Option<Vec<Vec<&Json>>> = within.collect();
    let within: HashSet<usize> = within.into_iter().flatten().flatten().map(address).collect();
    let chosen: HashSet<usize> = members().map(|member| address(reader.resolve(member))).collect();
    let default = discriminator.get("defaultMapping").map(|value| (None, value));
    for (tag, value) in
        discriminator.members_of("mapping").map(|(tag, value)| (Some(tag), value)).chain(default)
    {
        let subject = format!("`{}` maps to {}", tag.unwrap_or("defaultMapping"), quoted(value));
        let Some(target) = reader.document.mapping_target(value) else {
            let name = value.as_str().and_then(|text| text.rsplit('/').next()).unwrap_or_default();
            let components = Vec::from_iter(reader.document.root.pointer("/components/schemas"));
            let message = format!("{subject}, which is no schema, and so picks no member");
            report.warn("stray-mapping", value, message).suggest(name, names(&components));
            continue;
        };
        let parts = reader.parts(target, &["allOf"]).unwrap_or_default();
        let is_member = within.contains(&address(reader.resolve(target)))
            || parts.iter().any(|part| chosen.contains(&address(part)) || std::ptr::eq(*part, schema));
        let own: Vec<&Json> = parts.iter().filter_map(|part| part.get("properties")).collect();
        let mut lists =
            own.iter().filter_map(|map| map.get(property)).map(|it| reader.resolve(it)).filter_map(|it| {
                it.get("const").map(std::slice::from_ref).or_else(|| it.get("enum")?.as_array())
            });
        let refuses =
            |list: &[Json], tag: &str| list.iter().all(|it| it.as_str().is_some_and(|it| it != tag));
        if !within.is_empty() && !is_member {
            report.warn("stray-mapping", value, format!("{subject}, which is not among the members"));
        } else if let Some((tag, list)) =
            tag.and_then(|tag| Some((tag, lists.find(|list| refuses(list, tag))?)))
        {
            let message = format!("{subject}, whose `{property}` cannot be `{tag}`");
            report
                .warn("stray-mapping", value, message)
                .at_key()
                .suggest(tag, list.iter().filter_map(Json::as_str));
        }
        declared.iter_mut().for_each(|declared| declared.extend(&own));
    }
    if let Some(declared) = declared.filter(|maps| maps.iter().all(|map| map.get(property).is_none())) {
        let message =
            format!("the discriminator's property `{property}` is not declared here, or in any member");
        report.warn("undefined-property", at, message).suggest(property, names(&declared));
    }
}
