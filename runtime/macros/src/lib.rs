//! The derives and attributes of Specus. Use them through the `specus` crate.
//!
//! Attributes go in, and the declarations of `specus-common` come out, each as one string literal beside
//! a few short functions. The logic lives once, in the runtime, of which the macros know only paths.

mod docs;
mod handler_error;
mod json;
mod keywords;
mod model;
mod notes;
mod operations;
mod redacted;
mod source;

use proc_macro::TokenStream;
use syn::{DeriveInput, parse_macro_input};

/// Implements `specus::Model`, and serde's traits by way of it.
#[proc_macro_derive(Model, attributes(model))]
pub fn derive_model(input: TokenStream) -> TokenStream {
    let input = parse_macro_input!(input as DeriveInput);
    model::derive(&input).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Implements `Debug`, with `<redacted>` for each field that is marked `#[redacted]`.
#[proc_macro_derive(Redacted, attributes(redacted))]
pub fn derive_redacted(input: TokenStream) -> TokenStream {
    let input = parse_macro_input!(input as DeriveInput);
    redacted::derive(&input).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Implements `Display`, `std::error::Error` and `specus::HandlerError`.
#[proc_macro_derive(HandlerError, attributes(error, from, source, body, header))]
pub fn derive_handler_error(input: TokenStream) -> TokenStream {
    let input = parse_macro_input!(input as DeriveInput);
    handler_error::derive(&input).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Has a struct read from a request, and so be `specus::Bindings`.
#[proc_macro_derive(Bindings, attributes(bind))]
pub fn derive_bindings(input: TokenStream) -> TokenStream {
    operations::bindings::expand(&parse_macro_input!(input)).into()
}

/// Implements `specus::Content`.
#[proc_macro_derive(Content, attributes(content))]
pub fn derive_content(input: TokenStream) -> TokenStream {
    operations::content::expand(&parse_macro_input!(input)).into()
}

/// Has an enum written as a response, and so be `specus::Responses`.
#[proc_macro_derive(Responses, attributes(response, header))]
pub fn derive_responses(input: TokenStream) -> TokenStream {
    operations::responses::expand(&parse_macro_input!(input)).into()
}

/// Implements `specus::Recyclable`, and binds the fields that are marked `#[bind]`.
#[proc_macro_derive(Recyclable, attributes(bind))]
pub fn derive_recyclable(input: TokenStream) -> TokenStream {
    operations::recyclable::expand(&parse_macro_input!(input)).into()
}

/// Implements `specus::Controller` from the operations in an `impl`.
#[proc_macro_attribute]
pub fn resource(arguments: TokenStream, item: TokenStream) -> TokenStream {
    operations::resource::expand(arguments.into(), parse_macro_input!(item)).into()
}

/// Declares the operations of a generated trait.
#[proc_macro_attribute]
pub fn controller(arguments: TokenStream, item: TokenStream) -> TokenStream {
    operations::controller::expand(arguments.into(), parse_macro_input!(item)).into()
}

/// Declares the security schemes of a generated trait.
#[proc_macro_attribute]
pub fn security(arguments: TokenStream, item: TokenStream) -> TokenStream {
    operations::security::expand(&arguments.into(), parse_macro_input!(item)).into()
}
