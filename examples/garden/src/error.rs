//! What the garden refuses, and with which status.

#[derive(Debug, specus::HandlerError)]
pub enum GardenError {
    #[error(401, "the token is unknown")]
    UnknownToken,
    #[error(404, "you have no bed {0}")]
    NoBed(i64),
    #[error(409, "something grows in row {row} already")]
    RowTaken { row: i64, source: specus_store::Error },
    #[error(429, "this minute's allowance is used up")]
    TooMany(#[header("Retry-After")] u64),
}
