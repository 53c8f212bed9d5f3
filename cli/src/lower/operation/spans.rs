//! Path variables that span segments, as APIs that come from gRPC have them.

use specus_common::Json;
use specus_common::declaration::{ParameterIn, Style};

use super::Lowering;
use super::routes::Route;
use crate::api::Parameter;
use crate::lower::patterns;

/// A path with each `{name=shelves/*}` as `{name}`, and the segments of those variables.
pub(super) fn split(path: &str) -> (String, Vec<(String, String)>) {
    let (mut plain, mut spans, mut rest) = (String::new(), Vec::new(), path);
    while let Some((before, (inside, after))) =
        rest.split_once('{').and_then(|(it, more)| Some((it, more.split_once('}')?)))
    {
        let span = inside.split_once('=').filter(|(name, segments)| {
            !name.is_empty() && !segments.split('/').any(str::is_empty) && stands_alone(before, after)
        });
        plain.extend([before, "{", span.map_or(inside, |(name, _)| name), "}"]);
        spans.extend(span.map(|(name, segments)| (name.to_owned(), segments.to_owned())));
        rest = after;
    }
    (plain + rest, spans)
}

/// Whether a variable begins its segment, and no other follows in that.
fn stands_alone(before: &str, after: &str) -> bool {
    before.ends_with('/') && !after.split('/').next().unwrap_or_default().contains('{')
}

impl<'a> Lowering<'a> {
    /// The segments of each variable that its template gives several, or whose pattern needs a slash.
    pub(super) fn spans(&self, route: &Route<'a>, parameters: &[Parameter]) -> Vec<(String, String)> {
        let reader = &self.schemas.reader;
        let by_pattern = |Parameter { declared, .. }: &Parameter| {
            let is_plain =
                declared.location == ParameterIn::Path && declared.style.is_none_or(|it| it == Style::Simple);
            let name = Some(&declared.name)
                .filter(|name| is_plain && route.spans.iter().all(|it| it.0 != **name))?;
            route
                .template()
                .split_once(&format!("{{{name}}}"))
                .filter(|(before, after)| stands_alone(before, after))?;
            let all = route.node.list("parameters").iter().chain(route.item.list("parameters"));
            let node = all
                .map(|it| reader.resolve(it))
                .find(|it| it.text("name") == Some(name) && it.text("in") == Some("path"))?;
            let view = reader.view(&[node.get("schema")?]);
            let segments = view
                .all("pattern")
                .filter_map(Json::as_str)
                .find_map(|it| patterns::segments(reader.pattern(it)?.syntax()));
            Some((name.clone(), segments?))
        };
        route.spans.iter().cloned().chain(parameters.iter().filter_map(by_pattern)).collect()
    }
}
