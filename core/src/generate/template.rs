//! The text that a generator writes: a program and its twin in one, as in the rules' examples.

use super::choices::Random;

/// Marks the line on which the twin's diagnostic starts. With no mark, that is the first line that
/// differs.
pub const BLAME: &str = "‸";

/// A line that is meant to be blank. Any other empty line is dropped, so a fault can add a line or
/// take one away.
pub const BLANK_LINE: &str = "¶";

/// Ends a name that disguise renames.
pub(super) const RENAMED: &str = "§";

/// What marks the parts of the fault.
pub(super) const FAULT_MARKS: [char; 4] = ['«', '⇒', '»', '‸'];

/// One level of indentation.
pub(super) const INDENT: &str = "    ";

/// Text that is `wrong` in the twin and `right` in the valid program. A fault may need several.
pub fn either(wrong: &str, right: &str) -> String {
    format!("«{wrong}⇒{right}»")
}

/// Like [`either`], and the twin's diagnostic is on the first line of `wrong`.
pub fn blamed(wrong: &str, right: &str) -> String {
    either(&format!("{BLAME}{wrong}"), right)
}

/// Text that only the twin has. The twin is never run, so it need only be well typed.
pub fn twin_only(text: &str) -> String {
    either(text, "")
}

/// Whether some text has a part that was made with [`either`].
pub fn has_fault(text: &str) -> bool {
    text.contains('«')
}

/// Some items with commas between them.
pub fn commas(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut text = String::new();
    for (position, item) in items.into_iter().enumerate() {
        text += if position == 0 { "" } else { ", " };
        text += item.as_ref();
    }
    text
}

/// Each item on lines of its own, one level in, with a line break before the first.
pub fn indented(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut text = String::new();
    for item in items {
        for line in item.as_ref().split('\n') {
            text += "\n";
            text += INDENT;
            text += line;
        }
    }
    text
}

/// A heading, some indented items, and a closing line.
pub fn nested(
    heading: &str,
    items: impl IntoIterator<Item = impl AsRef<str>>,
    closing: &str,
) -> String {
    [heading, &indented(items), "\n", closing].concat()
}

/// A program, with the marks that say how its twin and its disguise differ from it.
#[derive(Clone, Debug)]
pub(crate) struct Template(pub(crate) String);

/// One version of a template.
#[derive(Clone, Debug)]
pub struct Rendering {
    /// The program.
    pub text: String,
    /// In a twin, the line of its diagnostic, counting from 1.
    pub line: Option<u32>,
}

impl Template {
    pub(super) fn has_twin(&self) -> bool {
        has_fault(&self.0)
    }

    /// The valid program or its twin, with `suffix` after each name that may be renamed.
    pub(crate) fn render(&self, twin: bool, suffix: &str) -> Rendering {
        let mut out = Lines { text: String::with_capacity(self.0.len()), start: 0, number: 1 };
        let (mut is_shown, mut first_difference, mut blamed) = (true, None, None);
        let mut rest = self.0.as_str();
        while let Some((at, mark)) = rest.char_indices().find(|&(_, c)| c == '\n' || !c.is_ascii())
        {
            out.text += if is_shown { &rest[..at] } else { "" };
            rest = &rest[at + mark.len_utf8()..];
            match mark {
                '«' => {
                    (is_shown, first_difference) = (twin, first_difference.or(Some(out.number)))
                }
                '⇒' => is_shown = !twin,
                '»' => is_shown = true,
                _ if !is_shown => {}
                '‸' => blamed = blamed.or(Some(out.number)),
                '§' => out.text += suffix,
                '¶' => out.end_line(true),
                '\n' => out.end_line(false),
                other => out.text.push(other),
            }
        }
        out.text += rest;
        out.end_line(false);
        Rendering { text: out.text, line: blamed.or(first_difference).filter(|_| twin) }
    }
}

struct Lines {
    text: String,
    /// Where the current line starts, and its number.
    start: usize,
    number: u32,
}

impl Lines {
    fn end_line(&mut self, keep_if_blank: bool) {
        self.text.truncate(self.start + self.text[self.start..].trim_end().len());
        if keep_if_blank || self.text.len() > self.start {
            self.text.push('\n');
            (self.start, self.number) = (self.text.len(), self.number + 1);
        }
    }
}

/// The same tokens with other spacing, comments and line ends.
pub(super) fn scatter(
    text: &str,
    [open, close]: [&str; 2],
    is_free: bool,
    mut random: Random,
) -> String {
    let comment = format!(" {open} if (x) \"; {close}\r\n");
    let gaps = ["\t", "  ", "\r\n", &comment];
    let mut scattered = String::with_capacity(2 * text.len());
    for line in text.lines().map(str::trim_start) {
        scattered += gaps[2 + random.below(2)];
        // A space between quotes is no gap.
        let (before, quoted) = line.split_at(line.find(['"', '\'']).unwrap_or(line.len()));
        for (position, word) in before.split(' ').enumerate() {
            let gap = gaps.get(random.below(16)).filter(|gap| is_free || !gap.contains('\n'));
            scattered += if position == 0 { "" } else { gap.unwrap_or(&" ") };
            scattered += word;
        }
        scattered += quoted;
    }
    scattered
}
