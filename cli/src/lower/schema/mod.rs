//! From schemas to models.
//!
//! A place asks for the type of a [`View`]. A model is reserved at once and defined later from a queue,
//! so references may chain and loop without limit.
//!
//! `reader` and `view` answer questions about schemas, and `type_kind` chooses a kind of type from the
//! answers. `record`, `array`, `union` and `constants` build the types. What a type does not enforce goes
//! into its attribute by `keywords`, or into a schema for the runtime by `check`. Nothing here knows of
//! operations.

mod array;
mod check;
mod closing;
mod components;
mod constants;
mod defaults;
mod faults;
mod files;
mod homes;
mod keywords;
mod kinds;
mod numerals;
mod outline;
mod own_types;
mod reader;
mod record;
mod sharing;
mod type_kind;
mod union;
mod variants;
mod view;

pub(super) use self::sharing::InlineSchema;
use std::collections::{BTreeSet, VecDeque};

use foldhash::{HashMap, HashSet};
use specus_common::describe::Scalar;
use specus_common::{Json, Kinds, pointer};

pub(super) use self::homes::Home;
pub(crate) use self::keywords::bound;
pub(crate) use self::kinds::constrained_by;
pub(super) use self::reader::Reader;
use self::type_kind::TypeKind;
use self::view::Key;
pub(super) use self::view::View;
use super::copies::CopyLimit;
use super::names::singular;
use super::prose;
use crate::api::{Model, Shape, Ty, TypeId, TypeUse};
use crate::budget::{BYTES_PER_UNIT, MEMBER, size};
use crate::load::Document;
use crate::options::Options;
use crate::report::Report;
use crate::tree::address;

/// Where a type is needed, which is what names it if it is new.
#[derive(Clone, Default)]
pub(super) struct NameHint {
    /// The model whose name comes first.
    pub parent: Option<TypeId>,
    pub words: String,
    /// What is added if that name is taken.
    pub suffix: &'static str,
    /// Whether the place has a doc comment of its own for the schema's description.
    pub documented: bool,
}

impl NameHint {
    pub fn new(words: impl Into<String>, suffix: &'static str) -> Self {
        Self { parent: None, words: words.into(), suffix, documented: false }
    }

    /// A field or variant.
    fn member(parent: TypeId, words: &str) -> Self {
        Self { parent: Some(parent), words: words.to_owned(), suffix: "value", documented: true }
    }

    fn item(&self) -> Self {
        Self { words: singular(&self.words), suffix: "item", documented: false, ..self.clone() }
    }

    fn value(&self) -> Self {
        Self { words: format!("{} value", self.words), suffix: "entry", documented: false, ..self.clone() }
    }
}

/// Where a model came from.
pub(super) struct Source<'a> {
    pub hint: NameHint,
    /// The one schema that it stands for, if there is one.
    pub node: Option<&'a Json>,
    /// For an inline schema: that schema, less what is said where it is used.
    pub inline_schema: Option<InlineSchema<'a>>,
    /// A node to point a warning at.
    pub place: &'a Json,
    /// `None` where all models share one module.
    pub home: Option<Home>,
    /// The first model of an equal schema, if that is another.
    pub twin: Option<TypeId>,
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
    pub copies: CopyLimit,
    /// The names of the component schemas, by address.
    names: HashMap<usize, &'a str>,
    components: HashMap<Key, components::Component>,
    /// The components that extend each one which has a discriminator.
    subtypes: HashMap<usize, Vec<&'a Json>>,
    /// Where new models live.
    home: Option<Home>,
    /// The component and the words of each schema under `$defs`, by address.
    definition_homes: HashMap<usize, (TypeId, String)>,
    /// Inline models by their view and their home.
    inline: HashMap<(Key, Kinds, Option<Home>), TypeId>,
    /// The first model of each view that only combines schemas, in any home.
    combined: HashMap<(Key, Kinds), TypeId>,
    /// The properties of multipart bodies that are files, though their schemas do not say so.
    file_parts: HashMap<TypeId, Vec<&'a str>>,
    /// Inline models by the hash of their schema.
    shared: HashMap<u64, Vec<TypeId>>,
    /// The models that are reserved, and not yet defined.
    queue: VecDeque<(TypeId, View<'a>)>,
    /// The lists and maps under way, to notice one that holds itself.
    open: HashSet<Key>,
    /// How many more models may be made of several schemas. Recursive `allOf`s can combine without end.
    allowance: usize,
    /// The schemas whose faults have been reported.
    inspected: HashSet<usize>,
    /// Whether the schema under way is that of a server-sent event.
    in_event: bool,
    reported_patterns: HashSet<&'a str>,
}

