//! From schemas to models.
//!
//! A place asks for the type of a [`View`]. A model is reserved at once and defined later from a queue,
//! so references may chain and loop without limit.

mod array;
mod check;
mod components;
mod constants;
mod defaults;
mod faults;
mod form;
mod keywords;
mod kinds;
mod outline;
mod reader;
mod record;
mod sharing;
mod union;
mod variants;
mod view;

use std::collections::{BTreeSet, VecDeque};

use foldhash::{HashMap, HashSet};
use specus_common::describe::Scalar;
use specus_common::{Json, Kinds, pointer};

use self::form::Form;
use crate::tree::address;

pub(super) use self::reader::Reader;
use self::view::Key;
pub(super) use self::view::View;
use super::copies::Copies;
use super::names::singular;
use super::prose;
use crate::api::{Model, Shape, Ty, TypeId, Use};
use crate::budget::{BYTES_PER_UNIT, MEMBER, size};
use crate::load::Document;
use crate::report::Report;

/// Where a type is needed, which is what names it if it is new.
#[derive(Clone, Default)]
pub(super) struct Site {
    /// The model whose name comes first.
    pub parent: Option<TypeId>,
    pub words: String,
    /// What is added if that name is taken.
    pub spare: &'static str,
    /// Whether the place has a doc comment of its own for the schema's description.
    pub documented: bool,
}

impl Site {
    pub fn new(words: impl Into<String>, spare: &'static str) -> Self {
        Self { parent: None, words: words.into(), spare, documented: false }
    }

    /// A field or variant.
    fn member(parent: TypeId, words: &str) -> Self {
        Self { parent: Some(parent), words: words.to_owned(), spare: "value", documented: true }
    }

    fn item(&self) -> Self {
        Self { words: singular(&self.words), spare: "item", documented: false, ..self.clone() }
    }

    fn value(&self) -> Self {
        Self { words: format!("{} value", self.words), spare: "entry", documented: false, ..self.clone() }
    }
}

/// Where a model came from.
pub(super) struct Source<'a> {
    pub site: Site,
    /// The one schema that it stands for, if there is one.
    pub node: Option<&'a Json>,
    /// For an inline schema: that schema, less what is said where it is used.
    pub spelling: Option<Json>,
}

pub(super) struct Schemas<'a> {
    pub reader: Reader<'a>,
    pub report: &'a mut Report,
    pub models: Vec<Model>,
    pub sources: Vec<Source<'a>>,
    pub features: BTreeSet<&'static str>,
    pub definitions: check::Definitions,
    /// The model that is being defined.
    defining: Option<TypeId>,
    pub copies: Copies,
    /// The names of the component schemas, by address.
    names: HashMap<usize, &'a str>,
    components: HashMap<Key, components::Component>,
    /// The components that extend each one which has a discriminator.
    heirs: HashMap<usize, Vec<&'a Json>>,
    inline: HashMap<(Key, Kinds), TypeId>,
    /// Inline models by the hash of their spelling.
    shared: HashMap<u64, Vec<TypeId>>,
    queue: VecDeque<(TypeId, View<'a>)>,
    /// The lists and maps under way, to notice one that holds itself.
    open: HashSet<Key>,
    /// How many more models may be made of several schemas. Recursive `allOf`s can combine without end.
    allowance: usize,
    inspected: HashSet<usize>,
    in_event: bool,
    patterns: HashMap<&'a str, Option<keywords::Pattern>>,
}

impl<'a> Schemas<'a> {
    pub fn new(document: &'a Document, types: &[(String, String)], report: &'a mut Report) -> Self {
        let (models, sources, features, names, components, heirs) = Default::default();
        let (inline, shared, queue, open, inspected, patterns) = Default::default();
        let mut schemas = Self {
            reader: Reader::new(document),
            report,
            models,
            sources,
            features,
            definitions: check::Definitions::default(),
            defining: None,
            copies: Copies::default(),
            names,
            components,
            heirs,
            inline,
            shared,
            queue,
            open,
            allowance: 2000,
            inspected,
            in_event: false,
            patterns,
        };
        schemas.declare_components(types);
        schemas.drain();
        schemas
    }

    /// The type of a parameter, header or body.
    pub fn entry(&mut self, schema: &'a Json, site: &Site) -> Use {
        let mut value = self.place(&self.reader.view(&[schema]), site);
        // What a `$dynamicRef` names depends on where validation starts, which is here.
        if self.reader.is_dynamic(schema) {
            self.check(&[(schema, None)], &mut value.keywords);
        }
        self.drain();
        value
    }

