//! What a body can cost the server, in time and in memory. Arguments choose among the parts.

mod bodies;
mod crowd;
mod growth;
mod largest;

use std::process::ExitCode;
use std::time::Duration;

use rustix::process::{Resource, Rlimit, setrlimit};
use specus::{Request, ResourceController, Result, TestClient};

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
    lines Lines LinesResponse,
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

#[tokio::main(flavor = "multi_thread", worker_threads = 2)]
async fn main() -> ExitCode {
    // Of address space, which is stricter than a cap on what is resident.
    const CAP: u64 = 1_000_000_000;
    setrlimit(Resource::As, Rlimit { current: Some(CAP), maximum: Some(CAP) }).expect("a cap on memory");

    let chosen: Vec<String> = std::env::args().skip(1).collect();
    let (client, mut verdicts) = (TestClient::new(api::router(Valid(Duration::ZERO))), Verdicts(true));
    for part in ["growth", "refusals", "largest", "crowd"] {
        match part {
            _ if !chosen.is_empty() && !chosen.iter().any(|name| name == part) => continue,
            "growth" => growth::growth(&client, &mut verdicts).await,
            "refusals" => growth::refusals(&client, &mut verdicts).await,
            "largest" => largest::run(&client, &mut verdicts).await,
            _ => crowd::run(&mut verdicts).await,
        }
        println!();
    }
    println!("Peak memory: {:.0} MB", robustness::memory(std::process::id(), "VmHWM"));
    if verdicts.0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
