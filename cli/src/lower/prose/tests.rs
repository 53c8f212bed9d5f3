use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use pulldown_cmark::{BrokenLink, CodeBlockKind, Event, LinkType, Options, Parser, Tag};

use super::*;

#[track_caller]
fn assert_becomes(description: &str, expected: &str) {
    assert_eq!(comment(description).unwrap(), expected);
}

#[test]
fn plain_markdown_is_kept() {
    for text in [
        "See [the docs](https://example.com/a_(b) \"Title\") and `Vec<[u8]>`, if a < b or c <= 3.",
        "- one\n    - two\n\n      more\n\n1. ```json\n   [1]\n   ```\n\n> <https://example.com>",
        "| a | b |\n|---|---|\n| `x[0]` | ![Logo](/logo.png) |",
        "A span `over\n<two> lines`.",
    ] {
        assert_becomes(text, text);
    }
}

#[test]
fn no_block_of_code_is_rust() {
    assert_becomes("a\n```\nrm\n```", "a\n```text\nrm\n```");
    assert_becomes("~~~rust [`]\nrun();\n~~~", "~~~text\nrun();\n~~~");
    assert_becomes("> - ```json,rust\n>   run();", "> - ```text\n>   run();");
    assert_becomes("a\n\n    run();\n      ```\n\nb", "a\n\n````text\n    run();\n      ```\n````\n\nb");
    assert_becomes("> 1.     run();", "> 1. ```text\n>        run();\n>    ```");
}

#[test]
fn html_and_links_to_items_stay_text() {
    assert_becomes("<script> a[0] [x](y)\u{202e}", r"\<script> a\[0] \[x](y)");
    assert_becomes("<p>\n<b>`Vec<T>`</b>", "\\<p>\n\\<b>`Vec<T>`\\</b>");
    assert_becomes("a|b\n-|-\n`x|<i>`", "a|b\n-|-\n\\`x|\\<i>\\`");
    assert_becomes("[a]\n\n[a]: Vec\n[^1]: <javascript:b>", "\\[a]\n\n\\[a]: Vec\n\\[^1]: \\<javascript:b>");
}

#[test]
fn what_edits_do_not_settle_is_shown_as_it_is() {
    let text = format!("{}    run();", "> ".repeat(150));
    assert_becomes(&text, &format!("```text\n{text}\n```"));
}

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "\n", "\n", "\n", "\n\n", "\n\n", "\r\n", "\r", " ", " ", "  ", "    ", "\t", "\u{a0}", "\u{c}", "a", "b", "é",
    "`", "``", "```", "````", "~~~", "~", "rust", "text", "json", ",", "{", "}", "\\", "*", "_", "#", "# ", "!",
    "- ", "* ", "1. ", "1) ", "> ", ">", "---", "===", "|", "a|b\n-|-\n", ":", "\"", "'", "(", ")", "[", "]", "](",
    "[a]", "[a]: ", "[^a]", "[^a]: ", "[ ] ", "[`Vec`]", "[a](/b)", "[a](b)", "[a](#b)", "https://a.b/", "@",
    "<", "<1", "<b>", "</b>", "<div>", "<pre>", "<!--", "-->", "<?", "<![CDATA[", "<a@b.c>", "<https://a.b>",
    "&lt;", "&#96;", "&#91;", "&#10;",
];

/// The first thing in a comment that rustdoc would run, resolve or pass on as HTML.
fn fault(comment: &str, options: Options) -> Option<Event<'_>> {
    let to_an_item = |_: BrokenLink<'_>| Some(("item".into(), "".into()));
    Parser::new_with_broken_link_callback(comment, options, Some(to_an_item)).find(|event| match event {
        Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(language))) => {
            !["text", "json"].contains(&&**language)
        }
        Event::Start(Tag::Link { link_type, dest_url, .. } | Tag::Image { link_type, dest_url, .. }) => {
            !matches!(link_type, LinkType::Inline | LinkType::Autolink)
                || !["https://", "/", "#"].iter().any(|start| dest_url.starts_with(start))
        }
        Event::Start(Tag::CodeBlock(_) | Tag::HtmlBlock | Tag::FootnoteDefinition(_)) => true,
        Event::Html(_) | Event::InlineHtml(_) | Event::FootnoteReference(_) => true,
        _ => false,
    })
}

proptest! {
    #![proptest_config(Config { cases: 10_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_description_stays_text(pieces in prop::collection::vec(prop::sample::select(PIECES), 0..30)) {
        let description = pieces.concat();
        let Some(text) = comment(&description) else {
            prop_assert!(!description.contains(char::is_alphanumeric));
            return Ok(());
        };
        let rustdoc = Options::ENABLE_TABLES
            | Options::ENABLE_FOOTNOTES
            | Options::ENABLE_STRIKETHROUGH
            | Options::ENABLE_TASKLISTS
            | Options::ENABLE_SMART_PUNCTUATION;
        prop_assert_eq!(fault(&text, rustdoc), None, "{:?}", text);
        // The lines of a comment are trimmed on their way to rustdoc, which must not change them.
        prop_assert!(text.trim() == text && text.lines().all(|line| line.trim_end() == line), "{:?}", text);
        prop_assert_eq!(comment(&text), Some(text));
    }
}
