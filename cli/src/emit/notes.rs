//! The private module of notes, which keeps the bulk of the document out of the reader's way.

use specus_common::Json;
use specus_templates::{Notes, Template};

use super::attribute::json_string;
use super::{Error, Submodule};
use crate::api::{Api, Note};

pub(super) const NAME: &str = "export_notes";

const DOC: &str = "What the document says beyond the declarations, for the export: examples, extensions and spelling.\n\
     A declaration that is marked `notes` has the constant of its name.";

/// An object that is longer than this gets a line for each member, so that a change makes a small diff.
const LONGEST_LINE: usize = 4000;

pub(super) fn module(api: &Api) -> Result<Submodule<'static>, Error> {
    let operations = api.controllers.iter().flat_map(|controller| &controller.operations);
    let notes = api
        .models
        .iter()
        .filter_map(|model| model.note.as_ref())
        .chain(operations.filter_map(|it| it.note.as_ref()));
    let components = api.models.iter().filter(|model| model.component.is_some() && model.shape.is_declared());
    let mut skeleton = String::new();
    lay_out(&api.skeleton, 0, &mut skeleton);
    let module = Notes {
        features: api.features(),
        controllers: api.served().map(|controller| controller.module.as_str()).collect(),
        models: components.map(|model| model.name.as_str()).collect(),
        secured: !api.schemes.is_empty(),
        skeleton: json_string(&skeleton),
        notes: notes.map(|Note { name, patch }| (name.as_str(), json_string(patch))).collect(),
    };
    Ok(Submodule { name: NAME, doc: DOC, allowed: Vec::new(), body: module.render()? })
}

pub(super) fn lay_out(value: &Json, depth: usize, out: &mut String) {
    const DEEPEST: usize = 3;
    let text = if depth == 0 { String::new() } else { value.to_string() };
    if depth > 0 && (text.len() <= LONGEST_LINE || depth == DEEPEST || value.as_object().is_none()) {
        return out.push_str(&text);
    }
    out.push('{');
    for (index, (key, member)) in value.members().enumerate() {
        out.extend([
            if index == 0 { "\n" } else { ",\n" },
            &"    ".repeat(depth + 1),
            &Json::from(key).to_string(),
            ": ",
        ]);
        lay_out(member, depth + 1, out);
    }
    out.extend(["\n", &"    ".repeat(depth), "}"]);
}
