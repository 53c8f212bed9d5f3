//! Static files.

use std::fmt;
use std::fs::File;
use std::io::{self, ErrorKind, SeekFrom};
use std::ops::Range;
use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;

use http::header::{self, HeaderValue};
use http::{Method, StatusCode};
use httpdate::HttpDate;
use tokio::io::{AsyncReadExt, AsyncSeekExt};

use specus_core::ByteStream;

use crate::channel::{Controller, Offer, Outcome, Placement};
use crate::message::{Rejection, Request, Response, Result};

type Selector = Box<dyn Fn(&str) -> bool + Send + Sync>;

/// Serves the route's remaining path from a folder, and `index.html` for a folder within it.
///
/// Nothing outside the folder is served, whatever the spelling or symbolic link. All that is inside it
/// is, names that begin with a dot too.
///
/// ```
/// # use specus::{FileController, Router};
/// # let mut router = Router::new();
/// let files = FileController::new("public")
///     .cache_control_if(|path| path.starts_with("assets/"), "max-age=31536000, immutable")
///     .cache_control("no-cache");
/// router.route("/[*]").link(files);
/// ```
#[must_use]
pub struct FileController {
    folder: PathBuf,
    policies: Vec<(Selector, String)>,
}

/// A file that may be served.
struct Found {
    file: File,
    /// Below the folder, as the request spelled it.
    name: String,
    length: u64,
    modified: Option<HttpDate>,
}

impl FileController {
    /// Serves the files under `folder`.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into(), policies: Vec::new() }
    }

    /// Sets `Cache-Control` for the files that no earlier policy covers.
    pub fn cache_control(self, value: impl Into<String>) -> Self {
        self.cache_control_if(|_| true, value)
    }

    /// Sets `Cache-Control` for some files, chosen by their path below the folder, such as
    /// `docs/index.html`. The first policy that fits a file holds.
    pub fn cache_control_if(
        mut self,
        fits: impl Fn(&str) -> bool + Send + Sync + 'static,
        value: impl Into<String>,
    ) -> Self {
        self.policies.push((Box::new(fits), value.into()));
        self
    }
}

impl Controller for FileController {
    async fn handle(&self, request: &mut Request) -> Result<Outcome> {
        if !matches!(*request.method(), Method::GET | Method::HEAD) {
            return Err(Rejection::method_not_allowed([Method::GET]).into());
        }
        let (folder, name) = (self.folder.clone(), request.remaining_path().unwrap_or_default().into_owned());
        let found = match tokio::task::spawn_blocking(move || open(&folder, name)).await? {
            Ok(found) => found,
            Err(error) if is_absence(&error) => return Ok(Response::not_found().into()),
            Err(error) => return Err(error.into()),
        };
        let policy = self.policies.iter().find(|(fits, _)| fits(&found.name));
        let modified = found.modified;
        let mut response = respond(request, found).await?;
        if let Some((_, value)) = policy {
            response.set_header(header::CACHE_CONTROL, value);
        }
        if let Some(modified) = modified {
            response.set_header(header::LAST_MODIFIED, modified.to_string());
        }
        Ok(response.into())
    }

    fn did_add_to_channel(&self) {
        // Not a startup error: a build may be about to make it.
        if !self.folder.is_dir() {
            tracing::warn!(folder = ?self.folder, "the folder of static files does not exist");
        }
    }

    fn __inspect(&self, placement: &mut Placement<'_>) {
        if !placement.has_wildcard {
            placement.error("a `FileController` needs a route that ends in `*` or `[*]`");
        }
        for (_, value) in self.policies.iter().filter(|(_, value)| HeaderValue::try_from(value).is_err()) {
            placement.error(format_args!("{value:?} cannot be sent as `Cache-Control`"));
        }
    }

    fn __offer(&self, _: &Request, offer: &mut Offer) {
        offer.methods([Method::GET]);
        ["if-modified-since", "if-range"].into_iter().for_each(|name| offer.header(name));
    }
}

