//! The operations of a generated controller, ready to mount.

use std::fmt;
use std::sync::Arc;

use crate::channel::{Chain, Endpoint};
use crate::message::OperationInfo;

/// The operations of one generated controller, for [`Router::mount`](crate::Router::mount).
#[derive(Clone)]
#[must_use = "routes serve nothing until they are mounted"]
pub struct Routes {
    pub(crate) before: Chain,
    pub(crate) operations: Vec<Mounted>,
    /// Chains that were asked for by a name that no operation has: a startup error.
    pub(super) unmatched: Vec<(String, Chain)>,
}

/// One operation, with the chain that stands before it alone.
#[derive(Clone)]
pub(crate) struct Mounted {
    pub(crate) before: Chain,
    pub(crate) endpoint: Arc<dyn Endpoint>,
    pub(super) info: OperationInfo,
}

impl Routes {
    pub(crate) fn new(endpoints: impl IntoIterator<Item = Arc<dyn Endpoint>>) -> Self {
        let operations = endpoints.into_iter().map(|endpoint| Mounted {
            before: Chain::new(),
            info: OperationInfo::generated(endpoint.operation()),
            endpoint,
        });
        Self { before: Chain::new(), operations: operations.collect(), unmatched: Vec::new() }
    }

    /// The chain that stands before all of these operations.
    pub fn before(&mut self) -> &mut Chain {
        &mut self.before
    }

    /// The chain that stands before one operation, named by its id or its Rust method. An unknown name
    /// is a startup error.
    pub fn before_operation(&mut self, name: &str) -> &mut Chain {
        match self.position(name) {
            Some(index) => &mut self.operations[index].before,
            None => &mut pushed(&mut self.unmatched, (name.to_owned(), Chain::new())).1,
        }
    }

    pub(super) fn position(&self, name: &str) -> Option<usize> {
        let endpoints = || self.operations.iter().map(|mounted| mounted.endpoint.operation());
        endpoints()
            .position(|it| it.id() == Some(name))
            .or_else(|| endpoints().position(|it| it.name() == name))
    }
}

impl fmt::Debug for Routes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list()
            .entries(self.operations.iter().map(|operation| operation.endpoint.operation().name()))
            .finish()
    }
}

/// Adds an item and lends it.
pub(super) fn pushed<T>(items: &mut Vec<T>, item: T) -> &mut T {
    let index = items.len();
    items.push(item);
    &mut items[index]
}
