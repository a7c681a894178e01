//! The members of a class: its fields, and the signatures of its methods.

use sem_core::dialect::Change;
use sem_core::hierarchy::ClassId;
use sem_core::ir::Function;
use sem_core::prelude::*;
use sem_core::types::FieldKind;

use super::{FIELDS, METHODS, MiniJava};
use crate::dialect::Switch;
use crate::rules::declarations::*;
use crate::syntax::ast::{Class, Declarator, MemberKind, Modifiers, Routine, TypeExpr};

impl<'s> MiniJava<'_, 's> {
    pub(super) fn declare_members(&mut self) {
        for id in self.cx.types().classes.preorder().to_vec() {
            if let Some(&class) = self.classes.get(&id) {
                self.go_on_with(&CLASS, class.span, |c| c.class(id, class));
            }
        }
    }

    fn class(&mut self, id: ClassId, class: Class<'s>) -> Verdict<()> {
        // A concrete parent that lacks bodies has been blamed already.
        let parent = self.cx.types().classes[id].parent.filter(|&parent| self.is_abstract(parent));
        if let Some(&inherited) = parent.and_then(|parent| self.abstract_methods.get(&parent)) {
            self.abstract_methods.insert(id, inherited);
        }
        for member in class.kind.members {
            match member.kind {
                MemberKind::Fields(modifiers, ty, names) => {
                    self.apply(&FIELD, member.span, |c| c.fields(id, modifiers, ty, names));
                }
                MemberKind::Routine(routine @ Routine { result: Some(result), .. }) => {
                    self.apply(&METHOD, member.span, |c| c.method(id, routine, result));
                }
                MemberKind::Routine(routine) => {
                    self.apply(&CONSTRUCTOR, member.span, |c| c.constructor(id, routine))
                }
            }
        }
        self.prepare_objects(id, class.kind);
        let lacks_bodies = self.abstract_methods.get(&id).is_some_and(|&count| count > 0);
        if lacks_bodies && !self.is_abstract(id) && self.cx.is_intact(class.span) {
            return self.unimplemented(id, class.kind.name);
        }
        Ok(())
    }

    fn fields(
        &mut self,
        class: ClassId,
        modifiers: Modifiers<'s>,
        declared: TypeExpr<'s>,
        names: &[Declarator<'s>],
    ) -> Verdict<()> {
        let mut ty = self.ty(declared);
        if let (TypeId::VOID, Some(Declarator { name, .. })) = (ty, names.first()) {
            self.cx.report(Diagnostic::new(
                &VOID_FIELD,
                name.span,
                format!("the field `{name}` cannot be `void`"),
            ));
            ty = TypeId::ERROR;
        }
        for &declarator in names {
            let field = self.field(class, modifiers, declarator.name, ty);
            self.note_initialiser(class, field, declarator);
        }
        Ok(())
    }

    fn field(
        &mut self,
        class: ClassId,
        modifiers: Modifiers<'s>,
        name: Name<'s>,
        ty: TypeId,
    ) -> Meaning {
        let owner = self.type_of_class(class);
        let is_inherited = |earlier: Symbol| !self.declares(class, earlier.span);
        let hides = !self.has(Switch::FieldHiding)
            && self.cx.find_member(&FIELDS, owner, name.text).is_some_and(is_inherited);
        let space = Namespace {
            shadowing: FIELDS.duplicate.filter(|_| hides),
            lifted_by: hides.then(|| Change::on(Switch::FieldHiding)),
            ..FIELDS
        };
        self.refuse_reserved(name, &["System"]);
        self.refuse_clash(class, name, &METHODS);
        self.note_privacy(class, modifiers, name);
        if !modifiers.has("static") {
            return Meaning::Field(self.cx.declare_field(
                &space,
                owner,
                name,
                ty,
                FieldKind::Plain,
            ));
        }
        let variable = self.cx.add_variable(name, ty, Role::Local);
        self.globals.push(self.cx.bind(variable, None, name.span));
        self.cx.declare_member(&space, owner, name, Meaning::Variable(variable));
        Meaning::Variable(variable)
    }

    fn note_privacy(&mut self, class: ClassId, modifiers: Modifiers<'s>, name: Name<'s>) {
        self.private.extend(modifiers.get("private").map(|_| (name.span, class)));
        if modifiers.has("private") || modifiers.has("public") {
            self.cx.note_visibility(name.span, modifiers.has("private"));
        }
        if modifiers.has("private") && self.has(Switch::BareFieldVisibility) {
            self.cx.note_bare_only(name.span);
        }
    }

    /// Refuses a name that the same class has already given to the other kind of member.
    fn refuse_clash(&mut self, class: ClassId, name: Name<'s>, other: &Namespace) {
        if self.has(Switch::SharedMemberNames) {
            return;
        }
        let Some(earlier) = self.cx.find_member(other, self.type_of_class(class), name.text) else {
            return;
        };
        if !self.declares(class, earlier.span) {
            return self.cx.rests_on(&crate::open::INHERITED_MEMBER_NAMES, name.span);
        }
        let clash = Diagnostic::new(
            &MEMBER_CLASH,
            name.span,
            format!("`{name}` names both a field and a method"),
        )
        .related(earlier.span, format!("the {} is declared here", other.noun));
        self.cx.report(clash.help("rename one of them").for_lack_of(Switch::SharedMemberNames));
    }

    pub(super) fn signature(
        &mut self,
        class: ClassId,
        routine: Routine<'s>,
        result: TypeId,
    ) -> FuncId {
        let mut parameters = Vec::with_capacity(routine.parameters.len() + 1);
        if !routine.modifiers.has("static") {
            parameters.push(self.receiver_of(class));
        }
        let is_java_main = self.is_java_main(routine);
        // Where nothing can use the parameter of `main` or give it a value, it is only for show.
        let are_real =
            !is_java_main || self.has(Switch::MainParameter) || self.has(Switch::CallMain);
        for &(ty, name) in routine.parameters.iter().filter(|_| are_real) {
            let ty = if is_java_main {
                self.cx.intern(Type::Vector(self.string_type()))
            } else {
                self.ty(ty)
            };
            parameters.push(self.cx.add_variable(name, ty, Role::Parameter(Mode::Value)));
        }
        let function =
            Function { class: Some(class), ..Function::new(routine.name, parameters, result) };
        let id = self.cx.add_function(function);
        self.note_privacy(class, routine.modifiers, routine.name);
        self.routines.insert(id, routine);
        id
    }

    pub(super) fn receiver_of(&mut self, class: ClassId) -> VarId {
        self.cx.add_variable(Name::built_in("this"), self.type_of_class(class), Role::Receiver)
    }

    /// Whether this is the `main` that takes a `String[]`, in a dialect that starts there.
    pub(super) fn is_java_main(&self, routine: Routine<'_>) -> bool {
        !self.has(Switch::PlainMain) && routine.is_java_main()
    }

    /// The methods among which one with some number of parameters has to be the only one of its name.
    pub(super) fn methods_taking(&self, count: usize) -> Namespace {
        Namespace { arity: self.has(Switch::Overloading).then_some(count), ..METHODS }
    }

    fn method(
        &mut self,
        class: ClassId,
        routine: Routine<'s>,
        result: TypeExpr<'s>,
    ) -> Verdict<()> {
        let (owner, name, result) = (self.type_of_class(class), routine.name, self.ty(result));
        let method = self.signature(class, routine, result);
        if !routine.is_main(self.cx.dialect) {
            self.refuse_reserved(name, &[]);
        } else if self.has(Switch::MainFirst) && !self.has(Switch::CallMain) {
            // The textbook's `main` is no member of its class.
            return Ok(());
        }
        self.refuse_clash(class, name, &FIELDS);
        self.note_object_method(routine);
        let mut space = self.methods_taking(routine.parameters.len());
        let earlier = self
            .cx
            .find_member(&space, owner, name.text)
            .and_then(|it| self.cx.function_of(it).ok());
        let differs =
            earlier.is_some_and(|old| self.cx.program.arity(old) != self.cx.program.arity(method));
        space.lifted_by =
            (differs && !self.has(Switch::Overloading)).then(|| Change::on(Switch::Overloading));
        self.cx.declare_member(&space, owner, name, Meaning::Function(method));
        let well_formed = self.body_or_none(class, routine);
        self.inherit(class, method, earlier, well_formed);
        well_formed
    }

    fn body_or_none(&mut self, class: ClassId, routine: Routine<'s>) -> Verdict<()> {
        let (name, is_abstract) = (routine.name, routine.modifiers.has("abstract"));
        let (failure, problem, help) = match (self.is_interface(class), is_abstract, routine.body) {
            (true, ..) if routine.modifiers.has("static") => {
                (&STATIC_IN_INTERFACE, "is static, and is in an interface", "remove `static`")
            }
            (false, false, None) => (
                &ABSTRACT_METHOD,
                "has no body, but is not abstract",
                "write its body, or declare it `abstract`",
            ),
            (false, true, Some(_)) => (
                &ABSTRACT_METHOD,
                "is abstract, but has a body",
                "remove either the body or `abstract`",
            ),
            (false, true, None) if !self.is_abstract(class) => (
                &ABSTRACT_METHOD,
                "is abstract, but its class is not",
                "declare the class `abstract` too",
            ),
            _ => return Ok(()),
        };
        self.cx.fail(
            Diagnostic::new(failure, name.span, format!("the method `{name}` {problem}"))
                .help(help),
        )
    }
}
