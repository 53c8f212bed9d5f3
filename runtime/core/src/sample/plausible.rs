//! Values that look like real ones, by their format or by the name of their property.
//!
//! Each is only a proposal. Where the schema refuses it, the value is made from the keywords as any other.

use specus_common::{Json, Number};

use super::random::Random;
use super::words::*;
use super::{Parts, Sampler};

/// What a property holds whose objects are people, such as `author`, in the singular.
const PEOPLE: [&str; 14] = [
    "author",
    "contact",
    "customer",
    "display",
    "employee",
    "full",
    "member",
    "owner",
    "patient",
    "person",
    "profile",
    "recipient",
    "sender",
    "user",
];

impl<'a> Sampler<'a> {
    /// A value of the most telling of the `kinds`, if that is a string or a number.
    pub(super) fn plausible(&mut self, parts: &Parts<'a>, kinds: &[&str]) -> Option<Json> {
        let is_nullable = parts.all("type").next().is_some() && kinds.contains(&"null");
        if is_nullable && self.is_rare_turn() && self.passes(&parts.given, &Json::Null) {
            return Some(Json::Null);
        }
        let mut names = self.names.iter().rev().map(|name| words(name));
        let (name, outer) = (names.next().unwrap_or_default(), names.next().unwrap_or_default());
        let random = self.random.as_mut()?;
        let (by_name, any): (Vec<Json>, Option<Json>) = match (*kinds.first()?, parts.format()) {
            ("string", _) if parts.all("contentEncoding").chain(parts.all("contentSchema")).count() > 0 => {
                return None;
            }
            ("string", Some(format)) => {
                (formatted(format, &name, random).into_iter().map(Json::from).collect(), None)
            }
            ("string", None) => {
                let texts = named_texts(&name, &outer, random);
                (texts.into_iter().map(Json::from).collect(), Some(random.pick(NOUNS).into()))
            }
            (kind @ ("integer" | "number"), _) => {
                let range = named_range(&name).or_else(|| own_range(parts)).unwrap_or((1, 100, 1));
                let numbers = [draw(range, kind == "number", random), draw(range, false, random)];
                (numbers.into(), None)
            }
            _ => return None,
        };
        // Where the name tells nothing, the author's example is more like the real thing than any word.
        let example = (by_name.is_empty()).then(|| self.example(parts)).flatten();
        by_name.into_iter().chain(example).chain(any).find(|value| self.passes(&parts.given, value))
    }

    /// True now and then, and never for the outermost value.
    pub(super) fn is_rare_turn(&mut self) -> bool {
        !self.ancestors.is_empty() && self.random.as_mut().is_some_and(|random| random.below(8) == 0)
    }
}

/// The words of a name such as `homePageURLs`, in lower case and without the `s` of a plural.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut follows_lower = false;
    for character in name.chars() {
        spaced.extend((follows_lower && character.is_uppercase()).then_some(' '));
        spaced.push(character.to_ascii_lowercase());
        follows_lower = character.is_lowercase();
    }
    let singular = |word: &str| match word.strip_suffix('s') {
        Some(stem) if !stem.ends_with(['s', 'u']) => stem.to_owned(),
        _ => word.to_owned(),
    };
    spaced.split(|it: char| !it.is_alphabetic()).filter(|word| !word.is_empty()).map(singular).collect()
}

/// The last word of a name, which says what the value is, and the word before that.
fn ending(name: &[String]) -> (&str, &str) {
    let mut words = name.iter().rev().map(String::as_str);
    let last = words.next().unwrap_or_default();
    (words.next().unwrap_or_default(), last)
}

