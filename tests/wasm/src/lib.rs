//! Makes calls, and gives a line for what each came to. `test.cjs` has the server and the right lines.

mod api {
    specus::include_api!();
}

use std::time::Duration;

use api::models::Pet;
use api::notes::ReadNote;
use api::pets::{AddPet, GetPet, ListPets};
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

#[wasm_bindgen]
pub async fn calls(base_url: String) -> Result<Vec<String>, JsError> {
    let shop =
        api::Client::new(&base_url)?.with_bearer_auth("token").with_header_key("key").with_query_key("key");
    let pets = shop.pets();
    let late = pets.get_pet(GetPet::new(2)).timeout(Duration::from_millis(50)).await;
    Ok(vec![
        pets.get_pet(GetPet::new(1)).await?.success()?.name,
        pets.add_pet(AddPet::new(Pet::new("Tom".into()))).await?.success()?.name,
        pets.list_pets(ListPets::default()).items().into_vec().await?.len().to_string(),
        format!("{:?}", pets.watch_events().await?.success()?.next().await.transpose()?),
        shop.notes().read_note(ReadNote::new("a")).await?.success()?,
        format!("{:?}", late.err().map(|error| error.kind())),
    ])
}
