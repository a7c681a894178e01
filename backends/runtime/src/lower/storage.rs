//! Deciding where each variable lives, from how the whole program uses it.
//!
//! Most variables are registers. One of the entry function's that other functions use is a global.
//! Any other that a closure uses is copied into the closure, or, if it can change, kept in a box
//! that both share, as is a variable that is passed by reference.
//!
//! A closure holds only variables of the function just around it, and reaches further through that
//! function's own closure. So making one costs the same however deeply it is nested.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;
use sem_core::flow::{self, Conditions};
use sem_core::ir::{ExprId, ExprKind, FuncId, Mode, Op, Program, VarId};
use sem_core::limits::descend;
use sem_core::types::{Base, Bound, FieldKind, Type, TypeId, Types};
use sem_core::{Map, Set};

pub(super) struct Storage {
    pub(super) variables: IndexVec<VarId, Usage>,
    pub(super) closures: IndexVec<FuncId, Closure>,
    /// For each closure and each outer variable that it uses, the variable's position among the
    /// captures of whichever closure holds it.
    pub(super) positions: FxHashMap<(FuncId, VarId), u32>,
    /// The labels of each union whose tag is assigned.
    pub(super) unions: Map<TypeId, Labels>,
    /// For each node, whether it or an operand at any depth is an assignment.
    pub(super) assigns: IndexVec<ExprId, bool>,
    /// Likewise for a call, which may change or free whatever a pointer reaches.
    pub(super) calls: IndexVec<ExprId, bool>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Usage {
    /// The function that declares it, and how many functions are around that one.
    pub(super) owner: Option<(FuncId, u32)>,
    /// Whether it is made once in a run.
    made_once: bool,
    pub(super) starts_unassigned: bool,
    /// Whether a function other than its owner uses it.
    pub(super) shared: bool,
    /// Whether it, or a part of it, is assigned after it is made.
    pub(super) changes: bool,
    /// The function of the closure that it starts with.
    pub(super) closure: Option<FuncId>,
    /// Whether it is a record that is never replaced as a whole, so that closures can share it as
    /// it is, if it is made at once.
    is_lasting_record: bool,
    by_reference: bool,
    may_be_read_unassigned: bool,
}

#[derive(Clone, Default)]
pub(super) struct Closure {
    /// The functions around this one; 0 unless it is a closure.
    pub(super) depth: u32,
    /// The variables that it holds, all of the function just around it.
    pub(super) captures: Set<VarId>,
    /// The depth of the outermost function whose variables it needs, through captures.
    pub(super) reach: u32,
}

/// A union's labels, each with the position of its variant.
#[derive(Default)]
pub(super) struct Labels {
    pub(super) constant: FxHashMap<u64, u32>,
    pub(super) computed: Vec<(Bound, u32)>,
}

impl Labels {
    fn of(types: &Types, union: TypeId) -> Labels {
        let mut labels = Labels::default();
        for field in
            types.record_fields(union).unwrap_or_default().iter().map(|&field| &types.fields[field])
        {
            match field.kind {
                FieldKind::Variant(Bound { base: Base::Zero, offset }) => {
                    _ = labels.constant.insert(offset as u64, field.position)
                }
                FieldKind::Variant(label) => labels.computed.push((label, field.position)),
                _ => {}
            }
        }
        labels
    }
}

impl Usage {
    pub(super) fn is_global(self) -> bool {
        self.shared && self.made_once
    }

    pub(super) fn is_boxed(self, is_aggregate: bool) -> bool {
        let can_change = self.changes || self.starts_unassigned || is_aggregate;
        self.by_reference || self.shared && !self.made_once && can_change && !self.is_lasting_record
    }

    pub(super) fn is_made_at_once(self) -> bool {
        self.is_lasting_record && self.shared && !self.made_once
    }

    /// Whether it needs a flag, in a language that checks for unassigned reads.
    pub(super) fn needs_flag(self) -> bool {
        self.may_be_read_unassigned || self.by_reference || self.shared && self.starts_unassigned
    }
}

impl Storage {
    /// Without globals, closures hold the entry function's variables as they do any others.
    pub(super) fn of(program: &Program, entry: Option<FuncId>, has_globals: bool) -> Storage {
        let assigns = containing(program, |kind| matches!(kind, ExprKind::Assign(..)));
        let calls = containing(program, |kind| matches!(kind, ExprKind::Call(..)));
        let variables = index_vec![Usage::default(); program.variables.len()];
        let closures = index_vec![Closure::default(); program.functions.len()];
        let storage = Storage {
            variables,
            closures,
            positions: FxHashMap::default(),
            unions: Map::default(),
            assigns,
            calls,
        };
        let mut survey = Survey { program, storage, nest: Vec::new(), runs_once: has_globals };
        entry.into_iter().for_each(|entry| survey.function(entry));
        for function in program.functions.indices() {
            if Some(function) != entry && survey.storage.closures[function].depth == 0 {
                survey.runs_once = false;
                survey.function(function);
            }
        }
        survey.storage
    }
}

/// For each node, whether it or anything inside it is of some kind.
fn containing(program: &Program, is_of_kind: fn(ExprKind) -> bool) -> IndexVec<ExprId, bool> {
    let mut found: IndexVec<ExprId, bool> = IndexVec::with_capacity(program.exprs.len());
    for (id, expr) in program.exprs.iter_enumerated() {
        found.push(is_of_kind(expr.kind) || program.operands(id).any(|operand| found[operand]));
    }
    found
}

struct Survey<'p> {
    program: &'p Program,
    storage: Storage,
    /// The functions around the node being visited, outermost first.
    nest: Vec<FuncId>,
    runs_once: bool,
}

