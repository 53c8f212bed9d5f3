//! Every kind of body, in a request and in a response.

use proptest::collection::vec;
use proptest::prelude::*;
use specus::{Bindings, ByteStream, Bytes, Content, Event, Events, Items, Model, Responses};

use crate::support::{Colour, block_on, colours, hostile, request_trip, response_trip, samples};

/// A function that takes a body through a request, and then through a response.
macro_rules! trip {
    ($type:ty $(, $media_type:literal)?) => {{
        #[derive(Bindings)]
        #[bind(client)]
        struct Input {
            #[bind(body $(, content = $media_type)?)]
            body: $type,
        }
        #[derive(Responses)]
        #[response(client)]
        enum Output {
            $(#[response(content = $media_type)])?
            Ok($type),
        }
        |body: $type| {
            let Output::Ok(body) = response_trip(Output::Ok(request_trip(Input { body }).unwrap().body));
            body
        }
    }};
}

#[derive(Debug, Clone, PartialEq, Model)]
struct Palette {
    title: String,
    counts: Vec<i64>,
    main: Colour,
    is_public: Option<bool>,
}

fn palettes() -> Vec<Palette> {
    let parts = (hostile(), vec(any::<i64>(), 1..4), colours(hostile()), any::<Option<bool>>());
    samples(parts.prop_map(|(title, counts, main, is_public)| Palette { title, counts, main, is_public }))
}

#[test]
fn models_come_back_in_every_media_type() {
    type Trip = fn(Palette) -> Palette;
    let trips: &[(&str, Trip)] = &[
        ("JSON", trip!(Palette)),
        ("UTF-16", trip!(Palette, "application/vnd.shop+json; charset=utf-16")),
        ("a form", trip!(Palette, "application/x-www-form-urlencoded")),
        #[cfg(feature = "multipart")]
        ("multipart", trip!(Palette, "multipart/form-data")),
        #[cfg(feature = "xml")]
        ("XML", trip!(Palette, "application/xml")),
    ];
    for (name, trip) in trips {
        palettes().into_iter().for_each(|palette| assert_eq!(trip(palette.clone()), palette, "{name}"));
    }
}

#[test]
fn text_and_bytes_come_back() {
    let (text, whole, stream) = (trip!(String, "text/plain"), trip!(Bytes, "*/*"), trip!(ByteStream, "a/b"));
    for (sample, bytes) in samples((hostile(), vec(any::<u8>(), 1..40).prop_map(Bytes::from))) {
        assert_eq!(text(sample.clone()), sample);
        let mut chunks = stream(bytes.clone().into());
        let chunks = std::iter::from_fn(|| block_on(chunks.next())).flat_map(Result::unwrap);
        assert_eq!(Vec::from_iter(chunks), bytes);
        assert_eq!(whole(bytes.clone()), bytes);
    }
}

#[cfg(feature = "multipart")]
#[test]
fn files_come_back_with_their_names_and_types() {
    #[derive(Debug, Clone, PartialEq, Model)]
    struct Upload {
        photos: Vec<specus::File>,
    }
    let trip = trip!(Upload, "multipart/form-data");
    let file =
        |bytes| specus::File::new(Bytes::from(bytes)).with_name("a \"b\".png").with_content_type("image/png");
    for photos in samples(vec(vec(any::<u8>(), 0..40).prop_map(file), 1..4)) {
        assert_eq!(trip(Upload { photos: photos.clone() }).photos, photos);
    }
}

#[test]
fn streams_come_back_item_by_item() {
    let trips: [fn(Items<Colour>) -> Items<Colour>; 3] = [
        trip!(Items<Colour>),
        trip!(Items<Colour>, "application/json-seq"),
        trip!(Items<Colour>, "application/json"),
    ];
    let events = trip!(Events<Colour>);
    for list in samples(vec(colours(hostile()), 0..4)) {
        for trip in trips {
            let mut items = trip(Items::iter(list.clone()));
            assert_eq!(
                Vec::from_iter(std::iter::from_fn(|| block_on(items.next())).map(Result::unwrap)),
                list
            );
        }
        let sent = Vec::from_iter(list.into_iter().map(|it| Event::new(it).with_name("paint").with_id("7")));
        let mut back = events(Events::iter(sent.clone()));
        assert_eq!(Vec::from_iter(std::iter::from_fn(|| block_on(back.next())).map(Result::unwrap)), sent);
    }
}

#[test]
fn each_representation_comes_back_as_its_variant() {
    #[derive(Debug, Clone, PartialEq, Content)]
    enum Note {
        #[content("application/json")]
        Json(String),
        #[content("text/*")]
        Text(String),
    }
    for note in [Note::Json("a".to_owned()), Note::Text("b".to_owned())] {
        assert_eq!(trip!(Note)(note.clone()), note);
    }
}

#[test]
fn a_property_that_travels_one_way_is_only_sent_that_way() {
    #[derive(Debug, Clone, PartialEq, Model)]
    struct User {
        #[model(read_only, required)]
        id: Option<i64>,
        #[model(write_only, required, min_length = 3)]
        password: Option<String>,
    }
    #[derive(Bindings)]
    #[bind(client)]
    struct Input {
        #[bind(body)]
        user: Option<User>,
    }
    #[derive(Debug, PartialEq, Responses)]
    #[response(client)]
    enum Output {
        Ok(User),
    }
    let user = |password: &str| User { id: Some(1), password: Some(password.to_owned()) };
    let sent = |user| request_trip(Input { user }).map(|input| input.user).map_err(|error| error.to_string());
    assert_eq!(sent(Some(user("abc"))), Ok(Some(User { id: None, ..user("abc") })));
    assert_eq!(
        sent(Some(user("ab"))),
        Err("the body at \"/password\" must have at least 3 characters".into())
    );
    assert_eq!(sent(None), Ok(None));
    assert_eq!(response_trip(Output::Ok(user("abc"))), Output::Ok(User { id: Some(1), password: None }));
}

#[cfg(feature = "multipart")]
#[test]
fn a_list_that_is_declared_to_be_json_is_sent_as_one_part() {
    #[derive(Debug, Clone, PartialEq, specus::Model)]
    struct Lists {
        names: Vec<String>,
        rows: Vec<Vec<i64>>,
    }
    #[derive(specus::Bindings)]
    #[bind(client)]
    struct Input {
        #[bind(body, content = "multipart/form-data", encoding = {
            "names": {"contentType": "application/json"}, "rows": {"contentType": "application/json"}
        })]
        body: Lists,
    }
    let full = Lists { names: vec!["a".into(), "b".into()], rows: vec![vec![1, 2]] };
    let request =
        crate::support::send(Input { body: full.clone() }, specus::model::Strictness::Strict).unwrap();
    let text = str::from_utf8(request.body().as_bytes().unwrap()).unwrap();
    assert!(text.contains("\r\n[\"a\",\"b\"]\r\n") && text.contains("\r\n[1,2]\r\n"), "{text}");
    for body in [full, Lists { names: Vec::new(), rows: vec![vec![3]] }] {
        assert_eq!(crate::support::request_trip(Input { body: body.clone() }).unwrap().body, body);
    }
}
