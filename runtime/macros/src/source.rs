//! Code that is written as text.

use proc_macro2::TokenStream;

/// The tokens of code that holds no type or expression of the user's, and so needs no spans.
///
/// Cargo builds macros without optimisation, so the compiler's own lexer makes these tokens several
/// times as fast as `quote!` does. A large API has thousands of expansions.
///
/// `@` stands for `::specus::__private::`. An import would be shorter, but needs a block around the
/// expansion, and that costs the compiler as much as a function.
pub(crate) fn source(code: &str) -> TokenStream {
    match code.replace('@', "specus::__private::").parse::<proc_macro::TokenStream>() {
        Ok(tokens) => tokens.into(),
        Err(error) => syn::Error::new(proc_macro2::Span::call_site(), error).into_compile_error(),
    }
}
