//! Puts a page's blocks together as the module that stands for its crate.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use crate::Result;
use crate::page::{Block, Page, identifier};

/// The first line of a block of statements that set the router up.
const IN_ROUTER: &str = "// In fn router";

/// What `specus new` writes into `src/lib.rs`, each after the words by which a page shows its own.
const STARTED: [(&str, &str); 5] = [
    ("use specus::{Res", "#[allow(unused_imports)] use specus::{ResourceController, Result, Router};"),
    ("struct App", "#[derive(Clone, Default)] pub struct App {}"),
    ("fn connect", "impl App { pub async fn connect() -> Result<Self> { Ok(Self::default()) } }"),
    ("ResourceController for App", "impl ResourceController for App {}"),
    (
        "fn router",
        r#"pub fn router(app: App) -> Router {
            let mut router = api::router(app);
            router.request_ids(true).trace_context(true);
            router.base_path_from_document();
            router.outside_base_path(|root| {
                root.mount_docs("/docs");
                root.mount_health("/health");
            });
            set_up(router)
        }"#,
    ),
];

#[derive(Default)]
struct Module {
    items: String,
    children: BTreeMap<String, Module>,
}

impl Module {
    fn at(&mut self, path: &[String]) -> &mut Self {
        path.iter().fold(self, |module, name| module.children.entry(name.clone()).or_default())
    }

    fn render(&self, name: &str) -> String {
        let children = String::from_iter(self.children.iter().map(|(name, it)| it.render(name)));
        format!("pub mod {name} {{\n{}{children}}}\n", self.items)
    }
}

/// The page's module. Each block is a file in the folder, in which it has the line that it has on the page.
pub fn assemble(page: &Page, folder: &Path, has_api: bool) -> Result<String> {
    let api = folder.join("api.rs");
    let mut root = Module { items: checks(page, &api)?, ..Module::default() };
    let (mut library, mut set_up) = (String::new(), String::new());
    let mut has_app = false;
    for block in page.blocks_in("rust").filter(|block| block.role.is_empty()) {
        let (file, code) =
            (folder.join(block.name() + ".rs"), "\n".repeat(block.line) + &code_of(page, block));
        has_app |= block.text.contains("Controller for App");
        if block.text.starts_with(IN_ROUTER) {
            fs::write(&file, format!("{{{code}}}"))?;
            set_up += &format!("include!({file:?});\n");
            continue;
        }
        fs::write(&file, code)?;
        let module = root.at(&module_of(block));
        match block.file() {
            Some("src/lib.rs") => library += &block.text,
            _ if module.items.is_empty() => module.items += &name_of_library(page),
            _ => {}
        }
        module.items += &format!("include!({file:?});\n");
    }

    if has_api {
        root.items += &format!("pub mod api {{ include!({api:?}); }}\n");
    }
    let mutable = if set_up.is_empty() { "" } else { "mut" };
    root.items +=
        &format!("fn set_up({mutable} router: specus::Router) -> specus::Router {{ {set_up} router }}\n");
    if has_app {
        root.items.extend(STARTED.iter().filter(|(sign, _)| !library.contains(sign)).map(|(_, item)| *item));
    }
    root.items += &session(
        page,
        match has_app {
            true if library.contains("fn open") => r#"Some(router(App::open(":memory:").await.unwrap()))"#,
            true => "Some(router(App::default()))",
            false => "None",
        },
    );
    Ok(root.render(&page.module()))
}

/// A test for each block that shows generated code, or a model's JSON.
fn checks(page: &Page, api: &Path) -> Result<String> {
    let mut tests = String::new();
    for block @ Block { language, role, text, .. } in &page.blocks {
        let check = match (language.as_str(), role.as_str()) {
            ("rust", "generated") => format!("is_generated({text:?}, include_str!({api:?}))"),
            ("json", model) if !model.is_empty() => {
                format!("are_values_of::<api::models::{model}>({text:?})")
            }
            ("rust", "" | "ignore") => continue,
            ("" | "rust", _) => return Err(format!("{}: what is {}?", page.path, block.name()).into()),
            _ => continue,
        };
        tests += &format!("#[test] fn {}() {{ crate::shown::{check} }}\n", block.name());
    }
    Ok(tests)
}

/// A test that runs the page's commands, if it has any. `router` is the expression for what `cargo run` serves.
fn session(page: &Page, router: &str) -> String {
    if page.blocks_in("console").next().is_none() && page.arguments_of_new().is_empty() {
        return String::new();
    }
    let steps = page.blocks.iter().filter(|it| ["console", "diff", "sh", "yaml"].contains(&&*it.language));
    let steps = Vec::from_iter(steps.map(|it| (it.language.as_str(), it.file(), it.text.as_str())));
    format!(
        r#"#[tokio::test(flavor = "multi_thread", worker_threads = 1)]
        async fn commands() {{ crate::session::replay(&{steps:?}, {router}) }}
        "#
    )
}

/// A block's code. Its `mod` lines are blanked, since the blocks of those files are modules already.
fn code_of(page: &Page, block: &Block) -> String {
    let is_mod = |line: &str| line.trim_start_matches("pub ").starts_with("mod ") && line.ends_with(';');
    let lines = block.text.lines().map(|line| if is_mod(line) { "" } else { line });
    page.relocated(&(Vec::from_iter(lines).join("\n") + "\n"))
}

/// The path of a block's module within the page's.
fn module_of(block: &Block) -> Vec<String> {
    match block.file() {
        None => vec![block.name()],
        Some("src/lib.rs") => Vec::new(),
        Some(file) => {
            file.trim_start_matches("src/").trim_end_matches(".rs").split('/').map(identifier).collect()
        }
    }
}

/// Imports the page's library under the name by which its program, tests and examples know it.
fn name_of_library(page: &Page) -> String {
    let arguments = page.arguments_of_new();
    let Some(name) = arguments.first() else { return String::new() };
    // A library without a server is the generated module itself.
    let within = if arguments.contains(&"--no-server") { "::api" } else { "" };
    format!("#[allow(unused_imports)] use crate::{}{within} as {};\n", page.module(), identifier(name))
}
