//! The flags that change how the mock answers: after a delay, from a state, or by way of a real server.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use clap::{Args, ValueHint};
use specus::generated::Api;
use specus::mock::{Mock, Proxy};
use specus_common::{Json, pointer};

use super::log;
use crate::load;
use crate::report::{Failed, Place, Report};

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Answers")]
pub(super) struct Behavior {
    /// Wait this long before each answer, such as 300ms or 1.5s
    #[arg(long, value_name = "TIME", value_parser = duration)]
    delay: Option<Duration>,

    /// Keep what is created, so that it can be read, listed, changed and deleted
    #[arg(long)]
    stateful: bool,

    /// Be stateful, and begin with the items in this file of JSON or YAML
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    seed: Option<PathBuf>,

    /// Pass requests to this server, and report each request and response that breaks the document
    #[arg(long, value_name = "URL", value_hint = ValueHint::Url, value_parser = proxy)]
    #[arg(conflicts_with_all = ["stateful", "seed"])]
    proxy: Option<Proxy>,

    /// With --proxy, refuse what breaks the document in place of passing it on
    #[arg(long, requires = "proxy")]
    refuse: bool,

    /// The base paths that tell several documents apart.
    #[arg(skip)]
    pub prefixes: Vec<String>,
}

/// A bare number is of milliseconds.
fn duration(text: &str) -> Result<Duration, &'static str> {
    let (number, unit) = match (text.strip_suffix("ms"), text.strip_suffix('s')) {
        (None, Some(seconds)) => (seconds, 1.0),
        (milliseconds, _) => (milliseconds.unwrap_or(text), 0.001),
    };
    let seconds =
        number.parse::<f64>().ok().and_then(|number| Duration::try_from_secs_f64(number * unit).ok());
    seconds.ok_or("expected a time, such as 300ms or 1.5s")
}

fn proxy(url: &str) -> Result<Proxy, specus::mock::InvalidUrl> {
    Ok(Proxy::new(url)?.on_finding(|finding| log::line(finding.to_string())))
}

impl Behavior {
    /// Whether a real server answers. It would not know a base path that the command has made up.
    pub fn is_proxy(&self) -> bool {
        self.proxy.is_some()
    }

    /// The mock of one document, which has this `prefix` if there are several.
    pub fn mock(&self, api: &'static Api, prefix: Option<&str>, report: &mut Report) -> Result<Mock, Failed> {
        let mock = Mock::new(api).delay(self.delay.unwrap_or_default());
        match (&self.proxy, &self.seed) {
            (Some(proxy), _) => Ok(mock.proxy(proxy.clone().refusing(self.refuse))),
            (None, Some(file)) => self.seeded(mock, file, prefix.unwrap_or_default(), report),
            (None, None) => Ok(if self.stateful { mock.stateful() } else { mock }),
        }
    }

    fn seeded(&self, mock: Mock, path: &Path, prefix: &str, report: &mut Report) -> Result<Mock, Failed> {
        let (file, mut data) = load::data(path, report)?;
        if !prefix.is_empty() && data.as_object().is_some() {
            let is_claimed = |key: &str| self.prefixes.iter().any(|prefix| below(key, prefix).is_some());
            if let Some((key, _)) = data.members().find(|(key, _)| !is_claimed(key)) {
                let place = Place::Key(file, format!("/{}", pointer::escape(key)));
                let help = format!("begin the path with one of: {}", self.prefixes.join(", "));
                report.error_at(place, "this does not say which document it is for").help(help);
                return Err(Failed);
            }
            data =
                Json::object(data.members().filter_map(|(key, it)| Some((below(key, prefix)?, it.clone()))));
        }
        let value = serde_json::from_str(&data.to_string()).map_err(|error| {
            report.fail(Place::Value(file, String::new()), format!("cannot read this: {error}"))
        })?;
        mock.seed(&value).map_err(|error| {
            let within = error.pointer().strip_prefix('/');
            let pointer = within.map(|within| format!("/{}{within}", pointer::escape(prefix)));
            report.fail(Place::Value(file, pointer.unwrap_or_default()), error.to_string())
        })
    }

    /// Prints a proxy's summary once serving has ended, and gives the exit status.
    pub fn conclude(&self) -> ExitCode {
        let Some(summary) = self.proxy.as_ref().map(Proxy::summary) else { return ExitCode::SUCCESS };
        log::print(&format!("\n{summary}\n"));
        if summary.is_clean() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
    }
}

fn below<'a>(path: &'a str, prefix: &str) -> Option<&'a str> {
    path.strip_prefix(prefix).filter(|rest| rest.starts_with('/'))
}
