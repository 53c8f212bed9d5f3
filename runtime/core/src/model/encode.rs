//! Writes models as JSON.

use std::fmt;

use specus_common::Json;
use specus_common::json::plain_run;

use super::{Declaration, Direction, File, Model};
use crate::fault::BodyError;

/// A model behind a reference that is not generic.
pub trait Encode: Send + Sync {
    /// Writes it.
    fn write(&self, encoder: &mut Encoder);

    /// Whether, as an optional field, it is left out.
    fn absent(&self) -> bool;
}

impl<T: Model> Encode for T {
    fn write(&self, encoder: &mut Encoder) {
        self.encode(encoder);
    }

    fn absent(&self) -> bool {
        self.is_absent()
    }
}

/// Why a value has no JSON form.
#[derive(Debug, Clone)]
pub struct EncodeError(String);

impl fmt::Display for EncodeError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for EncodeError {}

impl From<EncodeError> for BodyError {
    fn from(error: EncodeError) -> Self {
        Self::failed(error)
    }
}

/// A value as JSON text.
pub fn encode_json(value: &dyn Encode, direction: Direction) -> Result<Vec<u8>, EncodeError> {
    let mut encoder = Encoder::new(Vec::with_capacity(512), direction);
    encoder.run(value).map(|()| encoder.out)
}

/// A value as a tree, in which `{"$file": 0}` stands for the first of the files.
pub fn encode_tree(value: &dyn Encode, direction: Direction) -> Result<(Json, Vec<File>), EncodeError> {
    let mut encoder = Encoder { files: Some(Vec::new()), ..Encoder::new(Vec::with_capacity(512), direction) };
    encoder.run(value)?;
    let tree = Json::parse(&String::from_utf8_lossy(&encoder.out))
        .map_err(|error| EncodeError(error.to_string()))?;
    Ok((tree, encoder.files.unwrap_or_default()))
}

/// The file that a value is the placeholder of, if it is one.
pub fn file_at<'a>(value: &Json, files: &'a [File]) -> Option<&'a File> {
    files.get(usize::try_from(value.get("$file")?.as_number()?.as_integer()?).ok()?)
}

/// Where a model writes itself.
pub struct Encoder {
    out: Vec<u8>,
    direction: Direction,
    /// The files met, where they are to be kept out of the text.
    files: Option<Vec<File>>,
    error: Option<EncodeError>,
    /// Where this is set, a constant is not written, and leaves its plain text here.
    constant: Option<&'static str>,
}

impl Encoder {
    #[inline]
    fn new(out: Vec<u8>, direction: Direction) -> Self {
        Self { out, direction, files: None, error: None, constant: None }
    }

    #[inline]
    fn run(&mut self, value: &dyn Encode) -> Result<(), EncodeError> {
        value.write(self);
        self.error.take().map_or(Ok(()), Err)
    }

