//! What a hand-written operation says about itself in the export.

use specus_common::declaration::{Body, ParameterIn};
use specus_common::describe::{self, OperationParts, object};
use specus_common::{Json, Object};

use specus_core::model::Components;
use specus_core::operation::{BodyType, BoundBody, BoundParameter, Inputs, Outputs};
use specus_core::{Content, Location, MediaType};

use super::ResourceDeclaration;
use super::declaration::MethodDeclaration;
use crate::document::{self, SCOPES};
use crate::resource::{Bindings, Responses};

/// The parts of `#[document(...)]` that are types and functions.
#[derive(Default)]
pub struct Overrides {
    parameters: Option<&'static Inputs>,
    body: Option<BoundBody>,
    responses: Option<&'static Outputs>,
    amend: Vec<fn(&mut document::Operation)>,
}

impl Overrides {
    /// Describes these bindings, in place of any of the same name and location.
    pub fn parameters<T: Bindings>(self) -> Self {
        Self { parameters: Some(T::__inputs()), ..self }
    }

    /// Describes this request body.
    pub fn body<T: Content>(self) -> Self {
        let declared = Body { required: true, ..Body::default() };
        Self { body: Some(BoundBody::new(declared, BodyType::of::<T>())), ..self }
    }

    /// Describes these responses.
    pub fn responses<T: Responses>(self) -> Self {
        Self { responses: Some(T::__outputs()), ..self }
    }

    /// Has a function amend the finished description.
    pub fn with(mut self, amend: fn(&mut document::Operation)) -> Self {
        self.amend.push(amend);
        self
    }
}

impl ResourceDeclaration {
    /// Declares the operations for one form of the route.
    pub fn describe(&'static self, operations: &mut document::Operations<'_>) {
        let variables: Vec<_> = operations.variables().map(str::to_owned).collect();
        for operation in self.operations.iter().filter(|operation| operation.serves(&variables)) {
            if !operation.declared.document.hidden {
                let described = operation.describe(&self.declared.tag, operations);
                let declared =
                    operations.declare(operation.method.as_str(), &operation.declared.name, described);
                operation.overrides.amend.iter().for_each(|amend| amend(declared));
            }
        }
    }
}

impl MethodDeclaration {
    fn describe(&'static self, tag: &str, operations: &mut document::Operations<'_>) -> Json {
        let mut parameters = self.parameters();
        let described = self.overrides.parameters.and_then(|inputs| inputs.plan().body.as_ref());
        let body = self.overrides.body.as_ref().or(described).or(self.plan().body);
        let body = match body {
            Some(body) => Some(body.describe(&self.accepts, operations.schemas())),
            None if self.takes_form() => {
                let fields: Vec<_> =
                    parameters.extract_if(.., |it| it.declared.location == ParameterIn::Query).collect();
                form(&fields, operations.schemas())
            }
            None => None,
        };
        let (stated, doc) = (&self.declared.document, OperationParts::from_doc(self.declared.doc.trim()));
        let mut operation = describe::operation(OperationParts {
            tags: stated.tags.as_ref().map_or(vec![tag], |tags| tags.iter().map(String::as_str).collect()),
            summary: stated.summary.as_ref().unwrap_or(&doc.summary.replace('\n', " ")),
            description: stated.description.as_deref().unwrap_or(doc.description.trim()),
            id: stated.id.as_deref(),
            parameters: parameters.iter().map(|parameter| parameter.describe(operations.schemas())).collect(),
            body,
            responses: self.responses(operations),
            deprecated: stated.deprecated,
            security: None,
        });
        if !self.declared.scopes.is_empty() {
            operation.set(SCOPES, self.declared.scopes.iter().map(String::as_str).collect::<Json>());
        }
        operation
    }

    /// Each parameter once: an override before a binding, the operation's before the controller's.
    fn parameters(&'static self) -> Vec<&'static BoundParameter> {
        let overrides = self.overrides.parameters.iter().flat_map(|inputs| &inputs.plan().parameters);
        let mut parameters: Vec<&BoundParameter> = Vec::new();
        for parameter in overrides.chain(self.plan().parameters()) {
            let is_same = |known: &&BoundParameter| match (known.location, parameter.location) {
                (Location::Header, Location::Header) => known.name().eq_ignore_ascii_case(parameter.name()),
                (one, other) => one == other && known.name() == parameter.name(),
            };
            if !parameters.iter().any(is_same) {
                parameters.push(parameter);
            }
        }
        parameters
    }

    /// Clients send no form with a method such as GET, whatever the controller accepts.
    fn takes_form(&self) -> bool {
        let has_body = !self.method.is_safe() && self.method != http::Method::DELETE;
        has_body
            && self
                .accepts
                .iter()
                .any(|media| MediaType::parse(&media.text).is_some_and(|it| it.is(MediaType::FORM)))
    }

    /// The return type's responses, and the refusals that binding can cause.
    fn responses(&'static self, operations: &mut document::Operations<'_>) -> Object {
        let plan = self.plan();
        let outputs = self.overrides.responses.unwrap_or(plan.outputs);
        let mut responses = outputs.describe(plan.produces, operations.schemas());
        let binds_path = plan.parameters().any(|parameter| parameter.location == Location::Path);
        let binds_more = plan.parameters().any(|parameter| parameter.location != Location::Path);
        let reads_body = plan.body.is_some() || self.overrides.body.is_some() || self.takes_form();
        for (status, can_happen, description) in [
            ("400", binds_more || reads_body, "A parameter or the body is missing or invalid."),
            ("404", binds_path || self.answers.optional, "There is no such resource."),
            ("415", reads_body, "The body's content type is not accepted."),
        ] {
            if can_happen && responses.get(status).is_none() {
                responses.insert(status, operations.refusal(description));
            }
        }
        responses
    }
}

/// The Request Body Object of a form whose fields fill these query bindings.
fn form(fields: &[&BoundParameter], components: &mut Components) -> Option<Json> {
    fields.first()?;
    let (mut properties, mut encodings) = (Object::new(), Object::new());
    for field in fields {
        let parameter = field.describe(components);
        let content = parameter.members_of("content").next();
        let mut schema =
            content.map_or(&parameter, |(_, content)| content).get("schema").cloned().unwrap_or_default();
        if let Some(description) = parameter.get("description") {
            schema.set("description", description.clone());
        }
        properties.insert(field.name(), schema);
        let encoding = object([
            ("contentType", content.map(|(media_type, _)| media_type.into())),
            ("style", parameter.get("style").cloned()),
            ("explode", parameter.get("explode").cloned()),
        ]);
        if encoding.members().next().is_some() {
            encodings.insert(field.name(), encoding);
        }
    }
    let required: Json = fields.iter().filter(|field| field.required).map(|field| field.name()).collect();
    let schema = object([
        ("type", Some("object".into())),
        ("required", Some(required)),
        ("properties", Some(properties.into())),
    ]);
    let content = object([("schema", Some(schema)), ("encoding", Some(encodings.into()))]);
    Some(object([
        ("content", Some(Json::object([(MediaType::FORM, content)]))),
        ("required", fields.iter().any(|field| field.required).then_some(true.into())),
    ]))
}
