//! Looks for a key in an object that is about to be read properly, and so checks nothing.

use super::Reader;
use super::reader::plain_run;

/// Objects within objects may each be skimmed, so this bounds how often one byte is.
const DEEPEST: usize = 8;

impl Reader<'_> {
    /// Moves from the brace of an object to the value of a key. `None` says nothing about the object, and leaves
    /// the cursor where it gave up.
    #[inline]
    pub fn skim_to(&mut self, key: &str) -> Option<()> {
        loop {
            self.at += 1;
            let is_found = self.plain_string()? == key;
            self.eat(b':').then_some(())?;
            if is_found {
                return Some(());
            }
            self.skim_to_comma()?;
        }
    }

    fn skim_to_comma(&mut self) -> Option<()> {
        let mut depth: usize = 0;
        loop {
            match self.peek()? {
                b',' if depth == 0 => return Some(()),
                b'"' => self.at += 1 + written_length(self.rest().get(1..)?)?,
                b'{' | b'[' if depth == DEEPEST => return None,
                b'{' | b'[' => depth += 1,
                b'}' | b']' => depth = depth.checked_sub(1)?,
                _ => {}
            }
            self.at += 1;
        }
    }
}

/// The length of a string as it is written, from behind its opening quote. Its escapes are not checked.
#[inline]
fn written_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 0;
    loop {
        at += plain_run(bytes.get(at..)?);
        match bytes.get(at)? {
            b'"' => return Some(at),
            b'\\' => at += 2,
            _ => return None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_key_of_the_object_itself_is_found() {
        let found = |text: &'static str| {
            let mut reader = Reader::new(text);
            reader.skim_to("k").and_then(|()| reader.plain_string())
        };
        assert_eq!(found(r#"{ "a" : {"k": "x"}, "b": ["\\", "\",\"k\":\"y", 1], "k" : "é" }"#), Some("é"));
        assert_eq!(found(r#"{"a": 1}, "k": "x""#), None);
        // An escaped key might be the one, and would then count.
        assert_eq!(found(r#"{"\u006b": "x", "k": "y"}"#), None);
        assert_eq!(found(r#"{"a": [[[[[[[[[]]]]]]]]], "k": "x"}"#), None);
    }
}
