//! The one reader: from bytes, however they were saved, to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// DOS editors end a file with this character.
const CTRL_Z: char = '\u{1a}';

/// The byte-order marks of UTF-32, which are the longest, and of UTF-8.
const LITTLE_MARK: &[u8] = b"\xff\xfe\0\0";
const BIG_MARK: &[u8] = b"\0\0\xfe\xff";
const OTHER_MARKS: [&[u8]; 2] = [b"\xef\xbb\xbf", b"\xfe\xff"];

/// Decodes a text that may come in pieces, as a program's input does. A file is one piece.
#[derive(Default)]
pub struct Decoder {
    /// Unknown until the first bytes have come.
    form: Option<Form>,
    /// The start of a character whose end has not come.
    unfinished: Vec<u8>,
    /// A Ctrl-Z and the line ends after it, which count only if more follows.
    ending: String,
    has_begun: bool,
}

enum Form {
    /// Until a piece is not, which makes the rest Windows-1252.
    Utf8,
    Utf32(fn([u8; 4]) -> u32),
    Other(encoding_rs::Decoder),
}

impl Decoder {
    /// As much of the text as is now certain, with its line ends as they are.
    pub fn decode(&mut self, piece: &[u8], is_last: bool) -> String {
        let bytes = match std::mem::take(&mut self.unfinished) {
            start if start.is_empty() => Cow::Borrowed(piece),
            start => Cow::Owned([&start, piece].concat()),
        };
        let mut text = self.characters(&bytes, is_last);
        if !self.has_begun && !text.is_empty() {
            text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
            self.has_begun = true;
        }
        text.insert_str(0, &self.ending);
        let body = text.trim_end_matches(['\r', '\n']).strip_suffix(CTRL_Z).unwrap_or(&text).len();
        self.ending = text.split_off(body);
        text
    }

    fn characters(&mut self, bytes: &[u8], is_last: bool) -> String {
        if self.form.is_none() && !is_last && may_start_a_mark(bytes) {
            self.unfinished = bytes.into();
            return String::new();
        }
        let form = self.form.get_or_insert_with(|| Form::of(bytes));
        let (text, rest) = form.read(bytes, is_last);
        self.unfinished = rest.into();
        text
    }
}

fn may_start_a_mark(bytes: &[u8]) -> bool {
    let mut marks = [LITTLE_MARK, BIG_MARK].into_iter().chain(OTHER_MARKS);
    marks.any(|mark| mark.len() > bytes.len() && mark.starts_with(bytes))
}

impl Form {
    fn of(start: &[u8]) -> Form {
        let marked = Encoding::for_bom(start).map(|(encoding, _)| encoding);
        match marked.or_else(|| unmarked_utf16(start)) {
            _ if start.starts_with(LITTLE_MARK) => Form::Utf32(u32::from_le_bytes),
            _ if start.starts_with(BIG_MARK) => Form::Utf32(u32::from_be_bytes),
            Some(encoding) => Form::other(encoding),
            None => Form::Utf8,
        }
    }

    fn other(encoding: &'static Encoding) -> Form {
        Form::Other(encoding.new_decoder_without_bom_handling())
    }

    /// The characters of some bytes, and the bytes that are left over.
    fn read<'a>(&mut self, bytes: &'a [u8], is_last: bool) -> (String, &'a [u8]) {
        match self {
            Form::Utf8 => match str::from_utf8(bytes) {
                Ok(text) => (text.into(), &[]),
                Err(error) if error.error_len().is_none() && !is_last => {
                    let (whole, rest) = bytes.split_at(error.valid_up_to());
                    (String::from_utf8_lossy(whole).into(), rest)
                }
                Err(_) => {
                    *self = Form::other(WINDOWS_1252);
                    self.read(bytes, is_last)
                }
            },
            Form::Utf32(unit) => {
                let (units, rest) = bytes.as_chunks();
                let decode = |bytes: &[u8; 4]| char::from_u32(unit(*bytes)).unwrap_or('\u{fffd}');
                (units.iter().map(decode).collect(), rest)
            }
            Form::Other(decoder) => {
                let room = decoder.max_utf8_buffer_length(bytes.len()).unwrap_or_default();
                let mut text = String::with_capacity(room);
                _ = decoder.decode_to_string(bytes, &mut text, is_last);
                text.shrink_to_fit();
                (text, &[])
            }
        }
    }
}

/// Programs are mostly ASCII, so in UTF-16 most of their code units have one zero half.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (units, _) = bytes.as_chunks::<2>();
    let sample = &units[..units.len().min(512)];
    let mostly_zero_in = |half: usize| {
        let ascii = sample.iter().filter(|unit| unit[half] == 0 && unit[1 - half] != 0);
        ascii.count() * 2 > sample.len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(half, _)| mostly_zero_in(half)).map(|e| e.1)
}
