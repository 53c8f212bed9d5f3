//! Finds and resolves every reference that the entry document leads to.

use std::collections::VecDeque;
use std::path::PathBuf;

use foldhash::HashSet;
use indexmap::IndexMap;
use specus_common::Json;

use super::files::{ENTRY, Files, Location};
use super::resolve::{Lookup, Resolver, Unresolved};
use crate::load::structure::{Kind, Notation, Role, references_in, walk};
use crate::load::uri;
use crate::report::{Diagnostic, Place, Report};
use crate::tree::{address, below};

/// A reference as it is written.
pub(super) struct Reference {
    /// The address of its text.
    address: usize,
    pub holder: Location,
    key: String,
    pub text: String,
    pub notation: Notation,
    /// What it must name.
    pub kind: Kind,
}

impl Reference {
    pub fn place(&self, files: &Files) -> Place {
        files.place(self.holder.file, &below(&self.holder.pointer, &self.key))
    }

    /// The rules that would find fault with what is only missing because this reference is broken.
    fn doubted(&self) -> &'static [&'static str] {
        let parent = self.holder.pointer.rsplit('/').nth(1);
        let is_included =
            matches!(parent, None | Some("" | "allOf" | "anyOf" | "oneOf" | "schemas" | "definitions"));
        match self.kind {
            Kind::SCHEMA if !is_included => &[],
            Kind::SCHEMA | Kind::Many(Role::Schema) => {
                &["undeclared-property", "undefined-property", "stray-mapping"]
            }
            Kind::One(Role::RequestBody) => &["body-without-content"],
            Kind::One(Role::SecurityScheme) => &["unusable-security-scheme"],
            Kind::Many(Role::SecurityScheme) | Kind::One(Role::Components) => &["unknown-security-scheme"],
            Kind::One(Role::PathItem | Role::Paths | Role::Operation) => {
                &["undefined-link", "undeclared-path-variable"]
            }
            Kind::One(Role::Parameter) | Kind::Many(Role::Parameter) => &[
                "malformed-expression",
                "repeated-parameter",
                "undeclared-path-variable",
                "undefined-link",
                "unreachable-operation",
                "unusable-parameter",
            ],
            _ => &[],
        }
    }

    /// An error where code depends on the reference, and otherwise a warning.
    fn complain<'r>(&self, place: Place, message: String, report: &'r mut Report) -> &'r mut Diagnostic {
        if self.kind.shapes_code() {
            return report.broken(place, message, self.doubted());
        }
        report.warn_at(
            "unresolved-reference",
            place,
            message + "; no code depends on it, so it stays as it is",
        )
    }
}

/// A reference that names something.
pub(super) struct Resolved {
    pub reference: Reference,
    pub target: Location,
    pub lookup: Lookup,
}

/// The resolved references, by the address of their text, in the order of discovery.
pub(super) type References = IndexMap<usize, Resolved, foldhash::fast::RandomState>;

struct Discovery<'d, 'a> {
    files: &'d mut Files<'a>,
    maps: &'d [(String, PathBuf)],
    report: &'d mut Report,
    scanned: HashSet<(Location, Kind)>,
    pending: VecDeque<Reference>,
    references: References,
}

pub(super) fn discover(files: &mut Files, maps: &[(String, PathBuf)], report: &mut Report) -> References {
    let (scanned, pending, references) = Default::default();
    let mut discovery = Discovery { files, maps, report, scanned, pending, references };
    discovery.scan(Location { file: ENTRY, pointer: String::new() }, Kind::ROOT);
    // A URL may be declared by a file that is read later, so failures are tried again for as long as
    // anything new is found.
    let failures = loop {
        let (mut failures, known) = (Vec::new(), (discovery.references.len(), discovery.files.count()));
        while let Some(reference) = discovery.pending.pop_front() {
            failures.extend(discovery.follow(reference));
        }
        if failures.is_empty() || known == (discovery.references.len(), discovery.files.count()) {
            break failures;
        }
        discovery.pending.extend(failures.into_iter().map(|(reference, _)| reference));
    };
    for (index, (reference, unresolved)) in failures.into_iter().enumerate() {
        discovery.explain(&reference, unresolved, index < SUGGESTIONS);
    }
    discovery.break_loops();
    discovery.references
}

