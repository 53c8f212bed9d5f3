//! Notes: what a declaration cannot show, as a patch on the OpenAPI that it derives.
//!
//! The generator writes them and the export applies them. People edit generated code, so a patch goes by names,
//! and has a [`mark`] of each derived value that it changes. Where the code now derives another, the code wins.
//!
//! | Member | On an object |
//! |---|---|
//! | `"/key": {…}` | Patch that member, if it is there |
//! | `"key": value` | Set it, if it is absent or as `"?"` has it |
//! | `"?": {"key": mark}` | What these members were |
//! | `"-": {"key": mark}` | Remove these members |
//! | `"+key": "text"` | Append to that string |
//! | `"#": ["key"]` | Put the keys in this order |
//! | `"^": [{…}]` | The [models](Reliance) that the patch's keywords rely on |
//! | `"&": mark` | The properties and `required` of a struct that the patch spreads over an `allOf` |
//! | `"=": value` | Replace the whole. `"?"` is then one mark |
//!
//! The [keywords](is_keyword) of a schema only mean the same together, so if one is outdated, none is changed.
//! On an array, `"/…"` and `"-"` name items by their [`identities`], and `"+": [[index, item]]` inserts.
//!
//! Within a value that is set, `{"$from": "/pointer", …}` stands for that part of the object, patched by the
//! other members. That is how a field's bounds reach their place in an `allOf`. A key of the document that looks
//! like an instruction is written with a `'` in front. The outermost patch has `"$v": 2`.

mod marks;
mod patch;
mod released;
mod spread;

use std::borrow::Cow;

pub use marks::{ANY, Reliance, identities, is_keyword, mark, mark_of_whole, suits};
pub use spread::mark_of_names;

use crate::Json;

/// Removes members.
pub const REMOVE: &str = "-";
/// Replaces a value whole.
pub const REPLACE: &str = "=";
/// Orders keys.
pub const ORDER: &str = "#";
/// Says what was derived when the patch was made.
pub const WAS: &str = "?";
/// Lists what the patch relies on.
pub const RELIES: &str = "^";
/// Says that a struct's properties are spread over an `allOf`.
pub const SPREAD: &str = "&";
/// Inserts items.
pub const INSERT: &str = "+";
/// Stands for a part of what is derived.
pub const FROM: &str = "$from";
/// Tells these notes from those of the first release.
pub const VERSION: &str = "$v";
/// Starts a key whose string is appended.
pub const APPEND: char = '+';
/// Starts a key whose member is patched.
pub const WITHIN: char = '/';

const INSTRUCTIONS: [&str; 8] = [REMOVE, REPLACE, ORDER, WAS, RELIES, SPREAD, FROM, VERSION];

/// Gives the outline of the component of a name, or for the empty name that of the model under way.
///
/// An outline is the schema that a model derives, with `{}` for each inline model in it. That of a parent
/// with a discriminator is that of its own fields.
pub type Outlines<'a> = &'a mut dyn FnMut(&str) -> Option<Json>;

/// Spells a key of the document so that no patch takes it for an instruction.
pub fn quote(key: &str) -> Cow<'_, str> {
    if INSTRUCTIONS.contains(&key) || key.starts_with([APPEND, WITHIN, '\'']) {
        Cow::Owned(format!("'{key}"))
    } else {
        Cow::Borrowed(key)
    }
}

fn unquote(key: &str) -> &str {
    key.strip_prefix('\'').unwrap_or(key)
}

/// The derived value with its notes applied.
pub fn apply(mut derived: Json, notes: &Json, outlines: Outlines<'_>) -> Json {
    if notes.get(VERSION).is_none() {
        return released::apply(&derived, notes);
    }
    patch::patch(&mut derived, notes, outlines);
    derived
}
