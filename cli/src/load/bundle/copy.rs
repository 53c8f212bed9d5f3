//! Builds the bundle, by copying the entry document with each reference pointed home or inlined.

use specus_common::{Json, Object};

use super::discover::{Link, Links};
use super::files::{ENTRY, Files, Spot};
use super::homes::{Homes, section};
use super::resolve::Route;
use crate::load::read::MAX_DEPTH;
use crate::load::structure::{Form, Kind};
use crate::load::uri;
use crate::report::{Failed, Moves, Report};
use crate::tree::{address, below, is_collection, put};

/// How many values inlining may add, beyond one for each byte that was read.
const SPARE_VALUES: usize = 500_000;

/// What becomes of a reference.
enum Fate {
    Keep,
    Point(String),
    Inline,
}

/// Whether a reference within the entry stays as it is written.
pub(super) fn stays(link: &Link, files: &Files) -> bool {
    let within_entry = link.site.holder.file == ENTRY && link.target.file == ENTRY;
    within_entry
        && may_refer(link, files)
        && matches!(link.route, Route::Fragment | Route::Global | Route::Relative)
}

/// Whether a reference may stand there. What one in an extension means is its readers' business.
fn may_refer(Link { site, .. }: &Link, files: &Files) -> bool {
    site.kind == Kind::SCHEMA || site.kind == Kind::EXTENSION || section(site.kind, files.standard).is_some()
}

struct Copier<'c, 'a> {
    files: &'c Files<'a>,
    links: &'c Links,
    homes: &'c Homes,
    report: &'c mut Report,
    moves: Moves,
    /// The links being inlined, outermost first, each with the pointer of its copy.
    inlining: Vec<(&'c Link, String)>,
    budget: usize,
}

pub(super) fn bundle(files: &Files, links: &Links, report: &mut Report) -> Result<(Json, Moves), Failed> {
    let homes = Homes::choose(files, links);
    let budget = SPARE_VALUES + report.sources.size();
    let mut copier =
        Copier { files, links, homes: &homes, report, moves: Moves::default(), inlining: Vec::new(), budget };
    let mut root = copier.value(&files.get(ENTRY).tree, "", 0)?;
    for (spot, home) in &homes.added {
        let part = copier.part(spot, home, 0)?;
        put(&mut root, home, part);
    }
    Ok((root, copier.moves))
}

impl<'c> Copier<'c, '_> {
    fn part(&mut self, spot: &Spot, to: &str, depth: usize) -> Result<Json, Failed> {
        let copy = self.files.node(spot).map_or(Ok(Json::Null), |node| self.value(node, to, depth))?;
        // If the part is an inlined reference itself, its origin has been noted, and is the better one.
        if !self.moves.has(to) {
            self.note(spot.file, spot.pointer.clone(), to.to_owned());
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
                match object.get("$ref").and_then(|text| self.links.get(&address(text))) {
                    Some(link) if matches!(self.fate(link, to), Fate::Inline) => {
                        self.inline(link, object, to, depth)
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
        match self.links.get(&address(member)).map(|link| self.fate(link, parent)) {
            Some(Fate::Point(text)) => Ok(text.into()),
            _ => self.value(member, parent, depth),
        }
    }

    /// The target in the reference's place. Members beside the reference override the target's.
    fn inline(&mut self, link: &'c Link, holder: &Object, to: &str, depth: usize) -> Result<Json, Failed> {
        self.inlining.push((link, to.to_owned()));
        let mut copy = self.part(&link.target, to, depth)?;
        self.inlining.pop();
        for (key, member) in holder.iter().filter(|(key, _)| *key != "$ref") {
            let at = below(to, key);
            self.moves.forget(&at);
            copy.set(key, self.member(member, key, to, depth)?);
            if !self.moves.has(&at) {
                self.note(link.site.holder.file, below(&link.site.holder.pointer, key), at);
            }
        }
        Ok(copy)
    }

    fn fate(&self, link: &Link, to: &str) -> Fate {
        let Link { site, target, route } = link;
        if stays(link, self.files) {
            return Fate::Keep;
        }
        let Some(home) = self.homes.of(target).filter(|_| may_refer(link, self.files)) else {
            // A part that holds itself, as a path item does through a callback, refers to its own copy.
            let copy = self.inlining.iter().find(|(outer, _)| outer.target == *target);
            return copy.map_or(Fate::Inline, |(_, at)| Fate::Point(uri::local(at)));
        };
        if home == to && site.form == Form::Static && target.file != ENTRY {
            return Fate::Inline;
        }
        let resource = |spot: &Spot| {
            Some((spot.file, self.files.get(spot.file).resources.outermost(&spot.pointer)?.to_owned()))
        };
        let within_resource =
            resource(target).is_some_and(|resources| Some(resources) == resource(&site.holder));
        if *route == Route::Global || within_resource && matches!(route, Route::Fragment | Route::Relative) {
            return Fate::Keep;
        }
        Fate::Point(self.by_anchor(link).unwrap_or_else(|| uri::local(&home)))
    }

    /// A `$dynamicRef` is dynamic only while it names an anchor, so it cannot become a pointer.
    fn by_anchor(&self, Link { site, target, .. }: &Link) -> Option<String> {
        let anchor = Some(uri::split(&site.text).1).filter(|name| !name.is_empty() && !name.starts_with('/'));
        let anchor = anchor.filter(|_| site.form == Form::Dynamic)?;
        let file = self.files.get(target.file);
        let (resource, uri) = file.resources.scope(&target.pointer);
        let id = file.tree.pointer(resource).and_then(|schema| schema.text("$id")).unwrap_or_default();
        Some(format!("{}#{anchor}", if uri::is_file(uri) { uri::split(id).0 } else { uri }))
    }

    fn spend(&mut self, values: usize, depth: usize) -> Result<(), Failed> {
        let Some((link, _)) = self.inlining.last() else { return Ok(()) };
        self.budget = self.budget.saturating_sub(values);
        let message = if depth > MAX_DEPTH || self.inlining.len() > MAX_DEPTH {
            format!("with this reference in place, the document is nested more than {MAX_DEPTH} levels deep")
        } else if self.budget == 0 {
            "the references that are copied into place expand without bound".to_owned()
        } else {
            return Ok(());
        };
        Err(self.report.fail(link.site.place(self.files), message))
    }
}
