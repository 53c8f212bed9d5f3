//! ECMA-262 patterns, compiled on first use.

use std::sync::OnceLock;

use specus_common::pattern::{SIZE_LIMIT, Translation, translate};

use super::runs::Runs;

/// A pattern of a declaration.
pub(crate) struct Pattern {
    source: String,
    matcher: OnceLock<Matcher>,
}

/// A compiled pattern. One that does not compile gives no verdict, rather than pass anything.
pub(crate) struct Matcher(Option<Box<Compiled>>);

/// Why a pattern gave no verdict.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unchecked {
    /// The steps ran out.
    Exhausted,
    /// The pattern does not compile.
    Unusable,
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
    pub(crate) fn new(source: &str) -> Self {
        Self { source: source.to_owned(), matcher: OnceLock::new() }
    }

    pub(crate) fn source(&self) -> &str {
        &self.source
    }

    /// Whether the text matches. The work is taken from `steps`, each of which is about 2 ns.
    #[inline]
    pub(crate) fn matches(&self, text: &str, steps: &mut u64) -> Result<bool, Unchecked> {
        self.matcher.get_or_init(|| Matcher::new(&self.source)).matches(text, steps)
    }
}

impl Matcher {
    #[cold]
    pub(crate) fn new(pattern: &str) -> Self {
        let compiled = translate(pattern).and_then(|translation| {
            let runs = Runs::new(&translation.regex);
            Ok(Box::new(Compiled { runs, engine: engine(&translation)?, length: translation.length }))
        });
        Self(compiled.inspect_err(|error| tracing::error!(pattern, error, "a pattern cannot be used")).ok())
    }

    /// Whether the text matches. The work is taken from `steps`, each of which is about 2 ns.
    pub(crate) fn matches(&self, text: &str, steps: &mut u64) -> Result<bool, Unchecked> {
        let compiled = self.0.as_ref().ok_or(Unchecked::Unusable)?;
        *steps = steps.checked_sub(text.len() as u64).ok_or(Unchecked::Exhausted)?;
        if compiled.length.is_some_and(|(least, most)| !(least..=most).contains(&text.chars().count())) {
            return Ok(false);
        }
        if compiled.runs.as_ref().is_some_and(|runs| runs.accept(text)) {
            return Ok(true);
        }
        match &compiled.engine {
            Engine::Linear(regex) => Ok(regex.is_match(text)),
            #[cfg(feature = "look-around")]
            Engine::Backtracking(regex) => regex.is_match(text).map_err(|_| Unchecked::Exhausted),
        }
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
