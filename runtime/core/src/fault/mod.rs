//! What can be wrong with a message. It is the lowest layer, and uses nothing else of this crate.

mod body_error;
mod message_error;
mod value;

pub use body_error::BodyError;
pub use message_error::MessageError;
pub use value::{Fault, Location, MOST_FAULTS};

/// Any error that can be sent between threads.
pub type BoxError = Box<dyn std::error::Error + Send + Sync>;

/// What is wrong with a value, as the end of a sentence about it: "is required". It never repeats the value.
pub type Detail = std::borrow::Cow<'static, str>;
