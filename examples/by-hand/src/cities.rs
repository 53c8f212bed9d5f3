//! `/cities/[:city]`

use specus::Responses;

use crate::atlas::{Atlas, City};

#[derive(Responses)]
enum Added {
    /// The city was added.
    Created {
        body: City,
        #[header("Location")]
        location: String,
    },
    /// A city has that name already.
    Conflict,
}

pub struct Cities {
    atlas: Atlas,
}

#[specus::resource]
impl Cities {
    pub fn new(atlas: &Atlas) -> Self {
        Self { atlas: atlas.clone() }
    }

    /// Lists the cities by name.
    #[get]
    async fn list_cities(
        &self,
        /// How many to return.
        #[query(minimum = 1, maximum = 100, default = 20)]
        limit: usize,
    ) -> Vec<City> {
        self.atlas.read().await.values().take(limit).map(|(city, _)| city.clone()).collect()
    }

    /// Finds a city.
    #[get(city)]
    async fn find_city(&self, #[path] city: String) -> Option<City> {
        self.atlas.read().await.get(&city).map(|(city, _)| city.clone())
    }

    /// Adds a city.
    #[post]
    #[scopes("write")]
    async fn add_city(&self, #[body] city: City) -> Added {
        let mut atlas = self.atlas.write().await;
        if atlas.contains_key(&city.name) {
            return Added::Conflict;
        }
        atlas.insert(city.name.clone(), (city.clone(), Vec::new()));
        Added::Created { location: format!("/cities/{}", city.name), body: city }
    }

    /// Removes a city.
    ///
    /// Its attractions go with it.
    #[delete(city)]
    #[scopes("write")]
    async fn remove_city(&self, #[path] city: String) -> Option<()> {
        self.atlas.write().await.remove(&city).map(drop)
    }
}
