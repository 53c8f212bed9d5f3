//! Holds what a page shows of generated code, and of its JSON, to the generator and the runtime.

use std::fmt::Debug;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use serde::Serialize;
use serde::de::DeserializeOwned;
use specus::serde_json::{self, Value};

/// Each item that is shown stands in the generated code, whole.
pub fn is_generated(shown: &str, code: &str) {
    let code = spelled(code.parse().unwrap());
    let mut item = Vec::new();
    for token in shown.parse::<TokenStream>().unwrap() {
        let is_last = match &token {
            TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
            token => token.to_string() == ";",
        };
        item.push(token);
        if is_last {
            let item = spelled(item.drain(..).collect());
            assert!(
                code.contains(&item),
                "the generator does not write\n{item}\n\nbut\n{}",
                near(&item, &code)
            );
        }
    }
    assert!(item.is_empty(), "the last item is not whole");
}

/// The code from where it begins as the item does, for a message.
fn near(item: &str, code: &str) -> String {
    let start = String::from_iter(item.split_inclusive(' ').take(3));
    code[code.find(&start).unwrap_or(0)..].chars().take(2 * item.len()).collect()
}

/// The tokens with a space after each, less attributes, comments, imports and the commas that end a list.
fn spelled(tokens: TokenStream) -> String {
    let (mut text, mut tokens) = (String::new(), tokens.into_iter());
    while let Some(token) = tokens.next() {
        match token {
            TokenTree::Punct(mark) if mark.as_char() == '#' => drop(tokens.next()),
            TokenTree::Ident(word) if word == "use" => drop(tokens.find(|token| token.to_string() == ";")),
            TokenTree::Group(group) => {
                let (open, close) = match group.delimiter() {
                    Delimiter::Brace => ('{', '}'),
                    Delimiter::Bracket => ('[', ']'),
                    _ => ('(', ')'),
                };
                text += &format!("{open} {}{close} ", spelled(group.stream()).trim_end_matches(", "));
            }
            token => text += &format!("{token} "),
        }
    }
    text
}

/// Whether the output is what is shown, where `…` stands for any text.
pub fn is_shown_as(output: &str, shown: &str) -> bool {
    let Some((start, rest)) = shown.split_once('…') else { return output == shown };
    let Some(output) = output.strip_prefix(start) else { return false };
    (0..=output.len()).any(|at| output.get(at..).is_some_and(|output| is_shown_as(output, rest)))
}

/// Each value of a block is read as the comment above it says, and is written back as it came.
pub fn are_values_of<T: Debug + DeserializeOwned + Serialize>(block: &str) {
    for example in block.split("\n\n") {
        let (comments, json): (Vec<_>, Vec<_>) = example.lines().partition(|line| line.starts_with("// "));
        let (claim, json) = (Vec::from_iter(comments.iter().map(|line| &line[3..])).join(" "), json.concat());
        match (serde_json::from_str::<T>(&json), claim.strip_prefix("Refused: ")) {
            (Err(error), Some(message)) => assert_eq!(error.to_string(), message, "for {json}"),
            (Ok(model), None) => {
                assert!(
                    is_shown_as(&format!("{model:?}"), &format!("…{claim}…")),
                    "{json} is read as {model:?}"
                );
                assert_eq!(serde_json::to_value(model).unwrap(), json.parse::<Value>().unwrap());
            }
            (outcome, _) => panic!("{json} gives {outcome:?}"),
        }
    }
}

#[test]
#[should_panic = "the generator does not write"]
fn a_struct_that_lacks_a_field_is_not_the_generated_one() {
    is_generated("struct Pet { id: i64 }", "struct Pet { id: i64, #[model(min_length = 1)] name: String }");
}

#[test]
#[should_panic = "gives Ok(7)"]
fn a_value_that_passes_is_not_refused() {
    are_values_of::<u8>("// Refused: is too large\n7");
}
