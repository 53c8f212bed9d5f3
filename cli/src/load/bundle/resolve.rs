//! From the text of one reference to the value that it names.

use std::path::{Path, PathBuf};

use specus_common::{Json, pointer};

use super::files::{ENTRY, Files, Location};
use crate::load::read::Unreadable;
use crate::load::structure::{Kind, Role};
use crate::load::uri;
use crate::report::Report;
use crate::tree::below;

/// How many references one pointer may lead through.
const MAX_HOPS: usize = 32;

/// How a reference found its target.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Lookup {
    /// By a fragment alone.
    Fragment,
    /// By a URI that `$id` or `$self` declares, and that is the same wherever the file lies.
    Global,
    /// By a URI that a relative `$id` declares.
    Relative,
    /// By a file's name, or through other references. The text means nothing in the bundle.
    Indirect,
    /// Not by the standard, but by what its author must have meant.
    Guess,
}

/// Why a reference names nothing.
pub(super) enum Unresolved {
    Url(String),
    File(Unreadable),
    /// The last value on the way that exists, and the key that it lacks.
    Key(Location, String),
    Anchor(String),
}

pub(super) struct Resolver<'r, 'a> {
    pub files: &'r mut Files<'a>,
    pub maps: &'r [(String, PathBuf)],
    pub report: &'r mut Report,
    pub hops: usize,
}

impl Resolver<'_, '_> {
    /// What `text` names, as written in the object at `holder`.
    pub fn resolve(
        &mut self,
        holder: &Location,
        text: &str,
        kind: Kind,
    ) -> Result<(Location, Lookup), Unresolved> {
        self.strictly(holder, text, kind).or_else(|unresolved| {
            // Schemas with an `$id` commonly point into the document around them, as do bundlers.
            let in_file = Location { file: holder.file, pointer: String::new() };
            let is_scoped = !self.files.get(holder.file).resources.scope(&holder.pointer).0.is_empty();
            let around = text
                .strip_prefix('#')
                .filter(|_| is_scoped)
                .and_then(|rest| self.fragment(in_file, rest).ok());
            let around = around.map(|(location, direct)| {
                (location, if direct { Lookup::Fragment } else { Lookup::Indirect })
            });
            around.or_else(|| Some((self.guess(holder, text)?, Lookup::Guess))).ok_or(unresolved)
        })
    }

    fn strictly(
        &mut self,
        holder: &Location,
        text: &str,
        kind: Kind,
    ) -> Result<(Location, Lookup), Unresolved> {
        let (uri_part, fragment) = uri::split(text);
        let (resource, lookup) = if uri_part.is_empty() {
            let scope = self.files.get(holder.file).resources.scope(&holder.pointer).0;
            (Location { file: holder.file, pointer: scope.to_owned() }, Lookup::Fragment)
        } else {
            let may_be_prose =
                fragment.is_empty() && matches!(kind, Kind::One(Role::Prose | Role::Extension | Role::Data));
            self.locate(holder, uri_part, may_be_prose)?
        };
        let (location, direct) = self.fragment(resource, fragment)?;
        Ok((location, if direct { lookup } else { Lookup::Indirect }))
    }

