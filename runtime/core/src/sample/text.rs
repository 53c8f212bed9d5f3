//! Strings.

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, URL_SAFE_NO_PAD};
use specus_common::Json;
use specus_common::pattern::Search;

use super::{Parts, Sampler, number};

/// No string is made longer than this, whatever `minLength` asks for.
pub(super) const MAX_LENGTH: usize = 1 << 20;

impl<'a> Sampler<'a> {
    pub(super) fn text(&mut self, parts: &Parts<'a>, variant: usize) -> Option<String> {
        let (least, most) = parts.counts("minLength", "maxLength");
        if least > most.min(MAX_LENGTH) {
            return None;
        }
        let matching: Vec<&str> = parts.all("pattern").filter_map(Json::as_str).collect();
        let says_no_more =
            |schema: &&Json| schema.members().all(|(key, _)| key == "pattern" || key == "type");
        let avoiding: Vec<&str> =
            parts.all("not").filter(says_no_more).filter_map(|schema| schema.text("pattern")).collect();
        let fits = |this: &mut Self, text: &String| {
            (least..=most).contains(&text.chars().count())
                && matching.iter().all(|pattern| this.patterns.matches(pattern, text))
                && !avoiding.iter().any(|pattern| this.patterns.matches(pattern, text))
        };
        if let Some(text) = formatted(parts, least, variant).into_iter().find(|text| fits(self, text)) {
            return Some(text);
        }
        let from_each =
            matching.iter().filter_map(|source| self.patterns.sample(source, least, most, variant));
        // A pattern that cannot be read leaves only plain text to try.
        let candidates: Vec<String> = from_each.chain([plain(least, most, variant)]).collect();
        let joined = (matching.len() > 1).then(|| candidates.iter().take(matching.len()).cloned().collect());
        if let Some(text) = candidates.into_iter().chain(joined).find(|text| fits(self, text)) {
            return Some(text);
        }
        match self.patterns.search(&matching, &avoiding, least, most) {
            Search::Found(text) => Some(text),
            Search::Impossible | Search::Undecided => None,
        }
    }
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
fn formatted(parts: &Parts<'_>, least: usize, variant: usize) -> Vec<String> {
    let encoding = parts.all("contentEncoding").next();
    let encoding = encoding.map(|name| if name.as_str() == Some("base64url") { "base64url" } else { "byte" });
    let Some(format) = parts.format().or(encoding) else { return Vec::new() };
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
        "time" => ["Z", "", "+00:00", ".000Z"].map(|end| format!("{time}{end}")).into(),
        "duration" => vec![format!("P{count}D"), format!("PT{count}S"), format!("P{count}DT12H30M")],
        "uuid" => vec![format!("3f2b8c1e-5d4a-4e6f-9a7b-{count:012x}")],
        "email" | "idn-email" => {
            let domain = format!("@{}example.com", "a.".repeat(least.saturating_sub(60) / 2));
            vec![stretched(format!("user{count}"), &domain), format!("{count}@a.test")]
        }
        "hostname" | "idn-hostname" => {
            // A label has at most 63 characters, so a long name gets more of them.
            let labels = "a.".repeat(least.saturating_sub(40) / 2);
            vec![stretched(format!("{labels}host{count}"), ".example.com"), format!("h{count}")]
        }
        "ipv4" => vec![format!("192.0.2.{}", count % 256)],
        "ipv6" => vec![format!("2001:db8::{:x}", count % 0x10000)],
        "uri" | "url" | "iri" | "uri-reference" | "iri-reference" | "uri-template" => {
            vec![stretched(format!("https://example.com/{count}"), ""), stretched(format!("a:{count}"), "")]
        }
        "json-pointer" => vec![stretched(format!("/{count}"), "")],
        "relative-json-pointer" => vec![stretched(format!("0/{count}"), "")],
        "byte" | "base64url" => {
            let (bytes, alphabet) =
                (least.div_ceil(4) * 3, if format == "byte" { STANDARD } else { URL_SAFE_NO_PAD });
            // Whole groups of three bytes need no padding, so it does not matter whether a reader wants it.
            let text = |usual: usize| format!("{:x<1$.1$}", plain(0, usual, variant), bytes.max(usual));
            [6, 3].map(|usual| alphabet.encode(text(usual))).into()
        }
        // The bounds of a number that is written as a string hold for its digits.
        "decimal" | "decimal128" => {
            let digits = number::sample(parts, false, variant).map(number::spell);
            let with_cents = digits.iter().filter(|it| !it.contains('.')).map(|it| format!("{it}.00"));
            digits.iter().cloned().chain(with_cents).collect()
        }
        _ if number::width(format).is_some() => {
            Vec::from_iter(number::sample(parts, true, variant).map(number::spell))
        }
        _ => Vec::new(),
    }
}
