//! The public items of generated code, as a program sees them.

use indexmap::IndexMap;
use syn::{Attribute, Fields, ImplItem, Signature, TraitItem, Type, UseTree, Visibility};

use crate::emit::File;
use crate::parallel;

pub(super) struct Item {
    /// What it is, such as `struct`, and what its members are.
    pub(super) kind: &'static str,
    pub(super) member: &'static str,
    /// By their names. An alias or a function has one, without a name.
    pub(super) members: IndexMap<String, Member>,
}

pub(super) struct Member {
    /// Its type, its fields or its arguments, as Rust text.
    pub(super) signature: String,
    /// Whether a program that builds, matches or implements the item has to name it.
    pub(super) is_obligatory: bool,
}

/// Each item by its path, such as `models::Pet`. The methods of a type are at `<Client>`.
pub(super) fn surface<'f>(files: impl Iterator<Item = &'f File>) -> Result<IndexMap<String, Item>, String> {
    let read = |file: &&File| {
        let module = file.name.strip_suffix(".rs").filter(|name| *name != "mod");
        let mut reader = Reader::new()?;
        reader.items(
            &module.map(|name| format!("{name}::")).unwrap_or_default(),
            syn::parse_file(&file.text)?.items,
        );
        Ok(reader.found)
    };
    let all: Result<Vec<_>, syn::Error> = parallel::map(&Vec::from_iter(files), read).into_iter().collect();
    Ok(all.map_err(|error| error.to_string())?.into_iter().flatten().collect())
}

struct Reader {
    found: IndexMap<String, Item>,
    /// Files of one item each. The formatter writes only whole files, so a type or a signature is put into one.
    alias: syn::File,
    function: syn::File,
}

fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

fn is_exhaustive(attributes: &[Attribute]) -> bool {
    !attributes.iter().any(|attribute| attribute.path().is_ident("non_exhaustive"))
}

/// Formatted code on one line, without what the file put around it.
fn one_line(file: &syn::File, start: &str, end: &str) -> String {
    let text = prettyplease::unparse(file);
    let line = Vec::from_iter(text.split_whitespace()).join(" ");
    let line = line.replace("( ", "(").replace(", )", ")").replace("< ", "<").replace(", >", ">");
    line.trim_start_matches(start).trim_end_matches(end).trim_end_matches(',').to_owned()
}

impl Reader {
    fn new() -> syn::Result<Self> {
        Ok(Self {
            found: IndexMap::new(),
            alias: syn::parse_file("type T = ();")?,
            function: syn::parse_file("fn f() {}")?,
        })
    }

    fn ty(&mut self, ty: Type) -> String {
        if let Some(syn::Item::Type(alias)) = self.alias.items.first_mut() {
            *alias.ty = ty;
        }
        one_line(&self.alias, "type T = ", ";")
    }

    fn signature(&mut self, signature: Signature) -> String {
        if let Some(syn::Item::Fn(function)) = self.function.items.first_mut() {
            function.sig = signature;
        }
        one_line(&self.function, "pub ", " {}")
    }

    fn fields(&mut self, fields: Fields) -> Vec<(String, String)> {
        let each = fields.into_iter().enumerate();
        each.map(|(at, field)| {
            (field.ident.map_or_else(|| at.to_string(), |it| it.to_string()), self.ty(field.ty))
        })
        .collect()
    }

