//! Answers questions about one schema. The differences between dialects end here.

use std::cell::{Cell, RefCell};

use foldhash::{HashMap, HashSet};
use specus_common::openapi::{OpenApiVersion, Resolver};
use specus_common::{Json, Kinds};

use super::keywords::Pattern;
use super::kinds::{constrained_by, formatted_as, kind_of, kinds_named};
use crate::budget::Budget;
use crate::edition::Edition;
use crate::load::Document;
use crate::options::Options;
use crate::tree::{address, children};

/// What a 3.0 schema has beside its `$ref`: nothing that counts.
static NOTHING: Json = Json::Bool(true);

type Memo<T> = RefCell<HashMap<usize, T>>;

pub(in crate::lower) struct Reader<'a> {
    pub document: &'a Document,
    pub edition: Edition,
    /// Whether code is to be written. Nothing else needs comments or notes.
    pub writes_code: bool,
    /// A format's name, and the user's type for it.
    pub(super) formats: &'a [(String, String)],
    /// Whether `x-rust-type` can be followed, which takes a compiler.
    pub(super) has_own_types: bool,
    /// Whether schemas are in the dialect of OpenAPI 3.0.
    pub is_3_0: bool,
    /// Components that are types of their own, even where they add no constraint to what they include.
    pub(super) named: HashSet<usize>,
    pub(super) has_dynamic_references: bool,
    /// Components that only give another name to what they refer to.
    pub(super) aliases: HashSet<usize>,
    budget: Budget,
    overrun: Cell<Option<&'a Json>>,
    targets: Memo<Option<&'a Json>>,
    resolver: Resolver<'a>,
    last_aliases: Resolver<'a>,
    /// What the members of each `oneOf` or `anyOf` refer to.
    referents: Memo<HashSet<usize>>,
    kinds: Memo<Kinds>,
    nulls: Memo<bool>,
    pub(super) widths: Memo<usize>,
    patterns: RefCell<HashMap<&'a str, Result<Pattern, String>>>,
}

/// Works an answer out once. A schema that includes itself meets `meanwhile`.
pub(super) fn remember<T: Copy>(memo: &Memo<T>, node: &Json, meanwhile: T, work: impl FnOnce() -> T) -> T {
    if let Some(known) = memo.borrow().get(&address(node)) {
        return *known;
    }
    memo.borrow_mut().insert(address(node), meanwhile);
    let answer = work();
    memo.borrow_mut().insert(address(node), answer);
    answer
}

fn has_dynamic_reference(node: &Json) -> bool {
    node.text("$dynamicRef").is_some() || children(node).any(has_dynamic_reference)
}

/// The names in a schema's `type`.
pub(super) fn type_names(node: &Json) -> &[Json] {
    node.get("type").map_or(&[], |names| names.as_array().unwrap_or(std::slice::from_ref(names)))
}

/// A schema's `enum`, or its `const` as a list of one.
pub(super) fn listed(node: &Json) -> impl Iterator<Item = &[Json]> {
    node.get("const").map(std::slice::from_ref).into_iter().chain(node.get("enum").and_then(Json::as_array))
}

impl<'a> Reader<'a> {
    pub fn new(document: &'a Document, options: &'a Options) -> Self {
        let (named, aliases, overrun, targets, resolver) = Default::default();
        let (last_aliases, referents, kinds, nulls, widths) = Default::default();
        let is_3_0 = document.version == OpenApiVersion::V3_0;
        let has_dynamic_references = !is_3_0 && has_dynamic_reference(&document.root);
        let budget = Budget::new(&[&document.root]);
        Self {
            document,
            edition: options.edition,
            writes_code: !options.in_memory && !options.only_checks,
            formats: &options.formats,
            has_own_types: !options.in_memory,
            patterns: RefCell::default(),
            is_3_0,
            has_dynamic_references,
            named,
            aliases,
            budget,
            overrun,
            targets,
            resolver,
            last_aliases,
            referents,
            kinds,
            nulls,
            widths,
        }
    }

