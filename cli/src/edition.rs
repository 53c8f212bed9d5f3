//! Editions: better names, types and verdicts that would break programs written against the released ones.
//!
//! An edition is a set of named switches, which the stages ask for by name. No stage asks for the number.

use std::str::FromStr;

/// Which names, types and verdicts the generated code has.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Edition {
    #[default]
    One = 1,
    Two = 2,
}

impl FromStr for Edition {
    type Err = String;

    fn from_str(number: &str) -> Result<Self, String> {
        match number {
            "1" => Ok(Self::One),
            "2" => Ok(Self::Two),
            _ => Err("this version of Specus has the editions 1 and 2".to_owned()),
        }
    }
}

impl Edition {
    pub const LATEST: Self = Self::Two;

    /// Whether `email`, `uri`, `int8`, `decimal` and the other formats that the release took for
    /// documentation are enforced.
    pub fn checks_formats(self) -> bool {
        self >= Self::Two
    }

    /// Whether the ways in which frameworks spell a schema are read as they are meant: numbers in strings,
    /// blanks in enums, closed base classes, and so on.
    pub fn reads_idioms(self) -> bool {
        self >= Self::Two
    }

    /// Whether an empty value counts as absent, and a body that nothing declares is ignored.
    pub fn forgives_senders(self) -> bool {
        self >= Self::Two
    }

    /// Whether inline models live in the module of their component or operation, and methods drop what only
    /// repeats their controller.
    pub fn has_stable_names(self) -> bool {
        self >= Self::Two
    }

    /// Whether newtypes get checked conversions and responses `PartialEq`. A program may have its own.
    pub fn implements_more(self) -> bool {
        self >= Self::Two
    }

    /// Whether the operations under `x-oai-additionalOperations` are served. Each is a further method that a
    /// controller has to implement.
    pub fn serves_registered_extension(self) -> bool {
        self >= Self::Two
    }

    /// Whether what was first reported after the release counts as a warning, and so fails a strict run.
    pub fn has_new_warnings(self) -> bool {
        self >= Self::Two
    }
}
