//! Doc comments as descriptions.

use syn::{Attribute, Expr, ExprLit, Lit, Meta};

/// The text of a doc comment: its lines, each less one leading space. `None` where there is none.
pub(crate) fn text(attributes: &[Attribute]) -> Option<String> {
    let mut text: Option<String> = None;
    for attribute in attributes {
        if let Meta::NameValue(pair) = &attribute.meta
            && pair.path.is_ident("doc")
            && let Expr::Lit(ExprLit { lit: Lit::Str(line), .. }) = &pair.value
        {
            let line = line.value();
            let line = line.strip_prefix(' ').unwrap_or(&line);
            match &mut text {
                Some(text) => text.extend(["\n", line]),
                None => text = Some(line.to_owned()),
            }
        }
    }
    text
}
