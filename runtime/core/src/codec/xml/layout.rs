//! Where each value of a schema stands in XML.

use foldhash::{HashMap, HashSet};
use specus_common::{Json, Object, pointer};

use crate::model::{Components, Kinds, Type};

/// The layout of one body. Shapes refer to each other by position, since schemas can be recursive.
pub(crate) struct Layout {
    pub(super) root: Place,
    shapes: Vec<Shape>,
    /// The shape of a value of which nothing is known.
    any: Shape,
    /// The place of such a value.
    pub(super) anywhere: Place,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum NodeType {
    #[default]
    Element,
    Attribute,
    Text,
    Cdata,
    /// Its items or properties stand directly in the parent.
    None,
}

/// The node that holds a value.
#[derive(Clone, Default)]
pub(super) struct Place {
    pub(super) node: NodeType,
    /// Without one, it has its property's name.
    pub(super) name: Option<String>,
    pub(super) prefix: Option<String>,
    pub(super) namespace: Option<String>,
    /// The name of the component that it refers to.
    pub(super) component: Option<String>,
    shape: Option<usize>,
    /// The members of a union, each of which may have a name of its own.
    pub(super) variants: Vec<Place>,
}

/// What a value can be. That of a union has what all its members have.
pub(super) struct Shape {
    pub(super) kinds: Kinds,
    /// Whether white space around its text is part of it.
    pub(super) keeps_space: bool,
    pub(super) constants: Vec<Json>,
    pub(super) properties: Vec<Property>,
    /// The place of undeclared properties, if they are kept.
    pub(super) rest: Option<Place>,
    pub(super) first_items: Vec<Place>,
    pub(super) items: Option<Place>,
}

pub(super) struct Property {
    pub(super) key: String,
    pub(super) place: Place,
    pub(super) required: bool,
}

impl Shape {
    fn new(kinds: Kinds) -> Self {
        let (constants, properties, first_items) = Default::default();
        Self {
            kinds,
            keeps_space: kinds == Kinds::ALL,
            constants,
            properties,
            rest: None,
            first_items,
            items: None,
        }
    }

    /// Whether it is a list and nothing else, null aside.
    pub(super) fn is_list(&self) -> bool {
        self.kinds.has(Kinds::ARRAY) && !self.kinds.has(SCALARS) && !self.kinds.has(Kinds::OBJECT)
    }
}

pub(super) const SCALARS: Kinds = Kinds::STRING.with(Kinds::NUMBER).with(Kinds::BOOLEAN);

impl Layout {
    pub(crate) fn new(ty: Type, keywords: &Json) -> Self {
        let mut components = Components::as_declared();
        let schema = ty.schema(keywords, &mut components);
        let names_by_component = components.origins.first().is_some_and(|api| api.version() >= (3, 2));
        let mut builder = Builder {
            components: &components.schemas,
            names_by_component,
            known: HashMap::default(),
            sources: Vec::new(),
        };
        let root = builder.place(&schema, true);
        let mut shapes = Vec::new();
        while let Some(source) = builder.sources.get(shapes.len()).copied() {
            shapes.push(builder.shape(source));
        }
        let any = Shape { rest: Some(Place::default()), ..Shape::new(Kinds::ALL) };
        Self { root, shapes, any, anywhere: Place::default() }
    }

    pub(super) fn shape(&self, place: &Place) -> &Shape {
        place.shape.and_then(|index| self.shapes.get(index)).unwrap_or(&self.any)
    }

    /// The place of a list's item.
    pub(super) fn item<'a>(&'a self, list: &'a Shape, index: usize) -> &'a Place {
        list.first_items.get(index).or(list.items.as_ref()).unwrap_or(&self.anywhere)
    }
}

struct Builder<'a> {
    components: &'a Object,
    /// From OpenAPI 3.2 on, an element that refers to a component has that one's name, not its property's.
    names_by_component: bool,
    /// Each shape's position, by the address of its schema.
    known: HashMap<usize, usize>,
    sources: Vec<&'a Json>,
}

fn address(schema: &Json) -> usize {
    std::ptr::from_ref(schema).addr()
}

fn component(schema: &Json) -> Option<String> {
    Some(pointer::unescape(schema.text("$ref")?.rsplit('/').next()?).into_owned())
}

/// The members of a union, less the one that only adds null.
fn members(schema: &Json) -> impl Iterator<Item = &Json> {
    let all = ["oneOf", "anyOf", "allOf"].into_iter().flat_map(|keyword| schema.list(keyword));
    all.filter(|member| {
        member.text("type") != Some("null") && member.members().any(|(key, _)| key != "required")
    })
}

