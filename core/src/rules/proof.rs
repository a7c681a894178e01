//! The part of a recorded derivation that is worth showing, as lines in preorder.

use index_vec::{IndexVec, index_vec};

use super::arrange::{NodeId, Part, Tree};
use super::claim::Writer;
use super::contexts::Chain;
use super::schema::Form;
use super::{Claim, Entry, Failure, Judgment, Rule, ShownContext, ShownEquation, Status, View};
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
    /// The contexts that they have, and those that these extend.
    pub contexts: Vec<ShownContext>,
    /// The equations from which the types were inferred, if they were.
    pub equations: Vec<ShownEquation>,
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
    /// What sort of step it is.
    pub sort: Sort,
    /// The position of its context among those of the proof.
    pub context: usize,
    /// What it finds there, if it looks a name up.
    pub entry: Option<Entry>,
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

/// The sorts of step.
#[derive(Clone, Copy, Debug)]
pub enum Sort {
    /// The conclusion of a rule.
    Rule,
    /// A name or a member is found.
    LookUp,
    /// A row of an operator's table.
    Operation,
    /// One type is a subtype of another.
    Subtype,
    /// A type meets a constraint.
    Constraint,
    /// The types that a call gives to type parameters.
    Substitution,
    /// A side condition.
    Condition,
    /// The premise with this number does not hold. If it gives a term a type, the line under it
    /// derives the type that the term does have.
    Failure(&'static Failure, usize),
}

impl Line<'_> {
    /// How its premise fails, and which premise of its rule that is.
    pub fn failure(&self) -> Option<(&'static Failure, usize)> {
        if let Sort::Failure(failure, number) = self.sort { Some((failure, number)) } else { None }
    }
}

impl<'c> Proof<'c> {
    /// At most `room` lines of the derivation of a check that recorded the syntax too. The way to
    /// the first error always has room.
    pub fn of(source: &Source, checked: &'c Checked, focus: Focus, room: usize) -> Proof<'c> {
        let Some(derivation) = &checked.derivation else { return Proof::default() };
        let tree = &Tree::new(checked, derivation);
        let on_the_way = index_vec![false; tree.nodes.len()];
        let mut choice = Choice { source, tree, target: None, on_the_way };
        let mut roots = choice.roots(focus);
        if !matches!(focus, Focus::Everything) {
            choice.aim_at_first_error(&mut roots);
        }
        let equations =
            super::equations::shown(View { source, checked }, &derivation.equations, focus);
        Proof { equations, ..choice.lines(&roots, focus, room) }
    }

    /// For each line, the line that it is a premise of.
    pub fn parents(&self) -> Vec<Option<usize>> {
        crate::graph::parents_in_preorder(self.lines.iter().map(|line| line.depth))
    }

    /// The lines that define the names of contexts.
    pub fn definitions(&self) -> impl Iterator<Item = &str> {
        self.contexts.iter().filter_map(|context| context.definition.as_deref())
    }
}

/// The choice of the nodes to show.
struct Choice<'a, 'c> {
    source: &'a Source,
    tree: &'a Tree<'c>,
    /// The failed premise that the proof leads to, and the steps on the way.
    target: Option<NodeId>,
    on_the_way: IndexVec<NodeId, bool>,
}

impl<'c> Choice<'_, 'c> {
    fn lines_of(&self, id: NodeId) -> std::ops::RangeInclusive<u32> {
        let Span { start, end } = self.tree.step(id).span;
        self.source.position(start).line
            ..=self.source.position(end.saturating_sub(1).max(start)).line
    }

    fn roots(&self, focus: Focus) -> Vec<NodeId> {
        let Focus::Line(line) = focus else { return self.tree.tops.clone() };
        let (mut roots, mut pending) = (Vec::new(), Vec::from_iter(self.tree.tops.iter().rev()));
        while let Some(&id) = pending.pop() {
            if !self.tree.step(id).span.is_built_in() && *self.lines_of(id).start() == line {
                roots.push(id);
            } else {
                pending.extend(self.tree.nodes[id].premises.iter().rev());
            }
        }
        roots
    }

