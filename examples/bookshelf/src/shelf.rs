//! The operations. Each sees only what the document allows, so none checks its input.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicI64, Ordering};

use specus::{Caller, Request, ResourceController, Response, Result};
use tokio::sync::RwLock;

use crate::api::Security;
use crate::api::books::*;
use crate::api::models::{Book, BookChange, NewBook, Status};

#[derive(Default)]
pub struct Shelf {
    books: RwLock<BTreeMap<i64, Book>>,
    last_id: AtomicI64,
    /// Without one, nobody is the librarian.
    token: Option<String>,
}

impl Shelf {
    pub fn new(token: Option<String>) -> Self {
        Self { token, ..Self::default() }
    }
}

impl ResourceController for Shelf {}

impl Security for Shelf {
    type Identity = ();

    async fn librarian(&self, _: &Request, token: &str, _scopes: &[&str]) -> Result<()> {
        if self.token.as_deref() == Some(token) { Ok(()) } else { Err(Response::unauthorized().into()) }
    }
}

impl BooksController for Shelf {
    async fn list_books(&self, _: &mut Request, input: ListBooks) -> Result<ListBooksResponse> {
        let books = self.books.read().await;
        let wanted = books.values().filter(|book| input.status.is_none_or(|status| book.status == status));
        Ok(ListBooksResponse::Ok(wanted.take(input.limit.try_into()?).cloned().collect()))
    }

    async fn add_book(&self, _: &mut Request, input: AddBook) -> Result<AddBookResponse> {
        let NewBook { title, status, rating } = input.body;
        let id = self.last_id.fetch_add(1, Ordering::Relaxed) + 1;
        let book = Book { id, title, status: status.unwrap_or(Status::Unread), rating };
        self.books.write().await.insert(id, book.clone());
        Ok(AddBookResponse::Created { body: book, location: format!("/books/{id}") })
    }

    async fn get_book(&self, _: &mut Request, input: GetBook) -> Result<GetBookResponse> {
        Ok(self
            .books
            .read()
            .await
            .get(&input.id)
            .cloned()
            .map_or(GetBookResponse::NotFound, GetBookResponse::Ok))
    }

    async fn change_book(&self, _: &mut Request, input: ChangeBook) -> Result<ChangeBookResponse> {
        let mut books = self.books.write().await;
        let Some(book) = books.get_mut(&input.id) else { return Ok(ChangeBookResponse::NotFound) };
        let BookChange { title, status, rating } = input.body;
        if let Some(title) = title {
            book.title = title;
        }
        book.status = status.unwrap_or(book.status);
        rating.apply_to(&mut book.rating);
        Ok(ChangeBookResponse::Ok(book.clone()))
    }

    async fn remove_book(
        &self,
        _: &mut Request,
        _: Caller<()>,
        input: RemoveBook,
    ) -> Result<RemoveBookResponse> {
        Ok(match self.books.write().await.remove(&input.id) {
            Some(_) => RemoveBookResponse::NoContent,
            None => RemoveBookResponse::NotFound,
        })
    }
}
