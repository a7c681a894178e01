//! Expressions of a given type, and those that do not fit where they stand.

use sem_core::generate::{Code, Writer, either};
use sem_core::rules::Failure;

use super::NewLang;
use super::types::Ty;
use crate::rules::expressions::{NOT_A_FUNCTION, OPERAND_TYPE};
use crate::rules::syntax::BAD_TOKEN;

/// The depth at which an expression is only a literal or a variable.
pub(super) const LEAF: usize = 3;

impl NewLang<'_> {
    /// An expression of exactly this type, with no effect.
    pub(super) fn expr(&mut self, ty: Ty, depth: usize) -> Code {
        self.part(|w| {
            let is_compound = depth < LEAF && w.g.chance(55) && (depth == 0 || w.g.spend());
            let right = if is_compound { w.compound(ty, depth) } else { w.leaf(ty) };
            if !w.g.offer(&OPERAND_TYPE) {
                return right;
            }
            let wrong = w.missing_row();
            Code { text: either(&wrong.text, &right.text), level: wrong.level.min(right.level) }
        })
    }

    /// An expression of one of some types. Its twin has a failure for being of none of them.
    pub(super) fn fitting(
        &mut self,
        types: &[Ty],
        failure: &'static Failure,
        depth: usize,
    ) -> String {
        let ty = types[self.g.below(types.len())];
        let right = self.expr(ty, depth).text;
        self.or_fault(failure, right, |w, _| w.misfit(types))
    }

    /// An expression that has none of some types, or no value at all.
    pub(super) fn misfit(&mut self, types: &[Ty]) -> String {
        if self.g.chance(15)
            && let Some(call) = self.void_call()
        {
            return call;
        }
        let other = self.g.pick_from(Ty::ALL.into_iter().filter(|ty| !types.contains(ty)));
        self.expr(other.unwrap_or(Ty::Char), 0).text
    }

    pub(super) fn any_value(&mut self) -> String {
        let ty = self.ty();
        self.expr(ty, 0).text
    }

    fn compound(&mut self, ty: Ty, depth: usize) -> Code {
        if self.g.chance(35)
            && let Some(call) = self.pure_call(ty, depth)
        {
            return Code::atom(call);
        }
        match ty {
            Ty::Integer | Ty::Float => self.arithmetic(ty, depth + 1),
            Ty::String => self.concatenation(depth + 1),
            Ty::Boolean => self.truth(depth + 1),
            Ty::Char => self.leaf(ty),
        }
    }

    fn leaf(&mut self, ty: Ty) -> Code {
        let variable = self
            .g
            .chance(75)
            .then(|| self.variable(|w, found| found.ty == ty && w.has_value(found)));
        let text = match variable.flatten() {
            Some((name, _)) => name,
            None => {
                let literal = self.literal(ty).into();
                self.or_fault(&BAD_TOKEN, literal, |w, right| w.bad_literal(ty, right))
            }
        };
        let text = self.or_fault(&NOT_A_FUNCTION, text, |w, _| w.any_variable() + "()");
        Code::atom(self.or_misnamed(text))
    }

    pub(super) fn literal(&mut self, ty: Ty) -> &'static str {
        let is_odd = self.g.chance(10);
        match (ty, is_odd) {
            (Ty::Integer, false) => self.g.pick(["1", "0", "2", "3", "5", "7", "10", "42"]),
            (Ty::Integer, true) => self.g.pick(["100", "010", "2147483647"]),
            (Ty::Float, false) => self.g.pick(["1.5", "0.5", "2.0", "0.25", "3.75", "10.5"]),
            (Ty::Float, true) => self.g.pick(["0.0", "2.", "0.1"]),
            (Ty::String, false) => self.g.pick(["\"a\"", "\"yes\"", "\"no\"", "\"sum: \"", "\"\""]),
            (Ty::String, true) => self.g.pick([r#""a\tb\n""#, r#""\"\\""#, "\"età\"", "\"|| |*\""]),
            (Ty::Char, false) => self.g.pick(["'a'", "'Z'", "'7'", "'?'"]),
            (Ty::Char, true) => self.g.pick(["' '", "'\"'", "'|'"]),
            (Ty::Boolean, _) => self.g.pick(["true", "false"]),
        }
    }

    fn bad_literal(&mut self, ty: Ty, right: &str) -> String {
        match ty {
            Ty::Integer => self.g.pick(["2147483648", "99999999999999999999", "7%"]).into(),
            Ty::Float => ".5".into(),
            Ty::Char => self.g.pick(["'ab'", "''"]).into(),
            Ty::Boolean => format!("!{right}"),
            Ty::String => format!("{}{right}", self.g.pick(["@", "#", "?"])),
        }
    }
}
