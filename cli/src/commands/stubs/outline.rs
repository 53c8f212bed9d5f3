//! What one file of the user's holds: its implementations of traits, its imports, its modules and its types.

use syn::UseTree;

use super::tokens::{Token, tokens};

#[derive(Default)]
pub(super) struct Outline {
    pub implementations: Vec<Implementation>,
    pub imports: Vec<Import>,
    /// Each `mod name;` at the top of the file, with the offsets of its `mod` and of its end.
    pub modules: Vec<(String, usize, usize)>,
    /// The structs and enums, by their paths within the file.
    pub types: Vec<Vec<String>>,
    /// The path within the file of the module that holds `include_api!`.
    pub api: Option<Vec<String>>,
}

pub(super) struct Implementation {
    /// The trait, as it is written.
    pub path: Vec<String>,
    /// The type, if it is a plain name.
    pub implementor: Option<String>,
    /// The block that it stands in, by the offset at which that opens.
    pub scope: Option<usize>,
    /// The offsets of its `impl` and of its closing brace.
    pub start: usize,
    pub end: usize,
    /// Each with the offset of its name.
    pub methods: Vec<(String, usize)>,
}

/// One name that a `use` brings in.
pub(super) struct Import {
    /// `*` for all that is in `path`.
    pub name: String,
    pub path: Vec<String>,
    pub scope: Option<usize>,
}

/// A brace that is open.
struct Block {
    at: usize,
    module: Option<String>,
    implementation: Option<Implementation>,
}

impl Outline {
    /// The error is the offset of something that is not closed, or was never opened.
    pub fn of(source: &str) -> Result<Self, usize> {
        let (tokens, mut outline, mut blocks) = (tokens(source)?, Self::default(), Vec::<Block>::new());
        // Where the item that is being read has begun.
        let mut item = 0;
        for (index, token) in tokens.iter().enumerate() {
            let (scope, head) = (blocks.last().map(|block| block.at), &tokens[item..index]);
            let next = tokens.get(index + 1).map_or("", |next| next.text);
            let modules = || Vec::from_iter(blocks.iter().filter_map(|block| block.module.clone()));
            match token.text {
                "{" => blocks.push(Block {
                    at: token.at,
                    module: module(head).map(|(_, name)| name),
                    implementation: implementation(head, scope),
                }),
                "}" => {
                    let closed = blocks.pop().ok_or(token.at)?.implementation;
                    outline.implementations.extend(closed.map(|it| Implementation { end: token.at, ..it }));
                }
                ";" if scope.is_none() => {
                    outline.modules.extend(module(head).map(|(at, name)| (name, at, token.at + 1)))
                }
                "fn" if next != "(" => {
                    if let Some(implementation) = blocks.last_mut().and_then(|it| it.implementation.as_mut())
                    {
                        implementation.methods.push((next.to_owned(), token.at));
                    }
                }
                "use" => {
                    let end =
                        tokens[index..].iter().find(|it| it.text == ";").map_or(token.at, |it| it.at + 1);
                    if let Ok(parsed) = syn::parse_str::<syn::ItemUse>(&source[token.at..end]) {
                        outline.import(&parsed.tree, Vec::new(), scope);
                    }
                }
                "struct" | "enum" => outline.types.push([modules(), vec![next.to_owned()]].concat()),
                "include_api" => _ = outline.api.get_or_insert_with(modules),
                _ => {}
            }
            if ["{", "}", ";"].contains(&token.text) {
                item = index + 1;
            }
        }
        blocks.last().map_or(Ok(outline), |open| Err(open.at))
    }

    fn import(&mut self, tree: &UseTree, mut path: Vec<String>, scope: Option<usize>) {
        let (last, name) = match tree {
            UseTree::Path(tree) => {
                return self.import(&tree.tree, [path, vec![tree.ident.to_string()]].concat(), scope);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.import(tree, path.clone(), scope));
            }
            UseTree::Name(tree) => (Some(&tree.ident), None),
            UseTree::Rename(tree) => (Some(&tree.ident), Some(tree.rename.to_string())),
            UseTree::Glob(_) => (None, Some("*".to_owned())),
        };
        path.extend(last.filter(|last| *last != "self").map(ToString::to_string));
        let name = name.or_else(|| path.last().cloned()).unwrap_or_default();
        self.imports.push(Import { name, path, scope });
    }
}

/// The offset and the name of a module whose declaration ends with these tokens.
fn module(head: &[Token<'_>]) -> Option<(usize, String)> {
    let [.., keyword, name] = head else { return None };
    (keyword.text == "mod").then(|| (keyword.at, name.text.to_owned()))
}

/// The implementation of a trait whose block follows these tokens.
fn implementation(head: &[Token<'_>], scope: Option<usize>) -> Option<Implementation> {
    let start = head
        .iter()
        .position(|token| ["impl", "fn"].contains(&token.text))
        .filter(|at| head[*at].text == "impl")?;
    // The other `for` is that of `for<'a>`.
    let split = head.windows(2).rposition(|pair| pair[0].text == "for" && pair[1].text != "<")?;
    let is_in_path = |token: &&Token<'_>| {
        token.text == ":" || token.text.starts_with(|it: char| it.is_alphanumeric() || it == '_')
    };
    let reversed = head.get(start + 1..split)?.iter().rev().take_while(is_in_path);
    let mut path =
        Vec::from_iter(reversed.filter(|token| token.text != ":").map(|token| token.text.to_owned()));
    path.reverse();
    let implementor = if let [name] = &head[split + 1..] { Some(name.text.to_owned()) } else { None };
    Some(Implementation { path, implementor, scope, start: head[start].at, end: 0, methods: Vec::new() })
}
