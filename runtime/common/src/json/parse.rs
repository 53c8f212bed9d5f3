//! Reads JSON text with exact numbers. `serde_json` rounds integers beyond 64 bits, and some decimals.

use serde::de::{Error as _, IgnoredAny};
use serde_json::Error;

use super::{Json, Number, Object};

/// Twice what a document may have, since notes wrap parts of it.
const DEEPEST: usize = 256;

pub(super) fn parse(text: &str) -> Result<Json, Error> {
    serde_json::from_str::<IgnoredAny>(text)?;
    Reader(text).value(0)
}

/// The rest of a text that is known to be JSON, so that separators need no checking.
struct Reader<'a>(&'a str);

impl<'a> Reader<'a> {
    fn peek(&mut self) -> Option<u8> {
        self.0 = self.0.trim_start_matches([' ', '\t', '\r', '\n', ',', ':']);
        self.0.bytes().next()
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.0.split_at_checked(length).unwrap_or((self.0, ""));
        self.0 = rest;
        taken
    }

    /// Whether an array or object has another member. Steps over its end if not.
    fn more(&mut self) -> bool {
        let has_ended = matches!(self.peek(), Some(b']' | b'}') | None);
        self.take(usize::from(has_ended));
        !has_ended
    }

    fn string(&mut self) -> Result<String, Error> {
        let (bytes, mut end) = (self.0.as_bytes(), 1);
        while let Some(byte) = bytes.get(end).filter(|byte| **byte != b'"') {
            end += if *byte == b'\\' { 2 } else { 1 };
        }
        serde_json::from_str(self.take(end + 1))
    }

    fn value(&mut self, depth: usize) -> Result<Json, Error> {
        match self.peek() {
            Some(b'[' | b'{') if depth == DEEPEST => Err(Error::custom("the value is nested too deeply")),
            Some(b'"') => self.string().map(Json::String),
            Some(b'[') => {
                self.take(1);
                std::iter::from_fn(|| self.more().then(|| self.value(depth + 1))).collect()
            }
            Some(b'{') => {
                self.take(1);
                let mut object = Object::new();
                while self.more() {
                    object.insert(self.string()?, self.value(depth + 1)?);
                }
                Ok(object.into())
            }
            _ => {
                let end = self.0.find([' ', '\t', '\r', '\n', ',', ']', '}']).unwrap_or(self.0.len());
                scalar(self.take(end))
            }
        }
    }
}

fn scalar(text: &str) -> Result<Json, Error> {
    let float = || text.parse().ok().filter(|float: &f64| float.is_finite()).map(Number::Float);
    match text {
        "null" => Ok(Json::Null),
        "true" | "false" => Ok((text == "true").into()),
        _ => (text.parse().ok().map(Number::Int).or_else(float).map(Json::Number))
            .ok_or_else(|| Error::custom("a number is out of range")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_and_text_come_back_exactly() {
        let text = r#"{"a\"":[-10000000000000000000,0.1000000000000001,[],{}],"é\\":[true,null,",]"]}"#;
        assert_eq!(parse(text).unwrap().to_string(), text);
    }

    #[test]
    fn what_is_no_json_is_refused() {
        for text in ["", "[1 2]", "{\"a\":}", "1e999", "\"\\ud800\"", &("[".repeat(300) + &"]".repeat(300))] {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
