//! Reads `validate(…)`.

use heck::ToLowerCamelCase;
use proc_macro2::TokenStream;
use quote::quote;
use specus_common::Json;
use syn::meta::ParseNestedMeta;
use syn::parse::ParseStream;
use syn::{Error, Ident, Lit, LitInt, LitStr, Path, Result, Token, braced, bracketed, token};

/// The name of the option that is being read.
pub(crate) fn option_name(meta: &ParseNestedMeta<'_>) -> String {
    meta.path.get_ident().map(Ident::to_string).unwrap_or_default()
}

pub(crate) struct Validation {
    /// An `Occasion`.
    pub(crate) occasion: TokenStream,
    pub(crate) test: Test,
}

pub(crate) enum Test {
    /// A keyword of JSON Schema, and its value.
    Keyword(String, Json),
    Present,
    Absent,
    With(Path),
}

/// The validations in one `validate(…)`, on a field or on the `whole` entity.
pub(crate) fn parse(outer: &ParseNestedMeta<'_>, whole: bool) -> Result<Vec<Validation>> {
    let (mut occasion, mut tests) = (quote!(Always), Vec::new());
    outer.parse_nested_meta(|meta| {
        match option_name(&meta).as_str() {
            "on" => occasion = on(meta.value()?.parse()?)?,
            "with" => tests.push(Test::With(meta.value()?.parse()?)),
            _ if whole => {
                return Err(meta.error("a whole entity is validated `with = function`; move this to a field"));
            }
            name => tests.push(of_field(name, &meta)?),
        }
        Ok(())
    })?;
    if tests.is_empty() {
        return Err(outer.error("this validates nothing; add a test, such as `present` or `with = function`"));
    }
    Ok(tests
        .into_iter()
        .map(|test| Validation { occasion: quote!(__s::Occasion::#occasion), test })
        .collect())
}

fn on(word: Ident) -> Result<TokenStream> {
    match word.to_string().as_str() {
        "insert" => Ok(quote!(Insert)),
        "update" => Ok(quote!(Update)),
        _ => Err(Error::new(word.span(), "use `insert` or `update`, or leave `on` out for both")),
    }
}

fn of_field(name: &str, meta: &ParseNestedMeta<'_>) -> Result<Test> {
    let value = match name {
        "present" => return Ok(Test::Present),
        "absent" => return Ok(Test::Absent),
        "one_of" => match json(meta.value()?)? {
            list @ Json::Array(_) => return Ok(Test::Keyword("enum".to_owned(), list)),
            _ => return Err(meta.error("`one_of` takes a list, such as `[\"a\", \"b\"]`")),
        },
        "pattern" => {
            let pattern: LitStr = meta.value()?.parse()?;
            if let Err(cause) = specus_common::pattern::parse(&pattern.value()) {
                return Err(Error::new(pattern.span(), format!("not a regular expression: {cause}")));
            }
            pattern.value().into()
        }
        "min_length" | "max_length" => {
            i64::from(meta.value()?.parse::<LitInt>()?.base10_parse::<u32>()?).into()
        }
        "minimum" | "maximum" | "exclusive_minimum" | "exclusive_maximum" => json(meta.value()?)?,
        _ => {
            return Err(meta.error(
                "unknown validation; use `pattern`, `min_length`, `max_length`, `minimum`, `maximum`, \
                 `exclusive_minimum`, `exclusive_maximum`, `one_of`, `present`, `absent`, `with` or `on`",
            ));
        }
    };
    Ok(Test::Keyword(name.to_lower_camel_case(), value))
}

/// A JSON value that is written with Rust's literals.
pub(crate) fn json(input: ParseStream<'_>) -> Result<Json> {
    const EXPECTED: &str = "expected a literal, a list `[…]` or an object `{\"key\": …}`";
    let span = input.span();
    if input.peek(token::Bracket) {
        let items;
        bracketed!(items in input);
        return Ok(items.parse_terminated(json, Token![,])?.into_iter().collect());
    }
    if input.peek(token::Brace) {
        let members;
        braced!(members in input);
        return Ok(Json::object(members.parse_terminated(member, Token![,])?));
    }
    if input.fork().parse::<Ident>().is_ok_and(|word| word == "null") {
        return input.parse::<Ident>().map(|_| Json::Null);
    }
    let number = match input.parse::<Lit>().map_err(|_| Error::new(span, EXPECTED))? {
        Lit::Str(text) => return Ok(text.value().into()),
        Lit::Bool(value) => return Ok(value.value.into()),
        Lit::Int(number) => number.base10_digits().to_owned(),
        Lit::Float(number) => format!("{:?}", number.base10_parse::<f64>()?),
        _ => return Err(Error::new(span, EXPECTED)),
    };
    Json::parse(&number).map_err(|_| Error::new(span, "this number is too large"))
}

fn member(input: ParseStream<'_>) -> Result<(String, Json)> {
    let key: LitStr = input.parse()?;
    input.parse::<Token![:]>()?;
    Ok((key.value(), json(input)?))
}
