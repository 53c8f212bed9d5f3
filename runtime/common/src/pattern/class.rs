//! Character classes, and the escapes that stand for characters.

use super::{Translator, literal};

pub(super) const ANY: &str = r"[\x{0}-\x{10FFFF}]";
const NOTHING: &str = r"[^\x{0}-\x{10FFFF}]";
const SPACE: &str =
    r"\t-\r\x{20}\x{A0}\x{1680}\x{2000}-\x{200A}\x{2028}\x{2029}\x{202F}\x{205F}\x{3000}\x{FEFF}";

const HIGH: u32 = 0xD800;
const LOW: u32 = 0xDC00;
const AFTER_SURROGATES: u32 = 0xE000;

/// One member of a class.
pub(super) enum Atom {
    Point(u32),
    Range(u32, u32),
    /// Already in the syntax of `regex`.
    Set(String),
}

impl Translator<'_> {
    /// Reads what follows a `[`.
    pub(super) fn class(&mut self) -> Result<(), String> {
        let negated = self.eat("^");
        let mut atoms: Vec<Atom> = Vec::new();
        let mut intersected: Option<String> = None;
        while !self.eat("]") {
            if self.eat("&&[") {
                self.foreign("&&");
                let outer = std::mem::take(&mut self.out);
                self.nested_class()?;
                intersected = Some(std::mem::replace(&mut self.out, outer));
                continue;
            }
            let first = self.class_atom()?;
            if self.rest.starts_with("-]") || !self.eat("-") {
                atoms.push(first);
                continue;
            }
            match (first, self.class_atom()?) {
                (Atom::Point(from), Atom::Point(to)) if from <= to => atoms.push(Atom::Range(from, to)),
                (Atom::Point(_), Atom::Point(_)) => {
                    return Err("a range in a class runs backwards".to_owned());
                }
                (first, last) => atoms.extend([first, Atom::Point('-'.into()), last]),
            }
        }
        match intersected {
            None => write(&mut self.out, negated, &atoms),
            Some(other) => {
                self.out.push('[');
                write(&mut self.out, negated, &atoms);
                self.out.extend(["&&", &other, "]"]);
            }
        }
        Ok(())
    }

    /// Java's `&&[…]`, one level deep.
    fn nested_class(&mut self) -> Result<(), String> {
        let inside = self.rest.split(']').next().unwrap_or_default();
        if inside.contains("&&[") { Err("classes are nested too deeply".to_owned()) } else { self.class() }
    }

    fn class_atom(&mut self) -> Result<Atom, String> {
        let posix = self.rest.strip_prefix("[:").and_then(|rest| rest.split_once(":]"));
        if let Some((name, set, rest)) = posix.and_then(|(name, rest)| Some((name, named_set(name)?, rest))) {
            self.foreign(format!("[:{name}:]"));
            self.rest = rest;
            return Ok(Atom::Set(set.to_owned()));
        }
        match self.next().ok_or("a `[` is never closed")? {
            '\\' if self.eat("b") => Ok(Atom::Point(8)),
            '\\' => self.escaped_atom(),
            plain => Ok(Atom::Point(plain.into())),
        }
    }

    /// Reads what follows a `\`, where it stands for characters.
    pub(super) fn escaped_atom(&mut self) -> Result<Atom, String> {
        let sign = self.next().ok_or("it ends in a `\\`")?;
        let set =
            |set: &str| Atom::Set(if sign.is_uppercase() { format!("[^{set}]") } else { set.to_owned() });
        Ok(Atom::Point(match sign {
            'd' | 'D' => return Ok(set("0-9")),
            'w' | 'W' => return Ok(set("0-9A-Za-z_")),
            's' | 'S' => return Ok(set(SPACE)),
            'p' | 'P' if self.rest.starts_with(['{', 'L', 'M', 'N', 'P', 'S', 'Z', 'C']) => {
                return Ok(set(&self.property()?));
            }
            't' => 9,
            'n' => 10,
            'v' => 11,
            'f' => 12,
            'r' => 13,
            '0'..='7' => self.octal(sign),
            'c' if self.rest.starts_with(|letter: char| letter.is_ascii_alphabetic()) => {
                self.next().map_or(0, |letter| u32::from(letter) % 32)
            }
            'x' => self.braced().or_else(|| self.hex(2)).unwrap_or(sign.into()),
            'u' => self.braced().or_else(|| self.utf16()).unwrap_or(sign.into()),
            other => other.into(),
        }))
    }

    fn property(&mut self) -> Result<String, String> {
        let name;
        if self.eat("{") {
            (name, self.rest) = self.rest.split_once('}').ok_or("a `\\p{` is never closed")?;
        } else {
            (name, self.rest) = self.rest.split_at(1);
        }
        if let Some(set) = named_set(name) {
            self.foreign(format!("\\p{{{name}}}"));
            return Ok(set.to_owned());
        }
        // Text in Rust never holds a lone surrogate, and `regex` has no table of them.
        Ok(if name == "Cs" { NOTHING.to_owned() } else { format!("\\p{{{name}}}") })
    }

    fn octal(&mut self, first: char) -> u32 {
        let mut value = first.to_digit(8).unwrap_or(0);
        for _ in 0..2 {
            let Some(digit) = self.rest.chars().next().and_then(|digit| digit.to_digit(8)) else { break };
            value = value * 8 + digit;
            self.next();
        }
        value
    }

    fn hex(&mut self, digits: usize) -> Option<u32> {
        let (text, rest) = self.rest.split_at_checked(digits)?;
        let value = u32::from_str_radix(text, 16).ok().filter(|_| !text.starts_with('+'))?;
        self.rest = rest;
        Some(value)
    }

    fn braced(&mut self) -> Option<u32> {
        let (text, rest) = self.rest.strip_prefix('{')?.split_once('}')?;
        let value = u32::from_str_radix(text, 16).ok().filter(|value| *value <= char::MAX.into())?;
        self.rest = rest;
        Some(value)
    }

    fn utf16(&mut self) -> Option<u32> {
        let first = self.hex(4)?;
        let before = self.rest;
        if (HIGH..LOW).contains(&first)
            && self.eat("\\u")
            && let Some(second @ LOW..AFTER_SURROGATES) = self.hex(4)
        {
            return Some(astral(first) + (second - LOW));
        }
        self.rest = before;
        Some(first)
    }
}

