//! Implementations of the generated traits whose methods answer 501: whole files, and single methods.

use specus_templates::application::Implementation;
use specus_templates::{Attrs, Method, Template};

use super::{Error, controller, file_name, format, security};
use crate::api::Api;

/// The types of `specus` that a method's arguments can name, each at most one.
const ARGUMENT_TYPES: [&str; 4] = ["Basic", "Caller", "PeerCertificates", "Request"];

/// A trait that an application has to implement.
pub(crate) struct Stub<'a> {
    pub name: &'a str,
    /// Its module within the generated one. `Security` has none.
    pub module: Option<&'a str>,
    pub methods: Vec<Signature<'a>>,
}

pub(crate) struct Signature<'a> {
    pub name: &'a str,
    arguments: Vec<(&'static str, String)>,
    /// The type of its responses, unless it is a method of `Security`.
    output: Option<&'a str>,
}

/// How a place in the user's code names things.
pub(crate) trait Spelling {
    /// An item of `specus`.
    fn runtime(&self, name: &str) -> String;

    /// A path within the module of the trait.
    fn generated(&self, path: &str) -> String;
}

/// That of a new file, which imports all that it needs.
struct Imported;

impl Spelling for Imported {
    fn runtime(&self, name: &str) -> String {
        name.to_owned()
    }

    fn generated(&self, path: &str) -> String {
        path.to_owned()
    }
}

impl<'a> Stub<'a> {
    pub fn all(api: &'a Api) -> Vec<Self> {
        let checks = api.schemes.iter().map(|scheme| Signature {
            name: &scheme.name,
            arguments: security::arguments(scheme, ""),
            output: None,
        });
        let security = Self { name: "Security", module: None, methods: checks.collect() };
        let controllers = api.served().map(|it| {
            let methods = it.operations.iter().map(|operation| Signature {
                name: &operation.name,
                arguments: controller::arguments(operation),
                output: Some(&operation.output),
            });
            Self { name: &it.name, module: Some(&it.module), methods: methods.collect() }
        });
        Some(security).filter(|it| !it.methods.is_empty()).into_iter().chain(controllers).collect()
    }

    /// Where its file is within `src`.
    pub fn file_name(&self) -> String {
        self.module
            .map_or_else(|| "security.rs".to_owned(), |module| format!("controllers/{}", file_name(module)))
    }

    /// A file that implements it for the type at the path `implementor`. `generated` is the path of the API.
    pub fn file(&self, implementor: &str, generated: &str) -> Result<String, Error> {
        let arguments =
            || self.methods.iter().flat_map(|it| &it.arguments).filter(|(name, _)| *name != "input");
        let mut runtime = Vec::from_iter(
            ARGUMENT_TYPES.into_iter().filter(|name| arguments().any(|(_, ty)| ty.contains(name))),
        );
        runtime.extend(["Error", "Result"]);
        runtime.sort_unstable();
        let own = self.module.map_or_else(|| self.name.to_owned(), |module| format!("{module}::*"));
        let mut imports = vec![implementor.to_owned(), format!("{generated}::{own}")];
        imports.sort_unstable();
        let implementor = implementor.rsplit("::").next().unwrap_or_default();
        let view = self.view(&Vec::from_iter(&self.methods), &Imported, "String");
        format::items(
            &Implementation { runtime, imports, implementor, has_identity: self.module.is_none(), ..view }
                .render()?,
        )
    }

    /// These methods, indented as in an `impl` at the top of a file.
    pub fn methods(&self, methods: &[&Signature<'a>], spelling: &dyn Spelling) -> Result<String, Error> {
        let whole = format::items(&self.view(methods, spelling, "Self::Identity").render()?)?;
        let inside = whole.split_inclusive('\n').skip_while(|line| !line.starts_with("    "));
        Ok(inside.take_while(|line| !line.starts_with('}')).collect())
    }

    fn view(
        &self,
        methods: &[&Signature<'a>],
        spelling: &dyn Spelling,
        identity: &str,
    ) -> Implementation<'a> {
        let spelled = |name: &str, ty: &str| match ARGUMENT_TYPES.into_iter().find(|known| ty.contains(known))
        {
            Some(known) if name != "input" => ty.replace(known, &spelling.runtime(known)),
            _ if name == "input" => spelling.generated(ty),
            _ => ty.to_owned(),
        };
        let methods = methods.iter().map(|method| Method {
            attrs: Attrs::default(),
            name: method.name,
            arguments: method.arguments.iter().map(|(name, ty)| (*name, spelled(name, ty))).collect(),
            output: method.output.map_or_else(|| identity.to_owned(), |ty| spelling.generated(ty)),
        });
        Implementation {
            runtime: Vec::new(),
            imports: Vec::new(),
            name: self.name,
            implementor: "App",
            has_identity: false,
            result: spelling.runtime("Result"),
            error: spelling.runtime("Error"),
            methods: methods.collect(),
        }
    }
}
