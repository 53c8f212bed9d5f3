//! Finds a parameter in each part of a request.

use http::HeaderMap;
use http::header::COOKIE;

use super::fields::NOT_UTF8;
use super::spelling::{Origin, boolean};
use super::values::{Found, REPEATED};
use super::{Content, Escaping, Field, Parameter, Query, Raw, Style, nest};
use crate::fault::Detail;
use crate::model::{Budget, Kinds, Node};

/// The limit on nesting where the router's is not at hand. The decoder applies that one as well.
const DEPTH: usize = 128;

impl Parameter {
    /// Reads a path variable, as it was sent.
    #[inline]
    pub(crate) fn in_path<'a>(&self, raw: &'a str, budget: &Budget<'_>) -> Result<Node<'a>, Detail> {
        let joined = |raw| self.joined(raw, Escaping::Percent, DEPTH, budget);
        let node = match self.style {
            Style::Label => joined(raw.strip_prefix('.').ok_or("must begin with `.`")?)?,
            Style::Matrix => self.in_matrix(raw, budget)?,
            _ => joined(raw)?,
        };
        Ok(self.standardized(node, Origin::Url, budget))
    }

    /// Its value in a path variable, where that is one piece of text with nothing to decode. `None`
    /// leaves it to [`Self::in_path`].
    #[inline]
    pub(crate) fn plainly_in_path<'a>(&self, raw: &'a str) -> Option<&'a str> {
        Some(raw)
            .filter(|raw| self.is_plain() && !raw.bytes().any(|byte| byte == b'%') && self.is_standard(raw))
    }

    /// The same for a query, in which its key must be there once, with a value.
    #[inline]
    pub(crate) fn plainly_in_query<'a>(&self, query: &Query<'a>) -> Option<&'a str> {
        let (mut rest, mut found) = (query.url, None);
        if !self.is_plain() || !query.form.is_empty() {
            return None;
        }
        while !rest.is_empty() {
            let (key, after) = plain_piece(rest, b'=')?;
            let (value, after) = plain_piece(after.strip_prefix('=')?, b'&')?;
            rest = after.get(1..).unwrap_or_default();
            if key == self.name && found.replace(value).is_some() {
                return None;
            }
        }
        found.filter(|value| !value.is_empty() && self.is_standard(value))
    }

    #[inline]
    fn is_standard(&self, text: &str) -> bool {
        !self.shape.flag || boolean(text, Origin::Url).is_none()
    }

    #[inline]
    fn is_plain(&self) -> bool {
        let is_scalar = self.shape.scalar && !self.shape.list && !self.shape.object;
        is_scalar && self.content.is_none() && matches!(self.style, Style::Simple | Style::Form)
    }

    fn in_matrix<'a>(&self, raw: &'a str, budget: &Budget<'_>) -> Result<Node<'a>, Detail> {
        let demand = || Detail::from(format!("must begin with `;{}=`", self.name));
        let pairs = raw.strip_prefix(';').ok_or_else(demand)?.split(';');
        let fields: Vec<_> = pairs.map(|pair| Field::new(pair, Escaping::Percent)).collect();
        let is_named = fields.iter().all(|field| field.key == self.name);
        if self.explode
            && self.shape.object
            && (!is_named || self.shape.properties.contains(&self.name.as_str()))
        {
            let entries =
                fields.into_iter().map(|field| Ok((field.key, 0, field.value.into_node(Escaping::Percent)?)));
            return nest::members(entries.collect::<Result<_, Detail>>()?, DEPTH, budget).map(Node::Map);
        }
        let found =
            is_named.then(|| self.gather(fields.into_iter(), Escaping::Percent, DEPTH, budget, &|_| true));
        found.transpose()?.flatten().ok_or_else(demand)
    }

    /// Reads it from a query. An open object leaves the keys that are `taken` by something else.
    #[inline]
    pub(crate) fn in_query<'a>(
        &self,
        query: Query<'a>,
        budget: &Budget<'_>,
        taken: &dyn Fn(&str) -> bool,
    ) -> Found<'a> {
        // Each parameter looks over all of it.
        budget.spend(query.url.len() + query.form.len())?;
        if self.name.is_empty() && self.content.is_some() {
            return self.in_whole_query(query, budget, taken);
        }
        Ok(match self.gather(query.fields(), Escaping::Form, query.limits.depth, budget, taken)? {
            Some(node) => Some(self.standardized(node, Origin::Url, budget)),
            None => self.is_there_when_empty().then(|| Node::Map(Vec::new())),
        })
    }

    fn in_whole_query<'a>(
        &self,
        query: Query<'a>,
        budget: &Budget<'_>,
        taken: &dyn Fn(&str) -> bool,
    ) -> Found<'a> {
        match &self.content {
            Some(Content::Form(format, describe)) => {
                let node = format
                    .form(*describe)
                    .read(query.url, &query.limits, budget, taken)
                    .map_err(super::values::detail)?;
                Ok(Some(node).filter(|node| self.required || *node != Node::Map(Vec::new())))
            }
            _ if query.url.is_empty() => Ok(None),
            _ => self.joined(query.url, Escaping::Percent, query.limits.depth, budget).map(Some),
        }
    }

    /// Reads it from the headers. The lines of a list or an object add up.
    pub(crate) fn in_headers<'a>(&self, headers: &'a HeaderMap, budget: &Budget<'_>) -> Found<'a> {
        let lines = headers.get_all(self.name.as_str()).into_iter();
        let mut lines =
            lines.map(|line| str::from_utf8(line.as_bytes()).map(str::trim_ascii).map_err(|_| NOT_UTF8));
        let Some(first) = lines.next().transpose()? else { return Ok(None) };
        let mut node = self.joined(first, Escaping::Header, DEPTH, budget)?;
        for line in lines {
            node = match (node, self.joined(line?, Escaping::Header, DEPTH, budget)?) {
                (Node::Map(mut members), Node::Map(more)) => {
                    members.extend(more);
                    Node::Map(members)
                }
                (before, more) if self.shape.list && self.content.is_none() => {
                    super::values::concatenate(before, more)
                }
                _ => return Err(REPEATED.into()),
            };
        }
        Ok(Some(self.standardized(node, Origin::Header, budget)))
    }

    /// Reads it from the cookies. An open object leaves those that are `taken` by something else.
    pub(crate) fn in_cookies<'a>(
        &self,
        headers: &'a HeaderMap,
        budget: &Budget<'_>,
        taken: &dyn Fn(&str) -> bool,
    ) -> Found<'a> {
        let escaping = if self.style == Style::Cookie { Escaping::None } else { Escaping::Percent };
        let lines = headers.get_all(COOKIE).into_iter();
        // Split as bytes, so that another application's cookie in another charset hides none of ours.
        let pairs = lines.flat_map(|line| line.as_bytes().split(|byte| *byte == b';'));
        let pairs = pairs.filter_map(|pair| str::from_utf8(pair).ok()?.split_once('='));
        let mut fields = pairs.map(|(key, value)| {
            let value = value.trim_ascii();
            let unquoted = value.strip_prefix('"').and_then(|value| value.strip_suffix('"'));
            let value = unquoted.filter(|_| !matches!(self.content, Some(Content::Json))).unwrap_or(value);
            Field { value: Raw::Text(value), ..Field::new(key.trim_ascii(), escaping) }
        });
        // A browser sends the cookie of the longest path first, so of a repeated one that counts.
        let found = if self.spreads() {
            let is_list =
                |key: &str| self.shape.ty.property(key).is_some_and(|ty| ty.typed_kinds() == Kinds::ARRAY);
            let mut seen = std::collections::HashSet::new();
            self.gather(
                fields.filter(|it| seen.insert(it.key.clone()) || is_list(&it.key)),
                escaping,
                DEPTH,
                budget,
                taken,
            )
        } else if self.shape.list && self.explode && self.content.is_none() {
            self.gather(fields, escaping, DEPTH, budget, taken)
        } else {
            self.gather(
                fields.find(|field| field.key == self.name).into_iter(),
                escaping,
                DEPTH,
                budget,
                taken,
            )
        };
        Ok(found?.map(|node| self.standardized(node, Origin::Url, budget)))
    }
}

/// Splits a query before `end`, or at its own end. `None` if an escape or another pair comes first.
#[inline]
fn plain_piece(text: &str, end: u8) -> Option<(&str, &str)> {
    match text.bytes().position(|byte| byte == end || matches!(byte, b'&' | b'%' | b'+')) {
        Some(at) if text.as_bytes().get(at) == Some(&end) => text.split_at_checked(at),
        Some(_) => None,
        None => Some((text, "")),
    }
}
