//! `#[derive(Bindings)]`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput, Fields, Ident, Type};

use super::binding::{self, Binding, Container, Place};
use super::errors::Errors;
use super::syntax;
use crate::source::source;

pub(crate) fn expand(input: &DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    syntax::refuse_generics(input, "Bindings", &mut errors);
    let Container { casing, client, empty_is_absent, new } = Container::parse(&input.attrs, &mut errors);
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
        let read = source(&format!(
            "fn read(__source: &mut dyn @RequestSource) -> ::core::option::Option<Self> {{
                {slots}
                match (__source.fill(<Self as @ReadRequest>::inputs(), &mut [{lent}]), {names}) {{
                    (true, {patterns}) => @Some(Self {{ {built} }}),
                    _ => @None,
                }}
            }}"
        ));
        let name = &input.ident;
        let write = client.then(|| write(name, &bindings));
        let new = new.then(|| constructor(input, &bindings));
        let opening = source("#[automatically_derived] impl @ReadRequest for");
        let declare = source("fn inputs() -> &'static @Inputs");
        let inputs =
            binding::inputs("of::<Self>", empty_is_absent, bindings.into_iter().map(|(_, binding)| binding));
        quote!(#opening #name { #declare #inputs #read } #write #new)
    })
}

/// `Default` where no field is required, and otherwise `new`, which takes those that are.
fn constructor(input: &DeriveInput, bindings: &[(&Ident, Binding<'_>)]) -> TokenStream {
    let (mut arguments, mut values) = (TokenStream::new(), TokenStream::new());
    for (field, binding) in bindings {
        let value = binding.value;
        values.extend(match binding.default() {
            _ if binding.optional => source(&format!("{field}: @None,")),
            Some(default) => quote!(#field: ::specus::__private::declared_default(#default),),
            // Most of these are names and ids, which a caller has as literals.
            None if matches!(value, Type::Path(it) if it.path.is_ident("String")) => {
                arguments.extend(quote!(#field: impl ::core::convert::Into<#value>,));
                source(&format!("{field}: {field}.into(),"))
            }
            None => {
                arguments.extend(quote!(#field: #value,));
                quote!(#field,)
            }
        });
    }
    let (name, visibility) = (&input.ident, &input.vis);
    if arguments.is_empty() {
        let opening = source("#[automatically_derived] impl ::core::default::Default for");
        return quote!(#opening #name { fn default() -> Self { Self { #values } } });
    }
    quote! {
        #[allow(clippy::too_many_arguments, clippy::disallowed_names, clippy::self_named_constructors)]
        impl #name {
            /// Takes the required fields. The others are absent, or have their defaults.
            #visibility fn new(#arguments) -> Self { Self { #values } }
        }
    }
}

/// The other direction: the fields are handed to a writer.
fn write(name: &Ident, bindings: &[(&Ident, Binding<'_>)]) -> TokenStream {
    let (mut parameters, mut body) = (String::new(), String::new());
    for (field, binding) in bindings {
        match (binding.place, binding.optional) {
            (Place::Parameter(_), _) => parameters += &format!("&self.{field},"),
            (Place::Body, false) => body = format!("__writer.body(self.{field});"),
            (Place::Body, true) => {
                body = format!("if let @Some(__body) = self.{field} {{ __writer.body(__body); }}")
            }
        }
    }
    let opening = source("#[automatically_derived] impl @WriteRequest for");
    let write = source(&format!(
        "fn write(self, __writer: &mut @RequestWriter) {{ __writer.parameters(&[{parameters}]); {body} }}"
    ));
    quote!(#opening #name { #write })
}
