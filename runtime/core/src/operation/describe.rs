//! Gives [`specus_common::describe`] the schemas of the Rust types that a declaration is bound to.

use specus_common::{Json, Object, describe};

use super::{BoundBody, BoundParameter, Media, Outputs, Representation};
use crate::model::{Components, Type};

fn schema(ty: Type, components: &mut Components) -> Json {
    ty.schema(&Json::Null, components)
}

impl BoundParameter {
    /// The Parameter Object.
    pub fn describe(&self, components: &mut Components) -> Json {
        describe::parameter(&self.declared, schema((self.ty.describe)(), components), components.dialect)
    }
}

impl BoundBody {
    /// The Request Body Object, where the controller accepts these types.
    pub fn describe(&self, accepts: &[Media], components: &mut Components) -> Json {
        let content = content(&self.representations, |it| it.accepted(accepts), components);
        describe::request_body(&self.declared, content, components.dialect)
    }
}

impl Outputs {
    /// The Responses Object, where the controller produces these types.
    pub fn describe(&self, produces: &[Media], components: &mut Components) -> Object {
        let responses = self.variants().iter().map(|variant| {
            let headers =
                variant.headers.iter().map(|(_, it)| schema((it.ty.describe)(), components)).collect();
            let content = content(&variant.representations, |it| it.produced(produces), components);
            let reason = variant.status.and_then(|status| status.canonical_reason()).unwrap_or_default();
            (
                variant.key(),
                describe::response(&variant.declared, reason, headers, content, components.dialect),
            )
        });
        responses.collect()
    }
}

fn content<'a>(
    representations: &'a [Representation],
    media_types: impl Fn(&'a Representation) -> Vec<&'a str>,
    components: &mut Components,
) -> Object {
    let entries = representations.iter().flat_map(|it| {
        let schema = schema(it.kind.schema_type(), components);
        describe::content(&it.declared, schema, media_types(it), components.dialect)
    });
    entries.collect()
}
