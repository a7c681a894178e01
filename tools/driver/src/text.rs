//! Laying text out for a terminal, and keeping it text in other formats.

use std::borrow::Cow;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// How to draw.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Style {
    /// Whether to use the terminal's colours.
    pub colour: bool,
}

/// The terminal that text is laid out for.
#[derive(Clone, Copy)]
pub struct Screen {
    /// Its width.
    pub columns: usize,
    /// Whether it has colours.
    pub style: Style,
}

/// The parts that colour tells apart, as their ANSI codes.
#[derive(Clone, Copy)]
pub enum Paint {
    /// A heading.
    Strong = 1,
    /// A side remark.
    Faint = 2,
    /// A failure.
    Wrong = 31,
    /// A success.
    Right = 32,
    /// Neither of those.
    Doubtful = 33,
    /// A name or a code.
    Name = 36,
}

impl Screen {
    /// Some text in a colour, if there are colours.
    pub fn paint(self, paint: Paint, text: &str) -> String {
        match self.style.colour && !text.is_empty() {
            true => format!("\x1b[{}m{text}\x1b[0m", paint as u8),
            false => text.into(),
        }
    }

    /// A paragraph, indented and broken into lines.
    pub fn paragraph(self, indent: usize, text: &str) -> String {
        const EASY_TO_READ: usize = 100;
        let lines = wrap(text, self.columns.min(EASY_TO_READ).saturating_sub(indent));
        lines.iter().map(|line| format!("{:indent$}{line}\n", "")).collect()
    }
}

/// How many columns a text takes.
pub fn width(text: &str) -> usize {
    text.width()
}

/// A text broken into lines at its spaces.
pub fn wrap(text: &str, columns: usize) -> Vec<String> {
    let options = textwrap::Options::new(columns.max(8))
        .word_splitter(textwrap::WordSplitter::NoHyphenation)
        .word_separator(textwrap::WordSeparator::AsciiSpace);
    textwrap::wrap(text, options).into_iter().map(Into::into).collect()
}

/// As much of a text as fits, with `…` for the rest.
pub fn fit(text: &str, columns: usize) -> String {
    if width(text) <= columns {
        return text.into();
    }
    let mut room = columns.saturating_sub(1);
    let fits =
        |c: &char| room.checked_sub(c.width().unwrap_or(0)).map(|rest| room = rest).is_some();
    text.chars().take_while(fits).chain((columns > 0).then_some('…')).collect()
}

/// A text with spaces after it, up to a width.
pub fn pad(text: &str, columns: usize) -> String {
    format!("{text}{}", " ".repeat(columns.saturating_sub(width(text))))
}

/// Rows in aligned columns. An unusually long cell does not widen its column.
pub fn columns(rows: &[Vec<String>]) -> Vec<String> {
    const WIDEST: usize = 44;
    let count = rows.iter().map(Vec::len).max().unwrap_or(0);
    let widest = |column: usize| {
        let widths = rows.iter().filter_map(|row| row.get(column)).map(|cell| width(cell));
        widths.filter(|&width| width <= WIDEST).max().unwrap_or(0)
    };
    let widths: Vec<_> = (0..count).map(widest).collect();
    let line = |row: &Vec<String>| {
        let cells: Vec<_> =
            row.iter().zip(&widths).map(|(cell, &width)| pad(cell, width)).collect();
        clean(cells.join("  ").trim_end()).into_owned()
    };
    rows.iter().map(line).collect()
}

/// The lines that draw a node of a tree: before its own text, and before any text that follows it.
pub struct Branch {
    /// What stands before the node's first line.
    pub first: String,
    /// What stands before each of its other lines.
    pub rest: String,
}

/// The branches of a forest, given the depths of its nodes in preorder. Past `deepest` levels the
/// drawing starts again at the margin, after the number of levels that it leaves out.
pub fn branches(depths: &[usize], deepest: usize) -> Vec<Branch> {
    let mut has_next = vec![false; depths.len()];
    let mut path: Vec<usize> = Vec::new();
    for (node, &depth) in depths.iter().enumerate() {
        path.get(depth).into_iter().for_each(|&sibling| has_next[sibling] = true);
        path.truncate(depth);
        path.push(node);
    }
    let mut goes_on: Vec<bool> = Vec::new();
    let branch = |(node, &depth): (usize, &usize)| {
        goes_on.truncate(depth);
        goes_on.push(has_next[node]);
        let hidden = depth.saturating_sub(1) / deepest * deepest;
        let bar = |&goes_on: &bool| if goes_on { "│ " } else { "  " };
        let mut trunk = if hidden > 0 { format!("+{hidden} ") } else { String::new() };
        trunk.extend(goes_on.iter().take(depth).skip(hidden + 1).map(bar));
        let has_children = depths.get(node + 1).is_some_and(|&next| next > depth);
        let (fork, below) = match (depth, has_next[node]) {
            (0, _) => ("", ""),
            (_, true) => ("├─", "│ "),
            (_, false) => ("└─", "  "),
        };
        Branch {
            first: format!("{trunk}{fork}"),
            rest: format!("{trunk}{below}{}", bar(&has_children)),
        }
    };
    depths.iter().enumerate().map(branch).collect()
}

/// Text for a cell or a paragraph of Markdown.
pub fn markdown(text: &str) -> String {
    let escaped = |character: char| match character {
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '&' => "&amp;".into(),
        '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '#' | '$' => format!("\\{character}"),
        _ => character.to_string(),
    };
    clean(text).chars().map(escaped).collect()
}

/// A block of Markdown, between fences that are longer than any inside it.
pub fn fenced(text: &str) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    let lines: String = text.lines().map(|line| format!("{}\n", clean(line))).collect();
    format!("{fence}text\n{lines}{fence}\n")
}

/// A string of TOML.
pub fn quoted(text: &str) -> String {
    // The two formats escape alike, except that JSON lets the delete character stand.
    serde_json::Value::from(text).to_string().replace('\u{7f}', "\\u007f")
}

/// A paragraph as comments of TOML. The first line starts with `first`, and the others with `rest`.
pub fn comment([first, rest]: [&str; 2], text: &str) -> String {
    const COLUMNS: usize = 100;
    let lines = wrap(&clean(text), COLUMNS.saturating_sub(width(rest)));
    let margins = std::iter::once(first).chain(std::iter::repeat(rest));
    margins.zip(lines).map(|(margin, line)| format!("{margin}{line}\n")).collect()
}

/// A value as one line of JSON.
pub fn json(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default() + "\n"
}

/// Text with a visible stand-in for each character that a terminal would obey.
pub fn clean(text: &str) -> Cow<'_, str> {
    if text.chars().all(|character| visible(character) == character) {
        return text.into();
    }
    text.chars().map(visible).collect()
}

fn visible(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\t' => character,
        '\0'..='\u{1f}' => char::from_u32(CONTROL_PICTURES + u32::from(character)).unwrap_or('?'),
        '\u{7f}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            char::REPLACEMENT_CHARACTER
        }
        _ => character,
    }
}
