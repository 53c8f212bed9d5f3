//! Text that matches a pattern.

use std::ops::Range;

use specus_common::pattern::{Node, Regex, Repeat, Set, parse};

use super::text::MAX_LENGTH;

/// How long a text is made where the pattern and the bounds leave it open.
const USUAL_LENGTH: usize = 6;

/// Whether a text matches. A pattern that cannot be read rules nothing out.
pub(super) fn matches(pattern: &str, text: &str) -> bool {
    parse(pattern).map_or(true, |syntax| is_match(&Regex::new(&syntax), text))
}

/// A text that is too costly to check is no good example.
fn is_match(regex: &Regex, text: &str) -> bool {
    const STEPS: u64 = 3_000_000;
    regex.matches(text, &mut { STEPS }) == Ok(true)
}

/// A text of `least` to `most` characters that matches, if one is found.
pub(super) fn sample(pattern: &str, least: usize, most: usize, variant: usize) -> Option<String> {
    let syntax = parse(pattern).ok()?;
    let regex = Regex::new(&syntax);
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
        let wanted = [USUAL_LENGTH, 2 * USUAL_LENGTH, 0][attempt % 3].clamp(least, most.max(least));
        let shortest = write(0, choices, mixed)?;
        let text = write(wanted.saturating_sub(length(&shortest)), choices, mixed)?;
        // A pattern is unanchored unless it says otherwise, so filler can go on either side.
        let filler = "x".repeat(least.saturating_sub(length(&text)));
        [format!("{text}{filler}"), format!("{filler}{text}")]
            .into_iter()
            .find(|text| length(text) <= most && is_match(&regex, text))
    })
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
