//! A step of a derivation as a judgment that people read.

use std::fmt;

use super::{Judgment, Rule, Step};
use crate::Checked;
use crate::check::Constraint;
use crate::source::{Excerpt, Source, Span};
use crate::symbols::{Declaration, Home, Meaning};
use crate::syntax::TokenClass;
use crate::types::{Notation, TypeId};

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
    /// What a step of a recorded check establishes.
    pub fn of(source: &Source, checked: &Checked, step: &Step) -> Claim {
        let show = |ty| checked.program.show(ty);
        let declaration = |id| checked.symbols.as_ref().map(|index| &index.declarations[id]);
        let before = match step.judgment {
            Judgment::Rule { rule, ty } => {
                let subject = on_one_line(source, checked, step.span);
                return Claim { subject, ..conclusion(checked, rule, ty) };
            }
            Judgment::Subtype(sub, sup) => Some(format!("{} <: {}", show(sub), show(sup))),
            Judgment::Within(range) => Some(format!("in {}: checked at run time", show(range))),
            Judgment::Meets(ty, Constraint::Equality) => Some(format!("{} has equality", show(ty))),
            Judgment::Meets(ty, Constraint::Order) => Some(format!("{} is ordered", show(ty))),
            Judgment::Binding(id) => declaration(id).map(|found| binding(checked, found)),
            Judgment::Fresh(id) => {
                declaration(id).map(|new| format!("{} is a new name", Excerpt(&new.name)))
            }
            Judgment::Failed(failure) => {
                failure.rule.premises.get(failure.premise - 1).map(ToString::to_string)
            }
        };
        Claim { before: before.unwrap_or_default(), ..Claim::default() }
    }
}

impl Rule {
    /// A rule's instances end as its conclusion does.
    pub(super) fn ending(&self, notation: &Notation) -> Ending {
        let Some((_, claim)) = self.conclusion.split_once('⊢') else {
            return Ending::Condition(self.conclusion.trim_start_matches(char::is_alphabetic));
        };
        let fixed =
            [notation.well_formed, " type"].into_iter().find(|ending| claim.ends_with(ending));
        match fixed {
            Some(ending) => Ending::Fixed(ending),
            None if claim.contains('⇒') => Ending::Meaning,
            None if claim.contains(" : ") => Ending::Type,
            None => Ending::Fixed(notation.well_formed),
        }
    }
}

#[derive(Debug, PartialEq)]
pub(super) enum Ending {
    /// `Γ ⊢ e : τ`.
    Type,
    /// `Γ ⊢ T ⇒ m`: a type as written denotes a type.
    Meaning,
    Fixed(&'static str),
    /// No judgment, but a condition in words, without the first, which stands for the subject.
    Condition(&'static str),
}

fn conclusion(checked: &Checked, rule: &Rule, ty: TypeId) -> Claim {
    let (shown, notation) = (checked.program.show(ty), &checked.program.notation);
    let after = match rule.ending(notation) {
        Ending::Condition(words) => return Claim { after: words.into(), ..Claim::default() },
        Ending::Meaning if ty == TypeId::VOID => notation.well_formed.into(),
        Ending::Meaning => format!(" ⇒ {shown}"),
        Ending::Type => format!(" : {shown}"),
        Ending::Fixed(ending) => ending.into(),
    };
    Claim { before: format!("{} ⊢ ", notation.environment), subject: String::new(), after }
}

fn binding(checked: &Checked, found: &Declaration) -> String {
    let (program, name) = (&checked.program, Excerpt(&found.name));
    let meaning = match found.shown_type(program) {
        Some(ty) if found.is_type() => format!("{} {ty}", found.sort(program)),
        Some(ty) => ty,
        None => "built in".into(),
    };
    match (found.home, found.symbol.meaning) {
        (_, Meaning::Function(id)) if program.functions[id].class.is_some() => {
            format!("{} : {meaning}", program.full_name(id))
        }
        (Home::Type(owner), _) => format!("{}.{name} : {meaning}", program.show(owner)),
        _ => format!("{}({name}) = {meaning}", program.notation.environment),
    }
}

/// The start of some text, without its comments, and with each run of white space as one blank.
fn on_one_line(source: &Source, checked: &Checked, span: Span) -> String {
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
