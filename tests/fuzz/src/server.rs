//! A router that binds something in every place, style and media type.

use specus::{Events, Items, Map, Request, Result, Router, Value};

use crate::models::{Home, Pet, Upload};

struct Pets;

#[specus::resource]
impl Pets {
    #[post]
    fn pet(&self, #[body(content = "*/*", encoding = {"codes": {"explode": false}})] _pet: Pet) {}

    #[put]
    fn any(&self, #[body(content = "*/*", ignore = ["id"], reject = ["secret"])] _any: Value) {}

    #[patch]
    fn list(&self, #[body(content = "*/*")] _homes: Vec<Home>) {}
}

struct Uploads;

#[specus::resource]
impl Uploads {
    #[post]
    fn upload(&self, #[body(content = "multipart/form-data")] _upload: Upload) {}
}

struct Streams;

#[specus::resource]
impl Streams {
    #[post]
    async fn items(&self, #[body(content = "*/*")] mut items: Items<Value>) -> Result<Vec<Value>> {
        let mut all = Vec::new();
        while let Some(item) = items.next().await {
            all.push(item?);
        }
        Ok(all)
    }

    #[put]
    async fn events(&self, #[body] mut events: Events<Home>) -> Result<Vec<Home>> {
        let mut all = Vec::new();
        while let Some(event) = events.next().await {
            all.push(event?.data);
        }
        Ok(all)
    }
}

struct Styles;

#[specus::resource]
impl Styles {
    #[get(simple, label, matrix)]
    fn path(
        &self,
        #[path] simple: Vec<i32>,
        #[path(style = "label", explode = true)] label: Map<String>,
        #[path(style = "matrix", explode = true)] matrix: Home,
    ) {
        drop((simple, label, matrix));
    }

    #[get]
    fn query(
        &self,
        #[query] form: Option<Pet>,
        #[query(explode = false)] joined: Option<Home>,
        #[query(style = "pipeDelimited")] piped: Option<Vec<String>>,
        #[query(style = "deepObject")] deep: Option<Pet>,
        #[query(content = "application/json")] json: Option<Home>,
    ) {
        drop((form, joined, piped, deep, json));
    }

    #[delete]
    fn head(
        &self,
        #[header] list: Option<Vec<String>>,
        #[header(explode = true)] object: Option<Map<i32>>,
        #[cookie] pet: Option<Pet>,
        #[cookie(style = "cookie")] home: Option<Home>,
        request: &Request,
    ) -> usize {
        drop((list, object, pet, home));
        request.accepted_types().len()
    }
}

pub fn router() -> Router {
    let mut router = Router::new();
    router.route("/pets").link(Pets);
    router.route("/uploads").link(Uploads);
    router.route("/streams").link(Streams);
    router.route("/styles/[:simple/:label/:matrix]").link(Styles);
    router
}
