//! The trait of an entity's type. It starts queries, and so lies beside them.

use specus::__private::store::Encode;
use specus::Model;

use super::{Field, Partial, Query};
use crate::entity::{Row, Table};
use crate::{Context, Result};

/// A model that is stored as a row of a table.
///
/// [Derive it](macro@crate::Managed), beside `Model`. The derive also gives the type a [`Field`]
/// constant for each of its fields, such as `User::EMAIL`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an entity",
    note = "derive `specus_store::Managed` for it; for a generated model, give its schema an `x-table`"
)]
pub trait Managed: Model {
    /// Its table, for [`Context::create_tables`] and [`Context::check_tables`].
    fn table() -> &'static Table;

    /// A query on all of its rows.
    fn query(context: &Context) -> Query<Self> {
        Query::new(context)
    }

    /// The object less one field, as the body of a response.
    fn without<T>(self, field: Field<Self, T>) -> Partial<Self> {
        Partial::from(self).without(field)
    }

    #[doc(hidden)]
    fn __read(row: &mut Row) -> Result<Self>;

    /// Every field, in the order of the columns.
    #[doc(hidden)]
    fn __fields(&self) -> Vec<&dyn Encode>;
}
