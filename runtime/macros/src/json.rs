//! JSON text, which is how a declaration reaches the runtime: one literal costs the compiler far
//! less than the same facts as Rust values.

use std::fmt::Write;

use syn::parse::ParseStream;
use syn::{Ident, Lit, LitStr, Token, braced, bracketed, token};

/// A string as JSON text.
pub(crate) fn string(text: &str) -> String {
    let mut out = String::with_capacity(text.len() + 2);
    out.push('"');
    let mut start = 0;
    for (index, byte) in text.bytes().enumerate() {
        if byte < 0x20 || byte == b'"' || byte == b'\\' {
            out.push_str(&text[start..index]);
            let _ = write!(out, "\\u{byte:04x}");
            start = index + 1;
        }
    }
    out.push_str(&text[start..]);
    out.push('"');
    out
}

/// An array of items that are JSON text already.
pub(crate) fn array(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<String>>().join(","))
}

/// An object under construction.
#[derive(Default, Clone)]
pub(crate) struct Object(String);

impl Object {
    /// Adds a member whose value is JSON text already. The key needs no escapes.
    pub(crate) fn raw(&mut self, key: &str, value: &str) -> &mut Self {
        for piece in [if self.0.is_empty() { "\"" } else { ",\"" }, key, "\":", value] {
            self.0.push_str(piece);
        }
        self
    }

    /// Adds a string.
    pub(crate) fn string(&mut self, key: &str, value: &str) -> &mut Self {
        self.raw(key, &string(value))
    }

    /// Adds `true`, if it holds.
    pub(crate) fn flag(&mut self, key: &str, holds: bool) -> &mut Self {
        if holds { self.raw(key, "true") } else { self }
    }

    /// Whether nothing was added.
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Its JSON text.
    pub(crate) fn finish(&self) -> String {
        format!("{{{}}}", self.0)
    }
}

/// Parses a JSON value written with Rust's literals, such as `{"a": [1, -2.5, null]}`.
pub(crate) fn parse(input: ParseStream<'_>) -> syn::Result<String> {
    let inside;
    if input.peek(token::Bracket) {
        bracketed!(inside in input);
        return Ok(array(inside.parse_terminated(parse, Token![,])?));
    }
    if input.peek(token::Brace) {
        braced!(inside in input);
        let members: Vec<String> = inside.parse_terminated(member, Token![,])?.into_iter().collect();
        return Ok(format!("{{{}}}", members.join(",")));
    }
    const EXPECTED: &str = "expected a literal, `null`, a list `[…]` or an object `{\"key\": …}`";
    if input.peek(Ident) {
        let word: Ident = input.parse()?;
        return if word == "null" {
            Ok("null".to_owned())
        } else {
            Err(syn::Error::new(word.span(), EXPECTED))
        };
    }
    match input.parse::<Lit>().map_err(|error| syn::Error::new(error.span(), EXPECTED))? {
        Lit::Str(text) => Ok(string(&text.value())),
        Lit::Int(number) => Ok(number.base10_digits().to_owned()),
        Lit::Float(number) => Ok(format!("{:?}", number.base10_parse::<f64>()?)),
        Lit::Bool(value) => Ok(value.value.to_string()),
        other => Err(syn::Error::new(other.span(), EXPECTED)),
    }
}

fn member(input: ParseStream<'_>) -> syn::Result<String> {
    let key: LitStr = input.parse()?;
    input.parse::<Token![:]>()?;
    Ok(format!("{}:{}", string(&key.value()), parse(input)?))
}
