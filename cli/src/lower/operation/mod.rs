//! From paths to controllers.
//!
//! `routes` finds the operations and `grouping` gathers them. `parameter`, `body` and `response` lower their
//! parts, and ask `schema` for every type. Beside each operation grows the Operation Object that the export
//! must give for it, in which `shared` marks what belongs elsewhere.

mod body;
mod conflicts;
mod grouping;
mod methods;
mod parameter;
mod response;
mod routes;
mod shared;
mod spans;

use foldhash::{HashMap, HashSet};
use specus_common::Json;
use specus_common::declaration::ParameterIn;
use specus_common::describe::Scalar;

use self::routes::Route;
use self::shared::SharedDefinitions;
use super::names::{Case, PRELUDE, Scope, join};
use super::prose;
use super::schema::{Home, Schemas};
use super::security::Security;
use crate::api::{Caller, Content, Controller, Operation, Parameter, Payload, Scheme, Ty};
use crate::budget::size;
use crate::options::GroupBy;

/// What the module of a controller imports or defines, beside its operations' types, and what the
/// file that implements it in a new application imports.
const IMPORTED: &[&str] = &[
    "App",
    "Error",
    "Base64",
    "Bindings",
    "ByteStream",
    "Caller",
    "Content",
    "Date",
    "DateTime",
    "Events",
    "File",
    "Items",
    "Loose",
    "Map",
    "Never",
    "Null",
    "Request",
    "ResourceController",
    "Responses",
    "Routes",
    "Security",
    "StatusCode",
    "Uuid",
    "Value",
];

/// The same, in an edition that has the types of further formats.
const IMPORTED_FOR_FORMATS: &[&str] = &["Base64Url", "Decimal", "IsoDuration", "TimeOfDay"];

pub(super) struct Lowered<'a> {
    pub schemas: Schemas<'a>,
    pub controllers: Vec<Controller>,
    pub schemes: Vec<Scheme>,
    /// What the export of each served operation has to be, in the order of the controllers.
    pub exports: Vec<Json>,
    /// The pointers of all that is embedded in operations, and that the skeleton therefore lacks.
    pub embedded: HashSet<String>,
    /// Where the document has each served operation, in the same order as `exports`.
    pub places: Vec<&'a Json>,
}

struct Lowering<'a> {
    schemas: Schemas<'a>,
    security: Security<'a>,
    shared: SharedDefinitions<'a>,
    /// The enums of the errors of the controller under way.
    errors: Vec<Content>,
    /// The enums of its shared responses, by the names of those.
    shared_contents: HashMap<&'a str, Content>,
}

