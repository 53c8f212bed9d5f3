//! Any text as an XML name. What a name cannot hold is spelled `_x0020_`, as in ISO 9075.

use std::borrow::Cow;

/// Stands for the empty name.
const NOTHING: &str = "_x_";

pub(super) fn escape(name: &str) -> Cow<'_, str> {
    let is_plain = |(at, character): (usize, char)| match character {
        '_' => !name.get(at..).is_some_and(|rest| rest.starts_with("_x") && unescape_one(rest).is_some()),
        'a'..='z' | 'A'..='Z' => true,
        '0'..='9' | '-' | '.' => at > 0,
        '\u{c0}'..='\u{2ff}' | '\u{370}'..='\u{1fff}' | '\u{3001}'..='\u{d7ff}' => {
            !"×÷\u{37e}".contains(character)
        }
        _ => false,
    };
    match name {
        "" => NOTHING.into(),
        NOTHING => "_x005F_x_".into(),
        _ if name.char_indices().all(is_plain) => name.into(),
        _ => {
            // An escape ends in an underscore, which could complete another that the text began.
            let is_plain =
                |(at, character)| is_plain((at, character)) && !name.split_at(at).1.starts_with("_x");
            let spell = |it: (usize, char)| {
                if is_plain(it) { it.1.into() } else { format!("_x{:04X}_", u32::from(it.1)) }
            };
            name.char_indices().map(spell).collect::<String>().into()
        }
    }
}

pub(super) fn unescape(name: &str) -> String {
    let (mut text, mut rest) = (String::new(), if name == NOTHING { "" } else { name });
    while let Some(first) = rest.chars().next() {
        let (character, length) = unescape_one(rest).unwrap_or((first, first.len_utf8()));
        text.push(character);
        rest = rest.split_at(length).1;
    }
    text
}

/// The character that the text begins by spelling, and the length of that spelling.
fn unescape_one(text: &str) -> Option<(char, usize)> {
    let digits = text.strip_prefix("_x")?;
    let count = digits.bytes().take(7).take_while(u8::is_ascii_hexdigit).count();
    let (digits, rest) = digits.split_at(count);
    let character = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
    (count >= 4 && rest.starts_with('_')).then_some((character, count + 3))
}
