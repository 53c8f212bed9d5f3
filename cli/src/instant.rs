//! From the lowered API to the runtime's declarations in memory, which is what compiling `emit`'s code gives.
//!
//! `api::declare` says what each declaration holds, and this module pairs those with their types. The runtime
//! takes declarations to be static, so nothing that is made here is ever freed.

use std::sync::OnceLock;

use specus::generated::{ControllerDeclaration, Definitions};
use specus_common::Json;
use specus_common::declaration::{GeneratedOperation, ParameterIn};
use specus_common::describe::Scalar;
use specus_core::body::PayloadKind;
use specus_core::model::{Describe, Type};
use specus_core::operation::{self, ContentType, Inputs, MadeOperation, Outputs, Schemes, Source};

use crate::api::{Api, Content, Controller, Credentials, Field, Operation, Payload, Scheme, Shape, Ty};

const ANY: Type = Type::Scalar(Scalar::Any);

/// The API as generated code would declare it. `document` is what it was lowered from.
pub(crate) fn declare(api: &Api, document: &Json) -> &'static specus::generated::Api {
    // Models refer to each other and to the API, so each is named before it is declared.
    let declared: &'static [OnceLock<Type>] =
        Vec::from_iter(api.models.iter().map(|_| OnceLock::new())).leak();
    let named = declared.iter().map(|ty| Describe::made(move || ty.get().copied().unwrap_or(ANY)));
    let mut types = Types { api, named: named.collect(), scalars: Default::default() };

    let controllers = api.served().map(|controller| types.controller(controller)).collect();
    let schemes = Vec::from_iter(api.schemes.iter().map(scheme));
    let schemes = (!schemes.is_empty()).then(|| Schemes::new(schemes.leak()));
    let made =
        specus::generated::Api::__made(operation::Api::made(document.to_string(), controllers, schemes));

    let definitions = api.definitions.as_ref().map(|all| Definitions::new(all.to_string().leak()));
    let definitions: Option<&'static Definitions> = definitions.map(|all| &*Box::leak(Box::new(all)));
    for (model, place) in api.models.iter().zip(declared).filter(|(model, _)| model.same_as.is_none()) {
        if let Some(declaration) = model.declaration() {
            let ty = made.__declarations().declare(&declaration, types.members(&model.shape));
            place.get_or_init(|| definitions.map_or(ty, |definitions| ty.referring_to(definitions)));
        }
    }
    made
}

struct Types<'a> {
    api: &'a Api,
    /// One for each model.
    named: Vec<Describe>,
    scalars: foldhash::HashMap<Scalar, Describe>,
}

impl Types<'_> {
    fn of(&mut self, ty: &Ty) -> Describe {
        match ty {
            Ty::Scalar(scalar) => {
                *self.scalars.entry(*scalar).or_insert_with(|| known(Type::Scalar(*scalar)))
            }
            Ty::List(item) => known(Type::List(self.of(item))),
            Ty::Map(value) => known(Type::Map(self.of(value))),
            Ty::Nullable(inner) => known(Type::Nullable(self.of(inner))),
            Ty::Loose(inner) => known(Type::Loose(self.of(inner))),
            Ty::Boxed(id) | Ty::Named(id) => {
                let model = &self.api.models[*id];
                match (model.same_as, &model.shape) {
                    (Some(twin), _) => self.of(&Ty::Named(twin)),
                    (None, Shape::Alias(other)) => self.of(other),
                    (None, _) => self.named[*id],
                }
            }
            // An API that is lowered for memory has none.
            Ty::Foreign(_) => known(ANY),
        }
    }

    fn members(&mut self, shape: &Shape) -> Vec<Describe> {
        match shape {
            Shape::Record { fields, .. } | Shape::Tuple(fields) | Shape::Overlap(fields) => {
                fields.iter().map(|field| self.field(field)).collect()
            }
            _ => shape.members().into_iter().map(|ty| self.of(ty)).collect(),
        }
    }

    fn field(&mut self, field: &Field) -> Describe {
        match &field.value.ty {
            Ty::Nullable(inner) if field.is_optional() => known(Type::Maybe(self.of(inner))),
            ty => self.of(ty),
        }
    }

    fn controller(&mut self, controller: &Controller) -> ControllerDeclaration {
        let operations = controller.operations.iter().map(|it| self.operation(controller, it).into());
        ControllerDeclaration::made(controller.tag.as_deref().map(kept), operations.collect())
    }

    fn operation(&mut self, controller: &Controller, operation: &Operation) -> MadeOperation {
        let Operation { responses, .. } = operation;
        let parameters = operation.parameters.iter().map(|it| self.of(&it.ty)).collect();
        let body = operation.body.as_ref().map(|body| self.content(&body.content));
        let headers = responses.iter().flat_map(|it| &it.headers).map(|it| self.of(&it.ty)).collect();
        let bodies = responses.iter().flat_map(|it| &it.content).map(|it| self.content(it)).collect();
        let spans = operation.spans.iter().map(|(name, segments)| (kept(name), kept(segments)));
        MadeOperation {
            method: kept(&operation.method),
            path: kept(&operation.path),
            name: kept(operation.name.trim_start_matches("r#")),
            id: operation.id.as_deref().map(kept),
            declared: GeneratedOperation {
                ignores_body: controller.ignores_bodies,
                ..operation.declaration()
            },
            spans: Vec::from_iter(spans).leak(),
            inputs: Inputs::made(&operation.inputs(), parameters, body),
            outputs: Outputs::made(responses.iter().map(|it| it.declaration()).collect(), headers, bodies),
        }
    }

    fn content(&mut self, Content { representations, .. }: &Content) -> ContentType {
        let variants = representations.iter().filter(|_| representations.len() > 1);
        let kinds = representations.iter().map(|representation| match representation.payload {
            Payload::Model => PayloadKind::Model(self.of(&representation.ty)),
            Payload::Bytes => PayloadKind::Stream,
            Payload::Items => PayloadKind::Items(self.of(&representation.ty)),
            Payload::Events => PayloadKind::Events(self.of(&representation.ty)),
        });
        ContentType::made(variants.map(|it| it.declared.clone()).collect(), kinds.collect())
    }
}

fn scheme(scheme: &Scheme) -> operation::Scheme {
    let source = match &scheme.credentials {
        Credentials::Bearer => Source::Http("Bearer"),
        Credentials::Basic => Source::Basic,
        Credentials::MutualTls => Source::MutualTls,
        Credentials::Http(word) => Source::Http(kept(word)),
        Credentials::Key(ParameterIn::Header, name) => Source::Header(kept(name)),
        Credentials::Key(ParameterIn::Cookie, name) => Source::Cookie(kept(name)),
        Credentials::Key(_, name) => Source::Query(kept(name)),
    };
    operation::Scheme::new(kept(&scheme.wire_name), source)
}

fn known(ty: Type) -> Describe {
    Describe::made(move || ty)
}

fn kept(text: &str) -> &'static str {
    text.to_owned().leak()
}
