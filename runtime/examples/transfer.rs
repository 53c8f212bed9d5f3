//! Sends 1 GiB through a server on loopback, as a raw upload, a multipart upload and a download, and
//! reports the peak memory. Client and server share the process, so the server alone needs less.
//!
//! It needs Linux for the figure, and 1 GiB of room in the temporary folder.

use std::net::SocketAddr;
use std::time::Instant;

use specus::{BoxError, ByteStream, File, Model, Result, Router};
use tokio::io::{self, AsyncBufReadExt, AsyncRead, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::net::{TcpListener, TcpStream};

const SIZE: u64 = 1 << 30;
const MOST_MEGABYTES: f64 = 50.0;

#[derive(Model)]
struct Upload {
    file: File,
}

struct Blobs;

#[specus::resource]
impl Blobs {
    /// Counts the bytes of a raw body.
    #[put]
    async fn raw(&self, #[body(content = "application/octet-stream")] body: ByteStream) -> Result<u64> {
        Ok(body.write_to(io::sink()).await?)
    }

    /// Counts the bytes of a file, by reading it back from where it was spooled.
    #[post]
    async fn multipart(&self, #[body(content = "multipart/form-data")] upload: Upload) -> Result<u64> {
        Ok(upload.file.stream().write_to(io::sink()).await?)
    }

    #[get]
    fn download(&self) -> ByteStream {
        ByteStream::from_reader(content()).with_length(SIZE)
    }
}

fn content() -> impl AsyncRead + Send + Unpin {
    io::repeat(b'x').take(SIZE)
}

/// Sends a request, and gives the body of its 200.
async fn send(
    address: SocketAddr,
    method: &str,
    (content_type, length): (&str, u64),
    body: impl AsyncRead + Unpin,
) -> Result<BufReader<TcpStream>, BoxError> {
    let mut socket = TcpStream::connect(address).await?;
    let headers = format!("Connection: close\r\nContent-Type: {content_type}\r\nContent-Length: {length}");
    socket
        .write_all(format!("{method} /blob HTTP/1.1\r\nHost: {address}\r\n{headers}\r\n\r\n").as_bytes())
        .await?;
    io::copy_buf(&mut BufReader::with_capacity(1 << 18, body), &mut socket).await?;
    let (mut response, mut head) = (BufReader::with_capacity(1 << 18, socket), String::new());
    while response.read_line(&mut head).await? > "\r\n".len() {}
    if head.starts_with("HTTP/1.1 200") { Ok(response) } else { Err(head.into()) }
}

async fn count_in(mut response: BufReader<TcpStream>) -> Result<u64, BoxError> {
    let mut text = String::new();
    response.read_to_string(&mut text).await?;
    Ok(text.parse()?)
}

async fn measure(name: &str, transfer: impl Future<Output = Result<u64, BoxError>>) -> Result<(), BoxError> {
    let started = Instant::now();
    let count = transfer.await?;
    let status = std::fs::read_to_string("/proc/self/status")?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB"));
    let megabytes = peak.ok_or("the system does not tell the peak memory")?.parse::<f64>()? * 1024.0 / 1e6;
    println!("{name:<17} {count} bytes in {:.1?}, peak memory so far {megabytes:.1} MB", started.elapsed());
    match () {
        () if count != SIZE => Err(format!("{SIZE} bytes were sent").into()),
        () if megabytes >= MOST_MEGABYTES => {
            Err(format!("memory must stay under {MOST_MEGABYTES} MB").into())
        }
        () => Ok(()),
    }
}

#[tokio::main]
async fn main() -> Result<(), BoxError> {
    let mut router = Router::new();
    router.route("/blob").link(Blobs);
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let address = listener.local_addr()?;
    tokio::spawn(specus::serve(listener, router).into_future());

    let raw = send(address, "PUT", ("application/octet-stream", SIZE), content());
    measure("raw upload", async { count_in(raw.await?).await }).await?;

    let before =
        "--part\r\nContent-Disposition: form-data; name=\"file\"; filename=\"blob\"\r\n\r\n".as_bytes();
    let after = "\r\n--part--\r\n".as_bytes();
    let framing = ("multipart/form-data; boundary=part", SIZE + (before.len() + after.len()) as u64);
    let multipart = send(address, "POST", framing, before.chain(content()).chain(after));
    measure("multipart upload", async { count_in(multipart.await?).await }).await?;

    let download = send(address, "GET", ("text/plain", 0), io::empty());
    measure("download", async { Ok(io::copy_buf(&mut download.await?, &mut io::sink()).await?) }).await
}
