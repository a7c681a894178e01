//! The predefined types and routines, which a program may declare again.

use sem_core::check::Constraint;
use sem_core::ir::Function;
use sem_core::prelude::*;
use sem_core::types::{Bound, ParamId};

use super::{DdLang, INT, REAL, ROUTINES, TYPES};
use crate::dialect::Switch;

const HERE: Span = Span::BUILT_IN;
pub(super) const ROUTINE_NAMES: [(&str, Switch); 3] =
    [("swap", Switch::Swap), ("min", Switch::Min), ("max", Switch::Max)];

const TYPE_NAMES: &[(TypeId, &[&str])] = &[
    (INT, &["int", "Int", "nat", "Nat"]),
    (REAL, &["real", "Real", "float"]),
    (TypeId::BOOL, &["bool", "Bool"]),
    (TypeId::CHAR, &["char", "Char"]),
];

const OPTIONAL_TYPES: [(&str, TypeId, Switch); 3] = [
    ("Float", REAL, Switch::CapitalFloat),
    ("string", TypeId::STRING, Switch::Strings),
    ("String", TypeId::STRING, Switch::Strings),
];

impl DdLang<'_, '_> {
    pub(super) fn predefine(&mut self) {
        for &(ty, names) in TYPE_NAMES {
            names.iter().for_each(|name| {
                _ = self.cx.declare(&TYPES, Name::built_in(name), Meaning::Type(ty))
            });
        }
        for (name, ty, feature) in OPTIONAL_TYPES {
            if self.has(feature) {
                self.cx.declare(&TYPES, Name::built_in(name), Meaning::Type(ty));
            }
        }
        for (name, feature) in ROUTINE_NAMES {
            match feature {
                _ if !self.has(feature) => {}
                Switch::Min => self.extreme(name, Op::LessOrEqual),
                Switch::Max => self.extreme(name, Op::GreaterOrEqual),
                _ => self.swap(name),
            }
        }
    }

    fn type_variable(&mut self) -> (ParamId, TypeId) {
        let param = self.cx.program.types.add_param(Name::built_in("T"));
        (param, self.cx.intern(Type::Param(param)))
    }

    fn add_routine(
        &mut self,
        name: &'static str,
        param: ParamId,
        parameters: Vec<VarId>,
        result: TypeId,
        body: &[ExprId],
    ) {
        let name = Name::built_in(name);
        let function = self.cx.add_function(Function {
            type_params: vec![param],
            ..Function::new(name, parameters, result)
        });
        self.cx.set_body(function, body, HERE);
        self.cx.declare(&ROUTINES, name, Meaning::Function(function));
    }

    /// `proc swap(in/out a: array [n..m] of T, in i, j: int)`
    fn swap(&mut self, name: &'static str) {
        let ((param, element), cx) = (self.type_variable(), &mut *self.cx);
        let [n, m] = ["n", "m"]
            .map(|name| cx.add_variable(Name::built_in(name), INT, Role::Bound(Mode::Value)));
        let index = cx.intern(Type::Range(INT, Bound::variable(n), Bound::variable(m)));
        let array = cx.intern(Type::Array { index, element, joined: false });
        let a = cx.add_variable(Name::built_in("a"), array, Role::Parameter(Mode::InOut));
        let [i, j] = ["i", "j"]
            .map(|name| cx.add_variable(Name::built_in(name), INT, Role::Parameter(Mode::Value)));
        let [first, second] = [i, j].map(|index| {
            let kind = ExprKind::Index(cx.variable(a, HERE), cx.variable(index, HERE));
            cx.node(kind, element, HERE)
        });
        let mut body = Vec::new();
        let held = cx.hold(first, &mut body);
        body.extend([cx.assign(first, second, HERE), cx.assign(second, held, HERE)]);
        self.add_routine(name, param, vec![a, i, j, n, m], TypeId::VOID, &body);
    }

    /// `fun min(a, b: T) ret r: T where (T: Ord)`, and `max`.
    fn extreme(&mut self, name: &'static str, prefers_first: Op) {
        let ((param, ty), cx) = (self.type_variable(), &mut *self.cx);
        cx.declare_constraint(param, Some(Constraint::Order), HERE);
        let parameters = ["a", "b"]
            .map(|name| cx.add_variable(Name::built_in(name), ty, Role::Parameter(Mode::Value)));
        let [a, b] = parameters.map(|parameter| cx.variable(parameter, HERE));
        let test = cx.op(prefers_first, &[a, b], TypeId::BOOL, HERE);
        let choice = cx.node(ExprKind::If(test, a, b), ty, HERE);
        let body = cx.statement(ExprKind::Return(Some(choice)), HERE);
        self.add_routine(name, param, parameters.into(), ty, &[body]);
    }
}
