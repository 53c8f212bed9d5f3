//! `#[document(...)]`, which overrides what an operation says about itself in the export.

use proc_macro2::TokenStream;
use quote::quote;
use specus_common::declaration;
use syn::{Attribute, Expr, LitStr, Type};

use crate::operations::errors::Errors;
use crate::operations::syntax;

pub(super) struct Documentation {
    pub(super) declared: declaration::Documentation,
    /// The expression for the overrides that are types and functions.
    pub(super) overrides: TokenStream,
}

impl Documentation {
    pub(super) fn take(attributes: &mut Vec<Attribute>, errors: &mut Errors) -> Self {
        let mut declared = declaration::Documentation::default();
        let mut overrides = quote!(::specus::__private::Overrides::default());
        for attribute in syntax::take(attributes, "document") {
            errors.keep(attribute.parse_nested_meta(|meta| {
                let text = || meta.value()?.parse::<LitStr>().map(|text| Some(text.value()));
                match syntax::key(&meta).as_str() {
                    "id" => declared.id = text()?,
                    "summary" => declared.summary = text()?,
                    "description" => declared.description = text()?,
                    "tags" => declared.tags = Some(syntax::values(&syntax::strings(&meta)?)),
                    "deprecated" => declared.deprecated = true,
                    "hidden" => declared.hidden = true,
                    "parameters" | "body" | "responses" => {
                        let (part, ty) = (&meta.path, meta.value()?.parse::<Type>()?);
                        overrides.extend(quote!(.#part::<#ty>()));
                    }
                    "with" => {
                        let function: Expr = meta.value()?.parse()?;
                        overrides.extend(quote!(.with(#function)));
                    }
                    _ => {
                        return Err(meta.error(
                            "unknown option; use `id`, `summary`, `description`, `tags`, `deprecated`, `hidden`, \
                             `parameters`, `body`, `responses` or `with`",
                        ));
                    }
                }
                Ok(())
            }));
        }
        Self { declared, overrides }
    }
}
