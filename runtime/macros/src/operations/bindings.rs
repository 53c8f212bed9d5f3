//! `#[derive(Bindings)]`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput, Fields};

use super::binding::{self, Binding};
use super::errors::Errors;
use super::syntax::{self, local};

pub(crate) fn expand(input: &DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    syntax::refuse_generics(input, "Bindings", &mut errors);
    let casing = binding::casing(&input.attrs, &mut errors);
    let mut bindings = Vec::new();
    match &input.data {
        Data::Struct(data) if !matches!(data.fields, Fields::Unnamed(_)) => {
            for field in &data.fields {
                let binding = Binding::of_field(field, casing, |_| false, &mut errors);
                bindings.extend(binding.map(|binding| (&field.ident, binding)));
            }
        }
        _ => errors.add(&input.ident, "`Bindings` needs a struct with a named field for each value"),
    }
    binding::refuse_repeats(bindings.iter().map(|(_, binding)| binding), &mut errors);
    binding::in_slot_order(&mut bindings);

    errors.or(|| {
        let name = &input.ident;
        let (request, binder) = (local("request"), local("binder"));
        let slots: Vec<_> = (0..bindings.len()).map(local).collect();
        let fields: Vec<_> = bindings.iter().map(|(field, _)| *field).collect();
        let patterns: Vec<_> =
            bindings.iter().zip(&slots).map(|((_, binding), slot)| binding.pattern(slot)).collect();
        let inputs = binding::inputs(bindings.into_iter().map(|(_, binding)| binding));
        quote! {
            #[automatically_derived]
            impl ::specus::Bindings for #name {
                fn __inputs() -> &'static ::specus::__private::Inputs {
                    static __INPUTS: ::specus::__private::Inputs = #inputs;
                    &__INPUTS
                }

                fn __bind(
                    #request: &mut ::specus::Request,
                    #binder: &mut ::specus::__private::Binder<'_>,
                ) -> ::core::option::Option<Self> {
                    #(let mut #slots = ::core::option::Option::None;)*
                    match (#binder.fill(#request, Self::__inputs(), &mut [#(&mut #slots),*]), #(#slots),*) {
                        (true, #(#patterns),*) => ::core::option::Option::Some(Self { #(#fields: #slots),* }),
                        _ => ::core::option::Option::None,
                    }
                }
            }
        }
    })
}
