//! How an operation is paged: by our extension, by another generator's, or else by the `Link` header.

use specus_common::declaration::{Literal, Paging, ParameterIn, Role};
use specus_common::describe::Scalar;
use specus_common::{Json, pointer};

use crate::api::{Model, Operation, Payload, Response, Shape, Ty};
use crate::lower::schema::Schemas;

const OURS: &str = "x-specus-pagination";
const ANY: Ty = Ty::Scalar(Scalar::Any);

/// Reads an extension, or says why it cannot.
type Dialect = fn(&Json, &Operation) -> Result<Paging, String>;

const DIALECTS: [(&str, Dialect); 4] = [
    (OURS, |stated, _| Paging::from_json(stated.clone())),
    ("x-speakeasy-pagination", speakeasy),
    ("x-fern-pagination", fern),
    ("x-ms-pageable", azure),
];

/// How its pages follow each other, and the type of their items.
pub(super) fn lower(schemas: &mut Schemas<'_>, operation: &Operation, node: &Json) -> Option<(Paging, Ty)> {
    let root = &schemas.reader.document.root;
    let stated = DIALECTS.iter().find_map(|(key, read)| Some((*key, node.get(key)?, read)));
    let Some((key, at, read)) = stated.filter(|(_, at, _)| **at != Json::from(false)) else {
        return by_link(operation, &schemas.models);
    };
    // Fern's `true` stands for what the document says at its top.
    let stated = root.get(key).filter(|_| *at == Json::from(true)).unwrap_or(at);
    let paged = read(stated, operation).and_then(|paging| {
        let item = check(&paging, operation, &schemas.models)?;
        Ok((paging, item))
    });
    let warn = |cause: String| {
        let warning =
            schemas.report.warn("unusable-pagination", at, format!("{cause}, so this has no `items()`"));
        if key != OURS {
            warning.help(format!("say how it is paged in `{OURS}`, which takes the place of this"));
        }
    };
    paged.map_err(warn).ok()
}

/// The first success that has a model for its body, and that model.
fn page(operation: &Operation) -> Option<(&Response, &Ty)> {
    let successes = operation.responses.iter().filter(|it| it.status.starts_with('2'));
    successes.into_iter().find_map(|response| {
        let model =
            response.content.as_ref()?.representations.iter().find(|it| it.payload == Payload::Model)?;
        Some((response, &model.ty))
    })
}

/// Any list may come with a `Link`. An object is a page if it declares that header, and has one list.
fn by_link(operation: &Operation, models: &[Model]) -> Option<(Paging, Ty)> {
    let (response, body) = page(operation)?;
    let has_link = response.headers.iter().any(|header| header.declared.name.eq_ignore_ascii_case("link"));
    match plain(body, models) {
        Ty::List(item) if has_link || operation.method == "GET" => {
            Some((Paging::default(), (**item).clone()))
        }
        Ty::Named(id) | Ty::Boxed(id) if has_link => {
            let Shape::Record { fields, .. } = &models.get(*id)?.shape else { return None };
            let properties =
                fields.iter().filter(|field| matches!(field.role, Role::Required | Role::Optional));
            let mut lists = properties.filter_map(|field| match plain(&field.value.ty, models) {
                Ty::List(item) => Some((format!("/{}", pointer::escape(&field.wire_name)), (**item).clone())),
                _ => None,
            });
            let (items, item) = lists.next().filter(|_| lists.next().is_none())?;
            Some((Paging { items, ..Paging::default() }, item))
        }
        _ => None,
    }
}

/// A type without what only wraps it.
fn plain<'a>(ty: &'a Ty, models: &'a [Model]) -> &'a Ty {
    /// Wrappers can hold each other.
    const DEEPEST: usize = 32;
    let inner = |ty: &&'a Ty| match ty {
        Ty::Nullable(inner) | Ty::Loose(inner) => Some(&**inner),
        Ty::Named(id) | Ty::Boxed(id) => match &models.get(*id)?.shape {
            Shape::Newtype(inner) | Shape::Alias(inner) => Some(inner),
            _ => None,
        },
        _ => None,
    };
    std::iter::successors(Some(ty), inner).take(DEEPEST).last().unwrap_or(ty)
}

/// The type at a pointer. Of a union or a type of the user's, nothing is known.
fn type_at<'a>(ty: &'a Ty, at: &str, models: &'a [Model]) -> Option<&'a Ty> {
    let found = pointer::steps(at).try_fold(ty, |ty, step| match plain(ty, models) {
        Ty::List(item) => step.parse::<i64>().is_ok_and(|index| index >= -1).then_some(&**item),
        Ty::Map(value) => Some(&**value),
        Ty::Named(id) | Ty::Boxed(id) => match &models.get(*id)?.shape {
            Shape::Record { fields, .. } => match fields.iter().find(|field| field.wire_name == step) {
                Some(field) => Some(&field.value.ty),
                None => fields.iter().any(|field| field.role == Role::Rest).then_some(&ANY),
            },
            _ => Some(&ANY),
        },
        other => (*other == ANY).then_some(&ANY),
    });
    found.filter(|_| at.is_empty() || at.starts_with('/'))
}

