//! How quickly each decoder reads the bodies into Rust types, and frees them. Only Specus validates.
//!
//! The arguments are files, whose names begin with `order`, `chat` or `issues`.

use std::error::Error;
use std::hint::black_box;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use serde::de::DeserializeOwned;
use specus::Model;

type Outcome = Result<(), Box<dyn Error>>;
type Decoder = fn(&[u8]) -> Outcome;

const ROUNDS: usize = 41;
const TURN: Duration = Duration::from_millis(8);

fn decoders<Ours: Model, Theirs: DeserializeOwned>() -> [Decoder; 4] {
    fn done<T>(value: T) {
        drop(black_box(value));
    }
    [
        |bytes| Ok(done(specus::from_json::<Ours>(bytes)?)),
        |bytes| Ok(done(serde_json::from_slice::<Theirs>(bytes)?)),
        |bytes| Ok(done(sonic_rs::from_slice::<Theirs>(bytes)?)),
        // It writes into its input, so the copy is part of its work.
        |bytes| Ok(done(simd_json::serde::from_slice::<Theirs>(&mut bytes.to_vec())?)),
    ]
}

/// Megabytes a second, over one turn.
fn speed(decoder: Decoder, bytes: &[u8]) -> Result<f64, Box<dyn Error>> {
    let (start, mut count) = (Instant::now(), 0);
    while start.elapsed() < TURN {
        decoder(black_box(bytes))?;
        count += 1;
    }
    Ok((count * bytes.len()) as f64 / start.elapsed().as_secs_f64() / 1e6)
}

fn main() -> Outcome {
    println!("| MB/s | Bytes | Specus | serde_json | sonic-rs | simd-json |\n|---|---|---|---|---|---|");
    for path in std::env::args_os().skip(1).map(PathBuf::from) {
        let (bytes, name) = (std::fs::read(&path)?, path.file_stem().unwrap_or_default().to_string_lossy());
        let decoders = match name.split('-').next() {
            Some("order") => decoders::<shop::Order, by_hand::Order>(),
            Some("chat") => decoders::<real::chat::models::Chat, by_hand::chat::Request>(),
            Some("issues") => decoders::<real::issues::models::Issues, Vec<by_hand::issues::Issue>>(),
            _ => return Err(format!("{} is named after no body", path.display()).into()),
        };
        let mut speeds: [Vec<f64>; 4] = Default::default();
        for _ in 0..ROUNDS {
            for (decoder, speeds) in decoders.iter().zip(&mut speeds) {
                speeds.push(speed(*decoder, &bytes)?);
            }
        }
        let medians = speeds.map(|mut speeds| {
            speeds.sort_by(f64::total_cmp);
            format!("{:.0}", speeds[ROUNDS / 2])
        });
        println!("| {name} | {} | {} |", bytes.len(), medians.join(" | "));
    }
    Ok(())
}
