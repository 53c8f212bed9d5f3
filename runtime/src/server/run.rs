//! A ready-made `main`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use tokio::net::TcpListener;
use tracing::level_filters::LevelFilter;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::layer::SubscriberExt;

use super::serve;
use super::signal::Signals;
use crate::router::Router;
use specus_core::BoxError;

const USAGE: &str = "\
Commands:
  serve [--address HOST:PORT]    Serve the API (the default; 127.0.0.1:8080)
  openapi [--format json|yaml]   Print its OpenAPI document

RUST_LOG sets what is logged: `warn` by default, `info` for each response.";

/// Where `specus export` wants the document. The file tells it that an answer came, and whatever else
/// the application prints stays out of it.
const EXPORT_FILE: &str = "SPECUS_EXPORT_FILE";

/// A ready-made `main`, which reads the command line.
///
/// | Command | Does |
/// |---|---|
/// | `serve [--address HOST:PORT]` | The default. Serves on `127.0.0.1:8080` until SIGTERM or Ctrl-C |
/// | `openapi [--format json\|yaml]` | Prints the document of what is mounted |
///
/// Unless a `tracing` subscriber is set already, it logs to standard error by `RUST_LOG`. The exit code
/// is 1 for a failure, such as a startup error, and 2 for a wrong call.
///
/// ```no_run
/// #[tokio::main]
/// async fn main() -> std::process::ExitCode {
///     specus::run(specus::Router::new()).await
/// }
/// ```
pub async fn run(router: Router) -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).map(|it| it.to_string_lossy().into_owned()).collect();
    let done = match Command::parse(&arguments) {
        Ok(Command::Help) => print(USAGE),
        Ok(Command::Serve { address }) => listen(router, address).await,
        Ok(Command::OpenApi { yaml }) => export(&router, yaml),
        Err(mistake) => {
            tell(format_args!("error: {mistake}\n\n{USAGE}"));
            return ExitCode::from(2);
        }
    };
    done.map_or_else(
        |error| {
            tell(format_args!("error: {error}"));
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

enum Command<'a> {
    Help,
    Serve { address: &'a str },
    OpenApi { yaml: bool },
}

impl<'a> Command<'a> {
    fn parse(arguments: &'a [String]) -> Result<Self, String> {
        let arguments: Vec<_> = arguments.iter().map(String::as_str).collect();
        if arguments.iter().any(|argument| matches!(*argument, "-h" | "--help")) {
            return Ok(Self::Help);
        }
        let serve =
            |options| Ok(Self::Serve { address: option(options, "--address")?.unwrap_or("127.0.0.1:8080") });
        match arguments.as_slice() {
            ["help"] => Ok(Self::Help),
            ["serve", options @ ..] => serve(options),
            ["openapi", options @ ..] => match option(options, "--format")? {
                None | Some("json") => Ok(Self::OpenApi { yaml: false }),
                Some("yaml") => Ok(Self::OpenApi { yaml: true }),
                Some(other) => Err(format!("the format is `json` or `yaml`, not `{other}`")),
            },
            [other, ..] if !other.starts_with('-') => Err(format!("there is no command `{other}`")),
            options => serve(options),
        }
    }
}

/// The value of a command's one option, as `--name value` or `--name=value`.
fn option<'a>(arguments: &[&'a str], name: &str) -> Result<Option<&'a str>, String> {
    let (value, rest) = match arguments {
        [first] if *first == name => return Err(format!("`{name}` needs a value")),
        [first, value, rest @ ..] if *first == name => (Some(*value), rest),
        [first, rest @ ..] => match first.split_once('=') {
            Some((key, value)) if key == name => (Some(value), rest),
            _ => (None, arguments),
        },
        [] => (None, arguments),
    };
    rest.first().map_or(Ok(value), |extra| Err(format!("unexpected argument `{extra}`")))
}

async fn listen(router: Router, address: &str) -> Result<(), BoxError> {
    start_logging();
    router.start()?;
    // Before the announcement, so that a signal sent upon it is already heard.
    let signals = Signals::new()?;
    let bound = TcpListener::bind(address).await;
    let listener = bound.map_err(|error| format!("cannot listen on {address}: {error}"))?;
    tell(format_args!("listening on http://{}", listener.local_addr()?));
    Ok(serve(listener, router).standalone(signals).await?)
}

fn export(router: &Router, yaml: bool) -> Result<(), BoxError> {
    router.check()?;
    let document = router.openapi();
    let text = if yaml { document.to_yaml() } else { document.to_json() };
    let Some(path) = std::env::var_os(EXPORT_FILE).map(PathBuf::from) else {
        return print(&text);
    };
    let partial = path.with_added_extension("partial");
    let written = std::fs::write(&partial, text).and_then(|()| std::fs::rename(&partial, &path));
    Ok(written.map_err(|error| format!("cannot write {}: {error}", path.display()))?)
}

fn start_logging() {
    let quiet = || Targets::new().with_default(LevelFilter::WARN);
    let wish = std::env::var("RUST_LOG").ok().filter(|wish| !wish.is_empty());
    let filter = wish.map_or_else(|| Ok(quiet()), |wish| wish.parse()).unwrap_or_else(|error| {
        tell(format_args!("warning: RUST_LOG is ignored: {error}"));
        quiet()
    });
    // Naming one's own crate should not silence the errors of requests.
    let filter =
        if filter.default_level().is_none() { filter.with_default(LevelFilter::WARN) } else { filter };
    let lines = tracing_subscriber::fmt::layer().with_writer(io::stderr).with_ansi(false);
    // This fails where the application has a subscriber of its own, which then stays.
    let _ = tracing::subscriber::set_global_default(tracing_subscriber::registry().with(lines).with(filter));
}

fn print(text: &str) -> Result<(), BoxError> {
    match writeln!(io::stdout(), "{}", text.strip_suffix('\n').unwrap_or(text)) {
        // A reader such as `head` has seen enough.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => Ok(written?),
    }
}

/// Unlike `eprintln!`, this does not panic where standard error is closed.
fn tell(line: std::fmt::Arguments<'_>) {
    let _ = writeln!(io::stderr(), "{line}");
}