    /// Finds the first error under some roots, and drops the roots that come after it.
    fn aim_at_first_error(&mut self, roots: &mut Vec<NodeId>) {
        let (nodes, mut errors, mut pending) = (&self.tree.nodes, Vec::new(), roots.clone());
        while let Some(id) = pending.pop() {
            errors.extend((nodes[id].status == Status::Fails).then_some(id));
            pending.extend(&nodes[id].premises);
        }
        let place = |&id: &NodeId| (self.tree.step(id).span.start, nodes[id].step);
        self.target = errors.into_iter().min_by_key(place);
        let way = std::iter::successors(self.target, |&id| nodes[id].parent);
        way.for_each(|id| self.on_the_way[id] = true);
        *roots = self.up_to_the_target(roots);
    }

    /// A checker may meet a later error first. What rests on that is left out too.
    fn up_to_the_target(&self, steps: &[NodeId]) -> Vec<NodeId> {
        let Some(last) = steps.iter().position(|&id| self.on_the_way[id]) else {
            return steps.to_vec();
        };
        let is_sound =
            |&id: &NodeId| matches!(self.tree.nodes[id].status, Status::Holds | Status::Warns);
        steps[..last].iter().copied().filter(is_sound).chain([steps[last]]).collect()
    }

    /// The premises of a step that are shown, and how many others it has before the failure.
    fn shown_premises(&self, id: NodeId, focus: Focus) -> (Vec<NodeId>, usize) {
        const BEFORE_A_FAILURE: usize = 6;
        let all = self.up_to_the_target(&self.tree.nodes[id].premises);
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

    fn lines(&self, roots: &[NodeId], focus: Focus, room: usize) -> Proof<'c> {
        let view = View { source: self.source, checked: self.tree.checked };
        let (mut proof, mut writer) = (Proof::default(), Writer::new(view, self.tree));
        let mut pending: Vec<_> = roots.iter().rev().map(|&root| (root, 0)).collect();
        while let Some((id, depth)) = pending.pop() {
            if proof.lines.len() >= room && !self.on_the_way[id] {
                proof.is_cut = true;
                continue;
            }
            let (shown, folded) = self.shown_premises(id, focus);
            pending.extend(shown.into_iter().rev().map(|premise| (premise, depth + 1)));
            proof.lines.push(Line { depth, folded, ..self.line(id, view, &mut writer) });
        }
        Proof { contexts: writer.contexts.all, ..proof }
    }

    fn line(&self, id: NodeId, view: View<'_>, writer: &mut Writer<'_>) -> Line<'c> {
        let (node, step, checked) = (&self.tree.nodes[id], self.tree.step(id), self.tree.checked);
        let form = self.tree.rule(id).and_then(|rule| Form::of(rule.conclusion, checked.calculus));
        let found = match (&step.judgment, &checked.symbols) {
            (&Judgment::Binding(symbol), Some(index)) => Some(&index.declarations[symbol]),
            _ => None,
        };
        let environment = writer.environment(id);
        Line {
            depth: 0,
            span: step.span,
            context: writer.contexts.of(Chain::Names, environment),
            claim: writer.claim(id),
            sort: sort_of(node.part, &step.judgment),
            entry: found.and_then(|declaration| (checked.calculus.entry)(view, declaration)),
            rule: match node.part {
                Part::Failure(_, rule, _) => Some(rule),
                _ => self.tree.rule(id),
            },
            ty: form.and_then(|form| form.text_of("type")).and_then(|_| writer.ty(id)),
            status: node.status,
            diagnostic: self.tree.diagnostic(step),
            folded: 0,
        }
    }
}

fn sort_of(part: Part, judgment: &Judgment) -> Sort {
    match (part, judgment) {
        (Part::Failure(failure, _, number), _) => Sort::Failure(failure, number),
        (Part::Condition(_), _) => Sort::Condition,
        (Part::Convertible(_), _) | (_, Judgment::Conforms(..)) => Sort::Subtype,
        (_, Judgment::Binding(_) | Judgment::Member(..)) => Sort::LookUp,
        (_, Judgment::Operation(_)) => Sort::Operation,
        (_, Judgment::Meets(..)) => Sort::Constraint,
        (_, Judgment::Substitution(_)) => Sort::Substitution,
        _ => Sort::Rule,
    }
}
