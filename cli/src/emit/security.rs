//! The `Security` trait.

use specus_templates::{self as view, Attrs, Template};

use super::attribute::{Attribute, string};
use super::controller::method_lint;
use super::{Error, format, prose_lints};
use crate::api::{Api, Credentials, Scheme};

const DOC: &str = "Checks credentials, before the body is read. A method returns who the caller is, or refuses with an\n\
                   error such as `Response::unauthorized()` or `Response::forbidden()`.";

/// The arguments of a scheme's method, after `&self`. `runtime` stands before the names of `specus`.
pub(super) fn arguments(scheme: &Scheme, runtime: &str) -> Vec<(&'static str, String)> {
    let credentials = match scheme.credentials {
        Credentials::Bearer => ("token", "&str".to_owned()),
        Credentials::Basic => ("credentials", format!("&{runtime}Basic")),
        Credentials::MutualTls => ("certificates", format!("&{runtime}PeerCertificates")),
        Credentials::Http(_) => ("credentials", "&str".to_owned()),
        Credentials::Key(..) => ("key", "&str".to_owned()),
    };
    vec![("request", format!("&{runtime}Request")), credentials, ("scopes", "&[&str]".to_owned())]
}

pub(super) fn item(api: &Api) -> Result<String, Error> {
    let methods = api.schemes.iter().map(|scheme| {
        let own = Attribute::new("scheme").with([string(&scheme.wire_name)]);
        let own = match &scheme.credentials {
            Credentials::Bearer => own.with(["bearer"]),
            Credentials::Basic => own.with(["basic"]),
            Credentials::MutualTls => own.with(["mutual_tls"]),
            Credentials::Http(word) => own.text("http", Some(word)),
            Credentials::Key(location, name) => own.text(location.as_str(), Some(name)),
        };
        let attrs = Attrs { doc: scheme.doc.as_deref(), attributes: Vec::from_iter(own.finish()) };
        view::Method {
            attrs,
            name: &scheme.name,
            arguments: arguments(scheme, "specus::"),
            output: "Self::Identity".to_owned(),
        }
    });
    let docs: String =
        api.schemes.iter().filter_map(|scheme| Some(format!("{}\n", scheme.doc.as_ref()?))).collect();
    let mut lints: indexmap::IndexSet<&str> =
        ["dead_code"].into_iter().chain(prose_lints("", &docs)).collect();
    lints.extend(
        api.schemes.iter().filter_map(|scheme| method_lint(&scheme.name)).flat_map(|lints| lints.split(", ")),
    );
    let attributes = vec!["specus::security".to_owned(), "rustfmt::skip".to_owned(), format::allow(lints)];
    let (attrs, bounds) = (Attrs { doc: Some(DOC), attributes }, "Send + Sync + 'static");
    format::items(
        &view::Trait {
            attrs,
            name: "Security",
            bounds,
            has_identity: true,
            methods: methods.collect(),
            result: "specus::Result",
        }
        .render()?,
    )
}
