//! A cursor in JSON text. It is `Copy`, so going back to try another member of a union is free.

use std::borrow::Cow;

use specus_common::Number;

/// The text is not JSON at the cursor.
pub(super) struct Malformed;

#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    pub(super) text: &'a str,
    pub(super) at: usize,
}

/// A number as it was written.
#[derive(Clone, Copy)]
pub(in crate::model) struct Numeral<'a> {
    pub(in crate::model) text: &'a str,
    /// Its value, where it is a plain integer of up to 18 digits.
    pub(in crate::model) small: Option<i64>,
}

/// How many bytes at the start need no escape within a JSON string.
#[inline]
pub(in crate::model) fn plain_run(bytes: &[u8]) -> usize {
    const ONES: u64 = u64::MAX / 255;
    let below = |word: u64, bound: u8| word.wrapping_sub(ONES * u64::from(bound)) & !word;
    let equal = |word: u64, byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
    // Eight bytes at once. Only the lowest flag is exact, and only it is used.
    let special = |word: &[u8; 8]| {
        let word = u64::from_le_bytes(*word);
        let flags = (below(word, 0x20) | equal(word, b'"') | equal(word, b'\\')) & (ONES << 7);
        (flags != 0).then(|| flags.trailing_zeros() as usize / 8)
    };
    for (index, word) in bytes.as_chunks::<8>().0.iter().enumerate() {
        if let Some(at) = special(word) {
            return index * 8 + at;
        }
    }
    match bytes.last_chunk() {
        // It overlaps bytes that are known to be plain.
        Some(word) => special(word).map_or(bytes.len(), |at| bytes.len() - 8 + at),
        None => bytes.iter().take_while(|byte| **byte >= 0x20 && **byte != b'"' && **byte != b'\\').count(),
    }
}

/// A number of at most 15 digits and no exponent, as nearly all are.
#[derive(Clone, Copy)]
pub(super) struct Short {
    pub(super) digits: i64,
    /// How many of the digits follow the point.
    pub(super) decimals: usize,
    /// Of its text.
    pub(super) length: usize,
}

impl Short {
    /// The one that the bytes begin with. `None` says nothing about them.
    #[inline]
    pub(super) fn read(bytes: &[u8]) -> Option<Self> {
        let sign = usize::from(bytes.first() == Some(&b'-'));
        let (mut digits, mut at) = (0_i64, sign);
        let mut run = |at: &mut usize| {
            let start = *at;
            while let Some(digit @ b'0'..=b'9') = bytes.get(*at) {
                digits = digits.wrapping_mul(10).wrapping_add(i64::from(digit - b'0'));
                *at += 1;
            }
            Some(*at - start).filter(|count| *count > 0)
        };
        let whole = run(&mut at)?;
        let mut decimals = 0;
        if bytes.get(at) == Some(&b'.') {
            at += 1;
            decimals = run(&mut at)?;
        }
        let unusual = whole + decimals > 15
            || matches!(bytes.get(at), Some(b'e' | b'E'))
            || whole > 1 && bytes.get(sign) == Some(&b'0')
            || sign == 1 && digits == 0;
        (!unusual).then(|| Self { digits: if sign == 1 { -digits } else { digits }, decimals, length: at })
    }

