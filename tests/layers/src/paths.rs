//! Lists the paths that an item writes: in `use`, in types and expressions, and in the input of macros.

use proc_macro2::{Ident, Spacing, TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Attribute, ImplItem, Item, Meta, UseTree, Visibility};

/// Their input is code for another crate, where `crate` and `super` mean something else.
const QUOTING_MACROS: [&str; 3] = ["quote", "quote_spanned", "parse_quote"];

/// A path as it is written.
pub(crate) struct Mention {
    pub segments: Vec<String>,
    pub line: usize,
    pub import: Option<Import>,
}

/// What a `use` adds to its path.
pub(crate) struct Import {
    /// The name that it binds, or `None` for a glob.
    pub name: Option<String>,
    pub is_reexport: bool,
}

/// Collects the mentions of what it visits, except in code for tests.
pub(crate) struct Collector<'a>(pub &'a mut Vec<Mention>);

impl Collector<'_> {
    fn push(&mut self, segments: &[&Ident], import: Option<Import>) {
        let Some(last) = segments.last() else { return };
        let line = last.span().start().line;
        self.0.push(Mention { segments: segments.iter().map(|it| name_of(it)).collect(), line, import });
    }

    fn imports(&mut self, tree: &UseTree, prefix: &[&Ident], is_reexport: bool) {
        let (last, alias) = match tree {
            UseTree::Path(path) => {
                return self.imports(&path.tree, &[prefix, &[&path.ident]].concat(), is_reexport);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.imports(tree, prefix, is_reexport));
            }
            UseTree::Glob(_) => return self.push(prefix, Some(Import { name: None, is_reexport })),
            UseTree::Name(name) => (&name.ident, None),
            UseTree::Rename(rename) => (&rename.ident, Some(&rename.rename)),
        };
        let path = if last == "self" { prefix.to_vec() } else { [prefix, &[last]].concat() };
        let name = alias.or(path.last().copied()).map(name_of);
        self.push(&path, Some(Import { name, is_reexport }));
    }

    /// A macro's input has no grammar that we know, so each run of `a::b::c` is taken for a path.
    fn tokens(&mut self, tokens: &TokenStream) {
        let tokens = Vec::from_iter(tokens.clone());
        let (mut path, mut rest) = (Vec::new(), tokens.as_slice());
        while let [first, after @ ..] = rest {
            rest = after;
            match (first, after) {
                (TokenTree::Ident(name), [TokenTree::Punct(one), TokenTree::Punct(two), more @ ..])
                    if (one.as_char(), one.spacing(), two.as_char()) == (':', Spacing::Joint, ':') =>
                {
                    path.push(name);
                    rest = more;
                    continue;
                }
                (TokenTree::Ident(name), _) => path.push(name),
                (TokenTree::Group(group), _) if !path.is_empty() => self.group(&path, &group.stream()),
                (TokenTree::Group(group), _) => self.tokens(&group.stream()),
                _ => {}
            }
            self.push(&std::mem::take(&mut path), None);
        }
    }

    /// The braces of `use a::{b, c}` in a macro's input.
    fn group(&mut self, prefix: &[&Ident], tokens: &TokenStream) {
        let first = self.0.len();
        self.tokens(tokens);
        for mention in &mut self.0[first..] {
            mention.segments.splice(..0, prefix.iter().map(|it| name_of(it)));
        }
    }
}

impl<'ast> Visit<'ast> for Collector<'_> {
    fn visit_item(&mut self, item: &'ast Item) {
        match item {
            _ if is_for_tests(attributes_of(item)) => {}
            Item::Use(it) => self.imports(&it.tree, &[], !matches!(it.vis, Visibility::Inherited)),
            _ => visit::visit_item(self, item),
        }
    }

    fn visit_impl_item(&mut self, item: &'ast ImplItem) {
        if !matches!(item, ImplItem::Fn(method) if is_for_tests(&method.attrs)) {
            visit::visit_impl_item(self, item);
        }
    }

    fn visit_path(&mut self, path: &'ast syn::Path) {
        self.push(&Vec::from_iter(path.segments.iter().map(|segment| &segment.ident)), None);
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &'ast syn::Macro) {
        if !call.path.segments.last().is_some_and(|last| QUOTING_MACROS.iter().any(|it| last.ident == it)) {
            self.visit_path(&call.path);
            self.tokens(&call.tokens);
        }
    }

    fn visit_meta_list(&mut self, list: &'ast syn::MetaList) {
        self.visit_path(&list.path);
        self.tokens(&list.tokens);
    }

    // `pub(in crate::x)` says who may use an item, and uses nothing.
    fn visit_visibility(&mut self, _: &'ast Visibility) {}
}

pub(crate) fn name_of(ident: &Ident) -> String {
    ident.to_string().trim_start_matches("r#").to_owned()
}

/// Whether there is a `cfg(test)` or a `cfg(all(test, …))`.
pub(crate) fn is_for_tests(attributes: &[Attribute]) -> bool {
    fn needs_test(tokens: &TokenStream) -> bool {
        match Vec::from_iter(tokens.clone()).as_slice() {
            [TokenTree::Ident(all), TokenTree::Group(group)] if all == "all" => needs_test(&group.stream()),
            tokens => tokens.iter().any(|token| matches!(token, TokenTree::Ident(it) if it == "test")),
        }
    }
    let is_cfg_test = |list: &syn::MetaList| list.path.is_ident("cfg") && needs_test(&list.tokens);
    attributes.iter().any(|attribute| matches!(&attribute.meta, Meta::List(list) if is_cfg_test(list)))
}

pub(crate) fn attributes_of(item: &Item) -> &[Attribute] {
    match item {
        Item::Const(it) => &it.attrs,
        Item::Enum(it) => &it.attrs,
        Item::Fn(it) => &it.attrs,
        Item::Impl(it) => &it.attrs,
        Item::Macro(it) => &it.attrs,
        Item::Mod(it) => &it.attrs,
        Item::Static(it) => &it.attrs,
        Item::Struct(it) => &it.attrs,
        Item::Trait(it) => &it.attrs,
        Item::Type(it) => &it.attrs,
        Item::Use(it) => &it.attrs,
        _ => &[],
    }
}
