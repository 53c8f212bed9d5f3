//! `#[model(unknown)]`: the last variant of an enum, in which a client keeps a value that no other takes.
//!
//! It is no member of the declaration, so the schema does not have it, and a strict reading never gives it.

use syn::{DataEnum, Fields, Ident};

use super::DECLARATION;

/// The name of that variant, if there is one.
#[derive(Clone, Copy)]
pub(super) struct Unknown<'a>(pub(super) Option<&'a Ident>);

impl<'a> Unknown<'a> {
    pub(super) fn find(data: &'a DataEnum) -> Self {
        let is_marked = |attribute: &syn::Attribute| {
            attribute.path().is_ident("model")
                && attribute.parse_args::<Ident>().is_ok_and(|it| it == "unknown")
        };
        let last = data
            .variants
            .last()
            .filter(|it| matches!(&it.fields, Fields::Unnamed(it) if it.unnamed.len() == 1));
        Self(last.filter(|variant| variant.attrs.iter().any(is_marked)).map(|variant| &variant.ident))
    }

    /// Code that is only there with the variant.
    fn code(self, write: impl FnOnce(&Ident) -> String) -> String {
        self.0.map(write).unwrap_or_default()
    }

    /// The arm of a `match` on `self` or on `*self` that writes it, and leaves `encode`.
    pub(super) fn encoding_arm(self, binding: &str) -> String {
        self.code(|name| format!("Self::{name}({binding} __value) => return __encoder.variant(__value),"))
    }

    /// The arm that reads it, where there are `count` constants.
    pub(super) fn decoding_arm(self, count: usize) -> String {
        self.code(|name| format!("{count} => __decoder.variant(@Rules::none(), Self::{name})?,"))
    }

    /// The statement that reads it before a union's members are tried.
    pub(super) fn decoding_by_tag(self) -> String {
        let found = format!("__decoder.has_unknown_tag({DECLARATION})?");
        self.code(|name| format!("if {found} {{ return __decoder.variant(@Rules::none(), Self::{name}); }}"))
    }

    /// The statement that displays it.
    pub(super) fn display(self) -> String {
        self.code(|name| {
            format!(
                "if let Self::{name}(__value) = self {{ return ::core::fmt::Display::fmt(__value, __to); }}"
            )
        })
    }
}
