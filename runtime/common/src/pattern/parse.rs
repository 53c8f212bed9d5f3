//! Reads a pattern into its syntax tree. Classes and the escapes for characters are read in `class`.

use std::collections::{BTreeMap, BTreeSet};

use super::class::Atom;
use super::set::LINE_ENDS;
use super::{Anchor, Node, Repeat, Set, Syntax};

/// The instructions that a pattern may compile to, at 16 bytes each.
const MOST_INSTRUCTIONS: u64 = 1 << 22;

/// How deep groups may nest. It bounds every recursion over the tree.
const MOST_DEPTH: usize = 250;

/// Reads a pattern, or says what is wrong with it.
pub fn parse(pattern: &str) -> Result<Syntax, String> {
    let unknown = Groups::default();
    let (mut syntax, groups) = Parser::new(pattern, &unknown).whole()?;
    // What `\2` means depends on groups that may come after it, so it takes a second reading.
    if !groups.numbers_used.is_empty() || !groups.names_used.is_empty() {
        (syntax, _) = Parser::new(pattern, &groups).whole()?;
    }
    if syntax.root.size(syntax.backtracks) > MOST_INSTRUCTIONS {
        return Err("its counts are too large".to_owned());
    }
    Ok(syntax)
}

/// The body and flags of `/^a$/i`, which as written could match nothing.
fn without_slashes(pattern: &str) -> Option<(&str, &str)> {
    let (body, flags) = pattern.strip_prefix('/')?.rsplit_once('/')?;
    let anchored = body.starts_with('^') || body.ends_with('$') && !body.ends_with("\\$");
    (anchored && flags.chars().all(|flag| "gimsu".contains(flag))).then_some((body, flags))
}

/// The capturing groups of a pattern, and the escapes that may refer to them.
#[derive(Default)]
struct Groups<'a> {
    count: usize,
    /// Groups in different alternatives may share a name.
    named: BTreeMap<&'a str, Vec<usize>>,
    numbers_used: BTreeSet<usize>,
    names_used: BTreeSet<&'a str>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Flags {
    pub(super) ignore_case: bool,
    multiline: bool,
    dot_all: bool,
}

impl Flags {
    /// Applies letters such as `is-m`.
    fn change(&mut self, letters: &str) {
        let mut on = true;
        for letter in letters.chars() {
            match letter {
                'i' => self.ignore_case = on,
                'm' => self.multiline = on,
                's' => self.dot_all = on,
                '-' => on = false,
                _ => {}
            }
        }
    }
}

pub(super) struct Parser<'a> {
    pub(super) rest: &'a str,
    pub(super) flags: Flags,
    /// How many ranges the sets so far have.
    pub(super) ranges: usize,
    depth: usize,
    /// What an earlier reading found in the whole pattern.
    known: &'a Groups<'a>,
    found: Groups<'a>,
    references: usize,
    looks_around: bool,
    atomic: bool,
    foreign: Option<String>,
}

impl<'a> Parser<'a> {
    fn new(pattern: &'a str, known: &'a Groups<'a>) -> Self {
        let (body, letters) = without_slashes(pattern).unwrap_or((pattern, ""));
        let mut flags = Flags::default();
        flags.change(letters);
        Self {
            rest: body,
            flags,
            ranges: 0,
            depth: 0,
            known,
            found: Groups::default(),
            references: 0,
            looks_around: false,
            atomic: false,
            foreign: (body.len() != pattern.len()).then(|| "/…/".to_owned()),
        }
    }

    fn whole(mut self) -> Result<(Syntax, Groups<'a>), String> {
        let root = self.choice()?;
        if !self.rest.is_empty() {
            return Err("a `)` closes nothing".to_owned());
        }
        let Self { found, looks_around, foreign, .. } = self;
        let backtracks = self.atomic || self.references > 0;
        Ok((Syntax { root, groups: found.count, looks_around, backtracks, foreign }, found))
    }

    pub(super) fn next(&mut self) -> Option<char> {
        let mut characters = self.rest.chars();
        let next = characters.next();
        self.rest = characters.as_str();
        next
    }

    pub(super) fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    pub(super) fn foreign(&mut self, syntax: impl Into<String>) {
        self.foreign.get_or_insert_with(|| syntax.into());
    }

    /// Reads something one level further in.
    pub(super) fn nested(&mut self, read: fn(&mut Self) -> Result<Node, String>) -> Result<Node, String> {
        if self.depth == MOST_DEPTH {
            return Err(format!("it is nested more than {MOST_DEPTH} deep"));
        }
        self.depth += 1;
        let node = read(self);
        self.depth -= 1;
        node
    }

