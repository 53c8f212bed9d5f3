//! Types and lists of values.

use foldhash::HashSet;
use specus_common::{Json, Kinds, Number};

use super::node::{Certainty, Mode, Probe, Shift, Way};
use super::pair::{ALIKE, Pair};
use super::view::{Subject, View, number};
use crate::diff::rule::Rule;
use crate::diff::side::Side;
use crate::tree::{canonical, is_collection};

const TYPING: &[&str] = &["type", "nullable", "enum", "const", "oneOf", "anyOf", "allOf"];
const LISTING: &[&str] = &["enum", "const", "oneOf", "anyOf"];
const SCALARS: Kinds = Kinds::STRING.with(Kinds::NUMBER).with(Kinds::BOOLEAN);

/// Up to this many values are tried one by one.
const FEW: usize = 512;

impl<'a> Pair<'_, '_, 'a> {
    /// Compares whether each side allows these kinds.
    pub(super) fn types(&mut self, of_interest: Kinds) {
        let [old, new] = self.views;
        let are_listed = old.values.is_some() && new.values.is_some();
        let is_null_alike = old.kinds.has(Kinds::NULL) == new.kinds.has(Kinds::NULL);
        if old.kinds & of_interest == new.kinds & of_interest || are_listed && is_null_alike {
            return;
        }
        let reach = self.views.each_ref().map(View::reach);
        let lost = Way::BOTH
            .map(|way| (reach[way.allowing()] & of_interest).without(self.views[way.refusing()].kinds));
        if lost == [Kinds::NONE; 2] {
            return;
        }
        let shift = Shift::each(|way| match self.node.mode.text {
            0 => (lost[way as usize] != Kinds::NONE).into(),
            _ => lost_as_text(lost[way as usize], reach[way.allowing()], &self.views[way.refusing()]),
        });
        let message = format!("the type changed from {} to {}", in_words(reach[0]), in_words(reach[1]));
        self.note_at(TYPING, Rule::TypeChanged, shift, message).probe = Probe::Kinds(lost);
    }

    pub(super) fn values(&mut self) {
        let texts = |values: &[&Json]| Vec::from_iter(values.iter().map(|value| canonical(value)));
        match self.views.each_ref().map(|view| view.values.as_deref()) {
            [Some(old), Some(new)] => {
                for (rule, shift, from, to, verb) in [
                    (Rule::ValueRemoved, Shift::NARROWER, old, new, "no longer"),
                    (Rule::ValueAdded, Shift::WIDER, new, old, "now"),
                ] {
                    let kept = HashSet::from_iter(texts(to));
                    let is_kept =
                        |it: &&Json| kept.contains(&canonical(it)) || is_collection(it) && to.contains(it);
                    let others = Vec::from_iter(from.iter().copied().filter(|value| !is_kept(value)));
                    if !others.is_empty() {
                        let message = format!("{verb} allows {}", listing(&texts(&others)));
                        self.note_at(LISTING, rule, shift, message).probe = Probe::Among(others);
                    }
                }
            }
            // The values of another kind than the other side's are part of the change of type.
            _ if !self.shared().has(Kinds::NOT_NULL) && self.node.mode.text == 0 => {}
            [None, Some(new)] => {
                let message = format!("now allows only {}", listing(&texts(new)));
                self.note_at(LISTING, Rule::ValueRemoved, Shift::NARROWER, message).probe =
                    Probe::Outside(new.into());
            }
            [Some(old), None] => {
                let message = "is no longer limited to a list of values";
                self.note_at(LISTING, Rule::ValueAdded, Shift::WIDER, message).probe =
                    Probe::Outside(old.into());
            }
            [None, None] => {}
        }
    }

