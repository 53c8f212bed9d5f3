//! The `lib.rs` and the README of a new crate that has a client.

use specus_templates::Template;
use specus_templates::application::{ClientLibrary, Readme};

use super::attribute::string;
use super::{Error, File, prose_lints};
use crate::api::{Api, Client, Operation};
use specus_common::declaration::SchemeKind;

/// `name` is the package's.
pub(super) fn files(
    api: &Api,
    client: &Client,
    name: &str,
    module: Option<&str>,
) -> Result<Vec<File>, Error> {
    let generated = name.replace('-', "_") + if api.server { "::api" } else { "" };
    let (example, given) = example(api, client, &generated);
    let (title, description) = (api.title.as_deref(), client.description.as_deref());
    let library = ClientLibrary {
        title,
        description,
        example: &example,
        given,
        module,
        allowed: prose_lints(&format!("/// {}", title.unwrap_or_default()), description.unwrap_or_default()),
        recursion_limit: api.recursion_limit(),
    };
    let readme = Readme { name, title, description, example: &example }.render()?;
    let mut files = vec![File { name: "README.md".to_owned(), text: readme }];
    // A server's library is the server.
    if !api.server {
        files.push(File { name: "src/lib.rs".to_owned(), text: library.render()? });
    }
    Ok(files)
}

fn needs_values(operation: &Operation) -> bool {
    operation.body.as_ref().is_some_and(|body| body.required)
        || operation.parameters.iter().any(|parameter| parameter.declared.is_required())
}

/// The lines of a call that changes nothing and needs little, and the type of an `input` that they take
/// as given.
fn example(api: &Api, client: &Client, library: &str) -> (Vec<String>, Option<String>) {
    let groups =
        api.controllers.iter().zip(&client.groups).filter_map(|(it, group)| Some((it, group.as_ref()?)));
    let calls = groups
        .flat_map(|(controller, group)| controller.operations.iter().map(move |it| (controller, group, it)));
    let chosen = calls.min_by_key(|(.., it)| (it.deprecated, it.method != "GET", needs_values(it)));

    let is_whole = |url: &&str| url.starts_with("http") && !url.contains('{');
    let url = client.declared.servers.iter().map(|server| server.url.as_str()).find(is_whole);
    let mut first =
        format!("let client = {library}::Client::new({})?", string(url.unwrap_or("http://localhost:8888")));
    let asked = chosen.and_then(|(.., operation)| operation.security.as_ref()?.as_array()?.first());
    for (scheme, setter) in client.declared.schemes.iter().zip(&client.setters) {
        if asked.is_some_and(|requirement| requirement.get(&scheme.name).is_some()) {
            let arguments = match scheme.kind {
                SchemeKind::Basic => r#"("USER", "PASSWORD")"#,
                SchemeKind::MutualTls => r#"(&std::fs::read("client.pem")?)?"#,
                _ => r#"(std::env::var("API_TOKEN")?)"#,
            };
            first.extend([".", &setter.name, arguments]);
        }
    }
    let mut lines = vec![first + ";"];
    let Some((controller, group, operation)) = chosen else { return (lines, None) };
    let ty = format!("{library}::{}::{}", controller.module, operation.input);
    let (input, given) = match (operation.has_input(), needs_values(operation)) {
        (false, _) => (String::new(), None),
        (true, false) => (format!("{ty}::default()"), None),
        (true, true) => ("input".to_owned(), Some(ty)),
    };
    lines.push(format!("let response = client.{}().{}({input}).await?;", group.accessor, operation.name));
    let has_success = operation.responses.iter().any(|it| it.status.starts_with(['2', '3', 'd']));
    lines.push(format!("println!(\"{{:?}}\", response{});", if has_success { ".success()?" } else { "" }));
    (lines, given)
}
