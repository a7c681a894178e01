//! The syntax tree.

use sem_core::prelude::*;
use serde::Serialize;

pub(crate) type Decl<'t> = &'t Node<DeclKind<'t>>;
pub(crate) type TypeExpr<'t> = &'t Node<TypeKind<'t>>;
pub(crate) type Stmt<'t> = &'t Node<StmtKind<'t>>;
pub(crate) type Expr<'t> = &'t Node<ExprForm<'t>>;

/// The name of a field, and the name of its type.
pub(crate) type Field<'t> = (Name<'t>, Name<'t>);

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) enum DeclKind<'t> {
    Type(Name<'t>, TypeExpr<'t>),
    Enum(Name<'t>, &'t [Name<'t>]),
    Var(Name<'t>, TypeExpr<'t>),
    Const(Name<'t>, Expr<'t>),
    Proc(Name<'t>, Stmt<'t>),
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) enum TypeKind<'t> {
    Named(Name<'t>),
    Subrange(Expr<'t>, Expr<'t>),
    /// The index type and the element type.
    Array(Name<'t>, Name<'t>),
    Pointer(Name<'t>),
    Record(&'t [Field<'t>]),
    /// The tag, the labelled variants and the default.
    Union(Field<'t>, &'t [(Expr<'t>, Field<'t>)], Field<'t>),
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) enum StmtKind<'t> {
    Skip,
    Assign(Expr<'t>, Expr<'t>),
    Call(Name<'t>),
    Block(&'t [Decl<'t>], &'t [Stmt<'t>]),
    With(Expr<'t>, Stmt<'t>),
    If(Expr<'t>, Stmt<'t>, Option<Stmt<'t>>),
    While(Expr<'t>, Stmt<'t>),
    New(Expr<'t>),
    Dispose(Expr<'t>),
    Read(Expr<'t>),
    Write(Expr<'t>),
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) enum ExprForm<'t> {
    Number(i64),
    Nil,
    Name(Name<'t>),
    Index(Expr<'t>, Expr<'t>),
    Select(Expr<'t>, Name<'t>),
    Follow(Expr<'t>),
    Parenthesised(Expr<'t>),
    /// `succ`, `pred` or `ord`, unless the name is hidden.
    Apply(Name<'t>, &'t [Expr<'t>]),
    Unary(Name<'t>, Op, Expr<'t>),
    Binary(Expr<'t>, Name<'t>, Op, Expr<'t>),
    /// `and` or `or`.
    Logical(Expr<'t>, Name<'t>, Expr<'t>),
}
