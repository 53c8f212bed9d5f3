//! The changes, for people and for programs.
//!
//! An edit of a component is one change to a person, however many operations it reaches. So every format
//! but JSON, whose `changes` go by operation, shows [`Entry`]s.

mod findings;
mod json;
mod markdown;
mod text;

use std::rc::Rc;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::{IndexMap, IndexSet};

use super::change::{Change, Component, Effect, Witness};
use crate::findings::Location;
use crate::text::counted;

const EFFECTS: [Effect; 3] = [Effect::Breaking, Effect::Unclassified, Effect::Compatible];

/// All that a run has found.
pub(crate) struct Changes {
    /// What clients see.
    pub(crate) wire: Vec<Change>,
    /// What breaks generated code.
    pub(crate) code: Vec<Change>,
    /// Whether that fails the run.
    pub(crate) is_code_grave: bool,
    /// The location of each pointer of the changes.
    pub(crate) locations: HashMap<String, Location>,
}

/// One change, with all the places that it affects.
struct Entry<'c> {
    first: &'c Change,
    /// Where it was made, if it affects several places.
    component: Option<&'c Component>,
    operations: IndexSet<&'c str, RandomState>,
    witness: Option<&'c Witness>,
}

fn entries(changes: &[Change]) -> Vec<Entry<'_>> {
    // The changes of one cause have one `Component`, whose address is quicker to look up than its text.
    let mut causes: IndexMap<_, Vec<&Change>, RandomState> = IndexMap::default();
    for (position, change) in changes.iter().enumerate() {
        causes
            .entry((change.component.as_ref().map(Rc::as_ptr).ok_or(position), &change.accepted))
            .or_default()
            .push(change);
    }
    let mut uses: HashMap<_, usize> = HashMap::default();
    for (first, all) in causes.values().filter_map(|all| Some((all.first()?, all))) {
        *uses.entry((&first.component, &first.pointer)).or_default() += all.len();
    }
    let mut entries = IndexMap::new();
    for (position, (first, all)) in causes.values().filter_map(|all| Some((*all.first()?, all))).enumerate() {
        let component =
            first.component.as_deref().filter(|_| uses.get(&(&first.component, &first.pointer)) > Some(&1));
        let key = (component.ok_or(position), &first.pointer, &first.message, first.effect, &first.accepted);
        let entry = entries.entry(key).or_insert(Entry {
            first,
            component,
            operations: IndexSet::default(),
            witness: None,
        });
        entry.operations.extend(all.iter().filter_map(|change| change.operation.as_deref()));
        entry.witness = entry.witness.or_else(|| all.iter().find_map(|change| change.witness.as_deref()));
    }
    entries.into_values().collect()
}

impl Entry<'_> {
    /// Its effect, unless it is accepted.
    fn standing(&self) -> &'static str {
        if self.first.accepted.is_some() { "accepted" } else { self.first.effect.name() }
    }

    /// The component or the operation that it is listed under.
    fn heading(&self) -> &str {
        let component = self.component.map(|it| it.name.as_str());
        component.or(self.first.operation.as_deref()).filter(|it| !it.is_empty()).unwrap_or("The document")
    }

    fn place(&self) -> &str {
        self.component.map_or(&self.first.place, |it| &it.place)
    }

    /// The operations that a change to a component reaches, up to a number of them.
    fn reach(&self, most: usize, quote: impl Fn(&str) -> String) -> Option<String> {
        let count = self.component.map(|_| self.operations.len()).filter(|count| *count > 0)?;
        let named = Vec::from_iter(self.operations.iter().take(most).map(|it| quote(it))).join(", ");
        let more = if count > most { format!(" and {} more", count - most) } else { String::new() };
        Some(format!("reaches {}: {named}{more}", counted(count, "operation")))
    }
}

impl Witness {
    fn claim(&self) -> &'static str {
        match self.is_old {
            true => "the old document allows this, and the new one refuses it:",
            false => "the new document allows this, and the old one did not:",
        }
    }

    /// Its lines, each cut to a length that a person would read.
    fn shown(&self) -> impl Iterator<Item = String> {
        const LONGEST: usize = 400;
        self.lines.iter().map(|line| match line.char_indices().nth(LONGEST) {
            Some((end, _)) => format!("{}…", &line[..end]),
            None => line.clone(),
        })
    }
}

/// The closing count.
fn summary(wire: &[Entry<'_>], code: &[Entry<'_>]) -> String {
    let count =
        |entries: &[Entry<'_>], standing: &str| entries.iter().filter(|it| it.standing() == standing).count();
    let mut parts = match (wire, code) {
        ([], []) => return "No changes.".to_owned(),
        ([], _) => vec!["No changes for clients".to_owned()],
        _ => EFFECTS.map(|effect| format!("{} {}", count(wire, effect.name()), effect.name())).into(),
    };
    let (in_code, accepted) = (count(code, "breaking"), count(wire, "accepted") + count(code, "accepted"));
    parts.extend((in_code > 0).then(|| format!("{in_code} in generated code")));
    parts.extend((accepted > 0).then(|| format!("{accepted} accepted")));
    parts.join(", ")
}

/// A name in a document must not forge a line, or steer the terminal.
fn escaped(line: &str) -> String {
    let mut text = String::new();
    for character in line.chars() {
        if crate::text::is_hidden(character) {
            text.extend(character.escape_default())
        } else {
            text.push(character)
        }
    }
    text
}
