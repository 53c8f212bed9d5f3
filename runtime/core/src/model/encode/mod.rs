//! Writes models as JSON.

mod proof;

use std::fmt;

use specus_common::declaration::ModelKind;
use specus_common::json::{Reader, Short, copy_plain_run, plain_run};
use specus_common::{Json, Number};

use self::proof::Proof;
pub(crate) use self::proof::encode_json_proving;
use super::rules::{Bounds, Digits, Quoting};
use super::{Budget, Declaration, Direction, File, Model, Rules};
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

/// A model at a place whose rules say how its numbers are spelled.
pub(crate) struct Placed<'a>(pub &'a dyn Encode, pub &'a Rules);

impl Encode for Placed<'_> {
    fn write(&self, encoder: &mut Encoder) {
        encoder.with_quoting(self.1.quoting, self.0);
    }

    fn absent(&self) -> bool {
        self.0.absent()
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
    /// How the numbers of the field under way are spelled.
    quoting: Quoting,
    proof: Proof,
}

impl Encoder {
    #[inline]
    fn new(out: Vec<u8>, direction: Direction) -> Self {
        Self {
            out,
            direction,
            files: None,
            error: None,
            constant: None,
            quoting: Quoting::Never,
            proof: Proof::NONE,
        }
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
        self.proof.give_up();
        self.put(text);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put(&mut self, text: &str) {
        self.out.extend_from_slice(text.as_bytes());
    }

    /// Writes a value of a type that has no others, or none that a rule for strings or numbers speaks of.
    #[inline]
    pub(super) fn literal(&mut self, text: &str) {
        self.proof.check(|rules| !rules.says_anything());
        self.put(text);
    }

    /// Writes the null of a type that allows it beside other values, which alone are what rules speak of.
    #[inline]
    pub(super) fn null(&mut self) {
        self.put("null");
    }

    /// Writes a string whose type may not take it back.
    pub(super) fn string(&mut self, text: &str) {
        self.proof.give_up();
        self.quote(text);
    }

    /// Writes a string whose type takes it back, so that only the rules of its place can refuse it.
    pub(super) fn text(&mut self, text: &str) {
        self.proof.check(|rules| rules.check_text(text, &Budget::generous(text.len())).is_ok());
        self.quote(text);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn quote(&mut self, text: &str) {
        self.out.reserve(text.len() + 2);
        self.out.push(b'"');
        // A long text is likely to have a line break, and would be looked over twice.
        if text.len() <= 128 && plain_run(text.as_bytes()) == text.len() {
            self.put(text);
        } else {
            self.escaped(text.as_bytes());
        }
        self.out.push(b'"');
    }

    #[inline(never)]
    fn escaped(&mut self, mut rest: &[u8]) {
        while let Some([byte, after @ ..]) = rest.get(copy_plain_run(rest, &mut self.out)..) {
            match byte {
                b'"' => self.put("\\\""),
                b'\\' => self.put("\\\\"),
                b'\n' => self.put("\\n"),
                b'\r' => self.put("\\r"),
                b'\t' => self.put("\\t"),
                _ => self.put(&format!("\\u{byte:04x}")),
            }
            rest = after;
        }
    }

    /// Writes a number, in quotes if its place demands them.
    #[inline]
    fn number(&mut self, text: &str) {
        if self.quoting == Quoting::Always { self.string(text) } else { self.put(text) }
    }

    #[inline]
    pub(super) fn integer(&mut self, value: impl itoa::Integer + TryInto<i64>) {
        let admits = |bounds: &Bounds| value.try_into().is_ok_and(|value| bounds.admit_integer(value));
        self.proof.check(|rules| rules.number.as_deref().is_none_or(admits));
        self.number(itoa::Buffer::new().format(value));
    }

    /// Writes an exact number. Where it may be a string it is one, which no reader rounds, unless it
    /// `came_bare`.
    pub(super) fn decimal(&mut self, text: &str, came_bare: bool) {
        self.proof.give_up();
        // A tree's numbers are floats. It is made for formats without types, in which a string does as well.
        let would_round = || {
            let held = Json::parse(text).map(|number| number.to_string());
            !held.is_ok_and(|held| Digits::new(&held).compare(&Digits::new(text)).is_eq())
        };
        if self.quoting == Quoting::Allowed && !came_bare || self.files.is_some() && would_round() {
            self.string(text);
        } else {
            self.number(text);
        }
    }

    fn with_quoting(&mut self, quoting: Quoting, value: &dyn Encode) {
        let outer = std::mem::replace(&mut self.quoting, quoting);
        value.write(self);
        self.quoting = outer;
    }

    /// Writes the value of a variant that has no keywords.
    pub fn variant(&mut self, value: &dyn Encode) {
        // Only reading shows whether it is a value of another member too.
        self.proof.give_up();
        value.write(self);
    }

    /// Writes the value of a field or a variant.
    pub fn member(&mut self, declaration: &'static Declaration, index: usize, value: &dyn Encode) {
        self.proof.give_up();
        let member = declaration.plan().members.get(index);
        self.with_quoting(member.map_or(Quoting::Never, |member| member.rules.quoting), value);
    }

    /// Writes a variant that a discriminator picks. If its model has no property for the tag, that is added.
    pub fn tagged(&mut self, declaration: &'static Declaration, index: usize, value: &dyn Encode) {
        let (plan, start) = (declaration.plan(), self.out.len());
        self.member(declaration, index, value);
        let Some((key, member)) = plan.discriminator.as_ref().zip(plan.members.get(index)) else { return };
        let is_settled = member.ty().plan().is_some_and(|own| own.closed || own.index.contains_key(key));
        let Some(tag) = member.tags.first().filter(|_| !is_settled) else { return };
        let (written, mut count, mut has_tag) = (String::from_utf8_lossy(&self.out[start..]), 0, false);
        let object = Reader::new(&written).members(|name, reader| {
            (count, has_tag) = (count + 1, has_tag || name == **key);
            reader.skip().map(drop)
        });
        if object.is_ok() && !has_tag {
            let rest = self.out.split_off(start + 1);
            self.string(key);
            self.raw(":");
            self.string(tag);
            self.raw(if count == 0 { "" } else { "," });
            self.out.extend(rest);
        }
    }

    #[inline]
    pub(super) fn float(&mut self, value: impl zmij::Float, finite: bool) {
        if finite {
            let mut buffer = zmij::Buffer::new();
            let text = buffer.format_finite(value);
            // It is the digits that count: those of an `f32` stand for another `f64` than it does.
            let admits = |bounds: &Bounds| {
                Short::read(text.as_bytes()).is_some_and(|short| bounds.admit_float(short.float()))
                    || text.parse().is_ok_and(|value| bounds.check(Number::Float(value), text).is_ok())
            };
            self.proof.check(|rules| rules.number.as_deref().is_none_or(admits));
            self.number(text);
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

    pub(super) fn list<'a, T: Encode + 'a>(&mut self, items: impl ExactSizeIterator<Item = &'a T>) {
        let (start, outer) = (self.out.len(), self.proof.enter_list(items.len()));
        for item in items {
            self.out.push(b',');
            item.write(self);
        }
        self.proof.leave(outer);
        self.enclose(start, b'[', b']');
    }

    pub(super) fn map<'a, T: Encode + 'a>(
        &mut self,
        members: impl ExactSizeIterator<Item = (&'a String, &'a T)>,
    ) {
        let (start, outer) = (self.out.len(), self.proof.enter_map(members.len()));
        for (key, value) in members {
            self.key(key);
            value.write(self);
        }
        self.proof.leave(outer);
        self.enclose(start, b'{', b'}');
    }

    fn key(&mut self, key: &str) {
        self.out.push(b',');
        self.quote(key);
        self.out.push(b':');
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
            Some([bracket, _, ..]) => {
                *bracket = b',';
                // A key among them may be that of another field.
                self.proof.give_up();
            }
            _ => self.out.truncate(start),
        }
    }

    /// Writes a struct with named fields.
    pub fn record(&mut self, declaration: &'static Declaration, fields: &[&dyn Encode]) {
        let (plan, start, quoting) = (declaration.plan(), self.out.len(), self.quoting);
        let outer = self.proof.enter_declared(&plan.rules);
        for ((member, own), field) in plan.members.iter().zip(&plan.fields).zip(fields) {
            if own.is_optional && own.is_property && (own.unsent == Some(self.direction) || field.absent()) {
                self.proof.check(|_| !member.is_needed(self.direction));
                continue;
            }
            self.quoting = own.quoting;
            self.proof.enter(&member.rules);
            if own.is_property {
                own.key.append_to(&mut self.out, &member.spelled);
                field.write(self);
            } else {
                self.splice(*field);
            }
        }
        self.proof.leave(outer);
        self.quoting = quoting;
        self.enclose(start, b'{', b'}');
    }

    /// Writes a tuple struct.
    pub fn tuple(&mut self, declaration: &'static Declaration, fields: &[&dyn Encode]) {
        self.proof.give_up();
        let start = self.out.len();
        let mut end: Option<usize> = None;
        for (member, field) in declaration.plan().members.iter().zip(fields) {
            if !member.is_property() {
                self.splice(&Placed(*field, &member.rules));
            } else if member.optional && field.absent() {
                end.get_or_insert(self.out.len());
            } else {
                self.out.push(b',');
                self.with_quoting(member.rules.quoting, *field);
            }
        }
        if end.is_some_and(|end| end < self.out.len()) {
            self.fail("a tuple has an item after one that is absent");
        }
        self.enclose(start, b'[', b']');
    }

    /// Writes a struct of one unnamed field.
    pub fn newtype(&mut self, declaration: &'static Declaration, fields: &[&dyn Encode]) {
        let plan = declaration.plan();
        for (member, field) in plan.members.iter().zip(fields) {
            let both = (&member.rules, &plan.rules);
            let (rules, other) = if member.rules.says_anything() { both } else { (both.1, both.0) };
            let outer = self.proof.enter_declared(other);
            self.proof.enter(rules);
            self.with_quoting(rules.quoting, *field);
            self.proof.leave(outer);
        }
    }

    /// Writes the members of an `anyOf` that are there as one value.
    pub fn overlap(&mut self, declaration: &'static Declaration, fields: &[&dyn Encode]) {
        let start = self.out.len();
        let mut present = fields.iter().enumerate().filter(|(_, field)| !field.absent()).peekable();
        let mut merged: Option<Json> = None;
        while let Some((index, field)) = present.next() {
            self.member(declaration, index, *field);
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
        let plan = declaration.plan();
        self.proof.check(|rules| {
            plan.kind == ModelKind::Enumeration && !rules.says_anything() && !plan.rules.says_anything()
        });
        match (&mut self.constant, plan.members.get(index)) {
            (Some(name), member) => *name = member.map_or("", |member| &member.name),
            (None, Some(member)) => self.put(&member.spelled),
            (None, None) => self.raw("null"),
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
