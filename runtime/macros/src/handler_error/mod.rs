//! `#[derive(HandlerError)]`: `Display`, `Error`, and the response for each variant.

mod case;

use case::{Case, Message};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput};

pub(crate) fn derive(input: &DeriveInput) -> syn::Result<TokenStream> {
    let cases: Vec<syn::Result<Case<'_>>> = match &input.data {
        Data::Struct(data) => vec![Case::new(quote!(Self), &input.ident, &input.attrs, &data.fields)],
        Data::Enum(data) => {
            let variants = data.variants.iter().map(|variant| (&variant.ident, variant));
            variants.map(|(name, it)| Case::new(quote!(Self::#name), name, &it.attrs, &it.fields)).collect()
        }
        Data::Union(data) => {
            return Err(syn::Error::new(data.union_token.span, "use a `struct` or an `enum`"));
        }
    };
    // One build shows them all.
    let errors: TokenStream =
        cases.iter().filter_map(|it| it.as_ref().err()).map(syn::Error::to_compile_error).collect();
    if !errors.is_empty() {
        return Ok(errors);
    }
    let cases: Vec<Case<'_>> = cases.into_iter().flatten().collect();
    let arms = |body: fn(&Case<'_>) -> TokenStream| -> TokenStream {
        let arms = cases
            .iter()
            .map(|case| (&case.pattern, body(case)))
            .map(|(pattern, body)| quote!(#pattern => { #body }));
        quote!(match *self { #(#arms)* })
    };
    let (display, source, marked_source, amend) =
        (arms(display), arms(source), arms(marked_source), arms(amend));

    let (name, (parameters, arguments, bounds)) = (&input.ident, input.generics.split_for_impl());
    let conversions = cases.iter().filter_map(|case| Some((&case.path, case.from.as_ref()?))).map(
        |(path, (member, ty))| {
            quote! {
                #[automatically_derived]
                impl #parameters ::core::convert::From<#ty> for #name #arguments #bounds {
                    fn from(__source: #ty) -> Self {
                        #path { #member: __source }
                    }
                }
            }
        },
    );
    let any_error = quote!(::core::option::Option<&(dyn ::std::error::Error + 'static)>);
    Ok(quote! {
        #[automatically_derived]
        #[allow(unused_variables)]
        impl #parameters ::core::fmt::Display for #name #arguments #bounds {
            fn fmt(&self, __to: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { #display }
        }

        #[automatically_derived]
        #[allow(unused_variables)]
        impl #parameters ::std::error::Error for #name #arguments #bounds {
            fn source(&self) -> #any_error { #source }
        }

        #[automatically_derived]
        #[allow(unused_variables)]
        impl #parameters ::specus::__private::DerivedError for #name #arguments #bounds {
            fn amend(&self, __response: &mut ::specus::Response) { #amend }

            fn marked_source(&self) -> #any_error { #marked_source }
        }

        #[automatically_derived]
        impl #parameters ::specus::HandlerError for #name #arguments #bounds {
            fn response(&self) -> ::specus::Response {
                ::specus::__private::response_of(self)
            }
        }

        #(#conversions)*
    })
}

fn display(case: &Case<'_>) -> TokenStream {
    match &case.message {
        Message::Format(arguments) => quote!(::core::write!(__to, #arguments)),
        Message::Of(field) => quote!(::core::fmt::Display::fmt(#field, __to)),
    }
}

/// A status takes the place of the source, since that is all that `?` leaves of an error's type.
fn source(case: &Case<'_>) -> TokenStream {
    let Some(status) = case.status else { return marked_source(case) };
    quote!(::core::option::Option::Some(const { &::specus::__private::ErrorStatus::new::<Self>(#status) }))
}

fn marked_source(case: &Case<'_>) -> TokenStream {
    let Some(field) = &case.source else { return quote!(::core::option::Option::None) };
    quote! {
        use ::specus::__private::AsSource as _;
        ::core::option::Option::Some(#field.as_source())
    }
}

fn amend(case: &Case<'_>) -> TokenStream {
    let (body, (names, fields)): (_, (Vec<_>, Vec<_>)) =
        (case.body.iter(), case.headers.iter().cloned().unzip());
    quote! {
        #(__response.set_header(#names, ::std::string::ToString::to_string(#fields));)*
        #(__response.set_body(::core::clone::Clone::clone(#body));)*
    }
}