impl<'a> Builder<'a> {
    fn referred(&self, schema: &Json) -> Option<&'a Json> {
        self.components.get(&component(schema)?)
    }

    /// A schema and those that it merely wraps, the outermost first.
    fn chain(&self, schema: &'a Json) -> Vec<&'a Json> {
        let only_member = |schema: &'a Json| members(schema).next().filter(|_| members(schema).count() == 1);
        let mut seen = HashSet::default();
        let all = std::iter::successors(Some(schema), |it| self.referred(it).or_else(|| only_member(it)));
        all.take_while(|it| seen.insert(address(it))).collect()
    }

    /// A schema and all whose values are its values.
    fn alternatives(&self, schema: &'a Json) -> Vec<&'a Json> {
        let (mut found, mut seen, mut next) = (vec![schema], HashSet::from_iter([address(schema)]), 0);
        while let Some(schema) = found.get(next).copied() {
            let inner = ["oneOf", "anyOf", "allOf"].into_iter().flat_map(|keyword| schema.list(keyword));
            found
                .extend(self.referred(schema).into_iter().chain(inner).filter(|it| seen.insert(address(it))));
            next += 1;
        }
        found
    }

    fn place(&mut self, schema: &'a Json, with_variants: bool) -> Place {
        let chain = self.chain(schema);
        let annotations = || chain.iter().filter_map(|schema| schema.get("xml"));
        let text = |key| annotations().find_map(|xml| xml.text(key)).map(str::to_owned);
        // On a reference, `none` only says that the reference adds no node to what it refers to.
        let stated = chain.iter().find_map(|schema| match schema.get("xml")? {
            xml if xml.flag("attribute") => Some(NodeType::Attribute),
            xml if xml.flag("wrapped") => Some(NodeType::Element),
            xml => match xml.text("nodeType")? {
                "attribute" => Some(NodeType::Attribute),
                "text" => Some(NodeType::Text),
                "cdata" => Some(NodeType::Cdata),
                "none" => schema.get("$ref").is_none().then_some(NodeType::None),
                _ => Some(NodeType::Element),
            },
        });
        let kinds = self.kinds(schema);
        let mut place = Place {
            node: stated.unwrap_or(if Shape::new(kinds).is_list() {
                NodeType::None
            } else {
                NodeType::Element
            }),
            name: text("name"),
            prefix: text("prefix"),
            namespace: text("namespace"),
            component: chain.iter().find_map(|schema| component(schema)),
            shape: (kinds != Kinds::NONE).then(|| {
                *self.known.entry(address(schema)).or_insert_with(|| {
                    self.sources.push(schema);
                    self.sources.len() - 1
                })
            }),
            variants: Vec::new(),
        };
        place.split_prefix();
        if with_variants && let Some(union) = chain.last() {
            place.variants = members(union).map(|member| self.place(member, false)).collect();
        }
        place
    }

    /// None where the schema says nothing.
    fn kinds(&self, schema: &'a Json) -> Kinds {
        self.alternatives(schema).into_iter().fold(Kinds::NONE, |kinds, schema| {
            let implied = [
                ("properties", Kinds::OBJECT),
                ("additionalProperties", Kinds::OBJECT),
                ("items", Kinds::ARRAY),
            ];
            let implied =
                implied.into_iter().find(|(keyword, _)| schema.get(keyword).is_some()).map(|(_, it)| it);
            let own = schema.get("type").map(Kinds::named).or(implied).unwrap_or(Kinds::NONE);
            schema
                .list("enum")
                .iter()
                .chain(schema.get("const"))
                .fold(kinds | own, |kinds, it| kinds | Kinds::of(it))
        })
    }

    fn shape(&mut self, source: &'a Json) -> Shape {
        let mut shape = Shape::new(self.kinds(source));
        let mut keys = HashSet::default();
        let is_union = self.chain(source).last().is_some_and(|last| members(last).next().is_some());
        for schema in self.alternatives(source) {
            shape.constants.extend(schema.list("enum").iter().chain(schema.get("const")).cloned());
            shape.keeps_space |= schema.get("type").map(Kinds::named).is_some_and(|it| it.has(Kinds::STRING))
                && !matches!(schema.text("format"), Some("date" | "date-time" | "uuid" | "byte"));
            for (key, property) in schema.members_of("properties").filter(|(key, _)| keys.insert(*key)) {
                let required = !is_union && schema.list("required").iter().any(|it| it.as_str() == Some(key));
                shape.properties.push(Property {
                    key: key.to_owned(),
                    place: self.place(property, true),
                    required,
                });
            }
            let rest = schema.get("additionalProperties").filter(|rest| rest.as_bool() != Some(false));
            let rest = rest.or_else(|| Some(schema.members_of("patternProperties").next()?.1));
            shape.rest = shape.rest.or_else(|| Some(self.place(rest?, true)));
            shape.items = shape.items.or_else(|| Some(self.item(schema.get("items")?)));
            if shape.first_items.is_empty() {
                shape.first_items = schema.list("prefixItems").iter().map(|item| self.item(item)).collect();
            }
        }
        if self.names_by_component {
            let places = shape.properties.iter_mut().map(|property| &mut property.place);
            for place in places.chain(&mut shape.items).chain(&mut shape.first_items) {
                let inferred = place
                    .component
                    .clone()
                    .filter(|_| place.node == NodeType::Element && place.variants.is_empty());
                place.name = place.name.take().or(inferred);
            }
        }
        if shape.properties.is_empty() {
            shape.rest.get_or_insert_default();
        }
        name_properties(&mut shape.properties);
        shape
    }

    /// An item is always a node: without one, nothing would tell where it ends.
    fn item(&mut self, schema: &'a Json) -> Place {
        let place = self.place(schema, true);
        if matches!(place.node, NodeType::None | NodeType::Attribute) {
            Place { node: NodeType::Element, ..place }
        } else {
            place
        }
    }
}

impl Place {
    /// Documents write `soap:Body` as a name, too.
    fn split_prefix(&mut self) {
        if let Some((prefix, local)) = self.name.clone().as_deref().and_then(|name| name.split_once(':')) {
            (self.prefix, self.name) = (Some(prefix.to_owned()), Some(local.to_owned()));
        }
    }
}

/// Two properties that refer to one named component could not be told apart, so each keeps its own name.
fn name_properties(properties: &mut [Property]) {
    let identity =
        |place: &Place| (place.node == NodeType::Attribute, place.name.clone(), place.namespace.clone());
    let all: Vec<_> = properties.iter().map(|property| identity(&property.place)).collect();
    for Property { key, place, .. } in properties {
        if place.component.is_some() && all.iter().filter(|other| **other == identity(place)).count() > 1 {
            place.name = None;
        }
        if place.name.is_none() && key.starts_with("xml:") {
            place.name = Some(key.clone());
            place.split_prefix();
        }
    }
}
