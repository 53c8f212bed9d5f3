//! `#[derive(Bindings)]`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput, Fields};

use super::binding::{self, Binding};
use super::errors::Errors;
use super::syntax;
use crate::source::source;

pub(crate) fn expand(input: &DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    syntax::refuse_generics(input, "Bindings", &mut errors);
    let casing = binding::casing(&input.attrs, &mut errors);
    let mut bindings = Vec::new();
    match &input.data {
        Data::Struct(data) if !matches!(data.fields, Fields::Unnamed(_)) => {
            for field in &data.fields {
                let binding = Binding::of_field(field, casing, |_| false, &mut errors);
                bindings.extend(field.ident.as_ref().zip(binding));
            }
        }
        _ => errors.add(&input.ident, "`Bindings` needs a struct with a named field for each value"),
    }
    binding::refuse_repeats(bindings.iter().map(|(_, binding)| binding), &mut errors);
    binding::in_slot_order(&mut bindings);

    errors.or(|| {
        let [mut slots, mut lent, mut names, mut patterns, mut built] = [const { String::new() }; 5];
        for (index, (field, binding)) in bindings.iter().enumerate() {
            let slot = format!("__{index}");
            slots += &format!("let mut {slot} = @None;");
            lent += &format!("&mut {slot},");
            built += &format!("{field}: {slot},");
            if !binding.optional {
                names += &format!("{slot},");
                patterns += &format!("@Some({slot}),");
            }
        }
        let bind = source(&format!(
            "fn __bind(__request: &mut ::specus::Request, __binder: &mut @Binder<'_>)
                -> ::core::option::Option<Self>
            {{
                {slots}
                match (__binder.fill(__request, Self::__inputs(), &mut [{lent}]), {names}) {{
                    (true, {patterns}) => @Some(Self {{ {built} }}),
                    _ => @None,
                }}
            }}"
        ));
        let opening = source("#[automatically_derived] impl ::specus::Bindings for");
        let declare = source("fn __inputs() -> &'static @Inputs");
        let inputs = binding::inputs("of::<Self>", bindings.into_iter().map(|(_, binding)| binding));
        let name = &input.ident;
        quote!(#opening #name { #declare #inputs #bind })
    })
}
