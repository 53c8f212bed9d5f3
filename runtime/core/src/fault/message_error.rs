//! What can go wrong with a message as a whole.

use std::fmt;

use http::StatusCode;

use super::{BodyError, BoxError, Fault};

/// Why a typed request cannot be written, or a response cannot be read as a typed one.
#[derive(Debug)]
#[non_exhaustive]
pub enum MessageError {
    /// These values break the document, or cannot be spelled in their style.
    Invalid(Vec<Fault>),
    /// The operation has no response for this status.
    UndeclaredStatus(StatusCode),
    /// The body failed for another reason than its values, or the declaration can serve no message.
    Failed(BoxError),
}

impl From<BodyError> for MessageError {
    fn from(error: BodyError) -> Self {
        match error {
            BodyError::Invalid(faults) => Self::Invalid(faults),
            other => Self::Failed(other.into()),
        }
    }
}

impl fmt::Display for MessageError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid(faults) => faults.iter().enumerate().try_for_each(|(index, fault)| {
                write!(f, "{}the {}", if index == 0 { "" } else { "; " }, fault.location.as_str())?;
                fault.name.iter().try_for_each(|name| write!(f, " value `{name}`"))?;
                match fault.place() {
                    "" => write!(f, " {}", fault.detail),
                    pointer => write!(f, " at {pointer:?} {}", fault.detail),
                }
            }),
            Self::UndeclaredStatus(status) => {
                write!(f, "the operation declares no status {}", status.as_u16())
            }
            Self::Failed(cause) => cause.fmt(f),
        }
    }
}

impl std::error::Error for MessageError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        if let Self::Failed(cause) = self { cause.source() } else { None }
    }
}
