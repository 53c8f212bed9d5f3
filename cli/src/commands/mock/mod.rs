//! `specus mock`: serves documents from declarations in memory.
//!
//! A `site` is one document with its routers, `front` hands each request to the site that has its path, `log`
//! prints what happens, and `watch` loads a site again when its files change. `behavior` has the flags that
//! are handed on to the runtime's mock.

mod behavior;
mod front;
mod log;
mod site;
mod watch;

use std::io;
use std::net::{SocketAddr, TcpListener};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, ValueHint};

use self::behavior::Behavior;
use self::front::Front;
use self::site::{Recipe, Site};
use self::watch::Files;
use super::arguments::{Shared, with_package};
use super::conclude;
use crate::edition::Edition;
use crate::load::Input;
use crate::options::Options;
use crate::pipeline::on_large_stack;
use crate::report::{Failed, Place, Report};
use crate::settings::Settings;

const EXAMPLES: &str = "\
Examples:
  specus mock openapi.yaml
  specus mock openapi.yaml --watch                     Follow the document as you edit it
  specus mock shop.yaml billing.yaml --address :4010   Two documents on one port
  specus mock openapi.yaml --stateful                  Keep what is created
  specus mock openapi.yaml --proxy http://127.0.0.1:8000
                                                       Hold a real server to the document

A request chooses its answer with a header:
  Prefer: code=404
  Prefer: example=NAME
  Prefer: dynamic=true, seed=7
  Prefer: echo";

/// Serve documents from their examples and schemas, with nothing to build
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The OpenAPI documents, in JSON or YAML; - is standard input [default: the package's `document`]
    #[arg(value_name = "SPEC", value_hint = ValueHint::FilePath)]
    specs: Vec<PathBuf>,

    /// Where to listen; without a host, on loopback; port 0 takes a free one
    #[arg(long, value_name = "HOST:PORT", default_value = "127.0.0.1:8080", value_parser = address)]
    address: String,

    /// Load a document again when any of its files changes
    #[arg(long)]
    watch: bool,

    /// Print neither routes nor requests
    #[arg(long, short)]
    quiet: bool,

    #[command(flatten)]
    shared: Shared,

    #[command(flatten)]
    behavior: Behavior,
}

fn address(text: &str) -> Result<String, String> {
    match text.rsplit_once(':').unwrap_or(("", text)) {
        (_, port) if port.parse::<u16>().is_err() => {
            Err("expected HOST:PORT, such as 127.0.0.1:4010".to_owned())
        }
        ("", port) => Ok(format!("127.0.0.1:{port}")),
        _ => Ok(text.to_owned()),
    }
}

pub(super) fn run(arguments: Arguments) -> ExitCode {
    let recipes = match recipes(&arguments) {
        Ok(recipes) => recipes,
        Err(status) => return status,
    };
    let (mut sites, mut files) = (Vec::new(), Vec::new());
    for recipe in &recipes {
        let mut own = Files::default();
        if !own.load(recipe, |site| sites.push(site)) {
            return ExitCode::FAILURE;
        }
        files.push(own);
    }

    let mut report = Report::default();
    let listening = listen(&arguments.address, &mut report).and_then(|(listener, address)| {
        let front = Front::new(sites, arguments.quiet);
        log::announce(&front.sites(), address, arguments.quiet);
        if arguments.watch {
            watch::start(recipes.into_iter().zip(files).collect(), front.clone())
                .map_err(|error| report.fail(Place::Nowhere, format!("cannot watch the files: {error}")))?;
        }
        // Values nest as deeply as requests and schemas do, which the main thread's stack may not hold.
        on_large_stack(&mut report, |report| {
            serve(&listener, &front)
                .map_err(|error| report.fail(Place::Nowhere, format!("cannot serve: {error}")))
        })
    });
    let status = conclude(&report, listening.map(|()| None));
    if status == ExitCode::SUCCESS { arguments.behavior.conclude() } else { status }
}

/// What the command serves for a document, without a socket, for tests that compare it with a compiled mock.
pub fn router_of(document: &Path, edition: u32) -> Option<specus::Router> {
    let options =
        Options { edition: edition.to_string().parse().ok()?, in_memory: true, ..Options::default() };
    let recipe = Recipe {
        input: Input::from_argument(document),
        options,
        prefix: None,
        behavior: Behavior::default(),
    };
    Some(Front::new(vec![Site::load(&recipe, &mut Report::default()).ok()?], true).router())
}

fn recipes(arguments: &Arguments) -> Result<Vec<Recipe>, ExitCode> {
    let named = arguments.specs.iter().map(|spec| Some(Input::from_argument(spec)));
    let mut recipes: Vec<Recipe> = Vec::new();
    for document in named.chain(arguments.specs.is_empty().then_some(None)) {
        let flags = Settings { document, ..arguments.shared.clone().into_settings(Vec::new()) };
        let (input, options) = with_package(flags, |mut settings, report| {
            settings.edition.get_or_insert(Edition::LATEST);
            let input = settings.input(report)?;
            let Options { edition, group_by, only, overlays, maps, strict, allowed, .. } =
                settings.into_options();
            let shaping =
                Options { edition, group_by, only, overlays, maps, strict, allowed, ..Options::default() };
            Ok((input, Options { in_memory: true, ..shaping }))
        })?;
        let prefix = (arguments.specs.len() > 1).then(|| site::prefix(&input, &recipes));
        recipes.push(Recipe { input, options, prefix, behavior: arguments.behavior.clone() });
    }
    let prefixes = Vec::from_iter(recipes.iter().filter_map(|recipe| recipe.prefix.clone()));
    recipes.iter_mut().for_each(|recipe| recipe.behavior.prefixes.clone_from(&prefixes));
    Ok(recipes)
}

fn listen(address: &str, report: &mut Report) -> Result<(TcpListener, SocketAddr), Failed> {
    let bound = TcpListener::bind(address).and_then(|listener| {
        listener.set_nonblocking(true)?;
        listener.local_addr().map(|address| (listener, address))
    });
    bound.map_err(|error| {
        report
            .error_at(Place::Nowhere, format!("cannot listen on {address}: {error}"))
            .help("choose another address, as with `--address :4010`");
        Failed
    })
}

/// One thread answers tens of thousands of requests a second, which is plenty for a mock.
fn serve(listener: &TcpListener, front: &Front) -> io::Result<()> {
    tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
        specus::serve(tokio::net::TcpListener::from_std(listener.try_clone()?)?, front.router()).await
    })
}
