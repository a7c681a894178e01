//! Making an object: constructors, the initialisers of fields, and `new`.
//!
//! What has to happen before the body of a class's constructor is the class's *preparation*: the
//! same for its superclass, or that one's constructor where they chain, and then its initialisers.

use sem_core::hierarchy::ClassId;
use sem_core::ir::{Callee, Function};
use sem_core::prelude::*;

use super::calls::CALLS;
use super::{MiniJava, Site};
use crate::dialect::Switch;
use crate::rules::declarations::*;
use crate::rules::expressions::{ASSIGNMENT_TYPE, INITIALISER, NOT_INSTANTIABLE, PRIVATE_METHOD};
use crate::syntax::ast::{ClassKind, Declarator, Expr, Routine};

/// How the objects of one class are made.
#[derive(Clone, Default)]
pub(super) struct Making<'s> {
    constructors: Vec<FuncId>,
    /// Whether a constructor is in error, so that the arguments of `new` prove nothing.
    doubt: Option<Reported>,
    /// The fields that have a first value.
    initialised: Vec<(Meaning, Declarator<'s>)>,
    /// What an object needs from its superclass.
    inherited: Option<FuncId>,
    preparation: Option<FuncId>,
}

impl<'s> MiniJava<'_, 's> {
    pub(super) fn constructor(&mut self, class: ClassId, routine: Routine<'s>) -> Verdict<()> {
        let (name, own) = (routine.name, self.classes[&class].kind.name);
        let constructor = self.signature(class, routine, TypeId::VOID);
        let takes_as_many = |other| self.cx.program.arity(other) == routine.parameters.len();
        let earlier = self.making.get(&class).into_iter().flat_map(|making| &making.constructors);
        let rival =
            earlier.copied().find(|&other| !self.has(Switch::Overloading) || takes_as_many(other));
        let refusal = if name.text != own.text {
            let small = if self.has(Switch::NamesByCase) {
                ", and a name that starts with a small letter"
            } else {
                ""
            };
            Diagnostic::new(
                &CONSTRUCTOR_NAME,
                name.span,
                format!("a constructor of `{own}` is named `{name}`"),
            )
            .related(own.span, "the class is named here")
            .help(format!("name it `{own}`; a method needs a result type{small}"))
        } else if self.is_abstract(class) {
            Diagnostic::new(
                &ABSTRACT_CONSTRUCTOR,
                name.span,
                format!("the abstract class `{own}` has a constructor"),
            )
        } else if let Some(first) = rival {
            let refusal = Diagnostic::new(
                &DUPLICATE_CONSTRUCTOR,
                name.span,
                format!("`{own}` has a second constructor"),
            )
            .related(self.cx.program.functions[first].span, "the first is here");
            if takes_as_many(first) { refusal } else { refusal.for_lack_of(Switch::Overloading) }
        } else {
            self.making.entry(class).or_default().constructors.push(constructor);
            return Ok(());
        };
        self.making.entry(class).or_default().doubt = Some(self.cx.report(refusal));
        Ok(())
    }

    pub(super) fn note_initialiser(
        &mut self,
        class: ClassId,
        field: Meaning,
        declarator: Declarator<'s>,
    ) {
        if declarator.value.is_some() {
            self.making.entry(class).or_default().initialised.push((field, declarator));
        }
    }

    /// Declares the preparation of a class whose members are known, if it needs one.
    pub(super) fn prepare_objects(&mut self, class: ClassId, syntax: ClassKind<'s>) {
        let inherited =
            self.cx.types().classes[class].parent.and_then(|parent| self.step_of(parent, syntax));
        let mut fields = self.making.get(&class).into_iter().flat_map(|making| &making.initialised);
        let has_own = fields.any(|(field, _)| matches!(field, Meaning::Field(_)));
        let own = has_own.then(|| {
            let name = Name { text: "<fields>", span: syntax.name.span };
            let function = Function::new(name, vec![self.receiver_of(class)], TypeId::VOID);
            self.cx.add_function(Function { class: Some(class), ..function })
        });
        if let Some(preparation) = own.or(inherited) {
            let making = self.making.entry(class).or_default();
            (making.inherited, making.preparation) = (inherited, Some(preparation));
        }
    }

    /// What a superclass does for the objects of a subclass.
    fn step_of(&mut self, parent: ClassId, subclass: ClassKind<'s>) -> Option<FuncId> {
        let making = self.making.get(&parent)?;
        let Some(&first) = making
            .constructors
            .first()
            .filter(|_| self.has(Switch::ConstructorChain) && making.doubt.is_none())
        else {
            return making.preparation;
        };
        let plain =
            making.constructors.iter().copied().find(|&own| self.cx.program.arity(own) == 0);
        if plain.is_none() {
            let (name, (_, parent)) = (subclass.name, subclass.parent?);
            let message = format!(
                "a new `{name}` has to run the constructor of `{parent}`, which takes arguments"
            );
            let refusal = Diagnostic::new(&PARENT_CONSTRUCTOR, parent.span, message)
                .related(self.cx.program.functions[first].span, "declared here")
                .help("give that constructor no parameters, and set the fields in a method");
            self.cx.report(refusal.because_of(Switch::ConstructorChain));
        }
        plain
    }

    /// Checks the first values of the fields. The static ones are stored when a run starts.
    pub(super) fn initialisers(&mut self) {
        for (class, Making { initialised, inherited, preparation, .. }) in self.making.clone() {
            let own = preparation.filter(|_| preparation != inherited);
            let (this, mut items) = (own.and_then(|own| self.cx.program.receiver(own)), Vec::new());
            if let Some((step, this)) = inherited.zip(this) {
                let object = self.cx.variable(this, Span::BUILT_IN);
                items.push(self.run_step(step, object));
            }
            for (field, declarator) in initialised {
                let this = this.filter(|_| matches!(field, Meaning::Field(_)));
                self.site = Site::new(self.type_of_class(class), declarator.name, this, None);
                let store = self.initialiser(field, declarator);
                if this.is_some() { &mut items } else { &mut self.globals }.extend(store);
            }
            own.into_iter()
                .for_each(|own| _ = self.cx.set_body(own, &items, self.classes[&class].span));
        }
    }

    fn initialiser(
        &mut self,
        field: Meaning,
        Declarator { name, value }: Declarator<'s>,
    ) -> Option<ExprId> {
        let (equals, value) = value?;
        let place = match field {
            Meaning::Variable(shared) => self.cx.variable(shared, name.span),
            Meaning::Field(field) => {
                let this = self.cx.variable(self.site.this?, name.span);
                self.cx.field(this, field, name.span)
            }
            _ => return None,
        };
        let span = name.span.to(value.span);
        let assignment = |c: &mut Self| {
            let value = c.expr(value);
            let value = c.cx.expect(value, c.cx.expected_by(place, &ASSIGNMENT_TYPE).blame(equals));
            Ok(c.cx.node(ExprKind::Assign(place, value), c.cx.type_of(place), span))
        };
        let outer = self.cx.environment();
        self.assume_this();
        let store = self.go_on_with(&FIELD, span, |c| Ok(c.apply(&INITIALISER, span, assignment)));
        self.cx.set_environment(outer);
        Some(store)
    }

    /// The statement that prepares an object of a class, if that needs anything.
    pub(super) fn preparation(
        &mut self,
        class: ClassId,
        object: impl FnOnce(&mut Self) -> ExprId,
    ) -> Option<ExprId> {
        let step = self.making.get(&class)?.preparation?;
        let object = object(self);
        Some(self.run_step(step, object))
    }

    fn run_step(&mut self, step: FuncId, object: ExprId) -> ExprId {
        let class = self.cx.program.functions[step]
            .class
            .map_or(TypeId::ERROR, |own| self.type_of_class(own));
        let object = self.cx.convert(object, class);
        let call = ExprKind::Call(Callee::Function(step, None), self.cx.program.list(&[object]));
        self.cx.statement(call, Span::BUILT_IN)
    }

    pub(super) fn new_object(
        &mut self,
        name: Name<'s>,
        arguments: &[Expr<'s>],
        span: Span,
    ) -> Verdict<ExprId> {
        let (class, mut call) = (self.class_named(name), self.arguments(name, arguments, span));
        let class = class?;
        self.require_objects(class, name)?;
        let (object, mut items) =
            (self.cx.op(Op::New, &[], self.type_of_class(class), span), Vec::new());
        let constructor = self.constructor_for(class, &call)?;
        let parameters =
            constructor.into_iter().flat_map(|it| self.cx.program.written_parameters(it));
        let parameters: Vec<_> = parameters.map(|parameter| parameter.ty).collect();
        self.cx.note_signature(name.span, &parameters, self.type_of_class(class));
        if let Some(constructor) = constructor {
            let object = self.cx.hold(object, &mut items);
            items.push(self.cx.call_constructor(&CALLS, call, object, constructor)?);
            return Ok(self.cx.block_giving(&items, object, span));
        }
        // A syntax error in the class may have cost it its constructor.
        if self.classes.get(&class).is_none_or(|class| self.cx.is_intact(class.span)) {
            self.cx.pass_values(&CALLS, &mut call, &[])?;
        }
        let mut held = object;
        let prepared = self.preparation(class, |c| {
            held = c.cx.hold(object, &mut items);
            held
        });
        items.extend(prepared);
        Ok(if items.is_empty() { object } else { self.cx.block_giving(&items, held, span) })
    }

    fn require_objects(&mut self, class: ClassId, name: Name<'s>) -> Verdict<()> {
        let kind = match () {
            () if self.is_interface(class) => "an interface",
            () if self.is_abstract(class) => "abstract",
            () if self.predefined.bare_string == Some(class) && self.has(Switch::HidableSystem) => {
                "only a type here"
            }
            () => return Ok(()),
        };
        let message = format!("`{name}` is {kind}, so it has no objects of its own");
        let refusal = Diagnostic::new(&NOT_INSTANTIABLE, name.span, message);
        self.cx.fail(refusal.related(self.cx.types().classes[class].span, "declared here"))
    }

    /// The constructor that a `new` means, if the class declares any.
    fn constructor_for(&mut self, class: ClassId, call: &Call<'s>) -> Verdict<Option<FuncId>> {
        let Some(making) = self.making.get(&class) else { return Ok(None) };
        making.doubt.map_or(Ok(()), Err)?;
        let fitting = making
            .constructors
            .iter()
            .find(|&&own| self.cx.program.arity(own) == call.arguments.len());
        let Some(&constructor) = fitting.or(making.constructors.first()) else { return Ok(None) };
        let declared = self.cx.program.functions[constructor].span;
        if self.private.contains_key(&declared) && self.site.class != self.type_of_class(class) {
            let refusal = Diagnostic::new(
                &PRIVATE_METHOD,
                call.name.span,
                format!("the constructor of `{}` is private", call.name),
            );
            return self.cx.fail(refusal.related(declared, "declared private here"));
        }
        Ok(Some(constructor))
    }
}
