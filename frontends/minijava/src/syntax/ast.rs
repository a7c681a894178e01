//! The syntax tree, which all dialects share.

use sem_core::prelude::*;
use serde::Serialize;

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
    Fields(Modifiers<'t>, TypeExpr<'t>, &'t [Name<'t>]),
    /// A method, or with no result type a constructor.
    Routine(Routine<'t>),
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Routine<'t> {
    pub(crate) modifiers: Modifiers<'t>,
    pub(crate) result: Option<TypeExpr<'t>>,
    pub(crate) name: Name<'t>,
    pub(crate) parameters: &'t [(TypeExpr<'t>, Name<'t>)],
    pub(crate) body: Option<Stmt<'t>>,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) enum TypeKind<'t> {
    /// `int`, `boolean`, `char`, `void`, or `String` where it is no class.
    Primitive(TypeId),
    Class(Name<'t>),
    Array(TypeExpr<'t>),
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) enum StmtKind<'t> {
    Block(&'t [Stmt<'t>]),
    Locals(TypeExpr<'t>, &'t [Name<'t>]),
    /// `var`, the name, `=` and the value.
    Inferred(Name<'t>, Span, Expr<'t>),
    Expr(Expr<'t>),
    Println(Name<'t>, &'t [Expr<'t>]),
    If(Expr<'t>, Stmt<'t>, Option<Stmt<'t>>),
    While(Expr<'t>, Stmt<'t>),
    Return(Option<Expr<'t>>),
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) enum ExprForm<'t> {
    Null,
    Boolean(bool),
    Integer(i64),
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
    NewArray(Expr<'t>),
    Unary(Name<'t>, Expr<'t>),
    Binary(Expr<'t>, Name<'t>, Expr<'t>),
    Cast(Name<'t>, Expr<'t>),
    InstanceOf(Expr<'t>, Name<'t>),
    /// The target, `=` and the value.
    Assign(Expr<'t>, Span, Expr<'t>),
}
