//! Holds each object to the version that it is written in.
//!
//! `keys` explains a key that the standard does not define there, and `keywords` does so in a schema, where
//! unknown keys are legal. `values` checks what each field has, `presence` which fields go together, and
//! `syntax` the small languages within strings.

mod keys;
mod keywords;
mod presence;
mod syntax;
mod values;

use specus_common::Json;
use specus_common::openapi::target;

use super::survey::{Site, Survey};
use super::table::{Object, Versions};
use crate::load::Bundle;
use crate::report::{Origins, Report, Rule};
use crate::text::quoted;
use crate::tree::address;

/// The extension that allows rules in an object and below it.
const ALLOW: &str = "x-specus-allow";

pub(crate) fn check_written(bundle: &Bundle, report: &mut Report) {
    let (root, version) = (&bundle.root, Versions::of(bundle.standard));
    // A run without the new rules only looks for lost operations and lost security.
    let is_whole = report.policy.has_new_rules();
    let survey = match is_whole || report.sources.all().iter().any(|source| source.text.contains(ALLOW)) {
        true => Survey::new(root, version, |holder| target(root, holder)),
        false => Survey::of_tree(root, version, false),
    };
    for site in &survey.sites {
        if survey.only_refers(site) {
            keywords::beside_reference(site, target(root, site.node), report);
            continue;
        }
        for (key, value) in site.node.members() {
            let member = Member { survey: &survey, site, key, value };
            keys::check(&member, report);
            if let Some(shape) = survey.shape(site, key).filter(|_| is_whole) {
                values::check(&member, shape, report);
            }
        }
        if is_whole {
            presence::check(&survey, site, report);
            syntax::check(&survey, site, report);
        }
    }
    for (text, wanted, found) in &survey.mismatches {
        let message = format!("{} names {}, where {} belongs", quoted(text), found.noun(), wanted.noun());
        report.warn("mismatched-reference", text, message);
    }
    allow(&survey, &bundle.origins, report);
    report.trace_nodes(root, &bundle.origins);
}

/// One member of an object.
struct Member<'m, 'a> {
    survey: &'m Survey<'a>,
    site: &'m Site<'a>,
    key: &'a str,
    value: &'a Json,
}

/// Takes in the rules that objects allow.
fn allow(survey: &Survey<'_>, origins: &Origins, report: &mut Report) {
    let holders: Vec<(&Site<'_>, &Json)> =
        survey.sites.iter().filter_map(|site| Some((site, site.node.get(ALLOW)?))).collect();
    let pointers = crate::report::pointers(survey.root, holders.iter().map(|(site, _)| address(site.node)));
    for (site, names) in holders {
        for name in names.as_array().unwrap_or(std::slice::from_ref(names)) {
            let rule = Rule::allowable().find(|rule| name.as_str() == Some(rule));
            match (rule, pointers.get(&address(site.node)).and_then(Option::as_deref)) {
                (Some(rule), _) if site.object == Object::Root => report.policy.allowed.push(rule.to_owned()),
                (Some(rule), Some(pointer)) => report.policy.allow_at(origins.trace(pointer), Some(rule)),
                _ => {
                    report
                        .warn(
                            "unknown-rule",
                            name,
                            format!("{} is no rule that can be allowed", quoted(name)),
                        )
                        .suggest(name.as_str().unwrap_or_default(), Rule::allowable());
                }
            }
        }
    }
}
