//! Compares the user's code with the API: what has to be added, and what has lost its operation.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use super::outline::Implementation;
use super::scope::Scope;
use super::sources::{Source, Sources};
use crate::emit::{self, Stub};
use crate::report::{Failed, Place, Report};
use crate::text::counted;

#[derive(Default)]
pub(super) struct Plan {
    /// The files that change or are new, with all their text.
    pub files: Vec<(PathBuf, String)>,
    /// A line for each thing that is missing.
    pub missing: Vec<String>,
    pub methods: usize,
    /// A line for each method or controller that the document no longer has.
    pub gone: Vec<String>,
}

pub(super) struct Planner<'a> {
    sources: &'a Sources,
    stubs: &'a [Stub<'a>],
    implementations: Vec<(&'a Source, &'a Implementation, Scope<'a>)>,
    /// The path of the generated module.
    generated: Vec<String>,
    /// What is added to each file that exists, by offset.
    additions: IndexMap<&'a Path, Vec<(usize, String)>>,
    plan: Plan,
}

impl<'a> Planner<'a> {
    pub fn new(sources: &'a Sources, stubs: &'a [Stub<'a>]) -> Self {
        let all = sources
            .own
            .iter()
            .flat_map(|source| source.outline.implementations.iter().map(move |it| (source, it)));
        let implementations = all.map(|(source, it)| (source, it, Scope::of(source, it))).collect();
        let (generated, additions, plan) = Default::default();
        let planner = Self { sources, stubs, implementations, generated, additions, plan };
        Self { generated: planner.find_generated(), ..planner }
    }

    /// `folder` is `src`, and `implementor` the path of the type that new controllers are for, if it is stated.
    pub fn plan(
        mut self,
        folder: &Path,
        implementor: Option<&str>,
        report: &mut Report,
    ) -> Result<Plan, Failed> {
        self.complete_implementations().map_err(|error| report.fail(Place::Nowhere, error.to_string()))?;
        let is_implemented =
            |stub: &&Stub<'_>| self.implementations.iter().any(|(.., scope)| scope.name() == stub.name);
        let absent = Vec::from_iter(self.stubs.iter().filter(|stub| !is_implemented(stub)));
        if !absent.is_empty() {
            self.add_files(&absent, folder, implementor, report)?;
        }
        for source in &self.sources.own {
            let additions = self.additions.swap_remove(source.path.as_path());
            self.plan.files.extend(additions.map(|additions| (source.path.clone(), source.with(additions))));
        }
        Ok(self.plan)
    }

    fn complete_implementations(&mut self) -> Result<(), emit::Error> {
        let bare = |name: &str| name.trim_start_matches("r#").to_owned();
        for (source, implementation, scope) in &self.implementations {
            let Some(stub) = self.stubs.iter().find(|stub| stub.name == scope.name()) else {
                let is_ours = |origin: &&[String]| {
                    origin.split_last().is_some_and(|(_, api)| api.last() == self.generated.last())
                };
                if scope.name().ends_with("Controller") && scope.origins().iter().any(is_ours) {
                    let place = source.place(implementation.start);
                    self.plan.gone.push(format!("{place}: the document has no `{}` any more", scope.name()));
                }
                continue;
            };
            for (name, at) in &implementation.methods {
                if !stub.methods.iter().any(|method| bare(method.name) == bare(name)) {
                    let what = if stub.module.is_some() { "operation" } else { "security scheme" };
                    self.plan.gone.push(format!("{}: the {what} of `{name}` is gone", source.place(*at)));
                }
            }
            let is_there =
                |name: &str| implementation.methods.iter().any(|(known, _)| bare(known) == bare(name));
            let missing = Vec::from_iter(stub.methods.iter().filter(|method| !is_there(method.name)));
            if missing.is_empty() {
                continue;
            }
            let text = stub.methods(&missing, &scope.within(&self.generated, stub.module))?;
            let addition = source.appending(implementation.start, implementation.end, &text);
            self.additions.entry(&source.path).or_default().push(addition);
            let names = Vec::from_iter(missing.iter().map(|method| format!("`{}`", method.name)));
            self.plan.missing.push(format!("{} in {}", names.join(", "), source.path.display()));
            self.plan.methods += missing.len();
        }
        Ok(())
    }

    fn add_files(
        &mut self,
        stubs: &[&Stub<'_>],
        folder: &Path,
        implementor: Option<&str>,
        report: &mut Report,
    ) -> Result<(), Failed> {
        let Some(implementor) = implementor.map(str::to_owned).or_else(|| self.find_implementor()) else {
            let message = "nothing shows which type is to implement the new traits";
            report.error_at(Place::Nowhere, message).help("name it, as in `--for crate::App`");
            return Err(Failed);
        };
        for stub in stubs {
            let path = folder.join(stub.file_name());
            if path.symlink_metadata().is_ok() || path.with_extension("").join("mod.rs").exists() {
                let message = format!(
                    "the module of `{}` exists already, and does not implement `{}`",
                    path.display(),
                    stub.name
                );
                let help = format!(
                    "write an empty `impl {} for …` where you want it, and run this again",
                    stub.name
                );
                report.error_at(Place::Nowhere, message).help(help);
            }
            let text = stub.file(&implementor, &self.generated.join("::"));
            let text = text.map_err(|error| report.fail(Place::Nowhere, error.to_string()))?;
            let methods = counted(stub.methods.len(), "method");
            self.plan.missing.push(format!("`{}` in {}, with {methods}", stub.name, path.display()));
            self.plan.methods += stub.methods.len();
            self.plan.files.push((path, text));
        }
        let mut controllers = Vec::from_iter(stubs.iter().filter_map(|stub| stub.module));
        let mut in_root =
            Vec::from_iter(stubs.iter().any(|stub| stub.module.is_none()).then_some("security"));
        match self.sources.own.iter().find(|source| source.module == ["controllers"]) {
            Some(list) => self.declare(list, &controllers),
            None if controllers.is_empty() => {}
            None => {
                controllers.sort_unstable();
                let text = controllers.iter().map(|name| format!("mod {name};\n")).collect();
                self.plan.files.push((folder.join("controllers/mod.rs"), text));
                in_root.push("controllers");
            }
        }
        // Of a library and a binary, the library comes first, unless the binary has all the code.
        let roots = || self.sources.own.iter().filter(|source| source.module.is_empty());
        let has_code = |root: &&Source| {
            root.outline.types.iter().any(|it| format!("crate::{}", it.join("::")) == implementor)
        };
        let root = roots().find(has_code).or_else(|| roots().next());
        let missing = || format!("`{}` has neither a lib.rs nor a main.rs", folder.display());
        self.declare(root.ok_or_else(|| report.fail(Place::Nowhere, missing()))?, &in_root);
        report.proceed()
    }

    fn declare(&mut self, parent: &'a Source, modules: &[&str]) {
        for name in
            modules.iter().filter(|name| parent.outline.modules.iter().all(|(known, ..)| known != *name))
        {
            self.additions.entry(&parent.path).or_default().push(parent.declaring(name));
        }
    }

    /// The type that implements most of the traits, or else `App`.
    fn find_implementor(&self) -> Option<String> {
        let ours = self
            .implementations
            .iter()
            .filter(|(.., scope)| self.stubs.iter().any(|stub| stub.name == scope.name()));
        let names = Vec::from_iter(ours.filter_map(|(_, it, _)| it.implementor.as_deref()));
        let name = names.iter().rev().max_by_key(|name| names.iter().filter(|other| other == name).count());
        let name = name.copied().unwrap_or("App");
        let mut types = self
            .sources
            .own
            .iter()
            .flat_map(|source| source.outline.types.iter().map(move |path| (source, path)));
        let (source, path) = types.find(|(_, path)| path.last().is_some_and(|last| last == name))?;
        Some([&["crate".to_owned()][..], &source.module, path].concat().join("::"))
    }

    /// The generated module: the one that the code imports a controller from, or else the one that there is.
    fn find_generated(&self) -> Vec<String> {
        let origins = self.implementations.iter().flat_map(|(.., scope)| {
            let module =
                self.stubs.iter().find(|stub| stub.name == scope.name()).and_then(|stub| stub.module);
            let paths = scope.origins().into_iter().filter_map(<[String]>::split_last);
            paths
                .filter(move |(last, api)| Some(last.as_str()) == module && !api.is_empty())
                .map(|(_, api)| api.to_vec())
        });
        let (absolute, others): (Vec<_>, Vec<_>) =
            origins.partition(|path| path.first().is_some_and(|it| it == "crate"));
        let included = self
            .sources
            .own
            .iter()
            .filter_map(|it| Some([&it.module[..], it.outline.api.as_ref()?].concat()));
        let own = included.chain(self.sources.generated.iter().cloned()).min_by_key(Vec::len);
        let own = own.map(|path| [vec!["crate".to_owned()], path].concat());
        // The others are then paths into another crate.
        absolute
            .into_iter()
            .chain(own)
            .chain(others)
            .next()
            .unwrap_or_else(|| vec!["crate".to_owned(), "api".to_owned()])
    }
}
