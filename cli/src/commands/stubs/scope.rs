//! The names that are in scope at an `impl` of the user's. A new method has to compile without a new import.

use super::outline::{Implementation, Import};
use super::sources::Source;
use crate::emit::Spelling;

pub(super) struct Scope<'a> {
    imports: Vec<&'a Import>,
    source: &'a Source,
    /// The path of the trait, with its first name looked up among the imports.
    path: Vec<String>,
}

/// A scope, for the methods of one trait.
pub(super) struct Within<'a> {
    scope: &'a Scope<'a>,
    /// The path of the trait's module.
    module: Vec<String>,
}

impl<'a> Scope<'a> {
    pub fn of(source: &'a Source, implementation: &Implementation) -> Self {
        let imports = source.outline.imports.iter().filter(|import| import.scope == implementation.scope);
        let mut scope = Self { imports: imports.collect(), source, path: Vec::new() };
        if let [first, rest @ ..] = implementation.path.as_slice() {
            scope.path = [scope.imported(first).unwrap_or(std::slice::from_ref(first)), rest].concat();
        }
        scope
    }

    /// The trait's own name, whatever it is imported as.
    pub fn name(&self) -> &str {
        self.path.last().map_or("", String::as_str)
    }

    /// The modules that the trait may come from.
    pub fn origins(&self) -> Vec<&[String]> {
        match self.path.split_last() {
            Some((_, module)) if !module.is_empty() => vec![module],
            _ => self.imports.iter().filter(|it| it.name == "*").map(|it| it.path.as_slice()).collect(),
        }
    }

    /// `generated` is the path of the API, for where the imports do not tell the trait's module.
    pub fn within(&'a self, generated: &[String], module: Option<&str>) -> Within<'a> {
        let stated = self.origins().into_iter().find(|path| path.last().map(String::as_str) == module);
        let whole = || generated.iter().cloned().chain(module.map(str::to_owned)).collect();
        Within { scope: self, module: stated.map_or_else(whole, <[String]>::to_vec) }
    }

    fn imported(&self, name: &str) -> Option<&'a [String]> {
        self.imports.iter().find(|import| import.name == name).map(|import| import.path.as_slice())
    }

    /// A path within a module, as briefly as the imports allow.
    fn spell(&self, module: &[String], path: &str) -> String {
        let first = path.split("::").next().unwrap_or_default();
        let from_module = || self.imports.iter().filter(|import| import.path == module);
        let is_defined_here =
            self.source.outline.types.iter().any(|it| it.last().is_some_and(|name| name == first));
        let is_in_scope = match self.imported(first) {
            Some(whole) => whole.split_last().is_some_and(|(name, origin)| name == first && origin == module),
            None => !is_defined_here && from_module().any(|import| import.name == "*"),
        };
        match from_module().find(|import| !["*", "_"].contains(&import.name.as_str())) {
            _ if is_in_scope => path.to_owned(),
            Some(import) => format!("{}::{path}", import.name),
            None => format!("{}::{path}", module.join("::")),
        }
    }
}

impl Spelling for Within<'_> {
    fn runtime(&self, name: &str) -> String {
        self.scope.spell(&["specus".to_owned()], name)
    }

    fn generated(&self, path: &str) -> String {
        self.scope.spell(&self.module, path)
    }
}
