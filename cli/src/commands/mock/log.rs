//! What the mock prints to standard output: where it listens, its routes, and a line for each request.

use std::fmt::Write as _;
use std::io::Write as _;
use std::net::SocketAddr;
use std::sync::{Arc, OnceLock};

use specus::{Fault, Method, Rejection, Router, StatusCode, http};

use super::site::{Fit, Site, fit};
use crate::text::{counted, is_hidden};

/// The line of one request, until its status is known.
pub(super) struct Entry {
    method: Method,
    uri: http::Uri,
    reasons: Reasons,
}

/// Travels with a request, for its router to say why it was refused.
#[derive(Clone, Default)]
struct Reasons(Arc<OnceLock<String>>);

/// Has a router tell the reasons for its refusals, which stay as they are.
pub(super) fn listen_to(router: &mut Router) {
    router.debug_errors(true).format_rejections(|rejection, request| {
        if let Some(Reasons(reasons)) = request.attachment() {
            reasons.get_or_init(|| reasons_for(rejection));
        }
        rejection.to_problem()
    });
}

fn reasons_for(rejection: &Rejection) -> String {
    let reason = |fault: &Fault| match [fault.name.as_deref().unwrap_or_default(), fault.place()].concat() {
        place if place.is_empty() => format!("{} {}", fault.location.as_str(), fault.detail),
        place => format!("{} `{place}` {}", fault.location.as_str(), fault.detail),
    };
    match rejection.faults() {
        [] => rejection.detail().unwrap_or_default().to_owned(),
        faults => Vec::from_iter(faults.iter().map(reason)).join("; "),
    }
}

impl Entry {
    pub fn open<B>(request: &mut http::Request<B>) -> Self {
        let reasons = Reasons::default();
        request.extensions_mut().insert(reasons.clone());
        Self { method: request.method().clone(), uri: request.uri().clone(), reasons }
    }

    /// The query stays out, since it may hold a key.
    pub fn close(&self, status: StatusCode) {
        let mut line = format!("{} {} {}", status.as_u16(), self.method, self.uri.path());
        if let Some(reasons) = self.reasons.0.get().filter(|reasons| !reasons.is_empty()) {
            line.extend([": ", reasons]);
        }
        self::line(line);
    }
}

pub(super) fn line(text: String) {
    print(&(shown(text) + "\n"));
}

/// Says what is served. The last line tells a script that requests are taken, and at which port.
pub(super) fn announce(sites: &[Arc<Site>], address: SocketAddr, is_quiet: bool) {
    let mut text = String::new();
    for (index, site) in sites.iter().enumerate().filter(|_| !is_quiet) {
        describe(site, sites.get(..index).unwrap_or_default(), address, &mut text);
    }
    print(&format!("{text}Listening on http://{address}\n"));
}

fn describe(site: &Site, earlier: &[Arc<Site>], address: SocketAddr, text: &mut String) {
    let mut line = |line: String| _ = writeln!(text, "{}", shown(line));
    line(format!("{}: {}", site.title, counted(site.api.operations().count(), "operation")));
    for operation in site.api.operations() {
        let (method, path) = (operation.method(), operation.path());
        let has_it = |other: &&Arc<Site>| {
            let (method, bare) = (method.parse().unwrap_or_default(), other.routers.last());
            bare.is_some_and(|(_, router)| fit(router, &method, path) == Fit::Operation)
        };
        match earlier.iter().find(has_it) {
            Some(other) => {
                line(format!("  {method:<7} {path} (without a base path, {} answers)", other.title))
            }
            None => line(format!("  {method:<7} {path}")),
        }
    }
    let bases =
        Vec::from_iter(site.routers.iter().map(|(base, _)| base.as_str()).filter(|it| !it.is_empty()));
    if !bases.is_empty() {
        line(format!("Paths also answer under {}", bases.join(", ")));
    }
    line(format!("Documentation at http://{address}{}", site.page.0));
    line(String::new());
}

/// Text from a request or a document cannot begin a line, or steer the terminal.
fn shown(line: String) -> String {
    if !line.contains(is_hidden) {
        return line;
    }
    line.chars()
        .map(|it| if is_hidden(it) { it.escape_default().to_string() } else { it.to_string() })
        .collect()
}

/// A reader that has gone is no reason to stop serving.
pub(super) fn print(text: &str) {
    let _ = std::io::stdout().lock().write_all(text.as_bytes());
}