/// How many unresolved references get a suggestion, each of which costs a look at every name.
const SUGGESTIONS: usize = 100;

impl Discovery<'_, '_> {
    fn scan(&mut self, location: Location, kind: Kind) {
        if !self.scanned.insert((location.clone(), kind)) {
            return;
        }
        self.files.index(&location, kind);
        let Some(part) = self.files.node(&location) else { return };
        walk(part, kind, &location.pointer, &mut |node, kind, at| {
            self.pending.extend(references_in(node, kind).map(|found| Reference {
                address: address(found.value),
                holder: Location { file: location.file, pointer: at.to_owned() },
                key: found.key.to_owned(),
                text: found.text.to_owned(),
                notation: found.notation,
                kind: found.kind,
            }));
        });
    }

    /// Resolves a reference, and scans what it names. A failure comes back, since it may yet be mended.
    fn follow(&mut self, reference: Reference) -> Option<(Reference, Unresolved)> {
        // One text can be reached as several kinds. The one that code depends on is held to the most.
        if self
            .references
            .get(&reference.address)
            .is_some_and(|resolved| resolved.reference.kind.shapes_code() || !reference.kind.shapes_code())
        {
            return None;
        }
        let mut resolver = Resolver { files: self.files, maps: self.maps, report: self.report, hops: 0 };
        let is_name = reference.notation == Notation::Mapping && !reference.text.contains(['#', '/']);
        let (target, lookup) = match resolver.resolve(&reference.holder, &reference.text, reference.kind) {
            // Where no file has that name, it was data after all.
            Ok((_, Lookup::Guess)) | Err(Unresolved::Url(_)) if reference.kind == Kind::DATA => return None,
            Err(Unresolved::File(fault)) if reference.kind == Kind::DATA && fault.place == Place::Nowhere => {
                return None;
            }
            Ok((target, Lookup::Guess)) if is_name && target.file == ENTRY => return None,
            Ok((target, Lookup::Guess)) if is_name => (target, Lookup::Indirect),
            Ok(found) => found,
            Err(_) if is_name => return None,
            Err(unresolved) => return Some((reference, unresolved)),
        };
        if lookup == Lookup::Guess {
            let meant = uri::local(&target.pointer);
            let whose = if target.file == reference.holder.file { "" } else { " of the main document" };
            let message = format!("`{}` names nothing, and is read as `{meant}`{whose}", reference.text);
            self.report
                .warn_at("guessed-reference", reference.place(self.files), message)
                .help("write the reference in full");
        }
        if !self.fits(&reference, &target) {
            return None;
        }
        // The entry's own parts have been scanned, unless they stand where no such part belongs.
        let is_scanned = target.file == ENTRY
            && (!reference.kind.shapes_code() || Kind::ROOT.at(&target.pointer) == reference.kind);
        if !is_scanned {
            // A schema resource is bundled whole, or the references within it would break.
            if let Some(resource) = self.files.get(target.file).resources.outermost(&target.pointer) {
                self.scan(Location { file: target.file, pointer: resource.to_owned() }, Kind::SCHEMA);
            }
            self.scan(target.clone(), reference.kind);
        }
        self.references.insert(reference.address, Resolved { reference, target, lookup });
        None
    }

