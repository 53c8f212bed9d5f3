use std::io;
use std::sync::Arc;

use rcgen::{BasicConstraints, Certificate, CertificateParams, CertifiedIssuer, IsCa, KeyPair};
use specus::{Response, Tls};
use tokio::io::AsyncWriteExt;
use tokio::net::TcpStream;
use tokio_rustls::TlsConnector;
use tokio_rustls::client::TlsStream;
use tokio_rustls::rustls::{ClientConfig, RootCertStore, crypto};

use super::{Http2, Running, get, greeter, read_rest, read_until};

type Credentials = (Certificate, KeyPair);

struct Authority(CertifiedIssuer<'static, KeyPair>);

impl Authority {
    fn new() -> Self {
        let mut parameters = CertificateParams::default();
        parameters.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
        Self(CertifiedIssuer::self_signed(parameters, KeyPair::generate().unwrap()).unwrap())
    }

    fn issue(&self) -> Credentials {
        let key = KeyPair::generate().unwrap();
        (CertificateParams::new(["localhost".to_owned()]).unwrap().signed_by(&key, &self.0).unwrap(), key)
    }

    fn tls(&self) -> Tls {
        let (certificate, key) = self.issue();
        Tls::from_pem(certificate.pem().as_bytes(), key.serialize_pem().as_bytes()).unwrap()
    }

    async fn connect(
        &self,
        server: &Running,
        protocol: &str,
        own: Option<&Credentials>,
    ) -> io::Result<TlsStream<TcpStream>> {
        self.shake_hands(server.send("").await, protocol, own).await
    }

    async fn shake_hands(
        &self,
        stream: TcpStream,
        protocol: &str,
        own: Option<&Credentials>,
    ) -> io::Result<TlsStream<TcpStream>> {
        let mut roots = RootCertStore::empty();
        roots.add(self.0.der().clone()).unwrap();
        #[allow(deprecated, reason = "it is the provider that the runtime builds")]
        let builder = ClientConfig::builder_with_provider(crypto::ring::default_provider().into());
        let builder = builder.with_safe_default_protocol_versions().unwrap().with_root_certificates(roots);
        let mut config = match own {
            Some((certificate, key)) => {
                let key = key.serialize_der().try_into().unwrap();
                builder.with_client_auth_cert(vec![certificate.der().clone()], key).unwrap()
            }
            None => builder.with_no_client_auth(),
        };
        config.alpn_protocols = vec![protocol.into()];
        TlsConnector::from(Arc::new(config)).connect("localhost".try_into().unwrap(), stream).await
    }

    /// The response to a request for `/who`; empty if the connection is refused.
    async fn who(&self, server: &Running, own: Option<&Credentials>) -> String {
        let Ok(mut stream) = self.connect(server, "http/1.1", own).await else { return String::new() };
        let _ = stream.write_all(b"GET /who HTTP/1.0\r\n\r\n").await;
        read_rest(&mut stream).await
    }
}

async fn serve(tls: Tls) -> Running {
    let mut router = greeter();
    router.route("/who").link_fn(async |request| {
        Ok(Response::text(format!("{:?}", request.peer_certificates().map(|chain| chain.leaf()))))
    });
    Running::with(router, |server| server.with_tls(tls)).await
}

#[tokio::test]
async fn tls_carries_http1_and_http2() {
    let authority = Authority::new();
    let server = serve(authority.tls()).await;

    let mut http1 = authority.connect(&server, "http/1.1", None).await.unwrap();
    http1.write_all(get("/").as_bytes()).await.unwrap();
    assert!(read_until(&mut http1, "salve").await.starts_with("HTTP/1.1 200"));

    let http2 = authority.connect(&server, "h2", None).await.unwrap();
    assert_eq!(http2.get_ref().1.alpn_protocol(), Some(&b"h2"[..]));
    assert_eq!(Http2::over(http2).await.get("/").await.unwrap(), "salve");
}

#[tokio::test]
async fn a_stalled_or_plain_handshake_holds_up_nobody() {
    let authority = Authority::new();
    let server = serve(authority.tls()).await;
    let _others = (server.send("").await, server.send(&get("/")).await);
    assert!(authority.who(&server, None).await.ends_with("None"));
}

#[tokio::test]
async fn required_client_certificates_are_verified_and_reach_the_controller() {
    let authority = Authority::new();
    let server =
        serve(authority.tls().require_client_certificates(authority.0.pem().as_bytes()).unwrap()).await;
    let own = authority.issue();
    assert!(authority.who(&server, Some(&own)).await.ends_with(&format!("Some({:?})", &own.0.der()[..])));
    assert_eq!(authority.who(&server, None).await, "");
    assert_eq!(authority.who(&server, Some(&Authority::new().issue())).await, "");
}

#[tokio::test]
async fn optional_client_certificates_may_be_absent_but_not_foreign() {
    let authority = Authority::new();
    let server =
        serve(authority.tls().accept_client_certificates(authority.0.pem().as_bytes()).unwrap()).await;
    assert!(authority.who(&server, None).await.ends_with("None"));
    assert_eq!(authority.who(&server, Some(&Authority::new().issue())).await, "");
}

#[test]
fn unusable_certificates_and_keys_are_errors_that_say_which() {
    let (certificate, key) = Authority::new().issue();
    let (certificate, key, other) = (certificate.pem(), key.serialize_pem(), KeyPair::generate().unwrap());
    for (chain, key, cause) in [
        ("", key.as_str(), "holds no certificate"),
        (&certificate, "", "the private key cannot be read"),
        (&certificate, &other.serialize_pem(), "the certificate and key cannot be used"),
    ] {
        let error = Tls::from_pem(chain.as_bytes(), key.as_bytes()).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[tokio::test]
async fn a_handshake_that_crosses_the_shutdown_is_served_and_a_silent_connection_holds_up_nothing() {
    let authority = Authority::new();
    let server = serve(authority.tls()).await;
    let (_silent, crossing) = (server.send("").await, server.send("").await);
    let stopped = server.stop();
    let mut stream = authority.shake_hands(crossing, "http/1.1", None).await.unwrap();
    stream.write_all(get("/").as_bytes()).await.unwrap();
    assert!(read_rest(&mut stream).await.ends_with("salve"));
    tokio::time::timeout(std::time::Duration::from_secs(20), stopped).await.unwrap().unwrap().unwrap();
}

#[tokio::test]
async fn a_refused_upload_gets_its_answer_over_tls() {
    let authority = Authority::new();
    let server = serve(authority.tls()).await;
    let mut stream = authority.connect(&server, "http/1.1", None).await.unwrap();
    stream.write_all(b"POST /nowhere HTTP/1.1\r\nContent-Length: 12000000\r\n\r\n").await.unwrap();
    stream.write_all(&vec![0; 12_000_000]).await.unwrap();
    assert!(read_rest(&mut stream).await.starts_with("HTTP/1.1 404"));
}
