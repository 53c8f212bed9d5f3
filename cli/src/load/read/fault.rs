//! The limits on a file, and the fault at which a parser stops.

/// The most bytes in one file.
pub(super) const MAX_BYTES: u64 = 256 << 20;
/// The most collections within each other.
pub(in crate::load) const MAX_DEPTH: usize = 128;

/// A fault at a byte of the text.
pub(super) struct Fault {
    pub byte: usize,
    pub message: String,
    pub help: Option<&'static str>,
}

impl Fault {
    pub fn new(byte: usize, message: impl Into<String>) -> Self {
        Self { byte, message: message.into(), help: None }
    }

    pub fn help(self, help: &'static str) -> Self {
        Self { help: Some(help), ..self }
    }

    pub fn no_break_space(byte: usize) -> Self {
        Self::new(byte, "this is a no-break space, which does not count as a space")
            .help("replace each with a plain space; they come with text that is copied from a web page")
    }

    pub fn too_deep(byte: usize) -> Self {
        Self::new(byte, format!("the document is nested more than {MAX_DEPTH} levels deep"))
            .help("move inner schemas to `components`, and refer to them with `$ref`")
    }
}