fn formatted(format: &str, name: &[String], random: &mut Random) -> Option<String> {
    let is_birth = name.iter().any(|word| word.starts_with("birth") || word == "dob");
    let year = if is_birth { 1950 + random.below(55) } else { 2021 + random.below(5) };
    let date = format!("{year}-{:02}-{:02}", 1 + random.below(12), 1 + random.below(28));
    let time = format!("{:02}:{:02}:{:02}Z", random.below(24), random.below(60), random.below(60));
    Some(match format {
        "date" => date,
        "date-time" => format!("{date}T{time}"),
        "time" => time,
        "duration" => format!("PT{}M", 5 * (1 + random.below(24))),
        "uuid" => {
            let [first, second, third, fourth, last] = [8, 4, 3, 3, 12].map(|digits| hex(digits, random));
            format!("{first}-{second}-4{third}-{:x}{fourth}-{last}", 8 + random.below(4))
        }
        "email" | "idn-email" => format!("{}@{}", login(".", random), random.pick(DOMAINS)),
        "hostname" | "idn-hostname" => format!("{}.{}", random.pick(NOUNS), random.pick(DOMAINS)),
        "uri" | "url" | "iri" | "uri-reference" | "iri-reference" => {
            let pictures = ["avatar", "icon", "image", "logo", "photo", "picture", "thumbnail"];
            let end = if name.iter().any(|word| pictures.contains(&word.as_str())) { ".png" } else { "" };
            format!("https://{}/{}{end}", random.pick(DOMAINS), phrase("-", random))
        }
        // These addresses are kept for documentation.
        "ipv4" => format!("198.51.100.{}", 1 + random.below(254)),
        "ipv6" => format!("2001:db8::{:x}", 1 + random.below(0xffff)),
        "password" => hex(16, random),
        "decimal" => format!("{}.{:02}", 1 + random.below(500), random.below(100)),
        _ => return None,
    })
}

/// Strings for a property of this name within one named `outer`, the likeliest first.
fn named_texts(name: &[String], outer: &[String], random: &mut Random) -> Vec<String> {
    let as_format = |format, random: &mut Random| formatted(format, name, random).unwrap_or_default();
    let (before, last) = ending(name);
    // A bare `name` is the name of what holds it.
    let before = if before.is_empty() { ending(outer).1 } else { before };
    let text = match (before, last) {
        (_, "email" | "mail") | ("email", "address") => as_format("email", random),
        (_, "ip") | ("ip", "address") => as_format("ipv4", random),
        (_, "url" | "uri" | "href" | "link" | "website" | "homepage" | "avatar" | "image" | "logo") => {
            as_format("uri", random)
        }
        (_, "host" | "hostname" | "domain") | ("host" | "domain", "name") => as_format("hostname", random),
        (_, "uuid" | "guid") => as_format("uuid", random),
        (_, "at" | "time" | "timestamp" | "created" | "updated" | "modified") => {
            as_format("date-time", random)
        }
        (_, "date" | "birthday" | "birth" | "dob") => as_format("date", random),
        (_, "price" | "amount" | "cost" | "total" | "balance") => as_format("decimal", random),
        (_, "id") => hex(12, random),
        (_, "token" | "secret" | "password" | "cursor" | "etag") | ("api", "key") => hex(24, random),
        (_, "sha" | "hash" | "checksum" | "digest") => hex(40, random),
        (_, "firstname") | ("first" | "given" | "middle", "name") => random.pick(GIVEN_NAMES).into(),
        (_, "lastname" | "surname") | ("last" | "family", "name") => random.pick(FAMILY_NAMES).into(),
        (_, "username" | "login" | "handle" | "nickname") => login("_", random),
        ("user", "name") if name.len() > 1 => login("_", random),
        (_, "company" | "organization" | "employer") | ("company" | "organization", "name") => {
            format!("{} {}", random.pick(FAMILY_NAMES), random.pick(FIRMS))
        }
        (_, "filename" | "file") | ("file", "name") => {
            format!("{}.{}", phrase("-", random), random.pick(EXTENSIONS))
        }
        (_, "city" | "town") | ("city", "name") => random.pick(TOWNS).into(),
        (_, "country") | ("country", "name") => {
            return [COUNTRIES, COUNTRY_CODES].map(|all| random.pick(all).into()).into();
        }
        (who, "name") | (_, who) if PEOPLE.contains(&who) => {
            format!("{} {}", random.pick(GIVEN_NAMES), random.pick(FAMILY_NAMES))
        }
        (_, "name" | "title" | "label" | "subject") => {
            return vec![capitalized(&phrase(" ", random)), capitalized(random.pick(NOUNS))];
        }
        (_, "description" | "summary" | "message" | "comment" | "note" | "body" | "text" | "content")
        | (_, "bio" | "detail" | "reason") => {
            format!("The {} {} the {}.", phrase(" ", random), random.pick(LINKS), phrase(" ", random))
        }
        // Numbers from 555-0100 to 555-0199 are kept for fiction.
        (_, "phone" | "telephone" | "mobile" | "fax") | ("phone", "number") => {
            format!("+120255501{:02}", random.below(100))
        }
        (_, "street" | "address") | ("address", "line") => {
            format!("{} {} {}", 1 + random.below(200), capitalized(random.pick(NOUNS)), random.pick(STREETS))
        }
        (_, "zip" | "zipcode" | "postcode") | ("zip" | "postal" | "post", "code") => {
            (10_000 + random.below(89_999)).to_string()
        }
        ("country", "code") => random.pick(COUNTRY_CODES).into(),
        (_, "currency") | ("currency", "code") => random.pick(CURRENCIES).into(),
        (_, "language" | "lang") | ("language", "code") => random.pick(LANGUAGES).into(),
        (_, "locale") => random.pick(LOCALES).into(),
        (_, "timezone") | ("time", "zone") => random.pick(TIME_ZONES).into(),
        (_, "mimetype") | ("mime" | "content" | "media", "type") => random.pick(MEDIA_TYPES).into(),
        (_, "color" | "colour") => return vec![random.pick(COLORS).into(), format!("#{}", hex(6, random))],
        (_, "status") => random.pick(STATES).into(),
        (_, "version") => format!("{}.{}.{}", 1 + random.below(4), random.below(12), random.below(10)),
        (_, "slug" | "key") => phrase("-", random),
        (_, "path") => format!("/{}/{}", random.pick(NOUNS), random.pick(NOUNS)),
        _ => return Vec::new(),
    };
    vec![text]
}