    /// In a parameter or a form, a list of one item is written as that item. So a reader may come to take a
    /// list where the writer has one value. Says whether that is the case here.
    pub(super) fn scalar_and_list(&mut self) -> bool {
        let (mode, way) = (self.node.mode, self.node.mode.harm());
        let (one, list) = (&self.views[way.allowing()], &self.views[way.refusing()]);
        let is_it = mode.text > 0
            && one.unions.is_empty()
            && one.kinds.has(SCALARS)
            && !one.kinds.has(Kinds::ARRAY | Kinds::OBJECT)
            && list.kinds.without(Kinds::NULL) == Kinds::ARRAY;
        if !is_it {
            return false;
        }
        let (least, most) = list.counts("minItems", "maxItems");
        let asks_more = list.values.is_some() || list.has(&["contains", "not", "if"]);
        let certainty =
            if asks_more { Certainty::Maybe } else { Certainty::No }.max((least > 1 || most < 1).into());
        let shift = Shift::only(way, certainty).or(Shift::only(way.opposite(), Certainty::Yes));
        let [old, new] = self.views.each_ref().map(|view| in_words(view.kinds));
        self.note_at(TYPING, Rule::TypeChanged, shift, format!("the type changed from {old} to {new}"))
            .probe = Probe::Kinds([SCALARS; 2]);

        let item = list.item_schemas(0);
        let mut subjects = self.node.subjects.clone();
        subjects[way.refusing()] = Subject::new(list.side, item.iter().copied());
        let inner = self.graph.node(subjects, Mode { text: 1, ..mode.strict() });
        let difference = self.note_at(&["items"], Rule::TypeChanged, Shift::NONE, "as an item, it changed");
        difference.inner = Some((inner, ALIKE.to_vec()));
        difference.probe = Probe::Matching(vec![(Vec::new(), item)]);
        true
    }
}

/// Whether it matters that a reader lacks some kinds, where values are sent as text.
fn lost_as_text(lost: Kinds, written: Kinds, reader: &View<'_>) -> Certainty {
    // Null has no spelling, and what is given no type is sent as a string.
    let lost = if written.contains(Kinds::NOT_NULL) { lost & SCALARS } else { lost.without(Kinds::NULL) };
    if lost == Kinds::NONE {
        return Certainty::No;
    }
    if !SCALARS.contains(lost) || !reader.kinds.has(Kinds::STRING) {
        return Certainty::Yes;
    }
    let is_choosy = reader.values.is_some()
        || !reader.unions.is_empty()
        || reader.counts("minLength", "maxLength").0 > 1
        || reader.has(&["maxLength", "pattern", "format", "not", "if"]);
    if is_choosy { Certainty::Maybe } else { Certainty::No }
}

impl<'a> View<'a> {
    /// Its kinds, less those that no member of one of its unions allows.
    fn reach(&self) -> Kinds {
        self.unions.iter().fold(self.kinds, |kinds, union| {
            let members = union.members.iter().map(|member| View::of(self.side, &[member]).kinds);
            kinds & (members.collect::<Kinds>() | Kinds::NULL)
        })
    }

    /// A few scalars among which are all that it allows, if there are such.
    pub(super) fn few_values(&self) -> Option<Vec<Json>> {
        let mut values: Vec<Json> = Vec::from_iter(self.kinds.has(Kinds::NULL).then_some(Json::Null));
        if let Some(listed) = &self.values {
            let are_few = listed.len() <= FEW && !listed.iter().any(|value| is_collection(value));
            return are_few.then(|| listed.iter().copied().cloned().chain(values).collect());
        }
        (Kinds::NULL | Kinds::BOOLEAN | Kinds::INTEGER).contains(self.kinds).then_some(())?;
        if self.kinds.has(Kinds::BOOLEAN) {
            values.extend([true.into(), false.into()]);
        }
        if self.kinds.has(Kinds::INTEGER) {
            let [least, most] = self.range().map(|bound| bound?.0.as_integer());
            let (least, most) = (least?, most?);
            (most.saturating_sub(least) < FEW as i128).then_some(())?;
            values.extend((least..=most).map(|whole| Json::from(Number::Int(whole))));
        }
        Some(values)
    }
}

