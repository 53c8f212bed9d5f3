//! Translates the ECMA-262 patterns of JSON Schema into the syntax of the `regex` crate.
//!
//! The two agree on little beyond the look: there `\d` is ASCII, `[` inside a class is itself, and
//! a stray `{` is no error. Syntax of Java, PCRE and POSIX that ECMA-262 would misread or refuse is
//! read as its author meant, and reported.

mod class;

use std::fmt::Write;

use class::Atom;

/// The bytes that a compiled pattern may take: room for the counted Unicode classes of real documents.
pub const SIZE_LIMIT: usize = 128 << 20;

/// A translated pattern.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Translation {
    /// The pattern in the syntax of `regex`, or of `fancy-regex` if it `backtracks`.
    pub regex: String,
    /// Whether it has look-around or a back-reference.
    pub backtracks: bool,
    /// The least and most code points of a match, where the translation leaves counting to its user:
    /// `^.{1,100000}$` would compile to a hundred thousand copies of `.`.
    pub length: Option<(usize, usize)>,
    /// The largest count of a repetition that is left in `regex`.
    pub largest_count: usize,
    /// A piece of syntax that is not ECMA-262, if there is one.
    pub foreign: Option<String>,
}

/// Translates a pattern, or says what is wrong with it.
pub fn translate(pattern: &str) -> Result<Translation, String> {
    let (body, flags) = without_slashes(pattern).unwrap_or((pattern, ""));
    let mut translator = Translator {
        rest: body,
        out: String::new(),
        groups: Vec::new(),
        dot_all: flags.contains('s'),
        backtracks: ["(?=", "(?!", "(?<=", "(?<!"].iter().any(|start| body.contains(start)),
        largest_count: 0,
        foreign: (body.len() != pattern.len()).then(|| "/…/".to_owned()),
    };
    if flags.contains('i') {
        translator.out.push_str("(?i)");
    }
    let length = translator.counted_atom();
    if length.is_none() {
        translator.sequence()?;
    }
    let Translator { out: regex, backtracks, largest_count, foreign, .. } = translator;
    Ok(Translation { regex, backtracks, length, largest_count, foreign })
}

/// The body and flags of `/^a$/i`, which as written could match nothing.
fn without_slashes(pattern: &str) -> Option<(&str, &str)> {
    let (body, flags) = pattern.strip_prefix('/')?.rsplit_once('/')?;
    let anchored = body.starts_with('^') || body.ends_with('$') && !body.ends_with("\\$");
    (anchored && flags.chars().all(|flag| "gimsu".contains(flag))).then_some((body, flags))
}

#[derive(Clone)]
struct Translator<'a> {
    rest: &'a str,
    out: String,
    /// The name of each capturing group so far; empty where it has none.
    groups: Vec<&'a str>,
    dot_all: bool,
    backtracks: bool,
    largest_count: usize,
    foreign: Option<String>,
}