    /// The nearest float: both operands are exact, so the division rounds only once.
    #[inline]
    pub(super) fn float(self) -> f64 {
        const POWERS: [f64; 16] =
            [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
        self.digits as f64 / POWERS[self.decimals % POWERS.len()]
    }
}

impl<'a> Reader<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    #[inline]
    pub(super) fn rest(&self) -> &'a [u8] {
        self.text.as_bytes().get(self.at..).unwrap_or_default()
    }

    #[inline]
    fn byte(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    /// The text from `start` up to the cursor.
    #[inline]
    pub(super) fn since(&self, start: usize) -> &'a str {
        self.text.get(start..self.at).unwrap_or_default()
    }

    /// The next byte that is not white space.
    #[inline]
    pub(super) fn peek(&mut self) -> Option<u8> {
        loop {
            match self.byte() {
                Some(b' ' | b'\n' | b'\r' | b'\t') => self.at += 1,
                other => return other,
            }
        }
    }

    #[inline]
    pub(super) fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    /// Steps over exactly these bytes, if they are next.
    #[inline]
    pub(super) fn eat_all(&mut self, bytes: &[u8]) -> bool {
        let found = self.rest().starts_with(bytes);
        if found {
            self.at += bytes.len();
        }
        found
    }

    /// Reads a string whose opening quote is next.
    #[inline]
    pub(super) fn string(&mut self) -> Result<Cow<'a, str>, Malformed> {
        self.at += 1;
        let start = self.at;
        self.at += plain_run(self.rest());
        let plain = self.since(start);
        if self.byte() == Some(b'"') {
            self.at += 1;
            return Ok(Cow::Borrowed(plain));
        }
        self.escaped(plain.to_owned()).map(Cow::Owned)
    }

    fn escaped(&mut self, mut text: String) -> Result<String, Malformed> {
        while self.eat_all(b"\\") {
            let sign = self.byte().ok_or(Malformed)?;
            self.at += 1;
            text.push(match sign {
                b'"' | b'\\' | b'/' => char::from(sign),
                b'b' => '\u{8}',
                b'f' => '\u{c}',
                b'n' => '\n',
                b'r' => '\r',
                b't' => '\t',
                b'u' => self.code_point()?,
                _ => return Err(Malformed),
            });
            if self.byte() != Some(b'\\') {
                let start = self.at;
                self.at += plain_run(self.rest());
                text.push_str(self.since(start));
            }
        }
        if self.eat_all(b"\"") { Ok(text) } else { Err(Malformed) }
    }

    fn code_point(&mut self) -> Result<char, Malformed> {
        let first = self.code_unit()?;
        let second =
            if (0xD800..0xDC00).contains(&first) && self.eat_all(b"\\u") { self.code_unit()? } else { 0 };
        char::decode_utf16([first, second]).next().and_then(Result::ok).ok_or(Malformed)
    }

    fn code_unit(&mut self) -> Result<u16, Malformed> {
        let digits = self.rest().first_chunk::<4>().ok_or(Malformed)?;
        self.at += 4;
        let add = |unit: u16, digit: &u8| Some(unit << 4 | char::from(*digit).to_digit(16)? as u16);
        digits.iter().try_fold(0, add).ok_or(Malformed)
    }

    /// Reads a number whose first byte is next.
    #[inline]
    pub(super) fn number(&mut self) -> Result<Numeral<'a>, Malformed> {
        let start = self.at;
        let negative = self.eat_all(b"-");
        let leading_zero = self.byte() == Some(b'0');
        let (value, count) = self.digits()?;
        if leading_zero && count > 1 {
            return Err(Malformed);
        }
        let mut small = (count <= 18).then(|| if negative { -value } else { value });
        if self.eat_all(b".") {
            self.digits()?;
            small = None;
        }
        if matches!(self.byte(), Some(b'e' | b'E')) {
            self.at += 1;
            self.at += usize::from(matches!(self.byte(), Some(b'+' | b'-')));
            self.digits()?;
            small = None;
        }
        Ok(Numeral { text: self.since(start), small })
    }

    /// Reads one or more digits: their value, which wraps, and their count.
    #[inline]
    fn digits(&mut self) -> Result<(i64, usize), Malformed> {
        let (start, mut value) = (self.at, 0_i64);
        while let Some(digit @ b'0'..=b'9') = self.byte() {
            value = value.wrapping_mul(10).wrapping_add(i64::from(digit - b'0'));
            self.at += 1;
        }
        if self.at == start { Err(Malformed) } else { Ok((value, self.at - start)) }
    }
}

impl<'a> Numeral<'a> {
    /// The number that a parameter's whole text is.
    #[inline]
    pub(super) fn parse(text: &'a str) -> Option<Self> {
        let mut reader = Reader::new(text);
        reader.number().ok().filter(|_| reader.at == text.len())
    }

    /// Its value as exactly as it can be kept, unless it is beyond all floats.
    #[inline]
    pub(super) fn exact(&self) -> Option<Number> {
        let whole = match self.small {
            Some(small) => Some(small.into()),
            None if self.text.len() > 18 => self.text.parse().ok(),
            None => None,
        };
        whole.map(Number::Int).or_else(|| self.float().map(Number::Float))
    }

    /// The nearest float, unless it is beyond them all.
    #[inline]
    pub(in crate::model) fn float(&self) -> Option<f64> {
        match self.small {
            Some(small) => Some(small as f64),
            None => self.text.parse().ok().filter(|value: &f64| value.is_finite()),
        }
    }
}
