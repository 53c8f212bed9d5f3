//! A model's schema, for the export.

use foldhash::HashMap;
use specus_common::describe::{self, Dialect};
use specus_common::{Json, Object};

use super::{Declaration, Origin, Type};

/// The named schemas that were met while schemas were made.
pub struct Components {
    pub(crate) dialect: Dialect,
    /// By name, in the order met.
    pub schemas: Object,
    /// Names that two models with different schemas claim.
    pub clashes: Vec<String>,
    /// The generated APIs whose notes were applied. Those may refer to any of that API's components.
    pub origins: Vec<&'static dyn Origin>,
    /// Whether schemas get back the spelling of their source.
    applies_notes: bool,
    /// Each declaration's schema, or a reference to it.
    known: HashMap<usize, Json>,
    /// Components that are referred to but not yet made. A queue, since references chain deeply.
    pending: Vec<(String, &'static Declaration)>,
    /// The components of each generated API whose notes have asked for one, by the API's address.
    named: HashMap<usize, HashMap<String, &'static Declaration>>,
}

impl Components {
    /// None so far.
    pub fn new(dialect: Dialect) -> Self {
        let (schemas, known) = (Object::new(), HashMap::default());
        Self {
            dialect,
            schemas,
            clashes: Vec::new(),
            origins: Vec::new(),
            applies_notes: true,
            known,
            pending: Vec::new(),
            named: HashMap::default(),
        }
    }

    /// For schemas as the types declare them: `allOf` is merged, and every reference is to one of these.
    #[cfg(feature = "xml")]
    pub(crate) fn as_declared() -> Self {
        Self { applies_notes: false, ..Self::new(Dialect::V3_1) }
    }

    /// Whether the schema of this derived model has been made.
    pub fn has_met(&self, ty: Type) -> bool {
        matches!(ty, Type::Declared(declaration) if self.known.contains_key(&declaration.identity()))
    }

    /// Adds a named schema.
    pub(super) fn define(&mut self, name: &str, schema: Json) {
        let held = self.schemas.get_or_insert_with(name, Json::default);
        if held.is_null() {
            *held = schema;
        } else if *held != schema && !self.clashes.iter().any(|clash| clash == name) {
            self.clashes.push(name.to_owned());
        }
    }

    fn of(&mut self, ty: Type) -> Json {
        ty.around(self.dialect, &mut |model| match model {
            Type::Foreign(_, schema) => schema(self),
            Type::Declared(declaration) => self.declared(declaration),
            _ => Json::Null,
        })
    }

    /// The outline of an API's component, by which notes tell whether it has been edited.
    pub(crate) fn outline_of(&mut self, origin: &'static dyn Origin, name: &str) -> Option<Json> {
        let named = self.named.entry(std::ptr::from_ref(origin).addr()).or_insert_with(|| {
            let declared = origin.models().iter().filter_map(|model| match model() {
                ty @ Type::Declared(declaration) => Some((ty.component_name()?, declaration)),
                _ => None,
            });
            declared.collect()
        });
        named.get(name).copied().map(|declaration| self.outline(declaration))
    }

    fn outline(&self, declaration: &'static Declaration) -> Json {
        let declaration = match declaration.plan().members.iter().find(|it| it.fallback).map(|it| it.ty()) {
            Some(Type::Declared(base)) => base,
            _ => declaration,
        };
        let shallow = &mut |model: Type| {
            model.component_name().map_or_else(|| Object::new().into(), |name| describe::reference(&name))
        };
        describe::model(&declaration.source(), self.dialect, |index| {
            let member = declaration.plan().members.get(index);
            member.map(|member| member.ty().around(self.dialect, shallow)).unwrap_or_default()
        })
    }

    fn declared(&mut self, declaration: &'static Declaration) -> Json {
        if let Some(known) = self.known.get(&declaration.identity()) {
            return known.clone();
        }
        let schema = match Type::Declared(declaration).component_name() {
            Some(name) => {
                let reference = describe::reference(&name);
                self.schemas.get_or_insert_with(&name, Json::default);
                self.pending.push((name, declaration));
                reference
            }
            None => {
                // An inline schema can only hold itself through a `$ref`, which the notes restore.
                self.known.insert(declaration.identity(), Object::new().into());
                self.definition(declaration)
            }
        };
        self.known.insert(declaration.identity(), schema.clone());
        schema
    }

    fn definition(&mut self, declaration: &'static Declaration) -> Json {
        let (members, dialect) = (&declaration.plan().members, self.dialect);
        let schema = describe::model(&declaration.source(), dialect, |index| {
            members.get(index).map(|member| self.of(member.ty())).unwrap_or_default()
        });
        if let Some(origin) = declaration.notes.origin
            && !self.origins.iter().any(|known| std::ptr::addr_eq(*known, origin))
        {
            self.origins.push(origin);
        }
        if !self.applies_notes {
            return schema;
        }
        declaration.notes.apply(schema, &mut |name| match name {
            "" => Some(self.outline(declaration)),
            _ => self.outline_of(declaration.notes.origin?, name),
        })
    }
}

impl Type {
    /// Its schema at a place that adds `keywords`. The components that it needs are defined.
    pub fn schema(self, keywords: &Json, components: &mut Components) -> Json {
        let schema = describe::decorate(components.of(self), keywords, components.dialect);
        while let Some((name, declaration)) = components.pending.pop() {
            let definition = components.definition(declaration);
            components.define(&name, definition);
        }
        schema
    }

    /// Its schema, given that of each model which it holds.
    fn around(self, dialect: Dialect, model: &mut dyn FnMut(Self) -> Json) -> Json {
        match self {
            Self::Scalar(scalar) => scalar.schema(dialect),
            Self::List(item) => describe::list(item().around(dialect, model)),
            Self::Map(value) => describe::map(value().around(dialect, model)),
            Self::Loose(inner) => describe::loose(inner().around(dialect, model)),
            Self::Nullable(inner) | Self::Maybe(inner) => {
                let schema = inner().around(dialect, model);
                if inner().says_null() { schema } else { describe::nullable(schema, dialect) }
            }
            Self::Foreign(..) | Self::Declared(_) => model(self),
        }
    }

    /// Its name among the components, if it has one.
    pub fn component_name(self) -> Option<String> {
        let Self::Declared(declaration) = self else { return None };
        let name = declaration.plan().name.clone()?;
        Some(declaration.arguments.iter().fold(name, |name, argument| name + "_" + &argument().title()))
    }

    /// A word for it within the name of a generic component.
    fn title(self) -> String {
        match self {
            Self::List(inner) => inner().title() + "List",
            Self::Map(inner) => inner().title() + "Map",
            Self::Nullable(inner) | Self::Maybe(inner) => inner().title() + "OrNull",
            Self::Loose(inner) => inner().title() + "OrOther",
            _ => self.component_name().unwrap_or_else(|| {
                let schema = Components::new(Dialect::V3_1).of(self);
                let word = ["$ref", "format", "type"].iter().find_map(|keyword| schema.text(keyword));
                word.and_then(|word| word.rsplit('/').next()).unwrap_or("any").to_owned()
            }),
        }
    }

    /// Whether its own schema admits null already.
    fn says_null(self) -> bool {
        self.plan().is_some_and(|plan| plan.nullable)
    }
}
