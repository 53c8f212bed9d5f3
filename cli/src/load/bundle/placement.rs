//! Where the parts of other files go in the bundle, and under which names.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use specus_common::openapi::{OpenApiVersion, free_name};
use specus_common::pointer;

use super::discover::{References, Resolved};
use super::files::{ENTRY, Files, Location};
use crate::load::structure::{Kind, Role, SECTIONS};
use crate::load::uri;
use crate::load::version::Standard;
use crate::tree::{address, below, prefixes};

/// The pointer of the section for components of a kind, if the standard lets `$ref` stand for them.
pub(super) fn section(kind: Kind, standard: Standard) -> Option<String> {
    let Kind::One(role) = kind else { return None };
    match (standard, role) {
        (Standard::Swagger, Role::Schema) => Some("/definitions".to_owned()),
        (Standard::Swagger, Role::Parameter) => Some("/parameters".to_owned()),
        (Standard::Swagger, Role::Response) => Some("/responses".to_owned()),
        (Standard::Swagger, _) | (_, Role::PathItem) => None,
        (Standard::OpenApi(version), Role::MediaType) if version < OpenApiVersion::V3_2 => None,
        _ => SECTIONS.iter().find(|(_, held)| *held == role).map(|(name, _)| below("/components", name)),
    }
}

#[derive(Default)]
pub(super) struct Placement {
    /// Where in the bundle each part of another file goes.
    pointers: HashMap<Location, String>,
    /// The pointers of all components, the document's own included.
    taken: HashSet<String>,
    /// The parts that become new components, and their pointers.
    pub added: Vec<(Location, String)>,
}

impl Placement {
    pub fn choose(files: &Files, references: &References) -> Self {
        let mut placement = Self::default();
        for section in SECTIONS.iter().filter_map(|(_, role)| section(Kind::One(*role), files.standard)) {
            placement.adopt(&section, files, references);
        }
        let mut wanted: BTreeMap<(&str, &str), (Location, String)> = BTreeMap::new();
        let mut uses: HashSet<&Location> = HashSet::default();
        let holders: HashSet<(usize, &str)> = references
            .values()
            .flat_map(|Resolved { reference, .. }| {
                prefixes(&reference.holder.pointer).map(|at| (reference.holder.file, at))
            })
            .collect();
        for Resolved { reference, target, .. } in
            references.values().filter(|resolved| resolved.target.file != ENTRY)
        {
            let file = files.get(target.file);
            if let Some(section) = section(reference.kind, files.standard) {
                let pointer = file.resources.outermost(&target.pointer).unwrap_or(&target.pointer);
                wanted.insert(
                    (&file.uri, pointer),
                    (Location { file: target.file, pointer: pointer.to_owned() }, section),
                );
            } else if reference.kind == Kind::EXTENSION
                && !uses.insert(target)
                && holders.contains(&(target.file, &target.pointer))
            {
                // Copies of shared parts that share parts in turn would multiply.
                let section =
                    if files.standard == Standard::Swagger { "/x-bundled" } else { "/components/x-bundled" };
                wanted.entry((&file.uri, &target.pointer)).or_insert((target.clone(), section.to_owned()));
            }
        }
        // A part of a part that is bundled needs no component of its own.
        let is_inner =
            |(uri, at): &(&str, &str)| prefixes(at).skip(1).any(|outer| wanted.contains_key(&(*uri, outer)));
        let unplaced =
            wanted.iter().filter(|(key, (location, _))| !is_inner(key) && placement.of(location).is_none());
        let unplaced = unplaced
            .map(|(_, (location, section))| (location, section.as_str(), names(location, files)))
            .collect();
        placement.name(unplaced);
        placement
    }

    /// The pointer of a value in the bundle, unless it is only copied to where it is used.
    pub fn of(&self, location: &Location) -> Option<String> {
        if location.file == ENTRY {
            return Some(location.pointer.clone());
        }
        prefixes(&location.pointer).find_map(|prefix| {
            let destination =
                self.pointers.get(&Location { file: location.file, pointer: prefix.to_owned() })?;
            Some([destination, location.pointer.strip_prefix(prefix)?].concat())
        })
    }

