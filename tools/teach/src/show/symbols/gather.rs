//! Sorting the recorded declarations into tables.

use std::collections::HashMap;

use sem_core::flow::Uses;
use sem_core::ir::{FuncId, Program};
use sem_core::source::{Excerpt, Span};
use sem_core::symbols::{Declaration, Home, Meaning, ScopeId, SymbolIndex};
use sem_core::types::TypeId;
use sem_driver::Report;
use sem_runtime::heap::layout::FieldOffsets;

use super::{Entry, Table, Tables, Usage, members};

/// Every class lists all that it inherits, so a long chain would have the square of its names.
pub(super) const MOST_NAMES: usize = 200_000;

pub(super) struct Gatherer<'r> {
    report: &'r Report,
    pub(super) program: &'r Program,
    index: &'r SymbolIndex,
    pub(super) declared: HashMap<Home, Vec<&'r Declaration>>,
    /// The function that each scope is the scope of, if any.
    functions: HashMap<ScopeId, FuncId>,
    offsets: FieldOffsets,
    /// The work that may still be done.
    pub(super) room: usize,
    pub(super) constructors: HashMap<TypeId, Vec<FuncId>>,
}

impl<'r> Tables<'r> {
    pub(in crate::show) fn of(report: &'r Report) -> Tables<'r> {
        let mut tables = Tables { report, tables: Vec::new(), is_cut: false };
        let Some(index) = &report.checked.symbols else { return tables };
        let mut gatherer = Gatherer::new(report, index);
        let (mut inner, mut pending) = (gatherer.nesting(), vec![(Home::Global, 0)]);
        while let Some((home, depth)) = pending.pop().filter(|_| gatherer.room > 0) {
            let table = gatherer.table(home).map(|table| Table { depth, ..table });
            let depth = depth + usize::from(table.is_some());
            pending
                .extend(inner.remove(&home).into_iter().flatten().rev().map(|home| (home, depth)));
            tables.tables.extend(table);
        }
        Tables { is_cut: gatherer.room == 0, ..tables }
    }
}

impl<'r> Gatherer<'r> {
    fn new(report: &'r Report, index: &'r SymbolIndex) -> Gatherer<'r> {
        let (program, mut declared) = (&report.checked.program, HashMap::<_, Vec<_>>::new());
        index.declarations.iter().for_each(|own| declared.entry(own.home).or_default().push(own));
        let (functions, offsets) =
            (index.function_scopes(program), FieldOffsets::of(&program.types));
        let functions = functions.into_iter().map(|(function, scope)| (scope, function)).collect();
        let constructors = members::constructors(program, index);
        Gatherer {
            report,
            program,
            index,
            declared,
            functions,
            offsets,
            room: MOST_NAMES,
            constructors,
        }
    }

    /// What lies directly inside each table, in source order.
    fn nesting(&self) -> HashMap<Home, Vec<Home>> {
        let (types, mut inner) = (&self.program.types, HashMap::<_, Vec<_>>::new());
        let classes = types.classes.preorder().iter().map(|&class| types.classes[class].ty);
        let records = self.declared.keys().filter_map(|&home| match home {
            Home::Type(ty) if types.class(ty).is_none() => Some(ty),
            _ => None,
        });
        inner.insert(Home::Global, classes.chain(records).map(Home::Type).collect());
        for (id, scope) in self.index.scopes.iter_enumerated() {
            let class = self
                .functions
                .get(&id)
                .and_then(|&function| self.program.functions[function].class);
            let around = class
                .map(|class| Home::Type(types.classes[class].ty))
                .or(scope.parent.map(Home::Scope));
            inner.entry(around.unwrap_or(Home::Global)).or_default().push(Home::Scope(id));
        }
        inner.values_mut().for_each(|homes| homes.sort_by_key(|&home| self.span(home)));
        inner
    }

