//! Making a specimen simpler while something stays true of it. No other compiler is asked.

use std::ops::Range;

use sem_core::{Map, Set};

use super::draft::{Edit, Side};
use super::referee::{Referee, Specimen};
use super::traits::{Key, key};
use super::tree::{NAME, Node, Tree};
use super::vocabulary::Vocabulary;

/// A program of more lines than this has its short constructs written on one.
pub(crate) const FEW_LINES: usize = 10;

/// What edits specimens, and judges the results.
#[derive(Clone, Copy)]
pub(crate) struct Editor<'a> {
    pub(crate) referee: &'a Referee,
    pub(crate) vocabulary: &'a Vocabulary,
}

/// What must stay true of a specimen while it shrinks.
#[derive(Clone, Copy)]
pub(crate) struct Goal<'a> {
    /// The traits that it must keep.
    pub(crate) traits: &'a Set<Key>,
    pub(crate) test: &'a dyn Fn(&Specimen) -> bool,
    /// Whether to go on inside statements, which takes ten times as long.
    pub(crate) is_thorough: bool,
}

impl Goal<'_> {
    fn is_met_by(&self, specimen: &Specimen) -> bool {
        self.traits.is_subset(specimen.keys()) && (self.test)(specimen)
    }
}

impl Editor<'_> {
    /// The simplest specimen that cuts can reach while it meets a goal.
    pub(crate) fn shrink(self, specimen: &Specimen, goal: Goal<'_>) -> Specimen {
        let mut best = specimen.clone();
        let fine_cuts = |tree: &Tree| tree.fine_cuts(self.vocabulary);
        while self.pass(&mut best, Tree::coarse_cuts, goal)
            || goal.is_thorough && self.pass(&mut best, fine_cuts, goal)
        {}
        match goal.is_thorough {
            true => self.tidied(best, &|it| goal.is_met_by(it)),
            false => best,
        }
    }

    /// Tries each cut once, the largest first. Says whether any was made.
    fn pass(self, best: &mut Specimen, cuts: impl Fn(&Tree) -> Vec<Edit>, goal: Goal<'_>) -> bool {
        let (mut tried, mut has_changed) = (Set::default(), false);
        loop {
            let (pins, own_side) = (pins(best, goal.traits), best.sides().next().map(|it| it.0));
            let found = edits_of(best, &cuts).into_iter().find_map(|(side, edit, identity)| {
                let is_hopeless = Some(side) == own_side && pins.iter().any(|it| edit.destroys(it));
                let is_due = !is_hopeless && tried.insert(identity);
                let next = is_due.then(|| self.apply(best, side, &edit))??;
                (size(&next) < size(best) && goal.is_met_by(&next)).then_some(next)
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

    /// Cuts from a specimen that has no doubts whatever else depends on an open point.
    pub(crate) fn settle(self, mut best: Specimen) -> Option<Specimen> {
        const MOST_CUTS: usize = 8;
        for _ in 0..MOST_CUTS {
            let Some(line) = self.referee.unsettled_line(&best) else { return Some(best) };
            let place = best.valid.line(line?)?;
            let is_progress = |next: &Specimen| next.doubts.is_empty() && size(next) < size(&best);
            if let Some(filled) = self.filled(&best, &place) {
                return Some(filled);
            }
            let better = self.ways_round(&best, &place).find(is_progress)?;
            best = better;
        }
        None
    }

    /// What is open about a place may be that it is empty, as a `main` with no statement is.
    fn filled(self, specimen: &Specimen, place: &Range<usize>) -> Option<Specimen> {
        const MOST_PIECES: usize = 4;
        let is_hollow = |it: &&Node| it.children.is_empty() && it.ty.is_none() && it.kind != NAME;
        let hollow = specimen.valid.nodes.iter().filter(is_hollow);
        let hollow = hollow.filter(|it| it.range.start <= place.end && place.start <= it.range.end);
        let fillings = hollow.flat_map(|node| {
            let pieces = self.vocabulary.pieces.get(&node.slot).into_iter().flatten();
            let longer = pieces.filter(|piece| piece.len() > node.range.len()).take(MOST_PIECES);
            longer.map(|piece| Edit::replacing(node.range.clone(), piece))
        });
        let mut filled = fillings.filter_map(|edit| self.apply(specimen, Side::Valid, &edit));
        filled.find(|it| self.referee.is_settled(it))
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
    pub(crate) fn tidied(self, mut best: Specimen, keeps: &dyn Fn(&Specimen) -> bool) -> Specimen {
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

/// The places of the wanted traits that occur only once. To know them saves most of the checks.
fn pins(specimen: &Specimen, wanted: &Set<Key>) -> Vec<Range<usize>> {
    let mut places = Map::<Key, Option<&Range<usize>>>::default();
    for found in specimen.traits().iter().filter(|found| wanted.contains(&found.key)) {
        let is_same = |place: &&Range<usize>| **place == found.place;
        places
            .entry(found.key)
            .and_modify(|it| *it = it.filter(is_same))
            .or_insert(Some(&found.place));
    }
    let error = specimen.fault.iter().map(|fault| fault.diagnostic.span.range());
    let all: Set<_> = places.into_values().flatten().cloned().chain(error).collect();
    all.into_iter().filter(|place| !place.is_empty()).collect()
}

/// The cuts of both sides, the largest first, each with a key that outlasts cuts elsewhere.
fn edits_of(specimen: &Specimen, cuts: impl Fn(&Tree) -> Vec<Edit>) -> Vec<(Side, Edit, Key)> {
    let (mut all, own_part) = (Vec::new(), specimen.draft.difference(Side::Valid));
    let has_tree = !specimen.tree().nodes.is_empty();
    for (side, tree) in specimen.sides() {
        // The twin's cuts already stand for those in the shared text.
        let is_second = side == Side::Valid && specimen.fault.is_some() && has_tree;
        let uses: Vec<_> = tree.uses().map(|(at, it)| (at, it.symbol.span.range())).collect();
        let orphans = |edit: &Edit| {
            uses.iter().any(|(at, declared)| edit.destroys(declared) && !edit.touches(at))
        };
        let cuts = cuts(tree).into_iter().filter(|it| !is_second || it.touches(&own_part));
        for edit in cuts.filter(|edit| !orphans(edit)) {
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

/// A literal is simpler than a name, since it needs no declaration; and a name is simpler if nothing
/// else has it.
fn size(specimen: &Specimen) -> [usize; 4] {
    let measures: [fn(&Tree) -> usize; 4] = [
        |tree| tree.words.len(),
        |tree| tree.uses().count(),
        |tree| tree.namesakes().count(),
        |tree| tree.text.len(),
    ];
    measures.map(|measure| specimen.sides().map(|(_, tree)| measure(tree)).sum())
}
