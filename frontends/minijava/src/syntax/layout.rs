//! The declarations that a dialect lacks: which modifiers go where, and in the textbook's language
//! the fixed order of a class and of a method.

use sem_core::diagnostic::enumerate;
use sem_core::prelude::*;
use sem_core::syntax::Builder;

use super::ast::{
    Class, ClassKind, Member, MemberKind, Modifiers, Routine, Stmt, StmtKind, TypeExpr, TypeKind,
};
use super::gate::Gate;
use super::lexer::token_after;
use crate::dialect::Switch;
use crate::rules::syntax::SYNTAX;

/// The modifiers that a kind of declaration may have, each under a switch. It has one at most, and
/// must have one if a switch that is `required` is on.
struct Allowed {
    what: &'static str,
    modifiers: &'static [(&'static str, Switch)],
    required: &'static [Switch],
}

const CLASS: Allowed = Allowed {
    what: "class",
    modifiers: &[
        ("abstract", Switch::AbstractAndFinal),
        ("final", Switch::AbstractAndFinal),
        ("static", Switch::AbstractAndFinal),
    ],
    required: &[],
};
const FIELD: Allowed = Allowed {
    what: "field",
    modifiers: &[
        ("public", Switch::FieldVisibility),
        ("private", Switch::FieldVisibility),
        ("static", Switch::StaticFields),
    ],
    required: &[Switch::FieldVisibility],
};
const METHOD: Allowed = Allowed {
    what: "method",
    modifiers: &[
        ("public", Switch::MainClass),
        ("static", Switch::Procedures),
        ("dynamic", Switch::DynamicKeyword),
        ("abstract", Switch::AbstractAndFinal),
        ("final", Switch::AbstractAndFinal),
    ],
    required: &[Switch::MainClass, Switch::DynamicKeyword],
};
const CONSTRUCTOR: Allowed = Allowed {
    what: "constructor",
    modifiers: &[("public", Switch::PublicConstructors)],
    required: &[Switch::PublicConstructors],
};

fn misplaced(span: Span, message: &'static str) -> Diagnostic {
    Diagnostic::new(&SYNTAX, span, message)
}

