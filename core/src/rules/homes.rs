//! Finding the rule that a step belongs under, when the checker recorded it somewhere else.

use index_vec::{IndexVec, index_vec};

use super::arrange::Tree;
use super::{Failure, Judgment, Step, StepId};
use crate::Map;
use crate::source::Span;

/// The step that each step belongs under.
pub(super) struct Homes {
    parents: IndexVec<StepId, Option<StepId>>,
    /// The judgments directly under each step, and under none, by where they end.
    parts: Map<Option<StepId>, Vec<StepId>>,
    /// Whether a step is a continuation that has given its premises to another.
    is_merged: IndexVec<StepId, bool>,
    pub(super) cut_short: IndexVec<StepId, bool>,
}

impl Homes {
    pub(super) fn new(tree: &Tree<'_>) -> Homes {
        let steps = &tree.derivation.steps;
        let parent = |step: &Step| match step.parent {
            Some(cited) if steps[cited].is_citation => steps[cited].parent,
            other => other,
        };
        let parents: IndexVec<StepId, _> = steps.iter().map(parent).collect();
        let mut parts = Map::<_, Vec<_>>::default();
        for (id, step) in steps.iter_enumerated() {
            let is_judgment = step.rule().is_some_and(|rule| tree.is_a_judgment(rule.conclusion));
            if is_judgment && !step.is_citation && !step.is_continuation {
                parts.entry(parents[id]).or_default().push(id);
            }
        }
        parts.values_mut().for_each(|all| all.sort_by_key(|&id| steps[id].span.end));
        let cut_short = steps.iter().map(|step| step.is_cut_short).collect();
        Homes { parents, parts, is_merged: index_vec![false; steps.len()], cut_short }
    }

    /// Moves the steps that were recorded out of place. Returns those under each step.
    pub(super) fn settle(&mut self, tree: &Tree<'_>) -> IndexVec<StepId, Vec<StepId>> {
        let steps = &tree.derivation.steps;
        let mut under = index_vec![Vec::new(); steps.len()];
        for (id, step) in steps.iter_enumerated().filter(|(_, step)| !step.is_citation) {
            if let Some(merged) = self.parents[id].filter(|&parent| self.is_merged[parent]) {
                self.parents[id] = self.parents[merged];
            }
            if step.is_continuation {
                self.merge(tree, id);
            } else if let Judgment::Failed(failure) = step.judgment {
                self.parents[id] = self.host(tree, id, failure);
            }
            if let Some(parent) = self.parents[id].filter(|_| !self.is_merged[id]) {
                under[parent].push(id);
            }
        }
        under
    }

    pub(super) fn is_top(&self, tree: &Tree<'_>, id: StepId) -> bool {
        self.parents[id].is_none() && !tree.derivation.steps[id].is_citation
    }

    /// A continuation that continues nothing is a tree of its own.
    fn merge(&mut self, tree: &Tree<'_>, id: StepId) {
        let steps = &tree.derivation.steps;
        let name = |id: StepId| steps[id].rule().map(|rule| rule.name);
        let host = self.around(tree, None, steps[id].span).find(|&it| name(it) == name(id));
        (self.parents[id], self.is_merged[id]) = (host, host.is_some());
        let Some(host) = host else { return };
        self.cut_short[host] |= steps[id].is_cut_short;
        if let Some(more) = self.parts.swap_remove(&Some(id)) {
            more.iter().for_each(|&part| self.parents[part] = Some(host));
            let all = self.parts.entry(Some(host)).or_default();
            all.extend(more);
            all.sort_by_key(|&id| steps[id].span.end);
        }
    }

    /// The rule whose premise a failure breaks: the one that met it, or else the innermost around it.
    fn host(&self, tree: &Tree<'_>, id: StepId, failure: &'static Failure) -> Option<StepId> {
        let (steps, parent) = (&tree.derivation.steps, self.parents[id]);
        let can_break = |&it: &StepId| {
            steps[it].rule().is_some_and(|it| it.broken_by(failure).next().is_some())
        };
        let related = tree.diagnostic(&steps[id]).map_or(&[][..], |found| &found.related);
        let has_all = |&it: &StepId| related.iter().all(|label| steps[it].covers(label.span));
        let hosts = || self.around(tree, parent, steps[id].span).filter(can_break);
        parent.filter(can_break).or_else(|| hosts().find(has_all)).or_else(|| hosts().next())
    }

    /// The innermost judgment under a step that is about some text, and then all above that.
    fn around(
        &self,
        tree: &Tree<'_>,
        mut inner: Option<StepId>,
        span: Span,
    ) -> impl Iterator<Item = StepId> {
        let steps = &tree.derivation.steps;
        while let Some(parts) = self.parts.get(&inner)
            && let Some(&part) =
                parts.get(parts.partition_point(|&it| steps[it].span.end < span.end))
            && steps[part].covers(span)
        {
            inner = Some(part);
        }
        std::iter::successors(inner, |&id| self.parents[id])
    }
}
