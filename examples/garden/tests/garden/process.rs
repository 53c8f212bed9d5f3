//! The program, as an orchestrator would run it.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use garden::api::Client;
use garden::api::owners::SignUp;
use specus::Value;
use specus::serde_json::{self, json};

use crate::operations::named;

fn garden(environment: &[(&str, &str)]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_garden"));
    command.env_clear().envs(environment.iter().copied());
    command
}

struct Stopping(Child);

impl Drop for Stopping {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[test]
fn only_serving_needs_the_database() {
    let environment = [("DATABASE_URL", "nosuch://database"), ("ADDRESS", "127.0.0.1:0")];
    let exported = garden(&environment).arg("openapi").output().unwrap();
    assert_eq!(
        serde_json::from_slice::<Value>(&exported.stdout).unwrap()["servers"],
        json!([{"url": "/v1"}])
    );

    let served = garden(&environment).output().unwrap();
    assert_eq!(served.status.code(), Some(1));
    assert!(String::from_utf8(served.stderr).unwrap().starts_with("error: `nosuch://` is not supported"));
}

#[tokio::test]
async fn the_environment_sets_the_address_the_base_path_and_the_log() {
    let environment = [
        ("DATABASE_URL", ":memory:"),
        ("ADDRESS", "127.0.0.1"),
        ("PORT", "0"),
        ("BASE_PATH", "/plots"),
        ("LOG_FORMAT", "json"),
        ("RUST_LOG", "info"),
    ];
    let mut server = Stopping(garden(&environment).stderr(Stdio::piped()).spawn().unwrap());
    let lines = BufReader::new(server.0.stderr.take().unwrap()).lines();
    let mut log = lines.map(|line| serde_json::from_str::<Value>(&line.unwrap()).unwrap());
    let url = log
        .find_map(|line| Some(line["message"].as_str()?.strip_prefix("the API is at ")?.to_owned()))
        .unwrap();
    assert!(url.starts_with("http://127.0.0.1:") && url.ends_with("/plots"), "{url}");

    let call = Client::new(&url).unwrap().owners().sign_up(SignUp::new(named("Ann")));
    call.header("X-Request-Id", "r1").await.unwrap().success().unwrap();
    let audit = log.find(|line| line["target"] == "audit").unwrap();
    assert_eq!(
        [&audit["operation"], &audit["status"], &audit["spans"][0]["request.id"]],
        [&json!("signUp"), &json!(201), &json!("r1")]
    );
}