/// The least and the greatest number, and how many decimals a fraction has.
type Range = (i64, i64, u32);

fn named_range(name: &[String]) -> Option<Range> {
    Some(match ending(name).1 {
        "id" => (1, 99_999, 0),
        "age" => (18, 80, 0),
        "year" => (1990, 2025, 0),
        "month" => (1, 12, 0),
        "day" => (1, 28, 0),
        "hour" => (0, 23, 0),
        "minute" | "second" => (0, 59, 0),
        "latitude" | "lat" => (-60, 70, 5),
        "longitude" | "lon" | "lng" => (-179, 179, 5),
        "price" | "amount" | "cost" | "balance" | "fee" => (1, 500, 2),
        "rating" | "star" => (1, 5, 1),
        "quantity" | "page" | "version" => (1, 10, 0),
        "count" | "total" => (0, 250, 0),
        "port" => (1024, 49_151, 0),
        "width" | "height" => (16, 1920, 0),
        "size" | "byte" => (100, 500_000, 0),
        // Seconds since 1970, in the years of the dates.
        "at" | "timestamp" | "created" | "updated" => (1_609_459_200, 1_767_225_599, 0),
        _ => return None,
    })
}

/// The schema's bounds, where it has both and they are of an everyday size.
fn own_range(parts: &Parts<'_>) -> Option<Range> {
    let bound = |keyword| parts.numbers(keyword).map(Number::as_f64).find(|it| it.abs() <= 1e6);
    Some((bound("minimum")?.ceil() as i64, bound("maximum")?.floor() as i64, 2))
}

fn draw((least, most, decimals): Range, has_fraction: bool, random: &mut Random) -> Json {
    let one = if has_fraction { 10_i64.pow(decimals) } else { 1 };
    let scaled = least * one + random.below(((most - least).max(0) * one + 1) as usize) as i64;
    if scaled % one == 0 { (scaled / one).into() } else { Number::Float(scaled as f64 / one as f64).into() }
}

fn phrase(between: &str, random: &mut Random) -> String {
    format!("{}{between}{}", random.pick(ADJECTIVES), random.pick(NOUNS))
}

fn login(between: &str, random: &mut Random) -> String {
    format!("{}{between}{}", random.pick(GIVEN_NAMES), random.pick(FAMILY_NAMES)).to_lowercase()
}

fn hex(digits: usize, random: &mut Random) -> String {
    (0..digits).map(|_| format!("{:x}", random.below(16))).collect()
}

fn capitalized(text: &str) -> String {
    let (first, rest) = text.split_at_checked(1).unwrap_or_default();
    first.to_uppercase() + rest
}
