//! Bodies: which Rust type each media type and schema gives.

use specus_common::describe::Scalar;
use specus_common::{Json, Kinds, declaration};

use super::Lowering;
use crate::api::{Content, Payload, Representation, RequestBody, Ty, TypeUse};
use crate::budget::MEMBER;
use crate::lower::names::{Case, Scope, join};
use crate::lower::schema::{NameHint, Schemas};
use crate::text::essence;

/// How a media type is read and written.
#[derive(Clone, Copy, PartialEq)]
enum Codec {
    Json,
    Form,
    Multipart,
    Xml,
    Text,
    /// JSON Lines and `json-seq`.
    Lines,
    Events,
    /// A range, which is decoded by the actual type.
    Any,
    None,
}

fn codec(media_type: &str) -> Codec {
    let essence = essence(media_type);
    match essence.split_once('/').unwrap_or_default() {
        ("*" | "application", "*") => Codec::Any,
        (_, "jsonl" | "x-jsonl" | "x-ndjson" | "ndjson" | "jsonlines" | "x-jsonlines" | "json-seq") => {
            Codec::Lines
        }
        (_, subtype) if subtype.ends_with("+json-seq") => Codec::Lines,
        (_, subtype) if subtype == "json" || subtype.ends_with("+json") => Codec::Json,
        ("image", _) => Codec::None,
        (_, subtype) if subtype == "xml" || subtype.ends_with("+xml") => Codec::Xml,
        ("application", "x-www-form-urlencoded") => Codec::Form,
        ("multipart", "form-data") => Codec::Multipart,
        ("text", "event-stream") => Codec::Events,
        ("text", _) => Codec::Text,
        _ => Codec::None,
    }
}

/// Whether a body in it may be the fields of a form.
pub(super) fn is_form(media_type: &str) -> bool {
    matches!(codec(media_type), Codec::Form | Codec::Multipart | Codec::Any)
}

/// The schemas of one body that have a type already.
type Typed<'a> = Vec<(&'a Json, TypeUse)>;

/// The words for a media type's variant.
fn words(media_type: &str) -> String {
    let essence = essence(media_type);
    let words = match essence.split_once('/').unwrap_or(("", &essence)) {
        ("*", _) => "any",
        ("text", "plain") => "text",
        (_, "octet-stream") => "binary",
        (_, "x-www-form-urlencoded") => "form",
        ("multipart", "form-data") => "multipart",
        (kind, "*") => kind,
        (_, subtype) => subtype.trim_start_matches("vnd.").trim_start_matches("x-"),
    };
    words.replace('*', "any")
}

/// Names the enum that several representations need.
pub(super) fn content(representations: Vec<Representation>, owner: &str, types: &mut Scope) -> Content {
    let name = if representations.len() > 1 {
        types.claim(&join(owner, "content"), &["kind"])
    } else {
        String::new()
    };
    Content { name, representations }
}

impl<'a> Lowering<'a> {
    pub(super) fn request_body(
        &mut self,
        operation: &'a Json,
        owner: &str,
        types: &mut Scope,
        exported: &mut Json,
    ) -> Option<RequestBody> {
        let unresolved = operation.get("requestBody")?;
        let node = self.schemas.reader.resolve(unresolved);
        exported.set("requestBody", self.embedded(unresolved, node));
        let hint = self.type_words(node, owner, "body");
        let Some(mut representations) = self.representations(node, &NameHint::new(hint, "body")) else {
            return self.skip(
                "body-without-content",
                node,
                "this body lists no media type, so the operation takes none",
            );
        };
        let (required, mut null_is_absent) = (node.flag("required"), false);
        let may_merge = !required && self.schemas.reader.edition.reads_idioms();
        for Representation { payload, ty, .. } in representations.iter_mut().filter(|_| may_merge) {
            if let (Payload::Model, Ty::Nullable(inner)) = (payload, &ty) {
                (*ty, null_is_absent) = ((**inner).clone(), true);
            }
        }
        let content = content(representations, owner, types);
        Some(RequestBody { required, null_is_absent, doc: self.schemas.shared_doc(node), content })
    }

