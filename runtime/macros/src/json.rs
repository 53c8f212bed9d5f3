//! Reads a JSON value that is written with Rust's literals, such as `{"a": [1, -2.5, null]}`.

use specus_common::{Json, Number};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Ident, Lit, LitStr, Token, braced, bracketed, token};

const EXPECTED: &str = "expected a literal, `null`, a list `[…]` or an object `{\"key\": …}`";

/// With the declaration around it, the value must stay within what the runtime reads.
const DEEPEST: usize = 200;

/// Reads the value that is next.
pub(crate) fn parse(input: ParseStream<'_>) -> syn::Result<Json> {
    let span = input.span();
    let value = value(input)?;
    if depth(&value) > DEEPEST {
        return Err(syn::Error::new(span, format!("this value is nested more than {DEEPEST} levels deep")));
    }
    Ok(value)
}

fn depth(value: &Json) -> usize {
    let children = value.members().map(|(_, child)| child).chain(value.as_array().unwrap_or_default());
    children.map(|child| 1 + depth(child)).max().unwrap_or(0)
}

fn value(input: ParseStream<'_>) -> syn::Result<Json> {
    let inside;
    if input.peek(token::Bracket) {
        bracketed!(inside in input);
        return Ok(inside.parse_terminated(value, Token![,])?.into_iter().collect());
    }
    if input.peek(token::Brace) {
        braced!(inside in input);
        let members: Punctuated<(String, Json), _> = inside.parse_terminated(member, Token![,])?;
        return Ok(Json::object(members));
    }
    if input.peek(Ident) {
        let word: Ident = input.parse()?;
        return if word == "null" { Ok(Json::Null) } else { Err(syn::Error::new(word.span(), EXPECTED)) };
    }
    let literal = input.parse::<Lit>().map_err(|error| syn::Error::new(error.span(), EXPECTED))?;
    let float = |digits: &str| digits.parse().ok().filter(|it: &f64| it.is_finite()).map(Number::Float);
    let number = match &literal {
        Lit::Str(text) => return Ok(text.value().into()),
        Lit::Bool(value) => return Ok(value.value.into()),
        Lit::Int(it) => {
            it.base10_digits().parse().ok().map(Number::Int).or_else(|| float(it.base10_digits()))
        }
        Lit::Float(it) => float(it.base10_digits()),
        other => return Err(syn::Error::new(other.span(), EXPECTED)),
    };
    number.map(Json::from).ok_or_else(|| syn::Error::new(literal.span(), "this number is too large"))
}

fn member(input: ParseStream<'_>) -> syn::Result<(String, Json)> {
    let key: LitStr = input.parse()?;
    input.parse::<Token![:]>()?;
    Ok((key.value(), value(input)?))
}
