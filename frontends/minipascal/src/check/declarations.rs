//! Blocks and declarations.

use sem_core::ir::Function;
use sem_core::prelude::*;
use sem_core::symbols::SymbolId;
use sem_core::{Set, flow};

use super::{MiniPascal, NAMES};
use crate::dialect::Switch;
use crate::rules::declarations::*;
use crate::syntax::ast::{Decl, DeclKind, Expr, Stmt};

impl<'s> MiniPascal<'_, 's> {
    pub(super) fn block(
        &mut self,
        declarations: &[Decl<'s>],
        commands: &[Stmt<'s>],
        span: Span,
    ) -> ExprId {
        let mut items = match self.has(Switch::SequentialBlocks) {
            true => self.sequential(declarations),
            false => self.recursive(declarations, span),
        };
        items.extend(commands.iter().map(|command| self.statement(command)));
        self.cx.block(&items, span)
    }

    /// Each declaration is checked in full before its names are declared.
    fn sequential(&mut self, declarations: &[Decl<'s>]) -> Vec<ExprId> {
        let mut all: Set<_> =
            declarations.iter().flat_map(|it| names(it)).map(|name| name.text).collect();
        let mut items = Vec::new();
        for declaration in declarations {
            let meanings = self.declaration(declaration, &mut items);
            self.recursive_names.push(all);
            self.close_pointers();
            if let Some(procedure) = as_procedure(declaration, &meanings) {
                items.push(self.procedures(&[procedure], declaration.span));
            }
            all = self.recursive_names.pop().unwrap_or_default();
            for (name, meaning) in names(declaration).zip(or_errors(meanings)) {
                match self.has(Switch::RepeatedNames) {
                    true => self.cx.redeclare(&NAMES, name, meaning),
                    false => self.cx.declare(&NAMES, name, meaning),
                };
            }
        }
        items
    }

    /// All the names cover the block. The targets of pointers and the bodies of procedures come last.
    fn recursive(&mut self, declarations: &[Decl<'s>], span: Span) -> Vec<ExprId> {
        let mut symbols = self.announce(declarations).into_iter();
        let (mut items, mut procedures) = (Vec::new(), Vec::new());
        for declaration in declarations {
            let meanings = self.declaration(declaration, &mut items);
            procedures.extend(as_procedure(declaration, &meanings));
            for (name, meaning) in names(declaration).zip(or_errors(meanings)) {
                match symbols.next().flatten() {
                    Some(symbol) => self.cx.define(symbol, meaning),
                    None => _ = self.cx.redeclare(&NAMES, name, meaning),
                }
            }
        }
        self.close_pointers();
        if !procedures.is_empty() {
            items.push(self.procedures(&procedures, span));
        }
        items
    }

    /// Makes the names cover the block, though they cannot be used yet. A name that is rightly
    /// declared again gets no symbol here, since it means its earlier declaration until then.
    fn announce(&mut self, declarations: &[Decl<'s>]) -> Vec<Option<SymbolId>> {
        let (may_repeat, mut seen) = (self.has(Switch::RepeatedNames), Set::default());
        let announce = |name: Name<'s>| {
            if may_repeat && !seen.insert(name.text) {
                return None;
            }
            let hides = self.cx.find(&NAMES, name.text).is_some();
            let symbol = self.cx.declare(&NAMES, name, Meaning::Pending);
            self.cx.assume(symbol);
            self.hiding.extend(hides.then_some(symbol));
            Some(symbol)
        };
        declarations.iter().flat_map(|declaration| names(declaration)).map(announce).collect()
    }

    fn close_pointers(&mut self) {
        for (pointer, target) in std::mem::take(&mut self.open_pointers) {
            self.close_pointer(pointer, target);
        }
    }

    /// The meanings of a declaration's names. What it does on entry to the block is added to `items`.
    fn declaration(&mut self, declaration: Decl<'s>, items: &mut Vec<ExprId>) -> Vec<Meaning> {
        let span = declaration.span;
        match declaration.kind {
            DeclKind::Type(name, ty) => {
                self.apply(&TYPE, span, |c| Ok(vec![Meaning::Type(c.ty(name.text, ty, items))]))
            }
            DeclKind::Enum(name, constants) => self.apply(&ENUM, span, |c| {
                let (ty, values) = c.cx.add_enum(name, constants);
                c.cx.number_type(ty);
                Ok(std::iter::once(Meaning::Type(ty)).chain(values).collect())
            }),
            DeclKind::Var(name, ty) => self.apply(&VAR, span, |c| {
                let ty = c.ty("", ty, items);
                let variable = c.cx.add_variable(name, ty, Role::Local);
                items.extend(c.check_size(ty, name.span));
                items.push(c.cx.bind(variable, None, span));
                Ok(vec![Meaning::Variable(variable)])
            }),
            DeclKind::Const(name, value) => {
                self.apply(&CONST, span, |c| Ok(vec![c.constant(name, value, items)?]))
            }
            DeclKind::Proc(name, _) => {
                let function = self.cx.add_function(Function::new(name, Vec::new(), TypeId::VOID));
                let ty = self.cx.function_type(function);
                self.closures.insert(function, self.cx.add_variable(name, ty, Role::Constant));
                vec![Meaning::Function(function)]
            }
        }
    }

    fn constant(
        &mut self,
        name: Name<'s>,
        value: Expr<'s>,
        items: &mut Vec<ExprId>,
    ) -> Verdict<Meaning> {
        let term = self.expr(value);
        let ty = self.cx.known_type(term)?;
        let ty = self.cx.types().erase(ty);
        self.cx.note_inferred(name);
        if ty == TypeId::NULL {
            let refusal =
                Diagnostic::new(&UNTYPED_NIL, value.span, format!("`nil` gives `{name}` no type"));
            return self.cx.fail(refusal.help("write `nil` itself wherever it is needed"));
        }
        if let Some(known) = flow::constant(&self.cx.program, term) {
            return Ok(Meaning::Term(self.cx.ordinal(known, ty, value.span)));
        }
        let variable = self.cx.add_variable(name, ty, Role::Constant);
        items.push(self.cx.bind(variable, Some(term), name.span));
        Ok(Meaning::Variable(variable))
    }

    fn procedures(&mut self, procedures: &[(FuncId, Stmt<'s>, Span)], span: Span) -> ExprId {
        for &(function, body, span) in procedures {
            self.apply(&PROC, span, |c| {
                let command = c.statement(body);
                c.cx.set_body(function, &[command], body.span);
                Ok(())
            });
        }
        let group: Vec<_> =
            procedures.iter().map(|&(function, ..)| (self.closures[&function], function)).collect();
        self.cx.bind_recursively(&group, span)
    }
}

/// The names that a declaration declares.
fn names(declaration: Decl<'_>) -> impl Iterator<Item = Name<'_>> {
    let (name, constants) = match declaration.kind {
        DeclKind::Enum(name, constants) => (name, constants),
        DeclKind::Type(name, _)
        | DeclKind::Var(name, _)
        | DeclKind::Const(name, _)
        | DeclKind::Proc(name, _) => (name, &[][..]),
    };
    std::iter::once(name).chain(constants.iter().copied())
}

/// The meanings of a declaration's names, of which one that failed gives none.
fn or_errors(meanings: Vec<Meaning>) -> impl Iterator<Item = Meaning> {
    meanings.into_iter().chain(std::iter::repeat(Meaning::Error))
}

/// A procedure whose body is still to be checked.
fn as_procedure<'s>(
    declaration: Decl<'s>,
    meanings: &[Meaning],
) -> Option<(FuncId, Stmt<'s>, Span)> {
    match (declaration.kind, meanings) {
        (DeclKind::Proc(_, body), &[Meaning::Function(function)]) => {
            Some((function, body, declaration.span))
        }
        _ => None,
    }
}
