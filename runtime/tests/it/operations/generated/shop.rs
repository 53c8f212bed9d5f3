//! An implementation of the API, which says what it was given.

use specus::{
    Basic, Caller, Outcome, PeerCertificates, Request, ResourceController, Response, Result, Router,
    StatusCode,
};

use super::api::models::Pet;
use super::api::pets::{GetPet, Named, Nothing, PetResponse, PetsController, PutPet, Search};
use super::api::vault::VaultController;
use super::api::{self, Security};
use crate::operations::Journal;

struct Shop(Journal);

pub fn shop() -> (Router, Journal) {
    let journal = Journal::default();
    (api::router(Shop(journal.clone())), journal)
}

impl ResourceController for Shop {
    fn did_add_to_channel(&self) {
        self.0.note("added");
    }

    async fn will_process_request(&self, request: &mut Request) -> Result<Outcome> {
        Ok(if request.header("X-Closed").is_some() { Response::gone().into() } else { Outcome::Pass })
    }

    fn will_decode_request_body(&self, _: &mut Request) -> Result<()> {
        self.0.note("body");
        Ok(())
    }

    fn will_send_response(&self, _: &Request, response: &mut Response) {
        response.set_header("X-Shop", "1");
    }
}

fn named(name: impl Into<String>) -> Result<Named> {
    Ok(Named::Ok(name.into()))
}

impl PetsController for Shop {
    async fn get_pet(&self, _: &mut Request, GetPet { id, copies, title }: GetPet) -> Result<PetResponse> {
        Ok(match id {
            7 => PetResponse::Ok(Pet { name: format!("{title:?} Argos x{copies}"), chip: None }),
            _ => PetResponse::Default(StatusCode::GONE, "ran off".into()),
        })
    }

    async fn put_pet(&self, _: &mut Request, PutPet { id, body }: PutPet) -> Result<PetResponse> {
        Ok(PetResponse::Ok(Pet { name: format!("{id} {}", body.name), ..body }))
    }

    async fn search(&self, _: &mut Request, input: Search) -> Result<Named> {
        named(format!("search {}", input.body))
    }

    async fn discover(&self, _: &mut Request, _: Nothing) -> Result<Named> {
        named("discover")
    }

    async fn plain(&self, _: &mut Request, _: Nothing) -> Result<Named> {
        named("plain")
    }

    async fn beta(&self, _: &mut Request, _: Nothing) -> Result<Named> {
        named("beta")
    }

    async fn feed(&self, _: &mut Request, _: Nothing) -> Result<Named> {
        named("feed")
    }

    async fn import(&self, _: &mut Request, _: Search) -> Result<Named> {
        named("import")
    }
}

impl VaultController for Shop {
    async fn either(&self, _: &mut Request, caller: Caller<String>, _: Search) -> Result<Named> {
        named(caller.into_inner())
    }

    async fn both(&self, _: &mut Request, caller: Caller<String>, _: Nothing) -> Result<Named> {
        named(Vec::from_iter(caller.iter().map(|(scheme, who)| format!("{scheme}={who}"))).join(" "))
    }

    async fn optional(&self, _: &mut Request, caller: Option<Caller<String>>, _: Nothing) -> Result<Named> {
        named(caller.map_or("anonymous".into(), Caller::into_inner))
    }

    async fn closed(&self, _: &mut Request, _: Nothing) -> Result<Named> {
        named("open")
    }

    async fn lobby(&self, _: &mut Request, _: Nothing) -> Result<Named> {
        named("welcome")
    }
}

impl Shop {
    /// The credential says how it is judged.
    fn judge(&self, credential: &str, scopes: &[&str]) -> Result<String> {
        self.0.note(format!("{credential} {scopes:?}"));
        match credential {
            "unknown" => Err(Response::unauthorized().into()),
            "weak" => Err(Response::forbidden().into()),
            "outage" => Err("the directory is down".into()),
            other => Ok(other.to_owned()),
        }
    }
}

impl Security for Shop {
    type Identity = String;

    async fn oauth(&self, _: &Request, token: &str, scopes: &[&str]) -> Result<String> {
        self.judge(token, scopes)
    }

    async fn basic(&self, _: &Request, credentials: &Basic, scopes: &[&str]) -> Result<String> {
        self.judge(&format!("{}/{}", credentials.username, credentials.password), scopes)
    }

    async fn site(&self, _: &Request, key: &str, scopes: &[&str]) -> Result<String> {
        self.judge(key, scopes)
    }

    async fn ticket(&self, _: &Request, key: &str, scopes: &[&str]) -> Result<String> {
        self.judge(key, scopes)
    }

    async fn key(&self, _: &Request, key: &str, scopes: &[&str]) -> Result<String> {
        self.judge(key, scopes)
    }

    async fn digest(&self, _: &Request, credentials: &str, scopes: &[&str]) -> Result<String> {
        self.judge(credentials, scopes)
    }

    async fn mtls(&self, _: &Request, chain: &PeerCertificates, scopes: &[&str]) -> Result<String> {
        self.judge(str::from_utf8(chain.leaf())?, scopes)
    }
}
