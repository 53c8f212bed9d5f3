//! Small pieces of Rust and HTTP syntax that several macros read.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use specus_common::is_token;
use syn::ext::IdentExt;
use syn::meta::ParseNestedMeta;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, DeriveInput, GenericArgument, Ident, LitStr, Member, Meta, PathArguments, Token, Type};

use super::errors::Errors;

/// A local variable of an expansion, which no name of the user's can collide with.
pub(super) fn local(name: impl std::fmt::Display) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

/// `member: value,` in a pattern or an expression.
pub(super) fn field(member: &Member, value: &str) -> String {
    match member {
        Member::Named(name) => format!("{name}: {value},"),
        Member::Unnamed(position) => format!("{}: {value},", position.index),
    }
}

/// The last name of a type's path, and its first type argument.
pub(super) fn outer(ty: &Type) -> Option<(&Ident, Option<&Type>)> {
    match ty {
        Type::Group(group) => outer(&group.elem),
        Type::Paren(paren) => outer(&paren.elem),
        Type::Path(path) => {
            let last = path.path.segments.last()?;
            let argument = match &last.arguments {
                PathArguments::AngleBracketed(arguments) => match arguments.args.first() {
                    Some(GenericArgument::Type(argument)) => Some(argument),
                    _ => None,
                },
                _ => None,
            };
            Some((&last.ident, argument))
        }
        _ => None,
    }
}

/// The `T` of an `Option<T>`.
pub(super) fn option_inner(ty: &Type) -> Option<&Type> {
    outer(ty).filter(|(name, _)| *name == "Option")?.1
}

/// Reads `("leading", "strings", option, option = value)`, and returns the strings.
pub(super) fn arguments(
    attribute: &Attribute,
    option: impl FnMut(ParseNestedMeta<'_>) -> syn::Result<()>,
) -> syn::Result<Vec<LitStr>> {
    if matches!(attribute.meta, Meta::Path(_)) {
        return Ok(Vec::new());
    }
    attribute.parse_args_with(|input: ParseStream<'_>| {
        let mut leading = Vec::new();
        while input.peek(LitStr) {
            leading.push(input.parse()?);
            comma(input)?;
        }
        options(input, option)?;
        Ok(leading)
    })
}

/// Reads the rest of the input as options.
pub(super) fn options(
    input: ParseStream<'_>,
    option: impl FnMut(ParseNestedMeta<'_>) -> syn::Result<()>,
) -> syn::Result<()> {
    if input.is_empty() {
        return Ok(());
    }
    syn::meta::parser(option).parse2(input.parse()?)
}

/// Passes a separating comma, unless the input ends here.
pub(super) fn comma(input: ParseStream<'_>) -> syn::Result<()> {
    if !input.is_empty() {
        input.parse::<Token![,]>()?;
    }
    Ok(())
}

/// The name of an option.
pub(super) fn key(meta: &ParseNestedMeta<'_>) -> String {
    meta.path.get_ident().map(ToString::to_string).unwrap_or_default()
}

/// Reads `= "one"` or `= ["one", "more"]`.
pub(super) fn strings(meta: &ParseNestedMeta<'_>) -> syn::Result<Vec<LitStr>> {
    let input = meta.value()?;
    if input.peek(LitStr) {
        return Ok(vec![input.parse()?]);
    }
    let items;
    syn::bracketed!(items in input);
    Ok(Punctuated::<LitStr, Token![,]>::parse_terminated(&items)?.into_iter().collect())
}

/// The texts of string literals.
pub(super) fn values(literals: &[LitStr]) -> Vec<String> {
    literals.iter().map(LitStr::value).collect()
}

/// Reads an option that is true when it stands alone.
pub(super) fn boolean(meta: &ParseNestedMeta<'_>) -> syn::Result<bool> {
    if meta.input.peek(Token![=]) { Ok(meta.value()?.parse::<syn::LitBool>()?.value) } else { Ok(true) }
}

/// Reads an HTTP method, written as a name or a string.
pub(super) fn method(input: ParseStream<'_>) -> syn::Result<LitStr> {
    let method = if input.peek(LitStr) {
        input.parse()?
    } else {
        let name = Ident::parse_any(input)
            .map_err(|error| syn::Error::new(error.span(), "expected an HTTP method, such as `GET`"))?;
        LitStr::new(&name.to_string(), name.span())
    };
    if !is_token(&method.value()) {
        return Err(syn::Error::new(method.span(), "an HTTP method is one word, such as `PURGE`"));
    }
    Ok(method)
}

/// Takes the attributes of one name out.
pub(super) fn take(attributes: &mut Vec<Attribute>, name: &str) -> Vec<Attribute> {
    attributes.extract_if(.., |attribute| attribute.path().is_ident(name)).collect()
}

/// A declaration lives in a static, which cannot depend on type parameters.
pub(super) fn refuse_generics(input: &DeriveInput, derive: &str, errors: &mut Errors) {
    if !input.generics.params.is_empty() {
        errors
            .add(&input.generics, format!("`{derive}` cannot be derived for a generic type; name the types"));
    }
}

/// Turns `async fn` in a trait into a function whose future may move between threads.
pub(super) fn promise_send(signature: &mut syn::Signature) {
    if signature.asyncness.take().is_some() {
        let output = return_type(signature);
        let bounds = quote!(impl ::core::future::Future<Output = #output> + ::core::marker::Send);
        signature.output = syn::ReturnType::Type(Default::default(), Box::new(Type::Verbatim(bounds)));
    }
}

pub(super) fn return_type(signature: &syn::Signature) -> TokenStream {
    match &signature.output {
        syn::ReturnType::Default => quote!(()),
        syn::ReturnType::Type(_, ty) => quote!(#ty),
    }
}

/// Whether a function takes `&self`.
pub(super) fn borrows_self(signature: &syn::Signature) -> bool {
    signature.receiver().is_some_and(|this| matches!(this.kind, syn::ReceiverKind::Reference(_, _, None)))
}

/// The arguments after `self`.
pub(super) fn typed_arguments(signature: &syn::Signature) -> impl Iterator<Item = &syn::PatType> {
    signature.inputs.iter().filter_map(|argument| match argument {
        syn::FnArg::Typed(typed) => Some(typed),
        syn::FnArg::Receiver(_) => None,
    })
}

/// The expression for an `Option`.
pub(super) fn optional(value: Option<impl quote::ToTokens>) -> TokenStream {
    match value {
        Some(value) => quote!(::core::option::Option::Some(#value)),
        None => quote!(::core::option::Option::None),
    }
}