    fn span(&self, home: Home) -> Option<Span> {
        let types = &self.program.types;
        match home {
            Home::Global => None,
            Home::Scope(scope) => Some(self.index.scopes[scope].span),
            Home::Type(ty) => {
                let class = types.class(ty).map(|class| types.classes[class].span);
                class.or(types.nominal(ty).map(|nominal| nominal.span))
            }
        }
    }

    /// The table of a scope or a type, unless it is built in or has nothing to show.
    fn table(&mut self, home: Home) -> Option<Table> {
        let (program, span) = (self.program, self.span(home));
        let function =
            if let Home::Scope(scope) = home { self.functions.get(&scope).copied() } else { None };
        let own = self.declared.get(&home).cloned().unwrap_or_default();
        let (predefined, written): (Vec<_>, Vec<_>) =
            own.iter().partition(|own| own.symbol.span.is_built_in());
        let mut table = Table { span, ..Table::default() };
        table.predefined =
            predefined.iter().map(|own: &&Declaration| own.name.to_string()).collect();
        table.entries = written.iter().take(self.room).map(|own| self.entry(own)).collect();
        table.usage = function.and_then(|function| self.usage(function));
        table.title = match (home, function) {
            _ if span.is_some_and(Span::is_built_in) => return None,
            (Home::Global, _) => "the program".into(),
            (Home::Type(ty), _) if let Some(class) = program.types.class(ty) => {
                table.entries = self.members(class);
                members::heading(program, class)
            }
            (Home::Type(ty), _) => format!("the fields of {}", program.show(ty)),
            (_, Some(function)) => program.full_name(function),
            (Home::Scope(scope), _) if let Some(record) = self.index.scopes[scope].opens => {
                format!("a scope with the fields of {}", program.show(record))
            }
            _ if own.is_empty() => return None,
            _ => "a scope".into(),
        };
        self.room = self.room.saturating_sub(table.entries.len());
        Some(table)
    }

    pub(super) fn entry(&self, declaration: &Declaration) -> Entry {
        let (program, span) = (self.program, declaration.symbol.span);
        let (field, method) = match declaration.symbol.meaning {
            Meaning::Field(field) => (Some(field), None),
            Meaning::Function(id) => (None, program.receiver(id).map(|_| id)),
            _ => (None, None),
        };
        let runs = |id: FuncId| match program.functions[id].body {
            Some(_) => program.full_name(id),
            None => "no body".into(),
        };
        let (name, ty) = (Excerpt(&declaration.name).to_string(), declaration.shown_type(program));
        Entry {
            ty: ty.filter(|ty| !declaration.is_type() || *ty != name),
            name,
            kind: declaration.sort(program),
            offset: field.map(|field| self.offsets.get(&program.types, field)),
            runs: method.map(runs),
            overrides: method
                .and_then(|id| program.functions[id].overrides)
                .map(|id| program.full_name(id)),
            ..self.declared_at(span)
        }
    }

    /// What the place of a name tells.
    pub(super) fn declared_at(&self, span: Span) -> Entry {
        let is_private = self.index.is_private.get(&span);
        Entry {
            line: (!span.is_built_in()).then(|| self.report.source.position(span.start).line),
            visibility: is_private.map(|&is_private| if is_private { "private" } else { "public" }),
            ..Entry::default()
        }
    }

    fn usage(&self, function: FuncId) -> Option<Usage> {
        let usage = self.index.usage.get(&function)?;
        let set = |holds: fn(&Uses) -> bool| {
            let variables = usage
                .iter()
                .filter(|(_, uses)| holds(uses))
                .map(|(&id, _)| &self.program.variables[id]);
            let names: std::collections::BTreeSet<_> =
                variables.map(|variable| variable.name.to_string()).collect();
            names.into_iter().collect()
        };
        Some(Usage {
            fv: set(|_| true),
            av: set(|uses| !uses.assigned.is_empty()),
            rv: set(|uses| uses.read.is_some()),
        })
    }
}
