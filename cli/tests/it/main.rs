//! The generator and the command, through their public interfaces.

#[cfg(feature = "command")]
mod diff;
