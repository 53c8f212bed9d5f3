//! `#[document(...)]`, which overrides what an operation says about itself in the export.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, Expr, LitStr, Type};

use crate::operations::errors::Errors;
use crate::operations::facts::Facts;
use crate::operations::syntax;

pub(super) struct Documentation {
    pub(super) facts: String,
    /// The expression for the overrides that are types and functions.
    pub(super) overrides: TokenStream,
}

impl Documentation {
    pub(super) fn take(attributes: &mut Vec<Attribute>, errors: &mut Errors) -> Self {
        let mut facts = Facts::default();
        let mut overrides = quote!(::specus::__private::Overrides::default());
        for attribute in syntax::take(attributes, "document") {
            errors.keep(attribute.parse_nested_meta(|meta| {
                let (key, known) = (syntax::key(&meta), std::mem::take(&mut facts));
                facts = match key.as_str() {
                    "id" | "summary" | "description" => known.text(&key, Some(meta.value()?.parse::<LitStr>()?.value())),
                    "tags" => known.literals("tags", &syntax::strings(&meta)?).flag("retagged", true),
                    "deprecated" | "hidden" => known.flag(&key, true),
                    "parameters" | "body" | "responses" => {
                        let (part, ty) = (&meta.path, meta.value()?.parse::<Type>()?);
                        overrides.extend(quote!(.#part::<#ty>()));
                        known
                    }
                    "with" => {
                        let function: Expr = meta.value()?.parse()?;
                        overrides.extend(quote!(.with(#function)));
                        known
                    }
                    _ => {
                        return Err(meta.error(
                            "unknown option; use `id`, `summary`, `description`, `tags`, `deprecated`, `hidden`, \
                             `parameters`, `body`, `responses` or `with`",
                        ));
                    }
                };
                Ok(())
            }));
        }
        Self { facts: facts.finish(), overrides }
    }
}
