//! The user's own types, which stand for a format (`--format`) or for one schema (`x-rust-type`).

use specus_common::format::Format;
use specus_common::{Json, Kinds, Object};

use super::{Reader, Schemas, View};
use crate::api::{Ty, TypeUse};
use crate::options::is_plain_path;

/// The crates whose types are models behind the runtime's feature of the same name.
const LIBRARIES: [&str; 4] = ["chrono", "rust_decimal", "time", "url"];

impl<'a> Reader<'a> {
    /// The type that was given for the format of a view.
    pub(super) fn type_for_format(&self, view: &View<'a>) -> Option<&'a str> {
        self.type_for(view.annotation("format")?.as_str()?)
    }

    pub(super) fn type_for(&self, format: &str) -> Option<&'a str> {
        self.formats.iter().rfind(|(name, _)| name == format).map(|(_, path)| path.as_str())
    }
}

impl<'a> Schemas<'a> {
    /// The type that a schema names for itself, if that counts.
    pub(super) fn stated_type(&mut self, node: &'a Json) -> Option<&'a str> {
        let stated = node.get("x-rust-type").filter(|_| self.reader.has_own_types)?;
        let (rule, message, help) = match stated.as_str() {
            _ if !self.reader.edition.reads_idioms() => (
                "unused-rust-type",
                "`x-rust-type` is ignored before edition 2",
                "generate with `--edition 2`",
            ),
            // It is pasted into the code, and a document must not be able to put a macro or a block there.
            Some(path) if is_plain_path(path) => return Some(path),
            _ => (
                "unused-rust-type",
                "`x-rust-type` takes the path of a type; this one is ignored",
                "write it as `x-rust-type: crate::money::Money`",
            ),
        };
        self.report.warn(rule, stated, message).help(help);
        None
    }

    /// The type that an inline schema names for itself.
    pub(super) fn inline_own_type(&mut self, view: &View<'a>) -> Option<TypeUse> {
        let path = self.local(view).iter().find_map(|node| self.stated_type(node))?;
        Some(TypeUse { ty: self.own_type(path), keywords: self.outer_constraints(view, path) })
    }

    pub(super) fn own_type(&mut self, path: &str) -> Ty {
        self.features.extend(library(path));
        Ty::Foreign(path.to_owned())
    }

    /// The constraints on a value as a whole, for each place that holds a type of the user's. That type knows
    /// nothing of the schema, and has no declaration of ours to carry them.
    pub(super) fn outer_constraints(&mut self, view: &View<'a>, path: &str) -> Object {
        let mut keywords = Object::new();
        match self.reader.numeral(view) {
            // Any other type decides for itself whether it is a string or a number.
            Some(numeral) if is_number(path) => keywords = self.numeral_keywords(&numeral),
            _ => self.bounds(view, &mut keywords, &mut Vec::new()),
        }
        self.assert_for_own_type(view, path, &mut keywords);
        let values = self.reader.constants(view);
        keywords.extend(values.map(|all| ("enum", all.into_iter().map(|(value, _)| value).collect())));
        keywords
    }

    /// Has the format checked that our own type would have seen to. The libraries' types are read through ours.
    pub(super) fn assert_for_own_type(&self, view: &View<'a>, path: &str, keywords: &mut Object) {
        let format = view.format().filter(|_| view.kinds == Kinds::STRING).and_then(Format::named);
        match format {
            _ if library(path).is_some() => drop(keywords.remove("assertFormat")),
            Some(format) if !keywords.contains_key("quoted") => {
                drop(keywords.insert("assertFormat", format.name.into()))
            }
            _ => {}
        }
    }
}

/// The feature of the runtime that makes the type a model.
pub(super) fn library(path: &str) -> Option<&'static str> {
    let (first, _) = path.trim_start_matches("::").split_once("::")?;
    LIBRARIES.into_iter().find(|library| *library == first)
}

/// Whether the runtime reads the type as a number, and so can take it out of a string.
pub(super) fn is_number(path: &str) -> bool {
    let is_primitive =
        path.strip_prefix(['i', 'u', 'f']).is_some_and(|bits| bits == "size" || bits.parse::<u8>().is_ok());
    is_primitive || library(path) == Some("rust_decimal") || path == "specus::Decimal"
}
