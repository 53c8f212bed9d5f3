//! Writes types as Rust, and keeps track of what a module has to import for them.

use std::collections::BTreeSet;

use foldhash::HashSet;
use specus_common::casing::Casing;
use specus_common::describe::Scalar;

use crate::api::{Model, Note, Ty};

/// How a module imports the notes. Their own name is longer, since `notes` is a likely tag.
pub(super) const NOTES: &str = "export_notes as notes";

/// The names that one module sees.
pub(super) struct Names<'a> {
    pub models: &'a [Model],
    /// The models that stand in this module, and hide what the runtime has of the same name.
    own: Option<&'a HashSet<&'a str>>,
    pub imports: BTreeSet<&'static str>,
    /// The modules and items beside this one that it names.
    pub siblings: BTreeSet<&'static str>,
    /// Whether any type is nested deeply enough for Clippy to object.
    pub is_complex: bool,
}

impl<'a> Names<'a> {
    pub fn new(models: &'a [Model], own: Option<&'a HashSet<&'a str>>) -> Self {
        Self { models, own, imports: BTreeSet::new(), siblings: BTreeSet::new(), is_complex: false }
    }

    /// An item of `specus`.
    pub fn runtime(&mut self, name: &'static str) -> String {
        if self.own.is_some_and(|own| own.contains(name)) {
            return format!("specus::{name}");
        }
        self.imports.insert(name);
        name.to_owned()
    }

    /// The option that gives an item its note, which is usually named after it.
    pub fn note(&mut self, item: &str, note: &Note) -> String {
        self.siblings.insert(NOTES);
        let other = Casing::SCREAMING.rename(item, &note.name);
        other.map_or_else(|| "notes".to_owned(), |name| format!("notes = notes::{name}"))
    }

    pub fn ty(&mut self, ty: &Ty) -> String {
        let text = match ty {
            Ty::Scalar(scalar) => return self.scalar(*scalar),
            Ty::List(item) => format!("Vec<{}>", self.ty(item)),
            Ty::Map(value) => format!("{}<{}>", self.runtime("Map"), self.ty(value)),
            Ty::Nullable(inner) => format!("Option<{}>", self.ty(inner)),
            Ty::Loose(inner) => format!("{}<{}>", self.runtime("Loose"), self.ty(inner)),
            Ty::Boxed(id) => format!("Box<{}>", self.ty(&Ty::Named(*id))),
            Ty::Named(id) if self.own.is_some() => self.models[*id].name.clone(),
            Ty::Named(id) => {
                self.siblings.insert("models");
                format!("models::{}", self.models[*id].name)
            }
        };
        self.is_complex |= text.ends_with(">>>>");
        text
    }

    fn scalar(&mut self, scalar: Scalar) -> String {
        let plain = match scalar {
            Scalar::Any => return self.runtime("Value"),
            Scalar::Never => return self.runtime("Never"),
            Scalar::Null => return self.runtime("Null"),
            Scalar::DATE => return self.runtime("Date"),
            Scalar::DATE_TIME => return self.runtime("DateTime"),
            Scalar::UUID => return self.runtime("Uuid"),
            Scalar::BASE64 => return self.runtime("Base64"),
            Scalar::FILE => return self.runtime("File"),
            Scalar::Boolean => "bool",
            Scalar::I32 => "i32",
            Scalar::I128 => "i128",
            Scalar::U32 => "u32",
            Scalar::U64 => "u64",
            Scalar::Integer(..) => "i64",
            Scalar::Number(_) => "f64",
            Scalar::String(_) => "String",
        };
        plain.to_owned()
    }

    /// Takes over what another part of the same module needs.
    pub fn absorb(&mut self, other: Self) {
        self.imports.extend(other.imports);
        self.siblings.extend(other.siblings);
        self.is_complex |= other.is_complex;
    }

    /// The module's `use` items.
    pub fn uses(&self) -> String {
        let item = |root: &str, names: &BTreeSet<&str>| match Vec::from_iter(names.iter().copied()).as_slice()
        {
            [] => String::new(),
            [only] => format!("use {root}::{only};\n"),
            several => format!("use {root}::{{{}}};\n", several.join(", ")),
        };
        item("specus", &self.imports) + &item("super", &self.siblings)
    }
}

/// The lints that the names of an enum and its variants can set off.
pub(super) fn naming_lints<'a>(
    name: &str,
    variants: impl Iterator<Item = &'a str>,
) -> impl Iterator<Item = &'static str> {
    let variants: Vec<&str> = variants.collect();
    let is_acronym = |name: &&str| name.len() > 2 && name.bytes().all(|byte| byte.is_ascii_uppercase());
    let acronym = variants.iter().chain([&name]).any(is_acronym);
    [
        (variants.len() > 2).then_some("clippy::enum_variant_names"),
        acronym.then_some("clippy::upper_case_acronyms"),
    ]
    .into_iter()
    .flatten()
}
