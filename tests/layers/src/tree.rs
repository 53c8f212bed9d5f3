//! Reads a crate's modules by following its `mod` items, as the compiler does.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use proc_macro2::Ident;
use syn::visit::Visit;
use syn::{Expr, ExprLit, Item, ItemMod, Lit, Meta};

use crate::paths::{Collector, Mention, attributes_of, is_for_tests, name_of};

/// An index into a crate's modules.
pub(crate) type ModuleId = usize;

pub(crate) const ROOT: ModuleId = 0;

/// Gives the text of a file, if there is one.
type Read<'a> = &'a dyn Fn(&Path) -> Option<String>;

/// The modules of one crate, under all features and without those for tests.
#[derive(Default)]
pub struct Crate {
    pub(crate) modules: Vec<Module>,
    /// The names that `extern crate self as …` gives the root.
    pub(crate) aliases: BTreeSet<String>,
    /// Where each `#[macro_export]` macro is written, though its path is at the root.
    pub(crate) exported_macros: BTreeMap<String, ModuleId>,
}

#[derive(Default)]
pub(crate) struct Module {
    pub name: String,
    pub parent: Option<ModuleId>,
    pub file: PathBuf,
    pub children: BTreeMap<String, ModuleId>,
    /// The names of the items that it defines, modules aside.
    pub items: BTreeSet<String>,
    /// Whether it holds more than `use` and `mod`.
    pub has_code: bool,
    /// The imports come first, since every name is sought among them.
    pub mentions: Vec<Mention>,
}

impl Crate {
    /// Reads the crate whose root is the file `root`. The error names a file that is missing or is not Rust.
    pub fn read(root: &Path, read: Read<'_>) -> Result<Self, String> {
        let mut this = Self::default();
        this.modules.push(Module { name: "crate".to_owned(), file: root.to_owned(), ..Module::default() });
        this.add_file(ROOT, &folder_of(root), read)?;
        for module in &mut this.modules {
            module.mentions.sort_by_key(|mention| mention.import.is_none());
        }
        Ok(this)
    }

    /// `folder` is where the files of the module's children lie.
    fn add_file(&mut self, id: ModuleId, folder: &Path, read: Read<'_>) -> Result<(), String> {
        let path = &self.modules[id].file;
        let text = read(path).ok_or_else(|| format!("{}: cannot be read", path.display()))?;
        let file = syn::parse_file(&text)
            .map_err(|error| format!("{}:{}: {error}", path.display(), error.span().start().line))?;
        if is_for_tests(&file.attrs) { Ok(()) } else { self.add_items(id, &file.items, folder, read) }
    }

    fn add_items(
        &mut self,
        id: ModuleId,
        items: &[Item],
        folder: &Path,
        read: Read<'_>,
    ) -> Result<(), String> {
        for item in items.iter().filter(|item| !is_for_tests(attributes_of(item))) {
            match item {
                Item::Mod(child) => self.add_child(id, child, folder, read)?,
                Item::ExternCrate(it) if it.ident == "self" => {
                    self.aliases.extend(it.rename.iter().map(|(_, alias)| name_of(alias)));
                }
                _ => self.add_item(id, item),
            }
        }
        Ok(())
    }

    fn add_item(&mut self, id: ModuleId, item: &Item) {
        let name = defined_name(item).map(name_of);
        if attributes_of(item).iter().any(|attribute| attribute.path().is_ident("macro_export")) {
            self.exported_macros.extend(name.clone().map(|name| (name, id)));
        }
        let module = &mut self.modules[id];
        module.items.extend(name);
        module.has_code |= !matches!(item, Item::Use(_));
        Collector(&mut module.mentions).visit_item(item);
    }

    fn add_child(
        &mut self,
        parent: ModuleId,
        item: &ItemMod,
        folder: &Path,
        read: Read<'_>,
    ) -> Result<(), String> {
        let (id, name, outer) = (self.modules.len(), name_of(&item.ident), &self.modules[parent].file);
        let mut folder = folder.join(&name);
        let file = match (&item.content, stated_path(item)) {
            (Some(_), _) => outer.clone(),
            (None, Some(stated)) => {
                let file = folder_of(outer).join(stated);
                folder = folder_of(&file);
                file
            }
            (None, None) if read(&folder.join("mod.rs")).is_some() => folder.join("mod.rs"),
            (None, None) => folder.with_extension("rs"),
        };
        self.modules[parent].children.insert(name.clone(), id);
        self.modules.push(Module { name, parent: Some(parent), file, ..Module::default() });
        match &item.content {
            Some((_, items)) => self.add_items(id, items, &folder, read),
            None => self.add_file(id, &folder, read),
        }
    }

    /// The module and those around it, from the inside out.
    pub(crate) fn ancestors(&self, id: ModuleId) -> impl Iterator<Item = ModuleId> {
        std::iter::successors(Some(id), |id| self.modules[*id].parent)
    }

    /// Such as `load::read`, or `crate` for the root.
    pub(crate) fn path_of(&self, id: ModuleId) -> String {
        match self.modules[id].parent {
            None | Some(ROOT) => self.modules[id].name.clone(),
            Some(parent) => format!("{}::{}", self.path_of(parent), self.modules[id].name),
        }
    }

    /// Whether it only gives other names to what is defined elsewhere.
    pub(crate) fn only_reexports(&self, id: ModuleId) -> bool {
        let module = &self.modules[id];
        !module.has_code && module.children.values().all(|child| self.only_reexports(*child))
    }
}

fn folder_of(file: &Path) -> PathBuf {
    file.with_file_name("")
}

/// The value of `#[path = "…"]`.
fn stated_path(item: &ItemMod) -> Option<String> {
    item.attrs.iter().find_map(|attribute| match &attribute.meta {
        Meta::NameValue(pair) if pair.path.is_ident("path") => match &pair.value {
            Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text.value()),
            _ => None,
        },
        _ => None,
    })
}

fn defined_name(item: &Item) -> Option<&Ident> {
    match item {
        Item::Const(it) => Some(&it.ident),
        Item::Enum(it) => Some(&it.ident),
        Item::Fn(it) => Some(&it.sig.ident),
        Item::Macro(it) => it.ident.as_ref(),
        Item::Static(it) => Some(&it.ident),
        Item::Struct(it) => Some(&it.ident),
        Item::Trait(it) => Some(&it.ident),
        Item::Type(it) => Some(&it.ident),
        _ => None,
    }
}
