//! The syntax tree.

use sem_core::prelude::*;
use serde::Serialize;

pub(crate) type Item<'t> = &'t Node<ItemKind<'t>>;
pub(crate) type TypeExpr<'t> = &'t Node<TypeKind<'t>>;
pub(crate) type Stmt<'t> = &'t Node<StmtKind<'t>>;
pub(crate) type Block<'t> = &'t [Stmt<'t>];
pub(crate) type Expr<'t> = &'t Node<ExprForm<'t>>;

/// Some names, and the type that they share.
pub(crate) type Group<'t> = (&'t [Name<'t>], TypeExpr<'t>);

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) enum ItemKind<'t> {
    /// The name, the type parameters and the definition.
    Type(Name<'t>, &'t [Name<'t>], Definition<'t>),
    Routine(Routine<'t>),
    /// A routine with no body.
    Header(Routine<'t>),
    /// `spec … where`, with the name and the type parameters.
    Spec(Name<'t>, &'t [Name<'t>]),
    EndSpec,
    /// `implement … where`, likewise.
    Heading(Name<'t>, &'t [Name<'t>]),
    /// `constructors`, `destroy` or `operations`, which changes no check.
    Section,
    /// A `;` after a declaration.
    Semicolon,
    /// The call that a run starts from, and the values that it gives to constants. It is written apart
    /// from the program.
    Call(Expr<'t>, &'t [(Name<'t>, i64)]),
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) enum Definition<'t> {
    Synonym(TypeExpr<'t>),
    Enumeration(&'t [Name<'t>]),
    Tuple(&'t [Group<'t>]),
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Routine<'t> {
    pub(crate) name: Name<'t>,
    pub(crate) parameters: &'t [(Mode, Group<'t>)],
    /// The result's name and type. A procedure has none.
    pub(crate) result: Option<(Name<'t>, TypeExpr<'t>)>,
    /// The `where` clause: type variables, each with its classes.
    pub(crate) limits: &'t [(Name<'t>, &'t [Name<'t>])],
    pub(crate) body: Block<'t>,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) enum TypeKind<'t> {
    Named(Name<'t>, &'t [TypeExpr<'t>]),
    Pointer(TypeExpr<'t>),
    Array(&'t [Dimension<'t>], TypeExpr<'t>),
}

impl<'t> Definition<'t> {
    /// The types that are written directly in it.
    pub(crate) fn types(self) -> Vec<TypeExpr<'t>> {
        match self {
            Definition::Synonym(ty) => vec![ty],
            Definition::Enumeration(_) => Vec::new(),
            Definition::Tuple(groups) => groups.iter().map(|&(_, ty)| ty).collect(),
        }
    }
}

impl<'t> TypeKind<'t> {
    /// The dimensions of all the arrays in a type, in the order of the text.
    pub(crate) fn dimensions(self) -> impl Iterator<Item = Dimension<'t>> {
        let mut pending = vec![self];
        let next = move || {
            let (dimensions, parts) = match &pending.pop()? {
                TypeKind::Named(_, arguments) => (&[][..], arguments.to_vec()),
                TypeKind::Pointer(target) => (&[][..], vec![*target]),
                TypeKind::Array(dimensions, element) => (*dimensions, vec![*element]),
            };
            pending.extend(parts.iter().rev().map(|part| part.kind));
            Some(dimensions)
        };
        std::iter::from_fn(next).flatten().copied()
    }
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) enum Dimension<'t> {
    Range(Expr<'t>, Expr<'t>),
    /// `[n]`, which is indexed from 0 to n - 1.
    Size(Expr<'t>),
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) enum StmtKind<'t> {
    Var(Group<'t>),
    Skip,
    Assign(Expr<'t>, Expr<'t>),
    Call(Name<'t>, &'t [Expr<'t>]),
    Alloc(Expr<'t>),
    Free(Expr<'t>),
    /// The first branch, and what runs otherwise, which for `elif` or a box is another `If`.
    If(Expr<'t>, Block<'t>, Block<'t>),
    While(Expr<'t>, Block<'t>),
    /// The variable, the first value, the step, and the last value.
    For(Name<'t>, Expr<'t>, i64, Expr<'t>, Block<'t>),
    ForIn(Name<'t>, Expr<'t>, Block<'t>),
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) enum ExprForm<'t> {
    /// An integer, or `inf`.
    Integer(i64),
    Real(f64),
    Boolean(bool),
    Character(char),
    /// The literal, with its quotes.
    String(Name<'t>),
    Null,
    Name(Name<'t>),
    Index(Expr<'t>, &'t [Expr<'t>]),
    Select(Expr<'t>, Name<'t>),
    Follow(Expr<'t>),
    Parenthesised(Expr<'t>),
    Call(Name<'t>, &'t [Expr<'t>]),
    Unary(Name<'t>, Op, Expr<'t>),
    Binary(Expr<'t>, Name<'t>, Op, Expr<'t>),
    /// `||` if the flag is set, else `&&`.
    Logical(Expr<'t>, Name<'t>, #[serde(skip)] bool, Expr<'t>),
    /// An array literal, which only the call that starts a run may hold.
    Array(&'t [Expr<'t>]),
    /// `_`, likewise: an unassigned argument or element.
    Blank,
}
