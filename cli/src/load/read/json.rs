//! Reads a document in JSON, with the reader that the runtime has too.
//!
//! It builds the tree itself because [`Json::parse`] passes over repeated keys, and does not say what is
//! wrong.

use specus_common::json::{Malformed, Reader, plain_run};
use specus_common::{Json, Object};

use super::fault::{Fault, MAX_DEPTH};
use super::repeats::Repeats;

/// What a fault says about whether the text could be YAML instead.
pub(super) enum YamlChance {
    TrailingComma,
    /// The very first key has no double quotes, as in YAML's flow style.
    BareKey,
    /// YAML would refuse the text too, or misread it.
    Final,
    Other,
}

/// Why the parser stopped at its cursor.
enum Stop {
    TooDeep,
    TrailingComma,
    Syntax(&'static str),
}

pub(super) fn parse(text: &str) -> Result<(Json, Repeats), (YamlChance, Fault)> {
    let mut parser = Parser { reader: Reader::new(text), repeats: Repeats::default() };
    match parser.value(0) {
        Ok(tree) if parser.reader.end().is_ok() => Ok((tree, parser.repeats)),
        Ok(_) => Err(explain(text, parser.reader.at, Stop::Syntax("trailing characters"))),
        Err(stop) => Err(explain(text, parser.reader.at, stop)),
    }
}

/// What stands at the place often says more than what was expected there.
fn explain(text: &str, byte: usize, stop: Stop) -> (YamlChance, Fault) {
    let invalid = |cause: &str| Fault::new(byte, format!("invalid JSON: {cause}"));
    let fault = match stop {
        Stop::TooDeep => return (YamlChance::Final, Fault::too_deep(byte)),
        Stop::TrailingComma => return (YamlChance::TrailingComma, invalid("trailing comma")),
        Stop::Syntax(cause) => invalid(cause),
    };
    let (before, after) = text.split_at(text.floor_char_boundary(byte));
    let starts_with = |starts: &[&str]| starts.iter().any(|start| after.starts_with(start));
    let fault = match () {
        () if starts_with(&["//", "/*"]) => {
            invalid("comments are not allowed").help("remove it, or use YAML")
        }
        () if starts_with(&["“", "”"]) => fault.help("use straight quotes"),
        () if starts_with(&["NaN", "Infinity", "-Infinity"]) => {
            fault.help("JSON has no such number; write a finite one, or leave it out")
        }
        () if starts_with(&["\u{a0}"]) => Fault::no_break_space(byte),
        () if after.trim().is_empty() => invalid("the file ends before the document does"),
        () if before.trim() == "{" => return (YamlChance::BareKey, fault),
        () => return (YamlChance::Other, fault),
    };
    (YamlChance::Final, fault)
}

struct Parser<'t> {
    reader: Reader<'t>,
    repeats: Repeats,
}

