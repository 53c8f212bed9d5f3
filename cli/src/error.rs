//! The error of a failed run.

use std::fmt;

/// The result of running the generator.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why no code was generated.
///
/// It holds every diagnostic of the run, each with its file, line, column and excerpt. `Debug` prints
/// the same as `Display`, so a build script whose `main` returns this error shows them as they are.
pub struct Error {
    pub(crate) text: String,
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl std::error::Error for Error {}
