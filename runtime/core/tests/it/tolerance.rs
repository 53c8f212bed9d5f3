//! A tolerant reading refuses only what the Rust type cannot hold.

use specus::Model;
use specus::model::{Direction, Reading, Rules, Strictness, decode_json};

fn read<T: Model>(text: &str, strictness: Strictness) -> Result<T, String> {
    let (mut slot, reading) = (None::<T>, Reading { strictness, ..Reading::new(Direction::Response) });
    match decode_json(text, &mut slot, Rules::none(), reading) {
        Ok(()) => Ok(slot.unwrap()),
        Err(faults) => Err(format!("{} {}", faults[0].place(), faults[0].detail)),
    }
}

/// The value, which only a tolerant reading may take.
fn tolerated<T: Model>(text: &str) -> T {
    assert!(read::<T>(text, Strictness::Strict).is_err(), "{text}");
    read(text, Strictness::Tolerant).unwrap()
}

#[derive(Debug, Default, PartialEq, Model)]
#[model(closed)]
struct Repository {
    #[model(minimum = 1)]
    id: u8,
    #[model(pattern = "^[a-z]+$", allowed = ["specus"])]
    name: Option<String>,
    #[model(unique_items, max_items = 1)]
    topics: Option<Vec<i64>>,
}

#[test]
fn constraints_unknown_properties_and_undeclared_nulls_pass() {
    let one = Repository { id: 1, ..Repository::default() };
    assert_eq!(tolerated::<Repository>(r#"{"id":0}"#).id, 0);
    assert_eq!(tolerated::<Repository>(r#"{"id":1,"name":"A"}"#).name.unwrap(), "A");
    assert_eq!(tolerated::<Repository>(r#"{"id":1,"topics":[2,2]}"#).topics.unwrap(), [2, 2]);
    assert_eq!(tolerated::<Repository>(r#"{"id":1,"stars":[{}]}"#), one);
    // The decoder has one way for properties in the schema's order, and one for any other.
    assert_eq!(tolerated::<Repository>(r#"{"id":1,"name":null,"topics":null}"#), one);
    assert_eq!(tolerated::<Repository>(r#"{"topics" : null , "id": 1}"#), one);
}

#[test]
fn what_the_type_cannot_hold_is_refused_with_its_pointer() {
    let error = |text| read::<Repository>(text, Strictness::Tolerant).unwrap_err();
    assert_eq!(error(r#"{"id":256}"#), "/id must be at most 255");
    assert_eq!(error(r#"{"id":null}"#), "/id must be an integer");
    assert_eq!(error(r#"{"name":"a"}"#), "/id is required");
    assert_eq!(error(r#"{"id":1,"topics":[null]}"#), "/topics/0 must be an integer");
}

#[test]
fn a_union_prefers_the_member_whose_constraints_hold() {
    #[derive(Debug, PartialEq, Model)]
    enum Size {
        #[model(maximum = 9)]
        Small(i64),
        #[model(minimum = 5, maximum = 99)]
        Large(i64),
    }
    assert_eq!(read("50", Strictness::Tolerant), Ok(Size::Large(50)));
    assert_eq!(tolerated::<Size>("7"), Size::Small(7));
    assert_eq!(tolerated::<Vec<Size>>("[100, 50]"), [Size::Small(100), Size::Large(50)]);
    assert!(read::<Size>("1.5", Strictness::Tolerant).is_err());
}
