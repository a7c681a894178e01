//! Ways to drop lines from a template, going by its layout and its names alone.

use std::collections::BTreeSet;
use std::ops::Range;

use super::template::{BLANK_LINE, FAULT_MARKS, INDENT, RENAMED, Template};

impl Template {
    /// Smaller templates, the larger cuts first. Most are not valid programs.
    pub(super) fn cuts(&self) -> Vec<Template> {
        let lines = Lines(self.0.split('\n').collect());
        let names: BTreeSet<_> = lines.0.iter().flat_map(|line| names(line)).collect();
        let mut cuts: Vec<_> = names.into_iter().map(|name| lines.without_name(name)).collect();
        for start in (0..lines.0.len()).rev() {
            let block = lines.block(start);
            let stretches = [start..block.end + 1, block.clone(), start..start + 1];
            cuts.extend(stretches.map(|cut| lines.keeping(|number| !cut.contains(&number), 0..0)));
            let ends = [start, block.end];
            cuts.push(lines.keeping(|number| !ends.contains(&number), block));
        }
        cuts.into_iter().flatten().collect()
    }
}

fn names(line: &str) -> impl Iterator<Item = &str> {
    let marked = line.split_inclusive(RENAMED).filter_map(|piece| piece.strip_suffix(RENAMED));
    marked.filter_map(|piece| piece.rsplit(|c: char| !c.is_alphanumeric() && c != '_').next())
}

struct Lines<'a>(Vec<&'a str>);

impl Lines<'_> {
    /// A line, and those that are indented under it.
    fn block(&self, start: usize) -> Range<usize> {
        let indent = |line: &str| line.len() - line.trim_start().len();
        let is_inside = |line: &&&str| {
            indent(line) > indent(self.0[start]) || ["", BLANK_LINE].contains(&line.trim())
        };
        start..start + 1 + self.0[start + 1..].iter().take_while(is_inside).count()
    }

    /// Drops each line that has a name, with what it opens and the line that closes that.
    fn without_name(&self, name: &str) -> Option<Template> {
        let mentions = (0..self.0.len()).filter(|&at| names(self.0[at]).any(|own| own == name));
        let closed = |block: Range<usize>| {
            let is_opener =
                self.0[block.clone()][1..].iter().any(|line| line.contains(char::is_alphabetic));
            block.start..block.end + usize::from(is_opener)
        };
        let dropped: BTreeSet<_> = mentions.flat_map(|start| closed(self.block(start))).collect();
        self.keeping(|number| !dropped.contains(&number), 0..0)
    }

    /// Some of the lines, with those of `lifted` one level further out.
    fn keeping(&self, keep: impl Fn(usize) -> bool, lifted: Range<usize>) -> Option<Template> {
        let mut kept = Vec::new();
        for (number, &line) in self.0.iter().enumerate() {
            if keep(number) {
                kept.push(
                    line.strip_prefix(INDENT).filter(|_| lifted.contains(&number)).unwrap_or(line),
                );
            } else if line.contains(FAULT_MARKS) {
                return None;
            }
        }
        Some(Template(kept.join("\n")))
    }
}
