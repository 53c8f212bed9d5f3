//! Builds the bundle, by copying the entry document with each reference redirected or inlined.

use specus_common::{Json, Object};

use super::discover::{References, Resolved};
use super::files::{ENTRY, Files, Location};
use super::placement::{Placement, section};
use super::resolve::Lookup;
use crate::load::read::MAX_DEPTH;
use crate::load::structure::{Kind, Notation};
use crate::load::uri;
use crate::report::{Failed, Moves, Report};
use crate::tree::{address, below, is_collection, put};

/// How many values inlining may add, beyond one for each byte that was read.
const SPARE_VALUES: usize = 500_000;

/// What becomes of a reference.
enum Rewrite {
    Keep,
    Point(String),
    Inline,
}

/// Whether a reference within the entry stays as it is written.
pub(super) fn stays(resolved: &Resolved, files: &Files) -> bool {
    let within_entry = resolved.reference.holder.file == ENTRY && resolved.target.file == ENTRY;
    within_entry
        && may_refer(resolved, files)
        && matches!(resolved.lookup, Lookup::Fragment | Lookup::Global | Lookup::Relative)
}

/// Whether a reference may stand there. What one in an extension means is its readers' business.
fn may_refer(Resolved { reference, .. }: &Resolved, files: &Files) -> bool {
    reference.kind == Kind::SCHEMA
        || reference.kind == Kind::EXTENSION
        || section(reference.kind, files.standard).is_some()
}

struct Copier<'c, 'a> {
    files: &'c Files<'a>,
    references: &'c References,
    placement: &'c Placement,
    report: &'c mut Report,
    moves: Moves,
    /// The references that are being inlined, outermost first, each with the pointer of its copy.
    inlining: Vec<(&'c Resolved, String)>,
    budget: usize,
}

pub(super) fn bundle(
    files: &Files,
    references: &References,
    report: &mut Report,
) -> Result<(Json, Moves), Failed> {
    let placement = Placement::choose(files, references);
    let budget = SPARE_VALUES + report.sources.size();
    let mut copier = Copier {
        files,
        references,
        placement: &placement,
        report,
        moves: Moves::default(),
        inlining: Vec::new(),
        budget,
    };
    let mut root = copier.value(&files.get(ENTRY).tree, "", 0)?;
    for (location, destination) in &placement.added {
        let part = copier.part(location, destination, 0)?;
        put(&mut root, destination, part);
    }
    Ok((root, copier.moves))
}

impl<'c> Copier<'c, '_> {
    fn part(&mut self, location: &Location, to: &str, depth: usize) -> Result<Json, Failed> {
        let copy = self.files.node(location).map_or(Ok(Json::Null), |node| self.value(node, to, depth))?;
        // If the part is an inlined reference itself, its origin has been noted, and is the better one.
        if !self.moves.has(to) {
            self.note(location.file, location.pointer.clone(), to.to_owned());
        }
        Ok(copy)
    }

    fn note(&mut self, file: usize, from: String, to: String) {
        match self.files.get(file).source {
            Some(source) => self.moves.copied(source, from, to),
            None => self.moves.moved(from, to),
        }
    }

    fn value(&mut self, node: &Json, to: &str, depth: usize) -> Result<Json, Failed> {
        self.spend(1 + node.as_str().map_or(0, |text| text.len() / 64), depth)?;
        match node {
            Json::Object(object) => {
                match object.get("$ref").and_then(|text| self.references.get(&address(text))) {
                    Some(resolved) if matches!(self.rewrite(resolved, to), Rewrite::Inline) => {
                        self.inline(resolved, object, to, depth)
                    }
                    _ => {
                        let members = object
                            .iter()
                            .map(|(key, member)| Ok((key, self.member(member, key, to, depth)?)));
                        members.collect::<Result<Object, _>>().map(Json::Object)
                    }
                }
            }
            Json::Array(items) => {
                let items = items
                    .iter()
                    .enumerate()
                    .map(|(index, item)| self.value(item, &format!("{to}/{index}"), depth + 1));
                items.collect::<Result<_, _>>().map(Json::Array)
            }
            other => Ok(other.clone()),
        }
    }

