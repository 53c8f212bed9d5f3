//! The `Prefer` header (RFC 7240).

use std::hash::{BuildHasher, RandomState};

use http::HeaderMap;
use specus_core::{Fault, Location};

use crate::message::Rejection;

/// What a request asks of the mock.
#[derive(Default)]
pub(super) struct Preferences {
    pub(super) echo: bool,
    pub(super) code: Option<String>,
    pub(super) example: Option<String>,
    /// What varied values are drawn from, if they are wanted.
    pub(super) seed: Option<u64>,
}

impl Preferences {
    pub(super) fn of(headers: &HeaderMap) -> Result<Self, Rejection> {
        if !headers.contains_key("prefer") {
            return Ok(Self::default());
        }
        let [echo, code, example, dynamic, seed] =
            ["echo", "code", "example", "dynamic", "seed"].map(|name| prefers(headers, name));
        let refusal = |detail| Rejection::invalid([Fault::parameter(Location::Header, "Prefer", detail)]);
        let is_dynamic = match dynamic.map(|value| value.to_ascii_lowercase()).as_deref() {
            None => seed.is_some(),
            Some("" | "true") => true,
            Some("false") => false,
            Some(_) => return Err(refusal("must have `true` or `false` as its `dynamic`")),
        };
        let seed = match seed.filter(|_| is_dynamic).map(|seed| seed.parse()) {
            Some(seed) => {
                Some(seed.map_err(|_| refusal("must have a whole number from 0 up as its `seed`"))?)
            }
            // It is told to the client, so it is kept short.
            None => is_dynamic.then(|| RandomState::new().hash_one(()) % 1_000_000_000),
        };
        Ok(Self { echo: echo.is_some(), code, example, seed })
    }

    /// Whether the mock may choose the answer.
    pub(super) fn are_none(&self) -> bool {
        self.code.is_none() && self.example.is_none() && self.seed.is_none()
    }
}

/// The value of a preference, which is empty if it has none. Of a repeated one, the first counts.
///
/// The users of other mock servers write `code=404; example=x`, so a semicolon separates too.
fn prefers(headers: &HeaderMap, name: &str) -> Option<String> {
    let lines = headers.get_all("prefer").iter();
    lines.flat_map(|line| split(&String::from_utf8_lossy(line.as_bytes()))).find_map(|preference| {
        let (key, value) = preference.split_once('=').unwrap_or((&preference, ""));
        key.trim().eq_ignore_ascii_case(name).then(|| value.trim().to_owned())
    })
}

/// The preferences of one line, with their quoting undone.
fn split(line: &str) -> Vec<String> {
    let (mut all, mut current, mut is_quoted) = (Vec::new(), String::new(), false);
    let mut characters = line.chars();
    while let Some(character) = characters.next() {
        match character {
            '"' => is_quoted = !is_quoted,
            '\\' if is_quoted => current.extend(characters.next()),
            ',' | ';' if !is_quoted => all.push(std::mem::take(&mut current)),
            _ => current.push(character),
        }
    }
    all.push(current);
    all
}
