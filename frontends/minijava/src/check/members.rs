//! The members of a class: fields, the signatures of methods and constructors, and overriding.

use sem_core::check::OverrideRules;
use sem_core::hierarchy::ClassId;
use sem_core::ir::Function;
use sem_core::prelude::*;
use sem_core::types::FieldKind;

use super::{FIELDS, METHODS, MiniJava};
use crate::dialect::Switch;
use crate::rules::declarations::*;
use crate::syntax::ast::{Class, MemberKind, Modifiers, Routine, TypeExpr};

impl<'s> MiniJava<'_, 's> {
    pub(super) fn declare_members(&mut self) {
        for id in self.cx.types().classes.preorder().to_vec() {
            if let Some(&class) = self.classes.get(&id) {
                self.apply(&CLASS, class.span, |c| c.class(id, class));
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
        names: &[Name<'s>],
    ) -> Verdict<()> {
        let (owner, mut ty) = (self.type_of_class(class), self.ty(declared));
        if let (TypeId::VOID, Some(name)) = (ty, names.first()) {
            self.cx.report(Diagnostic::new(
                &VOID_FIELD,
                name.span,
                format!("the field `{name}` cannot be `void`"),
            ));
            ty = TypeId::ERROR;
        }
        let space = Namespace {
            shadowing: FIELDS.duplicate.filter(|_| !self.has(Switch::FieldHiding)),
            ..FIELDS
        };
        for &name in names {
            self.refuse_reserved(name, &["System"]);
            self.refuse_clash(class, name, &METHODS);
            if modifiers.has("static") {
                let variable = self.cx.add_variable(name, ty, Role::Local);
                self.globals.push(self.cx.bind(variable, None, name.span));
                self.cx.declare_member(&space, owner, name, Meaning::Variable(variable));
            } else {
                let field = self.cx.declare_field(&space, owner, name, ty, FieldKind::Plain);
                self.private_fields.extend(modifiers.get("private").map(|_| field));
            }
        }
        Ok(())
    }

    /// Refuses a name that the same class has already given to the other kind of member.
    fn refuse_clash(&mut self, class: ClassId, name: Name<'s>, other: &Namespace) {
        if self.has(Switch::SharedMemberNames) {
            return;
        }
        let body = self.classes[&class].span;
        let found = self.cx.find_member(other, self.type_of_class(class), name.text);
        if let Some(earlier) =
            found.filter(|symbol| body.start <= symbol.span.start && symbol.span.end <= body.end)
        {
            let clash = Diagnostic::new(
                &MEMBER_CLASH,
                name.span,
                format!("`{name}` names both a field and a method"),
            );
            self.cx.report(
                clash
                    .related(earlier.span, format!("the {} is declared here", other.noun))
                    .help("rename one of them"),
            );
        }
    }

    fn signature(&mut self, class: ClassId, routine: Routine<'s>, result: TypeId) -> FuncId {
        let mut parameters = Vec::with_capacity(routine.parameters.len() + 1);
        if !routine.modifiers.has("static") {
            parameters.push(self.cx.add_variable(
                Name::built_in("this"),
                self.type_of_class(class),
                Role::Receiver,
            ));
        }
        for &(ty, name) in
            routine.parameters.iter().filter(|_| !is_textbook_main(self.cx.dialect, routine))
        {
            let ty = self.ty(ty);
            parameters.push(self.cx.add_variable(name, ty, Role::Parameter(Mode::Value)));
        }
        let function =
            Function { class: Some(class), ..Function::new(routine.name, parameters, result) };
        let id = self.cx.add_function(function);
        self.routines.insert(id, routine);
        id
    }

    fn method(
        &mut self,
        class: ClassId,
        routine: Routine<'s>,
        result: TypeExpr<'s>,
    ) -> Verdict<()> {
        let (owner, name, result) = (self.type_of_class(class), routine.name, self.ty(result));
        let method = self.signature(class, routine, result);
        if is_textbook_main(self.cx.dialect, routine) {
            return Ok(());
        }
        self.refuse_clash(class, name, &FIELDS);
        let earlier = self.cx.find_member(&METHODS, owner, name.text);
        self.cx.declare_member(&METHODS, owner, name, Meaning::Function(method));
        let well_formed = self.body_or_none(class, routine);
        let (failures, is_abstract) =
            (self.cx.failures(), routine.body.is_none() && well_formed.is_ok());
        let change = match earlier.map(|symbol| symbol.meaning) {
            None => isize::from(is_abstract),
            Some(Meaning::Function(old)) if self.cx.program.functions[old].class != Some(class) => {
                self.apply(&OVERRIDE, name.span, |c| {
                    well_formed.and_then(|()| c.overriding(routine, method, old))
                });
                match self.has_no_body(old) {
                    true => -isize::from(routine.body.is_some()),
                    false => isize::from(is_abstract && self.cx.failures() == failures),
                }
            }
            Some(_) => 0,
        };
        if change != 0 {
            let count = self.abstract_methods.entry(class).or_default();
            *count = count.saturating_add_signed(change);
        }
        well_formed
    }

    fn has_no_body(&self, method: FuncId) -> bool {
        self.routines.get(&method).is_some_and(|routine| routine.body.is_none())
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

    fn overriding(&mut self, routine: Routine<'s>, new: FuncId, old: FuncId) -> Verdict<()> {
        let is_final = self.routines.get(&old).is_some_and(|old| old.modifiers.has("final"));
        let problem = match () {
            () if !self.has(Switch::AbstractAndFinal) => None,
            () if is_final => Some("is `final`, so it cannot be redefined"),
            () if self.cx.program.receiver(old).is_none() => {
                Some("is `static`, so it cannot be redefined")
            }
            () => routine
                .modifiers
                .get("abstract")
                .map(|_| "cannot be redefined by an abstract method"),
        };
        if let Some(problem) = problem {
            let message = format!("`{}` {problem}", self.cx.program.full_name(old));
            let refusal = Diagnostic::new(&ILLEGAL_OVERRIDE, routine.name.span, message)
                .label("redefined here");
            return self
                .cx
                .fail(refusal.related(self.cx.program.functions[old].span, "first declared here"));
        }
        let rules = OverrideRules {
            signature: &OVERRIDE_SIGNATURE,
            covariant_results: self.has(Switch::CovariantResults),
            covariance: Switch::CovariantResults.into(),
        };
        self.cx.check_override(&rules, new, old)
    }

    fn constructor(&mut self, class: ClassId, routine: Routine<'s>) -> Verdict<()> {
        let (name, own) = (routine.name, self.classes[&class].kind.name);
        let constructor = self.signature(class, routine, TypeId::VOID);
        let first = *self.constructors.entry(class).or_insert(constructor);
        let refusal = if name.text != own.text {
            Diagnostic::new(&CONSTRUCTOR_NAME, name.span, format!("a constructor of `{own}` is named `{name}`"))
                .related(own.span, "the class is named here")
                .help(format!("name it `{own}`; a method needs a result type, and a name that starts with a small letter"))
        } else if self.is_abstract(class) {
            Diagnostic::new(
                &ABSTRACT_CONSTRUCTOR,
                name.span,
                format!("the abstract class `{own}` has a constructor"),
            )
        } else if first != constructor {
            Diagnostic::new(
                &DUPLICATE_CONSTRUCTOR,
                name.span,
                format!("`{own}` has a second constructor"),
            )
            .related(self.cx.program.functions[first].span, "the first is here")
        } else {
            return Ok(());
        };
        self.doubtful_constructors.insert(class, self.cx.report(refusal));
        Ok(())
    }

    fn unimplemented(&mut self, class: ClassId, name: Name<'s>) -> Verdict<()> {
        let ancestors =
            self.cx.types().classes.ancestors(class).filter_map(|id| self.classes.get(&id));
        let members = self
            .cx
            .for_advice(ancestors)
            .flat_map(|ancestor| self.cx.for_advice(ancestor.kind.members.iter()));
        let mut names = members.filter_map(|member| match member.kind {
            MemberKind::Routine(routine) => {
                self.cx.find_member(&METHODS, self.type_of_class(class), routine.name.text)
            }
            MemberKind::Fields(..) => None,
        });
        let missing = names.find_map(|symbol| match symbol.meaning {
            Meaning::Function(method) if self.has_no_body(method) => Some(method),
            _ => None,
        });
        drop(names);
        let (what, declared) = match missing {
            Some(method) => (
                format!("`{}`", self.cx.program.full_name(method)),
                self.cx.program.functions[method].span,
            ),
            None => ("a method that it inherits".into(), Span::BUILT_IN),
        };
        let refusal = Diagnostic::new(
            &UNIMPLEMENTED_METHOD,
            name.span,
            format!("`{name}` does not define {what}"),
        );
        self.cx.fail(
            refusal
                .related(declared, "declared here, with no body")
                .help("define it with the same signature"),
        )
    }
}

/// Whether this is the textbook's `main`, which is no member, and whose parameter is no variable.
pub(super) fn is_textbook_main(dialect: &Dialect, routine: Routine<'_>) -> bool {
    dialect.has(Switch::MainClass) && routine.name.text == "main" && routine.modifiers.has("static")
}
