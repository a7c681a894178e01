//! The part of a recorded derivation that is worth showing, as lines in preorder.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::claim::Ending;
use super::{Claim, Derivation, Failure, Judgment, Rule, StepId};
use crate::Checked;
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};
use crate::types::TypeId;

/// Which part of a derivation to show.
#[derive(Clone, Copy, Debug)]
pub enum Focus {
    /// All of it, whatever fails.
    Everything,
    /// All of it, or in a rejected program the way to the first error.
    Program,
    /// Likewise, for what starts on this line.
    Line(u32),
}

/// A derivation to be read.
#[derive(Debug, Default)]
pub struct Proof<'c> {
    /// The steps, each before its premises.
    pub lines: Vec<Line<'c>>,
    /// Whether there was no room for all of them.
    pub is_cut: bool,
}

/// One step of a [`Proof`].
#[derive(Debug)]
pub struct Line<'c> {
    /// How many steps it is a premise of, directly or not.
    pub depth: usize,
    /// The text that it is about.
    pub span: Span,
    /// What it establishes, or the premise that does not hold.
    pub claim: Claim,
    /// The step as it was recorded.
    pub judgment: &'c Judgment,
    /// The rule that concludes it, or whose premise fails.
    pub rule: Option<&'static Rule>,
    /// The type that it gives a term.
    pub ty: Option<TypeId>,
    /// Whether it holds.
    pub status: Status,
    /// What was reported, if it is a premise that does not hold.
    pub diagnostic: Option<&'c Diagnostic>,
    /// How many of its premises are not shown.
    pub folded: usize,
}

/// Whether a step holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// It does.
    Holds,
    /// It is a premise that does not, but that only earns a warning.
    Warns,
    /// It is a premise that does not.
    Fails,
    /// It rests on one that does not.
    Blocked,
}

impl Line<'_> {
    /// How its premise fails.
    pub fn failure(&self) -> Option<&'static Failure> {
        if let Judgment::Failed(failure) = *self.judgment { Some(failure) } else { None }
    }
}

impl<'c> Proof<'c> {
    /// At most `room` lines of the derivation of a check that recorded the syntax too. The way to
    /// the first error always has room.
    pub fn of(source: &Source, checked: &'c Checked, focus: Focus, room: usize) -> Proof<'c> {
        let Some(derivation) = &checked.derivation else { return Proof::default() };
        let mut tree = Tree::new(source, checked, derivation);
        let mut roots = tree.roots(focus);
        if !matches!(focus, Focus::Everything) {
            tree.aim_at_first_error(&mut roots);
        }
        tree.lines(&roots, focus, room)
    }

    /// For each line, the line that it is a premise of.
    pub fn parents(&self) -> Vec<Option<usize>> {
        crate::graph::parents_in_preorder(self.lines.iter().map(|line| line.depth))
    }
}

/// A derivation without its citations.
struct Tree<'a, 'c> {
    source: &'a Source,
    checked: &'c Checked,
    derivation: &'c Derivation,
    tops: Vec<StepId>,
    premises: IndexVec<StepId, Vec<StepId>>,
    status: IndexVec<StepId, Status>,
    diagnostics: FxHashMap<StepId, &'c Diagnostic>,
    /// The failed premise that the proof leads to, and the steps on the way.
    target: Option<StepId>,
    on_the_way: IndexVec<StepId, bool>,
}

impl<'a, 'c> Tree<'a, 'c> {
    fn new(source: &'a Source, checked: &'c Checked, derivation: &'c Derivation) -> Self {
        let count = derivation.steps.len();
        let mut tree = Tree {
            source,
            checked,
            derivation,
            tops: Vec::new(),
            premises: index_vec![Vec::new(); count],
            status: index_vec![Status::Holds; count],
            diagnostics: FxHashMap::default(),
            target: None,
            on_the_way: index_vec![false; count],
        };
        for (id, _) in derivation.steps.iter_enumerated().filter(|(_, step)| !step.is_citation) {
            tree.parent(id).map_or(&mut tree.tops, |parent| &mut tree.premises[parent]).push(id);
        }
        tree.mark_failures();
        tree
    }

    fn parent(&self, id: StepId) -> Option<StepId> {
        let steps = &self.derivation.steps;
        let parent = steps[id].parent?;
        if steps[parent].is_citation { steps[parent].parent } else { Some(parent) }
    }

    fn mark_failures(&mut self) {
        let all = self.checked.diagnostics.iter().rev();
        let reported: FxHashMap<_, _> =
            all.map(|found| ((found.code, found.span), found)).collect();
        for (id, step) in self.derivation.steps.iter_enumerated().rev() {
            match step.judgment {
                Judgment::Failed(failure) => {
                    let found = reported.get(&(failure.code, step.span)).copied();
                    let is_error = found.is_some_and(Diagnostic::is_error);
                    self.status[id] = if is_error { Status::Fails } else { Status::Warns };
                    self.diagnostics.extend(found.map(|found| (id, found)));
                }
                Judgment::Rule { ty: TypeId::ERROR, .. } => self.status[id] = Status::Blocked,
                _ => {}
            }
            if let (Status::Fails | Status::Blocked, Some(parent)) =
                (self.status[id], self.parent(id))
            {
                self.status[parent] = Status::Blocked;
            }
        }
    }