impl<'a> Schemas<'a> {
    pub fn new(document: &'a Document, options: &'a Options, report: &'a mut Report) -> Self {
        let (models, sources, features, names, components, subtypes) = Default::default();
        let (inline, shared, queue, open, inspected, reported_patterns) = Default::default();
        let mut schemas = Self {
            reader: Reader::new(document, options),
            report,
            models,
            sources,
            features,
            definitions: check::Definitions::default(),
            defining: None,
            copies: CopyLimit::default(),
            names,
            components,
            subtypes,
            home: None,
            definition_homes: HashMap::default(),
            inline,
            combined: HashMap::default(),
            file_parts: HashMap::default(),
            shared,
            queue,
            open,
            allowance: 2000,
            inspected,
            in_event: false,
            reported_patterns,
        };
        schemas.declare_components(&options.types);
        schemas.drain();
        schemas
    }

    /// The type of a parameter, header or body.
    pub fn entry(&mut self, schema: &'a Json, hint: &NameHint) -> TypeUse {
        let mut value = self.place(&self.reader.view(&[schema]), hint);
        // What a `$dynamicRef` names depends on where validation starts, which is here.
        if self.reader.is_dynamic(schema) {
            self.check(&[(schema, None)], &mut value.keywords);
        }
        self.drain();
        value
    }

    /// The type of a stream's items. The `data` of an event is typed by its `contentSchema`.
    pub fn item(&mut self, schema: &'a Json, hint: &NameHint, is_event: bool) -> TypeUse {
        self.in_event = is_event;
        let value = self.entry(schema, hint);
        self.in_event = false;
        value
    }

