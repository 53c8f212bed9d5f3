//! Follows a path through imports and re-exports to the module that defines what it names.

use crate::paths::Mention;
use crate::tree::{Crate, ModuleId, ROOT};

/// What a path names.
#[derive(Clone, Copy)]
pub(crate) enum Target {
    Module(ModuleId),
    ItemOf(ModuleId),
    /// An item of another crate, or a local name.
    Outside,
}

/// Rust keeps modules apart from functions and macros, so one name can stand for both.
#[derive(Clone, Copy, PartialEq)]
enum Prefer {
    Module,
    Item,
}

pub(crate) fn resolve(krate: &Crate, from: ModuleId, mention: &Mention) -> Target {
    let target = Resolver { krate, following: Vec::new(), is_finding_glob: false }.mention(
        from,
        mention,
        Prefer::Item,
    );
    match target {
        // A lone word in an expression is a variable, even where a module has the same name.
        Target::Module(_) if mention.import.is_none() && mention.segments.len() == 1 => Target::Outside,
        _ => target,
    }
}

struct Resolver<'a> {
    krate: &'a Crate,
    /// The imports that are being followed. None can help to resolve itself, and globs may form a ring.
    following: Vec<&'a Mention>,
    /// Whether the source of a glob is being sought. Other globs are not searched for it, since trying
    /// them in every order would take factorial time.
    is_finding_glob: bool,
}

impl<'a> Resolver<'a> {
    fn mention(&mut self, from: ModuleId, mention: &'a Mention, prefer: Prefer) -> Target {
        let is_glob = mention.import.as_ref().is_some_and(|import| import.name.is_none());
        self.following.push(mention);
        let target = self.path(from, &mention.segments, if is_glob { Prefer::Module } else { prefer });
        self.following.pop();
        target
    }

    fn path(&mut self, from: ModuleId, segments: &[String], prefer: Prefer) -> Target {
        let mut target = Target::Module(from);
        for (index, segment) in segments.iter().enumerate() {
            // What follows an item is its variant or method.
            let Target::Module(at) = target else { break };
            let prefer = if index + 1 == segments.len() { prefer } else { Prefer::Module };
            target = match segment.as_str() {
                "crate" => Target::Module(ROOT),
                "self" => target,
                "super" => self.krate.modules[at].parent.map_or(Target::Outside, Target::Module),
                name => match self.name(at, name, prefer) {
                    Some(found) => found,
                    None if index == 0 && self.krate.aliases.contains(name) => Target::Module(ROOT),
                    None if index == 0 || self.has_outside_glob(at) => Target::Outside,
                    // A macro must have defined it there.
                    None => Target::ItemOf(at),
                },
            };
        }
        target
    }

    fn name(&mut self, at: ModuleId, name: &str, prefer: Prefer) -> Option<Target> {
        let module = &self.krate.modules[at];
        let child = module.children.get(name).map(|child| Target::Module(*child));
        let exported = self.krate.exported_macros.get(name).filter(|_| at == ROOT).copied();
        let item = module.items.contains(name).then_some(at).or(exported).map(Target::ItemOf);
        let own = match prefer {
            Prefer::Module => child.or_else(|| self.imported(at, name, prefer)).or(item),
            Prefer::Item => item.or_else(|| self.imported(at, name, prefer)).or(child),
        };
        if self.is_finding_glob {
            return own;
        }
        own.or_else(|| {
            self.imports(at, None).into_iter().find_map(|glob| self.in_glob(at, glob, name, prefer))
        })
    }

    fn imported(&mut self, at: ModuleId, name: &str, prefer: Prefer) -> Option<Target> {
        let import = *self.imports(at, Some(name)).first()?;
        Some(self.mention(at, import, prefer))
    }

    fn in_glob(&mut self, at: ModuleId, glob: &'a Mention, name: &str, prefer: Prefer) -> Option<Target> {
        let Target::Module(source) = self.source_of(at, glob) else { return None };
        self.following.push(glob);
        let target = self.name(source, name, prefer);
        self.following.pop();
        target
    }

    fn source_of(&mut self, at: ModuleId, glob: &'a Mention) -> Target {
        let before = std::mem::replace(&mut self.is_finding_glob, true);
        let source = self.mention(at, glob, Prefer::Module);
        self.is_finding_glob = before;
        source
    }

    fn has_outside_glob(&mut self, at: ModuleId) -> bool {
        let globs = self.imports(at, None);
        globs.into_iter().any(|glob| matches!(self.source_of(at, glob), Target::Outside))
    }

    /// A module's imports of this name, or its globs.
    fn imports(&self, at: ModuleId, name: Option<&str>) -> Vec<&'a Mention> {
        let binds = |mention: &&Mention| mention.import.as_ref().is_some_and(|it| it.name.as_deref() == name);
        let is_free = |mention: &&Mention| !self.following.iter().any(|it| std::ptr::eq(*it, *mention));
        let imports = self.krate.modules[at].mentions.iter().take_while(|it| it.import.is_some());
        imports.filter(binds).filter(is_free).collect()
    }
}
