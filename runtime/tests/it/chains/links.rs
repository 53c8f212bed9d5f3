use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use specus::{Controller, Outcome, Recyclable, Request, Response, Result, Router, TestClient};
use tokio::sync::Barrier;

use super::{Journal, Says, client};
use crate::logs::Logs;

#[tokio::test]
async fn controllers_run_in_order_until_one_responds() {
    let journal = Journal::default();
    let client = client(|chain| {
        chain.link(journal.step("a")).link(journal.step("b")).link(Says("end")).link(journal.step("never"));
    });
    assert_eq!(client.get("/").await.text(), "end");
    assert_eq!(journal.events(), ["a", "b"]);
}

#[tokio::test]
async fn a_function_passes_on_responds_or_fails_like_a_controller() {
    async fn gate(request: Request) -> Result<Outcome> {
        match request.uri().query() {
            Some("respond") => Ok(Response::text("gate").into()),
            Some("refuse") => Err(Response::gone().into()),
            Some(_) => Err("broken".into()),
            None => Ok(request.into()),
        }
    }
    let client = client(|chain| _ = chain.link_fn(gate).link(Says("end")));
    assert_eq!(client.get("/").await.text(), "end");
    assert_eq!(client.get("/?respond").await.text(), "gate");
    assert_eq!(client.get("/?refuse").await.status(), 410);
    assert_eq!(client.get("/?other").await.status(), 500);
}

#[tokio::test]
async fn a_function_that_keeps_the_request_can_respond_but_not_pass_it_on() {
    let (keep, _kept) = tokio::sync::mpsc::unbounded_channel();
    let client = client(|chain| {
        let function = move |request: Request| {
            let pass = request.uri().query().is_some();
            keep.send(request).unwrap();
            async move { Ok(if pass { Outcome::Pass } else { Response::accepted().into() }) }
        };
        chain.link_fn(function).link(Says("end"));
    });
    assert_eq!(client.get("/").await.status(), 202);
    assert_eq!(client.get("/?pass").await.status(), 500);
}

#[tokio::test]
async fn middleware_before_the_router_sees_every_request() {
    let journal = Journal::default();
    let mut router = Router::new();
    router.route("/a").link(journal.step("route")).link(Says("a"));
    router.before().link(journal.step("front"));
    let client = TestClient::new(router);
    assert_eq!(client.get("/a").await.text(), "a");
    assert_eq!(client.get("/unknown").await.status(), 404);
    assert_eq!(journal.events(), ["front", "route", "front"]);
}

#[tokio::test]
async fn middleware_before_the_router_can_rewrite_the_path() {
    let mut router = Router::new();
    router.before().link_fn(async |mut request| {
        request.parts_mut().uri = request.uri().path().replace("/old", "/cities").parse()?;
        Ok(request)
    });
    router
        .route("/cities/:name")
        .link_fn(async |request| Ok(Response::text(request.path_variable("name").unwrap_or_default())));
    assert_eq!(TestClient::new(router).get("/old/rome").await.text(), "rome");
}

#[tokio::test]
async fn passing_on_from_the_last_controller_is_a_logged_500() {
    let logs = Logs::capture();
    let client = client(|chain| _ = chain.link(Journal::default().step("last")));
    assert_eq!(client.get("/").await.status(), 500);
    assert!(logs.line("the last controller passed the request on").contains("ERROR"));
}

#[derive(Default)]
struct Counter {
    added: AtomicUsize,
    requests: AtomicUsize,
}

impl Controller for Counter {
    async fn handle(&self, _: &mut Request) -> Result<Outcome> {
        Ok(Response::ok(vec![self.added.load(Relaxed) as u64, self.requests.fetch_add(1, Relaxed) as u64])
            .into())
    }

    fn did_add_to_channel(&self) {
        self.added.fetch_add(1, Relaxed);
    }
}

#[tokio::test]
async fn a_plain_controller_is_shared_by_all_requests() {
    let client = client(|chain| _ = chain.link(Counter::default()));
    assert_eq!(client.get("/").await.text(), "[1,0]");
    assert_eq!(client.get("/").await.text(), "[1,1]");
}

#[test]
fn a_value_is_told_once_that_it_was_added_however_often_it_is_linked() {
    let (shared, other) = (Arc::new(Counter::default()), Arc::new(Counter::default()));
    let mut router = Router::new();
    router.route("/a/[:b/[c]]").link(shared.clone());
    router.route("/d").link(shared.clone());
    router.before().link(other.clone());
    router.check().unwrap();
    let _clients = (TestClient::new(router.clone()), TestClient::new(router));
    assert_eq!((shared.added.load(Relaxed), other.added.load(Relaxed)), (1, 1));
}

struct Visitor {
    name: String,
    greeting: &'static str,
    journal: Journal,
    together: Arc<Barrier>,
}

impl Controller for Visitor {
    async fn handle(&self, _: &mut Request) -> Result<Outcome> {
        self.together.wait().await;
        Ok(Response::text(format!("{} {}", self.greeting, self.name)).into())
    }

    fn will_send_response(&self, _: &Request, response: &mut Response) {
        response.set_header("X-Visitor", &self.name);
    }
}

impl Recyclable for Visitor {
    type State = &'static str;

    fn recycled_state(&self) -> &'static str {
        self.journal.note("computed");
        "salve"
    }

    fn restore(&mut self, state: &&'static str) {
        self.greeting = state;
    }

    async fn handle_mut(&mut self, request: &mut Request) -> Result<Outcome> {
        self.name += request.uri().query().unwrap_or_default();
        self.handle(request).await
    }
}

fn visitors(journal: &Journal, at_once: usize) -> TestClient {
    let (journal, together) = (journal.clone(), Arc::new(Barrier::new(at_once)));
    let make = move || Visitor {
        name: String::new(),
        greeting: "",
        journal: journal.clone(),
        together: together.clone(),
    };
    client(|chain| _ = chain.link_with(make))
}

#[tokio::test]
async fn concurrent_requests_each_have_their_own_recyclable_controller() {
    let client = visitors(&Journal::default(), 2);
    let (marcus, livia) = tokio::join!(client.get("/?marcus"), client.get("/?livia"));
    assert_eq!((marcus.text(), livia.text()), ("salve marcus", "salve livia"));
    assert_eq!(livia.header("x-visitor"), Some("livia"));
}

#[tokio::test]
async fn recycled_state_is_computed_once_and_restored_each_time() {
    let journal = Journal::default();
    let client = visitors(&journal, 1);
    assert_eq!(journal.events(), ["computed"]);
    assert_eq!(client.get("/?a").await.text(), "salve a");
    assert_eq!(client.get("/?b").await.text(), "salve b");
    assert_eq!(journal.events(), ["computed"]);
}

#[tokio::test]
async fn attachments_reach_later_controllers_by_type() {
    #[derive(Clone)]
    struct Tenant(&'static str);

    let client = client(|chain| {
        chain
            .link_fn(async |mut request| {
                request.attach(Tenant("ostia"));
                request.attach(7_u8);
                Ok(request)
            })
            .link_fn(async |request| {
                let Tenant(name) = request.attachment().ok_or("no tenant")?;
                let (number, absent): (Option<&u8>, Option<&u16>) =
                    (request.attachment(), request.attachment());
                Ok(Response::text(format!("{name} {number:?} {absent:?}")))
            });
    });
    assert_eq!(client.get("/").await.text(), "ostia Some(7) None");
}
