//! What a hand-written operation says about itself in the export.

use specus_common::derive::object;
use specus_common::{Json, Object};

use super::ResourceDeclaration;
use super::declaration::Operation;
use crate::bind::{BodyType, BoundParameter, Inputs, Outputs};
use crate::codec::Place;
use crate::model::Components;
use crate::resource::Plan;
use crate::{Bindings, Content, Location, Responses, document};

/// The parts of `#[document(...)]` that are types and functions.
#[derive(Default)]
pub struct Overrides {
    parameters: Option<&'static Inputs>,
    body: Option<Inputs>,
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
        Self {
            body: Some(Inputs::new(r#"{"body":{"required":true}}"#, &[], Some(BodyType::of::<T>))),
            ..self
        }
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
            if operation.written("hidden").is_none() {
                let described = operation.describe(self.facts.text("tag"), operations);
                let declared = operations.declare(operation.method.as_str(), operation.name(), described);
                operation.overrides.amend.iter().for_each(|amend| amend(declared));
            }
        }
    }
}

impl Operation {
    /// An option of `#[document(...)]`.
    fn written(&self, key: &str) -> Option<Json> {
        self.facts.get("document")?.get(key).cloned()
    }

    fn describe(&'static self, tag: Option<&str>, operations: &mut document::Operations<'_>) -> Json {
        let plan = self.plan();
        let doc = self.facts.text("doc").unwrap_or_default().trim();
        let (summary, description) = doc.split_once("\n\n").unwrap_or((doc, ""));
        let tags = if self.written("retagged").is_some() {
            self.written("tags")
        } else {
            Some(tag.into_iter().collect())
        };

        let mut parameters = self.parameters();
        let described = self.overrides.body.iter().chain(self.overrides.parameters);
        let body = described.filter_map(|inputs| inputs.plan().body.as_ref()).chain(plan.body).next();
        let body = match body {
            Some(body) => Some(body.describe(&self.accepts, operations.schemas())),
            None if self.takes_form() => {
                let fields: Vec<_> =
                    parameters.extract_if(.., |it| matches!(it.place, Place::Query)).collect();
                form(&fields, operations.schemas())
            }
            None => None,
        };
        let parameters =
            parameters.iter().map(|parameter| parameter.describe(operations.schemas())).collect();
        object([
            ("tags", tags),
            ("summary", self.written("summary").or_else(|| Some(summary.replace('\n', " ").into()))),
            ("description", self.written("description").or_else(|| Some(description.trim().into()))),
            ("operationId", self.written("id")),
            ("parameters", Some(parameters)),
            ("requestBody", body),
            ("responses", Some(self.responses(operations))),
            ("deprecated", self.written("deprecated")),
            ("$scopes", self.facts.get("scopes").cloned()),
        ])
    }

    /// Each parameter once: an override before a binding, the operation's before the controller's.
    fn parameters(&'static self) -> Vec<&'static BoundParameter> {
        let overrides = self.overrides.parameters.iter().flat_map(|inputs| &inputs.plan().parameters);
        let mut parameters: Vec<&BoundParameter> = Vec::new();
        for parameter in overrides.chain(self.plan().parameters()) {
            let is_same = |known: &&BoundParameter| match (known.location, parameter.location) {
                (Location::Header, Location::Header) => known.name.eq_ignore_ascii_case(&parameter.name),
                (one, other) => one == other && known.name == parameter.name,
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
                .any(|media| crate::MediaType::parse(&media.text).is_some_and(|it| it.is(Plan::FORM)))
    }

    /// The return type's responses, and the refusals that binding can cause.
    fn responses(&'static self, operations: &mut document::Operations<'_>) -> Json {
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
                responses.set(status, operations.refusal(description));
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
        properties.insert(&field.name, schema);
        let encoding = object([
            ("contentType", content.map(|(media_type, _)| media_type.into())),
            ("style", parameter.get("style").cloned()),
            ("explode", parameter.get("explode").cloned()),
        ]);
        if encoding.members().next().is_some() {
            encodings.insert(&field.name, encoding);
        }
    }
    let required: Json =
        fields.iter().filter(|field| field.required).map(|field| field.name.as_str()).collect();
    let schema = object([
        ("type", Some("object".into())),
        ("required", Some(required)),
        ("properties", Some(properties.into())),
    ]);
    let content = object([("schema", Some(schema)), ("encoding", Some(encodings.into()))]);
    Some(object([
        ("content", Some(Json::object([(Plan::FORM, content)]))),
        ("required", fields.iter().any(|field| field.required).then_some(true.into())),
    ]))
}
