//! Keeps from `serde_yaml` the two kinds of text that it mishandles.
//!
//! It scans a whole file before it counts levels, in time quadratic in the depth of brackets. And once
//! an anchor's name is used a second time, it gives later aliases the wrong value.

use std::borrow::Cow;
use std::fmt::Write;

use foldhash::{HashMap, HashSet};
use libyaml_safer::{Scanner, TokenData};

use crate::load::read::fault::{Fault, MAX_DEPTH};
use crate::report::without_bare_tags;

/// The text with a name of its own for every anchor.
pub(super) fn prepare(text: &str) -> Result<Cow<'_, str>, Fault> {
    let rename = may_repeat_an_anchor(text);
    if !rename && !may_nest_too_deeply(text) {
        return Ok(Cow::Borrowed(text));
    }
    let scanned = without_bare_tags(text);
    let mut bytes = &*scanned;
    let mut scanner = Scanner::new();
    scanner.set_input_string(&mut bytes);
    let (mut prepared, mut copied, mut depth) = (String::new(), 0, 0_usize);
    let mut uses: HashMap<String, usize> = HashMap::default();
    // A fault of syntax is left for the parser to explain.
    for token in scanner.map_while(Result::ok) {
        let count = match token.data {
            TokenData::FlowMappingStart | TokenData::FlowSequenceStart if depth == MAX_DEPTH => {
                return Err(Fault::too_deep(token.start_mark.index as usize));
            }
            TokenData::FlowMappingStart | TokenData::FlowSequenceStart => {
                depth += 1;
                continue;
            }
            TokenData::FlowMappingEnd | TokenData::FlowSequenceEnd => {
                depth = depth.saturating_sub(1);
                continue;
            }
            TokenData::Anchor { value } if rename => {
                *uses.entry(value).and_modify(|count| *count += 1).or_default()
            }
            TokenData::Alias { value } if rename => uses.get(&value).copied().unwrap_or_default(),
            _ => continue,
        };
        let end = token.end_mark.index as usize;
        let _ = write!(prepared, "{}-{count}", text.get(copied..end).unwrap_or_default());
        copied = end;
    }
    Ok(Cow::Owned(prepared + text.get(copied..).unwrap_or_default()))
}

/// Whether libyaml allows it in an anchor's name.
pub(super) fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || "-_".contains(character)
}

fn may_repeat_an_anchor(text: &str) -> bool {
    let mut seen = HashSet::default();
    text.match_indices('&').any(|(byte, _)| {
        let (before, after) = text.split_at(byte);
        let name =
            after.get(1..).and_then(|rest| rest.split(|next| !is_in_name(next)).next()).unwrap_or_default();
        before.ends_with([' ', '\t', '\n', '[', '{', ',']) && !name.is_empty() && !seen.insert(name)
    })
}

/// Brackets in strings are counted too, so this only says whether a real scan is worth its time.
fn may_nest_too_deeply(text: &str) -> bool {
    let mut depth = 0_usize;
    text.bytes().any(|byte| {
        match byte {
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > MAX_DEPTH
    })
}
