//! Parameters, and the headers of responses.

use foldhash::{HashMap, HashSet};
use indexmap::IndexSet;
use specus_common::declaration::{self, ParameterIn, Style};
use specus_common::describe::Scalar;
use specus_common::{Json, is_token};

use super::Lowering;
use super::routes::{Route, variables};
use super::shared::OWN;
use crate::api::{Parameter, Ty, TypeUse};
use crate::budget::MEMBER;
use crate::lower::names::{Case, Scope};
use crate::lower::schema::NameHint;
use crate::text::quoted;

/// The styles that a location allows, its default first.
fn styles(location: ParameterIn) -> &'static [Style] {
    match location {
        ParameterIn::Path => &[Style::Simple, Style::Label, Style::Matrix],
        ParameterIn::Query => &[Style::Form, Style::SpaceDelimited, Style::PipeDelimited, Style::DeepObject],
        ParameterIn::QueryString => &[],
        ParameterIn::Header => &[Style::Simple],
        ParameterIn::Cookie => &[Style::Form, Style::Cookie],
    }
}

/// What tells one parameter from another.
fn identity(node: &Json) -> (Option<&str>, Option<String>) {
    let location = node.text("in");
    let fold =
        |name: &str| if location == Some("header") { name.to_ascii_lowercase() } else { name.to_owned() };
    (location, node.text("name").map(fold).filter(|_| location != Some("querystring")))
}

/// Gives each its field. Where a name is used in two locations, the location tells them apart.
pub(super) fn name_all(parameters: &mut [Parameter], reserved: &[&str]) {
    let plain: Vec<String> = parameters.iter().map(|parameter| Case::Snake.of(&parameter.field)).collect();
    // The location of each name, unless it has several.
    let mut locations: HashMap<&str, Option<ParameterIn>> = HashMap::default();
    for (location, name) in parameters.iter().map(|it| it.declared.location).zip(&plain) {
        locations.entry(name).or_insert(Some(location)).take_if(|first| *first != location);
    }
    let words = |(parameter, own): (&Parameter, &String)| {
        let is_shared = locations.get(own.as_str()) == Some(&None);
        if is_shared || reserved.contains(&own.as_str()) {
            format!("{own} {}", parameter.declared.location.as_str())
        } else {
            parameter.field.clone()
        }
    };
    let words: Vec<String> = parameters.iter().zip(&plain).map(words).collect();
    let names = Scope::new(Case::Snake, reserved).claim_all(&words, "value");
    parameters.iter_mut().zip(names).for_each(|(parameter, name)| parameter.field = name);
}

impl<'a> Lowering<'a> {
    pub(super) fn parameters(
        &mut self,
        route: &Route<'a>,
        owner: &str,
        exported: &mut Json,
    ) -> Vec<Parameter> {
        let resolved = |holder: &'a Json| -> Vec<(&'a Json, &'a Json)> {
            holder
                .list("parameters")
                .iter()
                .map(|unresolved| (unresolved, self.schemas.reader.resolve(unresolved)))
                .collect()
        };
        let (shared, own) = (resolved(route.item), resolved(route.node));
        let [of_item, of_operation]: [HashSet<_>; 2] =
            [&shared, &own].map(|all| all.iter().map(|(_, node)| identity(node)).collect());
        let inherited =
            shared.iter().enumerate().filter(|(_, (_, node))| !of_operation.contains(&identity(node)));
        let all =
            inherited.map(|(index, entry)| (Some(index), entry)).chain(own.iter().map(|entry| (None, entry)));

