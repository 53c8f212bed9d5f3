//! Builds a tree from JSON text, with exact numbers.

use super::reader::{Malformed, Reader, SyntaxError};
use super::{Json, Object};

/// Twice what a document may have, since notes wrap parts of it.
const DEEPEST: usize = 256;

pub(super) fn parse(text: &str) -> Result<Json, SyntaxError> {
    let mut reader = Reader::new(text);
    let tree = value(&mut reader, DEEPEST).and_then(|tree| reader.end().map(|()| tree));
    tree.map_err(|Malformed| reader.error())
}

fn value(reader: &mut Reader<'_>, levels: usize) -> Result<Json, Malformed> {
    Ok(match reader.peek() {
        Some(b'"') => reader.string()?.into_owned().into(),
        Some(b'[') if levels > 0 => {
            let mut items: Vec<Json> = Vec::new();
            reader.items(|reader| value(reader, levels - 1).map(|item| items.push(item)))?;
            items.into()
        }
        Some(b'{') if levels > 0 => {
            let mut object = Object::new();
            reader.members(|key, reader| value(reader, levels - 1).map(|it| drop(object.insert(key, it))))?;
            object.into()
        }
        _ if reader.eat_all(b"null") => Json::Null,
        _ if reader.eat_all(b"true") => true.into(),
        _ if reader.eat_all(b"false") => false.into(),
        _ => reader.number()?.exact().ok_or(Malformed)?.into(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_and_text_come_back_exactly() {
        let text =
            r#"{"a\"":[-10000000000000000000,0.1000000000000001,[],{}],"é\\":[true,null,",]\b\u0001"]}"#;
        assert_eq!(parse(text).unwrap().to_string(), text);
        assert!(Reader::is_json(text));
    }

    #[test]
    fn what_is_no_json_is_refused() {
        for text in ["", "[1 2]", "[1,]", "{\"a\":}", "{\"a\":1,}", "{1:2}", "[}", "1 2", "\"\\ud800\""] {
            assert!(parse(text).is_err() && !Reader::is_json(text), "{text}");
        }
        assert_eq!(parse("[\n 1,\n x]").unwrap_err().to_string(), "not valid JSON at line 3, column 2");
    }

    #[test]
    fn what_no_tree_can_hold_is_refused() {
        for text in ["1e999", &("[".repeat(300) + &"]".repeat(300))] {
            assert!(parse(text).is_err() && Reader::is_json(text), "{text}");
        }
    }
}
