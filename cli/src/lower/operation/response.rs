//! The variants of an operation's response.

use foldhash::HashSet;
use specus_common::declaration::ParameterIn;
use specus_common::{Json, Kinds, status};

use super::Lowering;
use super::body::content;
use super::parameter::name_all;
use super::routes::Route;
use crate::api::{Content, Parameter, Payload, Representation, Response};
use crate::lower::names::{Case, Scope, join};
use crate::lower::schema::NameHint;

/// The key as the standard spells it, if it is one.
fn key(stated: &str) -> Option<String> {
    let key = if stated.eq_ignore_ascii_case("default") {
        "default".to_owned()
    } else {
        stated.to_ascii_uppercase()
    };
    let is_status = key.len() == 3 && key.parse().is_ok_and(|code: u16| (100..1000).contains(&code));
    (is_status || status::is_range(&key)).then_some(key)
}

impl<'a> Lowering<'a> {
    pub(super) fn responses(
        &mut self,
        route: &Route<'a>,
        owner: &str,
        types: &mut Scope,
        exported: &mut Json,
    ) -> Vec<Response> {
        let (mut responses, mut entries): (Vec<Response>, Vec<(&str, Json)>) = Default::default();
        for (name, unresolved) in route.node.members_of("responses") {
            let node = self.schemas.reader.resolve(unresolved);
            let Some(key) = key(name).filter(|key| responses.iter().all(|other| other.status != *key)) else {
                if !name.starts_with("x-") {
                    self.schemas.report.warn(
                        "unusable-status",
                        unresolved,
                        format!("`{name}` is no further status, and gets no variant"),
                    );
                }
                entries.push((name, unresolved.clone()));
                continue;
            };
            let variant = status::name_of(&key).map_or_else(|| format!("Status{key}"), str::to_owned);
            let is_main =
                key.starts_with('2') && !responses.iter().any(|other| other.status.starts_with('2'));
            let words = self.type_words(node, owner, if is_main { "output" } else { &variant });
            let mut inner = self.copy_to_embed(unresolved, node);
            let headers = self.headers(node, &words, inner.as_mut());
            let has_body = route.method != "HEAD"
                && !["204", "205", "304"].contains(&key.as_str())
                && !key.starts_with('1');
            let representations =
                has_body.then(|| self.representations(node, &NameHint::new(words, "body"))).flatten();
            let is_error = !key.starts_with(['2', '3']);
            let content = representations.map(|mut representations| {
                self.offer_text(node, &mut representations);
                match self.schemas.reader.edition.has_stable_names() {
                    true => self.own_content(node, representations, &join(owner, &variant), types),
                    false => self.response_content(representations, is_error, &join(owner, &variant), types),
                }
            });
            entries.push((name, self.shared.embed(unresolved, node, inner)));
            responses.push(Response {
                name: variant,
                status: key,
                doc: self.schemas.shared_doc(node),
                headers,
                content,
            });
        }
        if route.node.get("responses").is_some_and(|all| all.as_object().is_some()) {
            exported.set("responses", Json::object(entries));
        }
        if responses.is_empty() {
            responses.push(Response {
                name: "Default".to_owned(),
                status: "default".to_owned(),
                doc: None,
                headers: Vec::new(),
                content: None,
            });
        }
        responses
    }

    /// Has a string under `*/*` go out as it is, unless JSON is asked for. That is how Spring sends one.
    fn offer_text(&self, response: &'a Json, representations: &mut [Representation]) {
        let reader = &self.schemas.reader;
        let schema = response.get("content").and_then(|all| reader.resolve(all.get("*/*")?).get("schema"));
        let is_string =
            |schema| Some(reader.view(&[schema])).is_some_and(|it| it.kinds == Kinds::STRING && !it.null);
        if let [Representation { payload: Payload::Model, declared, .. }] = representations
            && declared.media_types == ["*/*"]
            && reader.edition.reads_idioms()
            && schema.is_some_and(is_string)
        {
            declared.media_types = ["text/plain", "application/json", "*/*"].map(str::to_owned).into();
        }
    }

    /// The enum of a shared response is named after that, unless it holds a type of the operation's own.
    fn own_content(
        &mut self,
        response: &'a Json,
        representations: Vec<Representation>,
        owner: &str,
        types: &mut Scope,
    ) -> Content {
        let is_inline =
            |it: &Representation| it.ty.model().is_some_and(|id| self.schemas.models[id].component.is_none());
        let component = self.shared.name(response).filter(|_| !representations.iter().any(is_inline));
        let Some(component) = component else { return content(representations, owner, types) };
        let new = || content(representations, &Case::Pascal.of(component), types);
        self.shared_contents.entry(component).or_insert_with(new).clone()
    }

    /// Most documents give all errors the same representations, which then need only one enum.
    fn response_content(
        &mut self,
        representations: Vec<Representation>,
        is_error: bool,
        owner: &str,
        types: &mut Scope,
    ) -> Content {
        if !is_error || representations.len() == 1 {
            return content(representations, owner, types);
        }
        if let Some(known) = self.errors.iter().find(|known| known.representations == representations) {
            return known.clone();
        }
        let new = content(representations, if self.errors.is_empty() { "Error" } else { owner }, types);
        self.errors.push(new.clone());
        new
    }

    fn headers(
        &mut self,
        response: &'a Json,
        owner: &str,
        mut exported: Option<&mut Json>,
    ) -> Vec<Parameter> {
        // The body decides these, whatever a value would say.
        const OF_THE_BODY: [&str; 3] = ["content-type", "content-length", "transfer-encoding"];
        let mut seen: HashSet<String> = OF_THE_BODY.into_iter().map(str::to_owned).collect();
        let mut headers: Vec<Parameter> = Vec::new();
        for (name, unresolved) in response.members_of("headers") {
            if !seen.insert(name.to_ascii_lowercase()) {
                continue;
            }
            let node = self.schemas.reader.resolve(unresolved);
            let shared = self.shared.name(node).filter(|_| !self.schemas.reader.edition.has_stable_names());
            let words = shared.map_or_else(|| format!("{owner} {name}"), str::to_owned);
            let Some(header) = self.value(node, ParameterIn::Header, name, &NameHint::new(words, "header"))
            else {
                continue;
            };
            if let Some(all) = exported.as_mut().and_then(|it| it.get_mut("headers")) {
                all.set(name, self.embedded(unresolved, node));
            }
            headers.push(header);
        }
        name_all(&mut headers, &["body", "status"]);
        headers
    }
}
