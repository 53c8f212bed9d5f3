//! The limit: no router, no timeouts and no percent-decoding, and a body goes back as the bytes that came.

use std::error::Error;

use by_hand::Product;
use http_body_util::{BodyExt, Full};
use hyper::body::{Bytes, Incoming};
use hyper::header::{CONTENT_TYPE, HeaderValue};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Method, Request, Response, Uri};
use hyper_util::rt::TokioIo;

fn product(uri: &Uri) -> Option<Product> {
    let id = uri.path().strip_prefix("/products/")?.parse().ok()?;
    let currency = uri.query()?.split('&').find_map(|pair| pair.strip_prefix("currency="))?;
    Some(Product::new(id, currency.to_owned()))
}

async fn answer(request: Request<Incoming>) -> Result<Response<Full<Bytes>>, Box<dyn Error + Send + Sync>> {
    let body = match *request.method() {
        Method::POST => request.into_body().collect().await?.to_bytes(),
        _ => serde_json::to_vec(&product(request.uri()).ok_or("no such product")?)?.into(),
    };
    let mut response = Response::new(body.into());
    response.headers_mut().insert(CONTENT_TYPE, HeaderValue::from_static("application/json"));
    Ok(response)
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> std::io::Result<()> {
    let listener = tokio::net::TcpListener::bind(by_hand::address()).await?;
    loop {
        let (stream, _) = listener.accept().await?;
        stream.set_nodelay(true)?;
        tokio::spawn(http1::Builder::new().serve_connection(TokioIo::new(stream), service_fn(answer)));
    }
}
