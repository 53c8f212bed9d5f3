//! The models, and where they are kept.

use std::collections::BTreeMap;
use std::sync::Arc;

use specus::Model;
use tokio::sync::RwLock;

/// Stands in for a database: the cities by name, each with its attractions.
pub type Atlas = Arc<RwLock<BTreeMap<String, (City, Vec<Attraction>)>>>;

/// A city of the atlas.
#[derive(Clone, Model)]
pub struct City {
    #[model(pattern = "^[A-Za-z-]+$", max_length = 80)]
    pub name: String,
    /// The year, which is negative before the common era.
    pub founded: Option<i32>,
}

/// The language of a text.
#[derive(Clone, Copy, PartialEq, Model)]
#[model(rename_all = "lowercase")]
pub enum Language {
    En,
    La,
}

/// Something to see.
#[derive(Clone, Model)]
pub struct Attraction {
    #[model(read_only)]
    pub id: Option<usize>,
    #[model(read_only)]
    pub language: Option<Language>,
    #[model(min_length = 1)]
    pub title: String,
}
