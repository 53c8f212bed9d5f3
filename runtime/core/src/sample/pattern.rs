//! Text that matches a pattern.

use std::ops::Range;
use std::rc::Rc;

use foldhash::HashMap;
use specus_common::pattern::{Node, Regex, Repeat, Search, Set, Syntax, parse, search};

use super::text::MAX_LENGTH;

/// How long a text is made where the pattern and the bounds leave it open.
const USUAL_LENGTH: usize = 6;

/// Each pattern that has been met, compiled unless it cannot be read.
#[derive(Default)]
pub struct Patterns {
    compiled: HashMap<String, Option<Rc<(Syntax, Regex)>>>,
    /// A search is dear, and every variant of a value would ask for the same one.
    searches: HashMap<([Vec<String>; 2], usize, usize), Search>,
}

/// A text that is too costly to check is no good example.
fn is_match(regex: &Regex, text: &str) -> bool {
    const STEPS: u64 = 3_000_000;
    regex.matches(text, &mut { STEPS }) == Ok(true)
}

impl Patterns {
    fn compile(&mut self, pattern: &str) -> Option<Rc<(Syntax, Regex)>> {
        if let Some(known) = self.compiled.get(pattern) {
            return known.clone();
        }
        let compiled = parse(pattern).ok().map(|syntax| {
            let regex = Regex::new(&syntax);
            Rc::new((syntax, regex))
        });
        self.compiled.insert(pattern.to_owned(), compiled.clone());
        compiled
    }

    /// Whether a text matches. A pattern that cannot be read rules nothing out.
    pub fn matches(&mut self, pattern: &str, text: &str) -> bool {
        self.compile(pattern).is_none_or(|compiled| is_match(&compiled.1, text))
    }

    /// Looks for a text of `least` to `most` characters that some patterns match and others do not.
    pub fn search(&mut self, matching: &[&str], avoiding: &[&str], least: usize, most: usize) -> Search {
        let lists = [matching, avoiding];
        let key = (lists.map(|list| list.iter().map(|it| (*it).to_owned()).collect()), least, most);
        let compiled = lists.map(|list| list.iter().map(|it| self.compile(it)).collect::<Option<Vec<_>>>());
        let [Some(matching), Some(avoiding)] = compiled else { return Search::Undecided };
        let [matching, avoiding] =
            [&matching, &avoiding].map(|all| Vec::from_iter(all.iter().map(|it| &it.1)));
        self.searches.entry(key).or_insert_with(|| search(&matching, &avoiding, least..=most)).clone()
    }

    /// A text of `least` to `most` characters that matches, if one is found.
    pub fn sample(&mut self, pattern: &str, least: usize, most: usize, variant: usize) -> Option<String> {
        let (syntax, regex) = &*self.compile(pattern)?;
        let length = |text: &String| text.chars().count();
        let write = |spare, choices, mixed| {
            let mut writer =
                Writer { text: String::new(), spare, choices, mixed, captures: vec![0..0; syntax.groups] };
            writer.write(&syntax.root).map(|()| writer.text)
        };
        (0..24).find_map(|attempt| {
            let choices = variant + attempt / 3;
            // Look-ahead mostly asks for several kinds of character, as a rule for passwords does.
            let mixed = syntax.looks_around && attempt % 3 != 0;
            let lengths = [USUAL_LENGTH, 2 * USUAL_LENGTH, 0];
            // The first variants differ only in their characters, and later ones in their lengths too.
            let wanted = lengths[(attempt + variant / 12) % 3].clamp(least, most.max(least));
            let shortest = write(0, choices, mixed)?;
            let text = write(wanted.saturating_sub(length(&shortest)), choices, mixed)?;
            // A pattern is unanchored unless it says otherwise, so filler can go on either side.
            let filler = "x".repeat(least.saturating_sub(length(&text)));
            [format!("{text}{filler}"), format!("{filler}{text}")]
                .into_iter()
                .find(|text| length(text) <= most && is_match(regex, text))
        })
    }
}

struct Writer {
    text: String,
    /// How many more characters than the fewest are still wanted.
    spare: usize,
    /// A number whose digits make the choices, so that each number gives another text.
    choices: usize,
    /// Whether neighbouring characters are of different kinds.
    mixed: bool,
    /// Where in the text each capturing group was last written.
    captures: Vec<Range<usize>>,
}

impl Writer {
    fn write(&mut self, node: &Node) -> Option<()> {
        match node {
            Node::Anchor(..) | Node::Look { .. } => {}
            Node::Set(set) => self.character(set)?,
            Node::Repeat(repeat) => self.repeat(repeat)?,
            Node::Atomic(body) => self.write(body)?,
            Node::Group(group, body) => {
                let start = self.text.len();
                self.write(body)?;
                *self.captures.get_mut(*group)? = start..self.text.len();
            }
            Node::Reference { group, .. } => self.text.extend_from_within(self.captures.get(*group)?.clone()),
            Node::Sequence(parts) => parts.iter().try_for_each(|part| self.write(part))?,
            Node::Choice(branches) => {
                let branch = self.choose(branches)?;
                self.write(branch)?;
            }
        }
        (self.text.len() <= 4 * MAX_LENGTH).then_some(())
    }

    fn repeat(&mut self, repeat: &Repeat) -> Option<()> {
        for count in 0..repeat.most.unwrap_or(u32::MAX) {
            let is_optional = count >= repeat.least;
            if is_optional && self.spare == 0 {
                break;
            }
            let (start, spare) = (self.text.len(), self.spare);
            self.write(&repeat.body)?;
            let written = self.text.get(start..)?.chars().count();
            if written == 0 {
                break;
            }
            if is_optional {
                self.spare = spare.saturating_sub(written);
            }
        }
        Some(())
    }

    fn character(&mut self, set: &Set) -> Option<()> {
        const KINDS: [&str; 4] =
            ["abcdefghijklmnopqrstuvwxyz", "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "1234567890", "!@#$%&*_-."];
        let first_kind = if self.mixed { self.text.len() } else { 0 };
        let kinds = KINDS.iter().cycle().skip(first_kind % KINDS.len()).take(KINDS.len());
        let mut allowed: Vec<char> =
            kinds.flat_map(|kind| kind.chars()).filter(|it| set.contains(*it)).collect();
        if allowed.is_empty() {
            allowed = set.ranges().iter().flat_map(|(first, last)| *first..=*last).take(128).collect();
            allowed.sort_by_key(|character| character.is_control());
        }
        let character = *self.choose(&allowed)?;
        self.text.push(character);
        Some(())
    }

    fn choose<'a, T>(&mut self, options: &'a [T]) -> Option<&'a T> {
        let chosen = options.get(self.choices.checked_rem(options.len())?);
        self.choices /= options.len();
        chosen
    }
}
