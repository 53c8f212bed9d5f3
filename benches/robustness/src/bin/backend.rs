//! The server that `proxy/run` puts behind nginx: the shop, a download, a locked upload and events.
//!
//! When it has stopped, it prints the `X-Order` of each request that it answered, one on a line.

use std::process::ExitCode;
use std::sync::Mutex;
use std::time::Duration;

use specus::{ByteStream, Event, Events, Outcome, Request, Response, Result, Router};
use tokio::io::AsyncReadExt;

/// More than all the buffers between the server and a reader hold.
const DOWNLOAD: u64 = 128 << 20;

static ANSWERED: Mutex<String> = Mutex::new(String::new());

fn main() -> ExitCode {
    let mut router = Router::new();
    router.before().link_fn(note_order);
    router.route("/peer").link_fn(async |request| Ok(Response::text(format!("{:?}", request.peer_addr()))));
    router.route("/download").link_fn(async |_| {
        Ok(Response::ok(
            ByteStream::from_reader(tokio::io::repeat(b'a').take(DOWNLOAD)).with_length(DOWNLOAD),
        ))
    });
    router.route("/locked").link_fn(locked);
    router.route("/events").link_fn(events);
    let code = shop::run(router);
    print!("{}", ANSWERED.lock().expect("no panic"));
    code
}

async fn note_order(mut request: Request) -> Result<Outcome> {
    if let Some(order) = request.header("X-Order").map(|order| format!("{order}\n")) {
        request.add_response_modifier(move |_| {
            ANSWERED.lock().expect("no panic").push_str(&order);
            Ok(())
        });
    }
    Ok(Outcome::Pass)
}

async fn locked(mut request: Request) -> Result<Response> {
    request.header("Authorization").ok_or_else(Response::unauthorized)?;
    Ok(Response::ok(request.body_mut().bytes().await?.len() as u64))
}

/// Counts for ever, from where the client left off.
async fn events(request: Request) -> Result<Response> {
    let last: u64 = request.header("Last-Event-ID").unwrap_or("0").parse()?;
    let (sender, events) = Events::channel(1);
    tokio::spawn(async move {
        for number in last + 1.. {
            if sender.send(Event::new(number).with_id(number.to_string())).await.is_err() {
                break;
            }
            tokio::time::sleep(Duration::from_millis(50)).await;
        }
    });
    Ok(Response::ok(events))
}
