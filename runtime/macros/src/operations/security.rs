//! `#[security]`, on the trait that checks an API's credentials.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Attribute, ItemTrait, LitStr, TraitItem};

use super::errors::Errors;
use super::syntax::{self, local};

const KINDS: &str = "`bearer`, `basic`, `mutual_tls`, `http = \"digest\"`, or an API key's `header`, \
                     `query` or `cookie = \"name\"`";

struct Scheme {
    name: LitStr,
    /// The runtime's `Source` of the credentials.
    source: TokenStream,
    /// The variant of the runtime's `Credentials` that the method takes.
    credentials: TokenStream,
}

pub(crate) fn expand(arguments: &TokenStream, mut item: ItemTrait) -> TokenStream {
    let mut errors = Errors::default();
    if !arguments.is_empty() {
        errors.add(arguments, "`security` takes no options; describe each scheme on its method");
    }
    if !item.items.iter().any(|item| matches!(item, TraitItem::Type(ty) if ty.ident == "Identity")) {
        errors.add(&item.ident, "say what a caller is, with `type Identity: Send + Sync + 'static;`");
    }
    let (request, credentials, scopes) = (local("request"), local("credentials"), local("scopes"));
    let (name, mut schemes, mut arms) = (&item.ident, Vec::<Scheme>::new(), Vec::new());
    for member in &mut item.items {
        let TraitItem::Fn(function) = member else { continue };
        let attributes = syntax::take(&mut function.attrs, "scheme");
        let (signature, method) = (&function.sig, function.sig.ident.clone());
        if signature.asyncness.is_none() || !syntax::borrows_self(signature) || signature.inputs.len() != 4 {
            let shape = "(&self, request: &Request, credentials, scopes: &[&str]) -> Result<Self::Identity>";
            errors.add(&method, format!("write a scheme's method as `async fn {method}{shape}`"));
        }
        if let Some(body) = &function.default {
            errors.add(body, "a scheme has no default check; move this body to the implementation");
        }
        syntax::promise_send(&mut function.sig);
        let [attribute] = attributes.as_slice() else {
            errors.add(&method, "say once which scheme this checks, as in `#[scheme(\"oauth\", bearer)]`");
            continue;
        };
        let Some(scheme) = errors.keep(scheme(attribute)) else { continue };
        if schemes.iter().any(|earlier| earlier.name.value() == scheme.name.value()) {
            errors.add(&scheme.name, "this scheme has a method already; keep one");
        }
        let (index, variant) = (syn::Index::from(schemes.len()), &scheme.credentials);
        arms.push(quote_spanned! {method.span()=>
            (#index, ::specus::__private::Credentials::#variant(#credentials)) => {
                ::specus::__private::checking(#name::#method(self, #request, #credentials, #scopes))
            }
        });
        schemes.push(scheme);
    }
    if !errors.is_empty() {
        let errors = errors.or(TokenStream::new);
        return quote!(#errors #item);
    }

    let scheme = local("scheme");
    item.items.push(TraitItem::Verbatim(quote! {
        #[doc(hidden)]
        const __SCHEMES: &'static ::specus::__private::Schemes = &SECURITY;

        #[doc(hidden)]
        fn __check<'__a>(
            &'__a self,
            #scheme: usize,
            #request: &'__a ::specus::Request,
            #credentials: &'__a ::specus::__private::Credentials<'__a>,
            #scopes: &'__a [&'__a str],
        ) -> ::core::option::Option<::specus::__private::Checking<'__a>> {
            ::core::option::Option::Some(match (#scheme, #credentials) {
                #(#arms)*
                _ => return ::core::option::Option::None,
            })
        }
    }));
    let schemes = schemes.iter().map(|Scheme { name, source, .. }| {
        quote!(::specus::__private::Scheme::new(#name, ::specus::__private::Source::#source))
    });
    quote! {
        #[diagnostic::on_unimplemented(
            message = "`{Self}` serves secured operations, but checks no credentials",
            note = "implement the API's `Security` trait for `{Self}`, with a method for each scheme"
        )]
        #item
        static SECURITY: ::specus::__private::Schemes = ::specus::__private::Schemes::new(&[#(#schemes),*]);
    }
}

fn scheme(attribute: &Attribute) -> syn::Result<Scheme> {
    let mut kind = None;
    let names = syntax::arguments(attribute, |meta| {
        let value = || meta.value()?.parse::<LitStr>();
        let named = |source: TokenStream| value().map(|name| (quote!(#source(#name)), quote!(Text)));
        let found = match syntax::key(&meta).as_str() {
            _ if kind.is_some() => return Err(meta.error("a scheme is of one kind; keep one")),
            "bearer" => (quote!(Http("Bearer")), quote!(Text)),
            "basic" => (quote!(Basic), quote!(Basic)),
            "mutual_tls" => (quote!(MutualTls), quote!(Certificates)),
            "http" => named(quote!(Http))?,
            "header" => named(quote!(Header))?,
            "query" => named(quote!(Query))?,
            "cookie" => named(quote!(Cookie))?,
            _ => return Err(meta.error(format!("unknown kind of scheme; use {KINDS}"))),
        };
        kind = Some(found);
        Ok(())
    })?;
    match (names.as_slice(), kind) {
        ([name], Some((source, credentials))) => Ok(Scheme { name: name.clone(), source, credentials }),
        _ => Err(syn::Error::new_spanned(attribute, format!("give the scheme's name, then one of {KINDS}"))),
    }
}
