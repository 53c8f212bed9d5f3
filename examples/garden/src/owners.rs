//! Signing up, and recognising a token.

use sha2::{Digest, Sha256};
use specus::{Request, Result};
use specus_store::Managed;

use crate::api::Security;
use crate::api::owners::*;
use crate::error::GardenError;
use crate::state::{Garden, Gardener};
use crate::tables::{Owner, Token};

impl OwnersController for Garden {
    // Both rows are written or neither, since each request has a transaction.
    async fn sign_up(&self, _: &mut Request, input: SignUp) -> Result<SignUpResponse> {
        let mut secret = [0; 24];
        getrandom::fill(&mut secret).map_err(|error| error.to_string())?;
        let token = hex(&secret);
        let owner = Owner::query(&self.db).values(&input.body).insert().await?;
        Token::query(&self.db).set(Token::OWNER_ID, owner.id).set(Token::HASH, hash(&token)).insert().await?;
        Ok(SignUpResponse::Created(sign_up::Output { token }))
    }
}

impl Security for Garden {
    type Identity = Gardener;

    async fn token(&self, _: &Request, token: &str, _: &[&str]) -> Result<Gardener> {
        let known = Token::query(&self.db).filter(Token::HASH.eq(hash(token))).fetch_one().await?;
        Ok(Gardener { owner_id: known.ok_or(GardenError::UnknownToken)?.owner_id })
    }
}

fn hash(token: &str) -> String {
    hex(&Sha256::digest(token))
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
