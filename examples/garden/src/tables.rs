//! What is stored.

use specus::Model;
use specus_store::Managed;

#[derive(Model, Managed)]
pub struct Owner {
    #[managed(primary_key)]
    pub id: i64,
    #[managed(unique)]
    pub name: String,
}

#[derive(Model, Managed)]
pub struct Token {
    #[managed(primary_key)]
    pub id: i64,
    #[managed(references = Owner, on_delete = cascade)]
    pub owner_id: i64,
    /// Only its hash is kept, so that a copy of the database lets nobody in.
    #[managed(unique)]
    pub hash: String,
}

#[derive(Model, Managed)]
#[managed(unique(owner_id, name))]
pub struct Bed {
    #[managed(primary_key)]
    pub id: i64,
    #[managed(references = Owner, on_delete = cascade)]
    pub owner_id: i64,
    pub name: String,
}

#[derive(Model, Managed)]
#[managed(unique(bed_id, row))]
pub struct Sowing {
    #[managed(primary_key)]
    pub id: i64,
    #[managed(references = Bed, on_delete = cascade)]
    pub bed_id: i64,
    pub row: i64,
    pub kind: String,
}
