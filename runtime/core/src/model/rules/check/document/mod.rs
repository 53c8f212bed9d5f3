//! Holds values against the schemas of an OpenAPI document, as a server that is generated from it would.
//!
//! A server's checks are plain JSON Schema, since its types see to the rest. Here no types exist, so what
//! they enforce is compiled too: formats, `nullable`, properties that go one way, and discriminators.

mod assertions;
mod choices;

use foldhash::{HashMap, HashSet};
use specus_common::Json;
use specus_common::openapi::{OpenApiVersion, local_pointer};

use super::compile::{Compiler, Id, Keyword, Schema};
use super::evaluate;
use super::resolve::{Anchors, address};
use crate::fault::Fault;
use crate::model::{Budget, Direction, Kinds};

/// The steps that one value may take, which is about a twentieth of a second.
const STEPS: u64 = 1 << 25;
/// What applies beside a schema can differ from place to place, so the table could otherwise grow
/// exponentially. Schemas past this many give no verdict.
const MOST_SUBSCHEMAS: usize = 1 << 20;
/// How many schemas that one includes are searched for its properties and its parents.
const MOST_INCLUDED: usize = 256;

/// What a [`Validator`] says of a value.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Verdict {
    /// A server accepts it.
    Valid,
    /// A server refuses it, and this is its first fault.
    Invalid(Fault),
    /// It cannot be told: a pattern is unusable, a reference is dynamic or names nothing, or the work ran out.
    Unknown,
}

/// What the schemas beside one say of it, which it is compiled anew for: the properties that are not
/// required, by name, and the choices that are already made, under the empty name.
type Context<'a> = Anchors<'a>;

type Targets<'a> = Box<dyn Fn(&'a Json) -> Option<&'a Json> + 'a>;

/// Judges values by any schema within one document. Each schema is compiled once, when it is first needed.
pub struct Validator<'a> {
    /// The schemas of `components`.
    components: Vec<&'a Json>,
    is_3_0: bool,
    has_all_formats: bool,
    merges_closed: bool,
    direction: Direction,
    targets: Targets<'a>,
    compiler: Compiler<'a>,
    table: Schema,
    /// Subschemas that stand nowhere in the document, until their turn in the table comes.
    made: HashMap<Id, Vec<Keyword>>,
    /// The components that include each schema which has a discriminator.
    subtypes: Option<HashMap<usize, Vec<&'a Json>>>,
    /// The name of each component.
    names: HashMap<usize, &'a str>,
}

impl<'a> Validator<'a> {
    /// For a document of OpenAPI 3.0 or later, and for values that travel in this direction.
    pub fn new(root: &'a Json, direction: Direction) -> Self {
        let components = root.pointer("/components/schemas");
        let targets = move |reference: &Json| {
            let text = reference.as_str()?;
            local_pointer(text).map_or_else(|| components?.get(text), |pointer| root.pointer(&pointer))
        };
        let named = components.into_iter().flat_map(Json::members);
        Self {
            components: Vec::new(),
            is_3_0: OpenApiVersion::of(root) == OpenApiVersion::V3_0,
            has_all_formats: false,
            merges_closed: false,
            direction,
            targets: Box::new(targets),
            compiler: Compiler::default(),
            table: Schema::default(),
            made: HashMap::default(),
            subtypes: None,
            names: HashMap::default(),
        }
        .with_components(named)
    }

    /// Adds components that the root lacks, for a document that is read piece by piece. Discriminators go
    /// by their names.
    #[must_use]
    pub fn with_components(mut self, named: impl IntoIterator<Item = (&'a str, &'a Json)>) -> Self {
        for (name, schema) in named {
            self.components.push(schema);
            self.names.insert(address(schema), name);
        }
        self
    }

