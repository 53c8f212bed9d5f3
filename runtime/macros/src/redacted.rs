//! `#[derive(Redacted)]`: `Debug`, without the values of some fields.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Fields, Ident, parse_quote};

pub(crate) fn derive(input: &DeriveInput) -> syn::Result<TokenStream> {
    let name = &input.ident;
    let arms: Vec<TokenStream> = match &input.data {
        Data::Struct(data) => vec![arm(quote!(Self), name, &data.fields)?],
        Data::Enum(data) => {
            let variants = data.variants.iter().map(|variant| (&variant.ident, &variant.fields));
            variants
                .map(|(name, fields)| arm(quote!(Self::#name), name, fields))
                .collect::<syn::Result<_>>()?
        }
        Data::Union(data) => {
            return Err(syn::Error::new(data.union_token.span, "use a `struct` or an `enum`"));
        }
    };
    let mut generics = input.generics.clone();
    generics.type_params_mut().for_each(|parameter| parameter.bounds.push(parse_quote!(::core::fmt::Debug)));
    let (parameters, arguments, bounds) = generics.split_for_impl();
    Ok(quote! {
        #[automatically_derived]
        impl #parameters ::core::fmt::Debug for #name #arguments #bounds {
            fn fmt(&self, __to: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                match *self { #(#arms)* }
            }
        }
    })
}

fn arm(path: TokenStream, name: &Ident, fields: &Fields) -> syn::Result<TokenStream> {
    let (mut patterns, mut calls) = (TokenStream::new(), TokenStream::new());
    for (index, (field, member)) in fields.iter().zip(fields.members()).enumerate() {
        let value = match field.attrs.iter().find(|attribute| attribute.path().is_ident("redacted")) {
            Some(attribute) => {
                attribute.meta.require_path_only()?;
                quote!(&::core::format_args!("<redacted>"))
            }
            None => {
                let binding = format_ident!("__{index}");
                patterns.extend(quote!(#member: ref #binding,));
                quote!(#binding)
            }
        };
        let label = field.ident.iter().map(|name| name.unraw().to_string());
        calls.extend(quote!(.field(#(#label,)* #value)));
    }
    let builder = if let Fields::Named(_) = fields { quote!(debug_struct) } else { quote!(debug_tuple) };
    let name = name.unraw().to_string();
    Ok(quote!(#path { #patterns .. } => __to.#builder(#name) #calls .finish(),))
}
