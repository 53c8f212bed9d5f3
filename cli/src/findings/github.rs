//! Findings as the workflow commands of GitHub Actions, which annotate a pull request's lines.

use super::{Finding, Level, relative, visible};

/// A line for each finding that is not accepted. GitHub shows only the first few, so the gravest come first.
pub(crate) fn github(findings: &[Finding]) -> String {
    let mut open: Vec<&Finding> = findings.iter().filter(|it| it.accepted.is_none()).collect();
    open.sort_by_key(|finding| finding.level);
    open.into_iter().map(command).collect()
}

fn command(finding: &Finding) -> String {
    let name = if finding.level == Level::Note { "notice" } else { finding.level.name() };
    let place = finding.location.as_ref().map(|at| {
        let file = data(&visible(&relative(&at.file))).replace(':', "%3A").replace(',', "%2C");
        format!("file={file},line={},col={},", at.line, at.column)
    });
    let lines: Vec<String> = finding.lines().map(|line| data(&line)).collect();
    format!("::{name} {}title={}::{}\n", place.unwrap_or_default(), finding.rule, lines.join("%0A"))
}

fn data(line: &str) -> String {
    line.replace('%', "%25")
}
