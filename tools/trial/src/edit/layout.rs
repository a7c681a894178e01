//! Edits that mind the white space, so that an edited program still looks written by a person.

use std::ops::Range;

use super::draft::Edit;
use super::tree::{LIST, Tree};

/// How wide a line may get when others are joined to it.
const WIDTH: usize = 72;

impl Tree {
    /// The text of a line before an offset.
    fn line_before(&self, offset: usize) -> &str {
        self.slice(&(0..offset)).rsplit('\n').next().unwrap_or_default()
    }

    /// The tokens of a line, counting from 1.
    pub(crate) fn line(&self, number: u32) -> Option<Range<usize>> {
        let mut lines = self.text.split_inclusive('\n');
        let start: usize = lines.by_ref().take(number.checked_sub(1)? as usize).map(str::len).sum();
        let line = lines.next()?;
        Some(self.trimmed(start..start + line.len()))
    }

    /// A range without the white space at its ends.
    pub(crate) fn trimmed(&self, range: Range<usize>) -> Range<usize> {
        let start = range.end - self.slice(&range).trim_start().len();
        start..start + self.slice(&range).trim().len()
    }

    /// The blanks that start the line of an offset.
    pub(super) fn indent_at(&self, offset: usize) -> &str {
        let line = self.line_before(offset);
        &line[..line.len() - line.trim_start().len()]
    }

    pub(super) fn starts_a_line(&self, offset: usize) -> bool {
        self.line_before(offset).trim().is_empty()
    }

    /// Deletes a range, with its line if nothing else is on it.
    pub(super) fn deletion(&self, Range { start, end }: Range<usize>) -> Edit {
        let (before, after) = (self.slice(&(0..start)), self.slice(&(end..self.text.len())));
        let rest = after.trim_start_matches(' ');
        let past_blanks = self.text.len() - rest.len();
        let range = match rest.chars().next() {
            Some('\n') if self.starts_a_line(start) => {
                start - self.line_before(start).len()..past_blanks + 1
            }
            Some('\n' | ')' | ';' | ',') if !self.starts_a_line(start) => {
                before.trim_end_matches(' ').len()..past_blanks
            }
            _ if before.is_empty() || before.ends_with([' ', '(', '\n']) => start..past_blanks,
            _ => start..end,
        };
        Edit::replacing(range, "")
    }

    /// Deletes a node. An item of a list takes a separator with it.
    pub(super) fn removal(&self, id: usize) -> Edit {
        let own = self.nodes[id].range.clone();
        let Some((items, position)) = self.siblings(id) else { return self.deletion(own) };
        let item = |position: usize| items.get(position).map(|&it| &self.nodes[it].range);
        let is_parted = |gap: Range<usize>| !self.slice(&gap).trim().is_empty();
        match (position.checked_sub(1).and_then(item), item(position + 1)) {
            (_, Some(next)) if is_parted(own.end..next.start) => {
                Edit::replacing(own.start..next.start, "")
            }
            (Some(previous), None) if is_parted(previous.end..own.start) => {
                Edit::replacing(previous.end..own.end, "")
            }
            _ => self.deletion(own),
        }
    }

    /// Puts one of a node's descendants in its place.
    pub(super) fn lifting(&self, outer: usize, inner: usize) -> Edit {
        let [outer, inner] = [outer, inner].map(|id| &self.nodes[id].range);
        let [from, to] = [inner, outer].map(|range| self.indent_at(range.start).len());
        let margins = [outer.start..inner.start, inner.end..outer.end];
        let breaks = self.slice(inner).match_indices('\n').map(|(at, _)| inner.start + at + 1);
        let indents = breaks.map(|start| start..start + from.saturating_sub(to));
        let blank = indents.filter(|range| self.slice(range).trim_matches(' ').is_empty());
        let ranges = margins.into_iter().chain(blank).filter(|range| !range.is_empty());
        ranges.map(|range| Edit::replacing(range, "")).collect()
    }

    /// The text of a node, indented to stand at an offset.
    pub(super) fn transplanted(&self, id: usize, offset: usize) -> String {
        let range = &self.nodes[id].range;
        let [old, new] = [range.start, offset].map(|it| format!("\n{}", self.indent_at(it)));
        self.slice(range).replace(&old, &new)
    }

    /// The ways to put some text before or after an item of a list, with a separator or none.
    pub(super) fn insertions(&self, id: usize, text: &str, is_after: bool) -> Vec<Edit> {
        let range = &self.nodes[id].range;
        let gap = match self.starts_a_line(range.start) {
            true => format!("\n{}", self.indent_at(range.start)),
            false => " ".into(),
        };
        let insertion = |separator: &str| match is_after {
            true => Edit::inserting(range.end, [separator, &gap, text].concat()),
            false => Edit::inserting(range.start, [text, separator, &gap].concat()),
        };
        ["", ",", ";"].map(insertion).into()
    }

    /// The ways to write a short node on one line, the shortest first.
    pub(super) fn folds(&self, most_lines: usize) -> Vec<Edit> {
        let fold = |range: &Range<usize>| {
            let words = &self.words[self.words_in(range)];
            let gaps = words.array_windows().map(|[left, right]| left.range.end..right.range.start);
            let breaks = gaps.filter(|gap| self.slice(gap).contains('\n'));
            let edit: Edit = breaks.map(|gap| Edit::replacing(gap, " ")).collect();
            let width = self.line_before(range.start).len() + range.len() - edit.saving() as usize;
            ((1..most_lines).contains(&edit.0.len()) && width <= WIDTH).then_some((width, edit))
        };
        let nodes = self.nodes.iter().skip(1).filter(|node| node.kind != LIST);
        let mut folds: Vec<_> = nodes.filter_map(|node| fold(&node.range)).collect();
        folds.sort_by_key(|&(width, _)| width);
        folds.into_iter().map(|(_, edit)| edit).collect()
    }

    /// Deletes the blank lines.
    pub(super) fn without_blank_lines(&self) -> Edit {
        let is_blank = |&at: &usize| self.starts_a_line(at);
        let ends = self.text.match_indices('\n').map(|(at, _)| at).filter(is_blank);
        ends.map(|end| Edit::replacing(end - self.line_before(end).len()..end + 1, "")).collect()
    }
}
