//! A step of a derivation as a judgment that people read.
//!
//! A conclusion and a look-up are written from what the check recorded. A side condition, and a
//! premise that fails, are written from their rule, with the values that the steps around them show.

use std::fmt;

use super::arrange::{NodeId, Part, Tree};
use super::contexts::{Chain, Contexts};
use super::schema::{self, Form, Piece};
use super::{Environment, Found, Judgment, Rule, Step, Value, View};
use crate::Map;
use crate::source::{Excerpt, Span};
use crate::symbols::SymbolId;
use crate::syntax::TokenClass;
use crate::types::{ParamId, TypeId};

/// A judgment in three parts, so that the one in the middle can be shortened.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Claim {
    /// What stands before the subject, such as `Γ ⊢ `.
    pub before: String,
    /// The text of the program that it is about, on one line; empty if there is none.
    pub subject: String,
    /// What stands after, such as ` : int`.
    pub after: String,
}

impl fmt::Display for Claim {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}{}{}", self.before, self.subject, self.after)
    }
}

impl Claim {
    /// What an application of a rule concludes, for a reader who has no derivation beside it. Types
    /// have their names, and contexts are the variables of the rule.
    pub fn brief(view: View<'_>, rule: &Rule, span: Span, ty: TypeId) -> Claim {
        Claim::of(&Form::of_conclusion(rule.conclusion, view.checked.calculus), |hole, own| {
            match hole {
                "subject" => on_one_line(view, span),
                "type" => view.program().show(ty).to_string(),
                _ => own.into(),
            }
        })
    }

    /// A judgment with its holes filled. `fill` is given a hole's name, and what the rule has there.
    fn of(form: &Form<'_>, mut fill: impl FnMut(&str, &str) -> String) -> Claim {
        let (mut claim, mut is_after) = (Claim::default(), false);
        for &(fixed, hole, own) in &form.0 {
            let side = if is_after { &mut claim.after } else { &mut claim.before };
            *side += fixed;
            match hole {
                "" => {}
                "subject" => (claim.subject, is_after) = (fill(hole, own), true),
                _ => *side += &fill(hole, own),
            }
        }
        claim
    }

    fn plain(before: String) -> Claim {
        Claim { before, ..Claim::default() }
    }
}

/// What stands for a value that nothing gives.
const UNKNOWN: &str = "?";

/// The values of a rule's variables.
type Values = Map<&'static str, String>;

