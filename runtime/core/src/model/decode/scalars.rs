//! Reads null, booleans, numbers, strings and constants.

use std::borrow::Cow;
use std::str::FromStr;

use specus_common::{Number, format};

use super::{Decoded, Decoder, Next, Node, costs};
use crate::model::declaration::Plan;
use crate::model::rules::{Digits, Quoting, demand_one_of};
use crate::model::{Declaration, Describe, Direction, File, Kinds, Rules, canonical};
use specus_common::json::{Numeral, Short};

const NOT_A_NUMBER: &str = "must be a number";
const NOT_AN_INTEGER: &str = "must be an integer";

impl<'a> Decoder<'a> {
    /// Reads null, if it is next. Empty text and `null` count where the `other` type holds no string.
    #[inline]
    pub(in crate::model) fn null(&mut self, other: Describe) -> bool {
        match self.at.node {
            None => self.at.reader.peek() == Some(b'n') && self.at.reader.eat_all(b"null"),
            Some(Node::Text(text)) => matches!(&**text, "" | "null") && !other().holds_any_text(text),
            Some(node) => matches!(node, Node::Null),
        }
    }

    #[inline]
    pub(in crate::model) fn boolean(&mut self) -> Decoded<bool> {
        match self.next()? {
            Next::Of(Kinds::BOOLEAN) if self.at.reader.eat_all(b"true") => Ok(true),
            Next::Of(Kinds::BOOLEAN) if self.at.reader.eat_all(b"false") => Ok(false),
            Next::Text("true") => Ok(true),
            Next::Text("false") => Ok(false),
            _ => Err(self.mismatch("must be true or false")),
        }
    }

    #[inline]
    fn numeral(&mut self, otherwise: &'static str) -> Decoded<Numeral<'a>> {
        self.budget.count(2 * costs::VALUE);
        match self.next()? {
            Next::Of(Kinds::NUMBER) => self.at.reader.number().map_err(|fault| self.malformed(fault)),
            Next::Text(text) => Numeral::parse(text).ok_or_else(|| self.refuse(otherwise)),
            Next::Of(_) => Err(self.mismatch(otherwise)),
        }
    }

    #[inline]
    fn check_number(&mut self, value: Number, text: &str, rules: &Rules) -> Decoded<()> {
        let Some(bounds) = &rules.number else { return Ok(()) };
        self.spend(bounds.steps(text))?;
        self.check(bounds.check(value, text))
    }

    /// The next value, if it is a short number. Moving on by its length consumes it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn short(&mut self) -> Option<Short> {
        let bytes = match self.at.node {
            None => self.at.reader.peek().map(|_| self.at.reader.rest())?,
            Some(Node::Text(text)) => text.as_bytes(),
            Some(_) => return None,
        };
        let short = Short::read(bytes)?;
        match self.at.node {
            None => Some(short),
            Some(_) => (short.length == bytes.len()).then_some(Short { length: 0, ..short }),
        }
    }

    /// Where the rules let a number be a string, and one is next: reads it, and spells it as JSON does.
    #[inline(never)]
    fn unquoted(&mut self, rules: &Rules, otherwise: &'static str) -> Decoded<Option<String>> {
        let is_string = match self.next()? {
            // Text that is a number anyway need not pass the rules for strings.
            Next::Text(text) => rules.quoting == Quoting::Always || Numeral::parse(text).is_none(),
            Next::Of(kind) => kind == Kinds::STRING,
        };
        // Defaults and stored values are bare numbers.
        let is_lenient = self.tolerates() || self.reading.direction == Direction::Any && !self.quiet;
        match is_string {
            true => format::numeral(&self.string(rules)?).map(Some).ok_or_else(|| self.refuse(otherwise)),
            false if rules.quoting == Quoting::Always && !is_lenient => {
                Err(self.mismatch("must be a string"))
            }
            false => Ok(None),
        }
    }

