//! The ready-made controllers.

mod document;
mod hooks;
mod key;
mod listing;
mod managed;
mod prepared;

use specus::__private::Placement;

pub use hooks::ManagedHooks;
pub use managed::ManagedObjectController;
pub use prepared::QueryController;

use crate::{Context, Table};

/// Checking a table has to wait for the database, which startup cannot. It can insist that it was done.
fn demand_checked(context: &Context, table: &Table, placement: &mut Placement<'_>) {
    if !context.has_checked(table) {
        let (name, entity) = (table.name, &table.entity);
        placement.error(format!(
            "the table `{name}` has not been checked against `{entity}`: \
             pass it to the context's `create_tables` or `check_tables` first"
        ));
    }
}
