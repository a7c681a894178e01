//! Putting the steps of a check where the rules have them.
//!
//! A checker works in passes, and finds some errors long after their rule. Here each step goes under
//! its rule, in the order of the text, and each rule that holds gets its side conditions.

use index_vec::IndexVec;

use super::homes::Homes;
use super::schema::{self, Form};
use super::{Derivation, Failure, Judgment, Rule, Step, StepId};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::types::TypeId;
use crate::{Checked, Map};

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

crate::id! {
    /// A node of a [`Tree`].
    NodeId
}

/// What a node shows of its step.
#[derive(Clone, Copy)]
pub(super) enum Part {
    /// What was recorded.
    Recorded,
    /// The side condition with this number.
    Condition(usize),
    /// That the step's term has the second type too, by a rule.
    Conversion(&'static Rule, [TypeId; 2]),
    /// That the first type converts to the second.
    Convertible([TypeId; 2]),
    /// That the premise of a rule with this number does not hold.
    Failure(&'static Failure, &'static Rule, usize),
}

pub(super) struct Node {
    pub(super) step: StepId,
    pub(super) part: Part,
    pub(super) parent: Option<NodeId>,
    /// For a failure, what could be derived in its place.
    pub(super) premises: Vec<NodeId>,
    pub(super) status: Status,
}

/// A derivation in which each node is an instance of its rule.
pub(super) struct Tree<'c> {
    pub(super) checked: &'c Checked,
    pub(super) derivation: &'c Derivation,
    pub(super) nodes: IndexVec<NodeId, Node>,
    pub(super) tops: Vec<NodeId>,
    /// The steps that are directly under each, shown or not.
    pub(super) under: IndexVec<StepId, Vec<StepId>>,
    reported: Map<(&'static str, Span), &'c Diagnostic>,
}

impl Step {
    pub(super) fn rule(&self) -> Option<&'static Rule> {
        if let Judgment::Rule { rule, .. } = self.judgment { Some(rule) } else { None }
    }

    pub(super) fn covers(&self, span: Span) -> bool {
        self.span.start <= span.start && span.end <= self.span.end
    }
}

