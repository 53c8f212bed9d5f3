//! The query parameters of a list, and the link to its next page.

use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use specus::__private::store::Node;
use specus::__private::{Binder, Inputs};
use specus::http::Uri;
use specus::{Bindings, Fault, Location, Request};

use crate::entity::declaration::Reason;
use crate::entity::{Cell, Table};
use crate::query::{Order, Position, Term};
use crate::{Managed, Query, Result};

#[derive(Bindings)]
#[bind(rename_all = "camelCase")]
struct Parameters {
    /// The most objects to return. Larger counts are cut to the largest page.
    #[bind(query, minimum = 1)]
    count: Option<i64>,
    /// How many objects to skip.
    #[bind(query, minimum = 0)]
    offset: Option<i64>,
    /// A field and a direction. Further ones break ties.
    #[bind(query)]
    sort_by: Option<Vec<String>>,
    /// The field to page by. It needs `pageAfter` or `pagePrior`.
    #[bind(query)]
    page_by: Option<String>,
    /// Gives the objects whose `pageBy` field is greater, ascending. `null` means from the start.
    #[bind(query)]
    page_after: Option<String>,
    /// Gives the objects whose `pageBy` field is smaller, descending. `null` means from the end.
    #[bind(query)]
    page_prior: Option<String>,
    /// The key of the last object seen, so that others which tie with it are not lost. It is followed by
    /// `,null` if that object's `pageBy` field is null. The `Link` header sets it.
    #[bind(query)]
    page_key: Option<String>,
}

/// The parameters, with their fields looked up and their bounds parsed.
pub(super) struct Listing<E> {
    count: Option<u64>,
    offset: u64,
    sorts: Vec<Term>,
    page: Option<Term>,
    start: Option<Position>,
    entity: std::marker::PhantomData<fn() -> E>,
}

impl<E: Managed> Bindings for Listing<E> {
    fn __inputs() -> &'static Inputs {
        Parameters::__inputs()
    }

    fn __bind(request: &mut Request, binder: &mut Binder<'_>) -> Option<Self> {
        let (parameters, table) = (Parameters::__bind(request, binder)?, E::table());
        let mut refuse =
            |(name, reason): Refused| binder.refuse(Fault::parameter(Location::Query, name, reason));
        let sorts = parameters.sort_by.iter().flatten();
        let sorts = sorts.filter_map(|text| sort(table, text).map_err(&mut refuse).ok()).collect();
        let (page, start) = parameters.page(table).map_err(&mut refuse).ok()?.unzip();
        Some(Self {
            count: parameters.count.map(i64::unsigned_abs),
            offset: parameters.offset.map_or(0, i64::unsigned_abs),
            sorts,
            page,
            start: start.flatten(),
            entity: std::marker::PhantomData,
        })
    }
}

/// A parameter, and what is wrong with it.
type Refused = (&'static str, Reason);

/// A private field and an unknown one get the same answer.
fn field(table: &Table, parameter: &'static str, name: &str) -> Result<usize, Refused> {
    table.sortable(name).ok_or_else(|| {
        (parameter, format!("must name one of the fields {}", table.sortable_names().join(", ")).into())
    })
}

fn sort(table: &Table, text: &str) -> Result<Term, Refused> {
    let (name, order) = match text.rsplit_once(',') {
        Some((name, "asc")) => (name, Order::Ascending),
        Some((name, "desc")) => (name, Order::Descending),
        _ => return Err(("sortBy", "must be a field, a comma, and `asc` or `desc`".into())),
    };
    Ok(Term { column: field(table, "sortBy", name)?, order })
}

fn bound_name(order: Order) -> &'static str {
    if order == Order::Ascending { "pageAfter" } else { "pagePrior" }
}

