//! Reads an overlay file into its actions.

use std::path::Path;

use serde_json_path::JsonPath;
use specus_common::Json;

use crate::load::read;
use crate::report::{Failed, FileId, Place, Report};
use crate::tree::below;

/// The JSONPath parser recurses, and backtracks, at each bracket.
const MAX_BRACKETS: usize = 12;

/// One action of an overlay.
pub(in crate::load) struct Action {
    pub(super) file: FileId,
    pub(super) at: String,
    pub(super) target: JsonPath,
    pub(super) change: Change,
    /// Overlay 1.0 lets a value replace one of another kind, and 1.1 does not.
    pub(super) may_replace: bool,
}

impl Action {
    /// The place of one of the action's fields.
    pub fn place(&self, key: &str) -> Place {
        Place::Value(self.file, below(&self.at, key))
    }
}

pub(super) enum Change {
    Remove,
    Update(Json),
    Copy(JsonPath),
}

/// The actions of an overlay file. Its faults go to the report.
pub(in crate::load) fn read(path: &Path, report: &mut Report) -> Result<Vec<Action>, Failed> {
    let parsed =
        read::bytes(path, report).and_then(|bytes| read::tree(&path.display().to_string(), bytes, report));
    let (file, overlay) = parsed.map_err(|fault| fault.report(report))?;
    let place = |at: &str| Place::Value(file, at.to_owned());
    let version = overlay
        .get("overlay")
        .map(|version| version.as_str().map_or_else(|| version.to_string(), str::to_owned));
    let may_replace = match version.unwrap_or_default().split('.').take(2).collect::<Vec<_>>()[..] {
        ["1", minor @ ("0" | "1")] => minor == "0",
        _ => {
            let message = "this is not an Overlay 1.0 or 1.1 document";
            report
                .error_at(place("/overlay"), message)
                .help("an overlay names its version: `overlay: 1.1.0`");
            return Err(Failed);
        }
    };
    if overlay.list("actions").is_empty() {
        return Err(report.fail(place("/actions"), "an overlay needs a list of `actions`"));
    }
    let actions = overlay.list("actions").iter().enumerate().filter_map(|(index, action)| {
        let at = format!("/actions/{index}");
        let mut query = |key| query(action.get(key), key, place(&below(&at, key)), report);
        let target = query("target")?;
        let change = match (action.get("update"), action.get("copy")) {
            _ if action.flag("remove") => Change::Remove,
            (Some(update), None) => Change::Update(update.clone()),
            (None, Some(_)) => Change::Copy(query("copy")?),
            _ => {
                let message = "this action does nothing: it needs one of `update`, `copy` and `remove: true`";
                report.warn_at("idle-action", place(&at), message);
                return None;
            }
        };
        Some(Action { file, at, target, change, may_replace })
    });
    let actions = actions.collect();
    report.proceed().map(|()| actions)
}

fn query(text: Option<&Json>, key: &str, place: Place, report: &mut Report) -> Option<JsonPath> {
    let Some(text) = text.and_then(Json::as_str) else {
        report.error_at(place, format!("this action needs a JSONPath as its `{key}`"));
        return None;
    };
    let depths = text.bytes().scan(0_usize, |depth, byte| {
        *depth =
            (*depth + usize::from(b"[(".contains(&byte))).saturating_sub(usize::from(b"])".contains(&byte)));
        Some(*depth)
    });
    if depths.max() > Some(MAX_BRACKETS) {
        report.error_at(
            place,
            format!("this JSONPath has more than {MAX_BRACKETS} brackets within each other"),
        );
        return None;
    }
    let explain = |error| {
        let help = "a name with `-`, `/` or a leading digit goes in brackets: `$.paths['/pets']`";
        report.error_at(place, format!("invalid JSONPath: {error}")).help(help);
    };
    JsonPath::parse(text).map_err(explain).ok()
}
