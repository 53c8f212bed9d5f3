//! What a Server Object says of where an API is.

use crate::Json;

/// The path of a server's URL, such as `/v1`, or nothing for the root. A variable takes its default, and stays
/// in braces if it has none.
pub fn server_path(server: &Json) -> String {
    let mut url = server.text("url").unwrap_or_default().to_owned();
    for (name, variable) in server.members_of("variables") {
        if let Some(default) = variable.get("default") {
            let default = default.as_str().map_or_else(|| default.to_string(), str::to_owned);
            url = url.replace(&format!("{{{name}}}"), &default);
        }
    }
    let url = url.split(['?', '#']).next().unwrap_or_default();
    let (first, rest) = url.split_once('/').unwrap_or((url, ""));
    let path = match rest.strip_prefix('/') {
        Some(authority) => authority.split_once('/').map_or("", |(_, path)| path),
        // Many documents leave the scheme out, as in `shop.example/v1`. This also drops the `.` of `./v1`.
        None if first.contains(['.', ':', '{']) || first == "localhost" => rest,
        None => url,
    };
    match path.trim_matches('/') {
        "" => String::new(),
        path => format!("/{path}"),
    }
}
