//! Finds and resolves every reference that the entry document leads to.

use std::collections::VecDeque;
use std::path::PathBuf;

use foldhash::HashSet;
use indexmap::IndexMap;
use specus_common::Json;

use super::files::{ENTRY, Files, Spot};
use super::resolve::{Miss, Resolver, Route};
use crate::load::structure::{Form, Kind, Role, references, walk};
use crate::load::uri;
use crate::report::{Diagnostic, Place, Report};
use crate::tree::{address, below};

/// A reference as it is written.
pub(super) struct Site {
    /// The address of its text.
    address: usize,
    pub holder: Spot,
    key: String,
    pub text: String,
    pub form: Form,
    pub kind: Kind,
}

impl Site {
    pub fn place(&self, files: &Files) -> Place {
        files.place(self.holder.file, &below(&self.holder.pointer, &self.key))
    }

    /// An error where code depends on the reference, and otherwise a warning.
    fn complain<'r>(&self, place: Place, message: String, report: &'r mut Report) -> &'r mut Diagnostic {
        if self.kind.shapes_code() {
            return report.error_at(place, message);
        }
        report.warn_at(
            "unresolved-reference",
            place,
            message + "; no code depends on it, so it stays as it is",
        )
    }
}

/// A reference that names something.
pub(super) struct Link {
    pub site: Site,
    pub target: Spot,
    pub route: Route,
}

/// The links, by the address of their text, in the order of discovery.
pub(super) type Links = IndexMap<usize, Link, foldhash::fast::RandomState>;

struct Discovery<'d, 'a> {
    files: &'d mut Files<'a>,
    maps: &'d [(String, PathBuf)],
    report: &'d mut Report,
    scanned: HashSet<(Spot, Kind)>,
    pending: VecDeque<Site>,
    links: Links,
}

pub(super) fn discover(files: &mut Files, maps: &[(String, PathBuf)], report: &mut Report) -> Links {
    let (scanned, pending, links) = Default::default();
    let mut discovery = Discovery { files, maps, report, scanned, pending, links };
    discovery.scan(Spot { file: ENTRY, pointer: String::new() }, Kind::ROOT);
    // A URL may be declared by a file that is read later, so misses get another turn while links are made.
    let misses = loop {
        let (mut misses, known) = (Vec::new(), (discovery.links.len(), discovery.files.count()));
        while let Some(site) = discovery.pending.pop_front() {
            misses.extend(discovery.follow(site));
        }
        if misses.is_empty() || known == (discovery.links.len(), discovery.files.count()) {
            break misses;
        }
        discovery.pending.extend(misses.into_iter().map(|(site, _)| site));
    };
    for (index, (site, miss)) in misses.into_iter().enumerate() {
        discovery.explain(&site, miss, index < SUGGESTIONS);
    }
    discovery.break_loops();
    discovery.links
}

/// How many misses get a suggestion, each of which costs a look at every name.
const SUGGESTIONS: usize = 100;

impl Discovery<'_, '_> {
    fn scan(&mut self, spot: Spot, kind: Kind) {
        if !self.scanned.insert((spot.clone(), kind)) {
            return;
        }
        self.files.index(&spot, kind);
        let Some(part) = self.files.node(&spot) else { return };
        walk(part, kind, &spot.pointer, &mut |node, kind, at| {
            self.pending.extend(references(node, kind).map(|reference| Site {
                address: address(reference.value),
                holder: Spot { file: spot.file, pointer: at.to_owned() },
                key: reference.key.to_owned(),
                text: reference.text.to_owned(),
                form: reference.form,
                kind: reference.kind,
            }));
        });
    }

    fn follow(&mut self, site: Site) -> Option<(Site, Miss)> {
        if self
            .links
            .get(&site.address)
            .is_some_and(|link| link.site.kind.shapes_code() || !site.kind.shapes_code())
        {
            return None;
        }
        let mut resolver = Resolver { files: self.files, maps: self.maps, report: self.report, hops: 0 };
        let is_name = site.form == Form::Mapping && !site.text.contains(['#', '/']);
        let (target, route) = match resolver.resolve(&site.holder, &site.text, site.kind) {
            // Where no file has that name, it was data after all.
            Ok((_, Route::Guess)) | Err(Miss::Url(_)) if site.kind == Kind::DATA => return None,
            Err(Miss::File(fault)) if site.kind == Kind::DATA && fault.place == Place::Nowhere => {
                return None;
            }
            Ok((target, Route::Guess)) if is_name && target.file == ENTRY => return None,
            Ok((target, Route::Guess)) if is_name => (target, Route::Indirect),
            Ok(found) => found,
            Err(_) if is_name => return None,
            Err(miss) => return Some((site, miss)),
        };
        if route == Route::Guess {
            let meant = uri::local(&target.pointer);
            let whose = if target.file == site.holder.file { "" } else { " of the main document" };
            let message = format!("`{}` names nothing, and is read as `{meant}`{whose}", site.text);
            self.report
                .warn_at("guessed-reference", site.place(self.files), message)
                .help("write the reference in full");
        }
        if !self.fits(&site, &target) {
            return None;
        }
        // The entry's own parts have been scanned, unless they stand where no such part belongs.
        let is_scanned =
            target.file == ENTRY && (!site.kind.shapes_code() || Kind::ROOT.at(&target.pointer) == site.kind);
        if !is_scanned {
            // A schema resource is bundled whole, or the references within it would break.
            if let Some(resource) = self.files.get(target.file).resources.outermost(&target.pointer) {
                self.scan(Spot { file: target.file, pointer: resource.to_owned() }, Kind::SCHEMA);
            }
            self.scan(target.clone(), site.kind);
        }
        self.links.insert(site.address, Link { site, target, route });
        None
    }

