//! Which chains stand before an operation, and the order in which their links run.

use std::sync::Arc;

use super::guards::{Authenticate, timed};
use super::routes::Mounted;
use super::{Routes, Setup};
use crate::channel::{Chain, Cors, Endpoint, Handler};

/// The chains before one end, the router's own first.
pub(crate) struct Chains<'a> {
    setup: &'a Setup,
    chains: Vec<&'a Chain>,
}

/// What follows the links of the chains.
pub(super) enum End {
    /// Nothing: the last of those links answers.
    LastLink,
    Operation(Arc<dyn Endpoint>),
    /// A link of the runtime's own, for which there is no security and no time limit.
    Own(Arc<dyn Handler>),
}

impl Setup {
    pub(crate) fn chains_of<'a>(&'a self, chain: &'a Chain) -> Chains<'a> {
        Chains { setup: self, chains: vec![&self.before, chain] }
    }

    pub(crate) fn chains_of_operation<'a>(
        &'a self,
        routes: &'a Routes,
        operation: &'a Mounted,
    ) -> Chains<'a> {
        let mut all = self.chains_of(&routes.before);
        let tagged = self.tagged.iter().filter(|(tag, _)| operation.info.tags().contains(tag));
        all.chains.extend(tagged.map(|(_, chain)| chain).chain([&operation.before]));
        all
    }
}

impl<'a> Chains<'a> {
    /// The base path of their routes, which is empty if there is none.
    pub(crate) fn base_path(&self) -> &'a str {
        self.setup.base_path.as_deref().filter(|_| !self.is_outside_base_path()).unwrap_or_default()
    }

    /// Whether the router has a base path that their routes do without.
    pub(crate) fn is_outside_base_path(&self) -> bool {
        self.setup.base_path.is_some() && self.chains.iter().any(|chain| chain.is_outside_base_path)
    }

    /// Of a setting, the one nearest the end holds.
    pub(super) fn nearest<T>(&self, setting: impl Fn(&Chain) -> Option<T>) -> Option<T> {
        let parts = self.chains.iter().flat_map(|&chain| std::iter::once(chain).chain(chain.secured_parts()));
        parts.filter_map(setting).last()
    }

    /// The policy of a chain that ends in this link.
    pub(super) fn cors(&self, last: Option<&Arc<dyn Handler>>) -> Option<Cors> {
        let own = last.and_then(|link| link.hooks().cors());
        own.or_else(|| self.nearest(|chain| chain.cors.clone())).or_else(|| self.setup.cors.clone())
    }

    /// The links of a hand-written route, or those of a generated operation with that at their end.
    pub(crate) fn links(&self, operation: Option<&Arc<dyn Endpoint>>) -> Vec<Arc<dyn Handler>> {
        let mut links = self.before_security();
        let last = operation.map_or_else(|| links.pop(), |operation| Some(operation.clone()));
        links.extend(self.after_security().chain(last));
        links
    }

    /// The links that a request walks along, with those that the router adds.
    pub(super) fn walked(&self, end: End) -> Vec<Arc<dyn Handler>> {
        let limit =
            self.nearest(|chain| chain.timeout).unwrap_or(self.setup.settings.limits.operation_timeout);
        let mut links = self.before_security();
        let last: Option<Arc<dyn Handler>> = match end {
            End::Own(last) => return links.into_iter().chain([last]).collect(),
            End::LastLink => links.pop(),
            End::Operation(operation) => {
                if self.after_security().next().is_some() {
                    links.push(timed(Arc::new(Authenticate(operation.clone())), limit));
                }
                Some(operation)
            }
        };
        links.extend(self.after_security().chain(last.map(|last| timed(last, limit))));
        links
    }

    pub(super) fn before_security(&self) -> Vec<Arc<dyn Handler>> {
        self.chains.iter().flat_map(|chain| &chain.links).cloned().collect()
    }

    fn after_security(&self) -> impl Iterator<Item = Arc<dyn Handler>> {
        self.chains.iter().flat_map(|chain| chain.secured_parts()).flat_map(|chain| &chain.links).cloned()
    }
}
