//! Reads YAML, with the scalars of 1.2 and merge keys.
//!
//! `serde_yaml` reads most files, but its parser, libyaml, has the syntax of YAML 1.1. granit-parser, which
//! has that of 1.2, takes over where libyaml refuses a text, and goes first where libyaml may misread one.
//! Both build the tree through [`tree`], so limits, merge keys and repeated keys do not depend on the parser.

mod anchors;
mod faults;
mod granit;
mod libyaml;
mod scalar;
mod tree;

use specus_common::Json;

use super::fault::Fault;
use super::repeats::Repeats;
use crate::report::{Source, Syntax};

/// Also notes in `source` which parser read it, since only that one can find places in it again.
pub(super) fn parse(source: &mut Source) -> Result<(Json, Repeats), Fault> {
    let text = source.text.as_str();
    if let Some(byte) = text.find(is_forbidden) {
        let fault = Fault::new(byte, "invalid YAML: this control character is not allowed");
        return Err(fault.help("remove it, or write it as an escape in a double-quoted string"));
    }
    let as_1_1 = || libyaml::parse(text).map(|parsed| (parsed, Syntax::Yaml));
    let as_1_2 = || granit::parse(text).map(|parsed| (parsed, Syntax::Yaml12));
    let (parsed, syntax) = if may_be_misread(text) {
        as_1_2().or_else(|refusal| as_1_1().map_err(|fault| real_fault(text, fault, refusal)))?
    } else {
        as_1_1().or_else(|fault| as_1_2().map_err(|refusal| real_fault(text, fault, refusal)))?
    };
    source.syntax = syntax;
    Ok(parsed)
}

/// Neither parser takes these, even within quotes.
fn is_forbidden(character: char) -> bool {
    character.is_control() && !matches!(character, '\t' | '\n' | '\u{85}')
        || matches!(character, '\u{fffe}' | '\u{ffff}')
}

/// Each parser accepts things that the other does not, so the one that got further found the mistake.
fn real_fault(text: &str, libyaml: Fault, granit: granit::Refusal) -> Fault {
    let is_same_place =
        text.get(libyaml.byte..granit.fault.byte).is_some_and(|gap| gap.trim_ascii().is_empty());
    if granit.reached > libyaml.byte && !is_same_place { granit.fault } else { libyaml }
}

/// Whether libyaml could accept the text with another meaning than YAML 1.2 gives it. This looks into
/// strings and comments too, where a false alarm only changes which parser goes first.
fn may_be_misread(text: &str) -> bool {
    // YAML 1.1 takes these for line breaks, which are folded in a scalar and end a comment.
    let has_old_break = ["\u{85}", "\u{2028}", "\u{2029}"].iter().any(|old| text.contains(old));
    has_old_break
        || memchr::memchr3_iter(b'?', b':', b'&', text.as_bytes()).any(|byte| {
            let (before, after) = text.split_at(byte);
            if !before.is_empty() && !before.ends_with([' ', '\t', '\n', '[', '{', ',']) {
                return false;
            }
            match after.strip_prefix('&') {
                // libyaml reads `&a:b c` as the anchor `a` on the text `:b c`.
                Some(name) => name.trim_start_matches(anchors::is_in_name).starts_with(['?', ':']),
                // Within brackets it takes the start of `?a` or `:a` for an indicator.
                None => !after[1..].starts_with([' ', '\t', '\n']),
            }
        })
}