    /// The type of a stream's items. The `data` of an event is typed by its `contentSchema`.
    pub fn item(&mut self, schema: &'a Json, site: &Site, is_event: bool) -> Use {
        self.in_event = is_event;
        let value = self.entry(schema, site);
        self.in_event = false;
        value
    }

    /// The type of a place, with the annotations that its attribute shows.
    fn place(&mut self, view: &View<'a>, site: &Site) -> Use {
        let mut value = self.type_of(view, site);
        self.annotate(self.local(view), &mut value);
        self.reader.spend(MEMBER + value.keywords.values().map(size).sum::<usize>(), view.place());
        value
    }

    /// The schemas of a view that are written at its place, and not in a component.
    fn local<'v>(&self, view: &'v View<'a>) -> &'v [&'a Json] {
        let end = view.nodes.iter().position(|node| self.names.contains_key(&address(node)));
        view.nodes.split_at(end.unwrap_or(view.nodes.len())).0
    }

    /// The doc comment of a place.
    fn doc(&mut self, view: &View<'a>) -> Option<String> {
        self.local(view).iter().find_map(|node| self.shared_doc(node))
    }

    /// The doc comment for an object that many places may inherit or share.
    pub fn shared_doc(&mut self, node: &'a Json) -> Option<String> {
        let doc = prose::shared(node, &mut self.copies)?;
        self.reader.spend(doc.len() / BYTES_PER_UNIT, node);
        Some(doc)
    }

    fn type_of(&mut self, view: &View<'a>, site: &Site) -> Use {
        self.inspect(view);
        let mut value: Use = match self.component(view).filter(|_| !self.has_event_data(view, 3)) {
            Some(ty) => ty.into(),
            None => self.unnamed(view, site),
        };
        value.ty = match value.ty {
            Ty::Scalar(Scalar::Never) if view.null => Ty::Scalar(Scalar::Null),
            ty if view.null && !self.holds_null(&ty) => Ty::Nullable(Box::new(ty)),
            ty => ty,
        };
        value
    }

    /// Whether this is an event whose `data` has a type of its own, which a component's model would lack.
    fn has_event_data(&self, view: &View<'a>, depth: usize) -> bool {
        let is_typed = |data: &'a Json| self.reader.view(&[data]).has(&["contentSchema"]);
        let in_members = |choice| {
            self.reader.alternatives(view, choice).iter().any(|(_, it)| self.has_event_data(it, depth - 1))
        };
        self.in_event
            && (view.all("properties").filter_map(|all| all.get("data")).any(is_typed)
                || depth > 0 && view.choices().any(in_members))
    }

    fn holds_null(&self, ty: &Ty) -> bool {
        matches!(ty, Ty::Loose(_) | Ty::Nullable(_) | Ty::Scalar(Scalar::Any | Scalar::Null))
    }

    /// The type of a view that is no component's.
    fn unnamed(&mut self, view: &View<'a>, site: &Site) -> Use {
        // Finding the form of an enum takes a look at each value, which its heirs need not repeat.
        if view.has(&["enum", "oneOf", "anyOf"])
            && let Some(id) = self.inline.get(&(view.key(), view.kinds))
        {
            return Ty::Named(*id).into();
        }
        let form = self.reader.form(view);
        let site = &self.home(view).unwrap_or_else(|| site.clone());
        if form.is_declared() {
            return self.reserve(view, site);
        }
        if !matches!(form, Form::List | Form::Map) || view.parts.is_empty() {
            return self.plain(view, form, site);
        }
        let key = view.key();
        if self.inline.contains_key(&(key.clone(), view.kinds)) || !self.open.insert(key.clone()) {
            return self.reserve(view, site);
        }
        // A type is spelled out with all that it holds, so each level of nesting costs more than the last.
        self.reader.spend(MEMBER * self.open.len(), view.place());
        let value = self.plain(view, form, site);
        self.open.remove(&key);
        value
    }

    /// A schema that is referred to is named after its own place, whoever refers to it first.
    fn home(&self, view: &View<'a>) -> Option<Site> {
        let outer = view
            .nodes
            .iter()
            .take_while(|node| view.origin.is_some_and(|origin| !std::ptr::eq(**node, origin)));
        let reference = outer.filter_map(|node| node.text("$ref")).last()?;
        let steps: Vec<_> = pointer::steps(reference).collect();
        let start = steps.iter().rposition(|step| ["$defs", "definitions", "schemas"].contains(&&**step))?;
        let words = steps.iter().skip(start + 1).filter(|step| !["properties", "schema"].contains(&&***step));
        Some(Site::new(words.map(|step| &**step).collect::<Vec<&str>>().join(" "), "value"))
    }

