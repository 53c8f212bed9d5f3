//! `#[derive(Recyclable)]`: a resource controller whose own fields are bound for each request.

use proc_macro2::TokenStream;
use quote::quote;
use specus_common::casing::Casing;
use syn::{Data, DeriveInput, Field, Fields, parse_quote};

use super::binding::{self, Binding, Place};
use super::errors::Errors;
use super::syntax::local;

pub(crate) fn expand(input: &DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    let casing = binding::Container::parse(&input.attrs, &mut errors).casing;
    let mut bindings = Vec::new();
    match &input.data {
        Data::Struct(data) if !matches!(data.fields, Fields::Unnamed(_)) => {
            let bound =
                |field: &&Field| field.attrs.iter().any(|attribute| attribute.path().is_ident("bind"));
            for field in data.fields.iter().filter(bound) {
                bindings.extend(own_field(field, casing, &mut errors).map(|binding| (&field.ident, binding)));
            }
        }
        _ => errors.add(&input.ident, "`Recyclable` needs a struct with named fields"),
    }
    binding::refuse_repeats(bindings.iter().map(|(_, binding)| binding), &mut errors);

    errors.or(|| {
        let (name, request, binder) = (&input.ident, local("request"), local("binder"));
        let slots: Vec<_> = (0..bindings.len()).map(local).collect();
        let assignments: Vec<_> = std::iter::zip(&bindings, &slots)
            .map(|((field, binding), slot)| match binding.optional {
                true => quote!(self.#field = #slot;),
                false => quote!(if let ::core::option::Option::Some(#slot) = #slot { self.#field = #slot; }),
            })
            .collect();
        let inputs = binding::inputs("of::<Self>", false, bindings.into_iter().map(|(_, binding)| binding));
        let (parameters, arguments, _) = input.generics.split_for_impl();
        let mut resource = input.generics.clone();
        resource.make_where_clause().predicates.push(parse_quote!(Self: ::specus::__private::Resource));
        let resource_bounds = &resource.where_clause;
        quote! {
            #[automatically_derived]
            impl #parameters ::specus::__private::BoundFields for #name #arguments #resource_bounds {
                fn inputs() -> &'static ::specus::__private::Inputs #inputs

                fn bind(&mut self, #request: &mut ::specus::Request, #binder: &mut ::specus::__private::Binder<'_>) {
                    #(let mut #slots = ::core::option::Option::None;)*
                    #binder.fill(#request, <Self as ::specus::__private::BoundFields>::inputs(), &mut [#(&mut #slots),*]);
                    #(#assignments)*
                }
            }

            #[automatically_derived]
            impl #parameters ::specus::Recyclable for #name #arguments #resource_bounds {
                type State = ();

                fn recycled_state(&self) {}

                fn restore(&mut self, _: &()) {}

                fn handle_mut(
                    &mut self,
                    #request: &mut ::specus::Request,
                ) -> impl ::core::future::Future<Output = ::specus::Result<::specus::Outcome>> + ::core::marker::Send {
                    ::specus::__private::handle_with_fields(self, #request)
                }
            }
        }
    })
}

fn own_field<'a>(field: &'a Field, casing: Casing, errors: &mut Errors) -> Option<Binding<'a>> {
    let mut required = false;
    let is_required = |meta: &syn::meta::ParseNestedMeta<'_>| {
        let found = meta.path.is_ident("required");
        required |= found;
        found
    };
    let mut binding = Binding::of_field(field, casing, is_required, errors)?;
    if matches!(binding.place, Place::PATH | Place::Body) {
        let message = "a controller binds query values, headers and cookies; bind this in an operation";
        errors.add(&field.ident, message);
    }
    binding.required = required;
    Some(binding)
}
