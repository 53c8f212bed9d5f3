//! Finds a hand-written controller's startup errors, given the route that it stands behind.

use specus_core::codec::Codecs;
use specus_core::operation::Representation;
use specus_core::{Location, MediaType};

use super::ResourceDeclaration;
use super::declaration::MethodDeclaration;
use crate::channel::Placement;
use crate::message::OperationInfo;

impl ResourceDeclaration {
    /// Reports every startup error, and tells the router which operations there are.
    pub fn inspect(&'static self, placement: &mut Placement<'_>) {
        if self.has_fields && !placement.is_recycled() {
            placement.error(self.needs_factory());
        }
        let forms: Vec<_> = placement.forms().collect();
        for (index, operation) in self.operations.iter().enumerate() {
            let mut errors: Vec<String> = self.error.iter().chain(&operation.error).cloned().collect();
            if !forms.iter().any(|variables| operation.serves(variables)) {
                errors.push(unreachable(operation));
            }
            let tags = operation.declared.document.tags.clone();
            let tags = tags.unwrap_or_else(|| vec![self.declared.tag.clone()]);
            let info = OperationInfo::handwritten(operation.id(), tags);
            for (form, _) in forms.iter().enumerate().filter(|(_, variables)| operation.serves(variables)) {
                placement.operations.push((form, operation.method.clone(), info.clone()));
            }
            let repeats = |earlier: &&MethodDeclaration| {
                earlier.method == operation.method
                    && forms.iter().any(|it| earlier.serves(it) && operation.serves(it))
            };
            if let Some(earlier) = self.operations.iter().take(index).find(repeats) {
                errors.push(format!("it serves the same requests as `{}`", earlier.declared.name));
            }
            if !operation.declared.scopes.is_empty() && !placement.has_authorizer() {
                errors.push("it demands scopes, but no `Authorizer` is linked before it".to_owned());
            }
            check_bindings(operation, &mut errors);
            check_media(operation, placement.codecs(), &mut errors);
            for error in errors {
                placement.error(format!("`{}::{}`: {error}", self.declared.name, operation.declared.name));
            }
        }
    }

    pub(super) fn needs_factory(&self) -> String {
        format!(
            "`{}` binds fields of its own, so each request needs a fresh one: link it with `link_with`",
            self.declared.name
        )
    }
}

fn unreachable(operation: &MethodDeclaration) -> String {
    match operation.declared.variables.as_slice() {
        [] => "it lists no path variable, but every form of the route has one".to_owned(),
        names => format!("no form of the route has exactly its path variables, `{}`", names.join("`, `")),
    }
}

/// The macro sees one function at a time, and so not into `Bindings` structs or the controller's fields.
fn check_bindings(operation: &'static MethodDeclaration, errors: &mut Vec<String>) {
    let plan = operation.plan();
    if plan.groups.iter().filter(|group| group.body.is_some()).count() > 1 {
        errors.push("it binds two bodies; keep one".to_owned());
    }
    for parameter in plan.parameters() {
        let name = &parameter.declared.name;
        errors.extend(parameter.check().err());
        if parameter.location == Location::Path && !operation.declared.variables.contains(name) {
            errors.push(format!("it binds the path variable `{name}`; list that after its method"));
        }
    }
    for (name, header) in plan.outputs.variants().iter().flat_map(|variant| &variant.headers) {
        errors.extend(header.check().err());
        if name.is_none() {
            errors.push(format!("HTTP does not allow `{}` as the name of a header", header.name()));
        }
    }
}

fn check_media(operation: &'static MethodDeclaration, codecs: &Codecs, errors: &mut Vec<String>) {
    let plan = operation.plan();
    let mut check =
        |form: Option<&Representation>, media_type: &str| match (MediaType::parse(media_type), form) {
            (None, _) => errors.push(format!("`{media_type}` is not a media type")),
            (Some(_), Some(form)) => errors.extend(form.kind.check(media_type, codecs).err()),
            (Some(_), None) => {}
        };
    for (media_type, form) in &plan.accepted {
        check(plan.body.and_then(|body| body.representations.get(*form)), media_type);
    }
    for form in plan.outputs.variants().iter().flat_map(|variant| &variant.representations) {
        form.produced(plan.produces).into_iter().for_each(|media_type| check(Some(form), media_type));
    }
}
