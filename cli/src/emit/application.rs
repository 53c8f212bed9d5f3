//! The sources of a new crate: a server, a library, or both.

use specus_templates::Template;
use specus_templates::application::{FirstTest, Library, Main, ServerLibrary};

use super::{Error, File, Stub, library};
use crate::api::Api;
use crate::text::template;

/// The name of the module for checked-in code. A library re-exports all that is in it, which it must not hide.
pub(crate) fn generated_module(api: &Api) -> String {
    let mut name = if api.server { "api" } else { "generated" }.to_owned();
    while !api.server && api.controllers.iter().any(|controller| controller.module == name) {
        name += "_code";
    }
    name
}

/// The files of the package of that name, less its manifest and its build script. With a `module`, the generated
/// code is among them.
pub(crate) fn application(api: &Api, name: &str, module: Option<&str>) -> Result<Vec<File>, Error> {
    let mut files = match (api.server, &api.client) {
        (true, _) => server(api, name, module.is_some())?,
        (false, None) => types(api, module)?,
        (false, Some(_)) => Vec::new(),
    };
    if let Some(client) = &api.client {
        files.extend(library::files(api, client, name, module)?);
    }
    if let Some(module) = module {
        let within = |file: File| File { name: format!("src/{module}/{}", file.name), ..file };
        files.extend(super::folder(api)?.into_iter().map(within));
    }
    Ok(files)
}

fn types(api: &Api, module: Option<&str>) -> Result<Vec<File>, Error> {
    let text =
        Library { title: api.title.as_deref(), module, recursion_limit: api.recursion_limit() }.render()?;
    Ok(vec![File { name: "src/lib.rs".to_owned(), text }])
}

/// A library with all of the server, a binary that only runs it, and a test.
fn server(api: &Api, name: &str, is_checked_in: bool) -> Result<Vec<File>, Error> {
    let paths = || api.served().flat_map(|it| &it.operations).map(|it| template(&it.path).trim_matches('/'));
    let is_free = |ours: &str| !paths().any(|path| path == ours.trim_matches('/'));
    let docs = ["/docs", "/api-docs", "/_docs"].into_iter().find(|it| is_free(it)).unwrap_or("/_specus/docs");
    let is_free = |health: &&str| ["live", "ready"].iter().all(|route| is_free(&format!("{health}/{route}")));
    let health = ["/health", "/_health"].into_iter().find(is_free).unwrap_or("/_specus/health");
    let (library, mock, has_controllers) = (&name.replace('-', "_"), api.mock, api.served().next().is_some());
    let server = ServerLibrary {
        title: api.title.as_deref(),
        has_client: api.client.is_some(),
        is_checked_in,
        mock,
        secured: !api.schemes.is_empty(),
        has_controllers,
        has_own_errors: has_own_errors(api),
        recursion_limit: api.recursion_limit(),
        docs,
        health,
    };
    let file = |name: &str, text| File { name: name.to_owned(), text };
    let mut files = vec![
        file("src/lib.rs", server.render()?),
        file("src/main.rs", Main { library, mock }.render()?),
        file("tests/api.rs", FirstTest { library, mock, health }.render()?),
    ];
    if mock {
        return Ok(files);
    }
    for stub in Stub::all(api) {
        files.push(file(&format!("src/{}", stub.file_name()), stub.file("crate::App", "crate::api")?));
    }
    let mut modules: Vec<&str> = api.served().map(|controller| controller.module.as_str()).collect();
    modules.sort_unstable();
    let text = modules.iter().map(|module| format!("mod {module};\n")).collect();
    files.extend(has_controllers.then(|| file("src/controllers/mod.rs", text)));
    Ok(files)
}

/// Whether a status that the runtime refuses requests with is declared to have a body that is no problem.
fn has_own_errors(api: &Api) -> bool {
    const REFUSALS: [&str; 9] = ["400", "401", "403", "404", "408", "413", "415", "4XX", "default"];
    let responses = api.served().flat_map(|it| &it.operations).flat_map(|it| &it.responses);
    let mut contents =
        responses.filter(|it| REFUSALS.contains(&it.status.as_str())).flat_map(|it| &it.content);
    contents.any(|content| {
        let mut media_types = content.representations.iter().flat_map(|it| &it.declared.media_types);
        !media_types.any(|media_type| media_type.starts_with("application/problem+json"))
    })
}
