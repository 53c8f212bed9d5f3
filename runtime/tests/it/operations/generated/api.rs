//! A small API, in the generator's manner.

use std::sync::Arc;

use specus::{Basic, PeerCertificates, Request, Result, Router};

pub mod models {
    #[derive(Debug, Clone, PartialEq, specus::Model)]
    pub struct Pet {
        #[model(min_length = 1)]
        pub name: String,
        #[model(write_only)]
        pub chip: Option<String>,
    }
}

pub mod pets {
    use specus::{Bindings, Request, ResourceController, Responses, Result, StatusCode};

    use super::{models, notes};

    #[specus::controller(api = notes::API, tag = "pets")]
    pub trait PetsController: ResourceController {
        /// Finds a pet.
        ///
        /// By its number.
        #[operation(GET "/pets/{id}", id = "getPet", notes = notes::GET_PET)]
        async fn get_pet(&self, request: &mut Request, input: GetPet) -> Result<PetResponse>;

        #[operation(PUT "/pets/{id}", id = "putPet")]
        async fn put_pet(&self, request: &mut Request, input: PutPet) -> Result<PetResponse>;

        #[operation(QUERY "/pets")]
        async fn search(&self, request: &mut Request, input: Search) -> Result<Named>;

        #[operation("M-SEARCH" "/pets")]
        async fn discover(&self, request: &mut Request, input: Nothing) -> Result<Named>;

        #[operation(POST "/pets")]
        async fn plain(&self, request: &mut Request, input: Nothing) -> Result<Named>;

        #[operation(POST "/pets?beta=true")]
        async fn beta(&self, request: &mut Request, input: Nothing) -> Result<Named>;

        #[operation(POST "/pets#Feed", when = {"header": {"X-Target": "Feed"}, "query": {"v": 2}})]
        async fn feed(&self, request: &mut Request, input: Nothing) -> Result<Named>;

        #[operation(POST "/pets#Import")]
        async fn import(&self, request: &mut Request, input: Search) -> Result<Named>;
    }

    #[derive(Debug, Bindings)]
    pub struct GetPet {
        #[bind(path, minimum = 1)]
        pub id: i32,
        #[bind(query, maximum = 9, default = 1)]
        pub copies: i32,
        #[bind(header, rename = "X-Title")]
        pub title: Option<String>,
    }

    #[derive(Debug, Bindings)]
    pub struct PutPet {
        #[bind(body)]
        pub body: models::Pet,
        #[bind(path)]
        pub id: i32,
    }

    #[derive(Debug, Bindings)]
    pub struct Search {
        #[bind(body, content = "text/plain")]
        pub body: String,
    }

    #[derive(Debug, Bindings)]
    pub struct Nothing;

    #[derive(Debug, Responses)]
    pub enum PetResponse {
        Ok(models::Pet),
        #[response(content = "text/plain")]
        Default(StatusCode, String),
    }

    #[derive(Debug, Responses)]
    pub enum Named {
        #[response(content = "text/plain")]
        Ok(String),
    }
}

pub mod vault {
    use specus::{Caller, Request, ResourceController, Result};

    use super::pets::{Named, Nothing, Search};
    use super::{Security, notes};

    #[specus::controller(api = notes::API, security = [{"undefined": []}])]
    pub trait VaultController: ResourceController + Security {
        #[operation(POST "/either", security = [{"oauth": ["read", "write"]}, {"basic": []}])]
        async fn either(
            &self,
            request: &mut Request,
            caller: Caller<Self::Identity>,
            input: Search,
        ) -> Result<Named>;

        #[operation(GET "/both", security = [{"site": [], "oauth": []}, {"ticket": [], "oauth": []}])]
        async fn both(
            &self,
            request: &mut Request,
            caller: Caller<Self::Identity>,
            input: Nothing,
        ) -> Result<Named>;

        #[operation(GET "/optional", security = [{}, {"key": []}, {"digest": []}, {"mtls": []}, {"ticket": []}])]
        async fn optional(
            &self,
            request: &mut Request,
            caller: Option<Caller<Self::Identity>>,
            input: Nothing,
        ) -> Result<Named>;

        #[operation(GET "/closed")]
        async fn closed(&self, request: &mut Request, input: Nothing) -> Result<Named>;

        #[operation(GET "/lobby", security = [])]
        async fn lobby(&self, request: &mut Request, input: Nothing) -> Result<Named>;
    }
}

#[specus::security]
pub trait Security: Send + Sync + 'static {
    type Identity: Send + Sync + 'static;

    #[scheme("oauth", bearer)]
    async fn oauth(&self, request: &Request, token: &str, scopes: &[&str]) -> Result<Self::Identity>;

    #[scheme("basic", basic)]
    async fn basic(&self, request: &Request, credentials: &Basic, scopes: &[&str]) -> Result<Self::Identity>;

    #[scheme("site", header = "X-Site-Key")]
    async fn site(&self, request: &Request, key: &str, scopes: &[&str]) -> Result<Self::Identity>;

    #[scheme("ticket", cookie = "ticket")]
    async fn ticket(&self, request: &Request, key: &str, scopes: &[&str]) -> Result<Self::Identity>;

    #[scheme("key", query = "key")]
    async fn key(&self, request: &Request, key: &str, scopes: &[&str]) -> Result<Self::Identity>;

    #[scheme("digest", http = "digest")]
    async fn digest(&self, request: &Request, credentials: &str, scopes: &[&str]) -> Result<Self::Identity>;

    #[scheme("mtls", mutual_tls)]
    async fn mtls(
        &self,
        request: &Request,
        chain: &PeerCertificates,
        scopes: &[&str],
    ) -> Result<Self::Identity>;
}

pub fn router<S: pets::PetsController + vault::VaultController>(service: S) -> Router {
    let (service, mut router) = (Arc::new(service), Router::new());
    router.mount(pets::shared_routes(service.clone()));
    router.mount(vault::shared_routes(service));
    router
}

pub mod notes {
    use specus::generated::Api;

    pub static API: Api = Api::new(
        HEAD,
        &[&super::pets::CONTROLLER, &super::vault::CONTROLLER],
        &[Api::model::<super::models::Pet>],
    )
    .secured(&super::SECURITY);

    const HEAD: &str = r#"{"openapi": "3.2.0", "info": {"title": "Pets", "version": "1"}, "paths": {}}"#;

    pub const GET_PET: &str = r#"{"x-cost": 3}"#;
}
