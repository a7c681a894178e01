//! The edits that may make a program simpler. Most of them break it, and the referee says which.

use std::ops::Range;

use sem_core::Map;
use sem_core::symbols::Declaration;
use sem_core::syntax::TokenClass;

use super::draft::Edit;
use super::tree::{LIST, NAME, Tree};
use super::vocabulary::Vocabulary;

impl Tree {
    /// Dropping whole statements and declarations, which does most of the work.
    pub(super) fn coarse_cuts(&self) -> Vec<Edit> {
        let is_whole = |&id: &usize| self.nodes[id].kind == LIST || self.is_line_item(id);
        let removals = (1..self.nodes.len()).filter(is_whole).map(|id| self.removal(id));
        let with_uses = self.own_declarations().filter_map(|it| self.with_its_uses(it));
        removals.chain(with_uses).collect()
    }

    /// All the others.
    pub(super) fn fine_cuts(&self, vocabulary: &Vocabulary) -> Vec<Edit> {
        let mut cuts = self.shorter_lists();
        for id in 1..self.nodes.len() {
            cuts.extend(self.part_removals(id));
            cuts.extend(self.liftings(id));
            cuts.extend(self.pair_removals(id));
            let plain = vocabulary.plain_parts(self, id);
            cuts.extend(plain.map(|text| Edit::replacing(self.nodes[id].range.clone(), text)));
        }
        let is_spare = |range: &Range<usize>| [";", ","].contains(&self.slice(range));
        let words =
            self.words.iter().filter(|it| it.class == TokenClass::Keyword || is_spare(&it.range));
        cuts.extend(words.map(|word| self.deletion(word.range.clone())));
        cuts.extend(self.own_declarations().flat_map(|own| self.mergers(own)));
        cuts.extend(self.namesakes().map(|own| self.renaming(own, &format!("{}2", own.name))));
        cuts.extend(self.comments.iter().map(|comment| self.deletion(comment.clone())));
        cuts
    }

    /// Whether a node is an item of a list that has its lines to itself.
    pub(super) fn is_line_item(&self, id: usize) -> bool {
        self.siblings(id).is_some() && self.starts_a_line(self.nodes[id].range.start)
    }

    pub(super) fn line_item_at(&self, offset: usize) -> Option<usize> {
        self.path(self.word_at(offset)?.owner).find(|&id| self.is_line_item(id))
    }

    fn uses_of(&self, declared: &Declaration) -> impl Iterator<Item = Range<usize>> {
        self.uses().filter(|(_, found)| found.symbol.id == declared.symbol.id).map(|(at, _)| at)
    }

    /// Gives a declaration and its uses another name.
    pub(super) fn renaming(&self, declared: &Declaration, name: &str) -> Edit {
        let places = self.uses_of(declared).chain([declared.symbol.span.range()]);
        places.map(|place| Edit::replacing(place, name)).collect()
    }

    /// Drops an item from each of two lists that go together, as in `a, b := 1, 2`.
    fn pair_removals(&self, id: usize) -> Vec<Edit> {
        let lists = self.nodes[id].children.iter().map(|&it| &self.nodes[it]);
        let [left, right] = lists.filter(|it| it.kind == LIST).collect::<Vec<_>>()[..] else {
            return Vec::new();
        };
        let pairs = left.children.iter().zip(&right.children);
        pairs.map(|(&one, &other)| self.removal(one).and(self.removal(other))).collect()
    }

    /// Drops a declaration, and each statement that uses it.
    fn with_its_uses(&self, declared: &Declaration) -> Option<Edit> {
        let places = self.uses_of(declared).chain([declared.symbol.span.range()]);
        let items: sem_core::Set<_> = places.filter_map(|at| self.line_item_at(at.start)).collect();
        (items.len() > 1).then(|| items.into_iter().map(|id| self.removal(id)).collect())
    }

    /// Drops a declaration, and uses another of its sort in its place.
    fn mergers(&self, declared: &Declaration) -> Vec<Edit> {
        let Some(item) = self.line_item_at(declared.symbol.span.start as usize) else {
            return Vec::new();
        };
        let is_alike = |other: &&Declaration| {
            other.name != declared.name
                && (self.sort_of(other), self.type_of(other))
                    == (self.sort_of(declared), self.type_of(declared))
        };
        let merger = |other: &Declaration| {
            let renamings = self.uses_of(declared).map(|at| Edit::replacing(at, &*other.name));
            renamings.collect::<Edit>().and(self.removal(item))
        };
        self.own_declarations().filter(is_alike).take(3).map(merger).collect()
    }

