//! The commonest kind of pattern, such as `^[A-Z]{3}-[0-9]+$`, matched without a regex engine.

use regex_syntax::hir::{Class, Hir, HirKind, Look};

/// A pattern that is a row of repeated classes of characters, from the start of the text to its end.
pub(super) struct Runs(Vec<Run>);

struct Run {
    /// By byte. Only ASCII characters are ever members.
    members: [bool; 256],
    least: usize,
    most: usize,
}

impl Runs {
    /// `None` for a regex of any other kind.
    pub(super) fn new(regex: &str) -> Option<Self> {
        const MOST: usize = 16;
        let parsed = regex_syntax::parse(regex).ok()?;
        let HirKind::Concat(parts) = parsed.kind() else { return None };
        let [start, parts @ .., end] = parts.as_slice() else { return None };
        if !matches!((start.kind(), end.kind()), (HirKind::Look(Look::Start), HirKind::Look(Look::End))) {
            return None;
        }
        let mut runs = Vec::new();
        for part in parts {
            match part.kind() {
                HirKind::Literal(text) => runs.extend(text.0.iter().map(|byte| Run::of_byte(*byte))),
                HirKind::Repetition(repeated) => {
                    let most = repeated.max.map_or(usize::MAX, |most| most as usize);
                    runs.push(Run { least: repeated.min as usize, most, ..Run::of_one(&repeated.sub)? });
                }
                _ => runs.push(Run::of_one(part)?),
            }
        }
        (runs.len() <= MOST).then_some(Self(runs))
    }

    /// Lets each run take all that it can. A text that passes matches; one that fails still may.
    #[inline]
    pub(super) fn accept(&self, text: &str) -> bool {
        let mut rest = text.as_bytes();
        for run in &self.0 {
            let count =
                rest.iter().take(run.most).take_while(|byte| run.members[usize::from(**byte)]).count();
            if count < run.least {
                return false;
            }
            rest = rest.get(count..).unwrap_or_default();
        }
        rest.is_empty()
    }
}

impl Run {
    fn once(has: impl Fn(u8) -> bool) -> Self {
        Self { members: std::array::from_fn(|byte| byte < 128 && has(byte as u8)), least: 1, most: 1 }
    }

    fn of_byte(byte: u8) -> Self {
        Self::once(|other| other == byte)
    }

    /// The run of what matches one character.
    fn of_one(part: &Hir) -> Option<Self> {
        match part.kind() {
            HirKind::Literal(text) => <[u8; 1]>::try_from(&*text.0).ok().map(|[byte]| Self::of_byte(byte)),
            HirKind::Class(Class::Unicode(class)) => Some(Self::once(|byte| {
                class.iter().any(|range| (range.start()..=range.end()).contains(&byte.into()))
            })),
            _ => None,
        }
    }
}
