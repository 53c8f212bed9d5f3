//! Strings.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use specus_common::Json;

use super::{Parts, pattern};

/// No string is made longer than this, whatever `minLength` asks for.
pub(super) const MAX_LENGTH: usize = 1 << 20;

pub(super) fn sample(parts: &Parts<'_>, variant: usize) -> Option<String> {
    let (least, most) = parts.counts("minLength", "maxLength");
    if least > most.min(MAX_LENGTH) {
        return None;
    }
    let patterns: Vec<&str> = parts.all("pattern").filter_map(Json::as_str).collect();
    let fits = |text: &String| {
        (least..=most).contains(&text.chars().count()) && patterns.iter().all(|it| pattern::matches(it, text))
    };
    let format = parts.format().or_else(|| parts.all("contentEncoding").next().map(|_| "byte"));
    if let Some(text) = format.into_iter().flat_map(|format| formatted(format, least, variant)).find(fits) {
        return Some(text);
    }
    if patterns.is_empty() {
        return Some(plain(least, most, variant));
    }
    // A pattern that cannot be read leaves only plain text to try.
    let from_each = patterns.iter().filter_map(|source| pattern::sample(source, least, most, variant));
    let candidates: Vec<String> = from_each.chain([plain(least, most, variant)]).collect();
    let joined = candidates.iter().take(patterns.len()).map(String::as_str).collect();
    candidates.into_iter().chain([joined]).find(fits)
}

/// `string`, `string2` and so on, cut or filled to fit.
fn plain(least: usize, most: usize, variant: usize) -> String {
    let word = if variant == 0 { "string".to_owned() } else { format!("string{}", variant + 1) };
    if word.len() <= most {
        return word.chars().chain(std::iter::repeat('x')).take(word.len().max(least)).collect();
    }
    let digits = std::iter::successors(Some(variant), |rest| Some(rest / 26));
    digits.take(most).map(|rest| char::from(b'a' + (rest % 26) as u8)).collect()
}

/// Values of a format, the most usual first. The hosts and addresses are those kept for documentation.
fn formatted(format: &str, least: usize, variant: usize) -> Vec<String> {
    let count = variant + 1;
    let date = format!("{}-01-{:02}", 2025 + variant / 28 % 7000, variant % 28 + 1);
    let time = format!("12:{:02}:{:02}", variant / 60 % 60, variant % 60);
    let stretched = |head: String, tail: &str| {
        let filler = "a".repeat(least.saturating_sub(head.len() + tail.len()));
        format!("{head}{filler}{tail}")
    };
    match format {
        "date" => vec![date],
        "date-time" => ["Z", ".000Z", "+00:00", ".000000Z"].map(|end| format!("{date}T12:00:00{end}")).into(),
        "time" => vec![format!("{time}Z")],
        "duration" => vec![format!("P{count}D")],
        "uuid" => vec![format!("3f2b8c1e-5d4a-4e6f-9a7b-{count:012x}")],
        "email" | "idn-email" => {
            vec![stretched(format!("user{count}"), "@example.com"), format!("{count}@a.test")]
        }
        "hostname" | "idn-hostname" => {
            vec![stretched(format!("host{count}"), ".example.com"), format!("h{count}")]
        }
        "ipv4" => vec![format!("192.0.2.{}", count % 256)],
        "ipv6" => vec![format!("2001:db8::{:x}", count % 0x10000)],
        "uri" | "url" | "iri" | "uri-reference" | "iri-reference" | "uri-template" => {
            vec![stretched(format!("https://example.com/{count}"), ""), stretched(format!("a:{count}"), "")]
        }
        "json-pointer" => vec![stretched(format!("/{count}"), "")],
        "relative-json-pointer" => vec![stretched(format!("0/{count}"), "")],
        "byte" => {
            let bytes = least.div_ceil(4) * 3;
            [6, 3].map(|usual: usize| STANDARD.encode(plain(bytes, bytes.max(usual), variant))).into()
        }
        "int32" | "int64" | "uint32" | "uint64" | "decimal" => vec![count.to_string()],
        _ => Vec::new(),
    }
}