pub(super) fn lower(mut schemas: Schemas<'_>, group_by: GroupBy) -> Lowered<'_> {
    let root = &schemas.reader.document.root;
    let edition = schemas.reader.edition;
    let routes = routes::find(&mut schemas);
    let mut lowering = Lowering {
        security: Security::new(&schemas),
        shared: SharedDefinitions::new(root),
        errors: Vec::new(),
        shared_contents: HashMap::default(),
        schemas,
    };
    let (mut controllers, mut exports, mut places) = (Vec::new(), Vec::new(), Vec::new());
    for (mut controller, routes) in grouping::group(root, routes, group_by, edition) {
        let further = IMPORTED_FOR_FORMATS.iter().filter(|_| edition.checks_formats());
        let reserved: Vec<&str> = IMPORTED
            .iter()
            .chain(further)
            .chain(PRELUDE)
            .copied()
            .chain([controller.name.as_str()])
            .collect();
        lowering.errors.clear();
        lowering.shared_contents.clear();
        let mut types = Scope::new(Case::Pascal, &reserved);
        let names = methods::names(&routes, &controller.module, edition, lowering.schemas.report);
        for (route, name) in routes.iter().zip(names) {
            if lowering.schemas.reader.overrun().is_some() {
                break;
            }
            lowering.schemas.enter(Home::Operation(controllers.len(), controller.operations.len()));
            let (operation, exported) = lowering.operation(route, name, &mut types);
            controller.operations.push(operation);
            exports.extend((controller.served && lowering.schemas.reader.writes_code).then_some(exported));
            places.extend(controller.served.then_some(route.node));
        }
        controllers.push(controller);
    }
    let Lowering { mut schemas, security, shared, .. } = lowering;
    conflicts::disambiguate(&mut controllers, &places, &mut schemas);
    Lowered { schemas, controllers, schemes: security.finish(), exports, embedded: shared.embedded, places }
}

impl<'a> Lowering<'a> {
    /// A copy of `node`, which `unresolved` is or refers to. A large object that enough other operations
    /// have embedded already is only referred to.
    fn copy_to_embed(&mut self, unresolved: &Json, node: &'a Json) -> Option<Json> {
        let may_copy = std::ptr::eq(unresolved, node) || self.schemas.copies.admit(node);
        (may_copy && self.schemas.reader.spend(size(node), node)).then(|| node.clone())
    }

    /// What the exported operation has in the place of `unresolved`, which is or refers to `node`.
    fn embedded(&mut self, unresolved: &Json, node: &'a Json) -> Json {
        let copy = self.copy_to_embed(unresolved, node);
        self.shared.embed(unresolved, node, copy)
    }

    /// The operation, and the Operation Object that its declaration and its notes must give together.
    fn operation(&mut self, route: &Route<'a>, name: String, types: &mut Scope) -> (Operation, Json) {
        let node = route.node;
        let words = Case::Pascal.of(name.trim_start_matches("r#"));
        self.shared.enter(route);
        let mut exported = Json::object(node.members().map(|(key, value)| match key {
            "parameters" | "requestBody" | "responses" if value.as_object().is_some() => (key, Json::Null),
            _ => (key, value.clone()),
        }));

        let root = &self.schemas.reader.document.root;
        let inherited = root.get("security").filter(|_| route.is_served());
        self.schemas.reader.spend(inherited.map_or(0, size), node);
        let (security, caller): (Option<Json>, Caller) = self
            .security
            .requirements(node.get("security").filter(|it| !it.is_null()).or(inherited), self.schemas.report);
        // A declaration states all the security that applies, so the export has to be told what was
        // inherited.
        match node.get("security") {
            Some(own) if Some(own) == inherited => exported.set(shared::OWN, true),
            None => inherited
                .filter(|_| security.is_some() || !root.list("security").is_empty())
                .into_iter()
                .for_each(|it| exported.set("security", it.clone())),
            Some(_) => {}
        }

        let mut operation = Operation {
            input: types.claim(&words, &["input"]),
            output: types.claim(&join(&words, "response"), &["kind"]),
            name,
            method: route.method.clone(),
            path: route.path.clone(),
            id: node.text("operationId").map(str::to_owned),
            doc: self.schemas.reader.writes_code.then(|| doc(node)).flatten(),
            deprecated: node.flag("deprecated"),
            security,
            caller,
            when: None,
            spans: Vec::new(),
            empty_is_absent: false,
            parameters: self.parameters(route, &words, &mut exported),
            body: self.request_body(node, &words, types, &mut exported),
            responses: self.responses(route, &words, types, &mut exported),
            note: None,
        };
        operation.spans = self.spans(route, &operation.parameters);
        operation.empty_is_absent =
            self.schemas.reader.edition.forgives_senders() && may_refuse_empty_text(&operation);
        (operation, exported)
    }

    /// The words that name the type of a part of an operation. `node` is that part, which may be a component.
    fn type_words(&self, node: &Json, owner: &str, own: &str) -> String {
        match self.shared.name(node) {
            // The operation's module says whose it is.
            _ if self.schemas.reader.edition.has_stable_names() => own.to_owned(),
            Some(component) => component.to_owned(),
            None => format!("{owner} {own}"),
        }
    }
}

/// Whether it has a form, or a query parameter that is more than any text.
fn may_refuse_empty_text(operation: &Operation) -> bool {
    let is_narrow = |Parameter { ty, declared, .. }: &Parameter| {
        let is_free = matches!(ty, Ty::Scalar(Scalar::TEXT))
            && declared
                .keywords
                .members()
                .all(|(keyword, _)| ["default", "format", "maxLength"].contains(&keyword));
        matches!(declared.location, ParameterIn::Query | ParameterIn::QueryString) && !is_free
    };
    let representations = operation.body.iter().flat_map(|body| &body.content.representations);
    let mut media_types =
        representations.filter(|it| it.payload == Payload::Model).flat_map(|it| &it.declared.media_types);
    operation.parameters.iter().any(is_narrow) || media_types.any(|media_type| body::is_form(media_type))
}

/// The first paragraph of a method's comment is its summary, and the rest its description.
fn doc(operation: &Json) -> Option<String> {
    let summary = operation.text("summary").and_then(prose::comment);
    match (summary, prose::description(operation)) {
        (Some(summary), Some(description)) => {
            // The one may leave a list or a block of code open, which changes how the other is read.
            prose::comment(&format!("{summary}\n\n{description}"))
        }
        (summary, description) => summary.or(description),
    }
}

/// Where there are no traits, the comment of each method goes to its input, which also has to say its route.
pub(super) fn document_types(controllers: &mut [Controller]) {
    for controller in controllers {
        if !controller.served {
            controller.doc = "The types of requests that this API sends.".to_owned();
        }
        for Operation { method, path, doc, .. } in &mut controller.operations {
            *doc = prose::comment(&format!(
                "The input of `{method} {path}`.\n\n{}",
                doc.as_deref().unwrap_or_default()
            ));
        }
    }
}
