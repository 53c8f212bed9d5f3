//! The `Managed` derive. `specus-store` re-exports and documents it.

mod attributes;
mod expand;
#[cfg(test)]
mod misuse;
mod validations;

use proc_macro::TokenStream;

#[allow(missing_docs, reason = "it is documented where it is re-exported")]
#[proc_macro_derive(Managed, attributes(managed))]
pub fn derive_managed(input: TokenStream) -> TokenStream {
    let input = syn::parse_macro_input!(input as syn::DeriveInput);
    attributes::Entity::parse(&input)
        .map_or_else(syn::Error::into_compile_error, |it| expand::entity(&it))
        .into()
}