    /// Says what the value of a `$ref` or of a discriminator's mapping names. Without it, only pointers and
    /// the names of components are followed.
    #[must_use]
    pub fn with_targets(self, targets: impl Fn(&'a Json) -> Option<&'a Json> + 'a) -> Self {
        Self { targets: Box::new(targets), ..self }
    }

    /// Also enforces `email`, `uri` and the other formats that edition 2 does.
    #[must_use]
    pub fn with_formats(self, has_all_formats: bool) -> Self {
        Self { has_all_formats, ..self }
    }

    /// Reads closed schemas that extend each other as closed over all their properties, as edition 2 does.
    #[must_use]
    pub fn with_merged_closing(self, merges_closed: bool) -> Self {
        Self { merges_closed, ..self }
    }

    /// Judges a value by a schema, whose references lead into the document.
    pub fn validate(&mut self, schema: &'a Json, value: &Json) -> Verdict {
        let id = self.compiler.id(schema, &Context::new());
        while let Some((schema, context)) = self.compiler.queue.get(self.table.subschemas.len()).cloned() {
            let next = self.table.subschemas.len();
            let keywords = match self.made.remove(&next) {
                Some(keywords) => keywords,
                None if next > MOST_SUBSCHEMAS => vec![Keyword::Undecided],
                None => self.compile(schema, context),
            };
            self.table.subschemas.push(keywords);
        }
        match evaluate::decide(&self.table, id, value, &Budget::new(STEPS, usize::MAX, None)) {
            Some(Ok(())) => Verdict::Valid,
            Some(Err(fault)) => Verdict::Invalid(fault),
            None => Verdict::Unknown,
        }
    }

    fn compile(&mut self, schema: &'a Json, mut context: Context<'a>) -> Vec<Keyword> {
        let own = self.own(schema);
        self.widen(schema, &mut context);
        let closing = self.merged_closing(schema, &mut context);
        let is_required = |name: &str| context.iter().all(|(exempt, _)| *exempt != name || name.is_empty());
        let mut keywords = assertions::of(own, self.is_3_0, &is_required);
        keywords.extend(assertions::later_format(own).filter(|_| self.has_all_formats).into_iter().flatten());
        self.compiler.children(own, &Context::new(), &mut keywords);
        if own
            .get("additionalProperties")
            .is_some_and(|it| context.iter().any(|made| std::ptr::eq(made.1, it)))
        {
            for keyword in &mut keywords {
                if let Keyword::Properties { rest, .. } = keyword {
                    *rest = None;
                }
            }
        }
        keywords.extend(closing.into_iter().chain(self.listed_items(own)));
        if let Some(reference) = schema.get("$ref").filter(|it| it.as_str().is_some()) {
            let id = (self.targets)(reference).map(|target| self.compiler.id(target, &context));
            keywords.push(id.map_or(Keyword::Undecided, Keyword::Also));
        }
        keywords.extend(own.text("$dynamicRef").map(|_| Keyword::Undecided));
        keywords.extend(self.compiler.list(own, "allOf", &context).into_iter().map(Keyword::Also));
        for (name, child) in own.members_of("dependentSchemas") {
            keywords.push(Keyword::Dependent(name.to_owned(), self.compiler.id(child, &context)));
        }
        self.choices(own, &context, &mut keywords);
        self.compiler.conditions(own, &Context::new(), &mut keywords);

        // Authors put `nullable` beside `allOf` and `oneOf` to say that the whole may be null.
        let lacks_null = own.get("enum").and_then(Json::as_array).is_some_and(|it| !it.contains(&Json::Null));
        if self.is_3_0 && own.flag("nullable") && !lacks_null {
            return vec![self.unless_null(keywords)];
        }
        keywords
    }

    /// What closes a schema in the place of its parts, where those would forbid each other's properties.
    fn merged_closing(&mut self, schema: &'a Json, context: &mut Context<'a>) -> Option<Keyword> {
        self.merges_closed.then_some(())?;
        let parts: Vec<&Json> = self.included(schema).into_iter().map(|part| self.own(part)).collect();
        let closing =
            |part: &'a Json| part.get("additionalProperties").filter(|it| **it == Json::Bool(false));
        let closed: Vec<&Json> = parts.iter().filter_map(|part| closing(part)).collect();
        let names = || parts.iter().flat_map(|part| part.members_of("properties")).map(|(name, _)| name);
        let lacks_one = |part: &&'a Json| {
            closing(part).is_some()
                && names().any(|name| part.get("properties").and_then(|it| it.get(name)).is_none())
        };
        let is_made = |node: &&Json| context.iter().any(|made| std::ptr::eq(made.1, *node));
        if closed.len() < 2 || closed.iter().any(is_made) || !parts.iter().any(lacks_one) {
            return None;
        }
        context.extend(closed.into_iter().map(|node| ("", node)));
        let (any, none) = (self.make(Vec::new()), self.make(vec![Keyword::Never]));
        let named = names().map(|name| (name.to_owned(), any)).collect();
        Some(Keyword::Properties { named, patterns: Vec::new(), rest: Some(none) })
    }