    /// Reads a number with all its digits, and says whether it came as a number of JSON.
    pub(in crate::model) fn decimal(&mut self, rules: &Rules) -> Decoded<(String, bool)> {
        let otherwise = format::Format::DECIMAL.demand;
        // A trip through a tree of values puts quotes around what a float would round.
        let may_be_quoted = rules.quoting != Quoting::Never || self.reading.direction == Direction::Any;
        let quoted = if may_be_quoted { self.unquoted(rules, otherwise)? } else { None };
        let is_bare = quoted.is_none() && self.at.node.is_none();
        let text = quoted.map_or_else(|| self.numeral(otherwise).map(|it| it.text.to_owned()), Ok)?;
        self.take(text.len())?;
        if let Some(bounds) = &rules.number {
            self.spend(bounds.steps(&text) + 8 * text.len())?;
            self.check(bounds.check_exactly(&text))?;
        }
        Ok((text, is_bare))
    }

    /// Reads the nearest float to any number.
    pub(in crate::model) fn float(&mut self, rules: &Rules) -> Decoded<f64> {
        if rules.quoting != Quoting::Never
            && let Some(text) = self.unquoted(rules, NOT_A_NUMBER)?
        {
            let numeral = Numeral::parse(&text).ok_or_else(|| self.refuse(NOT_A_NUMBER))?;
            return self.number_of(numeral, rules).map(Number::as_f64);
        }
        if let Some(short) = self.short()
            && rules.number.as_ref().is_none_or(|bounds| bounds.admit_float(short.float()))
        {
            self.at.reader.at += short.length;
            return Ok(short.float());
        }
        self.number(rules).map(Number::as_f64)
    }

    /// Reads an integer within the range of its Rust type.
    pub(in crate::model) fn integer(&mut self, rules: &Rules, least: i128, most: i128) -> Decoded<i128> {
        if rules.quoting != Quoting::Never
            && let Some(text) = self.unquoted(rules, NOT_AN_INTEGER)?
        {
            // A string of digits has no `1.0`.
            let digits = Numeral::parse(&text).filter(|_| !text.contains(['.', 'e', 'E']));
            let digits = digits.ok_or_else(|| self.refuse(NOT_AN_INTEGER))?;
            return self.integer_of(digits, rules, least, most);
        }
        if let Some(Short { digits, decimals: 0, length }) = self.short()
            && (least..=most).contains(&digits.into())
            && rules.number.as_ref().is_none_or(|bounds| bounds.admit_integer(digits))
        {
            self.at.reader.at += length;
            return Ok(digits.into());
        }
        self.any_integer(rules, least, most)
    }

    #[inline(never)]
    fn any_integer(&mut self, rules: &Rules, least: i128, most: i128) -> Decoded<i128> {
        let numeral = self.numeral(NOT_AN_INTEGER)?;
        self.integer_of(numeral, rules, least, most)
    }

    fn integer_of(&mut self, numeral: Numeral<'_>, rules: &Rules, least: i128, most: i128) -> Decoded<i128> {
        let Numeral { text, small } = numeral;
        let value = match small {
            Some(small) => Some(small.into()),
            None if Digits::new(text).is_whole() => Digits::new(text).integer(),
            None => return Err(self.refuse(NOT_AN_INTEGER)),
        };
        if let Some(value) = value {
            self.check_number(Number::Int(value), text, rules)?;
            if (least..=most).contains(&value) {
                return Ok(value);
            }
        }
        Err(self.refuse_with(|| {
            if text.starts_with('-') {
                format!("must be at least {least}")
            } else {
                format!("must be at most {most}")
            }
        }))
    }

    /// Reads any number, as exactly as it can be kept.
    #[inline(never)]
    pub(in crate::model) fn number(&mut self, rules: &Rules) -> Decoded<Number> {
        let numeral = self.numeral(NOT_A_NUMBER)?;
        self.number_of(numeral, rules)
    }

    fn number_of(&mut self, numeral: Numeral<'_>, rules: &Rules) -> Decoded<Number> {
        let value = numeral.exact().ok_or_else(|| self.refuse("is too large a number"))?;
        self.check_number(value, numeral.text, rules).map(|()| value)
    }

