//! A rate limit for each caller, which charges what the document says that an operation costs.

use std::collections::HashMap;
use std::net::IpAddr;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use specus::{Controller, Outcome, Request, Result};

use crate::error::GardenError;
use crate::state::Gardener;

const PERIOD: Duration = Duration::from_secs(60);
const ALLOWANCE: u64 = 60;

/// It counts in this process. Several processes would count in a store that they share.
#[derive(Default)]
pub struct Allowances(Mutex<Option<Period>>);

struct Period {
    end: Instant,
    spent: HashMap<Payer, u64>,
}

#[derive(PartialEq, Eq, Hash)]
enum Payer {
    Owner(i64),
    Stranger(Option<IpAddr>),
}

impl Controller for Allowances {
    async fn handle(&self, request: &mut Request) -> Result<Outcome> {
        let payer = match request.caller::<Gardener>()? {
            Some(gardener) => Payer::Owner(gardener.owner_id),
            None => Payer::Stranger(request.peer_addr().map(|peer| peer.ip())),
        };
        let cost =
            request.operation().and_then(|operation| operation.extension("x-cost")?.as_u64()).unwrap_or(1);

        let (now, mut period) = (Instant::now(), self.0.lock().unwrap_or_else(PoisonError::into_inner));
        period.take_if(|period| period.end <= now);
        let period = period.get_or_insert_with(|| Period { end: now + PERIOD, spent: HashMap::new() });
        let spent = period.spent.entry(payer).or_default();
        if *spent + cost > ALLOWANCE {
            return Err(GardenError::TooMany((period.end - now).as_secs() + 1).into());
        }
        *spent += cost;
        Ok(Outcome::Pass)
    }
}