/// The classes of Java and POSIX.
fn named_set(name: &str) -> Option<&'static str> {
    Some(match name.to_ascii_lowercase().as_str() {
        "alpha" => "A-Za-z",
        "alnum" => "0-9A-Za-z",
        "digit" => "0-9",
        "xdigit" => "0-9A-Fa-f",
        "lower" => "a-z",
        "upper" => "A-Z",
        "word" => "0-9A-Za-z_",
        "space" => r"\t-\r\x{20}",
        "blank" => r"\t\x{20}",
        "punct" => r"\x{21}-\x{2F}\x{3A}-\x{40}\x{5B}-\x{60}\x{7B}-\x{7E}",
        "graph" => r"\x{21}-\x{7E}",
        "print" => r"\x{20}-\x{7E}",
        "cntrl" => r"\x{0}-\x{1F}\x{7F}",
        "ld" => r"\p{L}\p{Nd}",
        "all" => ANY,
        _ => return None,
    })
}

/// The first code point that starts with a high surrogate.
fn astral(high: u32) -> u32 {
    0x10000 + ((high - HIGH) << 10)
}

/// Writes a class. Patterns made for UTF-16 spell a character as two surrogates: the high one here
/// stands for the whole character, and the low one for nothing.
pub(super) fn write(out: &mut String, negated: bool, atoms: &[Atom]) {
    let mut inside = String::new();
    for atom in atoms {
        let (from, to) = match atom {
            Atom::Set(set) => {
                inside.push_str(set);
                continue;
            }
            Atom::Point(point) => (*point, *point),
            Atom::Range(from, to) => (*from, *to),
        };
        let (first_high, last_high) = (from.max(HIGH), to.min(LOW - 1));
        let astrals = (first_high <= last_high).then(|| (astral(first_high), astral(last_high) + 0x3FF));
        let ranges = [(from, to.min(HIGH - 1)), (from.max(AFTER_SURROGATES), to)].into_iter().chain(astrals);
        for (from, to) in ranges.filter(|(from, to)| from <= to) {
            literal(&mut inside, from);
            if from < to {
                inside.push('-');
                literal(&mut inside, to);
            }
        }
    }
    match (inside.is_empty(), negated) {
        (true, true) => out.push_str(ANY),
        (true, false) if atoms.is_empty() => out.push_str(NOTHING),
        (true, false) => out.extend(["(?:", NOTHING, "?)"]),
        (false, _) => out.extend([if negated { "[^" } else { "[" }, &inside, "]"]),
    }
}