    #[inline]
    pub(in crate::model) fn string(&mut self, rules: &Rules) -> Decoded<Cow<'a, str>> {
        let text = match self.at.node {
            None if self.at.reader.peek() == Some(b'"') => self.quoted()?,
            Some(Node::Text(text)) => Cow::Borrowed(&**text),
            _ => return Err(self.mismatch("must be a string")),
        };
        self.check_text(&text, rules).map(|()| text)
    }

    /// A tolerant reading would pass over the verdict, and so does not ask for it.
    #[inline]
    fn check_text(&mut self, text: &str, rules: &Rules) -> Decoded<()> {
        if rules.constrains && !self.tolerates() {
            self.check(rules.check_text(text, self.budget))
        } else {
            Ok(())
        }
    }

    /// Reads a string that is kept.
    pub(in crate::model) fn owned_string(&mut self, rules: &Rules) -> Decoded<String> {
        if self.at.node.is_none()
            && let Some(text) = self.at.reader.plain_string()
        {
            self.check_text(text, rules)?;
            self.take(text.len())?;
            return Ok(text.to_owned());
        }
        self.other_string(rules)
    }

    #[inline(never)]
    fn other_string(&mut self, rules: &Rules) -> Decoded<String> {
        if self.at.node.is_none() && self.at.reader.peek() == Some(b'"') {
            let text = self.escaped()?;
            self.check_text(&text, rules)?;
            // It has been built up, and may have room to spare.
            return self.take(text.capacity()).map(|()| text);
        }
        let text = self.string(rules)?;
        self.take(text.len()).map(|()| text.into_owned())
    }

    /// The file that is next, if one is.
    pub(in crate::model) fn file(&self) -> Option<&'a File> {
        if let Some(Node::File(file)) = self.at.node { Some(file) } else { None }
    }

    /// Reads a model that is a string on the wire, through its `FromStr`.
    pub fn parsed<T: FromStr>(&mut self, declaration: &'static Declaration, rules: &Rules) -> Decoded<T> {
        let plan = declaration.plan();
        self.also(rules)?;
        self.also(&plan.rules)?;
        // The parser's own message might repeat the value.
        let detail = || format!("must be a valid {}", plan.name.as_deref().unwrap_or("value"));
        self.owned_string(Rules::none())?.parse().map_err(|_| self.refuse_with(detail))
    }

    /// Reads an enum of constants, and gives its variant's index, or one that no variant has.
    pub fn enumeration(&mut self, declaration: &'static Declaration, rules: &Rules) -> usize {
        self.constant(declaration.plan(), rules).unwrap_or(usize::MAX)
    }

    fn constant(&mut self, plan: &Plan, rules: &Rules) -> Decoded<usize> {
        self.also(&plan.rules)?;
        self.also(rules)?;
        self.budget.count(plan.members.len().min(costs::KEY));
        let found = match self.next()? {
            Next::Of(Kinds::STRING) => match plan.names.find(self.at.reader.rest()) {
                Some((index, length)) if self.at.node.is_none() => {
                    self.at.reader.at += length;
                    Some(index)
                }
                _ => plan.string_constant(&self.string(Rules::none())?),
            },
            Next::Text(text) => plan.string_constant(text).or_else(|| {
                // In text, quotes and white space are characters like any other.
                let mark = self.mark();
                let value = self.tree_of(text).ok()??;
                self.drop_since(mark);
                let value = Some(value).filter(|it| it.as_str().is_none() && text.trim() == text)?;
                plan.index.get(&canonical(&value)).copied()
            }),
            Next::Of(_) => {
                let mark = self.mark();
                let found = plan.index.get(&canonical(&self.tree()?)).copied();
                self.drop_since(mark);
                self.budget.count(costs::KEY);
                found
            }
        };
        found.ok_or_else(|| self.refuse_with(|| plan.demand_constant()))
    }
}

impl Plan {
    pub(in crate::model) fn string_constant(&self, text: &str) -> Option<usize> {
        if self.members.len() > 32 {
            return self.index.get(&format!("\"{text}")).copied();
        }
        self.members.iter().position(|member| member.name == text && member.spelled.starts_with('"'))
    }

    pub(in crate::model) fn demand_constant(&self) -> String {
        demand_one_of(self.members.iter().flat_map(|member| &member.value))
    }
}

impl crate::model::Type {
    /// Whether this text can be one of its strings.
    fn holds_any_text(self, text: &str) -> bool {
        use specus_common::describe::Scalar;
        self.alternatives().into_iter().any(|ty| match ty {
            Self::Scalar(scalar) => {
                matches!(
                    scalar,
                    Scalar::Any | Scalar::TEXT | Scalar::BASE64 | Scalar::BASE64_URL | Scalar::FILE
                )
            }
            Self::Foreign(kinds, _) => kinds().has(Kinds::STRING),
            _ => ty.plan().is_some_and(|plan| plan.string_constant(text).is_some()),
        })
    }
}
