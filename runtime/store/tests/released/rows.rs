//! The entities and the rows of the released databases. They were written from this file, so it is fixed.

use serde_json::{Value, json};
use specus::{Base64, Date, DateTime, Maybe, Model, Uuid};
use specus_store::Managed;

#[derive(Debug, Clone, Copy, PartialEq, Model)]
#[model(rename_all = "lowercase")]
pub enum Colour {
    Red,
    Blue,
}

#[derive(Debug, PartialEq, Model)]
pub struct Label(pub String);

#[derive(Debug, PartialEq, Model)]
pub struct Point {
    pub x: i32,
    pub y: Option<i32>,
}

#[derive(Debug, PartialEq, Model, Managed)]
pub struct Owner {
    #[managed(primary_key)]
    pub id: Uuid,
    #[managed(unique)]
    pub name: String,
    #[managed(private)]
    pub secret: Option<String>,
}

#[derive(Debug, PartialEq, Model, Managed)]
#[managed(table = "größen", index(day, time))]
pub struct Sample {
    #[managed(primary_key)]
    pub id: i64,
    #[managed(references = Owner, on_delete = cascade)]
    pub owner: Option<Uuid>,
    #[managed(indexed, default = 7)]
    pub rank: i32,
    pub small: Option<i16>,
    pub large: Option<i64>,
    pub unsigned: Option<u64>,
    pub single: Option<f32>,
    pub double: Option<f64>,
    pub flag: Option<bool>,
    #[managed(column = "select")]
    pub text: Option<String>,
    pub bytes: Option<Base64>,
    pub day: Option<Date>,
    pub time: Option<DateTime>,
    pub uuid: Option<Uuid>,
    pub colour: Option<Colour>,
    pub label: Option<Label>,
    pub point: Option<Point>,
    pub tags: Option<Vec<String>>,
    pub any: Option<Value>,
    pub maybe: Maybe<String>,
}

pub const NAME: &str = "Zoë 水";
pub const SECRET: &str = "geheim ß";

/// The highest values, the lowest, and nulls. A fourth row was written after these, and deleted.
pub fn samples(owner: Uuid) -> [Value; 3] {
    [
        json!({
            "id": 1, "owner": owner.to_string(), "rank": i32::MAX, "small": i16::MAX, "large": i64::MAX,
            "unsigned": i64::MAX, "single": 0.1, "double": 0.30000000000000004, "flag": true,
            "text": "Straße 水 🙂 'a' \"b\" \\\n", "bytes": "AP/7", "day": "9999-12-31",
            "time": "2024-02-29T23:59:59.123456Z", "uuid": "f0000000-0000-4000-8000-00000000000a",
            "colour": "red", "label": "é", "point": {"x": 1, "y": 2}, "tags": ["", "ü"],
            "any": {"a": [null, 1.5, {"水": true}]}, "maybe": "here",
        }),
        json!({
            "id": 2, "owner": owner.to_string(), "rank": i32::MIN, "small": i16::MIN, "large": i64::MIN,
            "unsigned": 0, "single": -1.5, "double": 5e-324, "flag": false, "text": "", "bytes": "",
            "day": "0001-01-01", "time": "1969-12-31T23:59:59Z",
            "uuid": "00000000-0000-0000-0000-000000000000", "colour": "blue", "label": "007",
            "point": {"x": 0}, "tags": [], "any": "1", "maybe": "",
        }),
        json!({"id": 3, "rank": 7, "maybe": null}),
    ]
}