    /// Reads up to a `)`, or to the end.
    fn choice(&mut self) -> Result<Node, String> {
        let mut branches = vec![self.sequence()?];
        while self.eat("|") {
            branches.push(self.sequence()?);
        }
        Ok(one_or(branches, either))
    }

    fn sequence(&mut self) -> Result<Node, String> {
        let mut parts = Vec::new();
        while !self.rest.is_empty() && !self.rest.starts_with(['|', ')']) {
            if self.setting() {
                continue;
            }
            let first_group = self.found.count;
            let repeatable =
                !["^", "$", r"\A", r"\Z", r"\z", "(?<=", "(?<!"].iter().any(|it| self.rest.starts_with(it));
            let atom = if self.eat("(") { self.nested(Self::group)? } else { self.atom(&mut parts)? };
            match if repeatable { self.repeated(atom, first_group)? } else { atom } {
                Node::Sequence(inner) => parts.extend(inner),
                part => parts.push(part),
            }
        }
        Ok(one_or(parts, Node::Sequence))
    }

    /// Reads anything but a group. Of quoted text it gives the last character, and adds the others.
    fn atom(&mut self, parts: &mut Vec<Node>) -> Result<Node, String> {
        let sign = self.rest.chars().next().unwrap_or_default();
        if self.count().is_some() {
            return Err(format!("a `{sign}` has nothing to repeat"));
        }
        if let Some((quoted, rest)) = self.rest.strip_prefix(r"\Q").and_then(|rest| rest.split_once(r"\E")) {
            self.foreign(r"\Q…\E");
            self.rest = rest;
            for character in quoted.chars() {
                parts.push(self.one_of(&[Atom::Point(character.into())], false)?);
            }
            return Ok(parts.pop_if(|_| !quoted.is_empty()).unwrap_or(Node::Sequence(Vec::new())));
        }
        self.next();
        Ok(match sign {
            '^' => Node::Anchor(if self.flags.multiline { Anchor::LineStart } else { Anchor::Start }, true),
            '$' => Node::Anchor(if self.flags.multiline { Anchor::LineEnd } else { Anchor::End }, true),
            '.' if self.flags.dot_all => Node::Set(Set::new([]).complement()),
            '.' => Node::Set(Set::new(LINE_ENDS.map(|end| (end, end))).complement()),
            '[' => self.class()?,
            '\\' => self.escape()?,
            plain => self.one_of(&[Atom::Point(plain.into())], false)?,
        })
    }

    /// Reads a quantifier, if there is one. A count beyond any text's length is as good as no bound.
    fn count(&mut self) -> Option<(u32, Option<u32>)> {
        for (sign, count) in [("*", (0, None)), ("+", (1, None)), ("?", (0, Some(1)))] {
            if self.eat(sign) {
                return Some(count);
            }
        }
        let (least, rest) = decimal(self.rest.strip_prefix('{')?)?;
        let (most, rest) = match rest.strip_prefix(',') {
            Some(rest) => decimal(rest).unwrap_or((u32::MAX, rest)),
            None => (least, rest),
        };
        self.rest = rest.strip_prefix('}')?;
        Some((least, (most < u32::MAX).then_some(most)))
    }

    fn repeated(&mut self, body: Node, first_group: usize) -> Result<Node, String> {
        let Some((least, most)) = self.count() else { return Ok(body) };
        if most.is_some_and(|most| most < least) {
            return Err("a count runs backwards".to_owned());
        }
        let (greedy, groups) = (!self.eat("?"), first_group..self.found.count);
        let repeat = Node::Repeat(Box::new(Repeat { body, least, most, greedy, groups }));
        Ok(if greedy && self.eat("+") { self.atomic(repeat, "a possessive repetition") } else { repeat })
    }

    fn atomic(&mut self, body: Node, syntax: &str) -> Node {
        self.foreign(syntax);
        self.atomic = true;
        Node::Atomic(Box::new(body))
    }

    /// Reads flags such as `(?i)`, which hold to the end of the group that they stand in.
    fn setting(&mut self) -> bool {
        let Some((letters, rest)) = self.rest.strip_prefix('(').and_then(|rest| flag_letters(rest, ')'))
        else {
            return false;
        };
        self.rest = rest;
        self.flags.change(letters);
        self.foreign(format!("(?{letters})"));
        true
    }

