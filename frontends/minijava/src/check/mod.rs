//! The checker. It declares the classes, then their members from the root of the hierarchy down,
//! and then checks the bodies, so that anything may be used before it is declared.

mod assignments;
mod calls;
mod constructors;
mod declarations;
mod entry;
mod expressions;
mod flow;
mod interfaces;
mod members;
mod names;
mod operators;
mod overriding;
mod predefined;
mod printing;
mod rulings;
mod statements;

use sem_core::Map;
use sem_core::hierarchy::ClassId;
use sem_core::prelude::*;
use sem_core::types::{Relation, Subtyping};

use self::constructors::Making;
use self::predefined::Predefined;
use crate::dialect::Switch;
use crate::rules::declarations::*;
use crate::rules::expressions::{EARLY_USE, UNKNOWN_FIELD, UNKNOWN_METHOD, UNKNOWN_NAME};
use crate::rules::statements::DUPLICATE_LOCAL;
use crate::syntax::ast::{Class, Routine};

const CLASSES: Namespace = Namespace::new("class", &UNKNOWN_CLASS, &DUPLICATE_CLASS);
const METHODS: Namespace = Namespace::new("method", &UNKNOWN_METHOD, &DUPLICATE_METHOD);
const FIELDS: Namespace = Namespace::new("field", &UNKNOWN_FIELD, &DUPLICATE_FIELD);
const PARAMETERS: Namespace = Namespace::new("variable", &UNKNOWN_NAME, &DUPLICATE_PARAMETER);
const LOCALS: Namespace = Namespace {
    duplicate: Some(&DUPLICATE_LOCAL),
    shadowing: Some(&DUPLICATE_LOCAL),
    too_early: Some(&EARLY_USE),
    ..PARAMETERS
};

const WITH_LONG: Subtyping = Subtyping(&[
    Relation::Inheritance,
    Relation::Null,
    Relation::Widening(TypeId::INT32, TypeId::LONG),
]);

struct MiniJava<'c, 's> {
    cx: &'c mut Context<'s>,
    predefined: Predefined,
    /// The syntax of each class that is not predefined.
    classes: Map<ClassId, Class<'s>>,
    /// The syntax of each method and constructor that is not predefined.
    routines: Map<FuncId, Routine<'s>>,
    /// How the objects of each class are made.
    making: Map<ClassId, Making<'s>>,
    /// The class of each private member, by where the member's name is declared.
    private: Map<Span, ClassId>,
    /// For each class that has any, how many of its methods have no body.
    abstract_methods: Map<ClassId, usize>,
    /// The declarations of the static fields, and then their first values.
    globals: Vec<ExprId>,
    /// The code that is being checked.
    site: Site<'s>,
}

/// A body, or the initialiser of a field.
#[derive(Clone, Copy)]
struct Site<'s> {
    /// The type of its class.
    class: TypeId,
    /// The name of the routine or the field.
    name: Name<'s>,
    /// What `this` is, unless the code is static.
    this: Option<VarId>,
    /// The routine, unless this is an initialiser.
    routine: Option<FuncId>,
    /// The expression that stands directly in the latest parentheses.
    parenthesised: Span,
}

impl<'s> Checker<'s> for MiniJava<'_, 's> {
    fn cx(&mut self) -> &mut Context<'s> {
        self.cx
    }
}

pub(crate) fn program<'s>(cx: &mut Context<'s>, classes: &[Class<'s>]) {
    let span = cx.source.program();
    if cx.dialect.has(Switch::Longs) {
        cx.subtyping = WITH_LONG;
    }
    let mut checker = MiniJava {
        cx,
        predefined: Predefined::default(),
        classes: Map::default(),
        routines: Map::default(),
        making: Map::default(),
        private: Map::default(),
        abstract_methods: Map::default(),
        globals: Vec::new(),
        site: Site::new(TypeId::ERROR, Name::built_in(""), None, None),
    };
    checker.apply(&PROGRAM, span, |c| {
        c.declare_classes(classes);
        c.declare_members();
        c.further_interfaces();
        c.initialisers();
        c.routines.sort_by_key(|_, routine| routine.name.span);
        let routines: Vec<_> = c.routines.keys().copied().collect();
        let well_typed: Vec<_> = routines.into_iter().filter(|&routine| c.body(routine)).collect();
        let entry = c.entry_point(classes);
        c.flow(&well_typed);
        c.note_interface_conversions();
        entry
    });
}

impl<'s> Site<'s> {
    fn new(
        class: TypeId,
        name: Name<'s>,
        this: Option<VarId>,
        routine: Option<FuncId>,
    ) -> Site<'s> {
        Site { class, name, this, routine, parenthesised: Span::BUILT_IN }
    }
}

impl MiniJava<'_, '_> {
    fn has(&self, switch: Switch) -> bool {
        self.cx.dialect.has(switch)
    }
}
