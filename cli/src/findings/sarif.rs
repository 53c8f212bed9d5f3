//! Findings as a log of SARIF 2.1.0, which code scanning reads.

use std::path::Path;

use indexmap::IndexSet;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use specus_common::Json;

use super::{Finding, Location, relative};

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
const IN_PATH: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'_').remove(b'.').remove(b'~');

/// One run of the tool of this name, such as `specus check`. `describe` says in a sentence what a rule finds.
pub(crate) fn sarif(
    tool: &str,
    findings: &[Finding],
    describe: impl Fn(&str) -> Option<&'static str>,
) -> String {
    let rules: IndexSet<&str> = findings.iter().map(|finding| finding.rule).collect();
    let rule = |name: &&str| {
        let described = describe(name).map(|sentence| ("shortDescription", message(sentence)));
        Json::object([("id", (*name).into())].into_iter().chain(described))
    };
    let driver = Json::object([
        ("name", tool.into()),
        ("version", env!("CARGO_PKG_VERSION").into()),
        ("rules", rules.iter().map(rule).collect()),
    ]);
    let results = findings.iter().map(|it| result(it, rules.get_index_of(it.rule).unwrap_or_default()));
    let run = Json::object([
        ("tool", Json::object([("driver", driver)])),
        ("columnKind", "unicodeCodePoints".into()),
        ("results", results.collect()),
    ]);
    let log = [("$schema", SCHEMA.into()), ("version", "2.1.0".into()), ("runs", vec![run].into())];
    Json::object(log).to_pretty() + "\n"
}

fn result(finding: &Finding, rule: usize) -> Json {
    // Brackets would make a link.
    let lines: Vec<String> = finding.lines().map(|line| line.replace("](", "\\](")).collect();
    let mut out = Json::object([
        ("ruleId", finding.rule.into()),
        ("ruleIndex", (rule as i64).into()),
        ("level", finding.level.name().into()),
        ("message", message(&lines.join("\n"))),
        ("locations", finding.location.iter().map(location).collect()),
    ]);
    if let Some(reason) = &finding.accepted {
        let reason = (!reason.is_empty()).then(|| ("justification", reason.as_str().into()));
        out.set("suppressions", vec![Json::object([("kind", "external".into())].into_iter().chain(reason))]);
    }
    out
}

fn message(text: &str) -> Json {
    Json::object([("text", text.into())])
}

fn location(at: &Location) -> Json {
    let file = relative(&at.file);
    let path = utf8_percent_encode(file.trim_start_matches('/'), IN_PATH);
    let uri = if Path::new(&file).is_absolute() { format!("file:///{path}") } else { path.to_string() };
    let region = [("startLine", (at.line as i64).into()), ("startColumn", (at.column as i64).into())];
    let physical =
        [("artifactLocation", Json::object([("uri", uri.into())])), ("region", Json::object(region))];
    let logical = at.pointer.as_deref().map(|pointer| {
        ("logicalLocations", vec![Json::object([("fullyQualifiedName", pointer.into())])].into())
    });
    Json::object([("physicalLocation", Json::object(physical))].into_iter().chain(logical))
}
