//! ECMA-262 patterns, compiled on first use.

use std::sync::OnceLock;

use specus_common::pattern::{Exhausted, Regex, parse};

/// A pattern of a declaration.
pub(crate) struct Pattern {
    source: String,
    matcher: OnceLock<Matcher>,
}

/// A compiled pattern. One that does not compile gives no verdict, rather than pass anything.
pub(crate) struct Matcher(Option<Box<Regex>>);

/// Why a pattern gave no verdict.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unchecked {
    /// The steps ran out.
    Exhausted,
    /// The pattern does not compile.
    Unusable,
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
        let syntax =
            parse(pattern).inspect_err(|error| tracing::error!(pattern, error, "a pattern cannot be used"));
        Self(syntax.ok().map(|syntax| Box::new(Regex::new(&syntax))))
    }

    /// Whether the text matches. The work is taken from `steps`, each of which is about 2 ns.
    #[inline]
    pub(crate) fn matches(&self, text: &str, steps: &mut u64) -> Result<bool, Unchecked> {
        let regex = self.0.as_ref().ok_or(Unchecked::Unusable)?;
        regex.matches(text, steps).map_err(|Exhausted| Unchecked::Exhausted)
    }
}
