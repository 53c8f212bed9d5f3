//! From the words of a document to Rust identifiers.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};
use heck::{ToSnakeCase, ToUpperCamelCase};

const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn", "else",
    "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let", "loop", "macro",
    "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return", "static", "struct", "trait",
    "true", "try", "type", "typeof", "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// Keywords that have no raw form.
const PATH_KEYWORDS: &[&str] = &["crate", "self", "super"];

/// What a generated type must not shadow, also for a user who imports it with `*`.
pub(super) const PRELUDE: &[&str] = &[
    "AsMut",
    "AsRef",
    "Box",
    "Clone",
    "Copy",
    "Default",
    "Drop",
    "Eq",
    "Err",
    "Extend",
    "Fn",
    "From",
    "Future",
    "Into",
    "Iterator",
    "None",
    "Ok",
    "Option",
    "Ord",
    "PartialEq",
    "Result",
    "Self",
    "Send",
    "Sized",
    "Some",
    "String",
    "Sync",
    "ToString",
    "Unpin",
    "Vec",
];

/// How an identifier is written.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Case {
    Snake,
    Pascal,
}

impl Case {
    /// The identifier for some words. It is not yet safe from keywords: a [`Scope`] sees to that.
    pub fn of(self, words: &str) -> String {
        if matches!(self, Self::Snake) && is_snake(words) {
            return words.to_owned();
        }
        let words = ascii(words);
        let signed =
            words.starts_with(['+', '-']) && words[1..].starts_with(|next: char| next.is_ascii_digit());
        let has_no_letters = !words.contains(|character: char| character.is_ascii_alphanumeric());
        let words = match words.split_at_checked(1) {
            _ if has_no_letters => symbols_as_words(&words).into(),
            Some((sign, rest)) if signed => {
                format!("{} {rest}", if sign == "+" { "plus" } else { "minus" }).into()
            }
            _ => words,
        };
        let name = match self {
            Self::Snake => words.to_snake_case(),
            Self::Pascal => pascal(&words),
        };
        match (name.chars().next(), self) {
            (None, _) => self.of("empty"),
            (Some('0'..='9'), Self::Snake) => format!("_{name}"),
            (Some('0'..='9'), Self::Pascal) => format!("V{name}"),
            _ => name,
        }
    }

    fn join(self, name: &str, word: &str) -> String {
        match self {
            Self::Snake => format!("{name}_{}", word.to_snake_case()),
            Self::Pascal => join(name, word),
        }
    }
}

/// A type's name with further words.
pub(super) fn join(name: &str, words: &str) -> String {
    let words = match pascal(&ascii(words)) {
        none if none.is_empty() && !words.is_empty() => Case::Pascal.of(words),
        words => words,
    };
    let digit = |character: char| character.is_ascii_digit();
    let gap = if name.ends_with(digit) && words.starts_with(digit) { "_" } else { "" };
    if name.is_empty() && words.starts_with(digit) {
        format!("V{words}")
    } else {
        format!("{name}{gap}{words}")
    }
}

/// Keeps the gap between two numbers, so that `1.10` and `11.0` stay apart.
/// Whether it is a name in snake case already, as most are.
fn is_snake(words: &str) -> bool {
    let is_word =
        |word: &[u8]| !word.is_empty() && word.iter().all(|it| matches!(it, b'a'..=b'z' | b'0'..=b'9'));
    words.starts_with(|first: char| first.is_ascii_lowercase())
        && words.as_bytes().split(|it| *it == b'_').all(is_word)
}

fn pascal(words: &str) -> String {
    let mut name = String::with_capacity(words.len());
    for word in words.split(|character: char| !character.is_ascii_alphanumeric()) {
        if name.ends_with(|last: char| last.is_ascii_digit())
            && word.starts_with(|first: char| first.is_ascii_digit())
        {
            name.push('_');
        }
        name.push_str(&word.to_upper_camel_case());
    }
    name
}

/// Rust takes other scripts, but warns of them in ways that a module cannot turn off.
fn ascii(words: &str) -> Cow<'_, str> {
    deunicode::deunicode_with_tofu_cow(words, " ")
}

/// The words with each symbol as a word.
fn symbols_as_words(words: &str) -> String {
    const SYMBOLS: &str = " space ! not \" quote # hash $ dollar % percent & and ' apostrophe ( open ) close * star \
        + plus , comma - dash . dot / slash : colon ; semicolon < less = equal > greater ? question @ at \
        [ bracket \\ backslash ] end ^ caret _ underscore ` backtick { brace | or } end ~ tilde ";
    let word = |symbol: char| match symbol {
        ' ' => Some("space"),
        _ => SYMBOLS.split_once(&format!(" {symbol} "))?.1.split(' ').next(),
    };
    let as_word = |character: char| match character.is_ascii_alphanumeric() {
        true => character.to_string(),
        false => format!(" {} ", word(character).unwrap_or_default()),
    };
    words.chars().map(as_word).collect()
}

/// A word for how a name is written, to tell it from one that differs in nothing else.
fn casing_word(words: &str) -> &'static str {
    let (upper, lower) = (words.contains(char::is_uppercase), words.contains(char::is_lowercase));
    match words.chars().next() {
        _ if upper && !lower => "upper",
        _ if words.contains('-') => "kebab",
        _ if words.contains('_') => "snake",
        _ if words.contains('.') => "dotted",
        _ if words.contains(' ') => "spaced",
        _ if !upper => "lower",
        Some(first) if first.is_uppercase() => "pascal",
        _ => "camel",
    }
}