/// The type of the items, if the operation has every place that is named.
fn check(paging: &Paging, operation: &Operation, models: &[Model]) -> Result<Ty, String> {
    let Paging { items, next, more, pages, cursor, page: number, offset, limit } = paging;
    let (_, body) = page(operation).ok_or("no success of this operation has a body with a schema")?;
    if [cursor, number, offset].into_iter().flatten().count() > 1 {
        return Err("only one of `cursor`, `page` and `offset` can lead to the next page".to_owned());
    }
    if cursor.is_some() && next.is_none() {
        return Err("nothing says where the response has the next cursor".to_owned());
    }
    let missing = |at: &String| format!("the response has nothing at `{at}`");
    // Where a document leaves out the link, servers still send it.
    let is_link = |at: &&String| cursor.is_none() && next.as_ref() == Some(at) && at.starts_with('/');
    for at in [next, more, pages].into_iter().flatten().filter(|at| !is_link(at)) {
        type_at(body, at, models).ok_or_else(|| missing(at))?;
    }
    for place in [cursor, number, offset, limit].into_iter().flatten() {
        let mut bodies = operation.body.iter().flat_map(|body| &body.content.representations);
        let is_there = match place.starts_with('/') {
            true => bodies.any(|it| {
                it.declared.media_types.iter().any(|media| media.contains("json"))
                    && type_at(&it.ty, place, models).is_some()
            }),
            false => is_parameter(operation, place),
        };
        if !is_there {
            return Err(format!("`{place}` is not in the request's query, headers or JSON body"));
        }
    }
    match plain(type_at(body, items, models).ok_or_else(|| missing(items))?, models) {
        Ty::List(item) => Ok((**item).clone()),
        &ANY => Ok(ANY),
        _ if items.is_empty() => {
            Err("the response is no list, and nothing says where it has its items".to_owned())
        }
        _ => Err(format!("the response has no list at `{items}`")),
    }
}

fn is_parameter(operation: &Operation, name: &str) -> bool {
    let mut all = operation.parameters.iter().map(|parameter| &parameter.declared);
    all.any(|it| it.name == name && matches!(it.location, ParameterIn::Query | ParameterIn::Header))
}

/// The pointer for a path such as `$.meta.next` or `$.data[-1].id`, which starts with `root`.
fn dotted(path: &str, root: &str) -> Result<String, String> {
    let rest =
        path.strip_prefix(root).map(|rest| rest.replace("(@.length-1)", "-1").replace("(@length-1)", "-1"));
    let rest =
        rest.map(|rest| rest.replace("[-1:]", "[-1]")).filter(|rest| !rest.contains(['*', '?', '(', ':']));
    let rest =
        rest.filter(|rest| !rest.contains("..")).ok_or(format!("`{path}` is no plain path from `{root}`"))?;
    let steps =
        rest.split(['.', '[', ']']).map(|step| step.trim_matches(['\'', '"'])).filter(|it| !it.is_empty());
    Ok(steps.map(|step| format!("/{}", pointer::escape(step))).collect())
}

fn speakeasy(stated: &Json, _: &Operation) -> Result<Paging, String> {
    let output =
        |key| stated.get("outputs").and_then(|all| all.text(key)).map(|it| dotted(it, "$")).transpose();
    let input = |role: &str| {
        let input = stated.list("inputs").iter().find(|input| input.text("type") == Some(role))?;
        let name = input.text("name")?;
        Some(if input.text("in") == Some("requestBody") {
            format!("/{}", pointer::escape(name))
        } else {
            name.to_owned()
        })
    };
    let common = Paging { items: output("results")?.unwrap_or_default(), ..Paging::default() };
    let paging = match stated.text("type") {
        Some("cursor") => Paging { cursor: input("cursor"), next: output("nextCursor")?, ..common },
        Some("url") => {
            return Ok(Paging { next: Some(output("nextUrl")?.ok_or("there is no `nextUrl`")?), ..common });
        }
        Some("offsetLimit") => {
            let (page, limit, pages) = (input("page"), input("limit"), output("numPages")?);
            Paging { offset: input("offset").filter(|_| page.is_none()), page, limit, pages, ..common }
        }
        _ => return Err("its `type` is not `cursor`, `offsetLimit` or `url`".to_owned()),
    };
    let is_led = paging.cursor.is_some() || paging.page.is_some() || paging.offset.is_some();
    is_led.then_some(paging).ok_or_else(|| "no input leads to the next page".to_owned())
}

fn fern(stated: &Json, operation: &Operation) -> Result<Paging, String> {
    let output = |key| stated.text(key).map(|path| dotted(path, "$response")).transpose();
    let input = |key| {
        let place =
            |path: &str| match path.strip_prefix("$request.").filter(|name| is_parameter(operation, name)) {
                Some(name) => Ok(name.to_owned()),
                None => dotted(path, "$request"),
            };
        stated.text(key).map(place).transpose()
    };
    let common = Paging {
        items: output("results")?.unwrap_or_default(),
        more: output("has-next-page")?,
        ..Paging::default()
    };
    Ok(match (input("cursor")?, input("offset")?, output("next_uri")?.or(output("next_path")?)) {
        (cursor @ Some(_), ..) => Paging { cursor, next: output("next_cursor")?, ..common },
        // With a `step`, the offset counts items. Without one, it counts pages.
        (_, offset @ Some(_), _) if stated.get("step").is_some() => Paging { offset, ..common },
        (_, page @ Some(_), _) => Paging { page, ..common },
        (.., next @ Some(_)) => Paging { next, ..common },
        _ => return Err("it has no `cursor`, `offset`, `next_uri` or `next_path`".to_owned()),
    })
}

fn azure(stated: &Json, operation: &Operation) -> Result<Paging, String> {
    let at = |name: &str| format!("/{}", pointer::escape(name));
    let is_list = page(operation).is_some_and(|(_, body)| matches!(body, Ty::List(_)));
    let items = if is_list { String::new() } else { at(stated.text("itemName").unwrap_or("value")) };
    if stated.text("operationName").is_some() {
        return Err("its further pages are those of another operation".to_owned());
    }
    Ok(Paging { items, next: stated.text("nextLinkName").map(at), ..Paging::default() })
}