    fn lines_of(&self, id: StepId) -> std::ops::RangeInclusive<u32> {
        let Span { start, end } = self.derivation.steps[id].span;
        self.source.position(start).line
            ..=self.source.position(end.saturating_sub(1).max(start)).line
    }

    fn roots(&self, focus: Focus) -> Vec<StepId> {
        let Focus::Line(line) = focus else { return self.tops.clone() };
        let (mut roots, mut pending) = (Vec::new(), Vec::from_iter(self.tops.iter().rev()));
        while let Some(&id) = pending.pop() {
            let step = &self.derivation.steps[id];
            let is_told = !matches!(step.judgment, Judgment::Fresh(_)) && !step.span.is_built_in();
            if is_told && *self.lines_of(id).start() == line {
                roots.push(id);
            } else {
                pending.extend(self.premises[id].iter().rev());
            }
        }
        roots
    }

    /// Finds the first error under some roots, and drops the roots that come after it.
    fn aim_at_first_error(&mut self, roots: &mut Vec<StepId>) {
        let (mut errors, mut pending) = (Vec::new(), roots.clone());
        while let Some(id) = pending.pop() {
            errors.extend((self.status[id] == Status::Fails).then_some(id));
            pending.extend(&self.premises[id]);
        }
        self.target =
            errors.into_iter().min_by_key(|&id| (self.derivation.steps[id].span.start, id));
        let mut next = self.target;
        while let Some(id) = next {
            (self.on_the_way[id], next) = (true, self.parent(id));
        }
        *roots = self.up_to_the_target(roots);
    }

    /// A checker may meet a later error first. What rests on that is left out too.
    fn up_to_the_target(&self, steps: &[StepId]) -> Vec<StepId> {
        let Some(last) = steps.iter().position(|&id| self.on_the_way[id]) else {
            return steps.to_vec();
        };
        let has_error = |id: StepId| matches!(self.status[id], Status::Fails | Status::Blocked);
        steps[..last].iter().copied().filter(|&id| !has_error(id)).chain([steps[last]]).collect()
    }

    /// The premises of a step that are shown, and how many others it has before the failure.
    fn shown_premises(&self, id: StepId, focus: Focus) -> (Vec<StepId>, usize) {
        const BEFORE_A_FAILURE: usize = 6;
        let all = self.up_to_the_target(&self.premises[id]);
        let mut shown = all.clone();
        if let Focus::Line(line) = focus {
            shown.retain(|&id| self.on_the_way[id] || self.lines_of(id).contains(&line));
        } else if let Some(target) = self.target {
            let is_elsewhere = !self.lines_of(id).contains(self.lines_of(target).start());
            match self.on_the_way[id] {
                true => drop(shown.drain(..all.len().saturating_sub(BEFORE_A_FAILURE + 1))),
                false if is_elsewhere || self.lines_of(id).count() > 1 => shown.clear(),
                false => {}
            }
        }
        let folded = all.len() - shown.len();
        (shown, folded)
    }

    fn lines(&self, roots: &[StepId], focus: Focus, room: usize) -> Proof<'c> {
        let mut proof = Proof::default();
        let mut pending: Vec<_> = roots.iter().rev().map(|&root| (root, 0)).collect();
        while let Some((id, depth)) = pending.pop() {
            if proof.lines.len() >= room && !self.on_the_way[id] {
                proof.is_cut = true;
                continue;
            }
            let (shown, folded) = self.shown_premises(id, focus);
            pending.extend(shown.into_iter().rev().map(|premise| (premise, depth + 1)));
            proof.lines.push(self.line(id, depth, folded));
        }
        proof
    }

    fn line(&self, id: StepId, depth: usize, folded: usize) -> Line<'c> {
        let step = &self.derivation.steps[id];
        Line {
            depth,
            span: step.span,
            claim: Claim::of(self.source, self.checked, step),
            judgment: &step.judgment,
            rule: match step.judgment {
                Judgment::Rule { rule, .. } => Some(rule),
                Judgment::Failed(failure) => Some(failure.rule),
                _ => None,
            },
            ty: match step.judgment {
                Judgment::Rule { rule, ty } => {
                    (rule.ending(&self.checked.program.notation) == Ending::Type).then_some(ty)
                }
                _ => None,
            },
            status: self.status[id],
            diagnostic: self.diagnostics.get(&id).copied(),
            folded,
        }
    }
}
