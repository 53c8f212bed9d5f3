use specus::serde_json::{from_value, json, to_value};
use specus::{Base64, Date, DateTime, Model, Uuid};

#[derive(Debug, PartialEq, Model)]
struct Held<T> {
    value: T,
}

fn again<T: Model>(text: &str) -> Option<String> {
    let held: Held<T> = from_value(json!({ "value": text })).ok()?;
    Some(to_value(held).unwrap()["value"].as_str().unwrap().to_owned())
}

#[test]
fn a_date_time_keeps_its_offset_to_the_end_of_time() {
    for text in ["9999-12-31T23:59:59Z", "2024-02-29T01:02:03.5-08:00", "0001-01-01T00:00:00+14:00"] {
        assert_eq!(again::<DateTime>(text).as_deref(), Some(text));
    }
}

#[test]
fn formats_refuse_what_only_their_libraries_would_take() {
    for text in
        ["2024-01-02T03:04:05", "2024-01-02T03:04Z", "2023-02-29T00:00:00Z", "2024-01-02T03:04:05Z[UTC]"]
    {
        assert_eq!(again::<DateTime>(text), None, "{text}");
    }
    assert_eq!(again::<Date>("20240102"), None);
    assert_eq!(again::<Uuid>("67e5504410b1426f9247bb680e5fe0c8"), None);
    assert_eq!(again::<Base64>("YQ"), None);
    assert_eq!(again::<Base64>("YQ==").as_deref(), Some("YQ=="));
}

#[derive(Debug, PartialEq, Model)]
#[model(rename_all = "kebab-case")]
enum Hue {
    SkyBlue,
    #[model(value = -1)]
    Unknown,
}

#[test]
fn an_enum_parses_and_displays_as_on_the_wire() {
    assert_eq!(("sky-blue".parse(), Hue::Unknown.to_string()), (Ok(Hue::SkyBlue), "-1".to_owned()));
    assert_eq!("red".parse::<Hue>().unwrap_err().to_string(), r#"the value must be one of "sky-blue", -1"#);
}

#[derive(Debug, Model)]
struct Matched {
    #[model(pattern = r"^\d+$")]
    digits: Option<String>,
    #[model(pattern = r"^[\w-[]{,2}.$")]
    odd: Option<String>,
    #[model(pattern = r"^.{2,100000}$")]
    long: Option<String>,
}

#[test]
fn patterns_are_read_as_ecma_262() {
    let takes = |key: &str, text: &str| from_value::<Matched>(json!({ key: text })).is_ok();
    assert!(takes("digits", "12") && !takes("digits", "١٢") && !takes("digits", "12\n"));
    assert!(takes("odd", "[{,2}x") && !takes("odd", "aax"));
    assert!(takes("long", "ab") && !takes("long", "a") && !takes("long", "a\rb"));
}
