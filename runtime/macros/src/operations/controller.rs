//! `#[controller]`, on the trait of a generated controller.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use specus_common::Json;
use specus_common::casing::Casing;
use specus_common::declaration::{Constants, GeneratedOperation, Literal};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Ident, ItemTrait, LitStr, Path, TraitItem, TraitItemFn, Type, TypeParamBound};

use super::errors::Errors;
use super::syntax::{self, local, optional};
use crate::source::source;
use crate::{docs, json, keywords};

#[derive(Default)]
struct Options {
    api: Option<Path>,
    tag: Option<LitStr>,
    /// How an operation's id follows from its name, where it states none.
    ids: Option<Casing>,
    /// The requirements of an operation that states none.
    security: Option<Json>,
    ignores_bodies: bool,
}

/// What `#[operation(...)]` says.
struct TraitMethod {
    method: LitStr,
    path: LitStr,
    id: Option<String>,
    security: Option<Json>,
    when: Constants,
    /// The segments that each spanning variable takes, by its name.
    spans: Json,
    ignores_body: bool,
    notes: Option<Path>,
}

pub(crate) fn expand(arguments: TokenStream, mut item: ItemTrait) -> TokenStream {
    let mut errors = Errors::default();
    let options = errors.keep(options(arguments)).unwrap_or_default();
    if !item.generics.params.is_empty() {
        errors.add(&item.generics, "a controller trait cannot be generic; remove its parameters");
    }
    let name = item.ident.clone();
    let (mut declarations, mut functions, mut table) = (Vec::new(), Vec::new(), Vec::new());
    for member in &mut item.items {
        let TraitItem::Fn(function) = member else { continue };
        let attributes = syntax::take(&mut function.attrs, "operation");
        match attributes.as_slice() {
            [attribute] => {
                let start = format!("__{}", table.len());
                let expanded = operation(attribute, &function.sig.ident, &options).and_then(|operation| {
                    Ok((declaration(&operation, function)?, dispatch(&name, &start, function)))
                });
                if let Some((declaration, function)) = errors.keep(expanded) {
                    declarations.push(declaration);
                    functions.push(function);
                    table.push(format!("{start}::<__C>,"));
                }
            }
            [] if function.default.is_some() => continue,
            _ => errors
                .add(&function.sig.ident, "say once what this serves, as in `#[operation(GET \"/pets\")]`"),
        }
        if let (Some(_), Some(body)) = (function.sig.asyncness, &mut function.default) {
            *body = syn::parse_quote!({ async move #body });
        }
        syntax::promise_send(&mut function.sig);
    }

    let beside = errors.or(|| {
        let Options { api, tag, .. } = options;
        let (count, controller) = (declarations.len(), local("controller"));
        let (tag, functions, table) = (optional(tag), source(&functions.concat()), source(&table.concat()));
        let security = optional(security_trait(&item).map(|security| {
            quote!((<__C as #security>::__SCHEMES, <__C as #security>::__check))
        }));
        quote! {
            #[allow(deprecated)]
            pub(super) static CONTROLLER: ::specus::generated::ControllerDeclaration = {
                static __OPERATIONS: [::specus::__private::OperationDeclaration; #count] = [#(#declarations),*];
                ::specus::generated::ControllerDeclaration::__new(#api.__declarations(), #tag, &__OPERATIONS)
            };

            #[allow(deprecated)]
            pub(super) fn shared_routes<__C: #name>(#controller: ::std::sync::Arc<__C>) -> ::specus::Routes {
                #functions
                ::specus::__private::routes(&CONTROLLER, #controller, &[#table], #security)
            }
        }
    });
    quote!(#item #beside)
}

fn options(arguments: TokenStream) -> syn::Result<Options> {
    let mut options = Options::default();
    let parser = syn::meta::parser(|meta| {
        match syntax::key(&meta).as_str() {
            "api" => options.api = Some(meta.value()?.parse()?),
            "tag" => options.tag = Some(meta.value()?.parse()?),
            "ids" => options.ids = Some(keywords::casing(&meta)?),
            "security" => options.security = Some(json::parse(meta.value()?)?),
            "ignore_undeclared_bodies" => options.ignores_bodies = true,
            _ => return Err(meta.error("unknown option; use `api`, `tag`, `ids` or `security`")),
        }
        Ok(())
    });
    parser.parse2(arguments)?;
    if options.api.is_none() {
        let message = "name the controller's API with `api = notes::API`; for a controller of your own, \
                       put `#[specus::resource]` on an `impl` instead";
        return Err(syn::Error::new(Span::call_site(), message));
    }
    Ok(options)
}

/// The API's `Security`, if it is among the trait's bounds.
fn security_trait(item: &ItemTrait) -> Option<&Path> {
    item.supertraits.iter().find_map(|bound| match bound {
        TypeParamBound::Trait(bound) if bound.path.segments.last()?.ident == "Security" => Some(&bound.path),
        _ => None,
    })
}

fn operation(attribute: &Attribute, name: &Ident, controller: &Options) -> syn::Result<TraitMethod> {
    attribute.parse_args_with(|input: ParseStream<'_>| {
        let method = syntax::method(input)?;
        let path = input.parse().map_err(|error| {
            syn::Error::new(error.span(), "expected the path after the method, as in `GET \"/pets\"`")
        })?;
        let (id, security) =
            (controller.ids.map(|ids| ids.apply(&name.to_string())), controller.security.clone());
        let mut operation = TraitMethod {
            method,
            path,
            id,
            security,
            when: Constants::default(),
            spans: Json::Null,
            ignores_body: controller.ignores_bodies,
            notes: None,
        };
        syntax::comma(input)?;
        syntax::options(input, |meta| {
            match syntax::key(&meta).as_str() {
                "id" => operation.id = Some(meta.value()?.parse::<LitStr>()?.value()),
                "security" => operation.security = Some(json::parse(meta.value()?)?),
                "when" => {
                    let when = Constants::from_json(json::parse(meta.value()?)?);
                    operation.when =
                        when.map_err(|cause| meta.error(format!("{cause}; use `header` or `query`")))?;
                }
                "spans" => operation.spans = json::parse(meta.value()?)?,
                "notes" => operation.notes = Some(crate::notes::path(&meta, name)?),
                _ => return Err(meta.error("unknown option; use `id`, `security`, `when` or `notes`")),
            }
            Ok(())
        })?;
        operation.security.take_if(|requirements| requirements.as_array().is_some_and(<[Json]>::is_empty));
        Ok(operation)
    })
}

fn declaration(operation: &TraitMethod, function: &TraitItemFn) -> syn::Result<TokenStream> {
    let TraitMethod { method, path, id, security, when, spans, ignores_body, notes } = operation;
    let signature = &function.sig;
    let arguments: Vec<_> = syntax::typed_arguments(signature).collect();
    let output = match &signature.output {
        syn::ReturnType::Type(_, ty) => syntax::outer(ty).and_then(|(_, inner)| inner),
        syn::ReturnType::Default => None,
    };
    let is_method = signature.asyncness.is_some() && syntax::borrows_self(signature);
    let (true, [_, input] | [_, _, input], Some(output)) = (is_method, arguments.as_slice(), output) else {
        let name = &signature.ident;
        let shape = "(&self, request: &mut Request, input: Input) -> Result<Responses>";
        let message =
            format!("write an operation as `async fn {name}{shape}`, with any `caller` before `input`");
        return Err(syn::Error::new_spanned(name, message));
    };
    if let ([_, caller, _], None) = (arguments.as_slice(), security) {
        let message = "an operation without `security` has no caller; remove this argument";
        return Err(syn::Error::new_spanned(caller, message));
    }
    let input: &Type = &input.ty;
    let name = signature.ident.unraw().to_string();
    let doc = docs::text(&function.attrs).unwrap_or_default();
    let text = GeneratedOperation {
        doc,
        security: security.clone(),
        when: when.clone(),
        ignores_body: *ignores_body,
    }
    .to_text();
    let spans =
        spans.members().filter_map(|(name, segments)| segments.as_str().map(|it| quote!((#name, #it))));
    let (id, notes) =
        (optional(id.as_ref()), notes.as_ref().map_or_else(|| quote!(""), |path| quote!(#path)));
    Ok(quote! {
        ::specus::__private::OperationDeclaration::new(
            #method, #path, #name, #id, #text, #notes, &[#(#spans),*],
            <#input as ::specus::__private::ReadRequest>::inputs,
            <#output as ::specus::__private::WriteResponse>::outputs,
        )
    })
}

/// One operation's own dispatch: it binds, and starts the user's future.
fn dispatch(controller_trait: &Ident, start: &str, function: &TraitItemFn) -> String {
    let method = &function.sig.ident;
    let arguments: Vec<_> = syntax::typed_arguments(&function.sig).collect();
    let caller = match arguments.as_slice() {
        [_, caller, _] if syntax::option_inner(&caller.ty).is_some() => "__binder.caller(),",
        [_, _, _] => "__binder.caller()?,",
        _ => "",
    };
    format!(
        "fn {start}<'__a, __C: {controller_trait}>(
            __controller: &'__a __C,
            __request: &'__a mut ::specus::Request,
            __binder: &mut @Binder<'_>,
        ) -> @Started<'__a> {{
            match @ReadRequest::read(&mut __binder.source(__request)) {{
                @Some(__input) => {{
                    @running(@Box::new({controller_trait}::{method}(__controller, __request, {caller} __input)), __binder)
                }}
                @None => @None,
            }}
        }}"
    )
}
