//! The steps of a JSON pointer (RFC 6901).

use std::borrow::Cow;

/// Spells a key as one step of a pointer.
pub fn escape(key: &str) -> Cow<'_, str> {
    if key.bytes().any(|byte| byte == b'~' || byte == b'/') {
        Cow::Owned(key.replace('~', "~0").replace('/', "~1"))
    } else {
        Cow::Borrowed(key)
    }
}

/// The key that one step of a pointer names.
pub fn unescape(step: &str) -> Cow<'_, str> {
    if step.contains('~') {
        Cow::Owned(step.replace("~1", "/").replace("~0", "~"))
    } else {
        Cow::Borrowed(step)
    }
}

/// The keys of a pointer, outermost first.
pub fn steps(pointer: &str) -> impl Iterator<Item = Cow<'_, str>> {
    pointer.split('/').skip(1).map(unescape)
}

/// The `$ref` that names a component, such as `#/components/schemas/Pet`.
pub fn component(section: &str, name: &str) -> String {
    format!("#/components/{section}/{}", escape(name))
}
