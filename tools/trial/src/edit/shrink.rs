//! Making a specimen simpler while something stays true of it. No other compiler is asked.

use std::ops::Range;

use sem_core::Set;

use super::draft::{Edit, Side};
use super::referee::{Referee, Specimen};
use super::traits::{Key, key};
use super::tree::Tree;
use super::vocabulary::Vocabulary;

/// A program of more lines than this has its short constructs written on one.
pub(crate) const FEW_LINES: usize = 10;

/// What edits specimens, and judges the results.
#[derive(Clone, Copy)]
pub(crate) struct Editor<'a> {
    pub(crate) referee: &'a Referee,
    pub(crate) vocabulary: &'a Vocabulary,
}

/// Something that must stay true of a specimen.
pub(crate) type Test<'a> = &'a (dyn Fn(&Specimen) -> bool + Sync);

impl Editor<'_> {
    /// The simplest specimen that cuts can reach while it passes a test.
    pub(crate) fn shrink(self, specimen: &Specimen, keeps: Test<'_>) -> Specimen {
        let mut best = specimen.clone();
        loop {
            if !self.pass(&mut best, Tree::coarse_cuts, keeps)
                && !self.pass(&mut best, |tree| tree.fine_cuts(self.vocabulary), keeps)
            {
                return self.tidied(best, keeps);
            }
        }
    }

    /// Tries each cut once, the largest first. Says whether any was made.
    fn pass(self, best: &mut Specimen, cuts: impl Fn(&Tree) -> Vec<Edit>, keeps: Test<'_>) -> bool {
        let (mut tried, mut has_changed) = (Set::default(), false);
        loop {
            let mut all = edits_of(best, &cuts).into_iter();
            let found = all.find_map(|(side, edit, identity)| {
                let next = tried.insert(identity).then(|| self.apply(best, side, &edit))??;
                (size(&next) < size(best) && keeps(&next)).then_some(next)
            });
            let Some(smaller) = found else { return has_changed };
            (*best, has_changed) = (smaller, true);
        }
    }

    /// The specimens that are one cut simpler, the simplest first.
    pub(crate) fn simpler(self, specimen: &Specimen) -> impl Iterator<Item = Specimen> {
        let cuts = |tree: &Tree| [tree.coarse_cuts(), tree.fine_cuts(self.vocabulary)].concat();
        let all = edits_of(specimen, cuts).into_iter();
        let edited = all.filter_map(move |(side, edit, _)| self.apply(specimen, side, &edit));
        edited.filter(|next| size(next) < size(specimen))
    }

    /// Edits a specimen, unless that gives it another error or takes its error away.
    pub(super) fn apply(self, specimen: &Specimen, side: Side, edit: &Edit) -> Option<Specimen> {
        let next = self.referee.read(specimen.draft.edited(side, edit)?)?;
        let code = |it: &Specimen| it.failure().map(|failure| failure.code);
        (code(&next) == code(specimen)).then_some(next)
    }

    /// Changes as little as it can to leave no `weeds`, which are places in the valid side.
    pub(crate) fn weed(
        self,
        specimen: &Specimen,
        weeds: &dyn Fn(&Specimen) -> Vec<Range<usize>>,
    ) -> Option<Specimen> {
        let mut best = specimen.clone();
        while let all @ [first, ..] = &weeds(&best)[..] {
            let has_fewer = |next: &Specimen| weeds(next).len() < all.len();
            let better = self.ways_round(&best, first).find(has_fewer)?;
            best = better;
        }
        Some(best)
    }

    /// Changes as little as it can to make a specimen depend on no open point.
    pub(crate) fn settle(self, specimen: &Specimen) -> Option<Specimen> {
        const MOST_LINES: usize = 8;
        let mut best = self.weed(specimen, &|it| it.doubts.clone())?;
        for _ in 0..MOST_LINES {
            let Some(line) = self.referee.unfair_line(&best.valid.text) else {
                let is_fair = best.fault.iter().all(|it| self.referee.is_fair(&it.tree.text));
                return is_fair.then_some(best);
            };
            let place = best.valid.line(line?)?;
            let is_progress = |next: &Specimen| next.doubts.is_empty() && size(next) < size(&best);
            let better = self.ways_round(&best, &place).find(is_progress)?;
            best = better;
        }
        None
    }

    /// The specimens that differ at one place of the valid side, the nearest first.
    fn ways_round(
        self,
        specimen: &Specimen,
        place: &Range<usize>,
    ) -> impl Iterator<Item = Specimen> {
        let tree = &specimen.valid;
        let mut cuts = [tree.coarse_cuts(), tree.fine_cuts(self.vocabulary)].concat();
        cuts.retain(|edit| edit.touches(place));
        cuts.sort_by_key(|edit| (edit.saving() < place.len() as isize / 2, edit.saving()));
        let edits = tree.respellings(place, self.vocabulary).into_iter().chain(cuts);
        edits.filter_map(move |edit| self.apply(specimen, Side::Valid, &edit))
    }

    /// Drops blank lines, closes up empty blocks, and joins more lines if there are many.
    pub(crate) fn tidied(self, mut best: Specimen, keeps: Test<'_>) -> Specimen {
        loop {
            let (side, tree) = best.sides().find(|(_, it)| !it.nodes.is_empty()).unzip();
            let (side, tree) = (side.unwrap_or(Side::Valid), tree.unwrap_or(&best.valid));
            let is_long = best.text().lines().count() > FEW_LINES;
            let blank = Some(tree.without_blank_lines()).filter(|edit| !edit.0.is_empty());
            let folds = tree.folds(if is_long { 4 } else { 2 }).into_iter();
            let is_block =
                |edit: &Edit| is_long || tree.slice(&(0..edit.0[0].0.start)).ends_with('{');
            let mut edits = blank.into_iter().chain(folds.filter(is_block));
            let found = edits.find_map(|edit| self.apply(&best, side, &edit).filter(keeps));
            let Some(tidier) = found else { return best };
            best = tidier;
        }
    }
}

