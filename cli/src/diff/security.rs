//! Whether the credentials that let a client in still do.

use specus_common::Json;

use super::Comparison;
use super::at::At;
use super::change::{Effect, Finding, Flow};
use super::operation::Endpoint;
use super::rule::Rule;
use super::side::{Entry, Fields, Side, entries, text};

/// One scheme of a requirement.
struct SchemeUse<'a> {
    name: &'a str,
    scheme: Fields<'a>,
    scopes: &'a [Json],
}

/// The ways to be let in, each with all that it needs. Without security there is one, which needs nothing.
fn alternatives<'a>(side: Side<'a>, operation: &Endpoint<'a>) -> Vec<Vec<SchemeUse<'a>>> {
    let stated = operation.entry.get("security").or(side.root().get("security"));
    let scheme_use = |(name, scopes): (&'a str, &'a Json)| SchemeUse {
        name,
        scheme: schemes(side)
            .and_then(|schemes| schemes.get(name))
            .map(|it| side.fields(it))
            .unwrap_or_default(),
        scopes: scopes.as_array().unwrap_or_default(),
    };
    let listed = stated.and_then(Json::as_array).unwrap_or_default();
    if listed.is_empty() {
        return vec![Vec::new()];
    }
    listed.iter().map(|requirement| requirement.members().map(scheme_use).collect()).collect()
}

fn schemes(side: Side<'_>) -> Option<&Json> {
    side.root().get("components")?.get("securitySchemes")
}

impl SchemeUse<'_> {
    /// Whether a client that meets `held` meets this too. Schemes count by what they ask for, not by name.
    fn is_met_by(&self, held: &Self) -> bool {
        let agree = |key| {
            let (ours, theirs) =
                (text(&self.scheme, key).unwrap_or_default(), text(&held.scheme, key).unwrap_or_default());
            let ignores_case = key == "scheme" || key == "name" && text(&self.scheme, "in") == Some("header");
            ours == theirs || ignores_case && ours.eq_ignore_ascii_case(theirs)
        };
        let keeps_flow = |(name, flow): (&str, &Json)| {
            let ours = self.scheme.get("flows").and_then(|flows| flows.get(name));
            let mut urls = flow.members().filter(|(key, _)| key.ends_with("Url"));
            ours.is_some_and(|ours| urls.all(|(key, url)| ours.get(key) == Some(url)))
        };
        (self.name == held.name || !self.scheme.is_empty())
            && ["type", "in", "name", "scheme", "openIdConnectUrl"].into_iter().all(agree)
            && entries(&held.scheme, "flows").filter(|(name, _)| !name.starts_with("x-")).all(keeps_flow)
            && self.scopes.iter().all(|scope| held.scopes.contains(scope))
    }
}

/// Those of `held` that meet none of `asked`, in words. Unless `counts_open`, to need nothing is no way in.
fn refused(held: &[Vec<SchemeUse<'_>>], asked: &[Vec<SchemeUse<'_>>], counts_open: bool) -> Vec<String> {
    let lets_in = |held: &[SchemeUse<'_>], asked: &Vec<SchemeUse<'_>>| {
        (counts_open || held.is_empty() || !asked.is_empty())
            && asked.iter().all(|scheme_use| held.iter().any(|held| scheme_use.is_met_by(held)))
    };
    let describe = |scheme_use: &SchemeUse<'_>| match scheme_use
        .scopes
        .iter()
        .filter_map(Json::as_str)
        .collect::<Vec<_>>()
    {
        scopes if scopes.is_empty() => format!("`{}`", scheme_use.name),
        scopes => format!("`{}` ({})", scheme_use.name, scopes.join(", ")),
    };
    let refused = held.iter().filter(|held| !asked.iter().any(|asked| lets_in(held, asked)));
    refused
        .map(|held| match held.iter().map(describe).collect::<Vec<_>>() {
            schemes if schemes.is_empty() => "a request without credentials".to_owned(),
            schemes => format!("a request with {}", schemes.join(" and ")),
        })
        .collect()
}

impl<'a> Comparison<'_, 'a> {
    pub(super) fn security(&mut self, at: &At<'a>, old: &Endpoint<'a>, new: &Endpoint<'a>, flow: Flow) {
        let mut at = at.then("security");
        if old.entry.get("security").or(new.entry.get("security")).is_none() {
            (at.holders, at.within) = (self.sides.both().map(Side::root), "security".into());
            at.site = at.holders[1];
        }
        at.site = at.site.get("security").unwrap_or(at.site);
        let (old, new) = (alternatives(self.sides.old, old), alternatives(self.sides.new, new));
        self.schemes.extend(old.iter().flatten().map(|scheme_use| scheme_use.name));
        if !self.sides.spend(old.len() * new.len()) {
            return;
        }
        let mut findings = Vec::new();
        let mut note = |rule, effect, all: Vec<String>, what: &str| {
            findings.extend(all.iter().map(|who| Finding::new(rule, effect, format!("{who} {what}"))));
        };
        note(Rule::SecurityTightened, flow.narrowed(), refused(&old, &new, true), "is no longer let in");
        note(Rule::SecurityLoosened, flow.widened(), refused(&new, &old, true), "is now let in");

        // Where anyone is let in, credentials still say who calls.
        let is_open = |all: &[Vec<SchemeUse<'_>>]| all.iter().any(Vec::is_empty);
        if is_open(&old) && is_open(&new) {
            let offered = refused(&new, &old, false);
            note(Rule::SecurityOptionChanged, Effect::Compatible, offered, "now has its credentials checked");
        }
        if is_open(&new) && (is_open(&old) || new.iter().any(|needs| !needs.is_empty())) {
            let ignored = refused(&old, &new, false);
            note(
                Rule::SecurityOptionChanged,
                Effect::Unclassified,
                ignored,
                "now counts as one without credentials",
            );
        }
        self.report(&at, findings);
    }

    /// What a scheme asks for counts at each operation that uses it; this is the rest.
    pub(super) fn scheme_descriptions(&mut self, at: &At<'a>) {
        const DEMANDS: [&str; 5] = ["type", "in", "name", "scheme", "openIdConnectUrl"];
        let sides = self.sides;
        for (name, old) in schemes(sides.old).into_iter().flat_map(Json::members) {
            let Some(new) = schemes(sides.new).and_then(|schemes| schemes.get(name)) else { continue };
            let is_used = self.schemes.contains(name);
            let handled = if is_used { DEMANDS.as_slice() } else { &[] };
            let (old, new) = (Entry::new(sides.old, name, old), Entry::new(sides.new, name, new));
            let mut changes = sides.remaining(&old.fields, &new.fields, handled);
            changes.iter_mut().filter(|_| !is_used).for_each(|change| change.effect = Effect::Compatible);
            self.report(&At { site: new.target, ..at.then(format!("security scheme {name}")) }, changes);
        }
    }
}
