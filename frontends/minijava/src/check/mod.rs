//! The checker. It declares the classes, then their members from the root of the hierarchy down,
//! and then checks the bodies, so that anything may be used before it is declared.

mod calls;
mod declarations;
mod expressions;
mod members;
mod predefined;
mod statements;

use sem_core::check::FlowRules;
use sem_core::flow::Conditions;
use sem_core::hierarchy::ClassId;
use sem_core::prelude::*;
use sem_core::types::FieldId;
use sem_core::{Map, Set};

use crate::dialect::Switch;
use crate::rules::declarations::*;
use crate::rules::expressions::{UNKNOWN_FIELD, UNKNOWN_METHOD, UNKNOWN_NAME};
use crate::rules::statements::{
    DUPLICATE_LOCAL, MISSING_RETURN, UNASSIGNED_LOCAL, UNREACHABLE_CODE,
};
use crate::syntax::ast::{Class, Routine};

const CLASSES: Namespace = Namespace::new("class", &UNKNOWN_CLASS, &DUPLICATE_CLASS);
const METHODS: Namespace = Namespace::new("method", &UNKNOWN_METHOD, &DUPLICATE_METHOD);
const FIELDS: Namespace = Namespace::new("field", &UNKNOWN_FIELD, &DUPLICATE_FIELD);
const PARAMETERS: Namespace = Namespace::new("variable", &UNKNOWN_NAME, &DUPLICATE_PARAMETER);
const LOCALS: Namespace = Namespace {
    duplicate: Some(&DUPLICATE_LOCAL),
    shadowing: Some(&DUPLICATE_LOCAL),
    ..PARAMETERS
};

struct MiniJava<'c, 's> {
    cx: &'c mut Context<'s>,
    /// The syntax of each class that is not predefined.
    classes: Map<ClassId, Class<'s>>,
    /// The syntax of each method and constructor that is not predefined.
    routines: Map<FuncId, Routine<'s>>,
    constructors: Map<ClassId, FuncId>,
    /// The classes whose constructor is in error, so that the arguments of `new` prove nothing.
    doubtful_constructors: Map<ClassId, Reported>,
    private_fields: Set<FieldId>,
    /// For each class that has any, how many of its methods have no body.
    abstract_methods: Map<ClassId, usize>,
    /// The declarations of the static fields.
    globals: Vec<ExprId>,
    /// The method or constructor whose body is being checked.
    current: FuncId,
}

impl<'s> Checker<'s> for MiniJava<'_, 's> {
    fn cx(&mut self) -> &mut Context<'s> {
        self.cx
    }
}

pub(crate) fn program<'s>(cx: &mut Context<'s>, classes: &[Class<'s>]) {
    let span = cx.source.program();
    let mut checker = MiniJava {
        cx,
        classes: Map::default(),
        routines: Map::default(),
        constructors: Map::default(),
        doubtful_constructors: Map::default(),
        private_fields: Set::default(),
        abstract_methods: Map::default(),
        globals: Vec::new(),
        current: FuncId::from_raw(0),
    };
    checker.apply(&PROGRAM, span, |c| {
        c.declare_classes(classes);
        c.declare_members();
        c.routines.sort_by_key(|_, routine| routine.name.span);
        let routines: Vec<_> = c.routines.keys().copied().collect();
        let well_typed: Vec<_> = routines.into_iter().filter(|&routine| c.body(routine)).collect();
        let entry = c.entry_point(classes);
        c.flow(&well_typed);
        entry
    });
}

impl<'s> MiniJava<'_, 's> {
    fn has(&self, switch: Switch) -> bool {
        self.cx.dialect.has(switch)
    }

    fn entry_point(&mut self, classes: &[Class<'s>]) -> Verdict<()> {
        let named_main = self.routines.iter().filter(|(_, routine)| routine.name.text == "main");
        let (mains, near_misses): (Vec<_>, Vec<_>) =
            named_main.map(|(&id, _)| id).partition(|&id| self.can_start(id));
        let Some((&main, others)) = mains.split_first() else {
            return self.missing_main(classes, near_misses.first().copied());
        };
        let declaration = |c: &Self, id: FuncId| c.cx.program.functions[id].clone();
        for &other in others.iter().filter(|_| self.cx.dialect.has(Switch::SingleVoidMain)) {
            let (first, second) = (declaration(self, main), declaration(self, other));
            // Two in one class have been reported as duplicate methods.
            if first.class != second.class {
                let duplicate = Diagnostic::new(
                    &DUPLICATE_MAIN,
                    second.span,
                    "the program has a second `main`",
                );
                self.cx.report(duplicate.related(first.span, "the first is here"));
            }
        }
        self.cx.set_entry_calling(&std::mem::take(&mut self.globals), main, &[]);
        Ok(())
    }

    fn can_start(&self, method: FuncId) -> bool {
        let function = &self.cx.program.functions[method];
        function.parameters.is_empty()
            && (function.result == TypeId::VOID || !self.has(Switch::SingleVoidMain))
    }

    /// Tests of the early stages of a compiler often have no `main`, so its absence is reported
    /// only when nothing else is wrong.
    fn missing_main(&mut self, classes: &[Class<'s>], near_miss: Option<FuncId>) -> Verdict<()> {
        let (Some(first), 0) = (classes.first(), self.cx.failures()) else { return Ok(()) };
        let (span, label) = match near_miss {
            Some(method) => (self.cx.program.functions[method].span, "this one cannot start a run"),
            None => (first.kind.name.span, "neither this class nor any other declares one"),
        };
        let missing =
            Diagnostic::new(&MISSING_MAIN, span, "the program has no `main` to start from");
        self.cx
            .fail(missing.label(label).help("declare `static void main() { ... }` in some class"))
    }

    fn flow(&mut self, well_typed: &[FuncId]) {
        let are_errors = self.has(Switch::FlowErrors);
        let severity = if are_errors { Severity::Error } else { Severity::Warning };
        let rule = |failure| {
            Some(sem_core::check::FlowRule {
                failure,
                severity,
                conditions: Conditions::Folded,
                lifted_by: None,
            })
        };
        let rules = FlowRules {
            missing_return: rule(&MISSING_RETURN),
            unreachable: rule(&UNREACHABLE_CODE),
            unassigned: rule(&UNASSIGNED_LOCAL),
        };
        // As javac does, look for flow errors only in a program that has no others.
        if !are_errors || self.cx.failures() == 0 {
            well_typed.iter().for_each(|&routine| self.cx.check_flow(&rules, routine));
        }
    }
}