impl<'c> Tree<'c> {
    pub(super) fn new(checked: &'c Checked, derivation: &'c Derivation) -> Tree<'c> {
        let all = checked.diagnostics.iter().rev();
        let reported = all.map(|found| ((found.code, found.span), found)).collect();
        let (nodes, tops, under) = Default::default();
        let mut tree = Tree { checked, derivation, nodes, tops, under, reported };
        let mut homes = Homes::new(&tree);
        tree.under = homes.settle(&tree);
        let tops = (0..tree.under.len()).map(StepId::new).filter(|&id| homes.is_top(&tree, id));
        tree.tops = Vec::from_iter(tops).into_iter().filter_map(|id| tree.top(id)).collect();
        let mut order = tree.tops.clone();
        for next in 0.. {
            let Some(&id) = order.get(next) else { break };
            tree.expand(id);
            tree.nodes[id].premises.clone().into_iter().for_each(|own| {
                tree.nodes[own].parent = Some(id);
                order.push(own);
            });
        }
        order.into_iter().rev().for_each(|id| tree.conclude(id, &homes.cut_short));
        tree
    }

    pub(super) fn step(&self, id: NodeId) -> &'c Step {
        &self.derivation.steps[self.nodes[id].step]
    }

    pub(super) fn diagnostic(&self, step: &Step) -> Option<&'c Diagnostic> {
        let Judgment::Failed(failure) = step.judgment else { return None };
        self.reported.get(&(failure.code, step.span)).copied()
    }

    /// The rule that concludes a node, if any does.
    pub(super) fn rule(&self, id: NodeId) -> Option<&'static Rule> {
        match self.nodes[id].part {
            Part::Recorded => self.step(id).rule(),
            Part::Conversion(rule, _) => Some(rule),
            _ => None,
        }
    }

    pub(super) fn is_a_judgment(&self, text: &str) -> bool {
        Form::of(schema::bare(text), self.checked.calculus).is_some()
    }

    fn add(&mut self, step: StepId, part: Part, premises: Vec<NodeId>) -> NodeId {
        let status = match (part, self.diagnostic(&self.derivation.steps[step])) {
            (Part::Failure(..), Some(found)) if found.is_error() => Status::Fails,
            (Part::Failure(..), _) => Status::Warns,
            _ => Status::Holds,
        };
        self.nodes.push(Node { step, part, parent: None, premises, status })
    }

    fn top(&mut self, id: StepId) -> Option<NodeId> {
        let part = match self.derivation.steps[id].judgment {
            Judgment::Rule { .. } => Part::Recorded,
            Judgment::Failed(failure) => Part::Failure(failure, failure.rule, failure.premise),
            _ => return None,
        };
        Some(self.add(id, part, Vec::new()))
    }

    /// Gives a rule the premises that were recorded for it.
    fn expand(&mut self, id: NodeId) {
        let (Part::Recorded, Some(rule)) = (self.nodes[id].part, self.rule(id)) else { return };
        let (steps, all) = (&self.derivation.steps, self.under[self.nodes[id].step].clone());
        let shown =
            self.in_order(all.iter().copied().filter(|&it| self.is_shown(rule, &steps[it])));
        let mut premises: Vec<_> =
            shown.into_iter().map(|own| self.add(own, Part::Recorded, Vec::new())).collect();
        let mut by_span = Map::default();
        for (position, &own) in premises.iter().enumerate().filter(|it| self.rule(*it.1).is_some())
        {
            by_span.insert(self.step(own).span, position);
        }
        for &own in &all {
            if let Judgment::Subtype(sub, sup) = steps[own].judgment
                && let Some(&position) = by_span.get(&steps[own].span)
            {
                premises[position] = self.converted(rule, premises[position], [sub, sup]);
            }
        }
        let failures = all.into_iter().filter_map(|own| match steps[own].judgment {
            Judgment::Failed(failure) => Some((own, failure)),
            _ => None,
        });
        let mut last = Vec::new();
        for (own, failure) in failures {
            last.extend(self.place_failure(rule, (own, failure), &mut premises));
        }
        last.sort_by_key(|&(number, _)| number);
        premises.extend(last.into_iter().map(|(_, node)| node));
        self.nodes[id].premises = premises;
    }

    fn is_shown(&self, rule: &Rule, step: &Step) -> bool {
        match &step.judgment {
            Judgment::Subtype(..) | Judgment::Stands(..) | Judgment::Failed(_) => false,
            Judgment::Operation(_) => (self.checked.calculus.has_table)(rule),
            _ => true,
        }
    }

    /// Constraints, and steps that are in words, follow the others wherever their text is.
    fn comes_last(&self, step: &Step) -> bool {
        step.rule().is_some_and(|rule| !self.is_a_judgment(rule.conclusion))
            || matches!(step.attempt.as_deref().unwrap_or(&step.judgment), Judgment::Meets(..))
    }

    /// How many premises come before the first whose text ends at `end` or later.
    fn ending_before(&self, end: u32, premises: &[NodeId]) -> usize {
        premises.partition_point(|&own| {
            let step = self.step(own);
            step.span.end < end && !self.comes_last(step)
        })
    }

    /// The other steps go by where their text ends.
    fn in_order(&self, steps: impl Iterator<Item = StepId>) -> Vec<StepId> {
        let mut latest = 0;
        let place = |id: StepId| {
            let step = &self.derivation.steps[id];
            if self.comes_last(step) {
                return (u32::MAX, id);
            }
            latest = if step.span.is_built_in() { latest } else { step.span.end };
            (latest, id)
        };
        let mut placed: Vec<_> = steps.map(place).collect();
        placed.sort_unstable();
        placed.into_iter().map(|(_, id)| id).collect()
    }

    fn converted(&mut self, rule: &Rule, term: NodeId, types: [TypeId; 2]) -> NodeId {
        let (calculus, step) = (self.checked.calculus, self.nodes[term].step);
        let all = &self.checked.program.types;
        // A conversion that undoes another leaves nothing to show.
        if let Part::Conversion(_, [original, _]) = self.nodes[term].part
            && all.same(original, types[1])
            && let Some(&unconverted) = self.nodes[term].premises.first()
        {
            return unconverted;
        }
        let is_abstract = types.iter().any(|&ty| all.has_abstract_part(ty));
        let conversion =
            if is_abstract { calculus.representation } else { (calculus.conversion)(rule) };
        let Some(conversion) = conversion.filter(|_| !all.same(types[0], types[1])) else {
            return term;
        };
        let reason = calculus.convertible.map(|_| self.add(step, Part::Convertible(types), vec![]));
        self.add(
            step,
            Part::Conversion(conversion, types),
            [term].into_iter().chain(reason).collect(),
        )
    }

    /// Puts a failure among the premises. One of a side condition is returned, with its number.
    fn place_failure(
        &mut self,
        rule: &'static Rule,
        (id, failure): (StepId, &'static Failure),
        premises: &mut Vec<NodeId>,
    ) -> Option<(usize, NodeId)> {
        let (step, calculus) = (&self.derivation.steps[id], self.checked.calculus);
        let is_mismatch = matches!(step.attempt.as_deref(), Some(Judgment::Subtype(..)));
        let is_typing = |number| self.is_a_judgment(rule.premise(number));
        let is_about_it = |number: usize| {
            is_mismatch
                && premises.get(number - 1).is_some_and(|&it| self.step(it).span == step.span)
        };
        let rank = |&number: &usize| (is_typing(number) != is_mismatch, !is_about_it(number));
        let number = rule.broken_by(failure).min_by_key(rank)?;
        let is_typing = is_typing(number);
        let node = self.add(id, Part::Failure(failure, rule, number), Vec::new());
        if rule.condition(number).is_some() {
            return Some((number, node));
        }
        let is_fixed = rule.premises[..number - 1].iter().all(|it| schema::is_single(it, calculus));
        let fixed = Some(number - 1).filter(|_| is_fixed);
        if is_typing && let Some(position) = self.term_at(step.span, fixed, premises) {
            self.nodes[node].premises = vec![std::mem::replace(&mut premises[position], node)];
            return None;
        }
        premises.retain(|&own| !self.is_overturned_by(own, step));
        let after = match step.attempt.as_deref() {
            Some(Judgment::Meets(..)) => premises.len(),
            _ => self.ending_before(step.span.end.saturating_add(1), premises),
        };
        let is_single = schema::is_single(rule.premise(number), calculus);
        premises.insert(fixed.filter(|_| is_single).unwrap_or(after).min(premises.len()), node);
        None
    }

    /// The position of the term that a failure is about.
    fn term_at(&self, span: Span, fixed: Option<usize>, premises: &[NodeId]) -> Option<usize> {
        let is_term = |&at: &usize| premises.get(at).is_some_and(|&own| self.rule(own).is_some());
        let after = self.ending_before(span.end, premises);
        let mut later = (after..premises.len()).filter(is_term);
        let around = later.next().filter(|&at| self.step(premises[at]).covers(span));
        around.or(fixed.filter(is_term))
    }

    /// Whether a node is a look-up that went well, but found the wrong sort of thing.
    fn is_overturned_by(&self, id: NodeId, failure: &Step) -> bool {
        match (self.nodes[id].part, &self.step(id).judgment) {
            (Part::Recorded, Judgment::Operation(row)) => row.symbol == failure.span,
            (Part::Recorded, Judgment::Binding(_) | Judgment::Member(..)) => {
                failure.attempt.is_none() && self.step(id).span == failure.span
            }
            _ => false,
        }
    }

    /// Works out whether a node holds, once its premises are known. If so, its side conditions do.
    fn conclude(&mut self, id: NodeId, cut_short: &IndexVec<StepId, bool>) {
        let (Some(rule), step) = (self.rule(id), self.nodes[id].step) else { return };
        let has =
            |status| self.nodes[id].premises.iter().any(|&it| self.nodes[it].status == status);
        let is_untyped = matches!(self.step(id).judgment, Judgment::Rule { ty: TypeId::ERROR, .. });
        let warns = has(Status::Warns);
        if has(Status::Fails) || has(Status::Blocked) || is_untyped || cut_short[step] && !warns {
            self.nodes[id].status = Status::Blocked;
        } else if !warns {
            let numbers = (1..=rule.premises.len()).filter(|&it| rule.condition(it).is_some());
            for number in numbers.filter(|&it| rule.asks(it, self.checked.dialect)) {
                let condition = self.add(step, Part::Condition(number), Vec::new());
                self.nodes[condition].parent = Some(id);
                self.nodes[id].premises.push(condition);
            }
        }
    }
}