/// One of several: `tags` gives `tag`. Where the word is no plain plural, `item` is added.
pub(super) fn singular(words: &str) -> String {
    let stem = |ending: &str| words.strip_suffix(ending).filter(|stem| stem.len() > 2);
    let ends = |endings: &[&str]| endings.iter().any(|ending| words.ends_with(ending));
    match (stem("ies"), stem("es"), stem("s")) {
        (Some(stem), ..) if !ends(&["ookies", "ovies", "eries", "ecies"]) => format!("{stem}y"),
        (_, Some(stem), _) if ends(&["sses", "xes", "tches", "nches", "shes", "tuses", "iases"]) => {
            stem.to_owned()
        }
        (.., Some(stem)) if !ends(&["ss", "us", "is", "eries", "ecies"]) => stem.to_owned(),
        _ => format!("{words} item"),
    }
}

/// The identifiers of one namespace.
pub(super) struct Scope {
    case: Case,
    taken: HashSet<String>,
    /// The last number that was added to a name.
    counts: HashMap<String, usize>,
}

impl Scope {
    pub fn new(case: Case, reserved: &[&str]) -> Self {
        let taken = reserved.iter().chain(&["Self"]).map(|name| (*name).to_owned()).collect();
        Self { case, taken, counts: HashMap::default() }
    }

    pub fn is_free(&self, name: &str) -> bool {
        !self.taken.contains(name)
    }

    /// Takes the name; or else the name with the first of the words that makes it new; or with a number.
    pub fn claim(&mut self, name: &str, words: &[&str]) -> String {
        let joined = words.iter().map(|word| self.case.join(name, word));
        let mut free = std::iter::once(name.to_owned()).chain(joined).find(|name| self.is_free(name));
        while free.is_none() {
            let count = self.counts.entry(name.to_owned()).or_insert(1);
            *count += 1;
            free = Some(self.case.join(name, &count.to_string())).filter(|name| !self.taken.contains(name));
        }
        let name = free.unwrap_or_default();
        self.taken.insert(name.clone());
        match name.as_str() {
            keyword if KEYWORDS.contains(&keyword) => format!("r#{name}"),
            keyword if PATH_KEYWORDS.contains(&keyword) => format!("{name}_"),
            _ => name,
        }
    }

    /// Names the members of one list. Who gets a contested name does not depend on their order.
    /// `word` is added to a name that is reserved.
    pub fn claim_all(&mut self, all: &[impl AsRef<str>], word: &str) -> Vec<String> {
        let all: Vec<&str> = all.iter().map(AsRef::as_ref).collect();
        let plain: Vec<String> = all.iter().map(|words| self.case.of(words)).collect();
        let reserved: Vec<bool> = plain.iter().map(|name| !self.is_free(name)).collect();
        let symbols =
            |words: &str| words.chars().filter(|character| !character.is_ascii_alphanumeric()).count();
        // The plainest name goes first, and ties are broken by the text and not by the position.
        let mut order: Vec<usize> = (0..all.len()).collect();
        order.sort_by_cached_key(|index| (all[*index] != plain[*index], symbols(all[*index]), all[*index]));

        let mut names: Vec<String> = vec![String::new(); all.len()];
        order.retain(|index| {
            let free = self.is_free(&plain[*index]);
            if free {
                names[*index] = self.claim(&plain[*index], &[]);
            }
            !free
        });
        let mut uses: HashMap<&str, usize> = HashMap::default();
        all.iter().filter(|_| !order.is_empty()).for_each(|words| *uses.entry(words).or_default() += 1);
        for index in order {
            let words = all[index];
            let inner = words.trim_matches(|character: char| "-_. ".contains(character));
            let is_separated =
                inner == words && words.chars().all(|it| it.is_alphanumeric() || "-_. ".contains(it));
            names[index] = match () {
                () if reserved[index] => self.claim(&plain[index], &[word]),
                () if uses.get(words) != Some(&1) => self.claim(&plain[index], &[]),
                () if is_separated => self.claim(&plain[index], &[casing_word(words)]),
                () => self.claim(&self.case.of(&symbols_as_words(&ascii(words))), &[casing_word(words)]),
            };
        }
        names
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn symbols_digits_and_other_scripts_become_words() {
        let names = ["+1", "-1", "<=", "", "2fa", "größe", "Имя"].map(|words| Case::Snake.of(words));
        assert_eq!(names, ["plus_1", "minus_1", "less_equal", "empty", "_2fa", "grosse", "imia"]);
        assert_eq!(["1.10", "11.0"].map(|words| Case::Pascal.of(words)), ["V1_10", "V11_0"]);
    }

    #[test]
    fn a_contested_name_does_not_depend_on_order() {
        let name = |all: &[&str]| Scope::new(Case::Snake, &[]).claim_all(all, "value");
        assert_eq!(name(&["@id", "userId", "id", "user_id"]), ["at_id", "user_id_camel", "id", "user_id"]);
        assert_eq!(name(&["user_id", "id", "userId", "@id"]), ["user_id", "id", "user_id_camel", "at_id"]);
        assert_eq!(name(&["type", "self"]), ["r#type", "self_"]);
    }
}