    /// Reads what follows a `(`.
    fn group(&mut self) -> Result<Node, String> {
        let outer = self.flags;
        let opening = ["?:", "?=", "?!", "?<=", "?<!", "?>"].into_iter().find(|opening| self.eat(opening));
        let captured = if opening.is_none() { self.head()? } else { None };
        let body = self.choice()?;
        self.flags = outer;
        if !self.eat(")") {
            return Err("a `(` is never closed".to_owned());
        }
        Ok(match (opening, captured) {
            (_, Some(group)) => Node::Group(group, Box::new(body)),
            (None | Some("?:"), _) => body,
            (Some("?>"), _) => self.atomic(body, "(?>…)"),
            (Some(look), _) => {
                self.looks_around = true;
                Node::Look { behind: look.contains('<'), negated: look.contains('!'), body: Box::new(body) }
            }
        })
    }

    /// Reads a group's name or flags. Gives its index, if a back-reference needs what it captures.
    fn head(&mut self) -> Result<Option<usize>, String> {
        let index = self.found.count;
        let mut is_used = self.known.numbers_used.contains(&(index + 1));
        if self.eat("?<") || self.eat("?P<") {
            let name;
            (name, self.rest) = self.rest.split_once('>').ok_or("a group's name is never closed")?;
            self.found.named.entry(name).or_default().push(index);
            is_used |= self.known.names_used.contains(name);
        } else if self.rest.starts_with('?') {
            let letters;
            (letters, self.rest) = flag_letters(self.rest, ':').ok_or("a `(?` starts no known group")?;
            self.flags.change(letters);
            return Ok(None);
        }
        self.found.count += 1;
        Ok(is_used.then_some(index))
    }

    /// Reads what follows a `\` outside a class.
    fn escape(&mut self) -> Result<Node, String> {
        let boundary = if self.flags.ignore_case { Anchor::FoldedWordBoundary } else { Anchor::WordBoundary };
        for (sign, expected) in [("b", true), ("B", false)] {
            if self.eat(sign) {
                return Ok(Node::Anchor(boundary, expected));
            }
        }
        for (sign, anchor) in [("A", Anchor::Start), ("Z", Anchor::End), ("z", Anchor::End)] {
            if self.eat(sign) {
                self.foreign(format!("\\{sign}"));
                return Ok(Node::Anchor(anchor, true));
            }
        }
        // Annex B: an escape that can refer to no group stands for characters.
        if let Some((number, rest)) = decimal(self.rest).filter(|_| !self.rest.starts_with('0')) {
            let number = number as usize;
            self.found.numbers_used.insert(number);
            if number <= self.known.count {
                self.rest = rest;
                return self.references(&[number - 1]);
            }
        }
        if let Some((name, rest)) = self.rest.strip_prefix("k<").and_then(|rest| rest.split_once('>')) {
            self.found.names_used.insert(name);
            let named = &self.known.named;
            if !named.is_empty() {
                self.rest = rest;
                return self
                    .references(named.get(name).ok_or_else(|| format!("no group is named `{name}`"))?);
            }
        }
        let atom = self.escaped_atom()?;
        self.one_of(&[atom], false)
    }

    /// Refers to whichever of the groups took part. The others match the empty text.
    fn references(&mut self, groups: &[usize]) -> Result<Node, String> {
        self.references += groups.len();
        if self.references as u64 > MOST_INSTRUCTIONS {
            return Err("it has too many back-references".to_owned());
        }
        let ignore_case = self.flags.ignore_case;
        let references = groups.iter().map(|group| Node::Reference { group: *group, ignore_case });
        Ok(one_or(references.collect(), Node::Sequence))
    }
}

fn one_or(nodes: Vec<Node>, join: fn(Vec<Node>) -> Node) -> Node {
    <[Node; 1]>::try_from(nodes).map_or_else(join, |[only]| only)
}

/// Alternatives. Those of one character each, as in `(.|\n)`, are one set, which is cheap to repeat.
fn either(branches: Vec<Node>) -> Node {
    let sets = branches.iter().map(|branch| if let Node::Set(set) = branch { Some(set) } else { None });
    match sets.collect::<Option<Vec<&Set>>>() {
        Some(sets) => Node::Set(Set::new(sets.into_iter().flat_map(Set::ranges).copied())),
        None => Node::Choice(branches),
    }
}

/// The number that a text starts with, saturated, and what follows it.
fn decimal(text: &str) -> Option<(u32, &str)> {
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    (!digits.is_empty()).then(|| (digits.parse().unwrap_or(u32::MAX), rest))
}

/// The letters of `?is-m:` or `?is-m)`, and what follows.
fn flag_letters(text: &str, closer: char) -> Option<(&str, &str)> {
    let text = text.strip_prefix('?')?;
    let (letters, rest) = text.split_at(text.bytes().take_while(|letter| b"ims-".contains(letter)).count());
    Some((letters, rest.strip_prefix(closer)?)).filter(|_| !letters.is_empty())
}
