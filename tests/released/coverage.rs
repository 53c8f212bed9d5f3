//! The modules use all that the released generator can write. The lists follow its `emit` and `lower`.

use std::collections::BTreeSet;

use proc_macro2::{TokenStream, TokenTree};

use crate::files;

/// Each attribute with its options. Where an option chooses among words, each word is listed.
const OPTIONS: &[(&str, &str)] = &[
    ("controller", "api tag security ids=camelCase ids=snake_case"),
    ("operation", "id security when notes"),
    ("scheme", "bearer basic mutual_tls http header query cookie"),
    (
        "bind",
        "path query querystring header cookie body rename rename_all=camelCase nullable content encoding",
    ),
    ("bind", "explode delimiter allow_empty allow_reserved default maximum items"),
    ("bind", "style=simple style=label style=matrix style=form style=cookie"),
    ("bind", "style=spaceDelimited style=pipeDelimited style=deepObject"),
    ("content", "encoding max_length"),
    ("response", "content encoding maximum"),
    ("header", "explode content nullable"),
    ("model", "inline name nullable notes closed tuple any_of discriminator without new"),
    ("model", "rename rest matching required value tag fallback"),
    ("model", "rename_all=camelCase rename_all=PascalCase rename_all=snake_case rename_all=kebab-case"),
    ("model", "rename_all=SCREAMING_SNAKE_CASE rename_all=lowercase rename_all=UPPERCASE"),
    // The keywords of schemas, which `bind`, `content`, `response` and `header` take as well.
    (
        "model",
        "minimum maximum exclusive_minimum exclusive_maximum multiple_of min_length max_length pattern",
    ),
    ("model", "items min_items max_items unique_items values keys min_properties max_properties"),
    ("model", "dependent_required requires_any requires_one kinds check"),
    ("model", "format default deprecated read_only write_only xml"),
    ("keys", "allowed"),
    ("without", "conversions"),
    ("xml", "name namespace prefix node_type attribute wrapped"),
    ("managed", "table primary_key unique indexed index column default=now references"),
    ("managed", "on_delete=cascade on_delete=set_null"),
    ("derive", "Model Bindings Content Responses specus_store Default Copy Eq Hash"),
];

/// What is no option: other forms of attributes, the runtime's types, and what stands around declarations.
#[rustfmt::skip]
const TEXTS: &[&str] = &[
    "#[specus::security]", "#[deprecated]", "#[response(499)]", "(\"M-SEARCH\" ", "content = [", "security = []",
    "notes = notes::", "new = ",
    "<Base64>", "<Date>", "<DateTime>", ": File", "<Loose<", "Map<", "Maybe<", "<Never>", "<Null>", "<Uuid>",
    "<Value>", "<Box<", "<i32>", "<u32>", "<i64>", "<u64>", "<i128>", "<f64>", "<bool>", "pub type ",
    "(ByteStream)", "(Items<", "(Events<", "(StatusCode", "caller: Caller<", "caller: Option<Caller<",
    "API.router()", "API.openapi()", "API.mock()", "Api::model::<", "::CONTROLLER", ".secured(", "shared_routes(",
    "(_service: S)", "pub mod models;",
    "!(\"charsets\")", "!(\"jsonschema\")", "!(\"look-around\")", "!(\"mock\")", "!(\"multipart\")", "!(\"xml\")",
];

fn code() -> String {
    files("released/generated").iter().map(|file| std::fs::read_to_string(file).unwrap()).collect()
}

/// Finds the options of each `name(…)` within an attribute, as `name.option` and `name.option=value`.
fn gather(tokens: TokenStream, is_in_attribute: bool, found: &mut BTreeSet<String>) {
    let mut previous = String::new();
    for token in tokens {
        if let TokenTree::Group(group) = &token {
            gather(group.stream(), is_in_attribute || previous == "#", found);
            let words = Vec::from_iter(group.stream().into_iter().map(|it| it.to_string().replace('"', "")));
            for option in words.split(|word| word == ",").filter(|it| is_in_attribute && !it.is_empty()) {
                found.extend([&option[0], &option.concat()].map(|text| format!("{previous}.{text}")));
            }
        }
        previous = token.to_string();
    }
}

#[test]
fn every_option_is_used() {
    let mut found = BTreeSet::new();
    gather(code().parse().unwrap(), false, &mut found);
    let all = OPTIONS.iter().flat_map(|(name, all)| all.split(' ').map(move |it| format!("{name}.{it}")));
    assert_eq!(Vec::from_iter(all.filter(|option| !found.contains(option))), [""; 0]);
}

#[test]
fn every_other_form_is_used() {
    let code = code();
    assert_eq!(Vec::from_iter(TEXTS.iter().copied().filter(|text| !code.contains(text))), [""; 0]);
}
