//! Numbers that travel as strings, always or at the sender's choice.
//!
//! Protobuf writes 64-bit integers so, Django and pydantic their decimals, and ASP.NET takes any number so.

use specus_common::describe::Scalar;
use specus_common::format::Format;
use specus_common::{Json, Kinds, Object};

use super::keywords::{integer_named, scalar, strictest};
use super::type_kind::TypeKind;
use super::{Reader, Schemas, View};
use crate::lower::patterns::{self, Spelling};

/// How the pattern of pydantic's decimals begins. In an answer, nothing else tells them from text.
const PYDANTIC: &str = "^(?!^[-+.]*$)";

/// A schema that is one number, however it is spelled.
pub(super) struct Numeral<'a> {
    pub scalar: Scalar,
    /// What applies to it as a bare number, if it can be one.
    bare: Option<View<'a>>,
    /// What applies to it as a string.
    quoted: View<'a>,
}

impl<'a> Reader<'a> {
    pub(super) fn numeral(&self, view: &View<'a>) -> Option<Numeral<'a>> {
        if !self.edition.reads_idioms() || view.has(&["not", "if", "enum", "const"]) {
            return None;
        }
        match view.kinds.without(Kinds::STRING) {
            _ if !view.kinds.has(Kinds::STRING) => None,
            Kinds::NONE if view.choices().next().is_none() => self.always_quoted(view),
            Kinds::INTEGER | Kinds::NUMBER => self.maybe_quoted(view),
            _ => None,
        }
    }

    fn always_quoted(&self, view: &View<'a>) -> Option<Numeral<'a>> {
        let scalar = match self.numeric_format(view) {
            Some("decimal" | "decimal128") => Scalar::DECIMAL,
            Some(format) => integer_named(format).filter(|_| !self.may_be_padded(view))?,
            None => patterns_of(view).any(|it| it.starts_with(PYDANTIC)).then_some(Scalar::DECIMAL)?,
        };
        Some(Numeral { scalar, bare: None, quoted: view.clone() })
    }

    /// The format of a schema that is meant as a string, where that format is one of numbers.
    pub(super) fn numeric_format(&self, view: &View<'a>) -> Option<&'a str> {
        let format = view.annotation("format")?.as_str()?;
        let is_string = view.nodes.iter().any(|node| self.stated(node) == Some(Kinds::STRING));
        (is_string && (["decimal", "decimal128"].contains(&format) || integer_named(format).is_some()))
            .then_some(format)
    }

    /// Whether leading zeros may be needed, as in an account number. An integer would lose them.
    fn may_be_padded(&self, view: &View<'a>) -> bool {
        let takes_one_digit = |pattern| {
            ["1", "5", "9"]
                .iter()
                .any(|digit| self.pattern(pattern).and_then(|it| it.matches(digit)) != Some(false))
        };
        strictest(view, "minLength").is_some_and(|least| least.as_f64() > 1.0)
            || !patterns_of(view).all(takes_one_digit)
    }

    fn maybe_quoted(&self, view: &View<'a>) -> Option<Numeral<'a>> {
        let (bare, quoted) = match view.choices().next() {
            None => (view.only(Kinds::NUMBER), view.only(Kinds::STRING)),
            Some(choice) if choice.members().len() <= 3 => {
                let mut both = <[_; 2]>::try_from(self.alternatives(view, choice)).ok()?;
                both.sort_by_key(|(_, member)| member.kinds == Kinds::STRING);
                let [(_, bare), (_, quoted)] = both;
                (bare, quoted)
            }
            Some(_) => return None,
        };
        let is_plain = |member: &View<'a>| !member.has(&["not", "if", "enum", "const", "oneOf", "anyOf"]);
        if bare.kinds.has(Kinds::STRING)
            || quoted.kinds != Kinds::STRING
            || !is_plain(&bare)
            || !is_plain(&quoted)
        {
            return None;
        }
        let by_format = match self.numeric_format(&quoted).or(bare.format().filter(|it| *it == "decimal")) {
            Some("decimal" | "decimal128") => Some(Spelling::Decimal),
            other => other.map(|_| Spelling::Integer),
        };
        let by_pattern =
            patterns_of(&quoted).filter_map(|it| patterns::numeral(self.pattern(it)?.syntax())).min();
        let is_float = matches!(bare.annotation("format").and_then(Json::as_str), Some("float" | "double"));
        let scalar = match (scalar(&bare), by_pattern.or(by_format)?) {
            (integer @ Scalar::Integer(..), Spelling::Integer) => integer,
            // ASP.NET calls both `double`, and allows an exponent only for a float.
            (Scalar::F64, Spelling::Scientific) if is_float => Scalar::F64,
            (Scalar::Number(_), _) => Scalar::DECIMAL,
            _ => return None,
        };
        Some(Numeral { scalar, bare: Some(bare), quoted })
    }
}

fn patterns_of<'a>(view: &View<'a>) -> impl Iterator<Item = &'a str> {
    view.all("pattern").filter_map(Json::as_str)
}

impl Numeral<'_> {
    /// A default as the runtime reads it, if it is such a number.
    pub fn default(&self, value: Json) -> Option<Json> {
        let Json::String(text) = &value else { return Some(value) };
        match self.scalar {
            // As a number, it would be rounded.
            Scalar::DECIMAL => Format::DECIMAL.admits(text).then_some(value),
            _ => Json::parse(&specus_common::format::numeral(text)?).ok(),
        }
    }
}

impl<'a> Schemas<'a> {
    /// The bounds of the number hold for the string too.
    pub(super) fn numeral_keywords(&mut self, Numeral { bare, quoted, .. }: &Numeral<'a>) -> Object {
        let mut keywords = Object::new();
        keywords.insert(if bare.is_some() { "maybeQuoted" } else { "quoted" }, true.into());
        let mut both = View { kinds: Kinds::NUMBER | Kinds::STRING, ..quoted.clone() };
        if let Some(bare) = bare {
            let own =
                bare.parts.iter().filter(|part| !quoted.parts.iter().any(|it| std::ptr::eq(*it, **part)));
            both.parts.extend(own);
        }
        keywords.extend(self.constraints(&both, TypeKind::Scalar));
        keywords.remove("assertFormat");
        keywords
    }
}
