//! Finds a value in JSON text, without building a tree of it.

use specus_common::json::{Malformed, Reader};
use specus_common::pointer;
use specus_core::BodyError;

/// The text of the value at a pointer, in which `-1` is the last item of a list. Null counts as absent.
pub(super) fn find<'a>(json: &'a str, at: &str) -> Result<Option<&'a str>, BodyError> {
    let mut found = Some(json.trim());
    for step in pointer::steps(at) {
        let child = found.map(|parent| child(parent, &step)).transpose();
        found = child.map_err(|_| BodyError::invalid("is not valid JSON"))?.flatten();
    }
    Ok(found.filter(|text| *text != "null"))
}

fn child<'a>(parent: &'a str, step: &str) -> Result<Option<&'a str>, Malformed> {
    let (mut reader, mut found, mut index) = (Reader::new(parent), None, 0_usize);
    let mut visit = |reader: &mut Reader<'a>, is_meant: bool| {
        found = Some(reader.skip()?.trim()).filter(|_| is_meant).or(found);
        Ok(())
    };
    match reader.peek() {
        Some(b'{') => reader.members(|key, reader| visit(reader, key == step))?,
        Some(b'[') => reader.items(|reader| {
            index += 1;
            visit(reader, step == "-1" || step.parse() == Ok(index - 1))
        })?,
        _ => drop(reader.skip()?),
    }
    reader.end().map(|()| found)
}
