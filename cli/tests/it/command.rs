//! What all the commands share.

use crate::support::{Folder, Run, SMALL};

#[test]
fn a_wrong_call_exits_with_2() {
    let calls = [
        "",
        "gen api.yaml",
        "gen api.yaml --out api.rs --group-by colour",
        "gen api.yaml --out api.rs --type Money",
        "gen api.yaml --out api.rs --type Money=u8;fn",
        "gen api.yaml --out api.rs --derive Eq)]",
        "check api.yaml --map vendor",
        "new shop --spec api.yaml --runtime nowhere",
        "export --check",
    ];
    let folder = Folder::with(&[("api.yaml", SMALL)]);
    for call in calls {
        assert_eq!(folder.run(call).status, 2, "{call}");
    }
    assert_eq!(folder.list(""), ["api.yaml"]);
}

#[test]
fn every_help_has_an_example() {
    for command in ["", "new", "gen", "stubs", "check", "export", "completions"] {
        let help = Folder::with(&[]).run(&format!("{command} --help")).succeeds().stdout;
        assert!(help.split_once("Example").unwrap().1.contains(&format!("  specus {command}")), "{help}");
    }
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(
            Folder::with(&[]).run(&format!("completions {shell}")).succeeds().stdout.contains("group-by")
        );
    }
}

#[test]
fn colour_follows_the_terminal_and_no_color() {
    let folder = Folder::with(&[]);
    let is_coloured = |variables: &[(&str, &str)]| {
        Run::of(folder.command("check missing.yaml").envs(variables.iter().copied()))
            .stderr
            .contains('\u{1b}')
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&[("CLICOLOR_FORCE", "1")]));
    assert!(!is_coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}
