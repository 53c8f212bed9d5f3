//! Says which `recursion_limit` a crate needs for its models, unless it has that already.
//!
//! Only a crate's root can raise the limit, and that file is the user's.

use std::path::{Path, PathBuf};

use crate::api::Api;

/// What the user has to do before the code compiles. It is no fault of the document, and so no warning.
pub(crate) struct Notice {
    pub text: String,
    /// The files in which the line was looked for.
    pub roots: Vec<PathBuf>,
}

/// `within` is the package that gets the code, or a path in it.
pub(crate) fn notice(api: &Api, within: &Path) -> Option<Notice> {
    let limit = api.recursion_limit()?;
    let roots = crate_roots(within);
    let texts = roots.iter().filter_map(|root| std::fs::read_to_string(root).ok());
    if texts.filter_map(|text| stated(&text)).any(|stated| stated >= api.depth) {
        return None;
    }
    let text = format!(
        "the models hold each other more deeply than the compiler follows (E0275): put \
         `#![recursion_limit = \"{limit}\"]` at the top of the main.rs or lib.rs of each crate that includes \
         this code or implements its traits"
    );
    Some(Notice { text, roots })
}

/// The files that may be the root of a crate of the package around a path.
fn crate_roots(within: &Path) -> Vec<PathBuf> {
    let within = crate::load::absolute(within);
    let Some(package) = within.ancestors().find(|folder| folder.join("Cargo.toml").is_file()) else {
        return Vec::new();
    };
    let manifest = std::fs::read_to_string(package.join("Cargo.toml")).unwrap_or_default();
    let named = manifest.split(['"', '\'']).filter(|text| text.ends_with(".rs") && !text.contains('\n'));
    let mut roots: Vec<PathBuf> =
        named.chain(["src/lib.rs", "src/main.rs"]).map(|it| package.join(it)).collect();
    // Tests and examples count only where there is neither a library nor a program.
    for folder in ["src/bin", "examples", "tests"] {
        roots.retain(|root| root.is_file());
        if folder == "src/bin" || roots.is_empty() {
            let paths =
                std::fs::read_dir(package.join(folder)).into_iter().flatten().flatten().map(|it| it.path());
            roots.extend(paths.map(|path| if path.is_dir() { path.join("main.rs") } else { path }));
        }
    }
    roots.retain(|root| root.is_file() && root.extension().is_some_and(|extension| extension == "rs"));
    roots.sort();
    roots.dedup();
    roots
}

/// The limit that a crate's root states.
fn stated(source: &str) -> Option<usize> {
    syn::parse_file(source).ok()?.attrs.iter().find_map(|attribute| {
        let pair =
            attribute.meta.require_name_value().ok().filter(|it| it.path.is_ident("recursion_limit"))?;
        let syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(limit), .. }) = &pair.value else { return None };
        limit.value().parse().ok()
    })
}
