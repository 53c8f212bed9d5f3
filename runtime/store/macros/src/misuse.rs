//! What the derive says when it is used wrongly.

use crate::attributes::Entity;

fn errors(source: &str) -> Vec<String> {
    let input = syn::parse_str(source).unwrap();
    Entity::parse(&input).err().into_iter().flatten().map(|error| error.to_string()).collect()
}

#[track_caller]
fn assert_refused(source: &str, message: &str) {
    let errors = errors(source);
    assert!(matches!(errors.as_slice(), [only] if only.contains(message)), "{source}: {errors:?}");
}

#[test]
fn only_a_plain_struct_with_one_key_is_an_entity() {
    assert_refused("enum A {}", "an entity is a struct with a named field");
    assert_refused("struct A(i64);", "an entity is a struct with a named field");
    assert_refused("struct A<T> { id: T }", "cannot be generic");
    assert_refused("struct A { id: i64 }", "mark one field with `#[managed(primary_key)]`");
    assert_refused("struct A { #[managed(primary_key, private)] id: i64 }", "cannot be `private`");
    assert_refused("struct A { #[managed(primary_key, default)] id: i64 }", "remove `default`");
}

#[test]
fn wrong_option_of_a_field_names_its_fix() {
    for (attribute, message) in [
        ("managed(primary_key)", "an entity has one primary key; use `unique` here"),
        ("managed(index)", "unknown option; use `primary_key`, `unique`, `indexed`"),
        ("managed(column = \"ID\")", "give one another `column`"),
        ("managed(default = today)", "expected a literal"),
        ("managed(on_delete = cascade)", "`on_delete` needs `references = Entity`"),
        ("managed(references = A, on_delete = drop)", "use `restrict`, `cascade` or `set_null`"),
        ("managed(validate(pattern = \"(\"))", "not a regular expression"),
        ("managed(validate(one_of = 1))", "`one_of` takes a list"),
        ("managed(validate(length = 1))", "unknown validation; use `pattern`, `min_length`"),
        ("managed(validate(on = insert))", "this validates nothing"),
        ("managed(validate(present, on = delete))", "use `insert` or `update`"),
        ("model(rest)", "make this a property of its own"),
    ] {
        assert_refused(
            &format!("struct A {{ #[managed(primary_key)] id: i64, #[{attribute}] b: B }}"),
            message,
        );
    }
}

#[test]
fn wrong_option_of_the_struct_names_its_fix() {
    for (option, message) in [
        ("name = \"a\"", "unknown option; use `table`"),
        ("index(b)", "`A` has no such field"),
        ("unique(id, id)", "it is listed twice"),
        ("validate(present)", "move this to a field"),
    ] {
        assert_refused(
            &format!("#[managed({option})] struct A {{ #[managed(primary_key)] id: i64 }}"),
            message,
        );
    }
}

#[test]
fn all_mistakes_are_reported_at_once() {
    assert_eq!(errors("#[managed(x)] struct A { #[managed(y)] a: A, #[managed(z)] b: B }").len(), 3);
}
