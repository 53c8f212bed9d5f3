//! Reads a request without a struct to fill, and gives its typed values back as JSON.

use specus_common::{Json, Object};

use super::{BoundParameter, ContentWriter, RequestParts, RequestReader};
use crate::body::{Body, IncomingBody};
use crate::model::{Direction, encode_tree};

impl RequestReader {
    /// Shows `each` the value of every parameter that has one.
    pub(super) fn each_parameter(
        &mut self,
        request: RequestParts<'_>,
        direction: Direction,
        each: &mut dyn FnMut(&'static BoundParameter, Json),
    ) {
        for group in &self.plan.groups {
            self.with_sources(request, group, &mut |reader, sources| {
                for parameter in &group.parameters {
                    (parameter.ty.scratch)(&mut |slot| {
                        reader.parameter(sources, parameter, slot);
                        match (parameter.ty.filled)(slot)
                            .map(|value| encode_tree(&parameter.placed(value), direction))
                        {
                            Some(Ok((value, _))) => each(parameter, value),
                            Some(Err(error)) => reader.fail(error),
                            None => {}
                        }
                    });
                }
            });
        }
    }

    /// The parameters by location and name. They are complete if the reader is sound.
    pub fn echo_parameters(&mut self, request: RequestParts<'_>) -> Object {
        let mut locations = Object::new();
        self.each_parameter(request, Direction::Any, &mut |parameter, value| {
            let location = locations.get_or_insert_with(parameter.location.as_str(), || Object::new().into());
            location.set(parameter.name(), value);
        });
        locations
    }

    /// The body, as one that could be sent again.
    pub fn echo_body(&mut self, incoming: &mut IncomingBody) -> Option<Body> {
        let body = self.plan.body?;
        let mut writer = ContentWriter::new(&body.representations);
        (body.ty.scratch)(&mut |slot| {
            self.body(incoming, body, slot);
            (body.ty.take)(slot, &mut writer);
        });
        writer.written.map(|(_, body)| body)
    }
}
