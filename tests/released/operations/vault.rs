//! Each kind of security scheme, required by a controller or by an operation.

use specus::{Basic, Caller, PeerCertificates, Request, Result};

use super::api::Security;
use super::api::vault::*;
use super::{Works, mock, real};

impl Security for Works {
    type Identity = String;

    async fn basic(&self, _: &Request, credentials: &Basic, _: &[&str]) -> Result<String> {
        Ok(format!("{} {}", credentials.username, credentials.password))
    }

    async fn digest(&self, _: &Request, credentials: &str, _: &[&str]) -> Result<String> {
        Ok(format!("digest {credentials}"))
    }

    async fn token(&self, _: &Request, token: &str, scopes: &[&str]) -> Result<String> {
        Ok(format!("{token} {scopes:?}"))
    }

    async fn tls(&self, _: &Request, _: &PeerCertificates, _: &[&str]) -> Result<String> {
        Ok("certified".to_owned())
    }

    async fn in_query(&self, _: &Request, key: &str, _: &[&str]) -> Result<String> {
        Ok(format!("query {key}"))
    }

    async fn in_cookie(&self, _: &Request, key: &str, _: &[&str]) -> Result<String> {
        Ok(format!("cookie {key}"))
    }
}

impl VaultController for Works {
    async fn look_in(&self, _: &mut Request, caller: Caller<String>, _: LookIn) -> Result<LookInResponse> {
        Ok(LookInResponse::Ok(caller.to_string()))
    }

    async fn fill_up(&self, _: &mut Request, caller: Caller<String>, _: FillUp) -> Result<FillUpResponse> {
        Ok(FillUpResponse::Ok(caller.to_string()))
    }

    async fn lock(&self, _: &mut Request, caller: Caller<String>, _: Lock) -> Result<LockResponse> {
        Ok(LockResponse::Ok(caller.to_string()))
    }

    async fn empty(&self, _: &mut Request, caller: Caller<String>, _: Empty) -> Result<EmptyResponse> {
        Ok(EmptyResponse::Ok(caller.to_string()))
    }

    async fn knock(&self, _: &mut Request, _: Knock) -> Result<KnockResponse> {
        Ok(KnockResponse::Ok("anyone".to_owned()))
    }
}

#[tokio::test]
async fn any_of_the_controllers_schemes_lets_a_caller_in() {
    for (method, authorization, caller) in [
        ("GET", "Basic YW5uOnB3", "ann pw"),
        ("PUT", "Digest a=1", "digest a=1"),
        ("POST", "Bearer t", "t [\"read\"]"),
    ] {
        let [real, mock] =
            [real(), mock()].map(|it| it.request(method, "/vault").header("Authorization", authorization));
        assert_eq!(real.await.text(), caller);
        assert_eq!(mock.await.status(), 200);
    }
}

#[tokio::test]
async fn an_operations_own_requirements_replace_the_controllers() {
    assert_eq!(real().delete("/vault?key=k").header("Cookie", "session=s").await.text(), "query k");
    for client in [real(), mock()] {
        assert_eq!(client.get("/vault").await.status(), 401);
        assert_eq!(client.delete("/vault?key=k").bearer("t").await.status(), 401);
        assert_eq!(client.patch("/vault").await.status(), 200);
    }
}
