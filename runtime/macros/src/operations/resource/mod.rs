//! `#[resource]`, on the `impl` that holds a hand-written controller's operations.

mod argument;
mod documentation;
mod method;

use proc_macro2::TokenStream;
use quote::quote;
use specus_common::declaration::{Literal, Resource};
use syn::parse::Parser;
use syn::{ImplItem, ItemImpl, LitStr};

use self::method::ImplMethod;
use super::errors::Errors;
use super::syntax::{self, local};

const HOOKS: [&str; 10] = [
    "did_add_to_channel",
    "will_process_request",
    "will_decode_request_body",
    "did_decode_request_body",
    "will_send_response",
    "handle_error",
    "cors",
    "document_paths",
    "document_operations",
    "document_components",
];

pub(crate) fn expand(arguments: TokenStream, mut item: ItemImpl) -> TokenStream {
    let mut errors = Errors::default();
    let text = errors.keep(options(arguments, &item)).unwrap_or_default();
    if let Some((name, _)) = &item.trait_ {
        errors.add(name, "`resource` goes on the controller's own `impl`; move the operations there");
    }

    let mut operations: Vec<ImplMethod> = Vec::new();
    let mut marked = false;
    for member in &mut item.items {
        let ImplItem::Fn(function) = member else { continue };
        let name = function.sig.ident.clone();
        if !method::is_marked(function) {
            if HOOKS.iter().any(|hook| name == hook) {
                let fix = "move it to an `impl specus::ResourceController` for this type";
                errors.add(&name, format!("a hook here would never run; {fix}"));
            }
            argument::refuse_bindings(function, &mut errors);
            continue;
        }
        marked = true;
        let Some(operation) = ImplMethod::take(function, &mut errors) else { continue };
        if let Some(earlier) = operations.iter().find(|earlier| earlier.repeats(&operation)) {
            let fix = "change the method or the path variables of one";
            errors.add(&name, format!("`{}` serves the same requests as `{name}`; {fix}", earlier.name));
        }
        operations.push(operation);
    }
    if !marked {
        errors.add(&item.self_ty, "this controller has no operation; mark one, for example with `#[get]`");
    }

    // With errors the type is still a controller, or each place that links it would add a false one.
    if !errors.is_empty() {
        operations.clear();
    }
    let controller = controller(&item, &text, &operations);
    let errors = errors.or(TokenStream::new);
    quote!(#errors #item #controller)
}

fn options(arguments: TokenStream, item: &ItemImpl) -> syn::Result<String> {
    let (mut accepts, mut produces, mut tag) = (Vec::new(), Vec::new(), None);
    let parser = syn::meta::parser(|meta| {
        match syntax::key(&meta).as_str() {
            "accepts" => accepts.extend(syntax::strings(&meta)?),
            "produces" => produces.extend(syntax::strings(&meta)?),
            "tag" => tag = Some(meta.value()?.parse::<LitStr>()?.value()),
            _ => return Err(meta.error("unknown option; use `accepts`, `produces` or `tag`")),
        }
        Ok(())
    });
    parser.parse2(arguments)?;
    let name = syntax::outer(&item.self_ty).map(|(name, _)| name.to_string()).unwrap_or_default();
    let short = name.strip_suffix("Controller").filter(|short| !short.is_empty()).unwrap_or(&name);
    let tag = tag.unwrap_or_else(|| short.to_owned());
    Ok(Resource { name, tag, accepts: syntax::values(&accepts), produces: syntax::values(&produces) }
        .to_text())
}

fn controller(item: &ItemImpl, text: &str, operations: &[ImplMethod]) -> TokenStream {
    let (ty, (parameters, _, bounds)) = (&item.self_ty, item.generics.split_for_impl());
    // Under type parameters the probe could miss hooks that have further bounds, and drop them unseen.
    let hooks = match item.generics.params.is_empty() {
        true => quote!(::specus::__private::ControllerProbe::<Self>::hooks(self)),
        false => quote!(self),
    };
    let operations = operations.iter().map(|operation| &operation.declaration);
    let (request, value) = (local("request"), local("value"));
    let private = quote!(::specus::__private);
    let own_hooks = quote!(#private::Resource::hooks(self));
    let declared = quote!(<Self as #private::Resource>::operations().declaration());
    quote! {
        #[automatically_derived]
        #[doc(hidden)]
        impl #parameters #private::Resource for #ty #bounds {
            #[allow(deprecated)]
            fn operations() -> &'static #private::ResourceOperations<Self> {
                use #private::ProbeAbsent as _;
                static __KNOWN: #private::PerType = #private::PerType::new();
                __KNOWN.get(|| {
                    #private::ResourceOperations::new(#text, #private::ControllerProbe::<Self>::fields(), [#(#operations),*])
                })
            }

            fn hooks(&self) -> &dyn #private::Hooks {
                use #private::ProbeAbsent as _;
                #hooks
            }
        }

        #[automatically_derived]
        impl #parameters ::specus::Controller for #ty #bounds {
            async fn handle(&self, #request: &mut ::specus::Request) -> ::specus::Result<::specus::Outcome> {
                #private::handle(self, #request).await
            }

            fn __start<'__a>(&'__a self, #request: &'__a mut ::specus::Request) -> #private::Running<'__a> {
                #private::handle(self, #request)
            }

            fn did_add_to_channel(&self) {
                #own_hooks.did_add_to_channel();
            }

            fn will_send_response(&self, #request: &::specus::Request, #value: &mut ::specus::Response) {
                #declared.set_content_type(#request, #value);
                #own_hooks.will_send_response(#request, #value);
            }

            async fn handle_error(&self, #request: &::specus::Request, #value: ::specus::Error) -> ::specus::Response {
                #own_hooks.handle_error(#request, #value).await
            }

            fn cors(&self) -> ::core::option::Option<::specus::Cors> {
                #own_hooks.cors()
            }

            fn document_paths(&self, #value: &mut ::specus::document::Paths<'_>) {
                #own_hooks.document_paths(#value);
            }

            fn document_operations(&self, #value: &mut ::specus::document::Operations<'_>) {
                #declared.describe(#value);
                #own_hooks.document_operations(#value);
            }

            fn document_components(&self, #value: &mut ::specus::document::Components) {
                #own_hooks.document_components(#value);
            }

            fn __inspect(&self, #value: &mut #private::Placement<'_>) {
                #declared.inspect(#value);
                #own_hooks.inspect(#value);
            }

            fn __offer(&self, #request: &::specus::Request, #value: &mut #private::Offer) {
                #declared.offer(#request, #value);
            }
        }
    }
}
