//! The modules that hold the inline models of one component or operation.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};
use specus_templates::{self as view, Attrs, Template};

use super::types::Names;
use super::{Error, format, models};
use crate::api::{Api, Model, Module};

/// The modules within `models` or within the module of one controller, by the name of their owner.
pub(super) struct Modules<'a>(HashMap<&'a str, (&'a Module, Vec<&'a Model>)>);

impl<'a> Modules<'a> {
    pub fn new(api: &'a Api, controller: Option<&str>) -> Self {
        let mut all: HashMap<&str, (&Module, Vec<&Model>)> = HashMap::default();
        for model in &api.models {
            if let Some(module) = model.module.as_ref().filter(|it| it.controller.as_deref() == controller) {
                all.entry(&module.owner).or_insert((module, Vec::new())).1.push(model);
            }
        }
        Self(all)
    }

    pub fn names(&self) -> HashSet<&'a str> {
        self.0.values().map(|(module, _)| module.name.as_str()).collect()
    }

    pub fn has(&self, owner: &str) -> bool {
        self.0.contains_key(owner)
    }

    /// The module of a component or an operation, if it has one. The lints that it sets off are added.
    pub fn render(
        &self,
        api: &Api,
        owner: &str,
        allowed: &mut BTreeSet<&'static str>,
    ) -> Result<String, Error> {
        let Some((module, all)) = self.0.get(owner) else { return Ok(String::new()) };
        let own: HashSet<&str> = all.iter().map(|model| model.name.as_str()).collect();
        let mut names = Names::new(&api.models, Some(&own)).within(module);
        let (mut exports, mut items) = (String::new(), String::new());
        for model in all {
            match model.same_as.and_then(|id| api.models.get(id)) {
                Some(other) => exports += &export(model, other),
                None => {
                    items.extend([format::GAP, &models::item(model, &mut names)?]);
                    allowed.extend(models::lints(model));
                }
            }
        }
        // Where the API is private, the compiler takes a name that nobody uses for a forgotten import.
        allowed.extend((!exports.is_empty()).then_some("unused_imports"));
        allowed.extend(names.is_complex.then_some("clippy::type_complexity"));
        let body = [format::items(&names.uses())?, exports].map(|lines| lines.trim().to_owned());
        let body = body.into_iter().filter(|lines| !lines.is_empty()).collect::<Vec<String>>().join("\n\n");
        let body = format!("{body}\n{}", format::items(&items)?);
        let doc = format!("The types within `{}`.", owner.trim_start_matches("r#"));
        let attrs = Attrs { doc: Some(&doc), attributes: Vec::new() };
        let text = view::Module { attrs, public: true, name: &module.name, body: Some(body.trim_start()) }
            .render()?;
        Ok(format!("\n{}\n", text.trim_end()))
    }
}

/// The line that makes a model another name for an equal one. A `type` would not do for its variants.
fn export(model: &Model, other: &Model) -> String {
    let path = match (&model.module, &other.module) {
        (Some(own), Some(theirs)) if own == theirs => "self".to_owned(),
        (Some(own), Some(theirs)) if own.controller == theirs.controller => format!("super::{}", theirs.name),
        (_, Some(theirs)) => {
            format!("super::super::{}::{}", theirs.controller.as_deref().unwrap_or("models"), theirs.name)
        }
        (_, None) => "super::super::models".to_owned(),
    };
    let rename = if model.name == other.name { String::new() } else { format!(" as {}", model.name) };
    format!("pub use {path}::{}{rename};\n", other.name)
}