    /// The representations under an object's `content`. Media types that give the same type share one.
    pub(super) fn representations(
        &mut self,
        holder: &'a Json,
        hint: &NameHint,
    ) -> Option<Vec<Representation>> {
        let mut representations: Vec<Representation> = Vec::new();
        let mut typed: Typed<'a> = Vec::new();
        // JSON goes first, so that it is what a client gets who asks for nothing.
        let (as_json, own): (Vec<_>, Vec<_>) = holder
            .members_of("content")
            .partition(|(media_type, media)| self.is_json_as_text(holder, media_type, media));
        let all = own
            .into_iter()
            .map(|it| (it, it.0))
            .chain(as_json.into_iter().map(|it| (it, "application/json")));
        for ((media_type, media), read_as) in all {
            // Each is compared with those before it, which is much less than a step.
            if !self.schemas.reader.spend(MEMBER + representations.len() / 8, media) {
                break;
            }
            let media = self.schemas.reader.resolve(media);
            let suffix = if representations.is_empty() {
                hint.clone()
            } else {
                NameHint::new(format!("{} {}", hint.words, words(media_type)), hint.suffix)
            };
            let (payload, TypeUse { ty, keywords }) = self.payload(read_as, media, &suffix, &mut typed);
            if payload == Payload::Model {
                self.note_features(media_type);
            }
            let encoding =
                self.encoding(media).filter(|_| matches!(codec(media_type), Codec::Form | Codec::Multipart));
            let declared = declaration::Representation {
                media_types: vec![media_type.to_owned()],
                keywords: keywords.into(),
                encoding,
            };
            let is_same = |it: &&mut Representation| {
                (it.payload, &it.ty, &it.declared.keywords, &it.declared.encoding)
                    == (payload, &ty, &declared.keywords, &declared.encoding)
            };
            match representations.iter_mut().find(is_same) {
                Some(known) => known.declared.media_types.extend(declared.media_types),
                None => {
                    representations.push(Representation { name: words(media_type), payload, ty, declared })
                }
            }
        }
        let words: Vec<&str> = representations.iter().map(|it| it.name.as_str()).collect();
        let names = Scope::new(Case::Pascal, &[]).claim_all(&words, "value");
        representations.iter_mut().zip(names).for_each(|(it, name)| it.name = name);
        (!representations.is_empty()).then_some(representations)
    }

    /// Whether this is a structure under `text/plain` that is also declared as JSON, as ASP.NET declares
    /// every answer.
    fn is_json_as_text(&self, holder: &'a Json, media_type: &str, media: &'a Json) -> bool {
        let reader = &self.schemas.reader;
        let schema_of = |media| reader.resolve(media).get("schema");
        let Some(schema) =
            schema_of(media).filter(|_| reader.edition.reads_idioms() && essence(media_type) == "text/plain")
        else {
            return false;
        };
        let kinds = reader.view(&[schema]).kinds;
        let is_same = |(other, media): (&str, &'a Json)| {
            codec(other) == Codec::Json
                && !other.contains('*')
                && schema_of(media).is_some_and(|it| Schemas::are_equal(it, schema))
        };
        kinds.has(Kinds::OBJECT | Kinds::ARRAY)
            && !kinds.has(Kinds::STRING)
            && holder.members_of("content").any(is_same)
    }

    /// The type of a model. Where each place has a model of its own, equal schemas of one body still share one.
    fn model(&mut self, schema: &'a Json, hint: &NameHint, typed: &mut Typed<'a>) -> TypeUse {
        if !self.schemas.reader.edition.has_stable_names() {
            return self.schemas.entry(schema, hint);
        }
        if let Some((_, known)) = typed.iter().take(8).find(|(other, _)| Schemas::are_equal(other, schema)) {
            return known.clone();
        }
        let value = self.schemas.entry(schema, hint);
        typed.push((schema, value.clone()));
        value
    }

    pub(super) fn note_features(&mut self, media_type: &str) {
        let is_other =
            |charset: &str| !["utf-8", "utf8", "us-ascii"].contains(&charset.trim_matches(['"', ' ', ';']));
        let features = [
            (codec(media_type) == Codec::Xml).then_some("xml"),
            (codec(media_type) == Codec::Multipart).then_some("multipart"),
            media_type
                .to_ascii_lowercase()
                .split_once("charset=")
                .filter(|(_, it)| is_other(it))
                .map(|_| "charsets"),
        ];
        self.schemas.features.extend(features.into_iter().flatten());
    }