fn open(folder: &Path, mut name: String) -> io::Result<Found> {
    let plain = |segment: &str| {
        let mut parts = Path::new(segment).components();
        matches!((parts.next(), parts.next()), (Some(Component::Normal(_)), None))
            && !segment.contains(['\\', '\0'])
    };
    if !name.is_empty() && !name.split('/').all(plain) {
        return Err(ErrorKind::NotFound.into());
    }
    let folder = folder.canonicalize()?;
    if folder.join(&name).is_dir() {
        name += if name.is_empty() { "index.html" } else { "/index.html" };
    }
    // A loop of links is as absent as a missing file, and has no stable kind of error.
    let path = folder.join(&name).canonicalize().map_err(|_| ErrorKind::NotFound)?;
    // Checked before opening, which would block on a pipe.
    if !path.starts_with(&folder) || !path.is_file() {
        return Err(ErrorKind::NotFound.into());
    }
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    // HTTP can state no time before 1970, and must state none in the future.
    let modified = metadata.modified().ok().filter(|time| *time >= SystemTime::UNIX_EPOCH);
    let modified = modified.map(|time| time.min(SystemTime::now()).into());
    Ok(Found { file, name, length: metadata.len(), modified })
}

fn is_absence(error: &io::Error) -> bool {
    use ErrorKind::{InvalidFilename, InvalidInput, NotADirectory, NotFound, PermissionDenied};
    matches!(error.kind(), NotFound | NotADirectory | InvalidFilename | InvalidInput | PermissionDenied)
}

async fn respond(request: &Request, found: Found) -> Result<Response> {
    let Found { file, name, length, modified } = found;
    let date = |name| request.header(name)?.parse::<HttpDate>().ok();
    let has = |name| request.headers().contains_key(name);
    let unchanged =
        modified.zip(date(header::IF_MODIFIED_SINCE)).is_some_and(|(ours, theirs)| ours <= theirs);
    if unchanged && !has(header::IF_NONE_MATCH) {
        return Ok(Response::not_modified());
    }

    let same_file = !has(header::IF_RANGE) || (modified.is_some() && date(header::IF_RANGE) == modified);
    let asked = request.header(header::RANGE).filter(|_| same_file && request.method() == Method::GET);
    let (response, range) = match asked.and_then(|text| byte_range(text, length)) {
        None => (Response::new(StatusCode::OK), 0..length),
        Some(range) if range.is_empty() => {
            let refusal = Rejection::new(StatusCode::RANGE_NOT_SATISFIABLE, "the range is outside the file");
            return Err(Response::from(refusal)
                .with_header(header::CONTENT_RANGE, format!("bytes */{length}"))
                .into());
        }
        Some(range) => {
            let place = format!("bytes {}-{}/{length}", range.start, range.end - 1);
            (Response::new(StatusCode::PARTIAL_CONTENT).with_header(header::CONTENT_RANGE, place), range)
        }
    };

    let mut file = tokio::fs::File::from_std(file);
    if range.start > 0 {
        file.seek(SeekFrom::Start(range.start)).await?;
    }
    let count = range.end - range.start;
    let media_type = mime_guess::from_path(&name).first_raw().unwrap_or("application/octet-stream");
    let charset = if media_type.starts_with("text/") { "; charset=utf-8" } else { "" };
    Ok(response
        .with_body(ByteStream::from_reader(file.take(count)).with_length(count))
        .with_content_type(format!("{media_type}{charset}"))
        .with_header(header::ACCEPT_RANGES, HeaderValue::from_static("bytes"))
        .with_header(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff")))
}

/// The bytes that a `Range` header asks for, empty if the file has none of them. `None` for a header
/// that is malformed or lists several ranges, which HTTP lets a server answer with the whole file.
fn byte_range(header: &str, length: u64) -> Option<Range<u64>> {
    let (_, range) = header.split_once('=').filter(|(unit, _)| unit.eq_ignore_ascii_case("bytes"))?;
    let number = |text: &str| {
        let digits = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        digits.then(|| text.parse().unwrap_or(u64::MAX))
    };
    match range.trim().split_once('-')? {
        ("", last) => Some(length.saturating_sub(number(last)?)..length),
        (first, "") => Some(number(first)?..length),
        (first, last) => {
            let (first, last) = (number(first)?, number(last)?);
            (first <= last).then(|| first..last.saturating_add(1).min(length))
        }
    }
}

impl fmt::Debug for FileController {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FileController").field("folder", &self.folder).finish_non_exhaustive()
    }
}