/// Writes the nodes of a tree.
pub(super) struct Writer<'a> {
    view: View<'a>,
    tree: &'a Tree<'a>,
    pub(super) contexts: Contexts<'a>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(view: View<'a>, tree: &'a Tree<'a>) -> Writer<'a> {
        Writer { view, tree, contexts: Contexts::new(view, &tree.derivation.chains) }
    }

    pub(super) fn claim(&mut self, id: NodeId) -> Claim {
        let (view, node) = (self.view, &self.tree.nodes[id]);
        match (node.part, self.tree.rule(id)) {
            (_, Some(rule)) => self.judgment(id, rule.conclusion, None),
            (Part::Failure(_, rule, number), _) => self.failure(id, rule, number),
            (Part::Condition(number), _) => {
                let rule = node.parent.and_then(|parent| self.tree.rule(parent));
                let premise = rule.map_or("", |rule| rule.premise(number));
                let values = self.values(node.parent);
                self.instance(premise, values, None)
            }
            (Part::Convertible(types), _) => {
                let convertible = view.checked.calculus.convertible;
                Claim::plain(convertible.map(|write| write(view, types)).unwrap_or_default())
            }
            _ => Claim::plain(self.fact(self.tree.step(id), &self.tree.step(id).judgment)),
        }
    }

    /// The type that a node gives its term.
    pub(super) fn ty(&self, id: NodeId) -> Option<TypeId> {
        match (self.tree.nodes[id].part, &self.tree.step(id).judgment) {
            (Part::Conversion(_, [_, ty]), _) | (Part::Recorded, &Judgment::Rule { ty, .. }) => {
                Some(ty)
            }
            _ => None,
        }
    }

    /// A node's own context. A failure has that of the term that it is about, or else of its rule.
    pub(super) fn environment(&self, id: NodeId) -> Environment {
        let node = &self.tree.nodes[id];
        let is_look_up = |rule: &Rule, number| rule.condition(number).is_none();
        let own = match (node.part, node.premises.first(), node.parent) {
            (Part::Failure(..), Some(&term), _) => term,
            (Part::Failure(_, rule, number), _, Some(parent)) if !is_look_up(rule, number) => {
                parent
            }
            _ => id,
        };
        self.tree.step(own).environments[0]
    }

    /// The judgment about a node's text, in the form of some text of a rule, perhaps with another type.
    fn judgment(&mut self, id: NodeId, schema: &'static str, ty: Option<String>) -> Claim {
        let form = Form::of_conclusion(schema, self.view.checked.calculus);
        Claim::of(&form, |hole, _| match &ty {
            Some(ty) if hole == "type" => ty.clone(),
            _ => self.hole(id, hole),
        })
    }

    fn hole(&mut self, id: NodeId, hole: &str) -> String {
        let (view, step) = (self.view, self.tree.step(id));
        let ([before, after], calculus) = (step.environments, view.checked.calculus);
        match (hole, calculus.state) {
            ("subject", _) => on_one_line(view, step.span),
            ("type", _) => view.ty(self.ty(id).unwrap_or(TypeId::ERROR)),
            ("context", _) => self.contexts.text(Chain::Names, before),
            ("after", _) => self.contexts.text(Chain::Names, after),
            ("declared", _) => (calculus.extend)("", &self.contexts.declared(step.span)),
            ("count", _) => self.tree.derivation.chains.count_of_types(before).to_string(),
            ("table", _) => self.contexts.text(Chain::Types, before),
            ("made", Some(state)) => (state.increment)(&self.contexts.made(before, after)),
            _ => UNKNOWN.into(),
        }
    }

    fn fact(&mut self, step: &Step, judgment: &Judgment) -> String {
        let (view, calculus) = (self.view, self.view.checked.calculus);
        match *judgment {
            Judgment::Subtype(sub, sup) | Judgment::Conforms(sub, sup) => {
                format!("{} <: {}", view.ty(sub), view.ty(sup))
            }
            Judgment::Meets(ty, constraint) => {
                format!("{} is {}", view.ty(ty), calculus.constraints[constraint as usize])
            }
            Judgment::Binding(symbol) => self.look_up(step, symbol, None),
            Judgment::Member(symbol, owner, ty) => self.look_up(step, symbol, Some((owner, ty))),
            Judgment::Operation(ref row) => (calculus.operation)(view, row),
            Judgment::Substitution(ref pairs) => {
                let name = |param: ParamId| Excerpt(&view.program().types.params[param].name);
                let all = pairs.iter().map(|&(own, ty)| format!("{} ↦ {}", name(own), view.ty(ty)));
                format!("S = [{}]", View::joined(all, ", "))
            }
            Judgment::Rule { .. } | Judgment::Stands(..) | Judgment::Failed(_) => String::new(),
        }
    }

    fn look_up(
        &mut self,
        step: &Step,
        symbol: SymbolId,
        member: Option<(TypeId, Option<TypeId>)>,
    ) -> String {
        let Some(index) = &self.view.checked.symbols else { return String::new() };
        let context = &as_operand(self.contexts.text(Chain::Names, step.environments[0]));
        let found = Found { context, declaration: &index.declarations[symbol], member };
        (self.view.checked.calculus.look_up)(self.view, &found)
    }

    fn failure(&mut self, id: NodeId, rule: &'static Rule, number: usize) -> Claim {
        let (node, step) = (&self.tree.nodes[id], self.tree.step(id));
        let (premise, calculus) = (schema::bare(rule.premise(number)), self.view.checked.calculus);
        let mut values = self.values(node.parent);
        values.insert(calculus.context, self.contexts.text(Chain::Names, self.environment(id)));
        match (node.premises.first(), step.attempt.as_deref()) {
            (Some(&term), Some(&Judgment::Subtype(_, expected))) => {
                self.judgment(term, premise, Some(self.view.ty(expected)))
            }
            (Some(&term), _) => {
                let ty = Form::of(premise, calculus).and_then(|form| form.text_of("type"));
                let ty = ty.map(|ty| self.instance(ty, values, None).to_string());
                self.judgment(term, premise, ty)
            }
            (None, Some(attempt)) if rule.condition(number).is_none() => {
                Claim::plain(self.fact(step, attempt))
            }
            _ => self.instance(premise, values, Some(step.span)),
        }
    }

    /// The values that a rule's conclusion and its first premises show, and those that were noted.
    fn values(&mut self, id: Option<NodeId>) -> Values {
        let (tree, calculus, mut values) =
            (self.tree, self.view.checked.calculus, Values::default());
        let Some((id, rule)) = id.and_then(|id| Some((id, tree.rule(id)?))) else { return values };
        let single = rule.premises.iter().take_while(|own| schema::is_single(own, calculus));
        let premises = single.zip(&tree.nodes[id].premises).filter(|it| tree.rule(*it.1).is_some());
        let forms = premises.filter_map(|(text, &own)| Some((Form::of(text, calculus)?, own)));
        for (form, own) in forms.chain([(Form::of_conclusion(rule.conclusion, calculus), id)]) {
            for (_, hole, text) in form.0 {
                if calculus.is_variable(schema::Variable(text).stem()) && !values.contains_key(text)
                {
                    values.insert(text, self.hole(own, hole));
                }
            }
        }
        let mut noted = Map::<_, Vec<_>>::default();
        for &own in &tree.under[tree.nodes[id].step] {
            if let Judgment::Stands(variable, value) = tree.derivation.steps[own].judgment {
                noted.entry(variable).or_default().push(value);
            }
        }
        let all = |own: Vec<Value>| View::joined(own.into_iter().map(|it| self.value(it)), ", ");
        values.extend(noted.into_iter().map(|(variable, own)| (variable, all(own))));
        values
    }

    fn value(&self, value: Value) -> String {
        match value {
            Value::Text(span) => on_one_line(self.view, span),
            Value::Type(ty) => self.view.ty(ty),
            Value::Number(number) => number.to_string(),
        }
    }

    /// Some text of a rule with its variables replaced. The `culprit` of a failure is the first phrase
    /// that has no value, or that has several.
    fn instance(&self, text: &str, values: Values, mut culprit: Option<Span>) -> Claim {
        let (calculus, mut claim) = (self.view.checked.calculus, Claim::default());
        let pieces = schema::pieces(text, calculus);
        for (position, piece) in pieces.iter().enumerate() {
            let side = if claim.subject.is_empty() { &mut claim.before } else { &mut claim.after };
            let Piece::Variable(variable) = piece else {
                *side += if let Piece::Text(text) = piece { text } else { "…" };
                continue;
            };
            let (is_phrase, known) = (calculus.is_phrase(variable.stem()), values.get(variable.0));
            let blamed = culprit.filter(|_| is_phrase).map(|span| on_one_line(self.view, span));
            let is_among = |own: &String| known.is_none_or(|it| it.split(", ").any(|it| it == own));
            let blamed = blamed.filter(is_among).inspect(|_| culprit = None);
            let value = blamed.or(known.cloned()).unwrap_or(UNKNOWN.into());
            match pieces.get(position + 1) {
                Some(Piece::Text(next)) if next.starts_with('(') => *side += &as_operand(value),
                _ if is_phrase && claim.subject.is_empty() => claim.subject = value,
                _ => *side += &value,
            }
        }
        claim
    }
}

/// A context as it is written before an argument, as in `(Γ₀, x : int)(x)`.
fn as_operand(context: String) -> String {
    let is_closed = !context.contains(' ') || context.contains([']', '}']);
    if is_closed && !context.contains("[]") { context } else { format!("({context})") }
}

/// The start of some text, without its comments, and with each run of white space as one blank.
pub(super) fn on_one_line(View { source, checked }: View<'_>, span: Span) -> String {
    const LONGEST: usize = 160;
    let tokens = checked.syntax.as_ref().map_or(&[][..], |outline| &outline.tokens);
    let inside = tokens[tokens.partition_point(|token| token.span.start < span.start)..].iter();
    let inside = inside.take_while(|token| token.span.end <= span.end);
    let (mut line, mut end) = (String::new(), span.start);
    for token in inside.filter(|token| token.class != TokenClass::Comment) {
        line += if token.span.start > end && !line.is_empty() { " " } else { "" };
        let (text, room) = (source.slice(token.span), LONGEST.saturating_sub(line.len()));
        line += &text[..text.floor_char_boundary(room)];
        if text.len() > room {
            return line + "…";
        }
        end = token.span.end;
    }
    line
}