    /// What of a Media Type's `encoding` decides how a form is read.
    pub(super) fn encoding(&mut self, media: &'a Json) -> Option<Json> {
        const READ: [&str; 5] = ["contentType", "style", "explode", "allowReserved", "x-delimiter"];
        let mut all: Vec<(&str, Json)> = Vec::new();
        let nested = media.members_of("encoding").flat_map(|(_, encoding)| {
            ["encoding", "prefixEncoding", "itemEncoding"].map(|key| encoding.get(key))
        });
        for at in
            ["prefixEncoding", "itemEncoding"].map(|key| media.get(key)).into_iter().chain(nested).flatten()
        {
            self.schemas.report.warn(
                "unchecked-encoding",
                at,
                "nested and positional encodings are not applied",
            );
        }
        for (name, encoding) in media.members_of("encoding") {
            if let Some(headers) =
                encoding.get("headers").filter(|headers| headers.members().next().is_some())
            {
                self.schemas.report.warn(
                    "unchecked-part-headers",
                    headers,
                    "the headers of a part are not checked",
                );
            }
            for media_type in encoding.text("contentType").into_iter().flat_map(|types| types.split(',')) {
                self.schemas.features.extend((codec(media_type) == Codec::Xml).then_some("xml"));
            }
            let read =
                Json::object(READ.into_iter().filter_map(|key| Some((key, encoding.get(key)?.clone()))));
            all.extend(read.members().next().is_some().then_some((name, read.clone())));
        }
        (!all.is_empty()).then(|| Json::object(all))
    }

    fn payload(
        &mut self,
        media_type: &str,
        media: &'a Json,
        hint: &NameHint,
        typed: &mut Typed<'a>,
    ) -> (Payload, TypeUse) {
        let plain = |payload: Payload, scalar: Scalar| (payload, TypeUse::from(Ty::Scalar(scalar)));
        let codec = codec(media_type);
        if let Some(item) = media.get("itemSchema").filter(|_| matches!(codec, Codec::Lines | Codec::Events))
        {
            return (
                Payload::Items,
                self.schemas.item(
                    item,
                    &NameHint::new(format!("{} item", hint.words), hint.suffix),
                    codec == Codec::Events,
                ),
            );
        }
        let Some(schema) = media.get("schema") else {
            if let Some(item) = media.get("itemSchema") {
                self.unchecked(item, media_type);
            }
            return match codec {
                Codec::Json => plain(Payload::Model, Scalar::Any),
                Codec::Form => (Payload::Model, Ty::Map(Box::new(Ty::Scalar(Scalar::Any))).into()),
                Codec::Text => plain(Payload::Model, Scalar::TEXT),
                Codec::Lines => plain(Payload::Items, Scalar::Any),
                Codec::Events => plain(Payload::Events, Scalar::TEXT),
                _ => plain(Payload::Bytes, Scalar::FILE),
            };
        };
        let view = self.schemas.reader.view(&[schema]);
        let is_blank = view.kinds == Kinds::NOT_NULL
            && !view.has(&["properties", "required", "items", "oneOf", "anyOf"]);
        let is_text = view.kinds == Kinds::STRING || is_blank;
        let is_structured = !is_text && view.kinds.has(Kinds::OBJECT | Kinds::ARRAY);
        match codec {
            _ if view.is_file() => plain(Payload::Bytes, Scalar::FILE),
            Codec::Lines if is_text => plain(Payload::Bytes, Scalar::FILE),
            Codec::Events if is_blank => plain(Payload::Events, Scalar::TEXT),
            Codec::Lines | Codec::Events => {
                // A stream is often described as the array of all its items.
                let item = view.all("items").next().filter(|_| view.kinds == Kinds::ARRAY).unwrap_or(schema);
                let payload = if codec == Codec::Lines { Payload::Items } else { Payload::Events };
                (
                    payload,
                    self.schemas.entry(item, &NameHint::new(format!("{} item", hint.words), hint.suffix)),
                )
            }
            Codec::Text if is_blank => plain(Payload::Model, Scalar::TEXT),
            Codec::Text if is_structured && !view.kinds.has(Kinds::STRING) => {
                self.unchecked(schema, media_type);
                plain(Payload::Model, Scalar::TEXT)
            }
            Codec::Any | Codec::Xml | Codec::Multipart if is_blank => plain(Payload::Bytes, Scalar::FILE),
            Codec::Form | Codec::Multipart if !view.kinds.has(Kinds::OBJECT) => {
                self.unchecked(schema, media_type);
                plain(Payload::Bytes, Scalar::FILE)
            }
            Codec::None => {
                if !is_text || view.has(&["minLength", "maxLength", "pattern", "enum"]) {
                    self.unchecked(schema, media_type);
                }
                plain(Payload::Bytes, Scalar::FILE)
            }
            _ => {
                let with_files =
                    (codec == Codec::Multipart).then(|| self.schemas.multipart_entry(schema, media, hint));
                (Payload::Model, with_files.flatten().unwrap_or_else(|| self.model(schema, hint, typed)))
            }
        }
    }

    fn unchecked(&mut self, schema: &Json, media_type: &str) {
        let message = format!(
            "`{media_type}` has no codec that can apply this schema; the body is passed on unchecked"
        );
        self.schemas.report.warn("unchecked-body", schema, message);
    }
}
