//! The checker. A block takes three passes: its declarations in order, then the targets of its
//! pointers, then its procedures' bodies and its commands. A sequential block takes one.

mod declarations;
mod expressions;
mod rulings;
mod sizes;
mod statements;
mod types;

use sem_core::dialect::Change;
use sem_core::prelude::*;
use sem_core::symbols::SymbolId;
use sem_core::{Map, Set};

use crate::dialect::Switch;
use crate::rules::declarations::{DUPLICATE_NAME, USED_TOO_EARLY};
use crate::rules::expressions::{UNKNOWN_FIELD, UNKNOWN_NAME};
use crate::rules::types::DUPLICATE_FIELD;
use crate::syntax::ast::Stmt;

const INTEGER: TypeId = TypeId::INT64;
const NAMES: Namespace = Namespace {
    too_early: Some(&USED_TOO_EARLY),
    lifted_by: Some(Change { feature: Switch::RepeatedNames as usize, on: true }),
    ..Namespace::new("name", &UNKNOWN_NAME, &DUPLICATE_NAME)
};
const FIELDS: Namespace = Namespace {
    lifted_by: Some(Change { feature: Switch::RepeatedFields as usize, on: true }),
    ..Namespace::new("field", &UNKNOWN_FIELD, &DUPLICATE_FIELD)
};

struct MiniPascal<'c, 's> {
    cx: &'c mut Context<'s>,
    /// The pointer types whose targets have not been looked up yet.
    open_pointers: Map<TypeId, Name<'s>>,
    /// How many scalars a variable of each structured type holds.
    sizes: Map<TypeId, ExprId>,
    /// The variable that holds each procedure's closure.
    closures: Map<FuncId, VarId>,
    /// The announced names that hide an outer one, which a sequential block would still see.
    hiding: Set<SymbolId>,
    /// For each sequential block that is in a `ptr` or a `proc`, the names that it declares.
    recursive_names: Vec<Set<&'s str>>,
}

impl<'s> Checker<'s> for MiniPascal<'_, 's> {
    fn cx(&mut self) -> &mut Context<'s> {
        self.cx
    }
}

pub(crate) fn program<'s>(cx: &mut Context<'s>, block: Stmt<'s>) {
    predefine(cx);
    let mut checker = MiniPascal {
        cx,
        open_pointers: Map::default(),
        sizes: Map::default(),
        closures: Map::default(),
        hiding: Set::default(),
        recursive_names: Vec::new(),
    };
    let block = checker.statement(block);
    cx.set_entry(&[block]);
}

fn predefine(cx: &mut Context<'_>) {
    [INTEGER, TypeId::BOOL].into_iter().for_each(|ty| cx.number_type(ty));
    let [no, yes] =
        [false, true].map(|truth| Meaning::Term(cx.ordinal(truth, TypeId::BOOL, Span::BUILT_IN)));
    let (integer, boolean) = (Meaning::Type(INTEGER), Meaning::Type(TypeId::BOOL));
    let values = [
        ("integer", integer),
        ("int", integer),
        ("boolean", boolean),
        ("bool", boolean),
        ("false", no),
        ("true", yes),
    ];
    for (name, meaning) in
        values.into_iter().chain(["succ", "pred", "ord"].map(|name| (name, Meaning::Intrinsic)))
    {
        cx.declare(&NAMES, Name::built_in(name), meaning);
    }
}

impl MiniPascal<'_, '_> {
    fn has(&self, switch: Switch) -> bool {
        self.cx.dialect.has(switch)
    }

    /// Looks a name up. If only the other rule for blocks would find it, the error says so.
    fn resolve(&mut self, name: Name<'_>) -> Verdict<Symbol> {
        self.cx.resolve(&NAMES, name).inspect_err(|_| match self.cx.find(&NAMES, name.text) {
            Some(Symbol { meaning: Meaning::Pending, id, .. }) if self.hiding.contains(&id) => {
                self.cx.lifted_by(Change::on(Switch::SequentialBlocks), name.span);
            }
            None if self.recursive_names.iter().any(|names| names.contains(name.text)) => {
                self.cx.lifted_by(Change::off(Switch::SequentialBlocks), name.span);
            }
            _ => {}
        })
    }

    fn is_variable(&self, meaning: Meaning) -> bool {
        match meaning {
            Meaning::Variable(variable) => {
                self.cx.program.variables[variable].role != Role::Constant
            }
            Meaning::Term(term) => self.cx.program.is_place(term),
            _ => false,
        }
    }

    /// Fails because a name is not what is `wanted`.
    fn wrong_kind<T>(
        &mut self,
        failure: &'static sem_core::rules::Failure,
        name: Name<'_>,
        symbol: Symbol,
        wanted: &str,
    ) -> Verdict<T> {
        let is = match symbol.meaning {
            meaning if self.is_variable(meaning) => "a variable",
            Meaning::Type(_) => "a type",
            Meaning::Function(_) => "a procedure",
            Meaning::Intrinsic => "an operator",
            _ => "a constant",
        };
        self.cx.fail(self.cx.wrong_kind(failure, name, symbol, [is, wanted]))
    }
}
