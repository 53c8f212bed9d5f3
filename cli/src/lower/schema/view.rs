//! All that applies to one value: the schemas that `$ref`, `allOf` and enclosing unions bring together.
//!
//! Nothing is copied or merged. A view lists nodes of the document, so that equal lists are one type
//! and every fault has its place.

use foldhash::HashSet;
use indexmap::IndexSet;
use specus_common::describe::Scalar;
use specus_common::{Json, Kinds};

use super::Reader;
use super::keywords::scalar;
use super::kinds::{constrained_by, formatted_as};
use super::reader::remember;
use crate::edition::Edition;
use crate::tree::address;

#[derive(Clone)]
pub(in crate::lower) struct View<'a> {
    /// Every schema that applies, each before those that it includes, less the middle of a long row of
    /// aliases.
    pub nodes: Vec<&'a Json>,
    /// Those that say more than a type, each after those that it includes.
    pub parts: Vec<&'a Json>,
    /// The innermost schema that says all of this by itself.
    pub origin: Option<&'a Json>,
    /// The values of keywords that an enclosing type sees to, by address.
    pub(super) settled: Vec<usize>,
    pub kinds: Kinds,
    pub null: bool,
    pub(super) edition: Edition,
}

/// What tells one view from another: its parts, and which of their keywords are settled.
pub(super) type Key = Vec<usize>;

/// A `oneOf` or `anyOf`.
#[derive(Clone, Copy)]
pub(super) struct Choice<'a> {
    pub holder: &'a Json,
    pub keyword: &'static str,
    pub list: &'a Json,
}

impl<'a> Choice<'a> {
    fn all_of(holder: &'a Json) -> impl Iterator<Item = Self> {
        let choices = ["oneOf", "anyOf"].into_iter();
        let choices =
            choices.filter_map(move |keyword| Some(Self { holder, keyword, list: holder.get(keyword)? }));
        choices.filter(|choice| !choice.members().is_empty())
    }

    pub fn members(self) -> &'a [Json] {
        self.list.as_array().unwrap_or_default()
    }
}

/// Whether a schema says more than a type, in keywords that are not settled.
fn constrains(node: &Json, settled: &[usize], edition: Edition) -> bool {
    node.members().any(|(keyword, value)| match (keyword, value) {
        ("format", Json::String(format)) => formatted_as(format, edition) != Kinds::NONE,
        ("contentSchema", _) => true,
        ("contentMediaType", _) => super::keywords::is_binary(value),
        _ => constrained_by(keyword) != Kinds::NONE && !settled.contains(&address(value)),
    })
}

impl<'a> View<'a> {
    /// The values of a keyword, in the parts that have it, unless they are settled.
    pub fn all(&self, keyword: &'static str) -> impl Iterator<Item = &'a Json> + use<'a, '_> {
        self.parts.iter().filter_map(move |part| part.get(keyword)).filter(|value| self.is_open(value))
    }

    pub fn has(&self, keywords: &[&'static str]) -> bool {
        keywords.iter().any(|keyword| self.all(keyword).next().is_some())
    }

    pub(super) fn required(&self) -> IndexSet<&'a str> {
        self.all("required").filter_map(Json::as_array).flatten().filter_map(Json::as_str).collect()
    }

    /// The names of its properties.
    pub(super) fn declared(&self) -> IndexSet<&'a str> {
        self.all("properties").flat_map(Json::members).map(|(name, _)| name).collect()
    }

    pub(super) fn is_open(&self, value: &Json) -> bool {
        !self.settled.contains(&address(value))
    }

    /// The outermost value of a keyword.
    pub fn annotation(&self, keyword: &str) -> Option<&'a Json> {
        self.nodes.iter().find_map(|node| node.get(keyword))
    }

    /// The format that is enforced on its kinds.
    pub fn format(&self) -> Option<&'a str> {
        let mut formats = self.all("format").filter_map(Json::as_str);
        formats.find(|format| formatted_as(format, self.edition).has(self.kinds))
    }

    /// Whether it is a string of raw bytes.
    pub fn is_file(&self) -> bool {
        self.kinds.has(Kinds::STRING)
            && !self.has(&["oneOf", "anyOf"])
            && scalar(&self.only(Kinds::STRING)) == Scalar::FILE
    }

    pub(super) fn choices(&self) -> impl Iterator<Item = Choice<'a>> {
        self.parts.iter().flat_map(|part| Choice::all_of(part)).filter(|choice| self.is_open(choice.list))
    }

    /// Whether anything applies beside this choice.
    pub(super) fn has_base(&self, choice: Choice<'a>) -> bool {
        let settled: Vec<usize> = self.settled.iter().copied().chain([address(choice.list)]).collect();
        self.parts.iter().any(|part| constrains(part, &settled, self.edition))
    }

    /// A node to point a warning at.
    pub fn place(&self) -> &'a Json {
        self.origin.or(self.nodes.first().copied()).unwrap_or(&Json::Null)
    }

    pub(super) fn key(&self) -> Key {
        let mut key: Key = self.parts.iter().map(|part| address(part)).collect();
        key.sort_unstable();
        if !self.settled.is_empty() {
            let values = self.parts.iter().flat_map(|part| part.members()).map(|(_, value)| address(value));
            let mut settled: Key = values.filter(|value| self.settled.contains(value)).collect();
            settled.sort_unstable();
            key.extend(settled.first().map(|_| 0));
            key.append(&mut settled);
        }
        key
    }

    /// The same, for values of some of its kinds.
    pub(super) fn only(&self, kinds: Kinds) -> Self {
        Self { kinds: self.kinds & kinds, null: false, ..self.clone() }
    }

    pub(super) fn settle(&mut self, value: &Json) {
        self.settled.push(address(value));
    }
}

