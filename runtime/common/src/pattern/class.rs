//! Reads character classes, and the escapes that stand for characters.

use super::parse::Parser;
use super::{Node, Set};

const DIGIT: &[(char, char)] = &[('0', '9')];
const WORD: &[(char, char)] = &[('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')];
const SPACE: &[(char, char)] = &[
    ('\t', '\r'),
    (' ', ' '),
    ('\u{A0}', '\u{A0}'),
    ('\u{1680}', '\u{1680}'),
    ('\u{2000}', '\u{200A}'),
    ('\u{2028}', '\u{2029}'),
    ('\u{202F}', '\u{202F}'),
    ('\u{205F}', '\u{205F}'),
    ('\u{3000}', '\u{3000}'),
    ('\u{FEFF}', '\u{FEFF}'),
];

const HIGH: u32 = 0xD800;
const LOW: u32 = 0xDC00;
const AFTER_SURROGATES: u32 = 0xE000;

/// The ranges that the classes of one pattern may have in all. `\p{L}` has about 700.
const MOST_RANGES: usize = 1 << 22;

/// One member of a class.
pub(super) enum Atom {
    Point(u32),
    Range(u32, u32),
    Set(Set),
}

impl Parser<'_> {
    /// Reads what follows a `[`.
    pub(super) fn class(&mut self) -> Result<Node, String> {
        let negated = self.eat("^");
        let mut atoms: Vec<Atom> = Vec::new();
        let mut intersected: Option<Node> = None;
        while !self.eat("]") {
            if self.eat("&&[") {
                self.foreign("&&");
                intersected = Some(self.nested(Self::class)?);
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
        Ok(match (self.one_of(&atoms, negated)?, intersected) {
            (Node::Set(own), Some(Node::Set(other))) => Node::Set(own.intersection(&other)),
            (own, _) => own,
        })
    }

    /// What matches one of the atoms. Patterns made for UTF-16 spell a character as two surrogates: the
    /// high one here stands for the whole character, and the low one for nothing.
    pub(super) fn one_of(&mut self, atoms: &[Atom], negated: bool) -> Result<Node, String> {
        let mut ranges: Vec<(char, char)> = Vec::new();
        for atom in atoms {
            match atom {
                Atom::Set(set) => ranges.extend(set.ranges()),
                Atom::Point(point) => ranges.extend(characters(*point, *point)),
                Atom::Range(from, to) => ranges.extend(characters(*from, *to)),
            }
        }
        if ranges.is_empty() && !negated && atoms.iter().any(|atom| !matches!(atom, Atom::Set(_))) {
            return Ok(Node::Sequence(Vec::new()));
        }
        let set = self.in_any_case(Set::new(ranges));
        self.counted(if negated { set.complement() } else { set }).map(Node::Set)
    }

    fn in_any_case(&self, set: Set) -> Set {
        if self.flags.ignore_case { set.folded() } else { set }
    }

    fn counted(&mut self, set: Set) -> Result<Set, String> {
        self.ranges += set.ranges().len();
        if self.ranges > MOST_RANGES { Err("its classes are too large".to_owned()) } else { Ok(set) }
    }

    fn class_atom(&mut self) -> Result<Atom, String> {
        if let Some(rest) = self.rest.strip_prefix("[:") {
            let (name, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_alphabetic).count());
            if let Some(rest) = rest.strip_prefix(":]")
                && let Some(set) = named_set(name)
            {
                self.foreign(format!("[:{name}:]"));
                self.rest = rest;
                return self.counted(set).map(Atom::Set);
            }
        }
        match self.next().ok_or("a `[` is never closed")? {
            '\\' if self.eat("b") => Ok(Atom::Point(8)),
            '\\' => match self.control(|sign| sign.is_ascii_digit() || sign == '_') {
                Some(point) => Ok(Atom::Point(point)),
                None => self.escaped_atom(),
            },
            plain => Ok(Atom::Point(plain.into())),
        }
    }

    /// Reads what follows a `\`, where it stands for characters.
    pub(super) fn escaped_atom(&mut self) -> Result<Atom, String> {
        if self.rest.starts_with('c') {
            // Annex B: before a `c` that starts no control character, the `\` is itself.
            return Ok(Atom::Point(self.control(|sign| sign.is_ascii_alphabetic()).unwrap_or('\\'.into())));
        }
        let sign = self.next().ok_or("it ends in a `\\`")?;
        let set = match sign {
            'd' | 'D' => Set::new(DIGIT.iter().copied()),
            'w' | 'W' => self.in_any_case(Set::new(WORD.iter().copied())),
            's' | 'S' => Set::new(SPACE.iter().copied()),
            'p' | 'P' if self.rest.starts_with(['{', 'L', 'M', 'N', 'P', 'S', 'Z', 'C']) => {
                self.property()?
            }
            _ => return Ok(Atom::Point(self.escaped_point(sign))),
        };
        self.counted(if sign.is_uppercase() { set.complement() } else { set }).map(Atom::Set)
    }

    fn escaped_point(&mut self, sign: char) -> u32 {
        match sign {
            't' => 9,
            'n' => 10,
            'v' => 11,
            'f' => 12,
            'r' => 13,
            '0'..='7' => self.octal(sign),
            'x' => self.braced().or_else(|| self.hex(2)).unwrap_or(sign.into()),
            'u' => self.braced().or_else(|| self.utf16()).unwrap_or(sign.into()),
            other => other.into(),
        }
    }

    /// Reads the `cJ` of `\cJ`.
    fn control(&mut self, allowed: impl Fn(char) -> bool) -> Option<u32> {
        let mut rest = self.rest.strip_prefix('c')?.chars();
        let sign = rest.next().filter(|sign| allowed(*sign))?;
        self.rest = rest.as_str();
        Some(u32::from(sign) % 32)
    }

    fn property(&mut self) -> Result<Set, String> {
        let name;
        if self.eat("{") {
            (name, self.rest) = self.rest.split_once('}').ok_or("a `\\p{` is never closed")?;
        } else {
            (name, self.rest) = self.rest.split_at(1);
        }
        if let Some(set) = named_set(name) {
            self.foreign(format!("\\p{{{name}}}"));
            return Ok(self.in_any_case(set));
        }
        Set::property(name).ok_or_else(|| format!("`{name}` is not a property of Unicode"))
    }

    /// Takes up to three digits, as long as they fit a byte.
    fn octal(&mut self, first: char) -> u32 {
        let mut value = first.to_digit(8).unwrap_or(0);
        for _ in 0..if value < 4 { 2 } else { 1 } {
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
        let inside = self.rest.strip_prefix('{')?;
        let (text, rest) = inside.split_at(inside.bytes().take_while(u8::is_ascii_hexdigit).count());
        let value = u32::from_str_radix(text, 16).ok().filter(|value| *value <= char::MAX.into())?;
        self.rest = rest.strip_prefix('}')?;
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
fn named_set(name: &str) -> Option<Set> {
    let ranges: &[(char, char)] = match name.to_ascii_lowercase().as_str() {
        "alpha" => &[('A', 'Z'), ('a', 'z')],
        "alnum" => &[('0', '9'), ('A', 'Z'), ('a', 'z')],
        "digit" => DIGIT,
        "xdigit" => &[('0', '9'), ('A', 'F'), ('a', 'f')],
        "lower" => &[('a', 'z')],
        "upper" => &[('A', 'Z')],
        "word" => WORD,
        "space" => &[('\t', '\r'), (' ', ' ')],
        "blank" => &[('\t', '\t'), (' ', ' ')],
        "punct" => &[('!', '/'), (':', '@'), ('[', '`'), ('{', '~')],
        "graph" => &[('!', '~')],
        "print" => &[(' ', '~')],
        "cntrl" => &[('\0', '\x1F'), ('\x7F', '\x7F')],
        "ld" => &[Set::property("L")?.ranges(), Set::property("Nd")?.ranges()].concat(),
        "all" => &[('\0', char::MAX)],
        _ => return None,
    };
    Some(Set::new(ranges.iter().copied()))
}

/// The first code point that starts with a high surrogate.
fn astral(high: u32) -> u32 {
    0x10000 + ((high - HIGH) << 10)
}

/// The characters of a range of code points, with those that start with its high surrogates.
fn characters(from: u32, to: u32) -> impl Iterator<Item = (char, char)> {
    let (first_high, last_high) = (from.max(HIGH), to.min(LOW - 1));
    let astrals = (first_high <= last_high).then(|| (astral(first_high), astral(last_high) + 0x3FF));
    let ranges = [(from, to.min(HIGH - 1)), (from.max(AFTER_SURROGATES), to)].into_iter().chain(astrals);
    ranges
        .filter(|(from, to)| from <= to)
        .filter_map(|(from, to)| char::from_u32(from).zip(char::from_u32(to)))
}
