//! Fills in a path template, so that no value can lead to another path.

use std::borrow::Cow;

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};
use specus_common::Json;

use super::PathVariables;
use crate::fault::{Fault, Location};

/// What a URL cannot hold. A template may have percent-encoded text of its own.
const ESCAPED: &AsciiSet =
    &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'`').add(b'{').add(b'}').add(b'\\');

/// A document's path.
#[derive(Clone, Copy)]
pub struct PathTemplate<'a> {
    /// As the document has it.
    pub text: &'a str,
    /// The segments that each variable takes whose schema needs slashes, by its name.
    pub spans: &'a Json,
}

impl PathTemplate<'_> {
    /// The path, with its variables filled in, and the query.
    pub(super) fn target(self, variables: &dyn PathVariables, query: &str) -> Result<String, Fault> {
        // Documents borrow `{?query}` and `{#fragment}` from URI templates, and put queries into paths.
        let end = self.text.bytes().position(|byte| matches!(byte, b'?' | b'#')).unwrap_or(self.text.len());
        let (path, own_query) = match self.text.split_at(end) {
            (path, _) if path.ends_with('{') && end < self.text.len() => (path.trim_end_matches('{'), ""),
            (path, rest) => {
                (path, rest.strip_prefix('?').and_then(|it| it.split('#').next()).unwrap_or_default())
            }
        };
        let mut target = self.path(path, variables)?;
        if own_query.is_empty() {
            target.extend(["?", query].into_iter().filter(|_| !query.is_empty()));
            return Ok(target);
        }
        // A document may declare the template's own pair as a parameter too, and it is sent once.
        let is_sent = |pair: &str| query.split('&').any(|it| it.split('=').next() == pair.split('=').next());
        let constant =
            own_query.split('&').filter(|pair| !pair.is_empty() && !pair.contains('{') && !is_sent(pair));
        let pairs =
            constant.map(|pair| utf8_percent_encode(pair, ESCAPED).into()).chain([Cow::Borrowed(query)]);
        for (index, pair) in pairs.filter(|pair| !pair.is_empty()).enumerate() {
            target.extend([if index == 0 { "?" } else { "&" }, &pair]);
        }
        Ok(target)
    }

    fn path(self, template: &str, variables: &dyn PathVariables) -> Result<String, Fault> {
        let mut path = String::with_capacity(2 * template.len() + 64);
        let mut rest = template.strip_prefix('/').unwrap_or(template);
        path.push('/');
        while let Some((literal, (written, after))) =
            rest.split_once('{').and_then(|(literal, more)| Some((literal, more.split_once('}')?)))
        {
            path.extend(utf8_percent_encode(literal, ESCAPED));
            let start = path.bytes().rposition(|byte| byte == b'/').map_or(0, |slash| slash + 1);
            let (name, value) = self.value(written, variables)?;
            path.push_str(&value);
            // Clients and proxies resolve these, escaped or not, so the request would go elsewhere.
            let may_have_dots = path[start..].bytes().any(|byte| matches!(byte, b'.' | b'%'));
            if may_have_dots && path[start..].split('/').any(is_dots) && is_dots_too(&path[start..], after) {
                return Err(Fault::parameter(Location::Path, name, "must not be `.` or `..` as a segment"));
            }
            rest = after;
        }
        path.extend(utf8_percent_encode(rest, ESCAPED));
        Ok(path)
    }

    /// The name and the text of the variable that is written so between its braces.
    fn value<'v>(
        self,
        written: &'v str,
        variables: &'v dyn PathVariables,
    ) -> Result<(&'v str, Cow<'v, str>), Fault> {
        let (name, stated) = match written.split_once('=').filter(|_| variables.raw(written).is_none()) {
            Some((name, segments)) => (name, Some(segments)),
            None => (written, None),
        };
        let fault = |detail: String| Fault::parameter(Location::Path, name, detail);
        // `{+name}` and `{name*}` are declared as plain `name`.
        let value = variables.raw(name).or_else(|| variables.raw(name.trim_matches(['+', '*'])));
        let value =
            value.filter(|value| !value.is_empty()).ok_or_else(|| fault("must not be empty".into()))?;
        match stated.or(self.spans.text(name)).filter(|segments| *segments != "*") {
            Some(segments) if fits(value, segments) => Ok((name, value.replace("%2F", "/").into())),
            Some(segments) if stated.is_some() => Err(fault(format!("must have the form `{segments}`"))),
            _ => Ok((name, value.into())),
        }
    }
}

fn is_dots(segment: &str) -> bool {
    matches!(segment, "." | ".." | "%2E" | "%2E." | ".%2E" | "%2E%2E")
}

/// Whether segments still have one of dots when the template's text that follows them is added.
fn is_dots_too(segments: &str, after: &str) -> bool {
    let suffix = after.split('/').next().unwrap_or_default();
    [segments, suffix].concat().split('/').any(is_dots)
}

/// Whether an escaped value has the segments of a span, in which `*` is any one and `**` all the rest.
fn fits(value: &str, segments: &str) -> bool {
    let mut given = value.split("%2F");
    for wanted in segments.split('/') {
        let fits = match wanted {
            "**" => return given.all(|segment| !segment.is_empty()),
            "*" => given.next().is_some_and(|segment| !segment.is_empty()),
            literal => given.next().is_some_and(|segment| percent_decode_str(segment).eq(literal.bytes())),
        };
        if !fits {
            return false;
        }
    }
    given.next().is_none()
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Every(&'static str);

    impl PathVariables for Every {
        fn raw(&self, name: &str) -> Option<&str> {
            (!name.contains('=')).then_some(self.0)
        }
    }

    fn target(text: &str, value: &'static str) -> Result<String, String> {
        let spans = Json::object([("spanning", "a/*".into())]);
        PathTemplate { text, spans: &spans }.target(&Every(value), "").map_err(|fault| fault.detail.into())
    }

    #[test]
    fn only_a_variable_that_spans_segments_keeps_its_slashes() {
        assert_eq!(target("/{x}", "a%2Fb").unwrap(), "/a%2Fb");
        assert_eq!(target("/{spanning}", "a%2Fb").unwrap(), "/a/b");
        assert_eq!(target("/{spanning}", "c%2Fb").unwrap(), "/c%2Fb");
        assert_eq!(target("/v1/{x=a/**}:go", "a%2Fb%2Fc").unwrap(), "/v1/a/b/c:go");
        assert_eq!(target("/{x=a/*}", "a%2Fb%2Fc").unwrap_err(), "must have the form `a/*`");
    }

    #[test]
    fn no_value_makes_a_segment_of_dots() {
        for (text, value) in
            [("/{x=**}/a", "b%2F..%2Fc"), ("/.{x}", "."), ("/{x}{y}", "%2E"), ("/{x}./a", ".")]
        {
            assert!(target(text, value).unwrap_err().contains("`..`"), "{text}");
        }
        assert_eq!(target("/{x}.json", "..").unwrap(), "/...json");
    }
}
