//! The classes and the members that a dialect lacks, and the order that it wants them in.

use sem_core::prelude::*;
use sem_core::syntax::Builder;

use super::modifiers::{Allowed, CLASS, CONSTRUCTOR, FIELD, FIRST_CLASS, METHOD, PLAIN_MAIN};
use super::statements::Names;
use super::{Gate, last_byte, misplaced};
use crate::dialect::Switch;
use crate::syntax::ast::{Class, ClassKind, Member, MemberKind, Modifiers, Routine, TypeExpr};
use crate::syntax::lexer::token_after;

impl Gate {
    pub(in crate::syntax) fn program<'t>(
        self,
        b: &mut Builder<'t>,
        classes: Vec<Class<'t>>,
    ) -> &'t [Class<'t>] {
        let holder = classes.iter().position(|class| class.kind.holds_main(self.0));
        let main = holder
            .or(self.has(Switch::MainRequired).then_some(0))
            .filter(|_| self.has(Switch::MainFirst));
        if let (Some(1..), Some(first)) = (main, classes.first()) {
            let refusal =
                misplaced(first.kind.name.span, "the class that holds `main` has to come first");
            b.refuse(refusal.for_lack_of(Switch::MainAnywhere));
        }
        for (position, class) in classes.iter().enumerate() {
            let allowed = if position == 0 { &FIRST_CLASS } else { &CLASS };
            self.modifiers(b, allowed, class.kind.modifiers, class.kind.name.span);
            self.parents(b, class.kind);
            if Some(position) == main {
                self.main_class(b, class.kind);
            } else {
                self.members(b, class.kind);
            }
        }
        b.list(classes)
    }

    fn parents(self, b: &mut Builder<'_>, class: ClassKind<'_>) {
        let Some((first, _)) = class.parent else { return };
        if class.is_interface && first.text != "extends" {
            b.refuse(
                misplaced(first.span, "an interface can only extend another")
                    .help("write `extends`"),
            );
        } else if !class.is_interface && first.text == "extends" {
            self.need(b, Switch::Inheritance, first.span, "`extends`", "");
        } else if !class.is_interface {
            self.need(b, Switch::Interfaces, first.span, "`implements`", "");
        }
        let mut in_list = class.is_interface || first.text == "implements";
        for &(joint, _) in class.more_parents {
            if joint.text != if in_list { "," } else { "implements" } {
                return b.refuse(
                    misplaced(joint.span, "expected `{` here")
                        .help("a class has one superclass, which comes first"),
                );
            }
            self.need(b, Switch::Interfaces, joint.span, "`implements`", "");
            self.need(b, Switch::SeveralInterfaces, joint.span, "second parent", "");
            in_list = true;
        }
    }

    pub(in crate::syntax) fn fields<'t>(
        self,
        b: &mut Builder<'t>,
        modifiers: Modifiers<'t>,
        ty: TypeExpr<'t>,
        names: Names<'t>,
    ) -> MemberKind<'t> {
        self.modifiers(b, &FIELD, modifiers, ty.span);
        self.declared_type(b, ty);
        let names = self.names(b, Switch::FieldLists, names);
        for declarator in names.iter().filter(|_| !self.has(Switch::FieldInitialisers)) {
            self.no_initialiser(b, Switch::FieldInitialisers, declarator);
        }
        MemberKind::Fields(modifiers, ty, names)
    }

    pub(in crate::syntax) fn interface(self, b: &mut Builder<'_>, keyword: Name<'_>) -> bool {
        self.need(b, Switch::Interfaces, keyword.span, "`interface`", "");
        true
    }

    pub(in crate::syntax) fn throws(self, b: &mut Builder<'_>, keyword: Name<'_>) {
        self.need(
            b,
            Switch::Throws,
            keyword.span,
            "`throws`",
            "remove it, since nothing is thrown",
        );
    }

    fn modifiers(self, b: &mut Builder<'_>, allowed: &Allowed, given: Modifiers<'_>, next: Span) {
        self.wrong_modifiers(allowed, given, next)
            .into_iter()
            .for_each(|refusal| b.refuse(refusal));
    }

    fn members(self, b: &mut Builder<'_>, class: ClassKind<'_>) {
        let mut after_routine = false;
        for member in class.members {
            match member.kind {
                MemberKind::Fields(..) if class.is_interface => {
                    b.refuse(misplaced(member.span, "an interface has no fields"))
                }
                MemberKind::Fields(_, ty, _) if after_routine => {
                    self.need(
                        b,
                        Switch::FreeMemberOrder,
                        ty.span,
                        "fields after a method",
                        "declare the fields first",
                    );
                }
                MemberKind::Fields(..) => {}
                MemberKind::Routine(routine) => {
                    after_routine = true;
                    match routine.result {
                        _ if routine.is_java_main() && self.has(Switch::MainAnywhere) => {}
                        Some(result) => self.method(b, routine, result),
                        None => self.constructor(b, class, routine),
                    }
                    self.body_or_semicolon(b, class, member, routine);
                    self.body(b, routine);
                }
            }
        }
    }

    fn method(self, b: &mut Builder<'_>, routine: Routine<'_>, result: TypeExpr<'_>) {
        let is_main = self.has(Switch::PlainMain) && routine.is_main(self.0);
        self.modifiers(
            b,
            if is_main { &PLAIN_MAIN } else { &METHOD },
            routine.modifiers,
            result.span,
        );
        self.declared_type(b, result);
        routine.parameters.iter().for_each(|&(ty, _)| self.declared_type(b, ty));
        if routine.is_void() && !is_main {
            self.need(
                b,
                Switch::Procedures,
                result.span,
                "`void` methods",
                "return an `int`, even if it is not used",
            );
        }
    }

    fn constructor(self, b: &mut Builder<'_>, class: ClassKind<'_>, routine: Routine<'_>) {
        routine.parameters.iter().for_each(|&(ty, _)| self.declared_type(b, ty));
        if !self.has(Switch::Constructors) {
            return self.need(
                b,
                Switch::Constructors,
                routine.name.span,
                "constructors",
                "a method needs a result type",
            );
        }
        // Up to its parenthesis, a constructor with no modifier could be a field or a method.
        let parenthesis = token_after(b.text(), routine.name.span);
        let refusal = self.wrong_modifiers(&CONSTRUCTOR, routine.modifiers, routine.name.span);
        refusal.into_iter().for_each(|refusal| b.refuse(refusal.blame(parenthesis)));
        if class.is_interface {
            b.refuse(misplaced(routine.name.span, "an interface has no constructor"));
        }
    }

    fn body_or_semicolon(
        self,
        b: &mut Builder<'_>,
        class: ClassKind<'_>,
        member: Member<'_>,
        routine: Routine<'_>,
    ) {
        match routine.body {
            // The constructor itself has been refused, and taking its body away would not help.
            _ if class.is_interface && routine.result.is_none() => {}
            Some(body) if class.is_interface => {
                let brace = Span::new(body.span.start, body.span.start + 1);
                b.refuse(
                    misplaced(brace, "a method of an interface has no body")
                        .help("end it with `;`"),
                );
            }
            None if !class.is_interface => {
                let (semicolon, help) = (last_byte(member.span), "write the body in braces");
                self.need(b, Switch::AbstractAndFinal, semicolon, "methods without a body", help);
            }
            None if let Some(word) = routine.modifiers.get("private") => {
                b.refuse(misplaced(word.span, "a method of an interface cannot be private"));
            }
            _ => {}
        }
    }

    fn main_class(self, b: &mut Builder<'_>, class: ClassKind<'_>) {
        const FORM: &str =
            "the first class holds only `public static void main(String[] args) { ... }`";
        let wrong = |span, message| misplaced(span, message).help(FORM);
        let crowded = |span, message| wrong(span, message).for_lack_of(Switch::MainAnywhere);
        if let Some((keyword, _)) = class.parent {
            b.refuse(crowded(keyword.span, "the main class cannot extend another"));
        }
        let Some((first, rest)) = class.members.split_first() else {
            return b.refuse(wrong(class.name.span, "the first class has no `main`"));
        };
        match first.kind {
            MemberKind::Routine(routine @ Routine { body: Some(_), .. })
                if routine.is_java_main() =>
            {
                self.body(b, routine);
                rest.iter().take(1).for_each(|extra| {
                    b.refuse(crowded(extra.span, "the main class has a member besides `main`"))
                });
            }
            _ if class.holds_main(self.0) => {
                b.refuse(crowded(first.span, "the first class does not start with `main`"))
            }
            _ => b.refuse(wrong(first.span, "the first class does not start with `main`")),
        }
    }
}
