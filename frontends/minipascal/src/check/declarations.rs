//! Blocks and declarations.

use sem_core::flow;
use sem_core::ir::Function;
use sem_core::prelude::*;
use sem_core::symbols::SymbolId;

use super::{MiniPascal, NAMES};
use crate::rules::declarations::*;
use crate::syntax::ast::{Decl, DeclKind, Expr, Stmt};

impl<'s> MiniPascal<'_, 's> {
    pub(super) fn block(
        &mut self,
        declarations: &[Decl<'s>],
        commands: &[Stmt<'s>],
        span: Span,
    ) -> ExprId {
        let symbols: Vec<Vec<_>> =
            declarations.iter().map(|declaration| self.announce(declaration)).collect();
        let (mut items, mut procedures) = (Vec::new(), Vec::new());
        for (declaration, symbols) in declarations.iter().zip(symbols) {
            let meanings = self.declaration(declaration, &mut items);
            if let (DeclKind::Proc(_, body), &[Meaning::Function(function)]) =
                (declaration.kind, &meanings[..])
            {
                procedures.push((function, body, declaration.span));
            }
            let meanings = meanings.into_iter().chain(std::iter::repeat(Meaning::Error));
            symbols
                .into_iter()
                .zip(meanings)
                .for_each(|(symbol, meaning)| self.cx.define(symbol, meaning));
        }
        for (pointer, target) in std::mem::take(&mut self.open_pointers) {
            self.close_pointer(pointer, target);
        }
        if !procedures.is_empty() {
            items.push(self.procedures(&procedures, span));
        }
        items.extend(commands.iter().map(|command| self.statement(command)));
        self.cx.block(&items, span)
    }

    /// Makes a declaration's names cover the block, though they cannot be used yet.
    fn announce(&mut self, declaration: Decl<'s>) -> Vec<SymbolId> {
        let (name, constants) = match declaration.kind {
            DeclKind::Enum(name, constants) => (name, constants),
            DeclKind::Type(name, _)
            | DeclKind::Var(name, _)
            | DeclKind::Const(name, _)
            | DeclKind::Proc(name, _) => (name, &[][..]),
        };
        std::iter::once(&name)
            .chain(constants)
            .map(|&name| self.cx.declare(&NAMES, name, Meaning::Pending))
            .collect()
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
