//! An operation's typed responses, as a server sends them.

use specus_core::operation::{Outputs, ResponseWriter, WriteResponse};

use crate::message::Response;

/// An enum with a variant for each response of an operation. Derive it.
///
/// ```
/// use specus::{Responses, StatusCode};
///
/// #[derive(Responses)]
/// enum ListNames {
///     /// One page of names.
///     Ok {
///         body: Vec<String>,
///         #[header("X-Next")]
///         next: Option<String>,
///     },
///     NotFound,
///     #[response(content = "text/plain")]
///     Default(StatusCode, String),
/// }
///
/// assert_eq!(ListNames::NotFound.into_response().status(), 404);
/// ```
///
/// `docs/reference/resources.md` lists the options.
// The derive implements the core's trait, which knows no `Response`.
#[diagnostic::on_unimplemented(
    note = "derive `specus::Responses` for an enum with a variant for each status"
)]
pub trait Responses: Sized + Send + 'static {
    /// The response, in the first of its media types: for middleware, and for errors.
    fn into_response(self) -> Response {
        self.__reply(ResponseWriter::new(Self::__outputs(), &[]))
    }

    #[doc(hidden)]
    fn __outputs() -> &'static Outputs;

    #[doc(hidden)]
    fn __reply(self, writer: ResponseWriter) -> Response;
}

#[diagnostic::do_not_recommend]
impl<T: WriteResponse> Responses for T {
    fn __outputs() -> &'static Outputs {
        T::outputs()
    }

    fn __reply(self, writer: ResponseWriter) -> Response {
        Response::of_outgoing(self.write(writer))
    }
}
