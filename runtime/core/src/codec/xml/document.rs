//! Reads XML text into a tree. A DTD is skipped, and no entity but XML's own five is expanded.

use std::rc::Rc;

use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::name::{NamespaceResolver, ResolveResult};
use quick_xml::{NsReader, XmlVersion};

use super::names;
use crate::fault::BodyError;
use crate::model::Budget;

pub(super) const SCHEMA_INSTANCE: &str = "http://www.w3.org/2001/XMLSchema-instance";

pub(super) struct Name {
    pub(super) local: String,
    pub(super) namespace: Option<Rc<str>>,
}

pub(super) struct Element {
    pub(super) name: Name,
    pub(super) attributes: Vec<(Name, String)>,
    pub(super) children: Vec<Child>,
    pub(super) is_nil: bool,
}

pub(super) enum Child {
    Element(Box<Element>),
    Text(String),
    Cdata(String),
}

impl Element {
    pub(super) fn elements(&self) -> impl Iterator<Item = &Element> {
        self.children
            .iter()
            .filter_map(|child| if let Child::Element(it) = child { Some(&**it) } else { None })
    }

    /// Its own text. Beside elements or CDATA, white space alone is only layout.
    pub(super) fn text(&self) -> String {
        let pieces = self.children.iter().filter_map(|child| match child {
            Child::Text(text) if self.children.len() == 1 || !is_blank(text) => Some(text.as_str()),
            Child::Cdata(text) => Some(text.as_str()),
            _ => None,
        });
        pieces.collect()
    }

    /// `None` if the budget has run out.
    fn push_text(&mut self, text: &str, budget: &Budget<'_>) -> Option<()> {
        budget.take(text.len()).ok()?;
        match self.children.last_mut() {
            Some(Child::Text(last)) => last.push_str(text),
            _ => budget.push(&mut self.children, Child::Text(text.to_owned())).ok()?,
        }
        Some(())
    }
}

pub(super) fn is_blank(text: &str) -> bool {
    text.trim_ascii().is_empty()
}

/// Whether XML 1.0 can hold the character at all.
pub(super) fn is_allowed(character: char) -> bool {
    matches!(character, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
}

/// The root element.
pub(super) fn parse(text: &str, depth: usize, budget: &Budget<'_>) -> Result<Element, BodyError> {
    let mut reader = NsReader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut parser = Parser {
        open: Vec::new(),
        bindings: Vec::new(),
        root: None,
        namespaces: Namespaces::default(),
        budget,
    };
    loop {
        budget.spend(EVENT_STEPS)?;
        let start = reader.buffer_position();
        let taken = match reader.read_event() {
            Ok(Event::Eof) => {
                return parser.root.ok_or_else(|| BodyError::invalid("is not valid XML: it ends too early"));
            }
            Ok(Event::Start(_)) if parser.open.len() >= depth => {
                return Err(BodyError::invalid(format!("is nested more than {depth} levels deep")));
            }
            Ok(Event::GeneralRef(entity)) if !entity.is_char_ref() && resolve(&entity).is_none() => {
                return Err(BodyError::invalid(format!(
                    "has an entity {}, and those are not expanded",
                    at(text, start)
                )));
            }
            Ok(event) => parser.take(event, reader.resolver()),
            Err(_) => None,
        };
        taken.ok_or_else(|| match budget.overrun() {
            Some(overrun) => overrun.into(),
            None => BodyError::invalid(format!("is not valid XML {}", at(text, start))),
        })?;
    }
}

fn at(text: &str, position: u64) -> String {
    let before = text.as_bytes().iter().take(usize::try_from(position).unwrap_or(usize::MAX));
    let line = 1 + before.clone().filter(|byte| **byte == b'\n').count();
    format!("at line {line}, column {}", 1 + before.rev().take_while(|byte| **byte != b'\n').count())
}

fn resolve(entity: &BytesRef<'_>) -> Option<char> {
    let predefined = || quick_xml::escape::resolve_xml_entity(entity)?.chars().next();
    entity.resolve_char_ref().ok()?.or_else(predefined)
}

/// The work of a tag, a piece of text or an attribute.
const EVENT_STEPS: usize = 30;
/// Beyond this many on one element, the tables that an attribute passes through outgrow the cache.
const MANY_ATTRIBUTES: usize = 1 << 14;
const TABLE_STEPS: usize = 300;

struct Parser<'a> {
    open: Vec<Element>,
    /// For each open element, how many prefixes are bound. Resolving a name looks at all of them.
    bindings: Vec<usize>,
    budget: &'a Budget<'a>,
    root: Option<Element>,
    namespaces: Namespaces,
}

/// Each namespace once, since a short prefix can stand for a long one on every element.
#[derive(Default)]
struct Namespaces(std::collections::HashSet<Rc<str>>);

