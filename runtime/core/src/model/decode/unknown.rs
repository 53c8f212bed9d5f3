//! Lets a tolerant reading keep a constant or a tag that an enum does not list.

use super::prefilter::Prefilter;
use super::{Decoded, Decoder, Invalid, Next, Strictness};
use crate::model::{Declaration, Kinds, Rules};

impl Decoder<'_> {
    /// As [`enumeration`](Self::enumeration), but a value that is to be kept stays unread, and gives the
    /// index behind the last constant's.
    pub fn open_enumeration(&mut self, declaration: &'static Declaration, rules: &Rules) -> usize {
        if !self.tolerates() {
            return self.enumeration(declaration, rules);
        }
        let (start, mut index) = (self.mark(), usize::MAX);
        let is_listed = self.quietly(Strictness::Tolerant, &mut |decoder| {
            index = decoder.enumeration(declaration, rules);
            if index == usize::MAX { Err(Invalid) } else { Ok(()) }
        });
        match is_listed {
            Ok(false) if self.rewind(start).is_ok() => declaration.plan().members.len(),
            _ => index,
        }
    }

    /// Whether an object is next that is to be kept, since no member of the union takes its tag.
    pub fn has_unknown_tag(&mut self, declaration: &'static Declaration) -> Decoded<bool> {
        if !self.tolerates() || !matches!(self.next()?, Next::Of(Kinds::OBJECT)) {
            return Ok(false);
        }
        let prefilter = Prefilter::of(declaration.plan());
        let Some(Some(Some(tag))) = self.look_ahead(prefilter, true)?.into_iter().next() else {
            return Ok(false);
        };
        let mut objects =
            prefilter.members.iter().filter(|it| it.kinds.has(Kinds::OBJECT)).map(|it| it.member);
        Ok(!objects.any(|member| member.tags.is_empty() || member.tags.iter().any(|own| *own == tag)))
    }
}
