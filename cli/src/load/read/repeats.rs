//! The keys that an object of a file has twice, which both parsers note in the same way.

use specus_common::pointer;

/// The pointers of repeated keys. Each is built as the parser unwinds, so a clean file pays nothing.
#[derive(Default)]
pub(super) struct Repeats(pub Vec<String>);

impl Repeats {
    /// Far more than are ever shown.
    const MOST: usize = 1000;

    pub fn found(&mut self, key: &str) {
        if self.0.len() < Self::MOST {
            self.0.push(format!("/{}", pointer::escape(key)));
        }
    }

    /// Those from the `first` on were found below `step`.
    pub fn below(&mut self, first: usize, step: impl std::fmt::Display) {
        for repeat in self.0.iter_mut().skip(first) {
            repeat.insert_str(0, &format!("/{}", pointer::escape(&step.to_string())));
        }
    }
}
