//! Text that matches a pattern.

use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Repetition};
use specus_common::pattern::translate;

use super::text::MAX_LENGTH;

/// How long a text is made where the pattern and the bounds leave it open.
const USUAL_LENGTH: usize = 6;

/// Whether a text matches. A pattern that cannot be read rules nothing out.
pub(super) fn matches(pattern: &str, text: &str) -> bool {
    let schema = serde_json::json!({"pattern": pattern});
    jsonschema::draft202012::new(&schema).map_or(true, |validator| validator.is_valid(&text.into()))
}

/// A text of `least` to `most` characters that matches, if one is found.
pub(super) fn sample(pattern: &str, least: usize, most: usize, variant: usize) -> Option<String> {
    let (plain, has_look_around) = without_look_around(pattern);
    let translation = translate(&plain).ok()?;
    let hir = regex_syntax::parse(&translation.regex).ok()?;
    let (least, most) =
        translation.length.map_or((least, most), |(low, high)| (least.max(low), most.min(high)));
    let length = |text: &String| text.chars().count();
    let write = |spare, choices, mixed| {
        let mut writer = Writer { text: String::new(), spare, choices, mixed };
        writer.write(&hir).map(|()| writer.text)
    };
    (0..24).find_map(|attempt| {
        let choices = variant + attempt / 3;
        // Look-ahead mostly asks for several kinds of character, as a rule for passwords does.
        let mixed = has_look_around && attempt % 3 != 0;
        let wanted = [USUAL_LENGTH, 2 * USUAL_LENGTH, 0][attempt % 3].clamp(least, most.max(least));
        let shortest = write(0, choices, mixed)?;
        let text = write(wanted.saturating_sub(length(&shortest)), choices, mixed)?;
        // A pattern is unanchored unless it says otherwise, so filler can go on either side.
        let filler = "x".repeat(least.saturating_sub(length(&text)));
        [format!("{text}{filler}"), format!("{filler}{text}")]
            .into_iter()
            .find(|text| length(text) <= most && matches(pattern, text))
    })
}

/// The pattern less its look-ahead and look-behind groups, and whether it had any.
fn without_look_around(pattern: &str) -> (String, bool) {
    let mut kept = String::new();
    let (mut skipped_groups, mut in_class, mut escaped) = (0_usize, false, false);
    for (index, character) in pattern.char_indices() {
        let was_skipping = skipped_groups > 0;
        let starts = |prefix: &&str| pattern.get(index..).is_some_and(|rest| rest.starts_with(*prefix));
        match character {
            _ if escaped => escaped = false,
            '\\' => escaped = true,
            '[' => in_class = true,
            ']' => in_class = false,
            _ if in_class => {}
            '(' if was_skipping || ["(?=", "(?!", "(?<=", "(?<!"].iter().any(starts) => skipped_groups += 1,
            ')' => skipped_groups = skipped_groups.saturating_sub(1),
            _ => {}
        }
        if !was_skipping && skipped_groups == 0 {
            kept.push(character);
        }
    }
    let had_any = kept.len() < pattern.len();
    (kept, had_any)
}

struct Writer {
    text: String,
    /// How many more characters than the fewest are still wanted.
    spare: usize,
    /// A number whose digits make the choices, so that each number gives another text.
    choices: usize,
    /// Whether neighbouring characters are of different kinds.
    mixed: bool,
}

impl Writer {
    fn write(&mut self, hir: &Hir) -> Option<()> {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => self.text.push_str(std::str::from_utf8(&literal.0).ok()?),
            HirKind::Class(Class::Unicode(class)) => self.character(class)?,
            HirKind::Class(Class::Bytes(class)) => self.character(&class.to_unicode_class()?)?,
            HirKind::Repetition(repetition) => self.repeat(repetition)?,
            HirKind::Capture(capture) => self.write(&capture.sub)?,
            HirKind::Concat(parts) => parts.iter().try_for_each(|part| self.write(part))?,
            HirKind::Alternation(branches) => {
                let branch = self.choose(branches)?;
                self.write(branch)?;
            }
        }
        (self.text.len() <= 4 * MAX_LENGTH).then_some(())
    }

    fn repeat(&mut self, repetition: &Repetition) -> Option<()> {
        if repetition.sub.properties().maximum_len() == Some(0) {
            return Some(());
        }
        for count in 0..repetition.max.unwrap_or(u32::MAX) {
            let is_optional = count >= repetition.min;
            if is_optional && self.spare == 0 {
                break;
            }
            let (start, spare) = (self.text.len(), self.spare);
            self.write(&repetition.sub)?;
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

    fn character(&mut self, class: &ClassUnicode) -> Option<()> {
        const KINDS: [&str; 4] =
            ["abcdefghijklmnopqrstuvwxyz", "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "1234567890", "!@#$%&*_-."];
        let has =
            |character: &char| class.iter().any(|range| (range.start()..=range.end()).contains(character));
        let first_kind = if self.mixed { self.text.len() } else { 0 };
        let kinds = KINDS.iter().cycle().skip(first_kind % KINDS.len()).take(KINDS.len());
        let mut allowed: Vec<char> = kinds.flat_map(|kind| kind.chars()).filter(has).collect();
        if allowed.is_empty() {
            allowed = class.iter().flat_map(|range| range.start()..=range.end()).take(128).collect();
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
