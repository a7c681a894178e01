//! Editing a file as it was saved: its encoding, its mark and its line ends stay as they are.

use std::ops::Range;

use encoding_rs::WINDOWS_1252;

use super::Decoder;
use crate::diagnostic::Edit;

/// How many bytes of byte-order marks may come before the text.
const LONGEST_MARKS: usize = 12;

/// Every encoding that the reader knows.
const ENCODINGS: [fn(&str) -> Vec<u8>; 6] = [
    |text| text.into(),
    |text| WINDOWS_1252.encode(text).0.into(),
    |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    |text| text.chars().flat_map(|it| u32::from(it).to_le_bytes()).collect(),
    |text| text.chars().flat_map(|it| u32::from(it).to_be_bytes()).collect(),
];

/// The bytes of a file with some edits to its [`Source`](super::Source), which are in order and
/// apart. There are none if the file has bytes that cannot be written back.
pub fn rewrite(bytes: &[u8], edits: &[&Edit]) -> Option<Vec<u8>> {
    let decode = |bytes: &[u8]| Decoder::default().decode(bytes, true);
    let old = decode(bytes);
    let new = edited(&old, edits)?;
    ENCODINGS.iter().find_map(|encode| {
        let body = encode(&old);
        let start =
            (0..=LONGEST_MARKS.min(bytes.len())).find(|&at| bytes[at..].starts_with(&body))?;
        let whole = [&bytes[..start], &encode(&new), &bytes[start + body.len()..]].concat();
        (decode(&whole) == new).then_some(whole)
    })
}

/// The spans of the edits count every line end as one character, and the text may not.
fn edited(text: &str, edits: &[&Edit]) -> Option<String> {
    let pairs = text.match_indices("\r\n").enumerate();
    let pairs: Vec<_> = pairs.map(|(earlier, (offset, _))| offset - earlier).collect();
    let saved = |offset: usize| offset + pairs.partition_point(|&pair| pair < offset);
    let (mut result, mut done) = (String::new(), 0);
    for edit in edits {
        let Range { start, end } = edit.span.range();
        result += text.get(done..saved(start))?;
        result += &edit.text.replace('\n', line_end_near(text, saved(start)));
        done = saved(end);
    }
    Some(result + text.get(done..)?)
}

/// How the line at an offset ends, or else the first line.
fn line_end_near(text: &str, offset: usize) -> &'static str {
    let from = |start: usize| Some(&text[start + text.get(start..)?.find(['\r', '\n'])?..]);
    let rest = from(offset).or_else(|| from(0)).unwrap_or_default();
    ["\r\n", "\r"].into_iter().find(|end| rest.starts_with(end)).unwrap_or("\n")
}