    /// Whether the target can stand where the reference does. Says so where it cannot.
    fn fits(&mut self, site: &Site, target: &Spot) -> bool {
        let Some(node) = self.files.node(target) else { return false };
        let is_member = |member: &Json| matches!(member, Json::Object(_) | Json::Bool(_));
        let found = match (site.kind, node) {
            _ if !site.kind.shapes_code() => return true,
            (Kind::SCHEMA, Json::Bool(_)) | (Kind::Many(_), Json::Array(_)) => return true,
            // `properties: {$ref: Pet}` would make a property of each of the pet's keywords.
            (Kind::Many(Role::Schema), Json::Object(object))
                if !object.iter().all(|(key, member)| key == "$ref" || is_member(member)) =>
            {
                let message =
                    format!("`{}` names one schema where several belong, and is ignored", site.text);
                self.report
                    .warn_at("misplaced-reference", site.place(self.files), message)
                    .help("move it into `allOf`");
                return false;
            }
            (_, Json::Object(_)) => return true,
            (_, Json::Array(_)) => "a list",
            (_, Json::Null) => "an empty value",
            _ => "a plain value",
        };
        let message = format!("`{}` names {found}, where an object belongs", site.text);
        site.complain(site.place(self.files), message, self.report);
        false
    }

    fn explain(&mut self, site: &Site, miss: Miss, suggest: bool) {
        let (place, text) = (site.place(self.files), &site.text);
        let is_broken_file = matches!(&miss, Miss::File(fault) if fault.place != Place::Nowhere);
        match miss {
            // Bundlers leave mappings to nothing behind. The stage that reads discriminators warns of them.
            _ if site.form == Form::Mapping && !is_broken_file => {}
            Miss::Url(url) => {
                let message =
                    format!("`{url}` is not defined here, and the generator never uses the network");
                site.complain(place, message, self.report)
                    .help(format!("save it, and pass `--map {url}=FILE`"));
            }
            Miss::File(fault) => {
                let place = if fault.place == Place::Nowhere { place } else { fault.place };
                let diagnostic = site.complain(place, fault.message, self.report);
                if let Some(help) = fault.help {
                    diagnostic.help(help);
                }
            }
            Miss::Anchor(name) => {
                site.complain(
                    place,
                    format!("`{text}` names nothing: no schema has the anchor `{name}`"),
                    self.report,
                )
                .help("a JSON pointer starts with `#/`");
            }
            Miss::Key(last, key) => {
                let parent =
                    if last.pointer.is_empty() { "the file".into() } else { format!("`#{}`", last.pointer) };
                let diagnostic = site.complain(
                    place,
                    format!("`{text}` names nothing: {parent} has no `{key}`"),
                    self.report,
                );
                let known = self.files.node(&last).filter(|_| suggest).into_iter().flat_map(Json::members);
                diagnostic.suggest(&key, known.map(|(key, _)| key));
            }
        }
    }

    /// Reports and drops each link that leads back to itself through nothing but references.
    fn break_loops(&mut self) {
        let next =
            |link: &Link| self.links.get_index_of(&address(self.files.node(&link.target)?.get("$ref")?));
        // Each link is marked with the first chain that passed it, so all chains together take one pass.
        let mut passed = vec![None; self.links.len()];
        let mut looping = HashSet::default();
        for start in 0..self.links.len() {
            let mut current = Some(start);
            while let Some(index) = current
                && let (Some(mark), Some((address, link))) =
                    (passed.get_mut(index), self.links.get_index(index))
            {
                if *mark == Some(start) {
                    let message =
                        format!("`{}` leads back to itself, through nothing but references", link.site.text);
                    link.site.complain(link.site.place(self.files), message, self.report);
                    looping.insert(*address);
                }
                current = if mark.is_none() { next(link) } else { None };
                mark.get_or_insert(start);
            }
        }
        self.links.retain(|address, _| !looping.contains(address));
    }
}