    /// Earlier drafts list a tuple's schemas in `items`. A list of one is nearly always meant for all items.
    fn listed_items(&mut self, schema: &'a Json) -> Option<Keyword> {
        let context = Context::new();
        Some(match self.compiler.list(schema, "items", &context) {
            ids if ids.len() < 2 => Keyword::Items { prefix: Vec::new(), rest: Some(*ids.first()?) },
            prefix => Keyword::Items { prefix, rest: self.compiler.one(schema, "additionalItems", &context) },
        })
    }

    /// Adds to the context what a schema, with all that it includes, says of each of those.
    fn widen(&self, schema: &'a Json, context: &mut Context<'a>) {
        let parts = self.included(schema);
        let flags: &[&str] = match self.direction {
            Direction::Request => &["readOnly"],
            Direction::Response => &["writeOnly"],
            Direction::Any => &["readOnly", "writeOnly"],
        };
        let is_unsent = |(_, property): &(&str, &'a Json)| {
            self.included(property).iter().any(|part| flags.iter().any(|flag| self.own(part).flag(flag)))
        };
        let unsent = parts.iter().flat_map(|part| self.own(part).members_of("properties")).filter(is_unsent);
        let made = self.choices_made(schema, &parts).into_iter().map(|choice| ("", choice));
        let mut known: HashSet<usize> = context.iter().map(|(_, node)| address(node)).collect();
        context.extend(unsent.chain(made).filter(|(_, node)| known.insert(address(node))));
    }

    /// The keywords of a schema that count. In 3.0, those beside a `$ref` do not.
    fn own(&self, schema: &'a Json) -> &'a Json {
        if self.is_3_0 && schema.text("$ref").is_some() { &Json::Bool(true) } else { schema }
    }

    fn target(&self, schema: &'a Json) -> Option<&'a Json> {
        (self.targets)(schema.get("$ref")?)
    }

    /// A schema, and all that apply with it through `$ref` and `allOf`.
    fn included(&self, schema: &'a Json) -> Vec<&'a Json> {
        let (mut parts, mut next) = (vec![schema], 0);
        while let Some(part) = parts.get(next).copied() {
            for inner in self.target(part).into_iter().chain(self.own(part).list("allOf")) {
                if parts.len() < MOST_INCLUDED && !parts.iter().any(|known| std::ptr::eq(*known, inner)) {
                    parts.push(inner);
                }
            }
            next += 1;
        }
        parts
    }

    /// The place of a subschema that stands nowhere in the document.
    fn make(&mut self, keywords: Vec<Keyword>) -> Id {
        let id = self.compiler.queue.len();
        self.compiler.queue.push((&Json::Null, Context::new()));
        self.made.insert(id, keywords);
        id
    }

    fn unless_null(&mut self, keywords: Vec<Keyword>) -> Keyword {
        let condition = self.make(vec![Keyword::Type { kinds: Kinds::NULL, integer: false }]);
        Keyword::If { condition, then: None, otherwise: Some(self.make(keywords)) }
    }
}
