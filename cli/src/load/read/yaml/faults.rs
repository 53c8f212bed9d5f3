//! What is wrong with a YAML text, in the same words whichever parser found it.

use crate::load::read::fault::Fault;

pub(super) const INDENT_WITH_SPACES: &str = "indent with spaces, not tabs";
pub(super) const CLOSE_THE_BRACKET: &str =
    "close the bracket that is opened there, or quote the value that holds it";

pub(super) fn too_many_aliases(text: &str, byte: usize) -> Fault {
    let byte = if byte == 0 { text.find('*').unwrap_or_default() } else { byte };
    Fault::new(byte, "the aliases of this document expand without bound")
        .help("share values through `$ref` instead")
}

pub(super) fn second_document(text: &str) -> Fault {
    let byte = text.rfind("\n---").map_or(0, |byte| byte + 1);
    Fault::new(byte, "the file holds more than one YAML document").help("split it here")
}

/// A key starts with a no-break space, in the mapping at `byte`.
pub(super) fn indented_by_no_break_space(text: &str, byte: usize) -> Fault {
    let lines = text.split_inclusive('\n');
    let clean = lines.take_while(|line| !line.trim_start_matches([' ', '-']).starts_with('\u{a0}'));
    let line: usize = clean.map(str::len).sum();
    Fault::no_break_space(no_break_space_near(text, line).unwrap_or(byte))
}

/// The message for a tag of the author's own, which is given without its `!`.
pub(super) fn unknown_tag(tag: &str) -> String {
    format!("the tag `!{tag}` has no meaning in OpenAPI")
}

/// A parser's complaint, with its likely cause. `help` is what the parser itself suggests.
pub(super) fn syntax(text: &str, byte: usize, message: &str, help: Option<&'static str>) -> Fault {
    if let Some(byte) = no_break_space_near(text, byte) {
        return Fault::no_break_space(byte);
    }
    let help = match text.as_bytes().get(byte) {
        Some(b'\t') => Some(INDENT_WITH_SPACES),
        Some(b':') => help.or(Some("check the indentation, and quote any value that holds `: `")),
        _ => help,
    };
    Fault { byte, message: format!("invalid YAML: {message}"), help }
}

/// A no-break space that stands for indentation or follows a key, on the line of `byte` or the one before.
fn no_break_space_near(text: &str, byte: usize) -> Option<usize> {
    let before = text.get(..text.floor_char_boundary(byte))?;
    let mut start = before.rmatch_indices('\n').nth(1).map_or(0, |(end, _)| end + 1);
    text.get(start..)?.split_inclusive('\n').take(2).find_map(|line| {
        let found = line.split_once('\u{a0}').map(|(leading, _)| leading);
        let found =
            found.filter(|leading| leading.trim_matches([' ', '-']).is_empty() || leading.ends_with(':'));
        let byte = found.map(|leading| start + leading.len());
        start += line.len();
        byte
    })
}
