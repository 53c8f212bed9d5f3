//! Reads JSON. `serde_json` would round integers beyond 64 bits, and pass over repeated keys.

use jiter::{Jiter, JiterError, JiterErrorType, JsonErrorType, Peek};
use specus_common::{Json, Number, Object};

use super::{Fault, MAX_DEPTH, Repeats};

/// What a fault says about whether the text could be YAML instead.
pub(super) enum Slip {
    TrailingComma,
    /// The very first key has no double quotes, as in YAML's flow style.
    BareKey,
    /// YAML would refuse the text too, or misread it.
    Final,
    Other,
}

pub(super) fn parse(text: &str) -> Result<(Json, Repeats), (Slip, Fault)> {
    let mut parser = Parser { jiter: Jiter::new(text.as_bytes()), repeats: Repeats::default() };
    let tree = parser.value(0).and_then(|tree| parser.jiter.finish().map(|()| tree));
    tree.map(|tree| (tree, parser.repeats)).map_err(|error| explain(text, &error))
}

fn explain(text: &str, JiterError { error_type, index }: &JiterError) -> (Slip, Fault) {
    let (before, after) = text.split_at(text.floor_char_boundary(*index));
    let fault = Fault::new(*index, format!("invalid JSON: {error_type}"));
    match error_type {
        JiterErrorType::JsonError(JsonErrorType::RecursionLimitExceeded) => {
            (Slip::Final, Fault::too_deep(*index))
        }
        JiterErrorType::JsonError(JsonErrorType::TrailingComma) => (Slip::TrailingComma, fault),
        _ if after.starts_with("//") || after.starts_with("/*") => (
            Slip::Final,
            Fault::new(*index, "invalid JSON: comments are not allowed").help("remove it, or use YAML"),
        ),
        _ if after.starts_with(['“', '”']) => (Slip::Final, fault.help("use straight quotes")),
        _ if ["NaN", "Infinity", "-Infinity"].iter().any(|word| after.starts_with(word)) => {
            (Slip::Final, fault.help("JSON has no such number; write a finite one, or leave it out"))
        }
        _ if after.starts_with('\u{a0}') => (Slip::Final, Fault::no_break_space(*index)),
        _ if after.trim().is_empty() => {
            (Slip::Final, Fault::new(*index, "invalid JSON: the file ends before the document does"))
        }
        _ if before.trim() == "{" => (Slip::BareKey, fault),
        _ => (Slip::Other, fault),
    }
}

struct Parser<'t> {
    jiter: Jiter<'t>,
    repeats: Repeats,
}

impl Parser<'_> {
    fn value(&mut self, depth: usize) -> Result<Json, JiterError> {
        match self.jiter.peek()? {
            Peek::String => self.jiter.known_str().map(Json::from),
            Peek::Object | Peek::Array if depth == MAX_DEPTH => {
                Err(error(JsonErrorType::RecursionLimitExceeded, self.jiter.current_index()))
            }
            Peek::Object => self.object(depth + 1),
            Peek::Array => self.array(depth + 1),
            Peek::Null => self.jiter.known_null().map(|()| Json::Null),
            peek @ (Peek::True | Peek::False) => self.jiter.known_bool(peek).map(Json::Bool),
            peek => self.number(peek),
        }
    }

    fn object(&mut self, depth: usize) -> Result<Json, JiterError> {
        let mut object = Object::new();
        let mut next = self.jiter.known_object()?.map(str::to_owned);
        while let Some(key) = next {
            let known = self.repeats.0.len();
            let value = self.value(depth)?;
            self.repeats.below(known, &key);
            if object.contains_key(&key) {
                self.repeats.found(&key);
            }
            object.insert(key, value);
            next = self.jiter.next_key()?.map(str::to_owned);
        }
        object.shrink_to_fit();
        Ok(object.into())
    }

    fn array(&mut self, depth: usize) -> Result<Json, JiterError> {
        let mut items = Vec::new();
        let mut next = self.jiter.known_array()?;
        while next.is_some() {
            let known = self.repeats.0.len();
            let item = self.value(depth)?;
            self.repeats.below(known, items.len());
            items.push(item);
            next = self.jiter.array_step()?;
        }
        items.shrink_to_fit();
        Ok(Json::Array(items))
    }

    fn number(&mut self, peek: Peek) -> Result<Json, JiterError> {
        let start = self.jiter.current_index();
        let text = str::from_utf8(self.jiter.known_number_bytes(peek)?).unwrap_or_default();
        let float = || text.parse().ok().filter(|float: &f64| float.is_finite()).map(Number::Float);
        let number = text.parse().ok().map(Number::Int).or_else(float);
        number.map(Json::Number).ok_or_else(|| error(JsonErrorType::NumberOutOfRange, start))
    }
}

fn error(kind: JsonErrorType, index: usize) -> JiterError {
    JiterError { error_type: JiterErrorType::JsonError(kind), index }
}