    /// Puts what a component only refers to in another file into that component, so that it keeps its name.
    fn adopt(&mut self, section: &str, files: &Files, references: &References) {
        let resolved = |location: &Location| references.get(&address(files.node(location)?.get("$ref")?));
        let through = |location: Location| {
            std::iter::successors(Some(location), |location| Some(resolved(location)?.target.clone()))
        };
        let member = |location: &Location, key: &str| Location {
            file: location.file,
            pointer: below(&location.pointer, key),
        };
        // The section, and `components` itself, may be references too.
        let mut parts: Vec<Location> = through(Location { file: ENTRY, pointer: String::new() }).collect();
        for step in pointer::steps(section) {
            parts = parts.iter().flat_map(|part| through(member(part, &step))).collect();
        }
        let mut components = Vec::new();
        for part in &parts {
            for (name, _) in files.node(part).into_iter().flat_map(|part| part.members()) {
                let destination = below(section, name);
                if name != "$ref" && self.taken.insert(destination.clone()) {
                    self.pointers.insert(member(part, name), destination.clone());
                    components.push((member(part, name), destination));
                }
            }
        }
        let only_documents =
            |key: &str| matches!(key, "$ref" | "description" | "summary" | "title") || key.starts_with("x-");
        for (mut location, destination) in components {
            while let Some(Resolved { target, .. }) = resolved(&location)
                && target.file != ENTRY
                && !self.pointers.contains_key(target)
                && files
                    .node(&location)
                    .is_some_and(|holder| holder.members().all(|(key, _)| only_documents(key)))
                && files
                    .get(target.file)
                    .resources
                    .outermost(&target.pointer)
                    .is_none_or(|at| at == target.pointer)
            {
                self.pointers.insert(target.clone(), destination.clone());
                location = target.clone();
            }
        }
    }

    /// Gives each part the shortest of its names that no other wants, so that order decides nothing.
    fn name(&mut self, unplaced: Vec<(&Location, &str, Vec<String>)>) {
        let mut claims: HashMap<String, usize> = HashMap::default();
        for (_, section, names) in &unplaced {
            names.iter().for_each(|name| *claims.entry(below(section, name)).or_default() += 1);
        }
        for (location, section, names) in unplaced {
            let mut uncontested = names
                .iter()
                .map(|name| below(section, name))
                .filter(|destination| claims.get(destination) == Some(&1));
            let longest = below(section, names.last().map_or("Part", String::as_str));
            let is_free = |destination: &str| !self.taken.contains(destination);
            let destination = uncontested
                .find(|destination| is_free(destination))
                .unwrap_or_else(|| free_name(&longest, is_free));
            self.taken.insert(destination.clone());
            self.pointers.insert(location.clone(), destination.clone());
            self.added.push((location.clone(), destination));
        }
    }
}

/// The names for a part, shortest first: its own, then with ever more of its pointer and path before it.
fn names(location: &Location, files: &Files) -> Vec<String> {
    let (uri, entry) = (&files.get(location.file).uri, &files.get(ENTRY).uri);
    // Folders that hold the entry too are the machine's, and must not get into the code.
    let shared = uri.split('/').zip(entry.split('/')).take_while(|(ours, theirs)| ours == theirs).count();
    let mut words: Vec<String> =
        uri.split('/').skip(shared).map(|step| uri::decode(step).into_owned()).collect();
    if let Some(file) = words.last_mut() {
        for suffix in [".json", ".yaml", ".yml", ".schema"] {
            file.truncate(file.strip_suffix(suffix).unwrap_or(file).len());
        }
    }
    let is_keyword = |step: &str| {
        SECTIONS.iter().any(|(section, _)| *section == step)
            || ["components", "definitions", "$defs", "properties", "content", "schema", "paths"]
                .contains(&step)
    };
    let steps: Vec<_> = pointer::steps(&location.pointer).collect();
    // A component may well be named like a keyword.
    let is_name =
        |index: usize, step: &str| index + 1 == steps.len() && step != "schema" || !is_keyword(step);
    words.extend(
        steps
            .iter()
            .enumerate()
            .filter(|(index, step)| is_name(*index, step))
            .map(|(_, step)| step.to_string()),
    );
    let mut names: Vec<String> = Vec::new();
    for word in words.iter().rev().map(|word| without_punctuation(word)).filter(|word| !word.is_empty()) {
        names.push(names.last().map_or_else(|| word.clone(), |shorter| format!("{word}_{shorter}")));
    }
    // `0` or `index` says nothing alone.
    let is_telling = |name: &String| {
        name.contains(char::is_alphabetic) && !["index", "items", "schema"].contains(&name.as_str())
    };
    let first = names.iter().position(is_telling).unwrap_or(names.len().saturating_sub(1));
    names.split_off(first)
}

/// A word without the punctuation that the name of a component cannot hold.
fn without_punctuation(word: &str) -> String {
    let parts = word.split(|character: char| !character.is_alphanumeric() && !"._-".contains(character));
    parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join("_")
}
