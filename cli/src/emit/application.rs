//! The sources of a new crate: a server, a library, or both.

use specus_templates::application::{Implementation, Library, Main};
use specus_templates::{Attrs, Method, Template};

use super::{Error, File, controller, file_name, format, library, security};
use crate::api::{Api, Controller, Credentials};
use crate::text::template;

/// The files of the package of that name, less its manifest and its build script.
pub(crate) fn application(api: &Api, name: &str) -> Result<Vec<File>, Error> {
    let sources = match (api.server, &api.client) {
        (true, _) => server(api, name)?,
        (false, None) => types(api)?,
        (false, Some(_)) => Vec::new(),
    };
    let mut files =
        Vec::from_iter(sources.into_iter().map(|it| File { name: format!("src/{}", it.name), ..it }));
    if let Some(client) = &api.client {
        files.extend(library::files(api, client, name)?);
    }
    Ok(files)
}

fn types(api: &Api) -> Result<Vec<File>, Error> {
    let text = Library { title: api.title.as_deref(), recursion_limit: api.recursion_limit() }.render()?;
    Ok(vec![File { name: "lib.rs".to_owned(), text }])
}

fn server(api: &Api, name: &str) -> Result<Vec<File>, Error> {
    let paths = || api.served().flat_map(|it| &it.operations).map(|it| template(&it.path).trim_matches('/'));
    let is_free = |docs: &&str| !paths().any(|path| path == docs.trim_matches('/'));
    let docs = ["/docs", "/api-docs", "/_docs"].into_iter().find(is_free).unwrap_or("/_specus/docs");
    let (secured, has_controllers) = (!api.schemes.is_empty(), api.served().next().is_some());
    let mut files = vec![File {
        name: "main.rs".to_owned(),
        text: Main {
            library: api.client.as_ref().map(|_| name.replace('-', "_")),
            mock: api.mock,
            secured,
            has_controllers,
            has_own_errors: has_own_errors(api),
            recursion_limit: api.recursion_limit(),
            docs,
        }
        .render()?,
    }];
    if api.mock {
        return Ok(files);
    }
    if secured {
        files.push(File { name: "security.rs".to_owned(), text: checks(api)? });
    }
    for controller in api.served() {
        files.push(File {
            name: format!("controllers/{}", file_name(&controller.module)),
            text: operations(controller)?,
        });
    }
    let mut modules: Vec<&str> = api.served().map(|controller| controller.module.as_str()).collect();
    modules.sort_unstable();
    let text = modules.iter().map(|module| format!("mod {module};\n")).collect();
    files.extend(has_controllers.then(|| File { name: "controllers/mod.rs".to_owned(), text }));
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

fn operations(controller: &Controller) -> Result<String, Error> {
    let methods = controller.operations.iter().map(|operation| Method {
        attrs: Attrs::default(),
        name: &operation.name,
        arguments: controller::arguments(operation),
        output: operation.output.clone(),
    });
    let runtime = controller
        .is_secured()
        .then_some("Caller")
        .into_iter()
        .chain(["Error", "Request", "Result"])
        .collect();
    let generated = format!("{}::*", controller.module);
    format::items(
        &Implementation {
            runtime,
            generated,
            name: &controller.name,
            has_identity: false,
            methods: methods.collect(),
        }
        .render()?,
    )
}

fn checks(api: &Api) -> Result<String, Error> {
    let methods = api.schemes.iter().map(|scheme| Method {
        attrs: Attrs::default(),
        name: &scheme.name,
        arguments: security::arguments(scheme, ""),
        output: "String".to_owned(),
    });
    let uses = |test: fn(&Credentials) -> bool| api.schemes.iter().any(|scheme| test(&scheme.credentials));
    let basic = uses(|it| matches!(it, Credentials::Basic)).then_some("Basic");
    let certificates = uses(|it| matches!(it, Credentials::MutualTls)).then_some("PeerCertificates");
    let runtime =
        [basic, Some("Error"), certificates, Some("Request"), Some("Result")].into_iter().flatten().collect();
    let generated = "Security".to_owned();
    format::items(
        &Implementation {
            runtime,
            generated,
            name: "Security",
            has_identity: true,
            methods: methods.collect(),
        }
        .render()?,
    )
}
