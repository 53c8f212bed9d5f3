//! Reads a page of the manual into its blocks of code.

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};

/// A page, or several that tell of one crate.
pub struct Page {
    /// Its path in the repository, or the folder of the several.
    pub path: String,
    pub blocks: Vec<Block>,
}

pub struct Block {
    pub language: String,
    /// The word after the language, or nothing.
    pub role: String,
    /// The name of its Markdown file, less the extension.
    pub chapter: String,
    /// The line of that file that holds its opening fence.
    pub line: usize,
    pub text: String,
}

impl Page {
    pub fn add(&mut self, chapter: &str, markdown: &str) {
        let mut open = None;
        for (event, span) in Parser::new(markdown).into_offset_iter() {
            match (event, &mut open) {
                (Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))), _) => {
                    let (language, role) = info.split_once(' ').unwrap_or((&info, ""));
                    open = Some(Block {
                        language: language.to_owned(),
                        role: role.to_owned(),
                        chapter: chapter.to_owned(),
                        line: markdown[..span.start].matches('\n').count() + 1,
                        text: String::new(),
                    });
                }
                (Event::Text(text), Some(block)) => block.text.push_str(&text),
                (Event::End(TagEnd::CodeBlock), _) => self.blocks.extend(open.take()),
                _ => {}
            }
        }
    }

    /// The name of the module that stands for its crate.
    pub fn module(&self) -> String {
        identifier(self.path.trim_start_matches("docs/").trim_end_matches(".md"))
    }

    /// Code or settings, with paths that lead to that module in the place of the crate's root.
    pub fn relocated(&self, text: &str) -> String {
        text.replace("crate::", &format!("crate::{}::", self.module()))
    }

    pub fn blocks_in<'a>(&'a self, language: &'a str) -> impl Iterator<Item = &'a Block> {
        self.blocks.iter().filter(move |block| block.language == language)
    }

    /// The arguments of its first `specus new`.
    pub fn arguments_of_new(&self) -> Vec<&str> {
        let mut lines = self.blocks_in("sh").flat_map(|block| block.text.lines());
        let arguments = lines.find_map(|line| line.strip_prefix("specus new "));
        arguments.unwrap_or_default().split_whitespace().collect()
    }
}

impl Block {
    /// The file that a comment in its first line names.
    pub fn file(&self) -> Option<&str> {
        let (mark, name) = self.text.lines().next()?.split_once(' ')?;
        let is_file = [".rs", ".toml", ".yaml"].iter().any(|extension| name.ends_with(extension));
        (matches!(mark, "#" | "//") && is_file && !name.contains(' ')).then_some(name)
    }

    /// Its place, as a name for a test or a module.
    pub fn name(&self) -> String {
        format!("{}_line_{}", identifier(&self.chapter), self.line)
    }
}

pub fn identifier(name: &str) -> String {
    name.replace(['/', '-'], "_").to_lowercase()
}
