//! The CPU time of one call, through the typed client and by hand. README.md has the method.

mod by_hand;
mod server;

mod api {
    specus::include_api!();
}

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::Duration;

use api::shop::{GetOrder, PlaceOrder};
use rustix::thread::{CpuSet, sched_getcpu, sched_setaffinity};
use rustix::time::{ClockId, clock_gettime};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const SIZES: [usize; 2] = [1_000, 50_000];
const ROUNDS: usize = 101;
const SUBJECTS: [&str; 3] = ["reqwest, serde", "Specus", "Specus, input unchecked"];

struct Clients {
    by_hand: by_hand::Shop,
    typed: [api::shop::ShopClient; 2],
}

/// The same order, in the types of both.
struct Load {
    size: usize,
    is_post: bool,
    by_hand: by_hand::Order,
    typed: api::models::Order,
}

fn cpu_time() -> Duration {
    clock_gettime(ClockId::ProcessCPUTime).try_into().expect("a positive time")
}

/// The microseconds of CPU for each of some calls. Their inputs are made before the clock starts.
async fn turn(clients: &Clients, subject: usize, load: &Load) -> Result<f64> {
    let (count, id) = (if load.size < 10_000 { 100 } else { 20 }, load.size as i64);
    let posted = |is_by_hand: bool| if load.is_post && is_by_hand == (subject == 0) { count } else { 0 };
    let (mut by_hand, mut typed) =
        (vec![load.by_hand.clone(); posted(true)], vec![load.typed.clone(); posted(false)]);
    let start = cpu_time();
    for _ in 0..count {
        let lines =
            match (subject.checked_sub(1).map(|index| &clients.typed[index]), by_hand.pop(), typed.pop()) {
                (None, None, _) => clients.by_hand.get_order(id, "EUR").await?.lines.len(),
                (None, Some(order), _) => clients.by_hand.place_order(order).await?.lines.len(),
                (Some(shop), _, None) => {
                    shop.get_order(GetOrder::new(id, "EUR")).await?.success()?.lines.len()
                }
                (Some(shop), _, Some(order)) => {
                    shop.place_order(PlaceOrder::new(order)).await?.success()?.lines.len()
                }
            };
        assert_eq!(lines, load.typed.lines.len());
    }
    Ok((cpu_time() - start).as_secs_f64() * 1e6 / count as f64)
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

async fn measure(url: &str) -> Result<()> {
    let typed = |checks| api::Client::new(url).map(|client| client.with_input_checks(checks).shop());
    let clients = Clients { by_hand: by_hand::Shop::new(url)?, typed: [typed(true)?, typed(false)?] };
    println!("| CPU for a call, µs | {} |\n|---|---|---|---|", SUBJECTS.join(" | "));
    for (is_post, size) in [false, true].into_iter().flat_map(|is_post| SIZES.map(|size| (is_post, size))) {
        let text = by_hand::order(size);
        let load = Load {
            size,
            is_post,
            by_hand: serde_json::from_slice(&text)?,
            typed: serde_json::from_slice(&text)?,
        };
        let mut rounds = vec![[0.0; SUBJECTS.len()]; ROUNDS];
        for (number, round) in rounds.iter_mut().enumerate() {
            for subject in (0..SUBJECTS.len()).map(|place| (place + number) % SUBJECTS.len()) {
                round[subject] = turn(&clients, subject, &load).await?;
            }
        }
        let cell = |subject: usize| {
            let ratio = median(rounds.iter().map(|round| round[subject] / round[0]));
            format!("{:.1}, **{ratio:.2}×**", median(rounds.iter().map(|round| round[subject])))
        };
        let title = if is_post { "POST, sent back" } else { "GET" };
        println!("| {title}, {} kB | {} | {} | {} |", size / 1000, cell(0), cell(1), cell(2));
    }
    Ok(())
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<()> {
    if std::env::args().any(|argument| argument == "serve") {
        return Ok(server::run(SIZES)?);
    }
    // On two cores, the cost of waking the other side varies more than the clients do. The server inherits this.
    let mut core = CpuSet::new();
    core.set(sched_getcpu());
    sched_setaffinity(None, &core)?;
    let mut command = Command::new(std::env::current_exe()?);
    let mut server = command.arg("serve").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let mut url = String::new();
    BufReader::new(server.stdout.take().ok_or("no output")?).read_line(&mut url)?;
    let measured = measure(url.trim()).await;
    // Waiting closes its input, and so ends it.
    server.wait()?;
    measured
}