/// After this many aliases in a row, a walk goes straight to the last. Each alias has a view of its own, so
/// a long row would otherwise cost its square.
const MOST_ALIASES: usize = 16;

struct Walk<'a, 'r> {
    reader: &'r Reader<'a>,
    view: View<'a>,
    seen: HashSet<usize>,
    /// The schemas under way that have an `allOf`.
    subtypes: Vec<&'a Json>,
    /// The innermost schema that includes every part so far, and their number then.
    cover: Option<(&'a Json, usize)>,
}

impl<'a> Walk<'a, '_> {
    /// `aliases` is the number of those that came in a row before it.
    fn visit(&mut self, node: &'a Json, aliases: usize) {
        let aliases = if self.reader.aliases.contains(&address(node)) { aliases + 1 } else { 0 };
        let node = if aliases > MOST_ALIASES { self.reader.last_alias(node) } else { node };
        let outermost = self.view.nodes.first().copied().unwrap_or(node);
        if !self.reader.spend(1, outermost) || !self.seen.insert(address(node)) {
            return;
        }
        let (own, before) = (self.reader.own(node), self.view.parts.len());
        self.view.nodes.push(own);
        // A parent that lists its children has made its choice, once one of them includes it.
        for choice in Choice::all_of(own).filter(|_| !self.subtypes.is_empty()) {
            if self.reader.refers_to_any(choice.list, &self.subtypes) {
                self.view.settle(choice.list);
            }
        }
        let depth = self.subtypes.len();
        self.subtypes.extend(own.get("allOf").map(|_| node));
        for included in self.reader.included(node) {
            self.visit(included, aliases);
        }
        self.subtypes.truncate(depth);
        if constrains(own, &[], self.reader.edition) || self.reader.named.contains(&address(node)) {
            self.view.parts.push(own);
        }
        let count = self.view.parts.len();
        if before == 0 && count > self.cover.map_or(0, |(_, covered)| covered) {
            self.cover = Some((node, count));
        }
    }
}

impl<'a> Reader<'a> {
    /// The view of a value that must fit all of these schemas.
    pub fn view(&self, roots: &[&'a Json]) -> View<'a> {
        let kinds = roots.iter().fold(Kinds::NOT_NULL, |kinds, root| kinds & self.kinds(root));
        let null = roots.iter().all(|root| self.allows_null(root));
        let view = View {
            nodes: Vec::new(),
            parts: Vec::new(),
            origin: None,
            settled: Vec::new(),
            kinds,
            null,
            edition: self.edition,
        };
        let mut walk =
            Walk { reader: self, view, seen: HashSet::default(), subtypes: Vec::new(), cover: None };
        roots.iter().for_each(|root| walk.visit(root, 0));
        let origin =
            walk.cover.filter(|(_, covered)| *covered == walk.view.parts.len()).map(|(node, _)| node);
        View { origin, ..walk.view }
    }

    /// The view of a value of `base` that fits `member` too.
    pub(super) fn narrow(&self, base: &View<'a>, member: &'a Json) -> View<'a> {
        let mut view = self.view(&[member]);
        if !self.spend(base.parts.len() + base.settled.len(), member) {
            return view;
        }
        let own: HashSet<usize> = view.parts.iter().map(|part| address(part)).collect();
        let is_new = |part: &&Json| !own.contains(&address(part));
        let mut parts: Vec<&Json> = base.parts.iter().copied().filter(is_new).collect();
        parts.retain(|part| constrains(part, &base.settled, self.edition));
        if !parts.is_empty() {
            parts.append(&mut view.parts);
            (view.parts, view.origin) = (parts, None);
        }
        view.settled.extend(&base.settled);
        View { kinds: view.kinds & base.kinds, null: false, ..view }
    }

    /// The view of each member of a choice that allows more than null.
    pub(super) fn alternatives(&self, view: &View<'a>, choice: Choice<'a>) -> Vec<(&'a Json, View<'a>)> {
        let mut base = view.clone();
        base.settle(choice.list);
        let mut members: Vec<(&Json, View<'_>)> = Vec::new();
        for member in choice.members() {
            let narrowed = self.narrow(&base, member).only(self.member_kinds(choice.holder, member));
            let is_itself = std::ptr::eq(self.resolve(member), choice.holder);
            if narrowed.kinds != Kinds::NONE && !is_itself {
                members.push((member, narrowed));
            }
        }
        members
    }

    /// How many types it would take to spell out every combination of its choices.
    pub(super) fn width(&self, view: &View<'a>) -> usize {
        let of = |member: &'a Json| remember(&self.widths, member, 1, || self.width(&self.view(&[member])));
        let sums =
            view.choices().map(|choice| choice.members().iter().map(of).fold(0, usize::saturating_add));
        sums.fold(1, usize::saturating_mul)
    }
}
