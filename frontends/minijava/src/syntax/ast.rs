//! The syntax tree, which all dialects share.

use sem_core::prelude::*;
use serde::Serialize;

use crate::dialect::Switch;

pub(crate) type Class<'t> = &'t Node<ClassKind<'t>>;
pub(crate) type Member<'t> = &'t Node<MemberKind<'t>>;
pub(crate) type TypeExpr<'t> = &'t Node<TypeKind<'t>>;
pub(crate) type Stmt<'t> = &'t Node<StmtKind<'t>>;
pub(crate) type Expr<'t> = &'t Node<ExprForm<'t>>;

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct ClassKind<'t> {
    pub(crate) modifiers: Modifiers<'t>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) is_interface: bool,
    pub(crate) name: Name<'t>,
    /// `extends` or `implements`, and the name after it.
    pub(crate) parent: Option<(Name<'t>, Name<'t>)>,
    /// The names after that one, each with the keyword or the comma before it.
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub(crate) more_parents: &'t [(Name<'t>, Name<'t>)],
    pub(crate) members: &'t [Member<'t>],
}

/// The keywords before a declaration.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(crate) struct Modifiers<'t>(pub(crate) &'t [Name<'t>]);

impl<'t> Modifiers<'t> {
    pub(crate) fn get(self, keyword: &str) -> Option<Name<'t>> {
        self.0.iter().find(|modifier| modifier.text == keyword).copied()
    }

    pub(crate) fn has(self, keyword: &str) -> bool {
        self.get(keyword).is_some()
    }
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) enum MemberKind<'t> {
    Fields(Modifiers<'t>, TypeExpr<'t>, &'t [Declarator<'t>]),
    /// A method, or with no result type a constructor.
    Routine(Routine<'t>),
}

/// One name of a declaration, perhaps with `=` and a first value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Declarator<'t> {
    pub(crate) name: Name<'t>,
    pub(crate) value: Option<(Span, Expr<'t>)>,
}

impl Serialize for Declarator<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.value {
            None => self.name.serialize(serializer),
            Some((_, value)) => (self.name, value).serialize(serializer),
        }
    }
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Routine<'t> {
    pub(crate) modifiers: Modifiers<'t>,
    pub(crate) result: Option<TypeExpr<'t>>,
    pub(crate) name: Name<'t>,
    pub(crate) parameters: &'t [(TypeExpr<'t>, Name<'t>)],
    pub(crate) body: Option<Stmt<'t>>,
}

impl Routine<'_> {
    /// Whether it is `public static void main(String[] a)`.
    pub(crate) fn is_java_main(&self) -> bool {
        let is_strings = |ty: TypeExpr<'_>| match ty.kind {
            TypeKind::Array(element) => matches!(
                element.kind,
                TypeKind::Class(Name { text: "String", .. }) | TypeKind::Primitive(TypeId::STRING)
            ),
            _ => false,
        };
        self.name.text == "main"
            && self.modifiers.0.iter().map(|modifier| modifier.text).eq(["public", "static"])
            && self.is_void()
            && matches!(self.parameters, [(ty, _)] if is_strings(ty))
    }

    /// Whether it has the form that a dialect gives to the start of a run.
    pub(crate) fn is_main(&self, dialect: &Dialect) -> bool {
        match dialect.has(Switch::PlainMain) {
            true => {
                self.name.text == "main"
                    && self.modifiers.has("static")
                    && self.parameters.is_empty()
            }
            false => self.is_java_main(),
        }
    }

    pub(crate) fn is_void(&self) -> bool {
        matches!(self.result, Some(Node { kind: TypeKind::Primitive(TypeId::VOID), .. }))
    }
}

impl<'t> ClassKind<'t> {
    pub(crate) fn holds_main(&self, dialect: &Dialect) -> bool {
        let is_main = |member: &Member<'_>| matches!(member.kind, MemberKind::Routine(it) if it.is_main(dialect));
        self.members.iter().any(is_main)
    }

    /// Each parent, after the keyword that governs it.
    pub(crate) fn parents(&self) -> impl Iterator<Item = (Name<'t>, Name<'t>)> {
        let all = self.parent.into_iter().chain(self.more_parents.iter().copied());
        all.scan(None, |keyword, (joint, name)| {
            *keyword = Some(joint).filter(|joint| joint.text != ",").or(*keyword);
            Some(((*keyword)?, name))
        })
    }
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) enum TypeKind<'t> {
    /// A type that has a keyword, or `String` where it is no class.
    Primitive(TypeId),
    Class(Name<'t>),
    Array(TypeExpr<'t>),
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) enum StmtKind<'t> {
    Block(&'t [Stmt<'t>]),
    Locals(TypeExpr<'t>, &'t [Declarator<'t>]),
    /// `var`, the name, `=` and the value.
    Inferred(Name<'t>, Span, Expr<'t>),
    Expr(Expr<'t>),
    Println(Name<'t>, &'t [Expr<'t>]),
    If(Expr<'t>, Stmt<'t>, Option<Stmt<'t>>),
    While(Expr<'t>, Stmt<'t>),
    /// The start, the condition, the step and the body.
    For(Option<Stmt<'t>>, Option<Expr<'t>>, Option<Stmt<'t>>, Stmt<'t>),
    Return(Option<Expr<'t>>),
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) enum ExprForm<'t> {
    Null,
    Boolean(bool),
    Integer(i64),
    Long(i64),
    Double(f64),
    Character(char),
    String(Name<'t>),
    This,
    Variable(Name<'t>),
    Parenthesised(Expr<'t>),
    Field(Expr<'t>, Name<'t>),
    Length(Expr<'t>),
    /// The array, the opening bracket and the index.
    Index(Expr<'t>, Span, Expr<'t>),
    Call(Option<Expr<'t>>, Name<'t>, &'t [Expr<'t>]),
    StaticCall(Name<'t>, Name<'t>, &'t [Expr<'t>]),
    New(Name<'t>, &'t [Expr<'t>]),
    /// The type of the elements, and their number.
    NewArray(TypeExpr<'t>, Expr<'t>),
    Unary(Name<'t>, Expr<'t>),
    Binary(Expr<'t>, Name<'t>, Expr<'t>),
    Cast(Name<'t>, Expr<'t>),
    InstanceOf(Expr<'t>, Name<'t>),
    /// The target, `=` and the value.
    Assign(Expr<'t>, Span, Expr<'t>),
    /// `x += e` and `x -= e`, or with no value `x++` and `x--`.
    Update(Expr<'t>, Name<'t>, Option<Expr<'t>>),
}

/// The token that stands for an expression in the course's tests: its operator, or its last name.
pub(crate) fn main_token(expr: Expr<'_>) -> Span {
    match expr.kind {
        ExprForm::Binary(_, token, _)
        | ExprForm::Field(_, token)
        | ExprForm::Call(_, token, _)
        | ExprForm::StaticCall(_, token, _) => token.span,
        _ => expr.span,
    }
}

impl<'t> ExprForm<'t> {
    /// For `System.out` or `System.in`, those two names.
    pub(crate) fn system_stream(&self) -> Option<(Name<'t>, Name<'t>)> {
        let ExprForm::Field(object, stream @ Name { text: "out" | "in", .. }) = *self else {
            return None;
        };
        let ExprForm::Variable(system @ Name { text: "System", .. }) = object.kind else {
            return None;
        };
        Some((system, stream))
    }
}

/// An expression without the parentheses around it.
pub(crate) fn bare(mut expr: Expr<'_>) -> Expr<'_> {
    while let ExprForm::Parenthesised(inner) = expr.kind {
        expr = inner;
    }
    expr
}
