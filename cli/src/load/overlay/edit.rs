//! What an action does to the tree.

use serde_json::Value;
use serde_json_path::JsonPath;
use specus_common::{Json, Number, pointer};

use super::action::{Action, Change};
use crate::load::read::MAX_DEPTH;
use crate::report::{FileId, Moves};
use crate::tree::{below, children, is_collection};

/// The field of the action that is at fault, and why.
type Fault = (&'static str, String);

pub(super) struct Editor<'r> {
    root: &'r mut Json,
    /// The same tree in the form that JSONPath queries. It loses order and large integers, so it only
    /// selects.
    mirror: Value,
    pub moves: Moves,
    budget: usize,
}

impl<'r> Editor<'r> {
    pub fn new(root: &'r mut Json, budget: usize) -> Self {
        Self { mirror: mirror(root), root, moves: Moves::default(), budget }
    }

    /// The pointers that a query selects, each once.
    pub fn select(&self, query: &JsonPath) -> Vec<String> {
        let mut pointers: Vec<_> =
            query.query_located(&self.mirror).locations().map(|at| at.to_json_pointer()).collect();
        pointers.sort_unstable();
        pointers.dedup();
        pointers
    }

    pub fn act(&mut self, action: &Action, targets: &[String]) -> Result<(), Fault> {
        let (key, value, file, from) = match &action.change {
            Change::Remove => return self.remove(targets),
            Change::Update(value) => {
                ("update", value.clone(), Some(action.file), below(&action.at, "update"))
            }
            Change::Copy(query) => match &self.select(query)[..] {
                [from] => ("copy", self.root.pointer(from).cloned().unwrap_or_default(), None, from.clone()),
                all => {
                    return Err(("copy", format!("`copy` must select one value, and selects {}", all.len())));
                }
            },
        };
        let (size, depth) = measure(&value);
        for at in targets {
            self.budget = self
                .budget
                .checked_sub(size)
                .ok_or((key, "the overlay expands the document without bound".into()))?;
            if at.matches('/').count() + depth > MAX_DEPTH {
                return Err((key, format!("this would nest the document more than {MAX_DEPTH} levels deep")));
            }
            let Some(target) = self.root.pointer_mut(at) else { continue };
            let mut merge = Merge { file, moves: &mut self.moves, may_replace: action.may_replace };
            merge.target(target, &value, &from, at).map_err(|message| (key, message))?;
            if let Some(stale) = self.mirror.pointer_mut(at) {
                refresh(stale, target, &value);
            }
        }
        Ok(())
    }

    fn remove(&mut self, targets: &[String]) -> Result<(), Fault> {
        let mut parents: std::collections::BTreeMap<&str, foldhash::HashSet<String>> = Default::default();
        for target in targets {
            let (parent, step) =
                target.rsplit_once('/').ok_or(("target", "the whole document cannot be removed".into()))?;
            parents.entry(parent).or_default().insert(pointer::unescape(step).into_owned());
        }
        // Innermost first, so that no removal shifts the place of one still to come.
        for (at, steps) in parents.into_iter().rev() {
            match (self.root.pointer_mut(at), self.mirror.pointer_mut(at)) {
                (Some(Json::Object(object)), Some(Value::Object(mirror))) => {
                    object.retain(|key, _| !steps.contains(key));
                    mirror.retain(|key, _| !steps.contains(key));
                }
                (Some(Json::Array(items)), Some(Value::Array(mirror))) => {
                    let kept: Vec<bool> =
                        (0..items.len()).map(|index| !steps.contains(&index.to_string())).collect();
                    for (new, old) in
                        (0..).zip(&kept).filter(|(_, kept)| **kept).map(|(old, _)| old).enumerate()
                    {
                        self.moves.moved(format!("{at}/{old}"), format!("{at}/{new}"));
                    }
                    let (mut ours, mut theirs) = (kept.iter(), kept.iter());
                    items.retain(|_| ours.next() == Some(&true));
                    mirror.retain(|_| theirs.next() == Some(&true));
                }
                _ => {}
            }
        }
        Ok(())
    }
}

struct Merge<'m> {
    /// Where the new values are written: in an overlay, or else in the document.
    file: Option<FileId>,
    moves: &'m mut Moves,
    may_replace: bool,
}

impl Merge<'_> {
    fn target(&mut self, target: &mut Json, value: &Json, from: &str, at: &str) -> Result<(), String> {
        match target {
            Json::Array(items) if value.as_array().is_none() => {
                self.note(from, &format!("{at}/{}", items.len()));
                items.push(value.clone());
                Ok(())
            }
            Json::Object(_) if value.as_object().is_none() => Err(mismatch(target, value, at)),
            _ => self.merge(target, value, from, at),
        }
    }

    fn merge(&mut self, target: &mut Json, value: &Json, from: &str, at: &str) -> Result<(), String> {
        match (&mut *target, value) {
            (Json::Object(object), Json::Object(members)) => {
                for (key, member) in members.iter() {
                    self.merge(
                        object.get_or_insert_with(key, Json::default),
                        member,
                        &below(from, key),
                        &below(at, key),
                    )?;
                }
            }
            (Json::Array(items), Json::Array(more)) => {
                for (index, item) in more.iter().enumerate() {
                    self.note(&format!("{from}/{index}"), &format!("{at}/{}", items.len()));
                    items.push(item.clone());
                }
            }
            (old, new) if self.may_replace || old.is_null() || !is_collection(old) && !is_collection(new) => {
                self.note(from, at);
                *target = value.clone();
            }
            _ => return Err(mismatch(target, value, at)),
        }
        Ok(())
    }

    fn note(&mut self, from: &str, to: &str) {
        match self.file {
            Some(file) => self.moves.copied(file, from, to),
            None => self.moves.moved(from, to),
        }
    }
}

fn mismatch(target: &Json, value: &Json, at: &str) -> String {
    let kind = |value: &Json| match value {
        Json::Object(_) => "an object",
        Json::Array(_) => "a list",
        _ => "a plain value",
    };
    format!("{} cannot be merged into `#{at}`, which is {}; remove that first", kind(value), kind(target))
}

/// The number of values in a tree, a long string counting as several, and its depth.
fn measure(value: &Json) -> (usize, usize) {
    let own = (1 + value.as_str().map_or(0, |text| text.len() / 64), 0);
    children(value).map(measure).fold(own, |(size, depth), (more, below)| (size + more, depth.max(below + 1)))
}

/// Brings the mirror up to date, in the parts that `change` was merged into.
fn refresh(stale: &mut Value, fresh: &Json, change: &Json) {
    match (stale, fresh, change) {
        (Value::Object(stale), Json::Object(fresh), Json::Object(change)) => {
            for (key, change) in change.iter() {
                refresh(stale.entry(key).or_insert(Value::Null), fresh.get(key).unwrap_or(change), change);
            }
        }
        (stale, ..) => *stale = mirror(fresh),
    }
}

fn mirror(value: &Json) -> Value {
    match value {
        Json::Null => Value::Null,
        Json::Bool(value) => (*value).into(),
        Json::Number(number @ Number::Int(whole)) => {
            i64::try_from(*whole).map_or(number.as_f64().into(), Value::from)
        }
        Json::Number(number) => number.as_f64().into(),
        Json::String(text) => text.as_str().into(),
        Json::Array(items) => items.iter().map(mirror).collect(),
        Json::Object(object) => object.iter().map(|(key, member)| (key, mirror(member))).collect(),
    }
}