impl Gate {
    pub(super) fn program<'t>(
        self,
        b: &mut Builder<'t>,
        classes: Vec<Class<'t>>,
    ) -> &'t [Class<'t>] {
        let holds_main = |class: &Class<'_>| {
            class.kind.members.iter().any(|member| matches!(member.kind, MemberKind::Routine(routine) if is_java_main(routine)))
        };
        let main =
            self.0.has(Switch::MainClass).then(|| classes.iter().position(holds_main).unwrap_or(0));
        if let (Some(1..), Some(first)) = (main, classes.first()) {
            b.refuse(misplaced(
                first.kind.name.span,
                "the class that holds `main` has to come first",
            ));
        }
        for (position, class) in classes.iter().enumerate() {
            if Some(position) == main {
                self.main_class(b, class.kind);
            } else {
                self.members(b, class.kind);
            }
        }
        b.list(classes)
    }

    pub(super) fn class(self, b: &mut Builder<'_>, class: ClassKind<'_>) {
        self.modifiers(b, &CLASS, class.modifiers, class.name.span);
        if let Some((keyword, _)) =
            class.parent.filter(|(keyword, _)| class.is_interface && keyword.text != "extends")
        {
            b.refuse(
                misplaced(keyword.span, "an interface can only extend another")
                    .help("write `extends`"),
            );
        }
    }

    pub(super) fn fields<'t>(
        self,
        b: &mut Builder<'t>,
        modifiers: Modifiers<'t>,
        ty: TypeExpr<'t>,
        names: &'t [Name<'t>],
    ) -> MemberKind<'t> {
        self.modifiers(b, &FIELD, modifiers, ty.span);
        self.declared_type(b, ty);
        MemberKind::Fields(modifiers, ty, names)
    }

    fn declared_type(self, b: &mut Builder<'_>, ty: TypeExpr<'_>) {
        if let TypeKind::Array(element) = ty.kind {
            self.element_type(b, element);
        }
    }

    fn modifiers(self, b: &mut Builder<'_>, allowed: &Allowed, given: Modifiers<'_>, next: Span) {
        self.wrong_modifiers(allowed, given, next)
            .into_iter()
            .for_each(|refusal| b.refuse(refusal));
    }

    fn wrong_modifiers(
        self,
        allowed: &Allowed,
        given: Modifiers<'_>,
        next: Span,
    ) -> Option<Diagnostic> {
        let what = allowed.what;
        let usable = || {
            allowed
                .modifiers
                .iter()
                .filter(|(_, switch)| self.0.has(*switch))
                .map(|(word, _)| *word)
        };
        let choices =
            || enumerate(&usable().map(|word| format!("`{word}`")).collect::<Vec<_>>(), "or");
        Some(match *given.0 {
            [] if allowed.required.iter().any(|&switch| self.0.has(switch)) => self
                .lacks(next, &format!("{what} without a modifier"))
                .label("a modifier is missing before this")
                .help(format!("start it with {}", choices())),
            [first, ..] if usable().all(|word| word != first.text) => {
                let help = usable()
                    .next()
                    .map_or("remove it".into(), |_| format!("a {what} can be {}", choices()));
                // A `public` that only a constructor may have is not wrong until a type follows it.
                let could_go_on = first.text == "public" && self.0.has(Switch::PublicConstructors);
                let refusal =
                    self.lacks(first.span, &format!("`{first}` before a {what}")).help(help);
                refusal.blame(if could_go_on { next } else { first.span })
            }
            [_, second, ..] => self.lacks(second.span, &format!("{what} with two modifiers")),
            _ => return None,
        })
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
                        Switch::FreeStatements,
                        ty.span,
                        "fields after a method",
                        "declare the fields first",
                    );
                }
                MemberKind::Fields(..) => {}
                MemberKind::Routine(routine) => {
                    after_routine = true;
                    self.routine(b, class, member, routine);
                }
            }
        }
    }

    fn routine(
        self,
        b: &mut Builder<'_>,
        class: ClassKind<'_>,
        member: Member<'_>,
        routine: Routine<'_>,
    ) {
        routine.parameters.iter().for_each(|&(ty, _)| self.declared_type(b, ty));
        let Some(result) = routine.result else {
            self.need(
                b,
                Switch::Constructors,
                routine.name.span,
                "constructors",
                "a method needs a result type",
            );
            if !self.0.has(Switch::Constructors) {
                return;
            }
            // Up to its parenthesis, a constructor with no modifier could be a field or a method.
            let parenthesis = token_after(b.text(), routine.name.span);
            let refusal = self.wrong_modifiers(&CONSTRUCTOR, routine.modifiers, routine.name.span);
            refusal.into_iter().for_each(|refusal| b.refuse(refusal.blame(parenthesis)));
            if class.is_interface {
                b.refuse(misplaced(routine.name.span, "an interface has no constructor"));
            }
            return;
        };
        self.modifiers(b, &METHOD, routine.modifiers, result.span);
        self.declared_type(b, result);
        if let TypeKind::Primitive(TypeId::VOID) = result.kind {
            self.need(
                b,
                Switch::Procedures,
                result.span,
                "`void` methods",
                "return an `int`, even if it is not used",
            );
        } else if let Some(body) = routine.body.filter(|_| !self.0.has(Switch::FreeStatements)) {
            self.fixed_body(b, body, true);
        }
        self.body_or_semicolon(b, class, member, routine);
    }

    fn body_or_semicolon(
        self,
        b: &mut Builder<'_>,
        class: ClassKind<'_>,
        member: Member<'_>,
        routine: Routine<'_>,
    ) {
        let first_byte = |span: Span| Span::new(span.start, span.start + 1);
        match routine.body {
            Some(body) if class.is_interface => {
                b.refuse(
                    misplaced(first_byte(body.span), "a method of an interface has no body")
                        .help("end it with `;`"),
                );
            }
            None if !class.is_interface => {
                let semicolon = Span::new(member.span.end.saturating_sub(1), member.span.end);
                self.need(
                    b,
                    Switch::AbstractAndFinal,
                    semicolon,
                    "methods without a body",
                    "write the body in braces",
                );
            }
            _ => {}
        }
    }

    fn main_class(self, b: &mut Builder<'_>, class: ClassKind<'_>) {
        const FORM: &str =
            "the first class holds only `public static void main(String[] args) { ... }`";
        let refuse =
            |b: &mut Builder<'_>, span, message| b.refuse(misplaced(span, message).help(FORM));
        if let Some((keyword, _)) = class.parent {
            refuse(b, keyword.span, "the main class cannot extend another");
        }
        let Some((first, rest)) = class.members.split_first() else {
            return refuse(b, class.name.span, "the first class has no `main`");
        };
        match first.kind {
            MemberKind::Routine(routine @ Routine { body: Some(body), .. })
                if is_java_main(routine) =>
            {
                self.fixed_body(b, body, false);
                rest.iter().take(1).for_each(|extra| {
                    refuse(b, extra.span, "the main class has a member besides `main`")
                });
            }
            _ => refuse(b, first.span, "the first class does not start with `main`"),
        }
    }

    /// Declarations, then statements, then one `return` if there is a result.
    fn fixed_body(self, b: &mut Builder<'_>, body: Stmt<'_>, has_result: bool) {
        let StmtKind::Block(mut items) = body.kind else { return };
        while let [Node { kind: StmtKind::Locals(ty, _), .. }, rest @ ..] = items {
            self.declared_type(b, ty);
            items = rest;
        }
        let mut ends_well = !has_result;
        if let ([rest @ .., Node { kind: StmtKind::Return(Some(_)), .. }], true) =
            (items, has_result)
        {
            (items, ends_well) = (rest, true);
        }
        let mut pending: Vec<_> = items.iter().rev().copied().collect();
        while let Some(statement) = pending.pop() {
            match statement.kind {
                StmtKind::Block(items) => pending.extend(items.iter().rev()),
                StmtKind::If(_, then, otherwise) => {
                    pending.extend(otherwise.into_iter().chain([then]))
                }
                StmtKind::While(_, body) => pending.push(body),
                StmtKind::Locals(ty, _) => {
                    let refusal =
                        self.lacks(ty.span, "declarations after a statement or inside a block");
                    b.refuse(refusal.help("declare all the locals at the start of the method"));
                }
                StmtKind::Return(value) => {
                    let what = if value.is_some() {
                        "`return` except at the very end of a method"
                    } else {
                        "`return` without a value"
                    };
                    b.refuse(
                        self.lacks(statement.span, what)
                            .help("keep the result in a local, and return that last"),
                    );
                    ends_well = true;
                }
                _ => {}
            }
        }
        if !ends_well {
            let brace = Span::new(body.span.end.saturating_sub(1), body.span.end);
            b.refuse(
                misplaced(brace, "expected `return` and a value, found `}`")
                    .help("every method ends with a `return`"),
            );
        }
    }
}

fn is_java_main(routine: Routine<'_>) -> bool {
    let is_strings = |ty: TypeExpr<'_>| {
        matches!(
            ty.kind,
            TypeKind::Array(Node { kind: TypeKind::Class(Name { text: "String", .. }), .. })
        )
    };
    routine.modifiers.0.iter().map(|modifier| modifier.text).eq(["public", "static"])
        && matches!(routine.result, Some(Node { kind: TypeKind::Primitive(TypeId::VOID), .. }))
        && routine.name.text == "main"
        && matches!(routine.parameters, [(ty, _)] if is_strings(ty))
}