impl Parser<'_> {
    fn value(&mut self, depth: usize) -> Result<Json, Stop> {
        match self.reader.peek() {
            Some(b'"') => self.string().map(Json::String),
            Some(b'{' | b'[') if depth == MAX_DEPTH => Err(Stop::TooDeep),
            Some(b'{') => self.object(depth + 1),
            Some(b'[') => self.array(depth + 1),
            Some(b'n') => self.word("null", Json::Null),
            Some(b't') => self.word("true", true.into()),
            Some(b'f') => self.word("false", false.into()),
            Some(b'-' | b'0'..=b'9') => self.number(),
            _ => Err(Stop::Syntax("expected value")),
        }
    }

    fn object(&mut self, depth: usize) -> Result<Json, Stop> {
        let mut object = Object::new();
        self.reader.at += 1;
        while self.has_more(object.is_empty(), b'}', "expected `,` or `}`")? {
            if self.reader.peek() != Some(b'"') {
                return Err(Stop::Syntax("key must be a string"));
            }
            let key = self.string()?;
            if !self.reader.eat(b':') {
                return Err(Stop::Syntax("expected `:`"));
            }
            let known = self.repeats.0.len();
            let value = self.value(depth)?;
            self.repeats.below(known, &key);
            if object.contains_key(&key) {
                self.repeats.found(&key);
            }
            object.insert(key, value);
        }
        object.shrink_to_fit();
        Ok(object.into())
    }

    fn array(&mut self, depth: usize) -> Result<Json, Stop> {
        let mut items = Vec::new();
        self.reader.at += 1;
        while self.has_more(items.is_empty(), b']', "expected `,` or `]`")? {
            let known = self.repeats.0.len();
            let item = self.value(depth)?;
            self.repeats.below(known, items.len());
            items.push(item);
        }
        items.shrink_to_fit();
        Ok(Json::Array(items))
    }

    /// Steps over the bracket that closes a collection, or else over the comma before its next value.
    fn has_more(&mut self, is_first: bool, close: u8, expected: &'static str) -> Result<bool, Stop> {
        match () {
            () if self.reader.eat(close) => Ok(false),
            () if is_first => Ok(true),
            () if !self.reader.eat(b',') => Err(Stop::Syntax(expected)),
            () if self.reader.peek() == Some(close) => Err(Stop::TrailingComma),
            () => Ok(true),
        }
    }

    fn word(&mut self, word: &str, value: Json) -> Result<Json, Stop> {
        let matched =
            word.bytes().zip(self.reader.rest()).take_while(|(wanted, found)| wanted == *found).count();
        self.reader.at += matched;
        if matched == word.len() { Ok(value) } else { Err(Stop::Syntax("expected ident")) }
    }

    fn number(&mut self) -> Result<Json, Stop> {
        let start = self.reader.at;
        let (at, cause) = match self.reader.number().map(|numeral| numeral.exact()) {
            Ok(Some(number)) => return Ok(number.into()),
            Ok(None) => (start, "number out of range"),
            Err(Malformed) => match self.reader.since(start).trim_start_matches('-').as_bytes() {
                [b'0', rest @ ..] if rest.first().is_some_and(u8::is_ascii_digit) => {
                    (self.reader.at - rest.len(), "invalid number")
                }
                _ => (self.reader.at, "invalid number"),
            },
        };
        self.reader.at = at;
        Err(Stop::Syntax(cause))
    }

    fn string(&mut self) -> Result<String, Stop> {
        let start = self.reader.at;
        self.reader.string().map(String::from).map_err(|Malformed| {
            let (at, cause) = string_fault(self.reader.text.as_bytes(), start + 1);
            self.reader.at = at;
            Stop::Syntax(cause)
        })
    }
}

/// Where and why the reader has refused the string whose content starts at `at`. The reader itself does not
/// say, since it is built for requests, where only speed counts.
fn string_fault(text: &[u8], mut at: usize) -> (usize, &'static str) {
    let mut needs_low_surrogate = false;
    loop {
        match text.get(at..).unwrap_or_default() {
            [b'\\', b'u', code @ ..] => {
                let digits = code.iter().take(4).map_while(|digit| char::from(*digit).to_digit(16));
                let (count, unit) =
                    digits.fold((0, 0), |(count, unit), digit| (count + 1, unit << 4 | digit));
                if count < 4 {
                    return (at + 2 + count, "invalid escape");
                } else if (0xDC00..0xE000).contains(&unit) != needs_low_surrogate {
                    return (at + 5, "lone leading surrogate in hex escape");
                }
                (at, needs_low_surrogate) = (at + 6, (0xD800..0xDC00).contains(&unit));
            }
            rest if needs_low_surrogate => {
                return (at + usize::from(rest.starts_with(b"\\")), "unexpected end of hex escape");
            }
            [b'\\', sign, ..] if br#""\/bfnrt"#.contains(sign) => at += 2,
            [b'\\', ..] => return (at + 1, "invalid escape"),
            rest => match plain_run(rest) {
                0 => return (at, r"control character (\u0000-\u001F) found while parsing a string"),
                length => at += length,
            },
        }
    }
}
