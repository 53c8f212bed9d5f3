//! Looks through the skeleton of a generated API for what a router must know at startup. No tree is built.

use std::borrow::Cow;

use specus_common::Json;
use specus_common::json::{Malformed, Reader};
use specus_common::openapi::Component;
use specus_core::operation::Api;

/// The components that the skeleton names.
pub(super) fn components(api: &Api) -> Vec<Component> {
    let mut found: Vec<Component> = Vec::new();
    // A skeleton that is no JSON is reported when the document is made.
    let _ = members(&mut Reader::new(api.skeleton), &mut |key, reader| match &*key {
        "components" => members(reader, &mut |section, reader| match section.starts_with("x-") {
            true => reader.skip().map(drop),
            false => members(reader, &mut |name, reader| {
                found.push((section.to_string(), name.into_owned()));
                reader.skip().map(drop)
            }),
        }),
        _ => reader.skip().map(drop),
    });
    found
}

/// Reads the members of the next value, or steps over it if it is no object.
pub(crate) fn members<'a>(
    reader: &mut Reader<'a>,
    member: &mut impl FnMut(Cow<'a, str>, &mut Reader<'a>) -> Result<(), Malformed>,
) -> Result<(), Malformed> {
    if reader.peek() == Some(b'{') { reader.members(member) } else { reader.skip().map(drop) }
}

/// Whether the skeleton can have a component of that name. A search is many times as fast as reading.
pub(super) fn may_name(api: &Api, name: &str) -> bool {
    let (quoted, skeleton) = (Json::from(name).to_string(), api.skeleton.as_bytes());
    let is_key = |at: usize| {
        skeleton.get(at + quoted.len()..).is_some_and(|rest| rest.trim_ascii_start().starts_with(b":"))
    };
    memchr::memmem::find_iter(skeleton, quoted.as_bytes()).any(is_key)
}