impl Parameters {
    fn page(&self, table: &Table) -> Result<Option<(Term, Option<Position>)>, Refused> {
        let (name, bound, order) = match (&self.page_by, &self.page_after, &self.page_prior) {
            (None, None, None) if self.page_key.is_none() => return Ok(None),
            (None, ..) => {
                return Err(("pageBy", "is required by `pageAfter`, `pagePrior` and `pageKey`".into()));
            }
            (Some(name), Some(bound), None) => (name, bound, Order::Ascending),
            (Some(name), None, Some(bound)) => (name, bound, Order::Descending),
            (Some(_), ..) => return Err(("pageBy", "needs either `pageAfter` or `pagePrior`".into())),
        };
        let column = field(table, "pageBy", name)?;
        let parse = |column: usize, parameter, text: &str| {
            table.columns[column].parse(&Node::Text(text.into())).map_err(|reason| (parameter, reason))
        };
        let value = || parse(column, bound_name(order), bound);
        let key = |text| parse(table.key, "pageKey", text).map(Some);
        let start = match self.page_key.as_deref().map(|text| (text, text.strip_suffix(",null"))) {
            None if bound == "null" => None,
            None => Some(Position { value: value()?, key: None }),
            // With a key there is a bound, so `null` is then the text that it spells.
            Some((text, None)) => Some(Position { value: value()?, key: key(text)? }),
            Some((_, Some(text))) if bound == "null" => Some(Position { value: Cell::Null, key: key(text)? }),
            Some(_) => return Err(("pageKey", "may end in `,null` only where the bound is `null`".into())),
        };
        Ok(Some((Term { column, order }, start)))
    }
}

/// A longer bound would make a header that clients and proxies refuse.
const LONGEST_BOUND: usize = 1000;

const IN_VALUE: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b':');
const IN_LINK: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'\\').add(b';');

impl<E: Managed> Listing<E> {
    pub(super) fn apply(&self, mut query: Query<E>, largest_page: u32) -> Query<E> {
        let plan = &mut query.plan;
        (plan.page, plan.start) = (self.page, self.start.clone().map(Ok));
        plan.sorts.clone_from(&self.sorts);
        query.offset(self.offset).limit(self.count.unwrap_or(u64::MAX).min(largest_page.into()))
    }

    /// The objects, and a `Link` to the rest if there are more. A hook may have changed the query.
    pub(super) async fn fetch(&self, query: Query<E>, uri: &Uri) -> Result<(Vec<E>, Option<String>)> {
        let plan = &query.plan;
        let Some(limit) = plan.limit else { return Ok((query.fetch().await?, None)) };
        let is_own_order = plan.sorts.is_empty() && plan.page == self.page;
        let is_own_start = plan.start == self.start.clone().map(Ok) && plan.offset == self.offset;
        let page = self.page.filter(|_| is_own_order && is_own_start);

        let mut objects = query.limit(limit.saturating_add(1)).fetch().await?;
        let is_cut = objects.len() as u64 > limit && objects.pop().is_some();
        let Some(last) = objects.last().filter(|_| is_cut) else { return Ok((objects, None)) };
        // A row's value and key say where the next page starts only in an order by just these two.
        let link = match page.and_then(|page| behind(last, page)) {
            Some(bound) => link(uri, &["offset", "pageAfter", "pagePrior", "pageKey"], &bound),
            None => link(uri, &["offset"], &format!("offset={}", self.offset.saturating_add(limit))),
        };
        Ok((objects, Some(link)))
    }
}

/// The parameters of the page that starts behind an object.
fn behind<E: Managed>(object: &E, page: Term) -> Option<String> {
    let (table, position) = (E::table(), Position::of(object, page.column).ok()?);
    let value = table.columns[page.column].spell(&position.value)?;
    let value = utf8_percent_encode(&value, IN_VALUE).to_string();
    let key = table.key_column().spell(&position.key?)?;
    let suffix = if position.value == Cell::Null { "%2Cnull" } else { "" };
    (value.len() <= LONGEST_BOUND)
        .then(|| format!("{}={value}&pageKey={key}{suffix}", bound_name(page.order)))
}

/// A link to the request's own URL, with some parameters replaced. The others may be a hook's.
fn link(uri: &Uri, replaced: &[&str], parameters: &str) -> String {
    let is_kept = |pair: &&str| {
        let name = percent_decode_str(pair.split('=').next().unwrap_or_default()).decode_utf8_lossy();
        !pair.is_empty() && !replaced.contains(&&*name)
    };
    let kept = uri.query().unwrap_or_default().split('&').filter(is_kept);
    let target = format!("{}?{}", uri.path(), kept.chain([parameters]).collect::<Vec<_>>().join("&"));
    format!("<{}>; rel=\"next\"", utf8_percent_encode(&target, IN_LINK))
}
