//! The properties of a multipart body that are files, though their schemas alone would be any value or text.

use specus_common::describe::Scalar;
use specus_common::{Json, Kinds};

use super::keywords::{is_binary, scalar};
use super::type_kind::TypeKind;
use super::{NameHint, Schemas, View};
use crate::api::{Ty, TypeId, TypeUse};

impl<'a> Schemas<'a> {
    /// The type of a multipart body. With such files it is a model of its own, since its schema may also
    /// be that of JSON elsewhere.
    pub fn multipart_entry(&mut self, schema: &'a Json, media: &'a Json, hint: &NameHint) -> Option<TypeUse> {
        let view = self.reader.view(&[schema]).only(Kinds::OBJECT);
        if !self.reader.edition.reads_idioms() || !matches!(self.reader.type_kind(&view), TypeKind::Record) {
            return None;
        }
        let mut files: Vec<&'a str> = Vec::new();
        for name in view.declared() {
            let content_type = media.get("encoding").and_then(|all| all.get(name)?.get("contentType"));
            let property = self.property(&view, name);
            files.extend(self.is_unmarked_file(&self.item_or_self(property), content_type).then_some(name));
        }
        if files.is_empty() {
            return None;
        }
        self.inspect(&view);
        let node = view.origin.filter(|origin| std::ptr::eq(*origin, schema));
        let id =
            self.add_model(&view, hint, node.map(|node| super::InlineSchema { node, documented: false }));
        self.file_parts.insert(id, files);
        self.drain();
        Some(Ty::Named(id).into())
    }

    /// The type of a property, if it is one of those files or a list of them.
    pub(super) fn file_part(&mut self, model: TypeId, name: &str, property: &View<'a>) -> Option<TypeUse> {
        self.file_parts.get(&model).filter(|files| files.contains(&name))?;
        let file = Ty::Scalar(Scalar::FILE);
        Some(match property.kinds {
            Kinds::ARRAY => {
                TypeUse { ty: Ty::List(Box::new(file)), keywords: self.constraints(property, TypeKind::List) }
            }
            _ => file.into(),
        })
    }

    /// Each item of a list is a part of its own.
    fn item_or_self(&self, view: View<'a>) -> View<'a> {
        match self.reader.type_kind(&view) {
            TypeKind::List if view.has(&["items"]) => {
                self.reader.view(&view.all("items").collect::<Vec<&Json>>())
            }
            _ => view,
        }
    }

    fn is_unmarked_file(&self, view: &View<'a>, content_type: Option<&Json>) -> bool {
        let is_constrained = view.has(&["not", "if", "oneOf", "anyOf", "pattern", "minLength", "maxLength"]);
        let has_media_type =
            view.annotation("contentMediaType").is_some() && view.annotation("contentEncoding").is_none();
        let is_json = content_type.and_then(Json::as_str).is_some_and(|it| it.contains("json"));
        match self.reader.type_kind(view) {
            _ if is_constrained => false,
            TypeKind::Any => has_media_type || view.parts.is_empty() && !is_json,
            TypeKind::Scalar => {
                scalar(view) == Scalar::TEXT && (has_media_type || content_type.is_some_and(is_binary))
            }
            _ => false,
        }
    }
}
