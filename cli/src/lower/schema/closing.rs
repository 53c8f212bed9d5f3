//! Which undeclared properties an object takes, where `additionalProperties` alone does not say.

use specus_common::{Json, Kinds};

use super::{Reader, View};

fn is_closed(part: &Json) -> bool {
    part.get("additionalProperties") == Some(&Json::Bool(false)) && part.get("patternProperties").is_none()
}

impl<'a> Reader<'a> {
    /// The schema that has the view's only `unevaluatedProperties`, where nothing but `properties` evaluates.
    fn sole_unevaluated(&self, view: &View<'a>) -> Option<(&'a Json, View<'a>)> {
        let others = ["patternProperties", "additionalProperties", "if", "dependentSchemas", "$dynamicRef"];
        let mut holders = view.parts.iter().filter(|part| part.get("unevaluatedProperties").is_some());
        let (Some(holder), None) = (holders.next(), holders.next()) else { return None };
        let within = self.view(&[holder]);
        let has_no_choice = within.parts.iter().all(|part| part.get("oneOf").or(part.get("anyOf")).is_none());
        (view.kinds == Kinds::OBJECT && !view.has(&others) && has_no_choice).then_some((holder, within))
    }

    /// Whether `unevaluatedProperties: false` means no more here than that the struct is closed.
    pub(super) fn is_sealed(&self, view: &View<'a>) -> bool {
        let Some((holder, within)) = self.sole_unevaluated(view) else { return false };
        let seen = within.declared();
        holder.get("unevaluatedProperties") == Some(&Json::Bool(false))
            && !seen.is_empty()
            && view.declared().union(&view.required()).all(|name| seen.contains(name))
    }

    /// An `unevaluatedProperties` that means no more here than `additionalProperties` would, as TypeSpec
    /// writes a record. It comes with the view whose declared properties it does not apply to.
    pub(super) fn unevaluated_rest(&self, view: &View<'a>) -> Option<(&'a Json, View<'a>)> {
        let (holder, within) = self.sole_unevaluated(view).filter(|_| self.edition.reads_idioms())?;
        let is_plain = !self.is_dynamic(holder) && view.choices().next().is_none();
        Some((holder.get("unevaluatedProperties").filter(|_| is_plain)?, within))
    }

    /// A closed schema that extends a closed base, so that as written each forbids the other's properties.
    /// Swashbuckle and NSwag write every subclass so.
    pub(super) fn closed_child(&self, view: &View<'a>) -> Option<&'a Json> {
        let mut closed = view.parts.iter().filter(|part| is_closed(part));
        let base = closed.next().filter(|_| self.edition.reads_idioms())?;
        let is_inherited = |name: &str| base.get("properties").is_some_and(|all| all.get(name).is_some());
        // One that only repeats some of the base's properties narrows it, and means what it says.
        closed.copied().find(|child| {
            let mut own = child.members_of("properties").peekable();
            let is_bare = own.peek().is_none() && base.members_of("properties").next().is_some();
            is_bare || own.any(|(name, _)| !is_inherited(name))
        })
    }
}
