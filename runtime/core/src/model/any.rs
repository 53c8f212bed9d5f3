//! A model of any type, on its way out.

use std::any::Any;
use std::borrow::Cow;

use specus_common::Json;

use super::{
    Describe, Direction, Encode, File, Model, Node, Placed, Reading, Rules, Slot, decode_node, encode_json,
    encode_tree, file_at,
};
use crate::fault::Fault;

/// A model whose type is erased.
pub(crate) trait AnyModel: Encode + Any {
    fn describer(&self) -> Describe;

    /// Lends an empty slot of its type.
    fn with_slot(&self, work: &mut dyn FnMut(&mut dyn Slot));
}

impl<T: Model> AnyModel for T {
    fn describer(&self) -> Describe {
        Describe::of::<T>()
    }

    fn with_slot(&self, work: &mut dyn FnMut(&mut dyn Slot)) {
        work(&mut None::<T>);
    }
}

impl dyn AnyModel {
    /// Reads it back as its receiver would. What cannot be encoded at all fails when it is sent.
    pub(crate) fn check(&self, rules: &Rules, direction: Direction) -> Result<(), Vec<Fault>> {
        let node = match encode_tree(&Placed(self, rules), direction) {
            Ok((tree, files)) if !files.is_empty() => node(&tree, &files),
            _ => match encode_json(&Placed(self, rules), direction).map(String::from_utf8) {
                Ok(Ok(text)) => Node::Json(text.into()),
                _ => return Ok(()),
            },
        };
        let mut outcome = Ok(());
        self.with_slot(&mut |slot| outcome = decode_node(&node, slot, rules, Reading::new(direction)));
        outcome
    }
}

fn node(tree: &Json, files: &[File]) -> Node<'static> {
    match (file_at(tree, files), tree) {
        (Some(file), _) => Node::File(file.clone()),
        (None, Json::Array(items)) => Node::List(items.iter().map(|item| node(item, files)).collect()),
        (None, Json::Object(members)) => Node::Map(
            members.iter().map(|(key, value)| (Cow::from(key.to_owned()), node(value, files))).collect(),
        ),
        (None, scalar) => Node::Json(scalar.to_string().into()),
    }
}