    fn locate(
        &mut self,
        holder: &Location,
        uri_part: &str,
        may_be_prose: bool,
    ) -> Result<(Location, Lookup), Unresolved> {
        let file = self.files.get(holder.file);
        let (scope, base) = file.resources.scope(&holder.pointer);
        let by_base = uri::resolve(base, uri_part);
        if let Some(uri) = &by_base
            && let Some(location) = self.files.declaring(uri, holder.file)
        {
            let keeps_base = uri::is_absolute(uri_part)
                || holder.file == ENTRY
                || file.resources.outermost(scope).is_some();
            let is_schema = self.files.get(location.file).resources.outermost(&location.pointer).is_some();
            let is_global = !uri::is_file(uri) && keeps_base && (is_schema || location.file == ENTRY);
            return Ok((location, if is_global { Lookup::Global } else { Lookup::Relative }));
        }
        let mapped = by_base.clone().and_then(|uri| Some((self.mapped(&uri)?, uri)));
        let on_disk = |uri: Option<String>| uri.and_then(|uri| Some((uri::to_path(&uri)?, uri)));
        // A file that gives itself a URL still lies beside the files that it names.
        let beside = on_disk(uri::resolve(&file.uri, uri_part));
        let exists = |(path, _): &(PathBuf, String)| uri::is_file(base) || self.report.sources.exists(path);
        let found = mapped
            .or_else(|| on_disk(by_base.clone()).filter(|(path, _)| self.report.sources.exists(path)))
            .or(beside.filter(exists));
        let (path, uri) =
            found.ok_or_else(|| Unresolved::Url(by_base.unwrap_or_else(|| uri_part.to_owned())))?;
        let file = self
            .files
            .open(&path, &uri, may_be_prose && !is_structured(&path), self.report)
            .map_err(Unresolved::File)?;
        Ok((Location { file, pointer: String::new() }, Lookup::Indirect))
    }

    /// The file that `--map` gives for a URI. The longest URL wins.
    fn mapped(&self, uri: &str) -> Option<PathBuf> {
        let candidates = self.maps.iter().filter_map(|(url, path)| {
            let url = uri::resolve("file:///", uri::split(url).0)?;
            match uri.strip_prefix(url.trim_end_matches('/'))? {
                "" | "/" => Some((url.len(), path.clone())),
                rest => {
                    Some((url.len(), path.join(uri::decode(rest.strip_prefix('/')?).trim_start_matches('/'))))
                }
            }
        });
        candidates.max().map(|(_, path)| path)
    }

    /// What a fragment names within a resource, and whether no other reference lay on the way.
    fn fragment(&mut self, resource: Location, fragment: &str) -> Result<(Location, bool), Unresolved> {
        let file = self.files.get(resource.file);
        if let Some(pointer) = file.resources.fragment(&file.tree, &resource.pointer, fragment) {
            return Ok((Location { file: resource.file, pointer }, true));
        }
        let decoded = uri::decode(fragment);
        if !decoded.starts_with('/') {
            return Err(Unresolved::Anchor(decoded.into_owned()));
        }
        let location =
            pointer::steps(&decoded).try_fold(resource, |location, step| self.step(location, &step))?;
        Ok((location, false))
    }

    /// One step of a pointer, which may lead through a reference, as into a section kept in its own file.
    fn step(&mut self, mut location: Location, step: &str) -> Result<Location, Unresolved> {
        loop {
            let next = Location { file: location.file, pointer: below(&location.pointer, step) };
            if self.files.node(&next).is_some() {
                return Ok(next);
            }
            let text = self.files.node(&location).and_then(|node| node.text("$ref")).map(str::to_owned);
            self.hops += 1;
            let through = text
                .filter(|_| self.hops < MAX_HOPS)
                .and_then(|text| self.strictly(&location, &text, Kind::ROOT).ok());
            match through {
                Some((target, _)) => location = target,
                None => return Err(Unresolved::Key(location, step.to_owned())),
            }
        }
    }

    /// The slips that can mean only one thing: a missing slash, a bare name, or a pointer that means the
    /// entry document from within another file.
    fn guess(&mut self, holder: &Location, text: &str) -> Option<Location> {
        let text = text.trim();
        let fragments = match text.strip_prefix('#') {
            Some(fragment) if fragment.trim_matches('/').is_empty() => return None,
            Some(fragment) => vec![format!("/{}", fragment.trim_matches('/'))],
            None => vec![below("/definitions", text), below("/components/schemas", text)],
        };
        [holder.file, ENTRY].into_iter().find_map(|file| {
            let whole = || Location { file, pointer: String::new() };
            let (location, _) =
                fragments.iter().find_map(|fragment| self.fragment(whole(), fragment).ok())?;
            self.files.node(&location).and_then(Json::as_object).is_some().then_some(location)
        })
    }
}

fn is_structured(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    ["json", "yaml", "yml", ""].iter().any(|known| extension == *known)
}
