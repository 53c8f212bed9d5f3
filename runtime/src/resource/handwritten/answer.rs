//! What a hand-written operation may return.

use std::marker::PhantomData;

use specus_common::declaration::{self, Representation};
use specus_core::Content;
use specus_core::operation::{ContentType, Outputs, ResponseWriter};

use crate::channel::Outcome;
use crate::message::{Error, Response, Result};
use crate::resource::running::mapped;
use crate::resource::{Binder, Responses, Running};

/// A return type. `M` is inferred, and keeps the implementations apart. `OPTIONAL` says that the
/// function is written to return an `Option`, whose `None` is then a 404 and not a body of `null`.
#[diagnostic::on_unimplemented(
    message = "an operation cannot return `{Self}`",
    note = "return a model, a `Response`, a `Responses` enum or nothing, each maybe in an `Option` or a `Result`"
)]
pub trait Answer<M, const OPTIONAL: bool> {
    /// The responses that the type stands for.
    fn answers() -> Answers;

    /// The response that the value stands for.
    fn answer(self, writer: ResponseWriter) -> Result<Response>;
}

/// The responses of a return type.
pub struct Answers {
    outputs: Source,
    pub(super) optional: bool,
}

enum Source {
    Derived(&'static Outputs),
    Implied(Outputs),
}

impl Answers {
    /// The one response that a type implies.
    fn implied(status: &str, description: Option<&str>, body: Option<ContentType>) -> Self {
        let declared = declaration::Response {
            status: status.to_owned(),
            description: description.map(str::to_owned),
            headers: Vec::new(),
            body: body.map(|_| Representation::default()),
        };
        Self { outputs: Source::Implied(Outputs::only(declared, body)), optional: false }
    }

    pub(super) fn outputs(&self) -> &Outputs {
        match &self.outputs {
            Source::Derived(outputs) => outputs,
            Source::Implied(outputs) => outputs,
        }
    }
}

/// Boxes the future of a hand-written operation.
pub fn answering<'a, M, F, const OPTIONAL: bool>(future: F, binder: &mut Binder<'_>) -> Option<Running<'a>>
where
    F: Future<Output: Answer<M, OPTIONAL>> + Send + 'a,
{
    mapped(future, binder, |value, writer| value.answer(writer).map(Outcome::Respond))
}

pub enum AsBody {}
pub enum AsResponses {}
pub enum AsItself {}
pub struct Within<M>(PhantomData<M>);

#[diagnostic::do_not_recommend]
impl<T: Content> Answer<AsBody, false> for T {
    fn answers() -> Answers {
        Answers::implied("200", None, Some(T::__content_type()))
    }

    fn answer(self, writer: ResponseWriter) -> Result<Response> {
        Ok(Response::of_outgoing(writer.send(0, &[], self)))
    }
}

#[diagnostic::do_not_recommend]
impl<T: Responses> Answer<AsResponses, false> for T {
    fn answers() -> Answers {
        Answers { outputs: Source::Derived(T::__outputs()), optional: false }
    }

    fn answer(self, writer: ResponseWriter) -> Result<Response> {
        Ok(self.__reply(writer))
    }
}

#[diagnostic::do_not_recommend]
impl Answer<AsItself, false> for Response {
    fn answers() -> Answers {
        Answers::implied("default", Some("The operation's response."), None)
    }

    fn answer(mut self, writer: ResponseWriter) -> Result<Response> {
        self.choose_content_type(|headers| writer.set_content_type(headers));
        Ok(self)
    }
}

#[diagnostic::do_not_recommend]
impl Answer<AsItself, false> for () {
    fn answers() -> Answers {
        Answers::implied("204", None, None)
    }

    fn answer(self, _: ResponseWriter) -> Result<Response> {
        Ok(Response::no_content())
    }
}

#[diagnostic::do_not_recommend]
impl Answer<AsItself, false> for &'static str {
    fn answers() -> Answers {
        <String as Answer<AsBody, false>>::answers()
    }

    fn answer(self, writer: ResponseWriter) -> Result<Response> {
        Ok(Response::of_outgoing(writer.send(0, &[], self.to_owned())))
    }
}

#[diagnostic::do_not_recommend]
impl<T: Answer<M, false>, M> Answer<Within<M>, true> for Option<T> {
    fn answers() -> Answers {
        Answers { optional: true, ..T::answers() }
    }

    fn answer(self, writer: ResponseWriter) -> Result<Response> {
        self.map_or_else(|| Ok(Response::not_found()), |value| value.answer(writer))
    }
}

#[diagnostic::do_not_recommend]
impl<T: Answer<M, OPTIONAL>, E: Into<Error>, M, const OPTIONAL: bool> Answer<Within<M>, OPTIONAL>
    for Result<T, E>
{
    fn answers() -> Answers {
        T::answers()
    }

    fn answer(self, writer: ResponseWriter) -> Result<Response> {
        self.map_err(Into::into)?.answer(writer)
    }
}