    /// Drops a part, alone or with the token that joins it on, such as `else` or a dot.
    pub(super) fn part_removals(&self, id: usize) -> Vec<Edit> {
        let node = &self.nodes[id];
        let is_all = |parent: usize| {
            self.nodes[parent].children.len() == 1
                && self.nodes[parent].range.start == node.range.start
        };
        let is_vital = node.kind == NAME || node.parent.is_some_and(is_all);
        if self.is_line_item(id) || is_vital && self.siblings(id).is_none() {
            return Vec::new();
        }
        let first = self.words_in(&node.range).start;
        let before = |count: usize| Some(&self.words.get(first.checked_sub(count)?)?.range);
        let lead = first.checked_sub(1).map(|position| &self.words[position]);
        let is_led = lead.is_some_and(|it| Some(it.owner) == self.path(id).nth(1));
        let with_lead = before(2).filter(|_| is_led && self.siblings(id).is_none());
        let with_lead = with_lead.map(|kept| Edit::replacing(kept.end..node.range.end, ""));
        let next = self.word_at(node.range.end).filter(|it| self.slice(&it.range) == ".");
        let with_dot = next.map(|dot| Edit::replacing(node.range.start..dot.range.end, ""));
        with_lead.into_iter().chain(with_dot).chain([self.removal(id)]).collect()
    }

    /// Puts an operand in place of its expression, or a body in place of its statement.
    fn liftings(&self, id: usize) -> Vec<Edit> {
        let (node, mut found) = (&self.nodes[id], Vec::new());
        let mut level = if node.kind == LIST { Vec::new() } else { node.children.clone() };
        for _ in 0..3 {
            let fits = |&&inner: &&usize| {
                let inner = &self.nodes[inner];
                inner.kind != NAME
                    && inner.range != node.range
                    && (node.ty.is_some() || inner.ty.is_none() || inner.kind == node.kind)
            };
            found.extend(level.iter().filter(fits).map(|&inner| self.lifting(id, inner)));
            level = level.iter().flat_map(|&it| &self.nodes[it].children).copied().collect();
        }
        found
    }

    /// Drops a parameter of a routine together with the argument of each call, or all of them.
    fn shorter_lists(&self) -> Vec<Edit> {
        let mut lists = Map::<&str, Vec<Vec<Range<usize>>>>::default();
        for (position, [name, open]) in self.words.array_windows().enumerate() {
            if name.class == TokenClass::Name && self.slice(&open.range) == "(" {
                let marks = self.list_marks(position + 1);
                lists.entry(self.slice(&name.range)).or_default().push(marks);
            }
        }
        let mut cuts = Vec::new();
        for all in lists.values() {
            let inside = |marks: &Vec<Range<usize>>| Some(marks.first()?.end..marks.last()?.start);
            cuts.push(all.iter().filter_map(inside).map(|it| Edit::replacing(it, "")).collect());
            for item in 0..all.iter().map(|marks| marks.len() - 1).max().unwrap_or(0) {
                let ranges = all.iter().filter_map(|marks| match &marks.get(item..item + 2)? {
                    [open, _] if marks.len() == 2 => Some(open.end..marks[1].start),
                    [open, next] if item == 0 => Some(open.end..next.end + 1),
                    pair => Some(pair[0].start..pair[1].start),
                });
                cuts.push(ranges.map(|range| Edit::replacing(range, "")).collect());
            }
        }
        cuts
    }

    /// The opening parenthesis at a position, the separators that it holds, and the closing one.
    fn list_marks(&self, open: usize) -> Vec<Range<usize>> {
        let (mut marks, mut depth) = (Vec::new(), 0);
        for word in &self.words[open..] {
            let text = self.slice(&word.range);
            depth += i32::from(["(", "["].contains(&text));
            if depth == 1 && ["(", ",", "|", ")"].contains(&text) {
                marks.push(word.range.clone());
            }
            depth -= i32::from([")", "]"].contains(&text));
            if depth == 0 {
                break;
            }
        }
        marks
    }
}
