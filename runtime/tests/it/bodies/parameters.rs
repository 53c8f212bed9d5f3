//! The styles of path and query parameters.

use specus::serde_json::json;
use specus::{Map, Model, Router, Value};

use super::ask;

#[derive(Model)]
#[model(rename_all = "UPPERCASE")]
pub(super) struct Rgb {
    r: u8,
    g: u8,
    b: Option<u8>,
}

#[derive(Model)]
#[model(any_of)]
enum Limit {
    Exactly(i64),
    Range(Map<i64>),
}

#[derive(Model)]
enum OneOrMany {
    One(String),
    Many(Vec<String>),
}

#[tokio::test]
async fn path_styles_read_the_standard_s_examples() {
    let (list, object) = (json!(["blue", "black"]), json!({"R": 100, "G": 200}));
    let cases = [
        (
            echo!(
                #[path]
                String
            ),
            "/blue,black",
            json!("blue,black"),
        ),
        (echo!(#[path] Vec<String>), "/blue,black", list.clone()),
        (
            echo!(
                #[path]
                Rgb
            ),
            "/R,100,G,200",
            object.clone(),
        ),
        (
            echo!(
                #[path(explode = true)]
                Rgb
            ),
            "/R=100,G=200",
            object.clone(),
        ),
        (
            echo!(
                #[path(style = "label")]
                f64
            ),
            "/.1.5",
            json!(1.5),
        ),
        (echo!(#[path(style = "label")] Vec<String>), "/.blue,black", list.clone()),
        (echo!(#[path(style = "label", explode = true)] Vec<String>), "/.blue.black", list.clone()),
        (
            echo!(
                #[path(style = "label", explode = true)]
                Rgb
            ),
            "/.R=100.G=200",
            object.clone(),
        ),
        (
            echo!(
                #[path(style = "matrix")]
                String
            ),
            "/;color",
            json!(""),
        ),
        (echo!(#[path(style = "matrix")] Vec<String>), "/;color=blue,black", list.clone()),
        (
            echo!(
                #[path(style = "matrix")]
                Rgb
            ),
            "/;color=R,100,G,200",
            object.clone(),
        ),
        (echo!(#[path(style = "matrix", explode = true)] Vec<String>), "/;color=blue;color=black", list),
        (
            echo!(
                #[path(style = "matrix", explode = true)]
                Rgb
            ),
            "/;R=100;G=200",
            object,
        ),
    ];
    for (router, target, expected) in cases {
        assert_eq!(ask(&router, target).await, expected, "{target}");
    }
}

#[tokio::test]
async fn query_styles_read_the_standard_s_examples() {
    let (list, object) = (json!(["blue", "black"]), json!({"R": 100, "G": 200}));
    let cases = [
        (echo!(#[query] Vec<String>), "color=blue&other=1&color=black", &list),
        (
            echo!(
                #[query]
                Rgb
            ),
            "R=100&other=1&G=200",
            &object,
        ),
        (echo!(#[query(explode = false)] Vec<String>), "color=blue,black", &list),
        (
            echo!(
                #[query(explode = false)]
                Rgb
            ),
            "color=R,100,G,200",
            &object,
        ),
        (echo!(#[query(style = "spaceDelimited")] Vec<String>), "color=blue%20black", &list),
        (
            echo!(
                #[query(style = "spaceDelimited")]
                Rgb
            ),
            "color=R+100%20G+200",
            &object,
        ),
        (echo!(#[query(style = "pipeDelimited")] Vec<String>), "color=blue|black", &list),
        (
            echo!(
                #[query(style = "pipeDelimited")]
                Rgb
            ),
            "color=R%7C100|G%7c200",
            &object,
        ),
        (echo!(#[query(delimiter = "\t")] Vec<String>), "color=blue%09black", &list),
        (
            echo!(
                #[query(style = "deepObject")]
                Rgb
            ),
            "color%5BR%5D=100&color[G]=200",
            &object,
        ),
    ];
    for (router, query, expected) in cases {
        assert_eq!(&ask(&router, &format!("/?{query}")).await, expected, "{query}");
    }
}

#[tokio::test]
async fn path_value_without_its_style_s_mark_is_not_found() {
    assert_eq!(
        ask(
            &echo!(
                #[path(style = "label")]
                i32
            ),
            "/7"
        )
        .await,
        "404 color: must begin with `.`"
    );
    let matrix = echo!(
        #[path(style = "matrix")]
        i32
    );
    assert_eq!(ask(&matrix, "/;hue=7").await, "404 color: must begin with `;color=`");
}

#[tokio::test]
async fn plus_is_a_space_only_in_a_query() {
    assert_eq!(
        ask(
            &echo!(
                #[query]
                String
            ),
            "/?col%6Fr=a+b%2B%2541"
        )
        .await,
        "a b+%41"
    );
    assert_eq!(
        ask(
            &echo!(
                #[path]
                String
            ),
            "/a+b%2541"
        )
        .await,
        "a+b%41"
    );
}

#[tokio::test]
async fn encoded_comma_separates_only_items_that_cannot_hold_one() {
    let words = echo!(#[query(explode = false)] Vec<String>);
    assert_eq!(ask(&words, "/?color=a%2Cb,c").await, json!(["a,b", "c"]));
    let numbers = echo!(#[query(explode = false)] Vec<i32>);
    assert_eq!(ask(&numbers, "/?color=1%2C2,3&color=4").await, json!([1, 2, 3, 4]));
    assert_eq!(ask(&numbers, "/?color=").await, json!([]));
    assert_eq!(ask(&numbers, "/?color=1,x").await, "400 color/1: must be an integer");
}

#[tokio::test]
async fn boolean_key_without_a_value_is_true() {
    let flag = echo!(
        #[query]
        bool
    );
    assert_eq!(ask(&flag, "/?color").await, true);
    assert_eq!(ask(&flag, "/?color=false").await, false);
    assert_eq!(ask(&flag, "/?color=").await, "400 color: must be true or false");
    assert_eq!(ask(&echo!(#[query] Map<bool>), "/?wet&dry=false").await, json!({"wet": true, "dry": false}));
}

#[tokio::test]
async fn allowed_empty_value_stands_for_none() {
    assert_eq!(
        ask(
            &echo!(
                #[query(allow_empty, default = 5)]
                i32
            ),
            "/?color="
        )
        .await,
        5
    );
    assert_eq!(
        ask(
            &echo!(
                #[query(allow_empty)]
                String
            ),
            "/?color="
        )
        .await,
        ""
    );
    assert_eq!(
        ask(
            &echo!(
                #[query(default = 5)]
                i32
            ),
            "/?color="
        )
        .await,
        "400 color: must be an integer"
    );
}

#[tokio::test]
async fn malformed_values_are_refused_by_name() {
    let text = echo!(
        #[query]
        String
    );
    assert_eq!(ask(&text, "/?color=a&color=b").await, "400 color: is given more than once");
    assert_eq!(ask(&text, "/?color=%FF").await, "400 color: is not valid UTF-8");
    assert_eq!(ask(&text, "/?%FF=%FF&color=a").await, "a");
    let object = echo!(
        #[query(explode = false)]
        Rgb
    );
    assert_eq!(ask(&object, "/?color=R,1,G").await, "400 color: must have a value for each name");
}

#[tokio::test]
async fn deep_object_nests_objects_and_lists() {
    let deep = echo!(
        #[query(style = "deepObject")]
        Value
    );
    let query = "/?color[a][1]=y&color[a][0]=x&color[b][]=1&color[c][][k]=1&color[c][][l]=2&color[c][][k]=3";
    assert_eq!(
        ask(&deep, query).await,
        json!({"a": ["x", "y"], "b": ["1"], "c": [{"k": "1", "l": "2"}, {"k": "3"}]})
    );
    assert_eq!(ask(&deep, "/?color[a]=1&color[a][b]=2").await, "400 color: is given more than once");
    let list = echo!(#[query(style = "deepObject")] Vec<String>);
    assert_eq!(ask(&list, "/?color[]=a&color[]=b").await, json!(["a", "b"]));
}

#[tokio::test]
async fn union_is_read_as_it_is_spelled() {
    let limit = echo!(
        #[query(style = "deepObject")]
        Limit
    );
    assert_eq!(ask(&limit, "/?color=7").await, 7);
    assert_eq!(ask(&limit, "/?color[gte]=7").await, json!({"gte": 7}));
    let words = echo!(
        #[query]
        OneOrMany
    );
    assert_eq!(ask(&words, "/?color=a").await, "a");
    assert_eq!(ask(&words, "/?color=a&color=b").await, json!(["a", "b"]));
}

#[tokio::test]
async fn open_object_leaves_other_parameters_their_keys() {
    struct Search;
    #[specus::resource]
    impl Search {
        #[post]
        fn search(&self, #[query] rest: Map<String>, #[query] limit: i32) -> Value {
            json!([rest.into_iter().collect::<Value>(), limit])
        }
    }
    let mut router = Router::new();
    router.route("/").link(Search);
    assert_eq!(ask(&router, "/?a=1&limit=2&rest=3").await, json!([{"a": "1", "rest": "3"}, 2]));
}

#[tokio::test]
async fn parameter_with_content_is_read_in_its_media_type() {
    let json = echo!(#[query(content = "application/json")] Vec<i32>);
    assert_eq!(ask(&json, "/?color=%5B1,+2%5D").await, json!([1, 2]));
    assert_eq!(ask(&json, "/?color=1").await, "400 color: must be an array");
    let form = echo!(
        #[query(content = "application/x-www-form-urlencoded")]
        Rgb
    );
    assert_eq!(ask(&form, "/?color=R%3D1%26G%3D2").await, json!({"R": 1, "G": 2}));
}

#[tokio::test]
async fn whole_query_is_one_value() {
    let form = echo!(
        #[querystring(content = "application/x-www-form-urlencoded")]
        Rgb
    );
    assert_eq!(ask(&form, "/?R=1&G=2").await, json!({"R": 1, "G": 2}));
    assert_eq!(ask(&form, "/?R=1").await, "400 color/G: is required");
    let json = echo!(#[querystring(content = "application/json")] Map<String>);
    assert_eq!(ask(&json, "/?%7B%22a%22:%22b+c%22%7D").await, json!({"a": "b+c"}));
}
