//! The log of a ready-made `main`, on standard error.

use std::io::{self, Write};

use tracing::level_filters::LevelFilter;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::fmt;
use tracing_subscriber::layer::SubscriberExt;

use super::builder::Options;

#[derive(Clone, Copy)]
pub(super) enum LogFormat {
    Text,
    #[cfg(feature = "telemetry")]
    Json,
}

impl LogFormat {
    pub(super) fn named(name: &str) -> Result<Self, String> {
        match name {
            "text" => Ok(Self::Text),
            #[cfg(feature = "telemetry")]
            "json" => Ok(Self::Json),
            #[cfg(not(feature = "telemetry"))]
            "json" => Err("JSON logs need the feature `telemetry` of `specus`".to_owned()),
            other => Err(format!("the log format is `text` or `json`, not `{other}`")),
        }
    }

    /// Says something whatever `RUST_LOG` is.
    pub(super) fn announce(self, message: &str) {
        self.line("INFO", "", message);
    }

    /// Says why the program ends.
    pub(super) fn fail(self, message: &str) {
        self.line("ERROR", "error: ", message);
    }

    #[cfg_attr(not(feature = "telemetry"), expect(unused_variables, reason = "only JSON has the level"))]
    fn line(self, level: &str, prefix: &str, message: &str) {
        match self {
            Self::Text => tell(format_args!("{prefix}{message}")),
            #[cfg(feature = "telemetry")]
            Self::Json => {
                let now = format!("{:.6}", jiff::Timestamp::now());
                let fields = [
                    ("timestamp", now.as_str()),
                    ("level", level),
                    ("message", message),
                    ("target", "specus"),
                ];
                tell(format_args!(
                    "{}",
                    specus_common::Json::object(fields.map(|(key, text)| (key, text.into())))
                ));
            }
        }
    }
}

/// Where the application has a subscriber of its own, that stays.
#[cfg_attr(not(feature = "telemetry"), expect(unused_variables, reason = "they hold layers only with it"))]
pub(super) fn start(format: LogFormat, options: &mut Options) {
    let (registry, filter) = (tracing_subscriber::registry(), filter(format));
    let lines = fmt::layer().with_writer(io::stderr).with_ansi(false);
    #[cfg(feature = "telemetry")]
    if matches!(format, LogFormat::Json) || !options.layers.is_empty() {
        use tracing_subscriber::Layer;

        // `RUST_LOG` is about the lines, and must not keep spans from an exporter.
        let mut layers = Vec::from_iter(options.layers.drain(..));
        layers.push(match format {
            LogFormat::Text => lines.with_filter(filter).boxed(),
            LogFormat::Json => {
                lines.json().flatten_event(true).with_current_span(false).with_filter(filter).boxed()
            }
        });
        if tracing::subscriber::set_global_default(registry.with(layers)).is_err() {
            format.line(
                "WARN",
                "warning: ",
                "the log format and layers are ignored: a subscriber is set already",
            );
        }
        return;
    }
    let _ = tracing::subscriber::set_global_default(registry.with(lines).with(filter));
}

fn filter(format: LogFormat) -> Targets {
    let quiet = || Targets::new().with_default(LevelFilter::WARN);
    let wish = std::env::var("RUST_LOG").ok().filter(|wish| !wish.is_empty());
    let filter = wish.map_or_else(|| Ok(quiet()), |wish| wish.parse()).unwrap_or_else(|error| {
        format.line("WARN", "warning: ", &format!("RUST_LOG is ignored: {error}"));
        quiet()
    });
    // Naming one's own crate should not silence the errors of requests.
    if filter.default_level().is_none() { filter.with_default(LevelFilter::WARN) } else { filter }
}

/// Unlike `eprintln!`, this does not panic where standard error is closed.
pub(super) fn tell(line: std::fmt::Arguments<'_>) {
    let _ = writeln!(io::stderr(), "{line}");
}