impl Namespaces {
    fn name(&mut self, namespace: ResolveResult<'_>, local: &str, budget: &Budget<'_>) -> Option<Name> {
        /// Looking one up takes time in its length, and real ones are short.
        const LONGEST: usize = 512;
        if let ResolveResult::Bound(namespace) = &namespace {
            budget.count(EVENT_STEPS + namespace.0.len() / 4);
        }
        let namespace = match namespace {
            ResolveResult::Bound(namespace) if namespace.0.len() > LONGEST => return None,
            ResolveResult::Bound(namespace) => Some(self.0.get(namespace.0).cloned().unwrap_or_else(|| {
                let namespace = Rc::<str>::from(namespace.0);
                self.0.insert(namespace.clone());
                namespace
            })),
            // Documents give prefixes without namespaces, and clients send them so.
            ResolveResult::Unbound | ResolveResult::Unknown(_) => None,
        };
        let is_name = |it: char| !it.is_ascii() || it.is_ascii_alphanumeric() || "_-.".contains(it);
        (!local.is_empty() && local.chars().all(is_name))
            .then(|| Name { local: names::unescape(local), namespace })
    }
}

impl Parser<'_> {
    /// `None` if the event has no place in a well-formed document.
    fn take(&mut self, event: Event<'_>, resolver: &NamespaceResolver) -> Option<()> {
        let checked = |text: &str| text.chars().all(is_allowed).then_some(());
        let budget = self.budget;
        match event {
            Event::Start(start) if self.root.is_none() => {
                let element = self.element(&start, resolver)?;
                self.open.push(element);
            }
            Event::End(_) => {
                self.bindings.pop();
                match (self.open.pop()?, self.open.last_mut()) {
                    (element, Some(parent)) => {
                        budget.take(size_of::<Element>()).ok()?;
                        budget.push(&mut parent.children, Child::Element(Box::new(element))).ok()?;
                    }
                    (element, None) => self.root = Some(element),
                }
            }
            Event::Text(text) if self.open.is_empty() && is_blank(&text) => {}
            Event::Text(text) => {
                checked(&text).and(self.open.last_mut())?.push_text(&text.xml10_content(), budget)?
            }
            Event::CData(text) => {
                let parent = checked(&text).and(self.open.last_mut())?;
                budget.take(text.len()).ok()?;
                budget.push(&mut parent.children, Child::Cdata(text.xml10_content().into())).ok()?;
            }
            Event::GeneralRef(entity) => {
                let character = resolve(&entity).filter(|character| is_allowed(*character))?;
                self.open.last_mut()?.push_text(character.encode_utf8(&mut [0; 4]), budget)?;
            }
            Event::Decl(_) | Event::DocType(_) if self.open.is_empty() && self.root.is_none() => {}
            Event::Comment(_) | Event::PI(_) => {}
            _ => return None,
        }
        Some(())
    }

    fn element(&mut self, start: &BytesStart<'_>, resolver: &NamespaceResolver) -> Option<Element> {
        let budget = self.budget;
        let own = memchr::memmem::find_iter(start.as_bytes(), "xmlns").count();
        let bindings = self.bindings.last().copied().unwrap_or(0) + own;
        self.bindings.push(bindings);
        let pay = |name: &str| {
            budget.spend(EVENT_STEPS + 2 * name.len() + bindings * (2 + name.len() / 32)).ok()?;
            budget.take(name.len().max(16)).ok()
        };
        pay(start.name().0)?;
        let (namespace, local) = resolver.resolve_element(start.name());
        let name = self.namespaces.name(namespace, local.into_inner(), budget)?;
        let mut element = Element { name, attributes: Vec::new(), children: Vec::new(), is_nil: false };
        for (index, attribute) in start.attributes().enumerate() {
            let attribute = attribute.ok()?;
            budget.count(if index < MANY_ATTRIBUTES { 0 } else { TABLE_STEPS });
            pay(attribute.key.0)?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).ok()?;
            if attribute.key.as_namespace_binding().is_some() {
                continue;
            }
            let (namespace, local) = resolver.resolve_attribute(attribute.key);
            let name = self.namespaces.name(namespace, local.into_inner(), budget)?;
            let is_instance = name
                .namespace
                .as_deref()
                .map_or(attribute.key.0.starts_with("xsi:"), |it| it == SCHEMA_INSTANCE);
            match name.local.as_str() {
                "nil" if is_instance => element.is_nil = matches!(&*value, "true" | "1"),
                "schemaLocation" | "noNamespaceSchemaLocation" if is_instance => {}
                _ if value.chars().all(is_allowed) => {
                    budget.take(value.len()).ok()?;
                    budget.push(&mut element.attributes, (name, value.into_owned())).ok()?;
                }
                _ => return None,
            }
        }
        Some(element)
    }
}
