//! Applies Overlay 1.0 and 1.1 documents.
//!
//! `action` reads an overlay, and `edit` changes the tree. Neither knows OpenAPI: an overlay edits any JSON.

mod action;
mod edit;

use specus_common::Json;

use self::action::Action;
pub(super) use self::action::read;
use self::edit::Editor;
use crate::report::{Failed, Origins, Report};

/// How many values the actions may add, beyond one for each byte that was read.
const SPARE_VALUES: usize = 1_000_000;

/// Applies actions in order, and returns those whose targets select nothing.
pub(super) fn apply(
    actions: Vec<Action>,
    root: &mut Json,
    origins: &mut Origins,
    report: &mut Report,
) -> Result<Vec<Action>, Failed> {
    if actions.is_empty() {
        return Ok(actions);
    }
    let mut editor = Editor::new(root, SPARE_VALUES + report.sources.size());
    let mut idle = Vec::new();
    for action in actions {
        let targets = editor.select(&action.target);
        if targets.is_empty() {
            idle.push(action);
            continue;
        }
        editor.act(&action, &targets).map_err(|(key, message)| report.fail(action.place(key), message))?;
        origins.push(std::mem::take(&mut editor.moves));
    }
    Ok(idle)
}
