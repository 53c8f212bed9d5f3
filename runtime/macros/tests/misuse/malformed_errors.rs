#[derive(Debug, specus::HandlerError)]
enum Failure {
    Unsaid,
    #[error(200, "fine")]
    Success,
    #[error(404)]
    Wordless,
    #[error(transparent)]
    Several(String, String),
    #[error("no status")]
    Bodied(#[body] String),
    #[error(429, "wait")]
    Spaced(#[header("Retry After")] u64),
}

fn main() {}
