//! The `notes` option of generated declarations.

use specus_common::casing::Casing;
use syn::meta::ParseNestedMeta;
use syn::{Ident, Path, Token};

/// Reads `notes = path`. Alone, `notes` names the constant in that module that is named after `item`.
pub(crate) fn path(meta: &ParseNestedMeta<'_>, item: &Ident) -> syn::Result<Path> {
    if meta.input.peek(Token![=]) {
        return meta.value()?.parse();
    }
    let name = Casing::SCREAMING.apply(&item.to_string());
    if !name.starts_with(char::is_alphabetic) {
        return Err(meta.error("name the constant, as in `notes = notes::PET`"));
    }
    let mut path = meta.path.clone();
    path.segments.push(Ident::new(&name, item.span()).into());
    Ok(path)
}

/// The API that stands beside these notes.
pub(crate) fn api(notes: &Path) -> Path {
    let mut api = notes.clone();
    if let Some(last) = api.segments.last_mut() {
        last.ident = Ident::new("API", last.ident.span());
    }
    api
}
