//! One operation of a hand-signature controller.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use specus_common::declaration::{Literal, ResourceMethod};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Attribute, Expr, Ident, ImplItemFn, LitStr, Meta, ReturnType, Signature, Type};

use super::argument::Arguments;
use super::documentation::Documentation;
use crate::docs;
use crate::operations::errors::Errors;
use crate::operations::syntax::{self, local};

/// The attributes that mark an operation. They are Rust's names, and so not the keys of a Path Item.
const METHODS: [&str; 10] =
    ["get", "post", "put", "patch", "delete", "head", "options", "trace", "query", "operation"];

/// Stands for one path variable of any name.
const ANY_VARIABLE: &str = "_";

pub(super) struct ImplMethod {
    pub(super) name: Ident,
    selector: Selector,
    /// Whether `#[cfg]` may take it out of the build.
    conditional: bool,
    pub(super) declaration: TokenStream,
}

/// The requests that an operation serves.
#[derive(PartialEq)]
struct Selector {
    method: String,
    /// Sorted, since their order does not matter.
    variables: Vec<String>,
}

pub(super) fn is_marked(function: &ImplItemFn) -> bool {
    function.attrs.iter().any(names_method)
}

fn names_method(attribute: &Attribute) -> bool {
    METHODS.iter().any(|method| attribute.path().is_ident(method))
}

impl ImplMethod {
    /// Reads an operation, and takes our attributes off its function.
    pub(super) fn take(function: &mut ImplItemFn, errors: &mut Errors) -> Option<Self> {
        let marks: Vec<_> = function.attrs.extract_if(.., |attribute| names_method(attribute)).collect();
        for second in marks.iter().skip(1) {
            errors.add(second, "an operation has one method; call this function from a second operation");
        }
        let selector = marks.first().and_then(|mark| errors.keep(Selector::parse(mark)));
        let doc = docs::text(&function.attrs).unwrap_or_default();
        let [scopes, accepts, produces] = ["scopes", "accepts", "produces"]
            .map(|name| syntax::values(&strings(&mut function.attrs, name, errors)));
        let limit = body_limit(&mut function.attrs, errors);
        let documentation = Documentation::take(&mut function.attrs, errors);
        let signature = function.sig.clone();
        super::argument::strip(&mut function.sig);
        check_signature(&signature, errors);
        let arguments = Arguments::read(&signature, errors);
        let selector = selector?;
        arguments.check_path(&selector.variables, errors);

        let name = signature.ident.clone();
        let declared = ResourceMethod {
            name: name.unraw().to_string(),
            method: selector.method.clone(),
            variables: selector.variables.clone(),
            doc,
            scopes,
            accepts,
            produces,
            document: documentation.declared,
        };
        let conditions: Vec<_> = function.attrs.iter().filter(|it| it.path().is_ident("cfg")).collect();
        let declaration = declaration(&signature, &declared.to_text(), arguments, &documentation.overrides);
        Some(Self {
            name,
            selector,
            conditional: !conditions.is_empty(),
            declaration: quote!(#(#conditions)* #declaration #limit),
        })
    }

    pub(super) fn repeats(&self, other: &Self) -> bool {
        self.selector == other.selector && !self.conditional && !other.conditional
    }
}

impl Selector {
    fn parse(mark: &Attribute) -> syn::Result<Self> {
        let name = mark.path().require_ident()?.to_string();
        let mut selector = Self { method: name.to_uppercase(), variables: Vec::new() };
        if matches!(mark.meta, Meta::Path(_)) {
            return match name.as_str() {
                "operation" => {
                    Err(syn::Error::new_spanned(mark, "name the method, as in `#[operation(PURGE)]`"))
                }
                _ => Ok(selector),
            };
        }
        mark.parse_args_with(|input: ParseStream<'_>| {
            if name == "operation" {
                selector.method = syntax::method(input)?.value();
                syntax::comma(input)?;
            }
            while !input.is_empty() {
                let span = input.span();
                let variable = variable(input)?;
                if variable != ANY_VARIABLE && selector.variables.contains(&variable) {
                    return Err(syn::Error::new(span, "this path variable is listed twice; remove one"));
                }
                selector.variables.push(variable);
                syntax::comma(input)?;
            }
            Ok(())
        })?;
        selector.variables.sort();
        Ok(selector)
    }
}

