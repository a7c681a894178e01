//! The syntax tree, which both dialects share.

use sem_core::prelude::*;
use serde::Serialize;

pub(crate) type Expr<'t> = &'t Node<ExprForm<'t>>;
pub(crate) type TypeExpr<'t> = &'t Node<TypeKind<'t>>;
pub(crate) type Parameter<'t> = (TypeExpr<'t>, Name<'t>);

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) enum ExprForm<'t> {
    Number(i64),
    Boolean(bool),
    Variable(Name<'t>),
    Primitive(Name<'t>, &'t [Expr<'t>]),
    If(Expr<'t>, Expr<'t>, Expr<'t>),
    Let(&'t [(Name<'t>, Expr<'t>)], Expr<'t>),
    LetRec(&'t [Procedure<'t>], Expr<'t>),
    Proc(&'t [Parameter<'t>], Expr<'t>),
    Call(Expr<'t>, &'t [Expr<'t>]),
}

/// One procedure of a `letrec`.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Procedure<'t> {
    pub(crate) result: TypeExpr<'t>,
    pub(crate) name: Name<'t>,
    pub(crate) parameters: &'t [Parameter<'t>],
    pub(crate) body: Expr<'t>,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) enum TypeKind<'t> {
    Basic(TypeId),
    /// `?`
    Unknown,
    Procedure(&'t [TypeExpr<'t>], TypeExpr<'t>),
}
