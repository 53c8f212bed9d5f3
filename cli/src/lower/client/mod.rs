//! What the typed client needs beyond the controllers: its names, its servers, and how operations are paged.
//!
//! It runs when every model and operation has its name, and changes none of them.

mod paging;
mod servers;
mod unknown;

use specus_common::Json;
use specus_common::declaration::{self, ParameterIn, SchemeKind, SecurityScheme};

pub(super) use self::unknown::keep_unknown_values;
use super::names::{Case, Scope, join};
use super::prose;
use super::schema::Schemas;
use crate::api::{Call, Client, Controller, Credentials, Group, Named, Operation, Scheme};

/// The methods that every `Client` has, and those of the traits that it derives.
const METHODS: &[&str] = &[
    "clone",
    "clone_from",
    "default",
    "fmt",
    "for_server",
    "into",
    "new",
    "over",
    "with_base_url",
    "with_codec",
    "with_header",
    "with_input_checks",
    "with_layer",
    "with_limits",
    "with_operation_servers",
    "with_retries",
    "with_strict_responses",
    "with_timeout",
    "with_transport",
];

/// `nodes` has the Operation Object of each served operation, in the order of the controllers.
pub(super) fn lower<'a>(
    schemas: &mut Schemas<'a>,
    controllers: &[Controller],
    schemes: &[Scheme],
    nodes: &[&'a Json],
) -> Client {
    let root = &schemas.reader.document.root;
    let mut methods = Scope::new(Case::Snake, METHODS);
    let setters = schemes.iter().map(|scheme| setter(scheme, &mut methods)).collect();
    let (declared_servers, servers) = servers::of_document(root);
    let mut nodes = nodes.iter().copied();
    let mut group = |controller: &Controller| {
        let calls = controller.operations.iter().zip(&mut nodes);
        Group {
            name: type_name(controller),
            accessor: methods.claim(controller.module.trim_start_matches("r#"), &["api"]),
            calls: calls.map(|(operation, node)| call(schemas, operation, node)).collect(),
        }
    };
    let groups = controllers.iter().map(|controller| controller.served.then(|| group(controller))).collect();
    let schemes = schemes.iter().map(|scheme| declare(schemas, scheme)).collect();
    let description = root.get("info").and_then(prose::description);
    Client {
        declared: declaration::Service { servers: declared_servers, schemes },
        description,
        servers,
        setters,
        groups,
    }
}

/// It gives way to the types of the operations, which are named alike with and without a client.
fn type_name(controller: &Controller) -> String {
    let taken = controller.operations.iter().flat_map(|it| [it.input.as_str(), it.output.as_str()]);
    let stem = controller.name.strip_suffix("Controller").unwrap_or(&controller.name);
    Scope::new(Case::Pascal, &Vec::from_iter(taken)).claim(&join(stem, "client"), &["calls"])
}

fn call<'a>(schemas: &mut Schemas<'a>, operation: &Operation, node: &'a Json) -> Call {
    let root = &schemas.reader.document.root;
    let item =
        root.get("paths").and_then(|paths| paths.get(&operation.path)).map(|it| schemas.reader.resolve(it));
    let own = node.list("servers").first().or(item.and_then(|item| item.list("servers").first()));
    let server = own.and_then(|own| servers::of_operation(own, root));
    let (paging, item) = paging::lower(schemas, operation, node).unzip();
    let declared = declaration::Call {
        id: operation.id.clone(),
        security: operation.security.clone(),
        spans: operation.spans_by_name().unwrap_or_default(),
        server,
        paging: paging.unwrap_or_default(),
    };
    let route = || prose::comment(&format!("Calls `{} {}`.", operation.method, operation.path));
    Call { declared, doc: operation.doc.clone().or_else(route), item }
}

fn setter(scheme: &Scheme, methods: &mut Scope) -> Named {
    let what = match scheme.credentials {
        Credentials::Basic => "the user name and the password",
        Credentials::MutualTls => "the certificate chain and its private key, as PEM,",
        Credentials::Key(..) => "the key",
        Credentials::Bearer | Credentials::Http(_) => "the token, or a source of tokens,",
    };
    let doc = format!(
        "Sets {what} for the operations that ask for `{}`.\n\n{}",
        scheme.wire_name,
        scheme.doc.as_deref().unwrap_or_default()
    );
    let name = format!("with_{}", scheme.name.trim_start_matches("r#").trim_matches('_'));
    Named { name: methods.claim(&name, &["scheme"]), doc: prose::comment(&doc).unwrap_or_default() }
}

fn declare(schemas: &Schemas<'_>, scheme: &Scheme) -> SecurityScheme {
    let (kind, key) = match &scheme.credentials {
        Credentials::Bearer => (SchemeKind::Http, "Bearer"),
        Credentials::Http(word) => (SchemeKind::Http, word.as_str()),
        Credentials::Basic => (SchemeKind::Basic, ""),
        Credentials::MutualTls => (SchemeKind::MutualTls, ""),
        Credentials::Key(ParameterIn::Header, name) => (SchemeKind::Header, name.as_str()),
        Credentials::Key(ParameterIn::Cookie, name) => (SchemeKind::Cookie, name.as_str()),
        Credentials::Key(_, name) => (SchemeKind::Query, name.as_str()),
    };
    let all = schemas.reader.document.root.pointer("/components/securitySchemes");
    let node = all.and_then(|all| all.get(&scheme.wire_name)).map(|node| schemas.reader.resolve(node));
    let token_url = node.and_then(|node| node.pointer("/flows/clientCredentials")?.text("tokenUrl"));
    SecurityScheme {
        name: scheme.wire_name.clone(),
        kind,
        key: key.to_owned(),
        token_url: token_url.map(str::to_owned),
    }
}
