//! Where the parts of other files go in the bundle, and under which names.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use specus_common::openapi::{OpenApiVersion, free_name};
use specus_common::pointer;

use super::discover::{Link, Links};
use super::files::{ENTRY, Files, Spot};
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
pub(super) struct Homes {
    pointers: HashMap<Spot, String>,
    /// The pointers of all components, the document's own included.
    taken: HashSet<String>,
    /// The parts that become new components, and their pointers.
    pub added: Vec<(Spot, String)>,
}

impl Homes {
    pub fn choose(files: &Files, links: &Links) -> Self {
        let mut homes = Self::default();
        for section in SECTIONS.iter().filter_map(|(_, role)| section(Kind::One(*role), files.standard)) {
            homes.adopt(&section, files, links);
        }
        let mut wanted: BTreeMap<(&str, &str), (Spot, String)> = BTreeMap::new();
        let mut uses: HashSet<&Spot> = HashSet::default();
        let holders: HashSet<(usize, &str)> = links
            .values()
            .flat_map(|Link { site, .. }| prefixes(&site.holder.pointer).map(|at| (site.holder.file, at)))
            .collect();
        for Link { site, target, .. } in links.values().filter(|link| link.target.file != ENTRY) {
            let file = files.get(target.file);
            if let Some(section) = section(site.kind, files.standard) {
                let pointer = file.resources.outermost(&target.pointer).unwrap_or(&target.pointer);
                wanted.insert(
                    (&file.uri, pointer),
                    (Spot { file: target.file, pointer: pointer.to_owned() }, section),
                );
            } else if site.kind == Kind::EXTENSION
                && !uses.insert(target)
                && holders.contains(&(target.file, &target.pointer))
            {
                // Copies of shared parts that share parts in turn would multiply.
                let section =
                    if files.standard == Standard::Swagger { "/x-bundled" } else { "/components/x-bundled" };
                wanted.entry((&file.uri, &target.pointer)).or_insert((target.clone(), section.to_owned()));
            }
        }
        // A part of a part that is bundled needs no home of its own.
        let is_inner =
            |(uri, at): &(&str, &str)| prefixes(at).skip(1).any(|outer| wanted.contains_key(&(*uri, outer)));
        let homeless = wanted.iter().filter(|(key, (spot, _))| !is_inner(key) && homes.of(spot).is_none());
        let homeless =
            homeless.map(|(_, (spot, section))| (spot, section.as_str(), names(spot, files))).collect();
        homes.name(homeless);
        homes
    }

    /// The pointer of a spot in the bundle, unless it is only copied to where it is used.
    pub fn of(&self, spot: &Spot) -> Option<String> {
        if spot.file == ENTRY {
            return Some(spot.pointer.clone());
        }
        prefixes(&spot.pointer).find_map(|prefix| {
            let home = self.pointers.get(&Spot { file: spot.file, pointer: prefix.to_owned() })?;
            Some([home, spot.pointer.strip_prefix(prefix)?].concat())
        })
    }

    /// Makes each component of a section the home of what it only refers to in another file.
    fn adopt(&mut self, section: &str, files: &Files, links: &Links) {
        let link = |spot: &Spot| links.get(&address(files.node(spot)?.get("$ref")?));
        let through = |spot: Spot| std::iter::successors(Some(spot), |spot| Some(link(spot)?.target.clone()));
        let member = |spot: &Spot, key: &str| Spot { file: spot.file, pointer: below(&spot.pointer, key) };
        // The section, and `components` itself, may be references too.
        let mut parts: Vec<Spot> = through(Spot { file: ENTRY, pointer: String::new() }).collect();
        for step in pointer::steps(section) {
            parts = parts.iter().flat_map(|part| through(member(part, &step))).collect();
        }
        let mut components = Vec::new();
        for part in &parts {
            for (name, _) in files.node(part).into_iter().flat_map(|part| part.members()) {
                let home = below(section, name);
                if name != "$ref" && self.taken.insert(home.clone()) {
                    self.pointers.insert(member(part, name), home.clone());
                    components.push((member(part, name), home));
                }
            }
        }
        let only_documents =
            |key: &str| matches!(key, "$ref" | "description" | "summary" | "title") || key.starts_with("x-");
        for (mut spot, home) in components {
            while let Some(Link { target, .. }) = link(&spot)
                && target.file != ENTRY
                && !self.pointers.contains_key(target)
                && files
                    .node(&spot)
                    .is_some_and(|holder| holder.members().all(|(key, _)| only_documents(key)))
                && files
                    .get(target.file)
                    .resources
                    .outermost(&target.pointer)
                    .is_none_or(|at| at == target.pointer)
            {
                self.pointers.insert(target.clone(), home.clone());
                spot = target.clone();
            }
        }
    }

    /// Gives each part the shortest of its names that no other wants, so that order decides nothing.
    fn name(&mut self, homeless: Vec<(&Spot, &str, Vec<String>)>) {
        let mut claims: HashMap<String, usize> = HashMap::default();
        for (_, section, names) in &homeless {
            names.iter().for_each(|name| *claims.entry(below(section, name)).or_default() += 1);
        }
        for (spot, section, names) in homeless {
            let mut uncontested =
                names.iter().map(|name| below(section, name)).filter(|home| claims.get(home) == Some(&1));
            let longest = below(section, names.last().map_or("Part", String::as_str));
            let is_free = |home: &str| !self.taken.contains(home);
            let home = uncontested.find(|home| is_free(home)).unwrap_or_else(|| free_name(&longest, is_free));
            self.taken.insert(home.clone());
            self.pointers.insert(spot.clone(), home.clone());
            self.added.push((spot.clone(), home));
        }
    }
}

/// The names for a part, shortest first: its own, then with ever more of its pointer and path before it.
fn names(spot: &Spot, files: &Files) -> Vec<String> {
    let (uri, entry) = (&files.get(spot.file).uri, &files.get(ENTRY).uri);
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
    let steps: Vec<_> = pointer::steps(&spot.pointer).collect();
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
    for word in words.iter().rev().map(|word| spelled(word)).filter(|word| !word.is_empty()) {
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
fn spelled(word: &str) -> String {
    let parts = word.split(|character: char| !character.is_alphanumeric() && !"._-".contains(character));
    parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join("_")
}