    /// Counts work that is done for a node, and says whether it may go on. Once it may not, answers are
    /// cut short, and the run has to fail.
    pub fn spend(&self, steps: usize, node: &'a Json) -> bool {
        let is_allowed = self.budget.spend(steps);
        if !is_allowed && self.overrun.get().is_none() {
            self.overrun.set(Some(node));
        }
        is_allowed
    }

    /// The node at which the budget ran out, if it has.
    pub fn overrun(&self) -> Option<&'a Json> {
        self.overrun.get()
    }

    /// What the `$ref` of a node names.
    pub fn target(&self, node: &Json) -> Option<&'a Json> {
        node.text("$ref")?;
        remember(&self.targets, node, None, || self.document.target(node))
    }

    /// The object itself, or the one at the end of its references.
    pub fn resolve(&self, node: &'a Json) -> &'a Json {
        self.resolver.resolve(node, |holder| self.target(holder))
    }

    /// Whether a schema is a reference with nothing beside it that its users would inherit.
    pub(super) fn only_refers(&self, node: &'a Json) -> bool {
        const IDLE: [&str; 7] =
            ["$ref", "$comment", "description", "example", "examples", "summary", "title"];
        self.target(node).is_some() && self.own(node).members().all(|(keyword, _)| IDLE.contains(&keyword))
    }

    /// The last of the aliases that follow each other from this one on.
    pub(super) fn last_alias(&self, alias: &'a Json) -> &'a Json {
        self.last_aliases
            .resolve(alias, |alias| self.target(alias).filter(|next| self.aliases.contains(&address(next))))
    }

    /// Whether a member of a list of schemas refers to one of these.
    pub(super) fn refers_to_any(&self, list: &'a Json, schemas: &[&'a Json]) -> bool {
        let members = list.as_array().unwrap_or_default().iter();
        let mut referents = self.referents.borrow_mut();
        let targets = referents
            .entry(address(list))
            .or_insert_with(|| members.filter_map(|member| self.target(member)).map(address).collect());
        self.spend(schemas.len(), list) && schemas.iter().any(|schema| targets.contains(&address(schema)))
    }

    /// The keywords of a schema that count.
    pub(super) fn own(&self, node: &'a Json) -> &'a Json {
        if self.is_3_0 && node.text("$ref").is_some() { &NOTHING } else { node }
    }

    /// The schemas that a value must fit as well.
    pub(super) fn included(&self, node: &'a Json) -> impl Iterator<Item = &'a Json> + use<'a> {
        self.target(node).into_iter().chain(self.own(node).list("allOf"))
    }

    /// The kinds that a schema's `type` allows, stated or implied.
    pub(super) fn stated(&self, node: &Json) -> Option<Kinds> {
        let names =
            type_names(node).iter().map(|name| if name.is_null() { Some("null") } else { name.as_str() });
        let stated: Option<Kinds> = names.map(|name| kinds_named(name?)).collect();
        stated.filter(|_| !type_names(node).is_empty()).or_else(|| self.implied(node))
    }

    fn implied(&self, node: &Json) -> Option<Kinds> {
        let has = |keywords: &[&str]| keywords.iter().any(|keyword| node.get(keyword).is_some());
        match () {
            () if !self.is_3_0 => None,
            () if has(&["properties"]) => Some(Kinds::OBJECT),
            () if has(&["items"]) => Some(Kinds::ARRAY),
            () if has(&["oneOf", "anyOf", "allOf"]) => None,
            () if has(&["additionalProperties"]) => Some(Kinds::OBJECT),
            () => self.formatted(node).filter(|kinds| *kinds != Kinds::NONE),
        }
    }

    /// The kinds that a schema's format is enforced on.
    fn formatted(&self, node: &Json) -> Option<Kinds> {
        node.text("format").map(|format| formatted_as(format, self.edition))
    }

    /// A pattern, or why it is none that can be enforced.
    pub(super) fn parsed(&self, text: &'a str) -> Result<Pattern, String> {
        self.patterns.borrow_mut().entry(text).or_insert_with(|| Pattern::new(text)).clone()
    }

    /// The same without the cause.
    pub fn pattern(&self, text: &'a str) -> Option<Pattern> {
        self.parsed(text).ok()
    }

    /// The kinds of which a schema may allow a value.
    pub(super) fn kinds(&self, node: &'a Json) -> Kinds {
        if let Json::Bool(allowed) = node {
            return if *allowed { Kinds::NOT_NULL } else { Kinds::NONE };
        }
        remember(&self.kinds, node, Kinds::NOT_NULL, || {
            let own = self.own(node);
            // That is how TypeSpec spells `false`.
            if self.edition.reads_idioms()
                && own.get("not").and_then(Json::as_object).is_some_and(|it| it.is_empty())
            {
                return Kinds::NONE;
            }
            let mut kinds = self.stated(own).unwrap_or_else(|| {
                let of = |values: &[Json]| values.iter().map(kind_of).collect();
                listed(own).next().map_or(Kinds::NOT_NULL, of)
            });
            for keyword in ["oneOf", "anyOf"].into_iter().filter(|keyword| !own.list(keyword).is_empty()) {
                kinds = kinds & self.union_kinds(own, keyword);
            }
            self.included(node).fold(kinds, |kinds, included| kinds & self.kinds(included))
        })
    }

    fn union_kinds(&self, holder: &'a Json, keyword: &str) -> Kinds {
        let (mut kinds, mut once, mut twice) = (Kinds::NONE, Kinds::NONE, Kinds::NONE);
        for member in holder.list(keyword) {
            kinds = kinds | self.member_kinds(holder, member);
            if keyword == "oneOf"
                && holder.get("discriminator").is_none()
                && self.kinds(member) == Kinds::NOT_NULL
            {
                // What two members say nothing about fits both, and so does not fit exactly one.
                let free = Kinds::NOT_NULL.without(self.constrained(member));
                (once, twice) = (once | free, twice | (once & free));
            }
        }
        kinds.without(twice)
    }

    /// A discriminator needs an object, so it gives a member without `type` that type.
    pub(super) fn member_kinds(&self, holder: &Json, member: &'a Json) -> Kinds {
        let kinds = self.kinds(member);
        if kinds == Kinds::NOT_NULL && holder.get("discriminator").is_some() { Kinds::OBJECT } else { kinds }
    }

    /// The kinds of which a schema may refuse a value, apart from its `type`.
    pub(super) fn constrained(&self, node: &'a Json) -> Kinds {
        let of = |node: &Json| -> Kinds {
            let format = self.formatted(node);
            node.members().map(|(keyword, _)| constrained_by(keyword)).chain(format).collect()
        };
        self.closure(node).into_iter().map(|node| of(self.own(node))).collect()
    }

    /// A schema, and all that it includes.
    pub(super) fn closure(&self, node: &'a Json) -> Vec<&'a Json> {
        let (mut all, mut seen): (Vec<&Json>, HashSet<usize>) =
            (vec![node], [address(node)].into_iter().collect());
        let mut next = 0;
        while let Some(node) = all.get(next).filter(|_| self.spend(1, node)) {
            all.extend(self.included(node).filter(|included| seen.insert(address(included))));
            next += 1;
        }
        all
    }

    /// Whether a schema allows null.
    pub(super) fn allows_null(&self, node: &'a Json) -> bool {
        if let Json::Bool(allowed) = node {
            return *allowed;
        }
        remember(&self.nulls, node, false, || {
            let own = self.own(node);
            if !listed(own).all(|values| values.contains(&Json::Null)) {
                return false;
            }
            // Authors put it beside `allOf` and `oneOf` to say that the whole may be null.
            if self.is_3_0 && own.flag("nullable") {
                return true;
            }
            let is_null = |name: &Json| name.is_null() || name.as_str() == Some("null");
            let count =
                |keyword: &str| own.list(keyword).iter().filter(|member| self.allows_null(member)).count();
            let branch =
                own.get("if").and_then(|test| own.get(if self.allows_null(test) { "then" } else { "else" }));
            (self.stated(own).is_none() || type_names(own).iter().any(is_null))
                && (own.list("anyOf").is_empty() || count("anyOf") > 0)
                && (own.list("oneOf").is_empty() || count("oneOf") == 1)
                && own.get("not").is_none_or(|not| !self.allows_null(not))
                && self.included(node).chain(branch).all(|included| self.allows_null(included))
        })
    }
}
