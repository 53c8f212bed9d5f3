//! Reads `[package.metadata.specus]`.

use std::path::{Path, PathBuf};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::Settings;
use crate::edition::Edition;
use crate::load::Input;
use crate::options::{GroupBy, check_derive, check_optional, check_type};
use crate::report::{Failed, Place, Report, Rule, Source, Syntax};
use crate::text::nearest;

const KEYS: [&str; 16] = [
    "document", "out", "edition", "mock", "client", "server", "strict", "allow", "group-by", "types",
    "formats", "derives", "without", "only", "overlays", "maps",
];

type Value<'t> = Spanned<DeValue<'t>>;

/// What is wrong at a byte of the manifest.
struct Fault {
    at: usize,
    message: String,
    /// A key that is none of ours.
    unknown: Option<String>,
}

impl Fault {
    fn new(value: &Value<'_>, message: impl Into<String>) -> Self {
        Self { at: value.span().start, message: message.into(), unknown: None }
    }
}

/// The settings of a manifest, whose paths are relative to its folder.
pub(super) fn read(path: &Path, report: &mut Report) -> Result<Settings, Failed> {
    // A manifest without settings is cargo's business, even where it cannot be read.
    let text = std::fs::read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    let Some(text) = text.ok().filter(|text| text.contains("metadata") && text.contains("specus")) else {
        return Ok(Settings::default());
    };
    parse(&text, path.parent().unwrap_or(Path::new(""))).map_err(|faults| {
        let file =
            report.sources.add(Source { name: path.display().to_string(), text, syntax: Syntax::Text });
        for Fault { at, message, unknown } in faults {
            let diagnostic = report.error_at(Place::Byte(file, at), message);
            if let Some(key) = unknown {
                diagnostic.help(format!("the settings are `{}`", KEYS.join("`, `"))).suggest(&key, KEYS);
            }
        }
        Failed
    })
}

fn parse(text: &str, folder: &Path) -> Result<Settings, Vec<Fault>> {
    let root = DeTable::parse(text).map_err(|error| {
        let (at, message) = (error.span().map_or(0, |span| span.start), error.message().to_owned());
        vec![Fault { at, message, unknown: None }]
    })?;
    let package = root.get_ref().get("package");
    let own = package.and_then(|package| package.get_ref().get("metadata")?.get_ref().get("specus"));
    let Some(own) = own else { return Ok(Settings::default()) };
    let table = own.get_ref().as_table().ok_or_else(|| vec![Fault::new(own, "the settings are a table")])?;

    let (mut settings, mut faults) = (Settings::default(), Vec::new());
    for (key, value) in table {
        let (at, key) = (key.span().start, key.get_ref().as_ref());
        faults.extend(match KEYS.contains(&key) {
            true => set(&mut settings, key, value, folder).err(),
            false => {
                Some(Fault { at, message: format!("there is no setting `{key}`"), unknown: Some(key.into()) })
            }
        });
    }
    if faults.is_empty() { Ok(settings) } else { Err(faults) }
}

fn set(settings: &mut Settings, key: &str, value: &Value<'_>, folder: &Path) -> Result<(), Fault> {
    let path = |value: &Value<'_>| -> Result<PathBuf, Fault> { Ok(folder.join(text(value)?)) };
    let flag = || value.get_ref().as_bool().ok_or_else(|| Fault::new(value, "expected `true` or `false`"));
    match key {
        "document" => settings.document = Some(Input::File(path(value)?)),
        "out" => settings.out = Some(path(value)?),
        "edition" => settings.edition = Some(edition(value)?),
        "mock" => settings.mock = Some(flag()?),
        "client" => settings.client = Some(flag()?),
        "server" => settings.server = Some(flag()?),
        "strict" => settings.strict = Some(flag()?),
        "allow" => settings.allowed = list(value, rule)?,
        "group-by" => settings.group_by = Some(group_by(value)?),
        "types" => settings.types = table(value, |value| rust(value, check_type))?,
        "formats" => settings.formats = table(value, |value| rust(value, check_type))?,
        "derives" => settings.derives = list(value, |value| rust(value, check_derive))?,
        "without" => settings.without = list(value, |value| rust(value, check_optional))?,
        "only" => settings.only = list(value, text)?,
        "overlays" => settings.overlays = list(value, path)?,
        "maps" => settings.maps = table(value, path)?,
        _ => {}
    }
    Ok(())
}

fn text(value: &Value<'_>) -> Result<String, Fault> {
    value.get_ref().as_str().map(str::to_owned).ok_or_else(|| Fault::new(value, "expected a string"))
}

/// Text that will be pasted into the code.
fn rust(value: &Value<'_>, check: fn(&str) -> Result<(), String>) -> Result<String, Fault> {
    let text = text(value)?;
    check(&text).map(|()| text).map_err(|message| Fault::new(value, message))
}

fn rule(value: &Value<'_>) -> Result<String, Fault> {
    let name = text(value)?;
    if Rule::allowable().any(|rule| rule == name) {
        return Ok(name);
    }
    let meant = nearest(&name, Rule::allowable()).map(|meant| format!("; did you mean `{meant}`?"));
    Err(Fault::new(value, format!("`{name}` is no rule that can be allowed{}", meant.unwrap_or_default())))
}

/// Cargo's own `edition` is a string, so both spellings are taken.
fn edition(value: &Value<'_>) -> Result<Edition, Fault> {
    let digits = value.get_ref().as_integer().map(|number| number.as_str()).or(value.get_ref().as_str());
    digits.unwrap_or_default().parse().map_err(|message: String| Fault::new(value, message))
}

fn group_by(value: &Value<'_>) -> Result<GroupBy, Fault> {
    match value.get_ref().as_str() {
        Some("tag") => Ok(GroupBy::Tag),
        Some("resource") => Ok(GroupBy::Resource),
        _ => Err(Fault::new(value, "expected \"tag\" or \"resource\"")),
    }
}

fn list<T>(value: &Value<'_>, item: impl Fn(&Value<'_>) -> Result<T, Fault>) -> Result<Vec<T>, Fault> {
    let items = value.get_ref().as_array().ok_or_else(|| Fault::new(value, "expected a list of strings"))?;
    items.iter().map(item).collect()
}

fn table<T>(
    value: &Value<'_>,
    entry: impl Fn(&Value<'_>) -> Result<T, Fault>,
) -> Result<Vec<(String, T)>, Fault> {
    let entries =
        value.get_ref().as_table().ok_or_else(|| Fault::new(value, "expected a table of strings"))?;
    entries.iter().map(|(key, value)| Ok((key.get_ref().to_string(), entry(value)?))).collect()
}