        let (mut parameters, mut entries, mut seen): (Vec<Parameter>, Vec<Json>, IndexSet<_>) =
            Default::default();
        for (index, (unresolved, node)) in all {
            let parameter = match seen.insert(identity(node)) {
                true => self.parameter(route, node, owner),
                false => {
                    let name = node.text("name").unwrap_or_default();
                    let message = format!("the parameter `{name}` is listed twice; the first counts");
                    self.skip("repeated-parameter", unresolved, &message)
                }
            };
            let mut entry = match (index, &route.pointers, &parameter) {
                (Some(_), _, None) => continue,
                (None, _, None) => (*unresolved).clone(),
                (Some(index), Some((item, _)), _) if std::ptr::eq(*unresolved, *node) => {
                    self.shared.mark((*node).clone(), format!("{item}/parameters/{index}"))
                }
                _ => self.embedded(unresolved, node),
            };
            if index.is_none() && of_item.contains(&identity(node)) {
                entry.set(OWN, true);
            }
            entries.push(entry);
            parameters.extend(parameter);
        }
        if !entries.is_empty() {
            exported.set("parameters", entries);
        } else if let Some(stated) = route.node.get("parameters") {
            exported.set("parameters", stated.clone());
        }
        for name in variables(route.template()).collect::<IndexSet<&str>>() {
            let describes =
                |it: &Parameter| it.declared.location == ParameterIn::Path && it.declared.name == name;
            if !parameters.iter().any(describes) {
                let message =
                    format!("no parameter describes `{{{name}}}` in `{}`; it takes any text", route.path);
                self.schemas.report.warn("undeclared-path-variable", route.node, message);
                let declared = declaration::Parameter {
                    name: name.to_owned(),
                    location: ParameterIn::Path,
                    required: true,
                    ..Default::default()
                };
                parameters.push(Parameter { field: name.to_owned(), ty: Ty::Scalar(Scalar::TEXT), declared });
            }
        }
        name_all(&mut parameters, if route.node.get("requestBody").is_some() { &["body"] } else { &[] });
        parameters
    }

    pub(super) fn skip<T>(&mut self, kind: &'static str, at: &Json, message: &str) -> Option<T> {
        self.schemas.report.warn(kind, at, message);
        None
    }

    fn parameter(&mut self, route: &Route<'a>, node: &'a Json, owner: &str) -> Option<Parameter> {
        let location = node.text("in").and_then(ParameterIn::named);
        let (Some(mut location), Some(mut wire)) =
            (location, node.text("name").filter(|name| !name.is_empty()))
        else {
            return self.skip(
                "unusable-parameter",
                node.get("in").filter(|_| location.is_none()).unwrap_or(node),
                "a parameter needs a `name`, and an `in` that OpenAPI 3 has; this one is not bound",
            );
        };
        let at = node.get("name").unwrap_or(node);
        if location == ParameterIn::Path && !variables(route.template()).any(|name| name == wire) {
            // Some documents write a query as part of the path: `/search?q={term}`.
            let pairs = route.path.split(['?', '&']).skip(1).filter_map(|pair| pair.split_once('='));
            match pairs.into_iter().find(|(_, value)| *value == format!("{{{wire}}}")) {
                Some((key, _))
                    if !route.item.list("parameters").iter().chain(route.node.list("parameters")).any(
                        |other| {
                            identity(self.schemas.reader.resolve(other))
                                == (Some("query"), Some(key.to_owned()))
                        },
                    ) =>
                {
                    (location, wire) = (ParameterIn::Query, key)
                }
                _ => {
                    let message = format!(
                        "path parameter `{wire}` is not in the path `{}`, and is not bound",
                        route.path
                    );
                    self.schemas
                        .report
                        .warn("stray-path-parameter", at, message)
                        .suggest(wire, variables(route.template()));
                    return None;
                }
            }
        }
        if location == ParameterIn::Header
            && ["accept", "content-type", "authorization"].contains(&wire.to_ascii_lowercase().as_str())
        {
            let message = format!(
                "OpenAPI says to ignore a header parameter named `{wire}`, so it is neither bound nor checked"
            );
            self.schemas
                .report
                .warn("reserved-header", at, message)
                .help("describe it with `content` or a security scheme");
            return None;
        }
        let hint = match self.type_words(node, owner, wire) {
            // These are the names of the bodies' types.
            words
                if words == wire
                    && ["Body", "Output"].contains(&Case::Pascal.of(wire).as_str())
                    && self.schemas.reader.edition.has_stable_names() =>
            {
                words + " parameter"
            }
            words => words,
        };
        let mut parameter = self.value(node, location, wire, &NameHint::new(hint, "parameter"))?;
        let declared = &mut parameter.declared;
        declared.required |= location == ParameterIn::Path;
        let schema = node.get("schema").or_else(|| node.members_of("content").next()?.1.get("schema"));
        if let Some(default) =
            schema.filter(|_| !declared.required).and_then(|it| self.schemas.default_of(it))
        {
            // The default stands in for a missing value, so the field needs no `Option`.
            declared.keywords.set("default", default);
            declared.required = true;
        }
        Some(parameter)
    }

    /// What a parameter and a header have in common.
    pub(super) fn value(
        &mut self,
        node: &'a Json,
        location: ParameterIn,
        wire: &str,
        hint: &NameHint,
    ) -> Option<Parameter> {
        if location == ParameterIn::Header && !is_token(wire) {
            return self.skip(
                "unusable-parameter",
                node,
                &format!("no header can have the name `{wire}`, so it is left out"),
            );
        }
        self.schemas.reader.spend(MEMBER, node).then_some(())?;
        let content = node.members_of("content").next().filter(|_| node.get("schema").is_none());
        let media = content.map(|(_, media)| self.schemas.reader.resolve(media));
        let TypeUse { mut ty, mut keywords } = match media.unwrap_or(node).get("schema") {
            Some(schema) => self.schemas.entry(schema, hint),
            None => Ty::Scalar(if content.is_some() { Scalar::Any } else { Scalar::TEXT }).into(),
        };
        keywords.remove("default");
        let flag = |keyword| (node.flag(keyword) && location == ParameterIn::Query).then_some(true);
        let mut declared = declaration::Parameter {
            name: wire.to_owned(),
            location,
            required: node.flag("required"),
            allow_empty: flag("allowEmptyValue"),
            allow_reserved: flag("allowReserved"),
            keywords: keywords.into(),
            ..Default::default()
        };
        match content {
            Some((media_type, _)) => {
                self.note_features(media_type);
                declared.content = Some(media_type.to_owned());
                declared.encoding = media.and_then(|media| self.encoding(media));
            }
            None if location == ParameterIn::QueryString => {
                declared.content = Some("application/x-www-form-urlencoded".to_owned());
            }
            None => {
                // Only JSON has a null: elsewhere, absence stands for it.
                ty = ty.without_null();
                declared.style = self.style(node, location);
                declared.explode = node.get("explode").and_then(Json::as_bool);
                declared.delimiter = node.text("x-delimiter").map(str::to_owned);
            }
        }
        declared.description = self.schemas.shared_doc(node);
        Some(Parameter { field: node.text("x-rust-name").unwrap_or(wire).to_owned(), ty, declared })
    }

    fn style(&mut self, node: &'a Json, location: ParameterIn) -> Option<Style> {
        let (stated, allowed) = (node.get("style")?, styles(location));
        stated.as_str().and_then(Style::named).filter(|style| allowed.contains(style)).or_else(|| {
            let (location, default) = (location.as_str(), allowed.first()?.as_str());
            let message = format!(
                "a {location} parameter cannot have the style {}; it is read as `{default}`",
                quoted(stated)
            );
            self.skip("unusable-style", stated, &message)
        })
    }
}
