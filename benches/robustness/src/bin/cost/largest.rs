//! No body within the limits may take over a second, and an ordinary one must pass at any size.

use std::time::Duration;

use specus::TestClient;

use crate::Verdicts;
use crate::bodies::{LIMIT, Sent, chain, deflate, filled, full_list, gzip, list, stored};

const SLOWEST: Duration = Duration::from_secs(1);

/// A name, the status, and the request. Each is made only when it is sent, to stay within the cap.
type Row = (&'static str, u16, fn() -> Sent);

fn same(item: &str) -> String {
    full_list(|_| item.to_owned())
}

fn text(item: impl Fn(usize) -> String) -> String {
    filled("\"", "", "\"", item)
}

fn xml(item: impl Fn(usize) -> String) -> Sent {
    Sent::plain("/xml", filled("<Note>", "", "</Note>", item))
}

fn order(id: usize) -> String {
    let lines = r#"[{"sku":"A-1","count":2},{"text":"Wrap it."}]"#;
    format!(r#"{{"id":"AB-{id}","lines":{lines},"country":"US","state":"OR"}}"#)
}

/// Prefixes that are bound on every level, around elements that each look for theirs among them all.
fn prefixes() -> Sent {
    let open = format!("<a {}>", (0..200).map(|i| format!("xmlns:p{i}=\"u\" ")).collect::<String>());
    let (open, close) = (format!("<Note>{}", open.repeat(100)), format!("{}</Note>", "</a>".repeat(100)));
    Sent::plain("/xml", filled(&open, "", &close, |_| "<none:b/>".to_owned()))
}

pub fn brackets() -> Sent {
    Sent::plain("/brackets", (0..10_000).map(|i| format!("k{i}{}=1&", "[a]".repeat(120))).collect())
}

fn parts() -> Sent {
    let name = |i: usize| format!("k{i}{}", "[a]".repeat(120));
    let part =
        |i| format!("--b\r\nContent-Disposition: form-data; name=\"{}\"\r\n\r\n{:9000}\r\n", name(i), 1);
    Sent::plain("/parts", (0..1_000).map(part).collect::<String>() + "--b--")
}

/// A coded body that is as long as it may be, and that gives nothing for its `unit`s.
fn barren(coding: &'static str, start: &[u8], unit: &[u8]) -> Sent {
    let body = [start, &unit.repeat((LIMIT - start.len()) / unit.len())].concat();
    Sent { path: "/anything", coding, body: body.into() }
}

const ZLIB: &[u8] = b"\x78\x01";
/// Four empty blocks with the fixed codes, of ten bits each.
const FIXED_BLOCKS: &[u8] = b"\x02\x08\x20\x80\x00";
/// Empty blocks that each bring codes of their own.
const DYNAMIC_BLOCKS: &[u8] = b"\
    \x04\xc0\x81\x00\x00\x00\x00\x00\x90\xff\x6b\x10\x00\x07\x02\x00\x00\x00\x00\x40\xfe\xaf\x41\x00\
    \x1c\x08\x00\x00\x00\x00\x00\xf9\xbf\x06\x01\x70\x20\x00\x00\x00\x00\x00\xe4\xff\x1a\
";
/// Empty blocks of metadata, behind a window of 64 KiB.
const BROTLI: (&[u8], &[u8]) = (b"\x0c", b"\x06");
/// Blocks that each bring codes of their own, for one space.
const BROTLI_BYTE: &[u8] = b"\
    \x00\x00\x00\x00\x02\x24\x10\x08\x00\x00\x00\x00\x40\x80\x04\x02\x01\x00\x00\x00\x00\x08\x90\x40\
    \x20\x00\x00\x00\x00\x00\x01\x12\x08\x04\x00\x00\x00\x00\x20\x40\x02\x81\x00\x00\x00\x00\x00\x04\
    \x48\x20\x10\x00\x00\x00\x00\x80\x00\x09\x04\x02\x00\x00\x00\x00\x10\x20\x81\x40\x00\
";

/// Eight brotli blocks that each bring 256 codes for literals, for one space (RFC 7932, section 9.2).
fn brotli_codes() -> Vec<u8> {
    // Each field is a value and its width. A code of one symbol takes no bits when it is used.
    let code = |symbol: u32, width: u32| vec![(1, 2), (0, 2), (symbol, width)];
    let (head, count) = (vec![(0, 20), (0, 3), (0, 8)], vec![(1, 1), (7, 3), (127, 7)]);
    let map = [vec![(0, 1)], code(0, 8), vec![(0, 2)]].concat();
    let block = [head, count, map, code(32, 8).repeat(256), code(8, 10), code(0, 6)].concat().repeat(8);
    let bits: Vec<u32> =
        block.into_iter().flat_map(|(value, width)| (0..width).map(move |at| value >> at & 1)).collect();
    bits.chunks(8).map(|bits| bits.iter().rev().fold(0, |byte, bit| byte << 1 | *bit as u8)).collect()
}

/// The request as deflate, behind as many empty blocks as the limit has room for.
fn padded(sent: Sent) -> Sent {
    let packed = deflate(&sent.body);
    let blocks = DYNAMIC_BLOCKS.repeat((LIMIT - packed.len()) / DYNAMIC_BLOCKS.len());
    let (head, rest) = packed.split_at(ZLIB.len());
    Sent { coding: "deflate", body: [head, &blocks, rest].concat().into(), ..sent }
}

/// A string under so many unions that reading it again uses up the budget.
fn escapes(unit: &str) -> Sent {
    let (open, close) = ("[".repeat(30) + "\"", "\"".to_owned() + &"]".repeat(30));
    Sent::plain("/attempts", filled(&open, "", &close, |_| unit.repeat(32)))
}

const ROWS: &[Row] = &[
    ("orders, with a pattern, a union and an `if`", 204, || Sent::plain("/orders", full_list(order))),
    ("the same, as gzip", 204, || Sent::gzip("/orders", &full_list(order))),
    ("the same, as gzip that only stores", 204, || {
        let mut orders = full_list(order);
        // The blocks' heads need room as well.
        orders.replace_range(1..=orders[..4096].rfind(r#",{"id""#).expect("an order"), "");
        Sent { path: "/orders", coding: "gzip", body: stored(orders.as_bytes()).into() }
    }),
    ("small objects under a oneOf", 204, || Sent::plain("/one-of", same(&chain(0)))),
    ("small objects under an anyOf", 204, || Sent::plain("/any-of", same(r#"{"mark":1,"name":"a"}"#))),
    ("small objects under an `if`", 204, || Sent::plain("/conditional", same(&chain(0)))),
    ("small objects under unevaluatedProperties", 204, || {
        Sent::plain("/sealed", same(r#"{"mark":1000000}"#))
    }),
    ("untyped orders", 204, || Sent::plain("/anything", full_list(order))),
    ("a password of 100 kB", 400, || Sent::plain("/password", format!("\"{}\"", "a".repeat(100_000)))),
    ("a password of 10 MiB", 400, || Sent::plain("/password", text(|_| "a".repeat(64)))),
    ("good passwords", 204, || Sent::plain("/passwords", same(r#""correct Horse battery staple 1""#))),
    ("long passwords", 400, || Sent::plain("/passwords", same(&format!("\"{}\"", "a".repeat(1_000))))),
    ("a back-reference", 400, || Sent::plain("/repeat", text(|_| "a".repeat(64)))),
    ("a pattern of 2^40 states", 400, || {
        let bits = |i: usize| format!("{:064b}", (i as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        Sent::plain("/states", text(|i| bits(i).replace('0', "a").replace('1', "b")))
    }),
    ("empty objects of 100 fields", 413, || Sent::plain("/sparse", same("{}"))),
    ("the same, as gzip", 413, || Sent::gzip("/sparse", &same("{}"))),
    ("untyped numbers", 204, || Sent::plain("/anything", same("0"))),
    ("untyped strings", 204, || Sent::plain("/anything", same(r#""a""#))),
    ("untyped lists", 413, || Sent::plain("/anything", same("[[[[0]]]]"))),
    ("untyped objects", 413, || Sent::plain("/anything", same(r#"{"":0}"#))),
    ("untyped keys", 204, || {
        Sent::plain("/anything", filled("{", ",", "}", |i| format!(r#""{:x}":0"#, i * 7919 % 0x20_0003)))
    }),
    ("untyped keys that begin alike", 204, || {
        Sent::plain(
            "/anything",
            filled("{", ",", "}", |i| format!(r#""the same {:x}":0"#, i * 7919 % 0x20_0003)),
        )
    }),
    ("keys of a map", 204, || Sent::plain("/map", filled("{", ",", "}", |i| format!(r#""{i:x}":0"#)))),
    ("undeclared keys", 204, || Sent::plain("/record", filled("{", ",", "}", |i| format!(r#""_{i:x}":0"#)))),
    ("unique numbers", 204, || Sent::plain("/unique-numbers", full_list(|i| i.to_string()))),
    ("multiples of 7, of 300 digits", 400, || Sent::plain("/multiples", same("7e300"))),
    ("a fault under 120 levels", 400, || {
        let (open, close) = (r#"{"next":"#.repeat(120), format!("]{}]", "}".repeat(121)));
        Sent::plain(
            "/conditional",
            filled(&format!(r#"[{open}{{"mark":["#), ",", &close, |_| "[[0]]".to_owned()),
        )
    }),
    ("nested oneOf", 400, || Sent::plain("/one-of", same(&chain(12)))),
    ("a recursive anyOf", 400, || Sent::plain("/any-of", same(&chain(5)))),
    ("members that fail late, on numbers", 400, || {
        Sent::plain("/attempts", filled("[[[[", ",", "]]]]", |_| "0".to_owned()))
    }),
    ("the same, on escapes", 400, || escapes(r"\n")),
    ("the same, on escapes between letters", 400, || escapes(r"\na")),
    ("the same, on objects", 400, || {
        Sent::plain("/attempts", filled("[[[[", ",", "]]]]", |_| format!(r#"{{"a":"{:40}"}}"#, 1)))
    }),
    ("unevaluatedProperties, 60 levels", 204, || Sent::plain("/sealed", list(1, |_| chain(60)))),
    ("unevaluatedProperties, many", 400, || Sent::plain("/sealed", same(&chain(12)))),
    ("an `if` on 100 levels", 400, || Sent::plain("/conditional", same(&chain(100)))),
    ("XML items", 204, || xml(|i| format!("<item>item {i}</item>"))),
    ("unknown XML elements", 413, || xml(|_| "<a/>".to_owned())),
    ("the same, each of its own name", 413, || xml(|i| format!("<a{i:x}/>"))),
    ("XML attributes", 400, || Sent::plain("/xml", filled("<Note ", " ", "/>", |i| format!("a{i:x}=\"\"")))),
    ("XML prefixes", 400, prefixes),
    ("bracketed form keys", 400, brackets),
    ("appended form keys", 400, || {
        Sent::plain("/brackets", format!("k{}[a]={:200}&", "[]".repeat(120), 1).repeat(10_000))
    }),
    ("one form field of empty items", 413, || {
        Sent::plain("/joined", filled("tags=", "", "", |_| ",".repeat(64)))
    }),
    ("bracketed parts", 204, parts),
    ("JSON Lines", 413, || Sent::plain("/lines", filled("", "\n", "", |_| "0".to_owned()))),
    ("JSON Lines of orders", 204, || Sent::plain("/order-lines", filled("", "\n", "", order))),
    ("blank lines", 204, || Sent::plain("/lines", "\n".repeat(LIMIT))),
    ("empty gzip members", 204, || barren("gzip", b"", &gzip(""))),
    ("empty fixed deflate blocks", 400, || barren("deflate", ZLIB, FIXED_BLOCKS)),
    ("empty dynamic deflate blocks", 400, || barren("deflate", ZLIB, DYNAMIC_BLOCKS)),
    ("empty brotli blocks", 400, || barren("br", BROTLI.0, BROTLI.1)),
    ("brotli blocks of one byte", 400, || barren("br", BROTLI.0, BROTLI_BYTE)),
    ("brotli blocks of 256 codes", 400, || barren("br", BROTLI.0, &brotli_codes())),
    ("brotli blocks of one byte, behind empty deflate blocks", 400, || Sent {
        coding: "br, deflate",
        ..padded(barren("br", BROTLI.0, BROTLI_BYTE))
    }),
    ("nested oneOf, behind empty deflate blocks", 400, || padded(Sent::plain("/one-of", same(&chain(12))))),
];

pub async fn run(client: &TestClient, verdicts: &mut Verdicts) {
    let only = std::env::var("ROWS").unwrap_or_default();
    println!("| Body | Bytes | Status | Time |\n|---|---|---|---|");
    for (name, expected, make) in ROWS.iter().filter(|(name, ..)| name.contains(&only)) {
        let sent = make();
        let (status, time) = sent.time(client, 2).await;
        let verdict = verdicts.note(status == *expected && time <= SLOWEST);
        println!("| {name} | {} | {status} | {} ms{verdict} |", sent.body.len(), time.as_millis());
    }
}
