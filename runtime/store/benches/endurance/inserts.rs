//! Every acknowledged insert lasts, though servers are killed; of racing duplicates exactly one wins.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Barrier, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use crate::client::Connection;
use crate::server::Server;

/// These three are for each server.
const INSERTS: usize = 10_000;
const CONNECTIONS: usize = 32;
const KILLS: usize = 3;

const RACES: usize = 100;

pub fn check(location: &str, count: usize) {
    let servers: Vec<_> = (0..count).map(|_| Mutex::new(Server::start(location))).collect();
    let started = Instant::now();
    let loads: Vec<_> = thread::scope(|scope| {
        let start = |(index, server)| scope.spawn(move || load(location, index, server));
        let running: Vec<_> = servers.iter().enumerate().map(start).collect();
        running.into_iter().map(|load| load.join().unwrap()).collect()
    });
    let elapsed = started.elapsed();

    servers.iter().for_each(|server| restart(location, server));
    let stored = all_items(&servers[0]);
    let cut_off: usize = loads.iter().map(|(_, cut_off)| cut_off).sum();
    let acknowledged: Vec<_> = loads.into_iter().flat_map(|(acknowledged, _)| acknowledged).collect();
    let lost = acknowledged.iter().filter(|(name, id)| stored.get(name) != Some(id)).count();
    println!(
        "  inserts: {} acknowledged in {elapsed:.1?}, {lost} lost; {} kills cut off {cut_off} requests, of which {} were stored",
        acknowledged.len(),
        KILLS * count,
        stored.len() + lost - acknowledged.len(),
    );
    assert_eq!((acknowledged.len(), lost), (INSERTS * count, 0));
    race(&servers);
}

fn restart(location: &str, server: &Mutex<Server>) {
    let mut server = server.lock().unwrap();
    server.kill();
    *server = Server::start(location);
}

fn connect(server: &Mutex<Server>) -> Connection {
    Connection::open(server.lock().unwrap().address).unwrap()
}

/// The names and keys that were acknowledged, and the number of requests that got no answer.
fn load(location: &str, index: usize, server: &Mutex<Server>) -> (Vec<(String, i64)>, usize) {
    let (claimed, cut_off, acknowledged) = (AtomicUsize::new(0), AtomicUsize::new(0), Mutex::new(Vec::new()));
    let insert_all = || {
        let mut connection = connect(server);
        while let number @ ..INSERTS = claimed.fetch_add(1, SeqCst) {
            for attempt in 0.. {
                let name = format!("{index}/{number}/{attempt}");
                if let Ok(answer) = connection.insert(&name) {
                    assert_eq!(answer.status, 200, "{}", answer.body);
                    acknowledged.lock().unwrap().push((name, answer.body["id"].as_i64().unwrap()));
                    break;
                }
                cut_off.fetch_add(1, SeqCst);
                connection = connect(server);
            }
        }
    };
    thread::scope(|scope| {
        let clients: Vec<_> = (0..CONNECTIONS).map(|_| scope.spawn(insert_all)).collect();
        for kill in 1..=KILLS {
            while claimed.load(SeqCst) < INSERTS * kill / (KILLS + 1)
                && !clients.iter().all(|it| it.is_finished())
            {
                thread::sleep(Duration::from_millis(5));
            }
            restart(location, server);
        }
    });
    (acknowledged.into_inner().unwrap(), cut_off.into_inner())
}

/// Each item's key by its name. All have one score, so every link has to break a tie.
fn all_items(server: &Mutex<Server>) -> HashMap<String, i64> {
    let (mut connection, mut items) = (connect(server), HashMap::new());
    let mut next = Some("/items?pageBy=score&pageAfter=null".to_owned());
    while let Some(target) = next {
        let answer = connection.get(&target).unwrap();
        for item in answer.body.as_array().unwrap() {
            assert_eq!(
                items.insert(item["name"].as_str().unwrap().to_owned(), item["id"].as_i64().unwrap()),
                None
            );
        }
        next = answer.next;
    }
    items
}

fn race(servers: &[Mutex<Server>]) {
    let racers = CONNECTIONS * servers.len();
    let barrier = Barrier::new(racers);
    let run = |racer: usize| {
        let mut connection = connect(&servers[racer % servers.len()]);
        let round = |round| {
            barrier.wait();
            connection.insert(&format!("race {round}")).map_or(0, |answer| answer.status)
        };
        (0..RACES).map(round).collect::<Vec<_>>()
    };
    let statuses: Vec<_> = thread::scope(|scope| {
        let running: Vec<_> = (0..racers).map(|racer| scope.spawn(move || run(racer))).collect();
        running.into_iter().map(|racer| racer.join().unwrap()).collect()
    });
    for round in 0..RACES {
        let count = |status| statuses.iter().filter(|racer| racer[round] == status).count();
        assert_eq!((count(200), count(409)), (1, racers - 1), "round {round}");
    }
    println!("  duplicates: {RACES} races of {racers} connections, each with one 200 and otherwise 409");
}
