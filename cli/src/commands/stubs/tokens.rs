//! Splits Rust source into words and marks, with their offsets.
//!
//! syn knows offsets only by a feature of proc-macro2 that slows all generating down, and it takes only code
//! that is whole. This needs no more than closed comments, literals and braces.

/// A word or one mark. Comments and literals give none.
#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub text: &'a str,
    pub at: usize,
}

/// The error is the offset of a comment or a literal that does not end.
pub(super) fn tokens(source: &str) -> Result<Vec<Token<'_>>, usize> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    while let Some(first) = source[at..].chars().next() {
        let rest = &source[at..];
        let word = word_length(rest);
        let skipped = match first {
            '/' if rest.starts_with("//") => Some(rest.find('\n').unwrap_or(rest.len())),
            '/' if rest.starts_with("/*") => Some(comment_length(rest).ok_or(at)?),
            '"' => Some(quoted_length(rest, '"').ok_or(at)?),
            '\'' if is_character(rest) => Some(quoted_length(rest, '\'').ok_or(at)?),
            _ if is_raw_string(rest, word) => Some(word + raw_length(&rest[word..]).ok_or(at)?),
            _ => first.is_whitespace().then(|| first.len_utf8()),
        };
        let length = skipped.unwrap_or_else(|| match rest.strip_prefix("r#") {
            Some(name) => 2 + word_length(name),
            None => word.max(first.len_utf8()),
        });
        tokens.extend(skipped.is_none().then(|| Token { text: &rest[..length], at }));
        at += length;
    }
    Ok(tokens)
}

fn word_length(text: &str) -> usize {
    text.find(|character: char| !character.is_alphanumeric() && character != '_').unwrap_or(text.len())
}

/// Otherwise the quote starts a lifetime or a label.
fn is_character(text: &str) -> bool {
    let mut characters = text.chars().skip(1);
    characters.next() == Some('\\') || characters.next() == Some('\'')
}

fn is_raw_string(text: &str, word: usize) -> bool {
    ["r", "br", "cr"].contains(&&text[..word]) && text[word..].trim_start_matches('#').starts_with('"')
}

fn raw_length(text: &str) -> Option<usize> {
    let (hashes, inside) = text.split_once('"')?;
    Some(inside.find(&format!("\"{hashes}"))? + 2 * (hashes.len() + 1))
}

fn quoted_length(text: &str, quote: char) -> Option<usize> {
    let mut characters = text.char_indices().skip(1);
    loop {
        match characters.next()? {
            (_, '\\') => _ = characters.next(),
            (at, character) if character == quote => return Some(at + 1),
            _ => {}
        }
    }
}

/// Comments nest.
fn comment_length(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 {
        match text.as_bytes().get(at..at + 2)? {
            b"/*" => (depth, at) = (depth + 1, at + 2),
            b"*/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}
