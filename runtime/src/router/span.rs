//! A path variable that takes several segments, as in Google's `/v1/{name=shelves/*/books/*}`.

use std::cmp::Reverse;

use percent_encoding::percent_decode_str;

/// The segments that a variable takes, and the literal text behind it in the last of them.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Span {
    /// Each is literal text, `*` for any one segment, or `**` for one or more.
    parts: Vec<String>,
    suffix: String,
}

/// The work of looking at one segment, beyond its bytes.
const SEGMENT_STEPS: u64 = 50;

impl Span {
    pub(super) fn new(segments: &str, suffix: &str) -> Self {
        Self { parts: segments.split('/').map(str::to_owned).collect(), suffix: suffix.to_owned() }
    }

    /// Sorts the more literal first.
    pub(super) fn rank(&self) -> impl Ord + use<> {
        let count =
            |wanted: &[&str]| self.parts.iter().filter(|part| wanted.contains(&part.as_str())).count();
        (Reverse(self.suffix.len()), Reverse(self.parts.len() - count(&["*", "**"])), count(&["**"]))
    }

    /// Whether it says more of its first segment than a plain variable does, and so is tried before one.
    pub(super) fn is_specific(&self) -> bool {
        self.parts.first().is_some_and(|first| !first.starts_with('*')) || !self.suffix.is_empty()
    }

    /// Each way in which it can take the start of a path, the shortest first: the length of the variable, and
    /// where its last segment ends. It spends from `steps`, and finds none once they are gone.
    pub(super) fn ends(&self, path: &str, steps: &mut u64) -> Vec<(usize, usize)> {
        // The numbers of parts that the segments so far can have matched.
        let (mut states, mut ends, mut start) = (vec![0], Vec::new(), 0);
        for raw in path.split('/').take_while(|raw| !raw.is_empty()) {
            *steps = steps.saturating_sub((SEGMENT_STEPS + raw.len() as u64) * states.len() as u64);
            if *steps == 0 {
                return Vec::new();
            }
            let last = raw.strip_suffix(self.suffix.as_str()).filter(|text| !text.is_empty());
            if let Some(text) = last.filter(|text| self.after(&states, text).contains(&self.parts.len())) {
                ends.push((start + text.len(), start + raw.len()));
            }
            (states, start) = (self.after(&states, raw), start + raw.len() + 1);
            if states.is_empty() {
                break;
            }
        }
        ends
    }

    /// The states after one more segment. Clients that know nothing of spans escape the slashes, so those
    /// count too.
    fn after(&self, states: &[usize], raw: &str) -> Vec<usize> {
        let text = percent_decode_str(raw).decode_utf8_lossy();
        let mut next = self.step(states, &text);
        if text.contains('/') {
            next.extend(text.split('/').fold(states.to_vec(), |states, piece| self.step(&states, piece)));
            next.sort_unstable();
            next.dedup();
        }
        next
    }

    fn step(&self, states: &[usize], text: &str) -> Vec<usize> {
        let part = |index: usize| self.parts.get(index).map(String::as_str);
        let stays = |state: usize| state.checked_sub(1).and_then(part) == Some("**");
        let advances = |state: usize| part(state).is_some_and(|part| ["*", "**", text].contains(&part));
        let next = states
            .iter()
            .flat_map(|&state| [stays(state).then_some(state), advances(state).then_some(state + 1)]);
        let mut next: Vec<usize> = next.flatten().filter(|_| !text.is_empty()).collect();
        next.dedup();
        next
    }
}
