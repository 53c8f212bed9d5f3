//! ECMA-262 patterns, compiled on first use.

use std::sync::OnceLock;

use specus_common::pattern::{SIZE_LIMIT, Translation, translate};

use super::Detail;
use super::runs::Runs;

pub(in crate::model) struct Pattern {
    source: String,
    /// `None` if it does not compile. It then refuses everything rather than pass anything.
    compiled: OnceLock<Option<Box<Compiled>>>,
}

struct Compiled {
    runs: Option<Runs>,
    engine: Engine,
    length: Option<(usize, usize)>,
}

enum Engine {
    Linear(regex::Regex),
    #[cfg(feature = "look-around")]
    Backtracking(fancy_regex::Regex),
}

impl Pattern {
    pub(in crate::model) fn new(source: &str) -> Self {
        Self { source: source.to_owned(), compiled: OnceLock::new() }
    }

    /// Whether the text matches; `None` where that cannot be told within the limit on steps.
    pub(in crate::model) fn matches(&self, text: &str) -> Option<bool> {
        let compiled = self.compiled.get_or_init(|| self.compile()).as_ref()?;
        if compiled.length.is_some_and(|(least, most)| !(least..=most).contains(&text.chars().count())) {
            return Some(false);
        }
        if compiled.runs.as_ref().is_some_and(|runs| runs.accept(text)) {
            return Some(true);
        }
        match &compiled.engine {
            Engine::Linear(regex) => Some(regex.is_match(text)),
            #[cfg(feature = "look-around")]
            Engine::Backtracking(regex) => regex.is_match(text).ok(),
        }
    }

    pub(super) fn check(&self, text: &str) -> Result<(), Detail> {
        match self.matches(text) {
            Some(true) => Ok(()),
            Some(false) => Err(format!("must match the pattern `{}`", self.source).into()),
            None => Err(format!("could not be checked against the pattern `{}`", self.source).into()),
        }
    }

    #[cold]
    fn compile(&self) -> Option<Box<Compiled>> {
        let compiled = translate(&self.source).and_then(|translation| {
            let runs = Runs::new(&translation.regex);
            Ok(Box::new(Compiled { runs, engine: engine(&translation)?, length: translation.length }))
        });
        let pattern = &self.source;
        compiled.inspect_err(|error| tracing::error!(pattern, error, "a pattern cannot be used")).ok()
    }
}

fn engine(translation: &Translation) -> Result<Engine, String> {
    if translation.backtracks {
        return backtracking(&translation.regex);
    }
    let built = regex::RegexBuilder::new(&translation.regex).size_limit(SIZE_LIMIT).build();
    built.map(Engine::Linear).map_err(|error| error.to_string())
}

#[cfg(feature = "look-around")]
fn backtracking(regex: &str) -> Result<Engine, String> {
    const STEPS: usize = 1_000_000;
    let built =
        fancy_regex::RegexBuilder::new(regex).backtrack_limit(STEPS).delegate_size_limit(SIZE_LIMIT).build();
    built.map(Engine::Backtracking).map_err(|error| error.to_string())
}

#[cfg(not(feature = "look-around"))]
fn backtracking(_: &str) -> Result<Engine, String> {
    Err("it needs the `look-around` feature of `specus`".to_owned())
}
