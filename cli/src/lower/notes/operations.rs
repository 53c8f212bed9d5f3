//! Predicts the Operation Object that the runtime gives an operation, by the functions that it calls.

use specus_common::describe::{self, OperationParts};
use specus_common::{Json, Object};

use super::models::{Predictor, UNKNOWN};
use crate::api::{Content, Operation, Response};

impl Predictor<'_> {
    pub fn operation(&self, operation: &Operation, tag: Option<&str>) -> Json {
        let (declared, inputs) = (operation.declaration(), operation.inputs());
        let parameters = inputs.parameters.iter().zip(&operation.parameters);
        let parameters =
            parameters.map(|(declared, it)| describe::parameter(declared, self.ty(&it.ty), self.dialect));
        let body = inputs.body.as_ref().zip(operation.body.as_ref());
        describe::operation(OperationParts {
            tags: Vec::from_iter(tag),
            id: operation.id.as_deref(),
            parameters: parameters.collect(),
            body: body.map(|(declared, body)| {
                describe::request_body(declared, self.content(&body.content), self.dialect)
            }),
            responses: operation.responses.iter().map(|it| (it.status.as_str(), self.response(it))).collect(),
            security: declared.security.as_ref(),
            ..OperationParts::from_doc(&declared.doc)
        })
    }

    fn response(&self, response: &Response) -> Json {
        let headers = response.headers.iter().map(|header| self.ty(&header.ty)).collect();
        let content = response.content.as_ref().map(|content| self.content(content)).unwrap_or_default();
        // Only the runtime knows the reason phrase of a status. No description equals this text, so the
        // notes of a response without a doc comment always state its description.
        let reason = if response.doc.is_none() { UNKNOWN } else { "" };
        describe::response(&response.declaration(), reason, headers, content, self.dialect)
    }

    fn content(&self, content: &Content) -> Object {
        let entries = content.representations.iter().flat_map(|it| {
            let media_types = it.declared.media_types.iter().map(String::as_str);
            describe::content(&it.declared, self.ty(&it.ty), media_types, self.dialect)
        });
        entries.collect()
    }
}
