use specus::{Bindings, Content, Responses};

#[derive(Bindings)]
struct Input {
    limit: u8,
    #[bind(header, ignore = "id")]
    trace: String,
}

#[derive(Responses)]
enum Output {
    Fine(String),
    ClientError,
    Ok(String, String),
}

#[derive(Content)]
enum Upload {
    Text(String),
}

fn main() {}
