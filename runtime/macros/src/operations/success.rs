//! `#[response(success)]`: the methods with which a caller gets at a response's status and its success.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{DeriveInput, Ident, Member, Type};

use super::syntax::field;
use crate::source::source;

/// One variant of the responses.
pub(super) struct Variant<'a> {
    pub(super) name: &'a Ident,
    /// A status, a range or `default`.
    pub(super) key: String,
    /// The field that has the status, where the key stands for several.
    pub(super) status: Option<Member>,
    pub(super) body: Option<(Member, &'a Type)>,
}

impl Variant<'_> {
    /// The pattern that it is a success by, with its body as `__body` if that is `taken`.
    fn pattern(&self, taken: bool) -> String {
        let body = self.body.as_ref().filter(|_| taken).map(|(member, _)| field(member, "__body"));
        let guard = if self.key == "default" { "if __status.is_success()" } else { "" };
        format!("Self::{} {{ {} .. }} {guard}", self.name, body.unwrap_or_default())
    }

    fn status_arm(&self) -> String {
        match &self.status {
            Some(member) => format!("Self::{} {{ {} .. }} => *__own,", self.name, field(member, "__own")),
            None => format!("Self::{} {{ .. }} => @status({}),", self.name, self.key),
        }
    }
}

pub(super) fn expand(input: &DeriveInput, variants: &[Variant<'_>]) -> TokenStream {
    let (name, visibility) = (&input.ident, &input.vis);
    let arms: String = variants.iter().map(Variant::status_arm).collect();
    let status = source(&format!("fn status(&self) -> ::specus::StatusCode {{ match self {{ {arms} }} }}"));
    // An operation without a 2xx succeeds by redirecting, or else has one response for everything.
    let starting = |start: char| Vec::from_iter(variants.iter().filter(|it| it.key.starts_with(start)));
    let successes = ['2', '3', 'd'].map(starting).into_iter().find(|found| !found.is_empty());
    let success = successes.map(|successes| {
        let (doc, method) = success(&successes, variants.len());
        quote!(#[doc = #doc] #visibility #method)
    });
    quote! {
        #[automatically_derived]
        impl #name {
            /// Its status.
            #visibility #status
            #success
        }
    }
}

fn success(successes: &[&Variant<'_>], count: usize) -> (&'static str, TokenStream) {
    let bodies: Vec<&Type> = successes.iter().filter_map(|it| Some(it.body.as_ref()?.1)).collect();
    let spelled = |ty: &Type| quote!(#ty).to_string();
    let differ = bodies.windows(2).any(|pair| matches!(pair, [one, other] if spelled(one) != spelled(other)));
    // What a variant gives with a body, and without one.
    let (doc, ty, with, without) = match bodies.first() {
        _ if differ => ("Itself if it is a success, and otherwise an error.", quote!(Self), "self", "self"),
        None => ("Nothing if it is a success, and otherwise an error.", quote!(()), "", "()"),
        Some(ty) if bodies.len() == successes.len() => {
            ("The body of a success. Any other response is an error.", quote!(#ty), "__body", "")
        }
        Some(ty) => (
            "The body of a success, if it has one. Any other response is an error.",
            quote!(::core::option::Option<#ty>),
            "@Some(__body)",
            "@None",
        ),
    };
    let arm = |it: &&Variant<'_>| {
        format!("{} => @Ok({}),", it.pattern(!differ), if it.body.is_some() { with } else { without })
    };
    let mut arms: String = successes.iter().map(arm).collect();
    if successes.len() < count || successes.iter().any(|it| it.key == "default") {
        arms += "_ => @Err(@unsuccessful(__status, self)),";
    }
    let body = source(&format!("{{ let __status = self.status(); match self {{ {arms} }} }}"));
    (doc, quote!(fn success(self) -> ::specus::client::Result<#ty> #body))
}
