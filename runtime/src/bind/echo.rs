//! Binds without an operation, and writes the typed values back, for the mock server.

use specus_common::{Json, Object};

use super::{Binder, FormWriter};
use crate::model::{Direction, encode_tree};
use crate::{Body, Request};

impl Binder<'_> {
    /// The parameters by location and name, and the body. They are complete if the binder is sound.
    pub(crate) fn fill_for_echo(&mut self, request: &mut Request) -> (Object, Option<Body>) {
        let (mut locations, mut written) = (Object::new(), None);
        for group in &self.plan.groups {
            self.with_query(request, group, &mut |binder, query, budget| {
                for parameter in &group.parameters {
                    (parameter.ty.scratch)(&mut |slot| {
                        binder.parameter(request, query, budget, parameter, slot);
                        match (parameter.ty.filled)(slot).map(|value| encode_tree(value, Direction::Any)) {
                            Some(Ok((value, _))) => locations
                                .get_or_insert_with(parameter.location.as_str(), || {
                                    Json::Object(Object::new())
                                })
                                .set(&parameter.name, value),
                            Some(Err(error)) => binder.state.error = Some(error.into()),
                            None => {}
                        }
                    });
                }
            });
            if let Some(body) = &group.body {
                (body.ty.scratch)(&mut |slot| {
                    self.body(request, body, slot);
                    let mut writer = FormWriter::new(&body.forms);
                    (body.ty.take)(slot, &mut writer);
                    written = writer.written.map(|(_, body)| body);
                });
            }
        }
        (locations, written)
    }
}
