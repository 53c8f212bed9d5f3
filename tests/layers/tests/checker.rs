//! The checker itself, on small crates in memory.

use std::path::Path;

use specus_layers::{Crate, circles, circles_within, order};

fn read(files: &[(&str, &str)]) -> Result<Crate, String> {
    let text = |path: &Path| files.iter().find(|(name, _)| Path::new(name) == path).map(|it| it.1.to_owned());
    Crate::read(Path::new("lib.rs"), &text)
}

/// The faults of a crate whose module `low` has this text, and must not use `high`.
fn upward(low: &str) -> Vec<String> {
    let root = "
        extern crate self as ours;
        mod low;
        mod high;
        pub use high::{Request, Request as Renamed};
        pub use other::{Bytes, high};
        pub mod facade { pub use crate::high::*; pub use crate::low::Own; pub use other::*; }";
    let high = "mod inner; pub use self::inner::Request; #[macro_export] macro_rules! shout { () => {} }";
    let files =
        [("lib.rs", root), ("low.rs", low), ("high/mod.rs", high), ("high/inner.rs", "pub struct Request;")];
    order(&read(&files).unwrap(), &["low", "high"])
}

#[test]
fn an_upward_import_is_named_with_its_file_and_line() {
    assert_eq!(
        upward("pub struct Own;\nuse crate::{\n    high::Request,\n};"),
        ["low.rs:3: `crate::high::Request`: upward import: `low` uses `high`, which comes after it"]
    );
}

#[test]
fn every_way_to_name_an_item_counts() {
    for code in [
        "use super::high::Request;",
        "use crate::{high::{inner::{self as it}}};",
        "use crate::high::*;",
        "use crate::Request;",
        "use crate::Renamed;",
        "pub use crate::Request;",
        "use crate::facade::Request;",
        "use crate::facade; type A = facade::Request;",
        "use crate::*; type A = Request;",
        "use ours::Request;",
        "mod deep { use super::super::Request; }",
        "fn f() { use crate::Request; }",
        "fn f() { crate::Request::new(); }",
        "fn f() -> Vec<Option<crate::Request>> {}",
        "fn f() { assert!(matches!(x, [crate::Request { .. }])); }",
        "fn f() { crate::shout!(); }",
        "macro_rules! m { () => { $crate::Request } }",
        "macro_rules! m { () => { use $crate::{Bytes, Request}; } }",
        "#[derive(crate::Request)] struct A;",
        "#[cfg(not(test))] use crate::Request;",
        "#[cfg(any(test, unix))] use crate::Request;",
    ] {
        assert_eq!(upward(&format!("pub struct Own; {code}")).len(), 1, "{code}");
    }
}

#[test]
fn what_makes_no_dependency_does_not_count() {
    for code in [
        "/// See [`crate::Request`].\nfn f() {}",
        "const A: &str = \"crate::Request\";",
        "#[cfg(test)] mod tests { use crate::Request; }",
        "#[cfg(all(test, feature = \"x\"))] mod in_a_missing_file;",
        "impl Own { #[cfg(test)] fn f(_: crate::Request) {} }",
        "use crate::Bytes;",
        "use crate::facade::{self, Own as Same, Unknown};",
        "use other::high::Request;",
        "use crate::*; struct Request; fn f(high: Request) { high; }",
        "#[crate::high] fn f() {}",
        "pub(in crate::high) fn f() {}",
        "fn f() { quote!(crate::Request); }",
    ] {
        assert_eq!(upward(&format!("pub struct Own; {code}")), [""; 0], "{code}");
    }
}

#[test]
fn an_order_is_held_to_the_modules_that_exist() {
    let root =
        "mod a { fn f(_: crate::b::B) {} }\nmod b { pub struct B; }\nmod c { fn f(_: crate::b::B) {} }";
    let krate = read(&[("lib.rs", root)]).unwrap();
    assert_eq!(order(&krate, &["b", "a"]), [""; 0]);
    assert_eq!(
        order(&krate, &["a", "gone"]),
        [
            "lib.rs: has no module `gone`, which its order names",
            "lib.rs:1: `crate::b::B`: upward import: `a` uses `b`, which is not in the order",
        ]
    );
}

#[test]
fn a_circle_is_told_once_with_each_of_its_imports() {
    let files = [
        ("lib.rs", "mod a; mod b; #[path = \"other.rs\"] mod c; mod d { fn f(_: crate::a::A) {} }"),
        ("a.rs", "pub struct A(crate::b::B);"),
        ("b.rs", "mod inner; pub struct B;"),
        ("b/inner.rs", "\nuse crate::c::C;"),
        ("other.rs", "pub struct C(super::a::A);"),
    ];
    let told = "circle: a -> b -> c -> a
  a.rs:1: `crate::b::B`
  b/inner.rs:2: `crate::c::C`
  other.rs:1: `super::a::A`";
    assert_eq!(circles(&read(&files).unwrap()), [told]);
}

#[test]
fn a_parent_is_in_a_circle_by_its_own_code_and_not_by_its_reexports() {
    let within = |parent: &str| {
        let child = "mod child { pub struct Child(super::Shared); }";
        let root =
            format!("mod outer {{ mod load {{ {child} struct Shared; pub use child::Child; {parent} }} }}");
        let krate = read(&[("lib.rs", &root)]).unwrap();
        assert_eq!(circles(&krate), [""; 0]);
        circles_within(&krate, "outer")
    };
    assert_eq!(within(""), [""; 0]);
    let told = "circle: outer::load -> outer::load::child -> outer::load
  lib.rs:1: `Child`
  lib.rs:1: `super::Shared`";
    assert_eq!(within("fn load() -> Child {}"), [told]);
}

#[test]
fn globs_that_import_each_other_are_a_circle() {
    let root = "mod a { pub use crate::b::*; fn f(_: Unknown) {} } mod b { pub use crate::a::*; struct B; }";
    assert_eq!(
        circles(&read(&[("lib.rs", root)]).unwrap()),
        ["circle: a -> b -> a\n  lib.rs:1: `crate::b`\n  lib.rs:1: `crate::a`"]
    );
}

#[test]
fn many_globs_do_not_stall_the_search() {
    let globs = String::from_iter((0..30).map(|index| format!("use other{index}::*;")));
    assert_eq!(upward(&format!("pub struct Own(Request); {globs} use crate::*;")).len(), 1);
}

#[test]
fn what_cannot_be_checked_is_a_fault() {
    assert_eq!(read(&[("lib.rs", "mod gone;")]).err().unwrap(), "gone.rs: cannot be read");
    assert!(read(&[("lib.rs", "\nstruct 1;")]).err().unwrap().starts_with("lib.rs:2: "));
    assert_eq!(circles_within(&read(&[("lib.rs", "")]).unwrap(), "load"), ["lib.rs: has no module `load`"]);
}
