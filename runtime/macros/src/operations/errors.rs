//! Gathers a macro's errors, so that one build shows them all.

use std::fmt::Display;

use proc_macro2::TokenStream;
use quote::ToTokens;

#[derive(Default)]
pub(super) struct Errors(Vec<syn::Error>);

impl Errors {
    pub(super) fn add(&mut self, at: impl ToTokens, message: impl Display) {
        self.0.push(syn::Error::new_spanned(at, message));
    }

    /// The value, or `None` with the error kept for later.
    pub(super) fn keep<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result.map_err(|error| self.0.push(error)).ok()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The expansion if there was no error, else the errors.
    pub(super) fn or(self, expansion: impl FnOnce() -> TokenStream) -> TokenStream {
        if self.is_empty() {
            return expansion();
        }
        self.0.into_iter().map(syn::Error::into_compile_error).collect()
    }
}
