use std::time::Duration;

use specus::Response;

use super::{Http2, Running, get, greeter, hold, read_rest, read_until};

#[tokio::test]
async fn requests_under_way_finish_and_idle_connections_close() {
    let mut router = greeter();
    let mut held = hold(&mut router);
    let server = Running::new(router).await;
    let mut idle = server.send(&get("/")).await;
    read_until(&mut idle, "salve").await;
    let mut http1 = server.send(&get("/held")).await;
    let http2 = Http2::over(server.send("").await).await.start("/held").await;
    let answers = [held.recv().await.unwrap(), held.recv().await.unwrap()];

    let stopped = server.stop();
    assert_eq!(read_rest(&mut idle).await, "");
    assert!(!stopped.is_finished());
    for answer in answers {
        answer.send(Response::text("done")).unwrap();
    }
    let response = read_rest(&mut http1).await;
    assert!(response.contains("connection: close") && response.ends_with("done"), "{response}");
    assert_eq!(Http2::text(http2).await.unwrap(), "done");
    stopped.await.unwrap().unwrap();
}

#[tokio::test]
async fn what_has_not_finished_by_the_deadline_is_cut_off() {
    let mut router = greeter();
    router.limits_mut().shutdown_timeout = Duration::from_millis(20);
    let mut held = hold(&mut router);
    let server = Running::new(router).await;
    let mut http1 = server.send(&get("/held")).await;
    let http2 = Http2::over(server.send("").await).await.start("/held").await;
    let answers = [held.recv().await.unwrap(), held.recv().await.unwrap()];

    server.stop().await.unwrap().unwrap();
    assert_eq!(read_rest(&mut http1).await, "");
    assert!(Http2::text(http2).await.is_err());
    for mut answer in answers {
        answer.closed().await;
    }
}
