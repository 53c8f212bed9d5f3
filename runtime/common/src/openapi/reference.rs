//! Follows `$ref` within one document.

use std::cell::RefCell;

use foldhash::HashMap;
use percent_encoding::percent_decode_str;

use crate::Json;

/// The JSON pointer of a reference within the document.
pub fn local_pointer(reference: &str) -> Option<String> {
    let fragment = reference.strip_prefix('#').filter(|fragment| fragment.starts_with('/'))?;
    Some(percent_decode_str(fragment).decode_utf8_lossy().into_owned())
}

/// The reference to a JSON pointer within the document.
pub fn local_reference(pointer: &str) -> String {
    const FRAGMENT: &percent_encoding::AsciiSet = &percent_encoding::NON_ALPHANUMERIC
        .remove(b'/')
        .remove(b'~')
        .remove(b'-')
        .remove(b'_')
        .remove(b'.')
        .remove(b'$');
    format!("#{}", percent_encoding::utf8_percent_encode(pointer, FRAGMENT))
}

/// What the `$ref` of a node names, if that is a pointer into `root`. It may be a reference itself.
pub fn target<'a>(root: &'a Json, holder: &Json) -> Option<&'a Json> {
    root.pointer(&local_pointer(holder.text("$ref")?)?)
}

/// The node itself, or the one at the end of its references into `root`.
pub fn resolve<'a>(root: &'a Json, node: &'a Json) -> &'a Json {
    Resolver::default().resolve(node, |holder| target(root, holder))
}

/// Follows chains of references, and remembers where each ends. Many references may lead into one long
/// chain, and following each anew would cost the square of its length.
#[derive(Debug, Default)]
pub struct Resolver<'a>(RefCell<HashMap<*const Json, &'a Json>>);

impl<'a> Resolver<'a> {
    /// The node at the end of the chain that starts at `node`. A loop ends where it began.
    ///
    /// `next` takes one step from a node that has a `$ref`, or ends the chain there. One resolver must always
    /// be given the same steps.
    pub fn resolve(&self, mut node: &'a Json, next: impl Fn(&'a Json) -> Option<&'a Json>) -> &'a Json {
        let mut passed: Vec<*const Json> = Vec::new();
        while node.text("$ref").is_some() {
            if let Some(end) = self.0.borrow().get(&std::ptr::from_ref(node)) {
                node = end;
                break;
            }
            // Until the end is known, a reference is its own, which is what stops a loop.
            self.0.borrow_mut().insert(node, node);
            passed.push(node);
            let Some(target) = next(node) else { break };
            node = target;
        }
        if !passed.is_empty() {
            self.0.borrow_mut().extend(passed.into_iter().map(|reference| (reference, node)));
        }
        node
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chain_ends_at_a_value_a_missing_target_or_the_start_of_its_loop() {
        let text = r##"{"a": {"$ref": "#/b"}, "b": {"$ref": "#/c%20d"}, "c d": 1, "lost": {"$ref": "#/z"},
            "x": {"$ref": "#/y"}, "y": {"$ref": "#/x"}}"##;
        let root = Json::parse(text).unwrap();
        for (start, end) in [("a", "c d"), ("c d", "c d"), ("lost", "lost"), ("x", "x")] {
            assert_eq!(Some(resolve(&root, root.get(start).unwrap())), root.get(end), "{start}");
        }
    }
}