    /// The type of a place, with the annotations that its attribute shows.
    fn place(&mut self, view: &View<'a>, hint: &NameHint) -> TypeUse {
        let mut value = self.type_of(view, hint);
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

    fn type_of(&mut self, view: &View<'a>, hint: &NameHint) -> TypeUse {
        self.inspect(view);
        let component = self.component(view).filter(|_| !self.has_event_data(view, 3));
        let foreign = component.as_ref().and_then(Ty::model).and_then(|id| match &self.models[id].shape {
            Shape::Foreign(path) => Some(path.clone()),
            _ => None,
        });
        let mut value: TypeUse = match (self.inline_own_type(view), component, foreign) {
            (Some(own), ..) => own,
            (None, Some(ty), Some(path)) => TypeUse { ty, keywords: self.outer_constraints(view, &path) },
            (None, Some(ty), None) => ty.into(),
            (None, None, _) => self.unnamed(view, hint),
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
    fn unnamed(&mut self, view: &View<'a>, hint: &NameHint) -> TypeUse {
        let Some((home, hint)) = self.home_of_definition(view) else { return self.unnamed_here(view, hint) };
        let outer = self.home.replace(home);
        let value = self.unnamed_here(view, &hint);
        self.home = outer;
        value
    }

    fn unnamed_here(&mut self, view: &View<'a>, hint: &NameHint) -> TypeUse {
        // Finding the kind of type for an enum takes a look at each value, which its subtypes need not
        // repeat.
        if view.has(&["enum", "oneOf", "anyOf"])
            && let Some(id) = self.inline.get(&(view.key(), view.kinds, self.home))
        {
            return Ty::Named(*id).into();
        }
        let type_kind = self.reader.type_kind(view);
        let hint = &self.hint_of_target(view).filter(|_| self.home.is_none()).unwrap_or_else(|| hint.clone());
        if type_kind.is_declared() {
            return self.reserve(view, hint);
        }
        if !matches!(type_kind, TypeKind::List | TypeKind::Map) || view.parts.is_empty() {
            return self.plain(view, type_kind, hint);
        }
        let key = view.key();
        // A list or a map that holds itself cannot be written out, so it becomes a newtype.
        if self.inline.contains_key(&(key.clone(), view.kinds, self.home)) || !self.open.insert(key.clone()) {
            return self.reserve(view, hint);
        }
        // A type is spelled out with all that it holds, so each level of nesting costs more than the last.
        self.reader.spend(MEMBER * self.open.len(), view.place());
        let value = self.plain(view, type_kind, hint);
        self.open.remove(&key);
        value
    }

    /// A schema that is referred to is named after its own place, whoever refers to it first.
    fn hint_of_target(&self, view: &View<'a>) -> Option<NameHint> {
        let outer = view
            .nodes
            .iter()
            .take_while(|node| view.origin.is_some_and(|origin| !std::ptr::eq(**node, origin)));
        let reference = outer.filter_map(|node| node.text("$ref")).last()?;
        let steps: Vec<_> = pointer::steps(reference).collect();
        let start = steps.iter().rposition(|step| ["$defs", "definitions", "schemas"].contains(&&**step))?;
        let words = steps.iter().skip(start + 1).filter(|step| !["properties", "schema"].contains(&&***step));
        Some(NameHint::new(words.map(|step| &**step).collect::<Vec<&str>>().join(" "), "value"))
    }

    /// A type that needs no item of its own.
    fn plain(&mut self, view: &View<'a>, type_kind: TypeKind<'a>, hint: &NameHint) -> TypeUse {
        match type_kind {
            TypeKind::Sole(choice) => {
                let Some((_, member)) = self.reader.alternatives(view, choice).pop() else {
                    return Ty::Scalar(Scalar::Never).into();
                };
                return self.place(&View { null: view.null, ..member }, hint);
            }
            TypeKind::Loose(kinds) => {
                let TypeUse { ty, keywords } = self.unnamed_here(&view.only(kinds), hint);
                return TypeUse { ty: Ty::Loose(Box::new(ty)), keywords };
            }
            TypeKind::OrEmpty(choice) => {
                let text = self.reader.text_beside_blank(view, choice).unwrap_or_else(|| view.clone());
                let mut value = self.plain(&text, TypeKind::Scalar, hint);
                value.keywords.extend((!value.keywords.is_empty()).then(|| ("orEmpty", true.into())));
                self.annotate(&text.nodes, &mut value);
                return value;
            }
            TypeKind::Numeral | TypeKind::Scalar => return self.scalar(view),
            TypeKind::List => return self.list(view, hint),
            TypeKind::Map => return self.map(view, hint),
            TypeKind::Nothing => return Ty::Scalar(Scalar::Never).into(),
            _ => {}
        }
        let mut keywords = self.constraints(view, type_kind);
        if !view.null && !keywords.contains_key("check") {
            keywords.insert("type", keywords::not_null());
        }
        TypeUse { ty: Ty::Scalar(Scalar::Any), keywords }
    }

    /// A boolean, a number or a string; or the user's type for its format.
    fn scalar(&mut self, view: &View<'a>) -> TypeUse {
        let numeral = self.reader.numeral(view);
        let scalar = numeral.as_ref().map_or_else(|| keywords::scalar(view), |numeral| numeral.scalar);
        // Frameworks write a decimal in several ways, most of them without the format.
        let for_decimals = self.reader.type_for("decimal").filter(|_| scalar == Scalar::DECIMAL);
        let own = for_decimals.or_else(|| self.reader.type_for_format(view));
        let mut keywords = match numeral
            .filter(|_| own.is_none_or(own_types::is_number) || view.choices().next().is_some())
        {
            Some(numeral) => self.numeral_keywords(&numeral),
            None => self.constraints(view, TypeKind::Scalar),
        };
        own.inspect(|path| self.assert_for_own_type(view, path, &mut keywords));
        TypeUse { ty: own.map_or(Ty::Scalar(scalar), |path| self.own_type(path)), keywords }
    }

    /// The model of an inline schema.
    fn reserve(&mut self, view: &View<'a>, hint: &NameHint) -> TypeUse {
        let key = (view.key(), view.kinds, self.home);
        if let Some(id) = self.inline.get(&key) {
            return Ty::Named(*id).into();
        }
        let node = view.origin.filter(|origin| self.reader.view(&[origin]).key() == key.0);
        let inline_schema = node.map(|node| InlineSchema { node, documented: hint.documented });
        let hash = inline_schema.map(|inline_schema| self.fingerprint(inline_schema, view));
        let twin = match hash {
            Some(hash) => self.equal(hash, inline_schema),
            None => self.combined.get(&(key.0.clone(), view.kinds)).copied(),
        };
        if let Some(id) = twin.filter(|_| self.home.is_none()) {
            self.inline.insert(key, id);
            return Ty::Named(id).into();
        }
        // Each model that the author wrote earns room for some that only combine others.
        match (node, self.allowance.checked_sub(1)) {
            _ if twin.is_some() => {}
            (Some(_), _) => self.allowance += 16,
            (None, Some(left)) => self.allowance = left,
            (None, None) => return self.checked_value(view),
        }
        let id = self.add_model(view, hint, inline_schema);
        self.sources[id].twin = twin;
        match (twin, hash) {
            (Some(_), _) => {}
            (None, Some(hash)) => self.shared.entry(hash).or_default().push(id),
            (None, None) => drop(self.combined.insert((key.0.clone(), view.kinds), id)),
        }
        self.inline.insert(key, id);
        Ty::Named(id).into()
    }

    /// Adds a model, to be defined later, with the one schema that it stands for.
    fn add_model(
        &mut self,
        view: &View<'a>,
        hint: &NameHint,
        inline_schema: Option<InlineSchema<'a>>,
    ) -> TypeId {
        let (id, node) = (self.models.len(), inline_schema.map(|schema| schema.node));
        let doc =
            inline_schema.filter(|schema| !schema.documented).and_then(|it| prose::description(it.node));
        self.models.push(Model { doc, ..Model::default() });
        let (place, home) = (view.place(), self.home);
        self.sources.push(Source { hint: hint.clone(), node, inline_schema, place, home, twin: None });
        self.queue.push_back((id, view.clone()));
        id
    }

    /// A `Value` that is checked against all of a view.
    fn checked_value(&mut self, view: &View<'a>) -> TypeUse {
        let message =
            "this schema combines with others in too many ways to have a type; it is a checked `Value`";
        self.report.warn("too-many-combinations", view.place(), message);
        let mut value: TypeUse = Ty::Scalar(Scalar::Any).into();
        let pieces: Vec<check::Piece<'a>> =
            view.nodes.iter().chain(&view.parts).map(|node| (*node, None)).collect();
        self.check(&pieces, &mut value.keywords);
        value
    }

    fn drain(&mut self) {
        let outer = self.home;
        while let Some((id, view)) = self.queue.pop_front().filter(|_| self.reader.overrun().is_none()) {
            (self.defining, self.home) = (Some(id), self.sources[id].home);
            self.define(id, &view);
        }
        (self.defining, self.home) = (None, outer);
    }

    fn define(&mut self, id: TypeId, view: &View<'a>) {
        let type_kind = self.reader.type_kind(view);
        let mut keywords =
            if type_kind.is_declared() { self.constraints(view, type_kind) } else { Default::default() };
        let shape = match type_kind {
            _ if self.is_parent(id, view) => {
                keywords = Default::default();
                self.hierarchy(id, view)
            }
            TypeKind::Constants => self.enumeration(view),
            TypeKind::Union(choice) => self.union(id, view, choice, &mut keywords),
            TypeKind::ByKind => self.by_kind(id, view),
            TypeKind::Tuple => self.tuple(id, view),
            TypeKind::Record => self.record(id, view),
            _ => {
                let hint = NameHint { documented: false, suffix: "inner", ..NameHint::member(id, "") };
                let value = self.plain(view, type_kind, &hint);
                keywords = value.keywords;
                // `Debug` has to know of it.
                let format = view.annotation("format").filter(|format| format.as_str() == Some("password"));
                keywords.extend(format.map(|format| ("format", format.clone())));
                Shape::Newtype(value.ty.without_null())
            }
        };
        self.reader.spend(keywords.values().map(size).sum(), view.place());
        let mut own = TypeUse { ty: Ty::Named(id), keywords };
        if self.models[id].component.is_some() {
            self.annotate(view.nodes.get(..1).unwrap_or_default(), &mut own);
        }
        (self.models[id].shape, self.models[id].keywords) = (shape, own.keywords);
    }
}
