//! The syntax tree.

use sem_core::prelude::*;
use serde::Serialize;

pub(crate) type Decl<'t> = &'t Node<DeclKind<'t>>;
pub(crate) type Body<'t> = &'t Node<BodyKind<'t>>;
pub(crate) type Stmt<'t> = &'t Node<StmtKind<'t>>;
pub(crate) type Expr<'t> = &'t Node<ExprForm<'t>>;

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) enum DeclKind<'t> {
    /// The type, or `None` for `var`, and each name with its initialiser.
    Variables(Option<TypeId>, &'t [(Name<'t>, Option<Expr<'t>>)]),
    Function(Function<'t>),
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Function<'t> {
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) is_start: bool,
    pub(crate) name: Name<'t>,
    pub(crate) parameters: &'t [(Mode, TypeId, &'t [Name<'t>])],
    pub(crate) result: &'t Node<TypeId>,
    pub(crate) body: Body<'t>,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct BodyKind<'t> {
    pub(crate) declarations: &'t [Decl<'t>],
    pub(crate) statements: &'t [Stmt<'t>],
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) enum StmtKind<'t> {
    If(Expr<'t>, Body<'t>, Option<Body<'t>>),
    While(Expr<'t>, Body<'t>),
    /// The counter, its first value and its last.
    For(Name<'t>, i64, i64, Body<'t>),
    /// The variables and the prompt.
    Read(&'t [Name<'t>], Option<Expr<'t>>),
    /// The values, and what is printed after them.
    Write(&'t [Expr<'t>], &'static str),
    Assign(&'t [Name<'t>], Span, &'t [Expr<'t>]),
    Call(Expr<'t>),
    Return(Option<Expr<'t>>),
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) enum ExprForm<'t> {
    Integer(i64),
    Float(f32),
    Boolean(bool),
    Character(Name<'t>),
    String(Name<'t>),
    Variable(Name<'t>),
    Parenthesised(Expr<'t>),
    Call(Name<'t>, &'t [Expr<'t>]),
    Unary(Name<'t>, Op, Expr<'t>),
    Binary(Expr<'t>, Name<'t>, Op, Expr<'t>),
    /// `and` or `or`.
    Logical(Expr<'t>, Name<'t>, Expr<'t>),
}

impl ExprForm<'_> {
    pub(crate) fn is_literal(self) -> bool {
        use ExprForm::{Boolean, Character, Float, Integer, String};
        matches!(self, Integer(_) | Float(_) | Boolean(_) | Character(_) | String(_))
    }
}
