//! Scopes: what each name means, what may be done with it, and the wrong uses of names.

use std::rc::Rc;

use sem_core::generate::{Writer, either};

use super::NewLang;
use super::functions::Signature;
use super::types::Ty;
use crate::rules::expressions::{NOT_A_VARIABLE, UNKNOWN_NAME};

pub(super) enum Entity {
    Variable(Variable),
    /// With what one call costs.
    Function(Rc<Signature>, u32),
}

#[derive(Clone, Copy)]
pub(super) struct Variable {
    number: usize,
    pub(super) ty: Ty,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Local,
    Global,
    /// A loop or a recursion depends on it to end, so it is neither assigned nor hidden.
    Counter,
}

/// Names that a careless lexer would refuse.
const ODD_NAMES: &[&str] = &["real", "start", "$sum", "_tmp", "If", "loops"];

impl NewLang<'_> {
    /// Writes in a new scope. What is assigned there may not have been, once it has ended.
    pub(super) fn scope<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let (valued, extra) = (self.valued.len(), std::mem::take(&mut self.extra_declarations));
        self.names.enter();
        let written = write(self);
        self.expired.extend(self.names.innermost().map(|(name, _)| name.to_owned()));
        self.names.leave();
        self.valued.truncate(valued);
        self.extra_declarations = extra;
        written
    }

    /// A name that the innermost scope can declare, which may hide a variable or a function.
    pub(super) fn new_name(&mut self, ty: Ty) -> String {
        if self.features.shadowing && self.g.chance(30) {
            let outer = self.names.outer().filter(|(_, entity)| {
                !matches!(entity, Entity::Variable(Variable { kind: Kind::Counter, .. }))
            });
            if let Some((name, _)) = self.g.pick_from(outer) {
                return name.into();
            }
        }
        if self.g.chance(4) { self.g.lasting_name(ODD_NAMES) } else { self.g.name(ty.words()) }
    }

    /// Declares a variable that has no value yet.
    pub(super) fn declare(&mut self, name: &str, ty: Ty, kind: Kind) {
        self.variables += 1;
        self.names.declare(name, Entity::Variable(Variable { number: self.variables, ty, kind }));
    }

    /// Notes that a variable can be read from here on.
    pub(super) fn give_value(&mut self, name: &str) {
        if let Some(Entity::Variable(variable)) = self.names.get_mut(name) {
            self.valued.push(variable.number);
        }
    }

    /// Adds a variable with a literal value to the innermost scope.
    pub(super) fn extra_variable(
        &mut self,
        name: String,
        ty: Ty,
        kind: Kind,
        value: &str,
    ) -> String {
        self.extra_declarations.push(format!("{} {name} << {value};", self.spelling(ty)));
        self.declare(&name, ty, kind);
        self.give_value(&name);
        name
    }

    pub(super) fn is_visible(&self, name: &str) -> bool {
        self.names.visible().any(|(visible, _)| visible == name)
    }

    pub(super) fn has_value(&self, variable: Variable) -> bool {
        self.valued.contains(&variable.number)
    }

    pub(super) fn may_assign(&self, variable: Variable) -> bool {
        variable.kind == Kind::Local || variable.kind == Kind::Global && !self.current.is_pure
    }

    /// One of the visible variables that pass a test.
    pub(super) fn variable(
        &mut self,
        test: impl Fn(&Self, Variable) -> bool,
    ) -> Option<(String, Ty)> {
        let candidates: Vec<_> =
            variables(self.names.visible()).filter(|&(_, variable)| test(self, variable)).collect();
        self.g.pick_from(candidates).map(|(name, variable)| (name.into(), variable.ty))
    }

    /// A variable of a type that can be both read and assigned, declared now if there is none.
    pub(super) fn place(&mut self, ty: Ty) -> String {
        match self.variable(|w, found| found.ty == ty && w.has_value(found) && w.may_assign(found))
        {
            Some((name, _)) => name,
            None => {
                let (name, value) = (self.g.name(ty.words()), self.literal(ty));
                self.extra_variable(name, ty, Kind::Local, value)
            }
        }
    }

    /// Offers to put a name that is no variable in place of some text.
    pub(super) fn or_misnamed(&mut self, right: String) -> String {
        if self.g.offer(&NOT_A_VARIABLE) {
            let function = self.function(|_, _, _| true).unwrap_or_else(|| self.start.clone());
            return either(&function.name, &right);
        }
        self.or_fault(&UNKNOWN_NAME, right, |w, _| w.unknown_name())
    }

    /// A name whose scope has ended, one in the wrong case, or one that is declared nowhere.
    pub(super) fn unknown_name(&mut self) -> String {
        let near_misses: Vec<String> = if self.g.chance(70) {
            self.expired.iter().filter(|name| !self.is_visible(name)).cloned().collect()
        } else {
            self.names.visible().map(|(name, _)| name.to_ascii_uppercase()).collect()
        };
        self.g.pick_from(near_misses).unwrap_or_else(|| "missing".into())
    }
}

/// The variables among some names.
pub(super) fn variables<'n>(
    names: impl Iterator<Item = (&'n str, &'n Entity)>,
) -> impl Iterator<Item = (&'n str, Variable)> {
    names.filter_map(|(name, entity)| match entity {
        Entity::Variable(variable) => Some((name, *variable)),
        Entity::Function(..) => None,
    })
}
