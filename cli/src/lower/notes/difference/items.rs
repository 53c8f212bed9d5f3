//! The patch on a list, whose items go by their names.

use foldhash::{HashMap, HashSet};
use specus_common::notes::{INSERT, WITHIN, identities};
use specus_common::{Json, Object};

use super::{Differ, Patch, literal};
use crate::lower::notes::models::is_unknown;

fn are_parameters(items: &[Json]) -> bool {
    items.iter().any(|item| item.text("in").and(item.text("name")).is_some())
}

/// Whether each derived item has its own among those of the source.
pub(super) fn can_pair(derived: &[Json], source: &[Json]) -> bool {
    derived.iter().all(|item| item.as_object().is_some())
        && (derived.len() == source.len() || are_parameters(derived))
}

impl Differ<'_> {
    pub(super) fn patch_items(self, key: &str, derived: &[Json], source: &[Json]) -> Option<Object> {
        if are_parameters(derived) {
            return self.patch_parameters(derived, source);
        }
        let names = match key == "prefixItems" || derived.iter().any(is_unknown) {
            true => (0..derived.len()).map(|index| index.to_string()).collect(),
            false => identities(derived),
        };
        let mut patch = Patch::default();
        for (name, (held, wanted)) in names.iter().zip(derived.iter().zip(source)) {
            patch.within(name, self.patch(held, wanted, false));
        }
        patch.finish()
    }

    /// The source may have parameters that are not bound, and lack one for a variable of the path.
    fn patch_parameters(self, derived: &[Json], source: &[Json]) -> Option<Object> {
        let names = identities(derived);
        let indexes: HashMap<&str, usize> =
            names.iter().enumerate().map(|(at, name)| (name.as_str(), at)).collect();
        let stated: Vec<String> =
            source.iter().map(|it| identities(std::slice::from_ref(it)).concat()).collect();
        let is_stated: HashSet<&str> = stated.iter().map(String::as_str).collect();
        let (mut patch, mut inserted, mut next) = (Patch::default(), Vec::new(), 0);
        for (position, (wanted, name)) in source.iter().zip(&stated).enumerate() {
            // A reference does not show its name, but both lists have the same order.
            let referred =
                names.get(next).filter(|it| wanted.get("$ref").is_some() && !is_stated.contains(it.as_str()));
            match referred.map(|_| next).or_else(|| indexes.get(name.as_str()).copied()) {
                Some(index) if index >= next => {
                    (next..index).for_each(|passed| patch.note(&names[passed], &derived[passed], true));
                    patch.within(&names[index], self.patch(&derived[index], wanted, false));
                    next = index + 1;
                }
                repeated => {
                    let key = format!("{}{name}", WITHIN);
                    if repeated.is_some() && !patch.changes.contains_key(&key) {
                        patch.changes.insert(key, Object::new().into());
                    }
                    inserted.push(Json::from(vec![(position as i64).into(), literal(wanted)]));
                }
            }
        }
        (next..derived.len()).for_each(|passed| patch.note(&names[passed], &derived[passed], true));
        patch.changes.extend((!inserted.is_empty()).then(|| (INSERT, inserted.into())));
        patch.finish()
    }
}
