//! XML bodies.

use proptest::collection::{btree_map, vec};
use proptest::option;
use proptest::prelude::*;
use specus::serde_json::{from_value, json};
use specus::{Map, Maybe, Model, Response, Router, TestClient, Value};

use super::{answer, for_all, outcome, send};

const XML: &str = "application/xml";
const NIL: &str = r#"xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:nil="true""#;

#[derive(Debug, Clone, Model)]
#[model(xml(name = "pet"))]
struct Pet {
    #[model(xml(attribute))]
    id: Option<i64>,
    name: String,
    tame: Maybe<bool>,
    #[model(xml(wrapped, name = "photos"), items(xml(name = "url")))]
    urls: Option<Vec<String>>,
    tags: Vec<Tag>,
    mother: Option<Box<Pet>>,
    notes: Option<Map<String>>,
}

#[derive(Debug, Clone, Model)]
#[model(xml(name = "tag"), closed)]
struct Tag {
    #[model(xml(node_type = "attribute"))]
    lang: String,
    #[model(xml(node_type = "text"))]
    text: String,
}

fn pets() -> Router {
    echo!(
        #[body(content = "application/xml")]
        Pet
    )
}

/// Checks that a value is written as a document, and read back from it.
async fn both_ways<T: Model + serde::de::DeserializeOwned>(reader: Router, value: Value, document: &str) {
    assert_eq!(send(&reader, XML, document).await, value);
    let response = answer(Router::new(), move || {
        Response::ok(from_value::<T>(value.clone()).unwrap()).with_content_type(XML)
    });
    assert_eq!(response.await.text(), format!(r#"<?xml version="1.0" encoding="UTF-8"?>{document}"#));
}

#[tokio::test]
async fn attributes_lists_and_null_follow_their_annotations() {
    let tags = json!([{"lang": "\"\n", "text": "a<&"}, {"lang": "la", "text": ""}]);
    let pet = json!({"id": 7, "name": " Rex ", "tame": null, "urls": ["a"], "tags": tags, "notes": {"first name": "b"}});
    let document = format!(
        "<pet id=\"7\"><name> Rex </name><tame {NIL}></tame><photos><url>a</url></photos>\
         <tag lang=\"&quot;&#10;\">a&lt;&amp;</tag><tag lang=\"la\"></tag>\
         <notes><first_x0020_name>b</first_x0020_name></notes></pet>"
    );
    both_ways::<Pet>(pets(), pet, &document).await;
}

#[tokio::test]
async fn layout_comments_and_unknown_elements_are_passed_over() {
    let document = "<?xml version='1.0'?>\n<!-- a -->\n<pet id=' 7 ' other='x'>\n <tame> 1 </tame>\n <other><a/></other>\n \
                    <name>\n <![CDATA[<Rex>]]>\n </name>\n <mother><name>M&#228;</name></mother>\n</pet>\n";
    let expected =
        json!({"id": 7, "name": "<Rex>", "tame": true, "tags": [], "mother": {"name": "Mä", "tags": []}});
    assert_eq!(send(&pets(), XML, document).await, expected);
}

#[tokio::test]
async fn faults_have_their_places() {
    let cases = [
        ("<pet id='x'/>", "400 /id: must be an integer /name: is required"),
        ("<pet><name>a</name><name>b</name></pet>", "400 /name: must be a string"),
        ("<pet><name><b/></name></pet>", "400 /name: must be a string"),
        ("<pet name='a'/>", "400 /name: is required"),
        ("<pet><name/><tag lang='a' size='1'/></pet>", "400 /tags/0/size: is not a known property"),
        ("<cat><name/></cat>", "400 : must be the element `pet`"),
        ("<pet>\n<name></pet>", "400 : is not valid XML at line 2, column 7"),
        ("<pet><name/></pet><pet/>", "400 : is not valid XML at line 1, column 19"),
        ("<pet><name>&#1;</name></pet>", "400 : is not valid XML at line 1, column 12"),
        ("<pet><name/>", "400 : is not valid XML: it ends too early"),
        (&"<pet>".repeat(129), "400 : is nested more than 128 levels deep"),
    ];
    for (document, expected) in cases {
        assert_eq!(send(&pets(), XML, document).await, expected, "{document}");
    }
}

#[tokio::test]
async fn entities_are_not_expanded() {
    let dtd = "<!DOCTYPE pet [<!ENTITY a \"Rex\"><!ENTITY b SYSTEM \"name.txt\">]>\n";
    for entity in ["&a;", "&b;"] {
        let refusal = send(&pets(), XML, format!("{dtd}<pet><name>{entity}</name></pet>")).await;
        assert_eq!(refusal, "400 : has an entity at line 2, column 12, and those are not expanded");
    }
    assert_eq!(
        send(&pets(), XML, format!("{dtd}<pet id='&a;'/>")).await,
        "400 : is not valid XML at line 2, column 1"
    );
    assert_eq!(send(&pets(), XML, format!("{dtd}<pet><name>a</name></pet>")).await["name"], "a");
}

#[tokio::test]
async fn declaration_gives_the_charset() {
    let document = b"<?xml version='1.0' encoding='ISO-8859-1'?><pet><name>Zo\xeb</name></pet>";
    assert_eq!(send(&pets(), XML, document).await["name"], "Zoë");
    let response = answer(Router::new(), || {
        Response::ok(vec!["猫".to_owned()]).with_content_type("text/xml; charset=latin1")
    });
    assert_eq!(
        response.await.text(),
        r#"<?xml version="1.0" encoding="latin1"?><document><item>&#29483;</item></document>"#
    );
}

#[tokio::test]
async fn namespaces_count_and_prefixes_do_not() {
    #[derive(Model)]
    #[model(xml(namespace = "urn:a"))]
    struct Person {
        #[model(xml(namespace = "urn:b", prefix = "b"))]
        name: String,
    }
    let reader = || {
        echo!(
            #[body(content = "application/xml")]
            Person
        )
    };
    let document = r#"<Person xmlns="urn:a"><b:name xmlns:b="urn:b">Zoe</b:name></Person>"#;
    both_ways::<Person>(reader(), json!({"name": "Zoe"}), document).await;
    assert_eq!(
        send(&reader(), XML, "<Person xmlns:c='urn:b'><c:name>Zoe</c:name></Person>").await["name"],
        "Zoe"
    );
    assert_eq!(
        send(&reader(), XML, "<Person><name xmlns='urn:c'>Zoe</name></Person>").await,
        "400 /name: is required"
    );
    assert_eq!(send(&reader(), XML, "<Person xmlns='urn:c'/>").await, "400 : must be in the namespace urn:a");
}

#[tokio::test]
async fn node_types_give_ordered_text_cdata_and_merged_objects() {
    #[derive(Model)]
    #[model(xml(node_type = "element"))]
    struct Report(
        #[model(xml(node_type = "text"))] String,
        #[model(xml(name = "data"))] i32,
        #[model(xml(node_type = "text"))] String,
    );
    let reader = echo!(
        #[body(content = "application/xml")]
        Report
    );
    both_ways::<Report>(reader, json!(["Some ", 42, " more"]), "<Report>Some <data>42</data> more</Report>")
        .await;

    #[derive(Model)]
    #[model(xml(node_type = "none"))]
    struct Source {
        #[model(xml(attribute))]
        lang: String,
        #[model(xml(node_type = "cdata"))]
        code: String,
    }
    #[derive(Model)]
    struct Page {
        source: Source,
    }
    let (reader, page) = (
        echo!(
            #[body(content = "application/xml")]
            Page
        ),
        json!({"source": {"lang": "c", "code": "a[b[0]]>1"}}),
    );
    both_ways::<Page>(reader, page, r#"<Page lang="c"><![CDATA[a[b[0]]]]><![CDATA[>1]]></Page>"#).await;
}

#[tokio::test]
async fn member_of_a_union_has_its_own_name() {
    #[derive(Model)]
    enum Entry {
        Pet(Box<Pet>),
        Tag(Tag),
    }
    let entries = json!([{"lang": "la", "text": "a"}, {"name": "Rex", "tags": []}]);
    let document = r#"<document><tag lang="la">a</tag><pet><name>Rex</name></pet></document>"#;
    both_ways::<Vec<Entry>>(echo!(#[body(content = "application/xml")] Vec<Entry>), entries, document).await;
}

#[tokio::test]
async fn referenced_element_has_its_component_s_name_from_3_2_on() {
    static API: specus::generated::Api = specus::generated::Api::new(r#"{"openapi": "3.2.0"}"#, &[], &[]);
    const NOTES: &str = "";
    #[derive(Model)]
    struct Address {
        city: String,
    }
    #[derive(Model)]
    struct Old {
        home: Address,
    }
    #[derive(Model)]
    #[model(notes = NOTES)]
    struct New {
        home: Address,
    }
    let (value, reader) = (json!({"home": {"city": "Roma"}}), || {
        echo!(
            #[body(content = "application/xml")]
            New
        )
    });
    let old = "<Old><home><city>Roma</city></home></Old>";
    both_ways::<Old>(
        echo!(
            #[body(content = "application/xml")]
            Old
        ),
        value.clone(),
        old,
    )
    .await;
    both_ways::<New>(reader(), value.clone(), "<New><Address><city>Roma</city></Address></New>").await;
    assert_eq!(send(&reader(), XML, old).await, value);
}

#[tokio::test]
async fn untyped_value_takes_any_document() {
    let read = send(
        &echo!(
            #[body(content = "text/xml")]
            Value
        ),
        "text/xml",
        "<a k='1'><b>x</b><b>y</b><c><d/></c></a>",
    )
    .await;
    assert_eq!(read, json!({"k": "1", "b": ["x", "y"], "c": {"d": ""}}));
}

fn any_pet() -> impl Strategy<Value = Pet> {
    const TEXT: &str = "[ \t\r\n<>&\"'\\]a1_xé猫😀]{0,8}";
    let tame = prop::sample::select(vec![Maybe::Absent, Maybe::Null, Maybe::Value(true)]);
    let tags = vec((TEXT, TEXT).prop_map(|(lang, text)| Tag { lang, text }), 0..3);
    let notes = option::of(btree_map("[_x0-2A :é]{0,8}", TEXT, 0..3).prop_map(Map::from_iter));
    let pet = (any::<Option<i64>>(), TEXT, tame, option::of(vec(TEXT, 0..3)), tags, notes)
        .prop_map(|(id, name, tame, urls, tags, notes)| Pet {
            id,
            name,
            tame,
            urls,
            tags,
            mother: None,
            notes,
        })
        .boxed();
    (pet.clone(), option::of(pet)).prop_map(|(pet, mother)| Pet { mother: mother.map(Box::new), ..pet })
}

#[test]
fn what_is_written_is_read_back() {
    let client = TestClient::new(pets()).with_header("Content-Type", XML);
    for_all(any_pet(), async |pet| {
        assert_eq!(outcome(client.post("/").payload(pet.clone()).await), json!(pet))
    });
}

#[test]
fn no_document_is_a_server_error() {
    let pieces = [
        "<name>",
        "</name>",
        "<tag lang=''>",
        "</tag>",
        "<notes>",
        "</notes>",
        "<_x_/>",
        "<é:_xD800_ a:b='",
        "'/>",
        "&",
        "#x",
        ";",
        "<![CDATA[",
        "]]>",
        "<",
        "é",
    ];
    let router = pets();
    for_all(vec(prop::sample::select(pieces.to_vec()), 0..10), async |pieces| {
        let read = send(&router, XML, format!("<pet>{}</pet>", pieces.concat())).await;
        assert!(read.as_str().is_none_or(|refusal| refusal.starts_with("400")), "{read}");
    });
}
