//! From places to lines and columns, for any number of them in one pass over each file.

use std::collections::BTreeMap;
use std::ops::Range;

use memchr::memchr_iter;

use super::locate::Spans;
use super::{FileId, Place, Report, Source};

/// Where something is written. Lines and columns count from 1, and columns count characters.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Location {
    pub file: String,
    pub line: usize,
    pub column: usize,
    /// The JSON pointer within that file, unless the fault is in its syntax.
    pub pointer: Option<String>,
}

impl Report {
    /// The location of each place that has one. [`super::Origins::trace`] gives the place of a pointer.
    pub fn locate(&self, places: &[&Place]) -> Vec<Option<Location>> {
        let spans = self.spans(places);
        let mut order: Vec<_> =
            spans.iter().enumerate().filter_map(|(at, it)| Some((at, it.as_ref()?))).collect();
        order.sort_by_key(|(_, (source, span))| (std::ptr::from_ref(*source).addr(), span.start));

        // Counting on from the last place keeps many places in one large file, or on one long line, cheap.
        let mut found = vec![None; places.len()];
        for same_file in order.chunk_by(|(_, one), (_, next)| std::ptr::eq(one.0, next.0)) {
            let (mut counted, mut line, mut column) = (0, 1, 1);
            for (index, (source, span)) in same_file {
                let all = source.text.trim_end_matches('\n');
                let start = all.floor_char_boundary(span.start);
                let passed = all.get(counted..start).unwrap_or_default();
                line += memchr_iter(b'\n', passed.as_bytes()).count();
                column = match passed.rsplit_once('\n') {
                    Some((_, last)) => 1 + last.chars().count(),
                    None => column + passed.chars().count(),
                };
                counted = start;
                let pointer = places[*index].pointer().map(|(_, pointer)| pointer.to_owned());
                found[*index] = Some(Location { file: source.name.clone(), line, column, pointer });
            }
        }
        found
    }

    /// The file of each place, and its bytes there.
    pub(super) fn spans(&self, places: &[&Place]) -> Vec<Option<(&Source, Range<usize>)>> {
        let mut wanted: BTreeMap<FileId, Vec<&str>> = BTreeMap::new();
        for (file, pointer) in places.iter().filter_map(|place| place.pointer()) {
            wanted.entry(file).or_default().push(pointer);
        }
        let spans: BTreeMap<FileId, Spans<'_>> = wanted
            .into_iter()
            .filter_map(|(file, pointers)| {
                Some((file, Spans::find(self.sources.get(file)?, pointers.into_iter())))
            })
            .collect();
        let span = |place: &&Place| match place {
            Place::Value(file, pointer) => Some((self.sources.get(*file)?, spans.get(file)?.get(pointer))),
            Place::Key(file, pointer) => Some((self.sources.get(*file)?, spans.get(file)?.key(pointer))),
            Place::Byte(file, byte) => Some((self.sources.get(*file)?, *byte..*byte)),
            Place::Nowhere | Place::Node(_) => None,
        };
        places.iter().map(span).collect()
    }
}
