//! `/cities/:city/attractions/[:id]`

use specus::Recyclable;

use crate::atlas::{Atlas, Attraction, Language};

#[derive(Recyclable)]
pub struct Attractions {
    atlas: Atlas,
    /// The language in which attractions are read and written.
    #[bind(header, rename = "X-Language", default = "en")]
    language: Language,
}

#[specus::resource]
impl Attractions {
    pub fn new(atlas: &Atlas) -> Self {
        Self { atlas: atlas.clone(), language: Language::En }
    }

    /// Lists a city's attractions.
    #[get(city)]
    async fn list_attractions(&self, #[path] city: String) -> Option<Vec<Attraction>> {
        let atlas = self.atlas.read().await;
        let (_, all) = atlas.get(&city)?;
        Some(all.iter().filter(|it| it.language == Some(self.language)).cloned().collect())
    }

    /// Finds an attraction.
    #[get(city, id)]
    async fn find_attraction(&self, #[path] city: String, #[path] id: usize) -> Option<Attraction> {
        self.list_attractions(city).await?.into_iter().find(|it| it.id == Some(id))
    }

    /// Adds an attraction.
    #[post(city)]
    #[scopes("write")]
    async fn add_attraction(&self, #[path] city: String, #[body] new: Attraction) -> Option<Attraction> {
        let mut atlas = self.atlas.write().await;
        let (_, all) = atlas.get_mut(&city)?;
        all.push(Attraction { id: Some(all.len() + 1), language: Some(self.language), ..new });
        all.last().cloned()
    }
}
