//! From bytes to text with `\n` line ends.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::fault::Fault;

/// Why the text may not be what its author saw.
pub(super) enum Doubt {
    /// The encoding is a guess, which first matters at this byte of the text.
    Guessed(usize),
    Broken(Fault),
}

pub(super) fn decode(bytes: Vec<u8>) -> (String, Option<Doubt>) {
    let (mut text, is_guess, is_broken) = match bytes.as_slice() {
        [0xFF, 0xFE, 0, 0, ..] | [1..=0xFF, 0, 0, 0, ..] => utf_32(&bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0xFF, ..] => utf_32(&bytes, u32::from_be_bytes),
        // A document starts with an ASCII character, so a zero beside it gives UTF-16 away.
        [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => marked(&bytes, UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => marked(&bytes, UTF_16BE),
        [0xEF, 0xBB, 0xBF, ..] => marked(&bytes, UTF_8),
        _ => match String::from_utf8(bytes) {
            Ok(text) => (text, false, false),
            Err(error) => unmarked(error.as_bytes()),
        },
    };
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    if text.contains('\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    // DOS tools end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    let doubt = if let Some(byte) = text.find('\0') {
        Some(Doubt::Broken(Fault::new(byte, "the file is not text: it holds a zero byte")))
    } else if is_broken {
        let byte = text.find(char::REPLACEMENT_CHARACTER).unwrap_or_default();
        let fault = Fault::new(byte, "these bytes are not valid in the encoding of the rest of the file");
        Some(Doubt::Broken(fault.help("type the character again, and save the file as UTF-8")))
    } else {
        is_guess
            .then(|| Doubt::Guessed(text.find(|character: char| !character.is_ascii()).unwrap_or_default()))
    };
    (text, doubt)
}

/// The text, whether its encoding is a guess, and whether some bytes had no meaning in it.
type Decoded = (String, bool, bool);

fn marked(bytes: &[u8], encoding: &'static Encoding) -> Decoded {
    let (text, is_broken) = encoding.decode_without_bom_handling(bytes);
    (text.into_owned(), false, is_broken)
}

/// Bytes that are not all UTF-8. Where some clearly are, a code page would garble those.
fn unmarked(bytes: &[u8]) -> Decoded {
    if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        return marked(bytes, UTF_8);
    }
    (WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned(), true, false)
}

fn utf_32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Decoded {
    let (units, rest) = bytes.as_chunks();
    let characters = || units.iter().map(|bytes| char::from_u32(unit(*bytes)));
    let is_broken = !rest.is_empty() || characters().any(|character| character.is_none());
    (
        characters().map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect(),
        false,
        is_broken,
    )
}