    /// The plain text of an enum's constant.
    pub(super) fn name_of_constant(value: &dyn Encode) -> &'static str {
        let mut encoder = Self { constant: Some(""), ..Self::new(Vec::new(), Direction::Any) };
        value.write(&mut encoder);
        encoder.constant.unwrap_or_default()
    }

    /// Gives up on the whole value.
    pub(super) fn fail(&mut self, cause: impl fmt::Display) {
        self.error.get_or_insert_with(|| EncodeError(cause.to_string()));
        self.raw("null");
    }

    /// Writes what is JSON text already.
    #[inline]
    pub(super) fn raw(&mut self, text: &str) {
        self.out.extend_from_slice(text.as_bytes());
    }

    pub(super) fn string(&mut self, text: &str) {
        let bytes = text.as_bytes();
        self.out.reserve(bytes.len() + 2);
        self.out.push(b'"');
        if plain_run(bytes) == bytes.len() {
            self.out.extend_from_slice(bytes);
        } else {
            self.escaped(bytes);
        }
        self.out.push(b'"');
    }

    #[inline(never)]
    fn escaped(&mut self, mut rest: &[u8]) {
        loop {
            let (plain, special) = rest.split_at(plain_run(rest));
            self.out.extend_from_slice(plain);
            let Some((byte, after)) = special.split_first() else { break };
            match byte {
                b'"' => self.raw("\\\""),
                b'\\' => self.raw("\\\\"),
                b'\n' => self.raw("\\n"),
                b'\r' => self.raw("\\r"),
                b'\t' => self.raw("\\t"),
                _ => self.raw(&format!("\\u{byte:04x}")),
            }
            rest = after;
        }
    }

    #[inline]
    pub(super) fn float(&mut self, value: impl zmij::Float, finite: bool) {
        if finite {
            self.raw(zmij::Buffer::new().format_finite(value));
        } else {
            self.fail("a number is infinite or not a number");
        }
    }

    /// Writes a placeholder for the file, if files are kept apart, and says whether it did.
    pub(super) fn set_aside(&mut self, file: &File) -> bool {
        let Some(files) = &mut self.files else { return false };
        let placeholder = format!("{{\"$file\":{}}}", files.len());
        files.push(file.clone());
        self.raw(&placeholder);
        true
    }

    pub(super) fn list<'a, T: Model>(&mut self, items: impl Iterator<Item = &'a T>) {
        let start = self.out.len();
        for item in items {
            self.out.push(b',');
            item.encode(self);
        }
        self.enclose(start, b'[', b']');
    }

    pub(super) fn map<'a, T: Model>(&mut self, members: impl Iterator<Item = (&'a String, &'a T)>) {
        let start = self.out.len();
        for (key, value) in members {
            self.out.push(b',');
            self.string(key);
            self.out.push(b':');
            value.encode(self);
        }
        self.enclose(start, b'{', b'}');
    }

    /// Every member since `start` was written behind a comma: the first becomes the bracket.
    #[inline]
    fn enclose(&mut self, start: usize, open: u8, close: u8) {
        match self.out.get_mut(start) {
            Some(comma) => *comma = open,
            None => self.out.push(open),
        }
        self.out.push(close);
    }

    /// Writes the members of a map or list as further members of what is being written.
    fn splice(&mut self, value: &dyn Encode) {
        let start = self.out.len();
        value.write(self);
        self.out.pop();
        match self.out.get_mut(start..) {
            Some([bracket, _, ..]) => *bracket = b',',
            _ => self.out.truncate(start),
        }
    }

    /// Writes a struct with named fields.
    pub fn record(&mut self, declaration: &'static Declaration, fields: &[&dyn Encode]) {
        let start = self.out.len();
        for (member, field) in declaration.plan().members.iter().zip(fields) {
            if !member.is_property() {
                self.splice(*field);
            } else if !(member.optional && (member.unsent == Some(self.direction) || field.absent())) {
                self.raw(&member.spelled);
                field.write(self);
            }
        }
        self.enclose(start, b'{', b'}');
    }

    /// Writes a tuple struct.
    pub fn tuple(&mut self, declaration: &'static Declaration, fields: &[&dyn Encode]) {
        let start = self.out.len();
        let mut end: Option<usize> = None;
        for (member, field) in declaration.plan().members.iter().zip(fields) {
            if !member.is_property() {
                self.splice(*field);
            } else if member.optional && field.absent() {
                end.get_or_insert(self.out.len());
            } else {
                self.out.push(b',');
                field.write(self);
            }
        }
        if end.is_some_and(|end| end < self.out.len()) {
            self.fail("a tuple has an item after one that is absent");
        }
        self.enclose(start, b'[', b']');
    }

    /// Writes a struct of one unnamed field.
    pub fn newtype(&mut self, _: &'static Declaration, fields: &[&dyn Encode]) {
        fields.iter().for_each(|field| field.write(self));
    }

    /// Writes the members of an `anyOf` that are there as one value.
    pub fn overlap(&mut self, _: &'static Declaration, fields: &[&dyn Encode]) {
        let start = self.out.len();
        let mut present = fields.iter().filter(|field| !field.absent()).peekable();
        let mut merged: Option<Json> = None;
        while let Some(field) = present.next() {
            field.write(self);
            if merged.is_none() && present.peek().is_none() {
                return;
            }
            match (Json::parse(&String::from_utf8_lossy(&self.out.split_off(start))), &mut merged) {
                (Ok(value), Some(merged)) => merge(merged, value),
                (Ok(value), None) => merged = Some(value),
                (Err(error), _) => return self.fail(error),
            }
        }
        match merged {
            Some(merged) => self.raw(&merged.to_string()),
            None => self.fail("no member of an `anyOf` is set"),
        }
    }

    /// Writes an enum's constant.
    pub fn constant(&mut self, declaration: &'static Declaration, index: usize) {
        let member = declaration.plan().members.get(index);
        match &mut self.constant {
            Some(name) => *name = member.map_or("", |member| &member.name),
            None => self.raw(member.map_or("null", |member| &member.spelled)),
        }
    }

    /// Writes a value as the string that it displays.
    pub fn displayed(&mut self, value: &dyn fmt::Display) {
        self.string(&value.to_string());
    }
}

/// Adds what `into` lacks.
fn merge(into: &mut Json, other: Json) {
    match (into, other) {
        (Json::Object(object), Json::Object(other)) => {
            for (key, value) in other {
                match object.get_mut(&key) {
                    Some(known) => merge(known, value),
                    None => drop(object.insert(key, value)),
                }
            }
        }
        (Json::Array(items), Json::Array(other)) => {
            items.iter_mut().zip(other).for_each(|(item, other)| merge(item, other))
        }
        _ => {}
    }
}