impl Tree {
    /// Other ways to say much the same at a place: another keyword or operator, or parentheses.
    fn respellings(&self, place: &Range<usize>, vocabulary: &Vocabulary) -> Vec<Edit> {
        let Some(id) = self.node_around(place) else { return Vec::new() };
        let operands =
            self.parts(id).filter(|&part| self.parts(part).any(|it| self.nodes[it].ty.is_some()));
        let operands: Vec<_> = operands.filter(|&part| !self.is_parenthesised(part)).collect();
        let grouped = operands.into_iter().map(|part| self.parenthesising(part)).collect();
        let mut edits = vec![grouped];
        for word in self.words[self.words_in(place)].iter().filter(|word| word.owner == id) {
            let others = vocabulary.rivals_of(self, word).iter();
            edits.extend(others.map(|other| Edit::replacing(word.range.clone(), other)));
        }
        edits
    }
}

/// The cuts of both sides, the largest first, each with a key that outlasts cuts elsewhere.
fn edits_of(specimen: &Specimen, cuts: impl Fn(&Tree) -> Vec<Edit>) -> Vec<(Side, Edit, Key)> {
    let (mut all, own_part) = (Vec::new(), specimen.draft.difference(Side::Valid));
    let has_tree = !specimen.tree().nodes.is_empty();
    for (side, tree) in specimen.sides() {
        // The twin's cuts already stand for those in the shared text.
        let is_second = side == Side::Valid && specimen.fault.is_some() && has_tree;
        for edit in cuts(tree).into_iter().filter(|it| !is_second || it.touches(&own_part)) {
            let parts = edit.0.iter().map(|(range, text)| {
                let before = tree.text.as_bytes().get(range.start.saturating_sub(16)..range.end);
                key((before, range.len(), text))
            });
            let identity = parts.fold(0, |sum: Key, part| sum.wrapping_add(part));
            all.push((side, edit, identity));
        }
    }
    all.sort_by_key(|(_, edit, _)| -edit.saving());
    all
}

/// A literal is simpler than a name, since it needs no declaration.
fn size(specimen: &Specimen) -> [usize; 3] {
    let total = |measure: fn(&Tree) -> usize| specimen.sides().map(|(_, it)| measure(it)).sum();
    [total(|it| it.words.len()), total(|it| it.uses().count()), total(|it| it.text.len())]
}
