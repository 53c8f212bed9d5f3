//! Forms.

use specus::serde_json::json;
use specus::{Map, Model, Router, TestClient, Value};

use super::parameters::Rgb;
use super::requests::Pet;
use super::{FORM, outcome, send};

#[derive(Model)]
#[model(closed)]
struct Order {
    note: Option<String>,
    sizes: Option<Vec<i32>>,
    pets: Option<Vec<Pet>>,
    color: Option<Rgb>,
    metadata: Option<Map<String>>,
}

#[tokio::test]
async fn property_without_an_encoding_takes_repeats_brackets_or_json() {
    let router = echo!(
        #[body(content = "application/x-www-form-urlencoded")]
        Order
    );
    for body in ["sizes=1&sizes=2", "sizes[]=1&sizes[]=2", "sizes%5B1%5D=2&sizes[0]=1", "sizes=[1,2]"] {
        assert_eq!(send(&router, FORM, body).await, json!({"sizes": [1, 2]}), "{body}");
    }
    for body in
        ["pets[0][name]=7&pets[0][age]=7", r#"pets={"name":"7","age":7}"#, r#"pets=[{"name":"7","age":7}]"#]
    {
        assert_eq!(send(&router, FORM, body).await, json!({"pets": [{"name": "7", "age": 7}]}), "{body}");
    }
    assert_eq!(
        send(&router, FORM, "metadata[0]=a+b&sizes=1").await,
        json!({"metadata": {"0": "a b"}, "sizes": [1]})
    );
    assert_eq!(send(&router, FORM, "").await, json!({}));
}

#[tokio::test]
async fn property_follows_its_encoding() {
    let router = echo!(
        #[body(content = "application/x-www-form-urlencoded", encoding = {
            "note": {"contentType": "application/json"},
            "sizes": {"style": "pipeDelimited"},
            "color": {"style": "form", "explode": true},
            "metadata": {"style": "deepObject"}
        })]
        Order
    );
    let expected = json!({"note": "a", "sizes": [1, 2], "color": {"R": 3, "G": 4}, "metadata": {"k": "v"}});
    assert_eq!(send(&router, FORM, "note=%22a%22&sizes=1|2&R=3&G=4&metadata[k]=v").await, expected);
}

#[tokio::test]
async fn faults_of_a_form_have_their_places() {
    let router = echo!(
        #[body(content = "application/x-www-form-urlencoded")]
        Order
    );
    assert_eq!(send(&router, FORM, "note=a&note=b").await, "400 /note: is given more than once");
    let faults =
        "400 /pets/0/age: must be an integer /pets/0/name: is required /other: is not a known property";
    assert_eq!(send(&router, FORM, "pets[0][age]=x&other[a]=1").await, faults);
}

#[tokio::test]
async fn form_is_read_in_its_charset() {
    let router = echo!(#[body(content = "application/x-www-form-urlencoded")] Map<String>);
    let read =
        send(&router, "application/x-www-form-urlencoded; charset=latin1", "n%E4me=Zo%EB+%26%2B").await;
    assert_eq!(read, json!({"näme": "Zoë &+"}));
}

#[tokio::test]
async fn form_fills_query_bindings_together_with_the_url() {
    struct Login;
    #[specus::resource(accepts = "application/x-www-form-urlencoded")]
    impl Login {
        #[post]
        fn login(&self, #[query] user: String, #[query] scope: Vec<String>) -> Value {
            json!([user, scope])
        }
    }
    let mut router = Router::new();
    router.route("/").link(Login);
    let client = TestClient::new(router).with_header("Content-Type", FORM);
    assert_eq!(outcome(client.post("/?scope=a").body("user=me&scope=b").await), json!(["me", ["a", "b"]]));
    assert_eq!(
        outcome(client.post("/?user=a").body("user=b&scope=c").await),
        "400 user: is given more than once"
    );
}
