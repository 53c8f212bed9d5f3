//! Writes types as Rust, and keeps track of what a module has to import for them.

use std::collections::BTreeSet;

use foldhash::HashSet;
use specus_common::casing::Casing;
use specus_common::describe::Scalar;

use crate::api::{Model, Module, Note, Ty, TypeId};

/// How a module imports the notes. Their own name is longer, since `notes` is a likely tag.
pub(super) const NOTES: &str = "export_notes as notes";

/// The names that one module sees.
pub(super) struct Names<'a> {
    pub models: &'a [Model],
    /// The models that stand in this module, and hide what the runtime has of the same name.
    own: Option<&'a HashSet<&'a str>>,
    /// Which module of inline models this is, if it is one.
    module: Option<&'a Module>,
    /// The modules within this one, which hide the crates of their names.
    submodules: Option<&'a HashSet<&'a str>>,
    pub imports: BTreeSet<&'static str>,
    /// The modules and items beside this one that it names.
    pub siblings: BTreeSet<&'static str>,
    /// Whether any type is nested deeply enough for Clippy to object.
    pub is_complex: bool,
}

impl<'a> Names<'a> {
    pub fn new(models: &'a [Model], own: Option<&'a HashSet<&'a str>>) -> Self {
        let (imports, siblings) = Default::default();
        Self { models, own, module: None, submodules: None, imports, siblings, is_complex: false }
    }

    pub fn within(self, module: &'a Module) -> Self {
        Self { module: Some(module), ..self }
    }

    pub fn around(self, submodules: &'a HashSet<&'a str>) -> Self {
        Self { submodules: Some(submodules), ..self }
    }

    /// Whether this is `models` itself.
    fn is_models(&self) -> bool {
        self.own.is_some() && self.module.is_none()
    }

    /// An item of `models`.
    pub fn in_models(&mut self, path: &str) -> String {
        if self.is_models() {
            return path.to_owned();
        }
        self.siblings.insert("models");
        format!("models::{path}")
    }

    /// The path of a model. An operation's models are only named by that operation and by each other.
    pub fn model(&mut self, id: TypeId) -> String {
        let Model { name, module, .. } = &self.models[id];
        match module {
            None => self.in_models(name),
            Some(module) if self.module == Some(module) => name.clone(),
            Some(Module { controller: None, name: module, .. }) => {
                self.in_models(&format!("{module}::{name}"))
            }
            Some(Module { name: module, .. }) => format!("{module}::{name}"),
        }
    }

    /// A path of the user's, with `::` before each crate that a module here would hide.
    pub fn foreign(&self, path: &str) -> String {
        let is_hidden = |piece: &str| {
            piece.split_once("::").zip(self.submodules).is_some_and(|((first, _), all)| all.contains(first))
        };
        let pieces = path.split_inclusive(['<', ',', ' ', '(', '[']);
        pieces.flat_map(|piece| [if is_hidden(piece) { "::" } else { "" }, piece]).collect()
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
            Ty::Named(id) => self.model(*id),
            Ty::Foreign(path) => self.foreign(path),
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
            Scalar::BASE64_URL => return self.runtime("Base64Url"),
            Scalar::DECIMAL => return self.runtime("Decimal"),
            Scalar::DURATION => return self.runtime("IsoDuration"),
            Scalar::TIME => return self.runtime("TimeOfDay"),
            Scalar::IPV4 => "std::net::Ipv4Addr",
            Scalar::IPV6 => "std::net::Ipv6Addr",
            Scalar::Boolean => "bool",
            Scalar::I8 => "i8",
            Scalar::I16 => "i16",
            Scalar::U8 => "u8",
            Scalar::U16 => "u16",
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
        item("specus", &self.imports)
            + &item(if self.module.is_some() { "super::super" } else { "super" }, &self.siblings)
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
