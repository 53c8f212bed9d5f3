//! What a body can cost the server, in time and in memory. Arguments choose among the parts.

mod bodies;
mod crowd;
mod growth;
mod largest;

use std::process::{Command, ExitCode};
use std::time::Duration;

use rustix::process::{Resource, Rlimit, setrlimit};
use specus::{Request, ResourceController, Result, TestClient, Value};

mod api {
    specus::include_api!();
}

/// Answers 204 to whatever has been bound, and keeps that for a while, as it would for a database.
struct Valid(Duration);

impl ResourceController for Valid {}

macro_rules! operations {
    ($($name:ident $input:ident $response:ident,)*) => {
        impl api::shapes::ShapesController for Valid {$(
            async fn $name(&self, _: &mut Request, input: api::shapes::$input) -> Result<api::shapes::$response> {
                if !self.0.is_zero() {
                    tokio::time::sleep(self.0).await;
                }
                drop(input);
                Ok(api::shapes::$response::NoContent)
            }
        )*}
    };
}

operations! {
    unique_numbers UniqueNumbers UniqueNumbersResponse,
    unique_strings UniqueStrings UniqueStringsResponse,
    unique_objects UniqueObjects UniqueObjectsResponse,
    unique_nested UniqueNested UniqueNestedResponse,
    keyed Keyed KeyedResponse,
    record Record RecordResponse,
    one_of OneOf OneOfResponse,
    any_of AnyOf AnyOfResponse,
    pattern Pattern PatternResponse,
    anything Anything AnythingResponse,
    form Form FormResponse,
    password Password PasswordResponse,
    passwords Passwords PasswordsResponse,
    repeat Repeat RepeatResponse,
    states States StatesResponse,
    sparse Sparse SparseResponse,
    sealed Sealed SealedResponse,
    conditional Conditional ConditionalResponse,
    multiples Multiples MultiplesResponse,
    orders Orders OrdersResponse,
    attempts Attempts AttemptsResponse,
    xml Xml XmlResponse,
    brackets Brackets BracketsResponse,
    joined Joined JoinedResponse,
    parts Parts PartsResponse,
}

/// Takes JSON Lines as a whole list. A generated operation would get a stream, which is not buffered.
struct Lines;

#[specus::resource]
impl Lines {
    #[post]
    fn take(&self, #[body(content = "application/jsonl")] _lines: Vec<Value>) {}
}

/// The same, with a type.
struct OrderLines;

#[specus::resource]
impl OrderLines {
    #[post]
    fn take(&self, #[body(content = "application/jsonl")] _orders: Vec<api::models::Order>) {}
}

/// Whether every row has held so far.
struct Verdicts(bool);

impl Verdicts {
    /// Records a row's verdict, and gives what to print behind it.
    fn note(&mut self, holds: bool) -> &'static str {
        self.0 &= holds;
        if holds { "" } else { " FAILED" }
    }
}

const PARTS: [&str; 4] = ["growth", "refusals", "largest", "crowd"];

/// Each part has a process of its own. The allocator keeps what a thread has freed for that thread, so
/// the memory of the parts that run on the main thread would be lost to the crowd's server.
fn main() -> std::io::Result<ExitCode> {
    let chosen: Vec<String> = std::env::args().skip(1).collect();
    let parts = if chosen.is_empty() { PARTS.map(String::from).to_vec() } else { chosen };
    if let Some(unknown) = parts.iter().find(|part| !PARTS.contains(&part.as_str())) {
        eprintln!("error: there is no part `{unknown}`; choose among {}", PARTS.join(", "));
        return Ok(ExitCode::from(2));
    }
    let mut verdicts = Verdicts(true);
    if let [part] = &parts[..] {
        measure(part, &mut verdicts);
    } else {
        for part in parts {
            let status = Command::new(std::env::current_exe()?).arg(&part).status()?;
            println!("{part}: {status}{}\n", verdicts.note(status.success()));
        }
    }
    Ok(if verdicts.0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

#[tokio::main(flavor = "multi_thread", worker_threads = 2)]
async fn measure(part: &str, verdicts: &mut Verdicts) {
    // Of address space, which is stricter than a cap on what is resident.
    const CAP: u64 = 1_000_000_000;
    setrlimit(Resource::As, Rlimit { current: Some(CAP), maximum: Some(CAP) }).expect("a cap on memory");

    let mut router = api::router(Valid(Duration::ZERO));
    router.route("/lines").link(Lines);
    router.route("/order-lines").link(OrderLines);
    let client = TestClient::new(router);
    match part {
        "growth" => growth::growth(&client, verdicts).await,
        "refusals" => growth::refusals(&client, verdicts).await,
        "largest" => largest::run(&client, verdicts).await,
        _ => crowd::run(verdicts).await,
    }
    println!("\nPeak memory: {:.0} MB", robustness::memory(std::process::id(), "VmHWM"));
}
