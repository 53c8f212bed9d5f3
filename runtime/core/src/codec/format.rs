//! What a body's declaration says beside its type.

use std::sync::{LazyLock, OnceLock, PoisonError, RwLock};

use foldhash::HashMap;
use specus_common::declaration::KeyFilters;
use specus_common::{Json, Object};

use super::form::Form;
#[cfg(feature = "xml")]
use super::xml;
use super::{MediaType, Syntax};
use crate::model::{Describe, Kinds, Rules, Type};

/// The keywords, encoding and key filters of one body.
pub struct Format {
    pub(crate) keywords: Json,
    pub(crate) rules: Rules,
    pub(crate) encoding: Option<Json>,
    pub(crate) filters: Option<KeyFilters>,
    /// Whether an empty field of a form counts as absent, where it is no value of its schema.
    pub(crate) empty_is_absent: bool,
    /// Whether it is declared under both JSON and a type of text, as ASP.NET declares every answer.
    is_json_and_text: bool,
    layouts: Layouts,
}

/// How one type is laid out in each media type that needs working out, once it has been used in it.
#[derive(Default)]
struct Layouts {
    form: OnceLock<Box<Form>>,
    #[cfg(feature = "xml")]
    xml: OnceLock<Box<xml::Layout>>,
}

impl Format {
    pub(crate) fn new(keywords: Json, encoding: Option<Json>) -> Self {
        Self {
            rules: Rules::new(&keywords),
            keywords,
            encoding,
            filters: None,
            empty_is_absent: false,
            is_json_and_text: false,
            layouts: Layouts::default(),
        }
    }

    pub(crate) fn with_filters(self, filters: KeyFilters) -> Self {
        Self { filters: Some(filters).filter(|filters| *filters != KeyFilters::default()), ..self }
    }

    /// The same, for a body that is declared under these media types.
    pub(crate) fn under(self, media_types: &[String]) -> Self {
        let all = || media_types.iter().filter_map(|it| MediaType::parse(it)).filter(|it| !it.is_range());
        let has_json = all().any(|media| matches!(Syntax::of(media), Syntax::Json));
        Self {
            is_json_and_text: has_json && all().any(|media| matches!(Syntax::of(media), Syntax::Text)),
            ..self
        }
    }

    /// Whether its text is JSON, since plain text cannot hold a value of the type.
    pub(crate) fn holds_json_as_text(&self, ty: Type) -> bool {
        let kinds = ty.typed_kinds();
        self.is_json_and_text && kinds.has(Kinds::OBJECT | Kinds::ARRAY) && !kinds.has(Kinds::STRING)
    }

    /// The format of every body that has no declaration.
    pub fn plain() -> &'static Self {
        static PLAIN: LazyLock<Format> = LazyLock::new(|| Format::new(Object::new().into(), None));
        &PLAIN
    }

    pub(crate) fn form(&self, describe: Describe) -> &Form {
        self.layouts(describe).form.get_or_init(|| Box::new(Form::new(describe(), self.encoding.as_ref())))
    }

    #[cfg(feature = "xml")]
    pub(crate) fn xml(&self, describe: Describe) -> &xml::Layout {
        self.layouts(describe).xml.get_or_init(|| Box::new(xml::Layout::new(describe(), &self.keywords)))
    }

    /// A declared format serves one type. The plain one serves all, so it has layouts for each.
    fn layouts(&self, describe: Describe) -> &Layouts {
        static BY_TYPE: LazyLock<RwLock<HashMap<usize, &Layouts>>> = LazyLock::new(RwLock::default);
        if !std::ptr::eq(self, Self::plain()) {
            return &self.layouts;
        }
        let key = describe.identity();
        if let Some(known) = BY_TYPE.read().unwrap_or_else(PoisonError::into_inner).get(&key) {
            return known;
        }
        let mut all = BY_TYPE.write().unwrap_or_else(PoisonError::into_inner);
        all.entry(key).or_insert_with(|| Box::leak(Box::default()))
    }
}
