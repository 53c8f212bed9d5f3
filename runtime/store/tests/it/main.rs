//! The store's suite. It runs on SQLite, or on the PostgreSQL that `SPECUS_TEST_POSTGRES_URL` names.

#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod cancellation;
mod columns;
mod export;
mod failures;
mod hooks;
mod large_filters;
mod lists;
mod managed;
mod pages;
mod prepared;
mod queries;
mod released;
mod support;
mod tables;
mod transactions;
mod validations;
