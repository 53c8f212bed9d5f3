//! The one reader of JSON text, on which the tree's parser and the models' decoder are both built.
//!
//! It is our own because the decoder must go back to try another member of a union, needs a number's
//! digits for `multipleOf`, and is quickest when it compares the next key as it is spelled.

use std::borrow::Cow;
use std::fmt;

use super::Number;
use crate::scan::Class;

/// The text is not JSON at the cursor.
#[derive(Debug)]
pub struct Malformed;

/// Where a text stops being JSON. Lines and columns count from one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct SyntaxError {
    line: usize,
    column: usize,
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "not valid JSON at line {}, column {}", self.line, self.column)
    }
}

impl std::error::Error for SyntaxError {}

/// A cursor in JSON text. It is `Copy`, so going back is free.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    /// All of the text.
    pub text: &'a str,
    /// The offset of the next byte.
    pub at: usize,
}

/// A number as it was written.
#[derive(Clone, Copy)]
pub struct Numeral<'a> {
    /// Its text.
    pub text: &'a str,
    /// Its value, where it is a plain integer of up to 18 digits.
    pub small: Option<i64>,
}

/// The bytes that cannot stand as they are within a JSON string.
const SPECIAL: Class<3> = Class::within([(0, 0x1f), (b'"', b'"'), (b'\\', b'\\')]);

/// How many bytes at the start need no escape within a JSON string.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn plain_run(bytes: &[u8]) -> usize {
    SPECIAL.run_before(bytes)
}

/// Appends the bytes at the start that need no escape, and gives their number. It may reserve 16 bytes more.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn copy_plain_run(bytes: &[u8], out: &mut Vec<u8>) -> usize {
    // Between escapes runs are short, and a copy of a fixed size needs no call.
    let mut rest = bytes;
    while let Some((chunk, after)) = rest.split_first_chunk() {
        let start = out.len();
        out.extend_from_slice(chunk);
        if let Some(length) = SPECIAL.first_in(chunk) {
            out.truncate(start + length);
            return bytes.len() - rest.len() + length;
        }
        rest = after;
    }
    let length = plain_run(rest);
    out.extend_from_slice(&rest[..length]);
    bytes.len() - rest.len() + length
}

/// The spaces behind the line break that the bytes begin with, up to sixteen.
#[inline]
fn indentation(bytes: &[u8]) -> usize {
    let Some([_, chunk @ ..]) = bytes.first_chunk::<17>() else { return 0 };
    (u128::from_le_bytes(*chunk) ^ u128::from_le_bytes([b' '; 16])).trailing_zeros() as usize / 8
}

/// A number of at most 15 digits and no exponent, as nearly all are.
#[derive(Clone, Copy)]
pub struct Short {
    /// Its digits as one integer, with its sign.
    pub digits: i64,
    /// How many of the digits follow the point.
    pub decimals: usize,
    /// The length of its text.
    pub length: usize,
}

impl Short {
    /// The one that the bytes begin with. `None` says nothing about them.
    #[inline]
    pub fn read(bytes: &[u8]) -> Option<Self> {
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
    pub fn float(self) -> f64 {
        const POWERS: [f64; 16] =
            [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
        self.digits as f64 / POWERS[self.decimals % POWERS.len()]
    }
}

impl<'a> Reader<'a> {
    /// A cursor at the start.
    #[inline]
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    /// Whether the text is exactly one JSON value.
    pub fn is_json(text: &str) -> bool {
        let mut reader = Reader::new(text);
        reader.skip().and_then(|_| reader.end()).is_ok()
    }

    /// The place of the cursor, as an error.
    #[cold]
    pub fn error(&self) -> SyntaxError {
        let before = self.text.as_bytes().iter().take(self.at);
        let line = 1 + before.clone().filter(|byte| **byte == b'\n').count();
        SyntaxError { line, column: 1 + before.rev().take_while(|byte| **byte != b'\n').count() }
    }

    /// The bytes from the cursor on.
    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        self.text.as_bytes().get(self.at..).unwrap_or_default()
    }

    #[inline]
    fn byte(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    /// The text from `start` up to the cursor.
    #[inline]
    pub fn since(&self, start: usize) -> &'a str {
        self.text.get(start..self.at).unwrap_or_default()
    }

    /// The next byte that is not white space.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek(&mut self) -> Option<u8> {
        loop {
            match self.byte() {
                Some(byte) if byte > b' ' => return Some(byte),
                Some(b' ' | b'\r' | b'\t') => self.at += 1,
                Some(b'\n') => self.at += 1 + indentation(self.rest()),
                other => return other,
            }
        }
    }

    /// Steps over white space, and over this byte if it is next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    /// Steps over exactly these bytes, if they are next.
    #[inline]
    pub fn eat_all(&mut self, bytes: &[u8]) -> bool {
        let found = self.rest().starts_with(bytes);
        if found {
            self.at += bytes.len();
        }
        found
    }

    #[inline]
    fn expect(&mut self, byte: u8) -> Result<(), Malformed> {
        if self.eat(byte) { Ok(()) } else { Err(Malformed) }
    }

    /// Checks that only white space is left.
    #[inline]
    pub fn end(&mut self) -> Result<(), Malformed> {
        if self.peek().is_none() { Ok(()) } else { Err(Malformed) }
    }

