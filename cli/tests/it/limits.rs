//! What would cost without bound is refused, with its cause.

use crate::support::{Folder, HEAD};

#[test]
fn a_file_over_256_mib_is_refused() {
    let folder = Folder::with(&[]);
    std::fs::File::create(folder.path("api.json")).unwrap().set_len((256 << 20) + 1).unwrap();
    folder.run("check api.json").fails_with("larger than the limit of 256 MiB");
}

#[test]
fn nesting_ends_at_128_levels() {
    let brackets = |depth: usize| "[".repeat(depth - 1) + &"]".repeat(depth - 1);
    let json = |depth| format!(r#"{{"openapi": "3.1.0", "x-deep": {}}}"#, brackets(depth));
    let flow = |depth| format!("{HEAD}x-deep: {}", brackets(depth));
    let block = |depth: usize| format!("{HEAD}x-deep:\n  {}a", "- ".repeat(depth - 1));
    for nested in [&json as &dyn Fn(usize) -> String, &flow, &block] {
        Folder::with(&[("api", &nested(128))]).run("check api").succeeds();
        for depth in [129, 200_000] {
            Folder::with(&[("api", &nested(depth))]).run("check api").fails_with("more than 128 levels deep");
        }
    }
}

#[test]
fn aliases_that_multiply_are_refused() {
    let level = |index: usize| format!("x-{0}: &a{0} [{1}]\n", index + 1, format!("*a{index}, ").repeat(9));
    let levels: String = (0..20).map(level).collect();
    let long = format!("{HEAD}x-text: &text {}\nx-copies: [{}]", "a".repeat(100_000), "*text, ".repeat(5000));
    for text in [format!("{HEAD}x-0: &a0 [a]\n{levels}"), long] {
        Folder::with(&[("api.yaml", &text)]).run("check api.yaml").fails_with("expand without bound");
    }
}

#[test]
fn copied_references_that_multiply_are_refused() {
    let level =
        |index: usize| format!("a{index}: [{}]\n", format!("{{$ref: '#/a{}'}}, ", index + 1).repeat(9));
    let levels = (0..20).map(level).collect::<String>() + "a20: end";
    let entry = format!("{HEAD}tags: {{$ref: 'levels.yaml#/a0'}}");
    let folder = Folder::with(&[("api.yaml", &entry), ("levels.yaml", &levels)]);
    folder.run("check api.yaml").fails_with("expand without bound");
}

#[test]
fn an_overlay_that_doubles_the_document_is_refused() {
    let actions = "- {target: \"$['x-list']\", copy: \"$['x-list']\"}\n".repeat(64);
    let (entry, overlay) =
        (format!("{HEAD}x-list: [[a, b, c, d, e, f]]"), format!("overlay: 1.1.0\nactions:\n{actions}"));
    let folder = Folder::with(&[("api.yaml", &entry), ("fix.yaml", &overlay)]);
    folder.run("check api.yaml --overlay fix.yaml").fails_with("expands the document without bound");
}

#[cfg(unix)]
#[test]
fn a_reference_to_what_is_not_a_regular_file_is_refused() {
    let folder =
        Folder::with(&[("api.yaml", &format!("{HEAD}components: {{schemas: {{A: {{$ref: socket}}}}}}"))]);
    let _socket = std::os::unix::net::UnixListener::bind(folder.path("socket")).unwrap();
    folder.run("check api.yaml").fails_with("not a regular file");
}
