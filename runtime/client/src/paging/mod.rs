//! The items of an operation's pages, as one stream.

mod link;
mod next;
mod pointer;

use std::collections::HashSet;
use std::fmt;
use std::future::{poll_fn, ready};
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use futures_core::Stream;
use specus_core::Model;
use specus_core::fault::MessageError;
use specus_core::model::Strictness;
use specus_core::operation::{ReadResponse, ResponseReader, ResponseWriter};

use self::next::Pager;
use crate::error::{Error, Result, unsuccessful};
use crate::exchange::{Exchange, typed};
use crate::transport::BoxFuture;

/// The responses of an operation whose success is a page of a list.
#[diagnostic::on_unimplemented(
    message = "the document does not say how `{Self}` is paged",
    note = "give the operation `x-specus-pagination`, by an overlay if the document is not yours"
)]
pub trait Paged: ReadResponse + fmt::Debug + Sync {
    /// What the list holds.
    type Item: Model;
}

/// The items of all the pages of a call. It is a [`Stream`], and ends with its first error.
///
/// ```
/// use specus_client::client::{Paginator, Result};
///
/// async fn print_all(mut names: Paginator<String>) -> Result<()> {
///     while let Some(name) = names.next().await {
///         println!("{}", name?);
///     }
///     Ok(())
/// }
/// ```
#[must_use = "pages are asked for when their items are"]
pub struct Paginator<T> {
    items: std::vec::IntoIter<T>,
    next: Option<BoxFuture<Result<Self>>>,
}

impl<T: Model> Paginator<T> {
    pub(crate) fn new<R: Paged<Item = T>>(first: Result<Exchange>) -> Self {
        let first = first.map(|exchange| Pager { exchange, seen: HashSet::new() });
        Self { items: Vec::new().into_iter(), next: Some(fetching::<R>(first)) }
    }

    /// The next item.
    pub async fn next(&mut self) -> Option<Result<T>> {
        poll_fn(|context| Pin::new(&mut *self).poll_next(context)).await
    }

    /// All the items that are left.
    pub async fn into_vec(mut self) -> Result<Vec<T>> {
        let mut all = Vec::new();
        while let Some(item) = self.next().await {
            all.push(item?);
        }
        Ok(all)
    }
}

fn fetching<R: Paged>(pager: Result<Pager>) -> BoxFuture<Result<Paginator<R::Item>>> {
    match pager {
        Ok(pager) => Box::pin(fetch::<R>(pager)),
        Err(error) => Box::pin(ready(Err(error))),
    }
}

async fn fetch<R: Paged>(mut pager: Pager) -> Result<Paginator<R::Item>> {
    let (operation, sent) = (pager.exchange.operation, pager.exchange.draft.try_clone());
    let mut reader = pager.exchange.receive().await?;
    let mut json = reader.json().map(String::from);
    // Only the items are kept, so the rest of a page is read where there is a reason to.
    let (status, is_strict) =
        (reader.status(), pager.exchange.settings.reading.strictness == Strictness::Strict);
    if json.is_none() || is_strict || !status.is_success() {
        let page: R;
        (page, reader) = typed(reader, operation.route)?;
        if !status.is_success() {
            return Err(unsuccessful(status, page).of_route(operation.route));
        }
        let as_json = || page.write(ResponseWriter::new(R::outputs(), &[])).body.to_value();
        json = json.or_else(|| as_json().map(|value| value.to_string()));
    }
    let json = json.filter(|json| !json.is_empty()).unwrap_or_else(|| "null".to_owned());
    let items: Vec<R::Item> = match items(&reader, &json, &operation.declared.paging.items) {
        Ok(items) => items,
        Err(error) => return Err(Error::unreadable(error, reader.into_response()).of_route(operation.route)),
    };
    let next = pager.advance(sent, &reader.head().headers, &json, items.len());
    let next = next.map_err(|error| error.of_route(operation.route)).transpose().map(fetching::<R>);
    Ok(Paginator { items: items.into_iter(), next })
}

/// A page without its list has no items.
fn items<T: Model>(reader: &ResponseReader, json: &str, at: &str) -> Result<Vec<T>, MessageError> {
    let Some(list) = pointer::find(json, at)? else { return Ok(Vec::new()) };
    reader.part(list).map_err(|mut error| {
        if let MessageError::Invalid(faults) = &mut error {
            faults.iter_mut().for_each(|fault| fault.pointer = Some(format!("{at}{}", fault.place())));
        }
        error
    })
}

/// Its items are never pinned.
impl<T> Unpin for Paginator<T> {}

impl<T> Stream for Paginator<T> {
    type Item = Result<T>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Result<T>>> {
        if let Some(item) = self.items.next() {
            return Poll::Ready(Some(Ok(item)));
        }
        let Some(next) = &mut self.next else { return Poll::Ready(None) };
        let page = ready!(next.as_mut().poll(context));
        self.next = None;
        *self = page?;
        match self.items.next() {
            Some(item) => Poll::Ready(Some(Ok(item))),
            None if self.next.is_none() => Poll::Ready(None),
            // A service in the same process may have empty pages without end, and never make us wait.
            None => {
                context.waker().wake_by_ref();
                Poll::Pending
            }
        }
    }
}

impl<T> fmt::Debug for Paginator<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Paginator").finish_non_exhaustive()
    }
}
