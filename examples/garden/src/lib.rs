//! A whole service: its operations, and all that stands around them.

use std::time::Duration;

use specus::{Next, OperationInfo, Request, Response, Result, Router};
use specus_store::{Context, Managed};

use crate::allowance::Allowances;
use crate::state::{Garden, Gardener};
use crate::tables::{Bed, Owner, Sowing, Token};

/// What `build.rs` generates from the OpenAPI document.
#[allow(missing_docs)]
pub mod api {
    specus::include_api!();
}
mod allowance;
mod beds;
mod error;
mod owners;
mod state;
mod tables;

/// All that is served. It creates the tables that the database lacks.
pub async fn router(db: Context) -> Result<Router> {
    db.create_tables([Owner::table(), Token::table(), Bed::table(), Sowing::table()]).await?;
    let mut router = api::router(Garden { db: db.clone() });

    router
        .after_security()
        .around(audit)
        .link(Allowances::default())
        .around_with(db.clone(), Context::transact);
    router.before_tag("owners").around(async |request, next| {
        // A token must stay out of every cache.
        Ok(next.run(request).await.with_header("Cache-Control", "no-store"))
    });

    router.limits_mut().requests = Some(1000);
    router.limits_mut().operation_timeout = Some(Duration::from_secs(5));
    router.before_operation("sowBed").timeout(Duration::from_secs(20));

    router.request_ids(true).trace_context(true).trust_proxies(["127.0.0.1", "::1"]);
    router.base_path_from_document().outside_base_path(|root| {
        root.mount_docs("/docs");
        root.mount_health("/health").ready_when("database", db, async |db| Ok(db.ping().await?));
        root.mount_metrics("/metrics");
    });
    Ok(router)
}

/// Logs who has changed what, or tried to.
async fn audit(request: Request, next: Next) -> Result<Response> {
    let owner = request.caller::<Gardener>()?.map(|gardener| gardener.owner_id);
    let (operation, is_change) = (request.operation().map(OperationInfo::id), !request.method().is_safe());
    let response = next.run(request).await;
    if is_change {
        tracing::info!(target: "audit", owner, operation, status = response.status().as_u16());
    }
    Ok(response)
}
