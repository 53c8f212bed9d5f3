//! Security schemes, and what each operation requires of them.

use foldhash::HashMap;
use specus_common::declaration::ParameterIn;
use specus_common::{Json, is_token};

use super::names::{Case, Scope};
use super::prose;
use super::schema::Schemas;
use crate::api::{Caller, Credentials, Scheme};
use crate::report::Report;

pub(super) struct Security<'a> {
    /// In the document's order. `None` where a scheme cannot be checked.
    defined: Vec<(&'a str, &'a Json, Option<Credentials>)>,
    /// Each scheme's place in that list, and whether an operation uses it.
    index: HashMap<&'a str, (usize, bool)>,
}

fn credentials(scheme: &Json) -> Option<Credentials> {
    let word = |key: &str| scheme.text(key).map(str::to_ascii_lowercase);
    Some(match (word("type")?.as_str(), word("scheme").as_deref()) {
        ("oauth2" | "openidconnect" | "bearer", _) | ("http", Some("bearer")) => Credentials::Bearer,
        ("basic", _) | ("http", Some("basic")) => Credentials::Basic,
        ("http", _) => Credentials::Http(scheme.text("scheme").filter(|word| is_token(word))?.to_owned()),
        ("mutualtls", _) => Credentials::MutualTls,
        ("apikey", _) => {
            let location = ParameterIn::named(&word("in")?)
                .filter(|it| matches!(it, ParameterIn::Header | ParameterIn::Query | ParameterIn::Cookie))?;
            let name = scheme
                .text("name")
                .filter(|name| !name.is_empty() && (location != ParameterIn::Header || is_token(name)))?;
            Credentials::Key(location, name.to_owned())
        }
        _ => return None,
    })
}

impl<'a> Security<'a> {
    pub fn new(schemas: &Schemas<'a>) -> Self {
        let components = schemas.reader.document.root.get("components");
        let all = components.into_iter().flat_map(|components| components.members_of("securitySchemes"));
        let all = all.map(|(name, node)| (name, schemas.reader.resolve(node)));
        let defined: Vec<_> = all.map(|(name, node)| (name, node, credentials(node))).collect();
        let index = defined.iter().enumerate().map(|(place, (name, ..))| (*name, (place, false))).collect();
        Self { defined, index }
    }

    /// The requirements as an attribute takes them, unless they let everyone in.
    pub fn requirements(&mut self, stated: Option<&Json>, report: &mut Report) -> (Option<Json>, Caller) {
        let Some(stated) = stated.filter(|stated| !stated.is_null()) else { return (None, Caller::None) };
        let (mut all, mut is_checked, mut is_optional) = (Vec::new(), false, false);
        for requirement in stated.as_array().unwrap_or(std::slice::from_ref(stated)) {
            if requirement.as_object().is_none() {
                let message = "a security requirement is an object; this one cannot be met";
                report.warn("unknown-security-scheme", requirement, message);
                all.push(Json::object([("", Json::Array(Vec::new()))]));
                continue;
            }
            is_optional |= requirement.members().next().is_none();
            let scopes = |scopes: &Json| -> Json {
                scopes
                    .as_array()
                    .unwrap_or(std::slice::from_ref(scopes))
                    .iter()
                    .filter_map(Json::as_str)
                    .collect()
            };
            for (name, at) in requirement.members() {
                is_checked |= self.take(name, at, report);
            }
            all.push(Json::object(requirement.members().map(|(name, stated)| (name, scopes(stated)))));
        }
        let caller = match (is_checked, is_optional) {
            (false, _) => Caller::None,
            (true, true) => Caller::Optional,
            (true, false) => Caller::Required,
        };
        (all.iter().any(|requirement| requirement.members().next().is_some()).then(|| all.into()), caller)
    }

    /// Marks a scheme as used, and says whether it can be checked.
    fn take(&mut self, name: &str, at: &Json, report: &mut Report) -> bool {
        let Some((place, used)) = self.index.get_mut(name) else {
            let message =
                format!("the security scheme `{name}` is not defined, so this requirement cannot be met");
            report
                .warn("unknown-security-scheme", at, message)
                .suggest(name, self.defined.iter().map(|(name, ..)| *name));
            return false;
        };
        let (_, node, credentials) = &self.defined[*place];
        if credentials.is_none() && !*used {
            let message =
                format!("`{name}` does not say where its credentials are, so no request can satisfy it");
            report.warn("unusable-security-scheme", node, message);
        }
        *used = true;
        credentials.is_some()
    }

    /// The schemes that are in use.
    pub fn finish(self) -> Vec<Scheme> {
        let used =
            self.defined.into_iter().filter(|(name, ..)| self.index.get(name).is_some_and(|(_, used)| *used));
        let used: Vec<(&str, &Json, Credentials)> =
            used.filter_map(|(name, node, it)| Some((name, node, it?))).collect();
        let words: Vec<&str> =
            used.iter().map(|(name, node, _)| node.text("x-rust-name").unwrap_or(name)).collect();
        let names = Scope::new(Case::Snake, &[]).claim_all(&words, "scheme");
        let scheme = |((wire_name, node, credentials), name): ((&str, &Json, Credentials), String)| Scheme {
            name,
            wire_name: wire_name.to_owned(),
            doc: prose::description(node),
            credentials,
        };
        used.into_iter().zip(names).map(scheme).collect()
    }
}