    fn member(&mut self, member: &Json, key: &str, parent: &str, depth: usize) -> Result<Json, Failed> {
        if is_collection(member) {
            return self.value(member, &below(parent, key), depth + 1);
        }
        match self.references.get(&address(member)).map(|resolved| self.rewrite(resolved, parent)) {
            Some(Rewrite::Point(text)) => Ok(text.into()),
            // In the bundle, the text of a broken reference could name something by chance, even itself.
            None if key == "$ref" && self.report.has_broken_references() => Ok("".into()),
            _ => self.value(member, parent, depth),
        }
    }

    /// The target in the reference's place. Members beside the reference override the target's.
    fn inline(
        &mut self,
        resolved: &'c Resolved,
        holder: &Object,
        to: &str,
        depth: usize,
    ) -> Result<Json, Failed> {
        self.inlining.push((resolved, to.to_owned()));
        let mut copy = self.part(&resolved.target, to, depth)?;
        self.inlining.pop();
        for (key, member) in holder.iter().filter(|(key, _)| *key != "$ref") {
            let at = below(to, key);
            self.moves.forget(&at);
            copy.set(key, self.member(member, key, to, depth)?);
            if !self.moves.has(&at) {
                self.note(resolved.reference.holder.file, below(&resolved.reference.holder.pointer, key), at);
            }
        }
        Ok(copy)
    }

    fn rewrite(&self, resolved: &Resolved, to: &str) -> Rewrite {
        let Resolved { reference, target, lookup } = resolved;
        if stays(resolved, self.files) {
            return Rewrite::Keep;
        }
        let Some(destination) = self.placement.of(target).filter(|_| may_refer(resolved, self.files)) else {
            // A part that holds itself, as a path item does through a callback, refers to its own copy.
            let copy = self.inlining.iter().find(|(outer, _)| outer.target == *target);
            return copy.map_or(Rewrite::Inline, |(_, at)| Rewrite::Point(uri::local(at)));
        };
        // The component that adopted this target must hold it, or it would refer to itself.
        if destination == to && reference.notation == Notation::Static && target.file != ENTRY {
            return Rewrite::Inline;
        }
        let resource = |location: &Location| {
            Some((
                location.file,
                self.files.get(location.file).resources.outermost(&location.pointer)?.to_owned(),
            ))
        };
        let within_resource =
            resource(target).is_some_and(|resources| Some(resources) == resource(&reference.holder));
        // An absolute `$id`, and anything within one schema resource, means the same in the bundle.
        if *lookup == Lookup::Global
            || within_resource && matches!(lookup, Lookup::Fragment | Lookup::Relative)
        {
            return Rewrite::Keep;
        }
        Rewrite::Point(self.by_anchor(resolved).unwrap_or_else(|| uri::local(&destination)))
    }

    /// A `$dynamicRef` is dynamic only while it names an anchor, so it cannot become a pointer.
    fn by_anchor(&self, Resolved { reference, target, .. }: &Resolved) -> Option<String> {
        let anchor =
            Some(uri::split(&reference.text).1).filter(|name| !name.is_empty() && !name.starts_with('/'));
        let anchor = anchor.filter(|_| reference.notation == Notation::Dynamic)?;
        let file = self.files.get(target.file);
        let (resource, uri) = file.resources.scope(&target.pointer);
        let id = file.tree.pointer(resource).and_then(|schema| schema.text("$id")).unwrap_or_default();
        Some(format!("{}#{anchor}", if uri::is_file(uri) { uri::split(id).0 } else { uri }))
    }

    fn spend(&mut self, values: usize, depth: usize) -> Result<(), Failed> {
        let Some((resolved, _)) = self.inlining.last() else { return Ok(()) };
        self.budget = self.budget.saturating_sub(values);
        let message = if depth > MAX_DEPTH || self.inlining.len() > MAX_DEPTH {
            format!("with this reference in place, the document is nested more than {MAX_DEPTH} levels deep")
        } else if self.budget == 0 {
            "the references that are copied into place expand without bound".to_owned()
        } else {
            return Ok(());
        };
        Err(self.report.fail(resolved.reference.place(self.files), message))
    }
}
