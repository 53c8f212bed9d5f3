//! TLS, through rustls.

use std::sync::Arc;
use std::{fmt, io};

use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};
use rustls::server::WebPkiClientVerifier;
use rustls::{RootCertStore, ServerConfig};
use tokio_rustls::server::TlsStream;
use tokio_rustls::{TlsAcceptor, rustls};

use super::socket::Socket;
use crate::message::PeerCertificates;

/// A server's TLS settings, for [`Server::with_tls`](crate::Server::with_tls).
///
/// For anything beyond one certificate and one set of client authorities, convert a rustls
/// `ServerConfig`.
///
/// ```
/// async fn serve(router: specus::Router, chain: &[u8], key: &[u8]) -> specus::Result<()> {
///     let listener = tokio::net::TcpListener::bind("0.0.0.0:443").await?;
///     Ok(specus::serve(listener, router).with_tls(specus::Tls::from_pem(chain, key)?).await?)
/// }
/// ```
#[derive(Debug, Clone)]
pub struct Tls(Arc<ServerConfig>);

/// Why certificates or a key cannot be used.
#[derive(Debug)]
pub struct TlsError(String);

impl Tls {
    /// Takes the server's certificate chain, its own certificate first, and its private key, in PEM.
    pub fn from_pem(chain: &[u8], key: &[u8]) -> Result<Self, TlsError> {
        let key = PrivateKeyDer::from_pem_slice(key).map_err(because("the private key cannot be read"))?;
        let config = builder()?.with_no_client_auth().with_single_cert(certificates(chain)?, key);
        Ok(config.map_err(because("the certificate and key cannot be used"))?.into())
    }

    /// Admits only clients with a certificate from one of these authorities, in PEM.
    pub fn require_client_certificates(self, authorities: &[u8]) -> Result<Self, TlsError> {
        self.verify_clients(authorities, true)
    }

    /// Verifies the certificate of a client that has one, and leaves it to each operation's security
    /// whether one is needed.
    pub fn accept_client_certificates(self, authorities: &[u8]) -> Result<Self, TlsError> {
        self.verify_clients(authorities, false)
    }

    fn verify_clients(self, authorities: &[u8], required: bool) -> Result<Self, TlsError> {
        let mut roots = RootCertStore::empty();
        for certificate in certificates(authorities)? {
            roots.add(certificate).map_err(because("a client authority cannot be used"))?;
        }
        let verifier =
            WebPkiClientVerifier::builder_with_provider(roots.into(), self.0.crypto_provider().clone());
        let verifier = if required { verifier } else { verifier.allow_unauthenticated() };
        let verifier = verifier.build().map_err(because("the client authorities cannot be used"))?;
        Ok(builder()?
            .with_client_cert_verifier(verifier)
            .with_cert_resolver(self.0.cert_resolver.clone())
            .into())
    }

    pub(super) async fn accept(
        &self,
        socket: Socket,
    ) -> io::Result<(TlsStream<Socket>, Option<PeerCertificates>)> {
        let stream = TlsAcceptor::from(self.0.clone()).accept(socket).await?;
        let chain = stream.get_ref().1.peer_certificates().unwrap_or_default();
        let certificates = PeerCertificates::new(chain.iter().map(|der| der.to_vec()));
        Ok((stream, certificates))
    }
}

/// Offers HTTP/2 and HTTP/1.1, unless the configuration names protocols itself.
impl From<ServerConfig> for Tls {
    fn from(mut config: ServerConfig) -> Self {
        if config.alpn_protocols.is_empty() {
            config.alpn_protocols = vec![b"h2".to_vec(), b"http/1.1".to_vec()];
        }
        Self(Arc::new(config))
    }
}

/// Names its provider, since rustls panics on choosing where an application has compiled in two.
fn builder() -> Result<rustls::ConfigBuilder<ServerConfig, rustls::WantsVerifier>, TlsError> {
    let installed = rustls::crypto::CryptoProvider::get_default().cloned();
    #[allow(deprecated, reason = "ring lacks post-quantum key exchange, but is far cheaper to build")]
    let provider = installed.unwrap_or_else(|| rustls::crypto::ring::default_provider().into());
    let builder = ServerConfig::builder_with_provider(provider).with_safe_default_protocol_versions();
    builder.map_err(because("the cryptography provider cannot be used"))
}

fn certificates(pem: &[u8]) -> Result<Vec<CertificateDer<'static>>, TlsError> {
    let all: Result<Vec<_>, _> = CertificateDer::pem_slice_iter(pem).collect();
    let all = all.map_err(because("a certificate cannot be read"))?;
    if all.is_empty() { Err(TlsError("the PEM text holds no certificate".into())) } else { Ok(all) }
}

fn because<E: fmt::Display>(what: &str) -> impl FnOnce(E) -> TlsError {
    move |cause| TlsError(format!("{what}: {cause}"))
}

impl fmt::Display for TlsError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for TlsError {}
