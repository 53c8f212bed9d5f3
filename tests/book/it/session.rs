//! Replays a page's commands in an empty folder, and holds their output to what the page shows.
//!
//! Every server listens on a free port of the loopback address, which stands for the port that the page names.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::time::Duration;

use specus::Router;

use crate::curl::curl;
use crate::shown::is_shown_as;

const LISTENING: &str = "Listening on http://127.0.0.1:";

/// A block of a page: its language, the file that it is, and its text.
pub type Step<'a> = (&'a str, Option<&'a str>, &'a str);

/// `router` is what the page's crate serves.
pub fn replay(steps: &[Step<'_>], router: Option<Router>) {
    let folder = tempfile::tempdir().unwrap();
    let specs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../specs");
    fs::create_dir(folder.path().join("specs")).unwrap();
    for name in ["bookshelf.yaml", "shop.yaml"] {
        fs::copy(specs.join(name), folder.path().join("specs").join(name)).unwrap();
    }

    let (root, here) = (folder.path().to_owned(), folder.path().to_owned());
    let mut terminal = Terminal { root, here, router, ports: Vec::new(), mocks: Vec::new() };
    let mut differences = String::new();
    for &(language, file, text) in steps {
        match (language, file) {
            ("yaml", Some(file)) if !file.contains('/') => fs::write(terminal.here.join(file), text).unwrap(),
            ("diff", _) => terminal.patch(text),
            ("sh", _) => text.lines().for_each(|line| terminal.prepare(line)),
            ("console", _) => {
                for exchange in format!("\n{text}").split("\n$ ").skip(1) {
                    let (line, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
                    let output = terminal.run(line);
                    // A page need not show what a server says as it starts.
                    let is_left_out = shown.is_empty() && line.ends_with('&');
                    if !is_left_out && !is_shown_as(output.trim(), shown.trim()) {
                        differences += &format!("\n$ {line}\n{output}\n");
                    }
                }
            }
            _ => {}
        }
    }
    assert!(differences.is_empty(), "the page shows something else than\n{differences}");
}

struct Terminal {
    root: PathBuf,
    /// The working directory.
    here: PathBuf,
    router: Option<Router>,
    /// Each server's port on the page, and its true one. The latest server comes first.
    ports: Vec<(String, String)>,
    /// The running mocks, each with the file of its output.
    mocks: Vec<(Child, PathBuf)>,
}

impl Terminal {
    /// Runs a line that is shown without its output, if later commands can depend on it.
    fn prepare(&mut self, line: &str) {
        match Vec::from_iter(line.split_whitespace())[..] {
            ["cd", folder] => self.here.push(folder),
            ["cp", from, to] => drop(fs::copy(self.here.join(from), self.here.join(to)).unwrap()),
            ["cargo", "run"] => self.serve(),
            ["specus", "new", ..] => {
                let (mut child, log) = self.start(&words(line)[1..]);
                assert!(child.wait().unwrap().success(), "{line}\n{}", fs::read_to_string(log).unwrap());
            }
            // The true command would build the crate, to ask the same router.
            ["specus", "export", "--out", file] if self.router.is_some() => {
                fs::write(self.here.join(file), self.router.as_ref().unwrap().openapi().to_yaml()).unwrap();
            }
            _ => {}
        }
    }

    /// Runs a line, and gives its output.
    fn run(&mut self, line: &str) -> String {
        let words = words(line.trim_end_matches(" &"));
        let output = match Vec::from_iter(words.iter().map(String::as_str))[..] {
            ["specus", "mock", ..] => self.mock(&words[1..]),
            ["specus", ..] => {
                let (mut child, log) = self.start(&words[1..]);
                child.wait().unwrap();
                fs::read_to_string(log).unwrap()
            }
            ["curl", ..] => curl(&Vec::from_iter(words[1..].iter().map(|word| self.redirected(word)))),
            ["kill", "$!"] => self.stop(),
            _ => panic!("the tests cannot run `{line}`"),
        };
        self.ports
            .iter()
            .fold(output, |text, (shown, real)| text.replace(&format!(":{real}"), &format!(":{shown}")))
    }

    /// A word, with the true address in the place of a server's. Any other address is a mistake of the page.
    fn redirected(&self, word: &str) -> String {
        let rest = word.strip_prefix("localhost:").or(word.strip_prefix("http://localhost:"));
        let Some(rest) = rest else { return word.to_owned() };
        let (shown, real) = self.ports.iter().find(|(shown, _)| rest.starts_with(shown)).unwrap();
        word.replacen(&format!("localhost:{shown}"), &format!("127.0.0.1:{real}"), 1)
    }

    fn start(&self, arguments: &[String]) -> (Child, PathBuf) {
        let log = self.root.join(format!("{}.log", self.root.read_dir().unwrap().count()));
        let (file, mut command) =
            (File::create(&log).unwrap(), Command::new(env!("CARGO_BIN_EXE_book-specus")));
        command.args(arguments).current_dir(&self.here).env("NO_COLOR", "1").env_remove("CLICOLOR_FORCE");
        (command.stdout(file.try_clone().unwrap()).stderr(file).spawn().unwrap(), log)
    }

    /// Starts a mock, and gives what it prints until it listens.
    fn mock(&mut self, arguments: &[String]) -> String {
        let mut arguments = Vec::from_iter(arguments.iter().map(|word| self.redirected(word)));
        let given = arguments.iter().position(|word| word == "--address");
        let shown =
            given.map_or("8080".to_owned(), |at| arguments.drain(at..at + 2).as_slice()[1].replace(':', ""));
        arguments.extend(["--address".to_owned(), ":0".to_owned()]);
        let started = self.start(&arguments);
        self.mocks.push(started);
        let (child, log) = self.mocks.last_mut().unwrap();
        loop {
            let (has_ended, output) =
                (child.try_wait().unwrap().is_some(), fs::read_to_string(&log).unwrap());
            if let Some((port, _)) = output.split_once(LISTENING).and_then(|(_, rest)| rest.split_once('\n'))
            {
                self.ports.insert(0, (shown, port.to_owned()));
                return output;
            }
            assert!(!has_ended, "the mock did not start:\n{output}");
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    /// Asks the latest mock to end, and gives what it has printed since it began to listen.
    fn stop(&mut self) -> String {
        let (mut child, log) = self.mocks.pop().unwrap();
        assert!(Command::new("sh").arg("-c").arg(format!("kill {}", child.id())).status().unwrap().success());
        child.wait().unwrap();
        let output = fs::read_to_string(log).unwrap();
        output.split_once(LISTENING).unwrap().1.split_once('\n').unwrap().1.to_owned()
    }

    /// Serves the page's router until the test ends.
    fn serve(&mut self) {
        let Some(router) = self.router.clone() else { return };
        let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
        listener.set_nonblocking(true).unwrap();
        self.ports.insert(0, ("8080".to_owned(), listener.local_addr().unwrap().port().to_string()));
        let server = specus::serve(tokio::net::TcpListener::from_std(listener).unwrap(), router);
        tokio::spawn(server.with_shutdown(std::future::pending()).into_future());
    }

    /// Makes the changes of a diff whose first line is `# FILE`, and whose hunks are apart by `@@`.
    fn patch(&self, diff: &str) {
        let (name, hunks) = diff.split_once('\n').unwrap();
        let file = self.here.join(name.trim_start_matches("# "));
        let mut text = fs::read_to_string(&file).unwrap();
        for hunk in hunks.split("@@\n") {
            let without = |sign| -> String {
                hunk.split_inclusive('\n')
                    .filter(|line| !line.starts_with(sign))
                    .map(|line| &line[1..])
                    .collect()
            };
            assert_eq!(text.matches(&without('+')).count(), 1, "{name} has no single place for\n{hunk}");
            text = text.replace(&without('+'), &without('-'));
        }
        fs::write(file, text).unwrap();
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        for (child, _) in &mut self.mocks {
            let _ = child.kill().and_then(|()| child.wait());
        }
    }
}

/// The words of a line, in which single quotes keep spaces.
fn words(line: &str) -> Vec<String> {
    let mut is_quoted = false;
    let pieces = line.split(|character| {
        is_quoted ^= character == '\'';
        character == ' ' && !is_quoted
    });
    pieces.filter(|word| !word.is_empty()).map(|word| word.replace('\'', "")).collect()
}

#[test]
#[should_panic = "the page shows something else"]
fn a_wrong_output_is_noticed() {
    replay(&[("console", None, "$ specus --version\nspecus … beta\n")], None);
}
