//! What lets a newtype be used like the value that it holds.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Ident, Type};

use super::Subject;

/// The types that are known by their names to have `Display`.
const DISPLAYED: [&str; 9] = ["String", "Uuid", "Date", "DateTime", "i32", "i64", "u32", "u64", "f64"];

/// `inner_name` is the last name in the path of the `inner` type.
pub(super) fn conversions(subject: &Subject<'_>, inner: &Type, inner_name: Option<&Ident>) -> TokenStream {
    let Subject { parameters, name, bounds, options, .. } = subject;
    let implement = |own: TokenStream, body: TokenStream| quote!(#[automatically_derived] impl #parameters ::core::#own for #name #bounds { #body });
    // A type cannot have both: whatever has `From` has a `TryFrom` that never fails.
    let from = |source: TokenStream, held: TokenStream| match options.try_from {
        false => {
            implement(quote!(convert::From<#source>), quote!(fn from(value: #source) -> Self { Self(#held) }))
        }
        true => implement(
            quote!(convert::TryFrom<#source>),
            quote! {
                type Error = ::specus::ParseError;
                fn try_from(value: #source) -> ::core::result::Result<Self, ::specus::ParseError> {
                    ::specus::__private::checked(Self(#held))
                }
            },
        ),
    };
    let mut items =
        implement(quote!(ops::Deref), quote!(type Target = #inner; fn deref(&self) -> &#inner { &self.0 }));
    items.extend(from(quote!(#inner), quote!(value)));
    if inner_name.is_some_and(|name| name == "String") {
        items.extend(from(quote!(&str), quote!(value.to_owned())));
    }
    if options.from_str {
        let body = quote! {
            type Err = ::specus::ParseError;
            fn from_str(text: &str) -> ::core::result::Result<Self, ::specus::ParseError> {
                ::specus::__private::parse_checked(text)
            }
        };
        items.extend(implement(quote!(str::FromStr), body));
    }
    if options.from_str || inner_name.is_some_and(|name| DISPLAYED.iter().any(|known| name == known)) {
        let body = quote! {
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.0, formatter)
            }
        };
        items.extend(implement(quote!(fmt::Display), body));
    }
    items
}
