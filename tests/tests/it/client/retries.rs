//! Retries and timeouts, on a clock that moves only when all is idle.

use std::time::Duration;

use specus::client::{ErrorKind, Retries, Transport};
use specus::{BoxError, ByteStream, Items};
use specus_tests::shop::Client;
use specus_tests::shop::models::Pet;
use specus_tests::shop::pets::{AddPet, GetPet, PutPhoto};
use tokio::time::{Instant, sleep};

use super::{Answer, REX, answer, json, shop};

fn busy() -> impl Iterator<Item = Answer> {
    std::iter::repeat_with(|| answer(503, &[], ""))
}

#[tokio::test(start_paused = true)]
async fn delays_double_and_differ_by_chance() {
    let mut taken = Vec::new();
    for _ in 0..10 {
        let ((client, heard), start) = (shop(busy()), Instant::now());
        let retries = Retries::new(3).first_delay(Duration::from_secs(1));
        assert_eq!(
            client.pets().get_pet(GetPet::new(1)).retries(retries).await.unwrap_err().status().unwrap(),
            503
        );
        assert_eq!(heard.urls().len(), 4);
        taken.push(start.elapsed().as_millis());
    }
    assert!(
        taken.iter().all(|millis| (3500..=7010).contains(millis)) && taken.iter().any(|it| *it != taken[0]),
        "{taken:?}"
    );
}

#[tokio::test(start_paused = true)]
async fn retry_after_is_waited_for_unless_it_is_too_long() {
    let dated = [("date", "Sun, 06 Nov 1994 08:49:30 GMT"), ("retry-after", "Sun, 06 Nov 1994 08:49:37 GMT")];
    let (client, _) =
        shop([answer(429, &[("retry-after", "5")], ""), answer(503, &dated, ""), json(200, REX)]);
    let start = Instant::now();
    client.pets().get_pet(GetPet::new(1)).await.unwrap().success().unwrap();
    assert_eq!(start.elapsed().as_secs(), 12);

    for (asked, timeout) in [("31", 60), ("5", 4), ("99999999999999999999999", 60)] {
        let (client, heard) = shop([answer(429, &[("retry-after", asked)], "")]);
        let error =
            client.pets().get_pet(GetPet::new(1)).timeout(Duration::from_secs(timeout)).await.unwrap_err();
        assert_eq!((error.status().unwrap().as_u16(), heard.urls().len()), (429, 1));
    }
}

#[tokio::test(start_paused = true)]
async fn only_what_is_safe_to_repeat_is_repeated() {
    let add = |client: &Client| client.pets().add_pet(AddPet::new(Pet::new("Rex".into())));
    let photo = |client: &Client, body| client.pets().put_photo(PutPhoto::new(1, body));
    // A server that is busy, and one whose connections break.
    for answers in [9, 0] {
        let (client, heard) = shop(busy().take(answers));
        let mut counts = Vec::new();
        for call in [add(&client), add(&client).header("Idempotency-Key", "7"), add(&client).idempotent(true)]
        {
            call.await.unwrap_err();
            counts.push(heard.urls().len());
        }
        photo(&client, ByteStream::new(Items::iter(["a", "b"]))).await.unwrap_err();
        assert_eq!((counts, heard.urls().len()), (vec![1, 4, 7], 8));
    }
    let (client, heard) = shop([answer(500, &[], "")]);
    photo(&client, "a".into()).await.unwrap_err();
    assert_eq!(heard.urls().len(), 1);
}

#[tokio::test(start_paused = true)]
async fn a_call_has_a_timeout_by_default_that_covers_its_body() {
    let silent = tower::service_fn(|_| std::future::pending::<Result<Answer, BoxError>>());
    let (_open, stalled) = Items::<&str>::channel(1);
    for client in [Client::over(Transport::new(silent)), shop([json(200, ByteStream::new(stalled))]).0] {
        let start = Instant::now();
        assert_eq!(client.pets().get_pet(GetPet::new(1)).await.unwrap_err().kind(), ErrorKind::Timeout);
        assert_eq!(start.elapsed().as_secs(), 60);
    }
}

#[tokio::test(start_paused = true)]
async fn only_a_calls_own_timeout_cuts_off_an_upload_that_moves() {
    let upload = || {
        let (sender, chunks) = Items::channel(1);
        tokio::spawn(async move {
            for _ in 0..5 {
                sleep(Duration::from_secs(40)).await;
                let _ = sender.send("a").await;
            }
        });
        shop([answer(204, &[], "")]).0.pets().put_photo(PutPhoto::new(1, ByteStream::new(chunks)))
    };
    upload().await.unwrap();
    assert_eq!(upload().timeout(Duration::from_secs(60)).await.unwrap_err().kind(), ErrorKind::Timeout);
}
