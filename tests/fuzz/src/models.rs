//! Models that between them use every kind of declaration and keyword.

use specus::{Base64, Date, DateTime, File, Loose, Map, Maybe, Model, Uuid, Value};

#[derive(Debug, PartialEq, Model)]
#[model(xml(name = "pet", namespace = "urn:pets"), dependent_required = {"born": ["name"]})]
pub struct Pet {
    #[model(xml(attribute), minimum = 1)]
    id: Option<i64>,
    #[model(max_length = 8, pattern = "^[a-z]")]
    name: Option<String>,
    #[model(multiple_of = 0.25, exclusive_maximum = 1e9)]
    weight: Maybe<f64>,
    #[model(xml(attribute))]
    codes: Option<Vec<u8>>,
    #[model(unique_items, xml(wrapped), items(xml(name = "tag")))]
    tags: Option<Vec<Tag>>,
    kind: Option<Kind>,
    born: Option<DateTime>,
    day: Option<Date>,
    chip: Option<Uuid>,
    photo: Option<Base64>,
    tame: Option<bool>,
    spot: Option<Spot>,
    friends: Option<Vec<Pet>>,
    home: Option<Box<Home>>,
    food: Option<Food>,
    both: Option<Box<Both>>,
    loose: Option<Loose<Tag>>,
    #[model(check = {"if": {"required": ["a"]}, "then": {"properties": {"a": true}}, "unevaluatedProperties": false})]
    checked: Option<Value>,
    #[model(matching = "^x-")]
    extensions: Map<Value>,
}

#[derive(Debug, PartialEq, Model)]
#[model(closed)]
pub struct Tag {
    #[model(xml(attribute))]
    lang: Option<String>,
    #[model(xml(node_type = "text"))]
    text: String,
}

#[derive(Debug, PartialEq, Model)]
#[model(rename_all = "lowercase")]
pub enum Kind {
    Cat,
    #[model(value = 3)]
    Three,
    #[model(value = {"a": [1]})]
    Other,
}

#[derive(Debug, PartialEq, Model)]
pub struct Spot(i32, String, #[model(rest)] Vec<bool>);

#[derive(Debug, PartialEq, Model)]
pub enum Home {
    Number(u16),
    Name(String),
    Shared(Vec<Home>),
    Tagged(Tag),
    With(Pet),
}

#[derive(Debug, PartialEq, Model)]
#[model(discriminator = "type")]
pub enum Food {
    #[model(tag = "dry")]
    Dry(Portion),
    #[model(fallback)]
    Any(Map<String>),
}

#[derive(Debug, PartialEq, Model)]
pub struct Portion {
    r#type: String,
    grams: u32,
}

#[derive(Debug, PartialEq, Model)]
#[model(any_of)]
pub struct Both {
    portion: Option<Portion>,
    numbers: Option<Map<Value>>,
}

#[derive(Model)]
pub struct Upload {
    pet: Option<Pet>,
    name: Option<String>,
    sizes: Option<Vec<u32>>,
    file: Option<File>,
    files: Option<Vec<File>>,
    #[model(rest)]
    others: Map<Value>,
}