    /// Reads a key and its colon.
    #[inline]
    pub fn key(&mut self) -> Result<Cow<'a, str>, Malformed> {
        if self.peek() != Some(b'"') {
            return Err(Malformed);
        }
        let key = self.string()?;
        self.expect(b':').map(|()| key)
    }

    /// Reads an array. `item` must step over the value that is next.
    pub fn items(&mut self, item: impl FnMut(&mut Self) -> Result<(), Malformed>) -> Result<(), Malformed> {
        self.sequence(b'[', b']', item)
    }

    /// Reads an object. `member` is given each key, and must step over its value.
    pub fn members(
        &mut self,
        mut member: impl FnMut(Cow<'a, str>, &mut Self) -> Result<(), Malformed>,
    ) -> Result<(), Malformed> {
        self.sequence(b'{', b'}', |reader| member(reader.key()?, reader))
    }

    fn sequence(
        &mut self,
        open: u8,
        close: u8,
        mut each: impl FnMut(&mut Self) -> Result<(), Malformed>,
    ) -> Result<(), Malformed> {
        self.expect(open)?;
        if self.eat(close) {
            return Ok(());
        }
        loop {
            each(self)?;
            if !self.eat(b',') {
                return self.expect(close);
            }
        }
    }

    /// Steps over the next value, and gives its text. It does not recurse, so any depth will do.
    pub fn skip(&mut self) -> Result<&'a str, Malformed> {
        self.peek();
        let start = self.at;
        // The closing bracket of each array or object that is open.
        let mut open: Vec<u8> = Vec::new();
        loop {
            let close = [(b'[', b']'), (b'{', b'}')].into_iter().find(|(bracket, _)| self.eat(*bracket));
            match close {
                Some((_, close)) if !self.eat(close) => open.push(close),
                _ => {
                    if close.is_none() {
                        self.skip_scalar()?;
                    }
                    // A value has ended, and so may the containers around it.
                    while open.last().is_some_and(|close| self.eat(*close)) {
                        open.pop();
                    }
                    if open.is_empty() {
                        return Ok(self.since(start));
                    }
                    self.expect(b',')?;
                }
            }
            if open.last() == Some(&b'}') {
                self.key()?;
            }
        }
    }

    /// Steps over the next value, which is neither an array nor an object.
    #[inline]
    pub fn skip_scalar(&mut self) -> Result<(), Malformed> {
        match self.peek() {
            Some(b'"') => self.string().map(drop),
            _ if self.eat_all(b"true") || self.eat_all(b"false") || self.eat_all(b"null") => Ok(()),
            _ => self.number().map(drop),
        }
    }

    /// Reads the string that is next, if it has no escapes. Otherwise the cursor stays before the value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn plain_string(&mut self) -> Option<&'a str> {
        self.peek().filter(|first| *first == b'"')?;
        let rest = self.text.get(self.at + 1..)?;
        let length = plain_run(rest.as_bytes());
        rest.as_bytes().get(length).filter(|last| **last == b'"')?;
        self.at += length + 2;
        rest.get(..length)
    }

    /// Reads a string whose opening quote is next.
    #[inline]
    pub fn string(&mut self) -> Result<Cow<'a, str>, Malformed> {
        match self.plain_string() {
            Some(text) => Ok(Cow::Borrowed(text)),
            None => self.escaped(&mut Vec::new()).map(Cow::Owned),
        }
    }

    /// As [`Self::string`], for one that is known to have escapes. It is put together in `bytes`, which can serve
    /// again for the next.
    pub fn escaped(&mut self, bytes: &mut Vec<u8>) -> Result<String, Malformed> {
        /// A longer string takes the buffer with it, so that it is never in memory twice.
        const COPIED: usize = 4096;
        self.at += 1;
        bytes.clear();
        bytes.reserve(512);
        loop {
            self.at += copy_plain_run(self.rest(), bytes);
            if !self.eat_all(b"\\") {
                break;
            }
            let sign = self.byte().ok_or(Malformed)?;
            self.at += 1;
            match sign {
                b'"' | b'\\' | b'/' => bytes.push(sign),
                b'b' => bytes.push(0x08),
                b'f' => bytes.push(0x0c),
                b'n' => bytes.push(b'\n'),
                b'r' => bytes.push(b'\r'),
                b't' => bytes.push(b'\t'),
                b'u' => bytes.extend_from_slice(self.code_point()?.encode_utf8(&mut [0; 4]).as_bytes()),
                _ => return Err(Malformed),
            }
        }
        if !self.eat_all(b"\"") {
            return Err(Malformed);
        }
        let whole = if bytes.len() > COPIED { std::mem::take(bytes) } else { bytes.clone() };
        String::from_utf8(whole).map_err(|_| Malformed)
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
    pub fn number(&mut self) -> Result<Numeral<'a>, Malformed> {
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
    pub fn parse(text: &'a str) -> Option<Self> {
        let mut reader = Reader::new(text);
        reader.number().ok().filter(|_| reader.at == text.len())
    }

    /// Its value as exactly as it can be kept, unless it is beyond all floats.
    #[inline]
    pub fn exact(&self) -> Option<Number> {
        let whole = match self.small {
            Some(small) => Some(small.into()),
            None if self.text.len() > 18 => self.text.parse().ok(),
            None => None,
        };
        whole.map(Number::Int).or_else(|| self.float().map(Number::Float))
    }

    /// The nearest float, unless it is beyond them all.
    #[inline]
    pub fn float(&self) -> Option<f64> {
        match self.small {
            Some(small) => Some(small as f64),
            None => self.text.parse().ok().filter(|value: &f64| value.is_finite()),
        }
    }
}
