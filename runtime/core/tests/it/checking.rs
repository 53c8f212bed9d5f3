//! A client refuses a body exactly when a server would, though it checks most bodies as it writes them.

use std::fmt::Debug;

use proptest::collection::vec;
use proptest::option::of;
use proptest::prelude::*;
use specus::model::{Direction, Reading, Rules, Strictness, decode_json, encode_json};
use specus::{Bindings, Loose, Map, Maybe, Model, Value};

use crate::support::{samples, send};

/// For each type: values of it, and a struct that holds one under those keywords.
macro_rules! agree {
    ($($(#[$keywords:meta])? $type:ty: $values:expr;)*) => {$({
        #[derive(Debug, Clone, Model)]
        struct Holder {
            before: String,
            $(#[$keywords])?
            held: $type,
            #[model(maximum = 1)]
            after: i8,
        }
        #[derive(Bindings)]
        #[bind(client)]
        struct Input {
            #[bind(body)]
            body: Holder,
        }
        let holders = samples($values).into_iter().map(|held| Holder { before: "any".into(), held, after: 1 });
        let is_sent = |body| send(Input { body }, Strictness::Strict).is_ok();
        compare(holders.clone(), &is_sent);
        assert!(holders.map(|holder| Holder { after: 2, ..holder }).all(|holder| !is_sent(holder)));
    })*};
}

fn compare<T: Model + Clone + Debug>(values: impl Iterator<Item = T>, is_sent: &dyn Fn(T) -> bool) {
    let mut verdicts = [0, 0];
    for value in values {
        let text = String::from_utf8(encode_json(&value, Direction::Request).unwrap()).unwrap();
        let is_valid =
            decode_json(&text, &mut None::<T>, Rules::none(), Reading::new(Direction::Request)).is_ok();
        assert_eq!(is_sent(value), is_valid, "{text}");
        verdicts[usize::from(is_valid)] += 1;
    }
    assert!(!verdicts.contains(&0), "{} has only one verdict", std::any::type_name::<T>());
}

#[derive(Debug, Clone, Model)]
#[model(max_length = 2)]
struct Code(String);

#[derive(Debug, Clone, Model)]
enum Size {
    Small,
    Enormous,
}

#[derive(Debug, Clone, Model)]
enum Overlapping {
    Low(#[model(maximum = 2)] i32),
    Any(f64),
}

#[derive(Debug, Clone, Model)]
struct Open {
    id: Option<i32>,
    #[model(rest)]
    rest: Map<i32>,
}

#[derive(Debug, Clone, Model)]
#[model(requires_one = [["a"], ["b"]])]
struct Either {
    a: Option<bool>,
    b: Option<bool>,
}

fn map(keys: &'static str) -> impl Strategy<Value = Map<i32>> {
    vec((keys, 0..4), 0..4).prop_map(Map::from_iter)
}

#[test]
fn rules_for_one_value_are_held() {
    agree! {
        #[model(min_length = 1, max_length = 2)] String: "[aé😀\n]{0,3}";
        #[model(pattern = "^a+$")] Option<String>: of("[ab]{1,2}");
        #[model(assert_format = "uri")] String: "(https://)?a[ /]";
        #[model(allowed = ["a"])] Maybe<String>: of("[ab]").prop_map(Maybe::from);
        #[model(required, write_only)] Option<bool>: any::<Option<bool>>();
        #[model(constant = true)] bool: any::<bool>();
        #[model(exclusive_minimum = 0, maximum = 2.5)] i64: -1..4_i64;
        #[model(multiple_of = 2)] u64: (u64::MAX - 3)..;
        #[model(minimum = 0, exclusive_maximum = 1)] f64: (-2..6).prop_map(|it| f64::from(it) / 4.0);
        #[model(exclusive_minimum = 0.1)] f32: prop_oneof![Just(0.1), Just(0.2)];
        #[model(multiple_of = 0.1)] f64: (0..30).prop_map(|it| f64::from(it) * 0.1);
        #[model(quoted, max_length = 1)] i32: 5..15;
        #[model(kinds = ["string"])] Value: prop_oneof![Just("a".into()), Just(1.into()), Just(Value::Null)];
    }
}

#[test]
fn rules_for_collections_and_declared_types_are_held() {
    agree! {
        #[model(min_items = 1, items(maximum = 2))] Vec<i32>: vec(0..4, 0..3);
        #[model(unique_items)] Vec<i32>: vec(0..4, 0..3);
        #[model(max_properties = 2, values(minimum = 1))] Map<i32>: map("[abc]");
        #[model(keys(pattern = "a"))] Map<i32>: map("[ab]");
        Vec<Code>: vec("a{0,3}".prop_map(Code), 0..3);
        #[model(min_length = 1)] Code: "a{0,3}".prop_map(Code);
        #[model(max_length = 5)] Size: prop_oneof![Just(Size::Small), Just(Size::Enormous)];
        Overlapping: (0..6_i32).prop_map(|it| Overlapping::Any(it.into()));
        Open: (of(0..1), map("id|x")).prop_map(|(id, rest)| Open { id, rest });
        Either: any::<(Option<bool>, Option<bool>)>().prop_map(|(a, b)| Either { a, b });
        Loose<Vec<i32>>: prop_oneof![Just(Loose::Other(vec!["a"].into())), Just(Loose::Other(1.into()))];
    }
}