    /// A type that needs no item of its own.
    fn plain(&mut self, view: &View<'a>, form: Form<'a>, site: &Site) -> Use {
        let ty = match form {
            Form::Sole(choice) => {
                let Some((_, member)) = self.reader.alternatives(view, choice).pop() else {
                    return Ty::Scalar(Scalar::Never).into();
                };
                return self.place(&View { null: view.null, ..member }, site);
            }
            Form::Loose(kinds) => {
                let Use { ty, keywords } = self.unnamed(&view.only(kinds), site);
                return Use { ty: Ty::Loose(Box::new(ty)), keywords };
            }
            Form::List => return self.list(view, site),
            Form::Map => return self.map(view, site),
            Form::Nothing => return Ty::Scalar(Scalar::Never).into(),
            Form::Scalar => keywords::scalar(view),
            _ => Scalar::Any,
        };
        let mut keywords = self.constraints(view, form);
        if ty == Scalar::Any && !view.null && !keywords.contains_key("check") {
            keywords.insert("type", keywords::not_null());
        }
        Use { ty: Ty::Scalar(ty), keywords }
    }

    /// The model of an inline schema.
    fn reserve(&mut self, view: &View<'a>, site: &Site) -> Use {
        let key = (view.key(), view.kinds);
        if let Some(id) = self.inline.get(&key) {
            return Ty::Named(*id).into();
        }
        let node = view.origin.filter(|origin| self.reader.view(&[origin]).key() == key.0);
        let spelling = node.map(|node| sharing::spelling(node, site.documented));
        let hash = spelling.as_ref().map(|spelling| self.fingerprint(spelling, view));
        if let Some(id) = hash.and_then(|hash| self.equal(hash, spelling.as_ref())) {
            self.inline.insert(key, id);
            return Ty::Named(id).into();
        }
        match (node, self.allowance.checked_sub(1)) {
            (Some(_), _) => self.allowance += 16,
            (None, Some(left)) => self.allowance = left,
            (None, None) => return self.unspelled(view),
        }
        let id = self.models.len();
        let doc = spelling.as_ref().and_then(prose::description);
        self.models.push(Model { doc, ..Model::default() });
        self.sources.push(Source { site: site.clone(), node, spelling });
        self.shared.entry(hash.unwrap_or_default()).or_default().extend(hash.map(|_| id));
        self.inline.insert(key, id);
        self.queue.push_back((id, view.clone()));
        Ty::Named(id).into()
    }

    /// A `Value` that is checked against all of a view.
    fn unspelled(&mut self, view: &View<'a>) -> Use {
        let message =
            "this schema combines with others in too many ways to have a type; it is a checked `Value`";
        self.report.warn("too-many-combinations", view.place(), message);
        let mut value: Use = Ty::Scalar(Scalar::Any).into();
        let pieces: Vec<check::Piece<'a>> =
            view.nodes.iter().chain(&view.parts).map(|node| (*node, None)).collect();
        self.check(&pieces, &mut value.keywords);
        value
    }

    fn drain(&mut self) {
        while let Some((id, view)) = self.queue.pop_front().filter(|_| self.reader.overrun().is_none()) {
            self.defining = Some(id);
            self.define(id, &view);
            self.defining = None;
        }
    }

    fn define(&mut self, id: TypeId, view: &View<'a>) {
        let form = self.reader.form(view);
        let mut keywords = if form.is_declared() { self.constraints(view, form) } else { Default::default() };
        let shape = match form {
            _ if self.is_parent(id, view) => {
                keywords = Default::default();
                self.family(id, view)
            }
            Form::Constants => self.enumeration(view),
            Form::Union(choice) => self.union(id, view, choice, &mut keywords),
            Form::ByKind => self.by_kind(id, view),
            Form::Tuple => self.tuple(id, view),
            Form::Record => self.record(id, view),
            _ => {
                let site = Site { documented: false, spare: "inner", ..Site::member(id, "") };
                let value = self.plain(view, form, &site);
                keywords = value.keywords;
                Shape::Newtype(value.ty.without_null())
            }
        };
        self.reader.spend(keywords.values().map(size).sum(), view.place());
        let mut own = Use { ty: Ty::Named(id), keywords };
        if self.models[id].component.is_some() {
            self.annotate(view.nodes.get(..1).unwrap_or_default(), &mut own);
        }
        (self.models[id].shape, self.models[id].keywords) = (shape, own.keywords);
    }
}