    fn add(&mut self, path: String, [kind, member]: [&'static str; 2], members: Vec<(String, String, bool)>) {
        let item = self.found.entry(path).or_insert_with(|| Item { kind, member, members: IndexMap::new() });
        let each = members
            .into_iter()
            .map(|(name, signature, is_obligatory)| (name, Member { signature, is_obligatory }));
        item.members.extend(each);
    }

    fn re_exports(&mut self, module: &str, from: &str, tree: UseTree) {
        let (name, original) = match tree {
            UseTree::Path(it) if it.ident == "super" => return self.re_exports(module, from, *it.tree),
            UseTree::Path(it) => return self.re_exports(module, &format!("{from}{}::", it.ident), *it.tree),
            UseTree::Group(it) => {
                return it.items.into_iter().for_each(|it| self.re_exports(module, from, it));
            }
            UseTree::Name(it) => (it.ident.to_string(), it.ident),
            UseTree::Rename(it) => (it.rename.to_string(), it.ident),
            _ => return,
        };
        self.add(
            format!("{module}{name}"),
            ["alias", "type"],
            vec![(String::new(), format!("{from}{original}"), false)],
        );
    }

    fn items(&mut self, module: &str, items: Vec<syn::Item>) {
        for item in items {
            let (name, kinds, members) = match item {
                syn::Item::Mod(inner) if is_public(&inner.vis) => {
                    let items = inner.content.map(|(_, items)| items).unwrap_or_default();
                    self.items(&format!("{module}{}::", inner.ident), items);
                    continue;
                }
                syn::Item::Use(it) if is_public(&it.vis) => {
                    self.re_exports(module, "", it.tree);
                    continue;
                }
                syn::Item::Struct(it) if is_public(&it.vis) => {
                    let is_obligatory = is_exhaustive(&it.attrs);
                    let is_open = it.fields.iter().all(|field| is_public(&field.vis));
                    let fields = if is_open { self.fields(it.fields) } else { Vec::new() };
                    (
                        it.ident,
                        ["struct", "field"],
                        fields.into_iter().map(|(name, ty)| (name, ty, is_obligatory)).collect(),
                    )
                }
                syn::Item::Enum(it) if is_public(&it.vis) => {
                    let is_obligatory = is_exhaustive(&it.attrs);
                    let variants = it.variants.into_iter().map(|variant| {
                        let is_named = matches!(variant.fields, Fields::Named(_));
                        let fields = self.fields(variant.fields).into_iter();
                        let fields = Vec::from_iter(
                            fields.map(|(name, ty)| if is_named { format!("{name}: {ty}") } else { ty }),
                        );
                        let (name, fields) = (variant.ident.to_string(), fields.join(", "));
                        let signature = match () {
                            () if fields.is_empty() => name.clone(),
                            () if is_named => format!("{name} {{ {fields} }}"),
                            () => format!("{name}({fields})"),
                        };
                        (name, signature, is_obligatory)
                    });
                    (it.ident, ["enum", "variant"], variants.collect())
                }
                syn::Item::Trait(it) if is_public(&it.vis) => {
                    let methods = it.items.into_iter().filter_map(|item| match item {
                        TraitItem::Fn(it) => {
                            Some((it.sig.ident.to_string(), self.signature(it.sig), it.default.is_none()))
                        }
                        _ => None,
                    });
                    (it.ident, ["trait", "method"], methods.collect())
                }
                syn::Item::Type(it) if is_public(&it.vis) => {
                    (it.ident, ["alias", "type"], vec![(String::new(), self.ty(*it.ty), false)])
                }
                syn::Item::Fn(it) if is_public(&it.vis) => (
                    it.sig.ident.clone(),
                    ["function", "signature"],
                    vec![(String::new(), self.signature(it.sig), false)],
                ),
                syn::Item::Impl(it) if it.trait_.is_none() => {
                    let owner = self.ty(*it.self_ty);
                    let methods = it.items.into_iter().filter_map(|item| match item {
                        ImplItem::Fn(it) if is_public(&it.vis) => {
                            Some((it.sig.ident.to_string(), self.signature(it.sig), false))
                        }
                        _ => None,
                    });
                    let methods = methods.collect();
                    self.add(format!("{module}<{owner}>"), ["type", "method"], methods);
                    continue;
                }
                _ => continue,
            };
            self.add(format!("{module}{name}"), kinds, members);
        }
    }
}