impl Translator<'_> {
    fn next(&mut self) -> Option<char> {
        let mut characters = self.rest.chars();
        let next = characters.next();
        self.rest = characters.as_str();
        next
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn foreign(&mut self, syntax: impl Into<String>) {
        self.foreign.get_or_insert_with(|| syntax.into());
    }

    /// Translates a whole pattern of the form `^X{m,n}$` or `X{m,n}` without its count.
    fn counted_atom(&mut self) -> Option<(usize, usize)> {
        let mut trial = self.clone();
        let anchored = trial.eat("^");
        if anchored {
            trial.out.push('^');
        }
        match trial.next()? {
            '[' => trial.class().ok()?,
            '.' => trial.dot(),
            _ => return None,
        }
        let (least, most) = trial.eat("{").then(|| trial.count()).flatten()?;
        let most = most.unwrap_or(usize::MAX);
        let length = match (anchored, trial.rest) {
            (true, "$") if least <= most => (least, most),
            (false, "") if least <= 1 && least <= most => (least, usize::MAX),
            _ => return None,
        };
        trial.out.push_str(if anchored {
            "*$"
        } else if least == 0 {
            "?"
        } else {
            ""
        });
        *self = trial;
        Some(length)
    }

    fn sequence(&mut self) -> Result<(), String> {
        // For each open group, whether it is look-around, which cannot be repeated.
        let mut open: Vec<bool> = Vec::new();
        let mut repeatable = false;
        while let Some(character) = self.next() {
            let count = if character == '{' { self.count() } else { None };
            if count.is_some() || "*+?".contains(character) {
                self.repeat(character, count, repeatable)?;
                repeatable = false;
                continue;
            }
            repeatable = !"(|^$".contains(character);
            match character {
                '(' => open.extend(self.group()?),
                ')' => {
                    repeatable = !open.pop().ok_or("a `)` closes nothing")?;
                    self.out.push(')');
                }
                '|' | '^' | '$' => self.out.push(character),
                '.' => self.dot(),
                '[' => self.class()?,
                '\\' => repeatable = self.escape()?,
                _ => literal(&mut self.out, character.into()),
            }
        }
        if open.is_empty() { Ok(()) } else { Err("a `(` is never closed".to_owned()) }
    }

    fn dot(&mut self) {
        self.out.push_str(if self.dot_all { class::ANY } else { r"[^\n\r\x{2028}\x{2029}]" });
    }

    /// Reads what follows a `{`, if it is a count.
    fn count(&mut self) -> Option<(usize, Option<usize>)> {
        let number =
            |text: &str| text.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse().ok())?;
        let (inside, rest) = self.rest.split_once('}')?;
        let count = match inside.split_once(',') {
            None => (number(inside)?, number(inside)),
            Some((least, "")) => (number(least)?, None),
            Some((least, most)) => (number(least)?, Some(number(most)?)),
        };
        self.rest = rest;
        Some(count)
    }

    fn repeat(
        &mut self,
        sign: char,
        count: Option<(usize, Option<usize>)>,
        allowed: bool,
    ) -> Result<(), String> {
        if !allowed {
            return Err(format!("a `{sign}` has nothing to repeat"));
        }
        match count {
            None => self.out.push(sign),
            Some((least, Some(most))) if least > most => return Err("a count runs backwards".to_owned()),
            Some((least, most)) => {
                self.largest_count = self.largest_count.max(most.unwrap_or(least));
                let most = most.map(|most| most.to_string()).unwrap_or_default();
                let _ = write!(self.out, "{{{least},{most}}}");
            }
        }
        if self.eat("?") {
            self.out.push('?');
        } else if self.eat("+") {
            self.foreign("a possessive repetition");
            self.backtracks = true;
            self.out.push('+');
        }
        Ok(())
    }

    /// Reads what follows a `(`. If a group is now open, says whether it is look-around.
    fn group(&mut self) -> Result<Option<bool>, String> {
        for start in ["?:", "?=", "?!", "?<=", "?<!", "?>"] {
            if self.eat(start) {
                if start == "?>" {
                    self.foreign("(?>…)");
                    self.backtracks = true;
                }
                let _ = write!(self.out, "({start}");
                return Ok(Some(!matches!(start, "?:" | "?>")));
            }
        }
        let mut name = "";
        if self.eat("?<") || self.eat("?P<") {
            (name, self.rest) = self.rest.split_once('>').ok_or("a group's name is never closed")?;
        } else if self.eat("?") {
            return self.flags();
        }
        self.groups.push(name);
        self.out.push('(');
        Ok(Some(false))
    }

    fn flags(&mut self) -> Result<Option<bool>, String> {
        let end = self.rest.find(|flag: char| !"ims-".contains(flag)).unwrap_or(self.rest.len());
        let (flags, rest) = self.rest.split_at(end);
        self.rest = rest;
        let closer = self.next().filter(|closer| !flags.is_empty() && ":)".contains(*closer));
        let closer = closer.ok_or("a `(?` starts no known group")?;
        self.dot_all |= flags.split('-').next().is_some_and(|set| set.contains('s'));
        if closer == ')' {
            self.foreign(format!("(?{flags})"));
        }
        let _ = write!(self.out, "(?{flags}{closer}");
        Ok((closer == ':').then_some(false))
    }

    /// Reads what follows a `\` outside a class, and says whether it can be repeated.
    fn escape(&mut self) -> Result<bool, String> {
        const WORD: &str = "[0-9A-Za-z_]";
        let before = self.rest;
        match self.next().ok_or("it ends in a `\\`")? {
            sign @ ('b' | 'B') if self.backtracks => {
                let (same, other) = if sign == 'b' { ('!', '=') } else { ('=', '!') };
                let _ = write!(self.out, "(?:(?<={WORD})(?{same}{WORD})|(?<!{WORD})(?{other}{WORD}))");
            }
            sign @ ('b' | 'B') => drop(write!(self.out, r"(?-u:\{sign})")),
            sign @ ('A' | 'Z' | 'z') => {
                self.foreign(format!("\\{sign}"));
                self.out.push_str(if sign == 'A' { r"\A" } else { r"\z" });
                return Ok(false);
            }
            'Q' if self.rest.contains("\\E") => {
                self.foreign(r"\Q…\E");
                while !self.eat("\\E") {
                    self.next().into_iter().for_each(|quoted| literal(&mut self.out, quoted.into()));
                }
            }
            digit @ '1'..='9' if digit as usize - '0' as usize <= self.groups.len() => {
                self.back_reference(digit as usize - '0' as usize);
            }
            'k' if self.eat("<") => {
                let (name, rest) = self.rest.split_once('>').ok_or("a group's name is never closed")?;
                let group = self.groups.iter().position(|known| *known == name);
                self.rest = rest;
                self.back_reference(group.ok_or_else(|| format!("no group is named `{name}`"))? + 1);
            }
            _ => {
                self.rest = before;
                match self.escaped_atom()? {
                    Atom::Point(point) => class::write(&mut self.out, false, &[Atom::Range(point, point)]),
                    set => class::write(&mut self.out, false, &[set]),
                }
            }
        }
        Ok(true)
    }

    fn back_reference(&mut self, group: usize) {
        self.backtracks = true;
        let _ = write!(self.out, r"(?:\{group})");
    }
}

/// Writes a code point so that it means itself, inside a class or outside.
fn literal(out: &mut String, point: u32) {
    match char::from_u32(point).filter(char::is_ascii_alphanumeric) {
        Some(plain) => out.push(plain),
        None => drop(write!(out, r"\x{{{point:X}}}")),
    }
}