    /// Whether the target can stand where the reference does. Says so where it cannot.
    fn fits(&mut self, reference: &Reference, target: &Location) -> bool {
        let Some(node) = self.files.node(target) else { return false };
        let is_member = |member: &Json| matches!(member, Json::Object(_) | Json::Bool(_));
        let found = match (reference.kind, node) {
            _ if !reference.kind.shapes_code() => return true,
            (Kind::SCHEMA, Json::Bool(_)) | (Kind::Many(_), Json::Array(_)) => return true,
            // `properties: {$ref: Pet}` would make a property of each of the pet's keywords.
            (Kind::Many(Role::Schema), Json::Object(object))
                if !object.iter().all(|(key, member)| key == "$ref" || is_member(member)) =>
            {
                let message =
                    format!("`{}` names one schema where several belong, and is ignored", reference.text);
                self.report
                    .warn_at("misplaced-reference", reference.place(self.files), message)
                    .help("move it into `allOf`");
                return false;
            }
            (_, Json::Object(_)) => return true,
            (_, Json::Array(_)) => "a list",
            (_, Json::Null) => "an empty value",
            _ => "a plain value",
        };
        let message = format!("`{}` names {found}, where an object belongs", reference.text);
        reference.complain(reference.place(self.files), message, self.report);
        false
    }

    fn explain(&mut self, reference: &Reference, unresolved: Unresolved, suggest: bool) {
        let (place, text) = (reference.place(self.files), &reference.text);
        let is_broken_file = matches!(&unresolved, Unresolved::File(fault) if fault.place != Place::Nowhere);
        match unresolved {
            // Bundlers leave mappings to nothing behind. The stage that reads discriminators warns of them.
            _ if reference.notation == Notation::Mapping && !is_broken_file => {}
            Unresolved::Url(url) => {
                let message =
                    format!("`{url}` is not defined here, and the generator never uses the network");
                reference
                    .complain(place, message, self.report)
                    .help(format!("save it, and pass `--map {url}=FILE`"));
            }
            Unresolved::File(fault) => {
                let place = if fault.place == Place::Nowhere { place } else { fault.place };
                let diagnostic = reference.complain(place, fault.message, self.report);
                if let Some(help) = fault.help {
                    diagnostic.help(help);
                }
            }
            Unresolved::Anchor(name) => {
                reference
                    .complain(
                        place,
                        format!("`{text}` names nothing: no schema has the anchor `{name}`"),
                        self.report,
                    )
                    .help("a JSON pointer starts with `#/`");
            }
            Unresolved::Key(last, key) => {
                let parent =
                    if last.pointer.is_empty() { "the file".into() } else { format!("`#{}`", last.pointer) };
                let diagnostic = reference.complain(
                    place,
                    format!("`{text}` names nothing: {parent} has no `{key}`"),
                    self.report,
                );
                let known = self.files.node(&last).filter(|_| suggest).into_iter().flat_map(Json::members);
                diagnostic.suggest(&key, known.map(|(key, _)| key));
            }
        }
    }

    /// Reports and drops each reference that leads back to itself through nothing but references.
    fn break_loops(&mut self) {
        let next = |resolved: &Resolved| {
            self.references.get_index_of(&address(self.files.node(&resolved.target)?.get("$ref")?))
        };
        // Each is marked with the first chain that passed it, so all chains together take one pass.
        let mut passed = vec![None; self.references.len()];
        let mut looping = HashSet::default();
        for start in 0..self.references.len() {
            let mut current = Some(start);
            while let Some(index) = current
                && let (Some(mark), Some((address, resolved))) =
                    (passed.get_mut(index), self.references.get_index(index))
            {
                if *mark == Some(start) {
                    let message = format!(
                        "`{}` leads back to itself, through nothing but references",
                        resolved.reference.text
                    );
                    let place = resolved.reference.place(self.files);
                    // No later stage is made for such a loop, so not even `check` goes on.
                    match resolved.reference.kind.shapes_code() {
                        true => self.report.error_at(place, message),
                        false => resolved.reference.complain(place, message, self.report),
                    };
                    looping.insert(*address);
                }
                current = if mark.is_none() { next(resolved) } else { None };
                mark.get_or_insert(start);
            }
        }
        self.references.retain(|address, _| !looping.contains(address));
    }
}
