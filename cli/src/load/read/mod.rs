//! From a file's bytes to a tree. The content decides the encoding and the syntax, not the name.
//!
//! `text` decodes the bytes, and `json` or `yaml` parses them. None of them knows OpenAPI, and the tree
//! keeps no positions: the report finds those again, if it has to show one.

mod fault;
mod json;
mod repeats;
mod text;
mod yaml;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use specus_common::{Json, pointer};

pub(super) use self::fault::MAX_DEPTH;
use self::fault::{Fault, MAX_BYTES};
use self::repeats::Repeats;
use crate::report::{FileId, Place, Report, Source, Syntax};

/// Why a file gave no tree. The caller knows whether that is an error or only worth a warning.
#[derive(Debug, Clone)]
pub(super) struct Unreadable {
    pub place: Place,
    pub message: String,
    pub help: Option<&'static str>,
}

impl Unreadable {
    pub fn report(self, report: &mut Report) -> crate::report::Failed {
        let diagnostic = report.error_at(self.place, self.message);
        if let Some(help) = self.help {
            diagnostic.help(help);
        }
        crate::report::Failed
    }
}

/// The bytes of a file, within the limit.
pub(super) fn bytes(path: &Path, report: &mut Report) -> Result<Vec<u8>, Unreadable> {
    let read = |report: &mut Report| {
        if let Some(bytes) = report.sources.archive.as_ref().map_or(Ok(None), |it| it.read(path))? {
            return bounded(bytes.as_slice(), bytes.len() as u64);
        }
        let file = File::open(path)?;
        report.sources.depend_on(path);
        let size = file.metadata()?.len();
        let bytes = bounded(file, size)?;
        if let Some(contents) = &mut report.sources.contents {
            contents.push((path.to_owned(), bytes.clone()));
        }
        Ok(bytes)
    };
    read(report).map_err(|error| cannot_read(&path.display().to_string(), &error))
}

/// The bytes of standard input, within the limit.
pub(super) fn stdin() -> Result<Vec<u8>, Unreadable> {
    bounded(io::stdin().lock(), 0).map_err(|error| cannot_read("<stdin>", &error))
}

fn bounded(reader: impl Read, size: u64) -> io::Result<Vec<u8>> {
    let too_large = || io::Error::other(format!("it is larger than the limit of {} MiB", MAX_BYTES >> 20));
    if size > MAX_BYTES {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(size as usize + 1);
    reader.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_BYTES { Err(too_large()) } else { Ok(bytes) }
}

fn cannot_read(name: &str, error: &io::Error) -> Unreadable {
    let cause = match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".to_owned(),
        io::ErrorKind::IsADirectory => "it is a folder".to_owned(),
        _ => error.to_string(),
    };
    Unreadable { place: Place::Nowhere, message: format!("cannot read `{name}`: {cause}"), help: None }
}

/// Parses JSON or YAML.
pub(super) fn tree(name: &str, bytes: Vec<u8>, report: &mut Report) -> Result<(FileId, Json), Unreadable> {
    add_source(name, bytes, report, |source, report| {
        // The YAML scanner needs the last line to be ended.
        if !source.text.ends_with('\n') {
            source.text.push('\n');
        }
        let (tree, Repeats(repeats)) = parse(source, report)?;
        for at in repeats {
            let key = pointer::steps(&at).last().unwrap_or_default().into_owned();
            let place = Place::Value(report.sources.next_id(), at);
            report
                .warn_at(
                    "repeated-key",
                    place,
                    format!("the key `{key}` is repeated, and its last value counts"),
                )
                .help("remove or rename one of them");
        }
        Ok(tree)
    })
}

/// Takes the whole file as one string.
pub(super) fn prose(name: &str, bytes: Vec<u8>, report: &mut Report) -> Result<(FileId, Json), Unreadable> {
    add_source(name, bytes, report, |source, _| Ok(source.text.as_str().into()))
}

fn add_source(
    name: &str,
    bytes: Vec<u8>,
    report: &mut Report,
    read: impl FnOnce(&mut Source, &mut Report) -> Result<Json, Fault>,
) -> Result<(FileId, Json), Unreadable> {
    let (text, doubt) = text::decode(bytes);
    let name =
        report.sources.archive.as_ref().map_or_else(|| name.into(), |it| format!("{}:{name}", it.name()));
    let mut source = Source { name, text, syntax: Syntax::Text };
    let tree = match doubt {
        Some(text::Doubt::Broken(fault)) => Err(fault),
        Some(text::Doubt::Guessed(byte)) => {
            let place = Place::Byte(report.sources.next_id(), byte);
            report
                .warn_at("encoding", place, "the file is not UTF-8, and is read as Windows-1252")
                .help("if this character looks wrong, save the file as UTF-8");
            read(&mut source, report)
        }
        None => read(&mut source, report),
    };
    let file = report.sources.add(source);
    let unreadable =
        |Fault { byte, message, help }| Unreadable { place: Place::Byte(file, byte), message, help };
    tree.map(|tree| (file, tree)).map_err(unreadable)
}

fn parse(source: &mut Source, report: &mut Report) -> Result<(Json, Repeats), Fault> {
    source.syntax = Syntax::Yaml;
    let start = source.text.trim_start();
    if start.starts_with("```") {
        let fault = Fault::new(source.text.len() - start.len(), "the document is inside a Markdown fence");
        return Err(fault.help("remove this line, and the one that closes it"));
    }
    if !start.starts_with(['{', '[']) && !start.starts_with("//") && !start.starts_with("/*") {
        return yaml::parse(source);
    }
    let fault = match json::parse(&source.text) {
        Ok(parsed) => {
            source.syntax = Syntax::Json;
            return Ok(parsed);
        }
        Err(fault) => fault,
    };
    // YAML reads much broken JSON without complaint, and wrongly: `tru` or a comment becomes a string.
    // So it gets its turn only where the text may be meant as YAML, or the reading is beyond doubt.
    match fault {
        (json::YamlChance::TrailingComma, fault) => {
            let parsed = yaml::parse(source).map_err(|_| Fault::new(fault.byte, &fault.message))?;
            let place = Place::Byte(report.sources.next_id(), fault.byte);
            report.warn_at(
                "trailing-comma",
                place,
                "JSON allows no comma before this; the file is read as YAML",
            );
            Ok(parsed)
        }
        (json::YamlChance::BareKey, fault) => yaml::parse(source).map_err(|_| fault),
        (json::YamlChance::Other, fault)
            if source.name.ends_with(".yaml") || source.name.ends_with(".yml") =>
        {
            yaml::parse(source).map_err(|_| fault)
        }
        (json::YamlChance::Other | json::YamlChance::Final, fault) => Err(fault),
    }
}