/// Whether a schema allows null, with all that it holds.
pub(super) fn allows_null<'a>(side: Side<'a>, schema: &'a Json) -> bool {
    let schema = side.skip_references(schema);
    let is_listed =
        schema.get("enum").and_then(Json::as_array).is_none_or(|values| values.contains(&Json::Null));
    // Authors put `nullable` beside `allOf` and `oneOf` to say that the whole may be null.
    if side.is_3_0() && schema.flag("nullable") {
        return is_listed;
    }
    let allows = |inner: &'a Json| allows_null(side, inner);
    let matches = |keyword| schema.list(keyword).iter().filter(|member| allows(member)).count();
    let branch = |condition| schema.get(if allows(condition) { "then" } else { "else" });
    is_listed
        && own_kinds(side, schema).has(Kinds::NULL)
        && schema.get("const").is_none_or(Json::is_null)
        && side.remembering_null(schema, || {
            side.targets(schema).chain(schema.list("allOf")).all(allows)
                && (schema.list("anyOf").is_empty() || matches("anyOf") > 0)
                && (schema.list("oneOf").is_empty() || matches("oneOf") == 1)
                && !schema.get("not").is_some_and(allows)
                && schema.get("if").and_then(branch).is_none_or(allows)
        })
}

/// The values of `enum`. Where none is of the schema's type, the generator takes only their quotes to be wrong.
pub(super) fn enumerated<'a>(side: Side<'a>, schema: &'a Json) -> Option<&'a [Json]> {
    let (values, kinds) = (schema.get("enum")?.as_array()?, stated_kinds(side, schema));
    if values.iter().any(|value| !value.is_null() && kinds.contains(Kinds::exactly(value))) {
        return Some(values);
    }
    let requoted = |value: &Json| match value {
        Json::String(text) => Json::parse(text).ok(),
        Json::Bool(_) | Json::Number(_) => Some(value.to_string().into()),
        other => Some(other.clone()),
    };
    // Those of an array were meant for its items.
    (kinds.without(Kinds::NULL) != Kinds::ARRAY).then_some(())?;
    side.keep(values.iter().filter_map(requoted).collect()).as_array()
}

fn stated_kinds(side: Side<'_>, schema: &Json) -> Kinds {
    let has = |keyword: &str| schema.get(keyword).is_some();
    match schema.get("type") {
        Some(keyword) => named(keyword),
        None if *schema == Json::Bool(false) => Kinds::NONE,
        None if !side.is_3_0() => Kinds::ALL,
        None if has("properties") => Kinds::OBJECT,
        None if has("items") => Kinds::ARRAY,
        None if has("additionalProperties") && !["allOf", "anyOf", "oneOf"].into_iter().any(has) => {
            Kinds::OBJECT
        }
        None => Kinds::ALL,
    }
}

pub(super) fn own_kinds(side: Side<'_>, schema: &Json) -> Kinds {
    let kinds = stated_kinds(side, schema);
    let is_whole = schema.get("multipleOf").and_then(number).is_some_and(|it| it.as_integer().is_some());
    if is_whole { kinds.without(Kinds::NUMBER.without(Kinds::INTEGER)) } else { kinds }
}

/// The kinds that a `type` names, in any case. A name that is unknown rules nothing out.
fn named(keyword: &Json) -> Kinds {
    let kinds = |name: &str| Kinds::from_name(name).or_else(|| Kinds::from_name(&name.to_ascii_lowercase()));
    let names = keyword.as_array().unwrap_or(std::slice::from_ref(keyword));
    names.iter().map(|name| kinds(name.as_str().unwrap_or("null")).unwrap_or(Kinds::ALL)).collect()
}

/// The kinds in words, objects and arrays first.
pub(super) fn in_words(kinds: Kinds) -> String {
    let parts = [Kinds::OBJECT, Kinds::ARRAY, Kinds::ALL.without(Kinds::OBJECT | Kinds::ARRAY)];
    let names = parts.into_iter().flat_map(|part| (kinds & part).each()).map(|(_, name)| name);
    match kinds {
        Kinds::ALL | Kinds::NOT_NULL => {
            format!("any value{}", if kinds == Kinds::ALL { "" } else { " but null" })
        }
        Kinds::NONE => "no value".to_owned(),
        _ => Vec::from_iter(names).join(" or "),
    }
}

fn listing(values: &[String]) -> String {
    const SHOWN: usize = 8;
    match values.split_at_checked(SHOWN) {
        Some((shown, rest)) if !rest.is_empty() => format!("{} and {} more", shown.join(", "), rest.len()),
        _ if values.is_empty() => "null".to_owned(),
        _ => values.join(", "),
    }
}