fn variable(input: ParseStream<'_>) -> syn::Result<String> {
    const EXPECTED: &str =
        "list the names of path variables, as in `#[get(id)]`; the path goes in `router.route(..)`";
    let span = input.span();
    let name = match input.parse::<Option<LitStr>>()? {
        Some(text) => Some(text.value()).filter(|name| !name.is_empty() && !name.contains('/')),
        None => Ident::parse_any(input).ok().map(|name| name.unraw().to_string()),
    };
    name.ok_or_else(|| syn::Error::new(span, EXPECTED))
}

/// Takes out attributes such as `#[scopes("read", "write")]`, and returns their strings.
fn strings(attributes: &mut Vec<Attribute>, name: &str, errors: &mut Errors) -> Vec<LitStr> {
    let expected = format!("list strings, as in `#[{name}(\"…\")]`");
    let mut all = Vec::new();
    for attribute in syntax::take(attributes, name) {
        match errors.keep(syntax::arguments(&attribute, |meta| Err(meta.error(&expected)))) {
            Some(strings) if strings.is_empty() => errors.add(&attribute, &expected),
            strings => all.extend(strings.into_iter().flatten()),
        }
    }
    all
}

/// Takes out `#[body_limit(64 << 20)]`, and returns the call that sets it.
fn body_limit(attributes: &mut Vec<Attribute>, errors: &mut Errors) -> Option<TokenStream> {
    let limits = syntax::take(attributes, "body_limit");
    for second in limits.iter().skip(1) {
        errors.add(second, "an operation has one limit; keep one");
    }
    let limit = limits.first()?;
    let expected = |_| syn::Error::new_spanned(limit, "give the limit in bytes, as in `#[body_limit(1024)]`");
    let bytes: Expr = errors.keep(limit.parse_args().map_err(expected))?;
    Some(quote!(.body_limit(#bytes)))
}

fn check_signature(signature: &Signature, errors: &mut Errors) {
    if !syntax::borrows_self(signature) {
        let message = "an operation takes `&self`, since requests run side by side";
        match signature.receiver() {
            Some(receiver) => errors.add(receiver, message),
            None => errors.add(&signature.ident, message),
        }
    }
    if let Some(parameter) = signature.generics.type_params().next() {
        errors.add(parameter, "an operation cannot be generic; name the type");
    }
    if let ReturnType::Type(_, ty) = &signature.output
        && matches!(**ty, Type::ImplTrait(_))
    {
        errors.add(ty, "the export describes what an operation returns; name the type");
    }
}

/// Whether the function returns an `Option`, alone or in a `Result`. `None` is then a 404, not a null.
fn may_find_nothing(signature: &Signature) -> bool {
    let ReturnType::Type(_, ty) = &signature.output else { return false };
    let value = match syntax::outer(ty) {
        Some((name, Some(value))) if name.to_string().ends_with("Result") => value,
        _ => ty,
    };
    syntax::option_inner(value).is_some()
}

fn declaration(
    signature: &Signature,
    text: &str,
    arguments: Arguments<'_>,
    overrides: &TokenStream,
) -> TokenStream {
    let (controller, request, binder) = (local("controller"), local("request"), local("binder"));
    let (name, output, optional) =
        (&signature.ident, syntax::return_type(signature), may_find_nothing(signature));
    let (binding, values) = (arguments.binding(), &arguments.values);
    let call = quote_spanned!(output.span()=> Self::#name(#controller, #(#values),*));
    let future = if signature.asyncness.is_some() { call } else { quote!(::core::future::ready(#call)) };
    let start =
        quote_spanned!(name.span()=> ::specus::__private::answering::<_, _, #optional>(#future, #binder));
    let answers =
        quote_spanned!(output.span()=> <#output as ::specus::__private::Answer<_, #optional>>::answers());
    let groups = arguments.group_declarations();
    let inputs = arguments.into_inputs();
    quote! {
        ::specus::__private::ResourceOperation::<Self>::new(
            #text, #inputs, &[#(#groups),*], #answers, #overrides,
            |#controller, #request, #binder| {
                #binding
                #start
            },
        )
    }
}