impl Survey<'_> {
    fn function(&mut self, id: FuncId) {
        let (program, depth) = (self.program, self.nest.len() as u32);
        let Some(body) = program.functions[id].body else { return };
        (self.storage.closures[id].depth, self.storage.closures[id].reach) = (depth, depth);
        self.nest.push(id);
        for &parameter in &program.functions[id].parameters {
            let mode = program.variables[parameter].mode();
            let usage = self.declare(parameter);
            usage.by_reference = mode == Mode::Reference;
            usage.may_be_read_unassigned = matches!(mode, Mode::Out | Mode::InOut);
        }
        self.expr(body);
        self.nest.pop();
        self.reaches(self.storage.closures[id].reach);
        for &variable in flow::paths(program, body, Conditions::Unknown).unassigned_reads.keys() {
            self.storage.variables[variable].may_be_read_unassigned = true;
        }
    }

    fn declare(&mut self, variable: VarId) -> &mut Usage {
        let usage = &mut self.storage.variables[variable];
        usage.owner = self.nest.last().map(|&owner| (owner, self.nest.len() as u32 - 1));
        usage.made_once = self.runs_once;
        usage
    }

    fn reaches(&mut self, depth: u32) {
        if let Some(&current) = self.nest.last() {
            let reach = &mut self.storage.closures[current].reach;
            *reach = depth.min(*reach);
        }
    }

    fn repeatedly(&mut self, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.runs_once, false);
        visit(self);
        self.runs_once = outer;
    }

    fn expr(&mut self, id: ExprId) {
        let program = self.program;
        let operands =
            |survey: &mut Self| descend(|| program.operands(id).for_each(|e| survey.expr(e)));
        match program[id].kind {
            ExprKind::Var(variable) => self.mention(variable),
            ExprKind::Let(variable, value) => {
                let usage = self.declare(variable);
                usage.starts_unassigned = value.is_none();
                usage.is_lasting_record = value.is_none()
                    && program.types.record_fields(program.variables[variable].ty).is_some();
                if let Some(ExprKind::Closure(function)) = value.map(|value| program[value].kind) {
                    usage.closure = Some(function);
                }
            }
            ExprKind::LetRec(group) => {
                for &item in &program[group] {
                    if let ExprKind::Let(variable, _) = program[item].kind {
                        self.declare(variable);
                    }
                }
            }
            ExprKind::Closure(function) => self.repeatedly(|survey| survey.function(function)),
            ExprKind::While(..) => return self.repeatedly(operands),
            ExprKind::Assign(place, _) => self.change(place, Mode::Value),
            ExprKind::Call(callee, list) => {
                let places =
                    program.arguments(callee, list).filter(|(_, mode)| *mode != Mode::Value);
                places.for_each(|(place, mode)| self.change(place, mode));
            }
            ExprKind::Op(Op::Convert, _) => self.mention_bounds(program[id].ty),
            _ => {}
        }
        // An array is made when it is first used, from the bounds in its type.
        if let (true, &Type::Array { index, .. }) =
            (program.is_place(id), program.types.structure(program[id].ty))
        {
            self.mention_bounds(index);
        }
        operands(self);
    }

    fn change(&mut self, place: ExprId, mode: Mode) {
        let (program, types) = (self.program, &self.program.types);
        if let Some(root) = root_variable(program, place) {
            let usage = &mut self.storage.variables[root];
            let is_whole = matches!(program[place].kind, ExprKind::Var(_));
            usage.changes = true;
            usage.is_lasting_record &= !is_whole;
            usage.by_reference |= mode == Mode::Reference;
            usage.may_be_read_unassigned |= is_whole && matches!(mode, Mode::Out | Mode::InOut);
        }
        // Assigning a tag compares it with the labels.
        if let ExprKind::Field(union, field) = program[place].kind
            && types.fields[field].kind == FieldKind::Tag
        {
            let labels = self
                .storage
                .unions
                .entry(program[union].ty)
                .or_insert_with(|| Labels::of(types, program[union].ty));
            labels.computed.clone().into_iter().for_each(|(label, _)| self.mention_bound(label));
        }
    }

    fn mention_bounds(&mut self, ty: TypeId) {
        if let Type::Range(_, low, high) = self.program.types[ty] {
            self.mention_bound(low);
            self.mention_bound(high);
        }
    }

    fn mention_bound(&mut self, bound: Bound) {
        if let Base::Variable(variable) = bound.base {
            self.mention(variable);
        }
    }

    fn mention(&mut self, variable: VarId) {
        let usage = &mut self.storage.variables[variable];
        let Some((_, depth)) = usage.owner.filter(|(owner, _)| Some(owner) != self.nest.last())
        else {
            return;
        };
        usage.shared = true;
        if let (false, Some(inner @ [holder, ..])) =
            (usage.made_once, self.nest.get(depth as usize + 1..))
        {
            let (position, _) = self.storage.closures[*holder].captures.insert_full(variable);
            self.storage.positions.insert((inner[inner.len() - 1], variable), position as u32);
            self.reaches(depth);
        }
    }
}

/// The variable that a place is, or is a part of. There is none behind a reference or a pointer.
pub(super) fn root_variable(program: &Program, mut place: ExprId) -> Option<VarId> {
    loop {
        match program[place].kind {
            ExprKind::Var(variable) => return Some(variable),
            ExprKind::Field(whole, _) | ExprKind::Index(whole, _)
                if program.types.is_aggregate(program[whole].ty) =>
            {
                place = whole;
            }
            _ => return None,
        }
    }
}
