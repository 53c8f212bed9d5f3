//! References as URIs, and files as `file:` URIs.

use std::borrow::Cow;
use std::path::{Component, Path, PathBuf};

use fluent_uri::{Uri, UriRef};
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};
use specus_common::Json;

/// What no URI holds as it is, though people write it in references.
const UNSAFE: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b']')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');
const IN_FRAGMENT: &AsciiSet = &UNSAFE.add(b'%').add(b'#').add(b'\\');
const IN_PATH: &AsciiSet = &IN_FRAGMENT.add(b'?');

/// The parts of a reference before and after its `#`.
pub(super) fn split(reference: &str) -> (&str, &str) {
    reference.split_once('#').unwrap_or((reference, ""))
}

pub(super) fn decode(text: &str) -> Cow<'_, str> {
    percent_decode_str(text).decode_utf8().unwrap_or(Cow::Borrowed(text))
}

/// The pointer that a fragment stands for below the pointer `base`, if the tree has it.
pub(super) fn pointer_within(tree: &Json, base: &str, fragment: &str) -> Option<String> {
    // A key may hold a percent sign that its reference does not escape.
    [&decode(fragment), fragment]
        .into_iter()
        .map(|rest| [base, rest].concat())
        .find(|at| tree.pointer(at).is_some())
}

/// The reference to a pointer within the same document.
pub(super) fn local(pointer: &str) -> String {
    format!("#{}", utf8_percent_encode(pointer, IN_FRAGMENT))
}

/// The normal form of `location`, relative to `base`. A backslash is a slash, as on Windows.
pub(super) fn resolve(base: &str, location: &str) -> Option<String> {
    let location = utf8_percent_encode(&location.replace('\\', "/"), UNSAFE).to_string();
    let location = match UriRef::parse(location.as_str()) {
        Ok(_) => location,
        // A file's name may hold a percent sign that starts no escape.
        Err(_) => location.replace('%', "%25"),
    };
    let resolved = UriRef::parse(location.as_str()).ok()?.resolve_against(&Uri::parse(base).ok()?).ok()?;
    Some(resolved.normalize().into_string())
}

/// Whether a location names its scheme or its host.
pub(super) fn is_absolute(location: &str) -> bool {
    location.starts_with("//") || location.split('/').next().is_some_and(|first| first.contains(':'))
}

pub(super) fn is_file(uri: &str) -> bool {
    uri.starts_with("file:")
}

pub(super) fn from_path(path: &Path) -> String {
    let path = absolute(path).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let uri = format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), IN_PATH));
    resolve(&uri, "").unwrap_or(uri)
}

pub(super) fn to_path(uri: &str) -> Option<PathBuf> {
    let path = uri.strip_prefix("file://").filter(|path| path.starts_with('/'))?;
    Some(decode(if cfg!(windows) { path.trim_start_matches('/') } else { path }).as_ref().into())
}

/// The path from the root, with `..` taken as a URI takes it.
pub(crate) fn absolute(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in std::path::absolute(path).as_deref().unwrap_or(path).components() {
        match component {
            Component::ParentDir => drop(normal.pop()),
            other => normal.push(other),
        }
    }
    normal
}
