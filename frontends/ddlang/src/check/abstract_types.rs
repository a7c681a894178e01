//! Abstract types: which type each block is about, and what an `implement` owes its `spec`.

use sem_core::Map;
use sem_core::diagnostic::{count, enumerate};
use sem_core::prelude::*;
use sem_core::symbols::SymbolId;
use sem_core::types::{ParamId, Substitution};

use super::blocks::Heading;
use super::overloads::Standing;
use super::{DdLang, ROUTINES, TYPES};
use crate::open::ABSTRACT_TYPE_RULES;
use crate::rules::abstract_types::*;
use crate::rules::declarations::RECURSIVE_TYPE;
use crate::rules::expressions::HIDDEN_REPRESENTATION;

/// An abstract type as all the file sees it.
pub(super) struct Abstract<'s> {
    pub(super) heading: Heading<'s>,
    pub(super) ty: TypeId,
    /// The blocks that specify it, and that have the implementation that is run.
    pub(super) spec: Option<usize>,
    pub(super) implementation: Option<usize>,
}

impl<'s> DdLang<'_, 's> {
    /// Gives each block its type. An implementation that a later one replaces gets a type of its own,
    /// so that it is checked by itself.
    pub(super) fn survey_abstract_types(&mut self) {
        let mut found = Map::<_, [Option<usize>; 2]>::default();
        for (position, block) in self.blocks.iter().enumerate() {
            let Some(heading) = block.heading() else { continue };
            found.entry(heading.name.text).or_default()[usize::from(block.is_implement())] =
                Some(position);
        }
        for (name, [spec, implementation]) in found {
            let Some(heading) = spec.or(implementation).and_then(|it| self.blocks[it].heading())
            else {
                continue;
            };
            let ty = self.cx.add_abstract_type(heading.name, heading.parameters);
            self.abstracts.insert(name, Abstract { heading, ty, spec, implementation });
        }
        for position in 0..self.blocks.len() {
            let Some(heading) = self.blocks[position].heading() else { continue };
            self.cx.rests_on(&ABSTRACT_TYPE_RULES, heading.name.span);
            let shared = &self.abstracts[heading.name.text];
            let is_shared = self.blocks[position].is_spec()
                || shared.implementation == Some(position)
                    && shared.heading.parameters.len() == heading.parameters.len();
            let ty = if is_shared {
                shared.ty
            } else {
                self.cx.add_abstract_type(heading.name, heading.parameters)
            };
            self.blocks[position].ty = Some(ty);
        }
    }

    /// Declares the name of an abstract type.
    pub(super) fn declare_abstract(&mut self, name: Name<'s>, ty: TypeId) {
        let params = self.cx.types().nominal(ty).map(|own| own.params.clone()).unwrap_or_default();
        let meaning = self.cx.type_meaning(params, ty);
        self.declare_attempt(&TYPES, name, meaning);
    }

    /// Requires the heading of an `implement` to agree with its `spec`.
    pub(super) fn check_heading(&mut self, own: Heading<'s>) {
        let specified = self.abstracts[own.name.text].spec.and_then(|it| self.blocks[it].heading());
        if let Some(specified) = specified {
            _ = self.same_arity(own, specified, "its `spec`");
        }
    }

    fn same_arity(&mut self, own: Heading<'s>, other: Heading<'s>, place: &str) -> Verdict<()> {
        let (name, [has, should]) = (own.name, [own, other].map(|it| it.parameters.len()));
        if has == should {
            return Ok(());
        }
        let message =
            format!("`{name}` has {} here, but {should} in {place}", count(has, "type parameter"));
        let names: Vec<_> = other.parameters.iter().take(9).map(ToString::to_string).collect();
        let right = match &names[..] {
            [] => name.to_string(),
            [only] => format!("{name} of {only}"),
            _ => format!("{name} of ({})", names.join(", ")),
        };
        let refusal = Diagnostic::new(&IMPLEMENTATION_ARITY, name.span, message);
        self.cx.fail(
            refusal
                .related(other.name.span, format!("this is `{right}`"))
                .help("write the same in both places"),
        )
    }

    /// Makes a declared type the representation of the current block's abstract type.
    pub(super) fn represent(
        &mut self,
        own: Heading<'s>,
        params: &[ParamId],
        representation: TypeId,
    ) {
        let block = &self.blocks[self.block];
        let Some((heading, ty)) = block.heading().zip(block.ty) else { return };
        if self.same_arity(own, heading, "the heading").is_err() {
            self.cx.represent(ty, &[], TypeId::ERROR);
        } else if !self.cx.represent(ty, params, representation) {
            let message = format!("`{}` is represented in terms of itself", own.name);
            let help = "it can occur only in a field of a tuple, with a pointer on the way";
            self.cx.report(Diagnostic::new(&RECURSIVE_TYPE, own.name.span, message).help(help));
        }
    }

    pub(super) fn refuse_missing_type(&mut self, Heading { name, .. }: Heading<'s>) {
        let message = format!("this `implement` declares no type `{name}`");
        let refusal = Diagnostic::new(&MISSING_TYPE, name.span, message)
            .help(format!("say how it is represented, with `type {name} = …` after this heading"));
        _ = self.cx.fail_unknown::<()>(name, refusal);
        self.blocks[self.block]
            .ty
            .into_iter()
            .for_each(|ty| _ = self.cx.represent(ty, &[], TypeId::ERROR));
    }

    /// Requires the current block to define the routines of its `spec`, with their signatures.
    pub(super) fn check_against_spec(&mut self) {
        let block = &self.blocks[self.block];
        let Some((Heading { name, parameters }, own)) = block.heading().zip(block.ty) else {
            return;
        };
        let &Abstract { heading, ty, spec: Some(spec), .. } = &self.abstracts[name.text] else {
            return;
        };
        if heading.parameters.len() != parameters.len() {
            return;
        }
        let (defined, mut missing) = (self.routines_of(self.block), Vec::new());
        for (routine, header) in self.routines_of(spec) {
            match defined.get(routine) {
                Some(&function) => self.compare_signatures(function, header, [ty, own]),
                None => {
                    self.assume_routine(routine, header, [ty, own]);
                    missing.extend((!self.cx.may_be_lost(routine)).then_some(header));
                }
            }
        }
        self.warn_of_missing(name, &missing);
    }

    /// Lets a routine of one abstract type be called on another, if they differ. It cannot be run.
    pub(super) fn assume_routine(&mut self, name: &'s str, function: FuncId, types: [TypeId; 2]) {
        if types[0] != types[1] {
            let restated = self.cx.restate(function, types);
            self.assumed.push((name, restated));
            self.homes.insert(restated, (self.block, Standing::Assumed));
        }
    }

    /// Declares the routines that have been assumed, in the scope of the whole program.
    pub(super) fn declare_assumed(&mut self) -> Vec<SymbolId> {
        let declare = |(name, function)| {
            self.cx.redeclare(&ROUTINES, Name::built_in(name), Meaning::Function(function))
        };
        std::mem::take(&mut self.assumed).into_iter().map(declare).collect()
    }

    fn warn_of_missing(&mut self, name: Name<'s>, missing: &[FuncId]) {
        const MOST_NAMED: usize = 12;
        let functions = missing.iter().map(|&header| &self.cx.program.functions[header]);
        let mut names: Vec<_> = functions
            .clone()
            .take(MOST_NAMED)
            .map(|it| format!("`{}`", sem_core::source::Excerpt(&it.name)))
            .collect();
        names.extend((missing.len() > MOST_NAMED).then(|| "others".into()));
        let Some(first) = functions.clone().next() else { return };
        let message = format!("this `implement` does not define {}", enumerate(&names, "or"));
        let warning = Diagnostic::new(&MISSING_ROUTINE, name.span, message);
        self.cx.report(warning.related(first.span, "specified here"));
    }

    fn compare_signatures(&mut self, function: FuncId, header: FuncId, types: [TypeId; 2]) {
        let functions = &self.cx.program.functions;
        let (own, specified) = (functions[function].clone(), functions[header].clone());
        let variables = own.type_params.iter().map(|&param| self.cx.intern(Type::Param(param)));
        let renaming = Substitution::of_types(&specified.type_params, &Vec::from_iter(variables));
        let [found, mut wanted] = [function, header].map(|id| self.modes_and_types(id));
        for (_, ty) in &mut wanted {
            *ty = self.cx.program.types.substitute(*ty, &renaming);
            *ty = self.cx.exchanged(*ty, types);
        }
        let Some(difference) =
            self.difference(&found, &wanted, own.type_params.len() == specified.type_params.len())
        else {
            return self.adopt_types(function, &wanted);
        };
        let message = format!(
            "`{}` is not as its `spec` has it: {difference}",
            sem_core::source::Excerpt(&own.name)
        );
        let [label, other] =
            [function, header].map(|id| format!("this is `{}`", self.cx.program.signature(id)));
        self.cx.report(
            Diagnostic::new(&SIGNATURE_MISMATCH, own.span, message)
                .label(label)
                .related(specified.span, other),
        );
    }

    /// Those of the written parameters, and then those of the result.
    fn modes_and_types(&self, function: FuncId) -> Vec<(Mode, TypeId)> {
        let program = &self.cx.program;
        let parameters = program.written_parameters(function).map(|it| (it.mode(), it.ty));
        parameters.chain([(Mode::Value, program.functions[function].result)]).collect()
    }

    /// The first way in which two signatures differ, in words.
    fn difference(
        &mut self,
        found: &[(Mode, TypeId)],
        wanted: &[(Mode, TypeId)],
        is_as_generic: bool,
    ) -> Option<String> {
        let seen = |c: &mut Self, all: &[(Mode, TypeId)]| {
            Vec::from_iter(all.iter().map(|it| c.cx.seen(it.1)))
        };
        let (own, other) = (seen(self, found), seen(self, wanted));
        if own.iter().chain(&other).any(|&ty| ty == TypeId::ERROR) {
            return None;
        }
        match [&own, &other].map(|all| all.last() == Some(&TypeId::VOID)) {
            [true, false] => return Some("it should be a function".into()),
            [false, true] => return Some("it should be a procedure".into()),
            _ if own.len() != other.len() => {
                return Some(format!("it should have {}", count(other.len() - 1, "parameter")));
            }
            _ => {}
        }
        let differs =
            |&at: &usize| found[at].0 != wanted[at].0 || !self.cx.types().same(own[at], other[at]);
        let Some(at) = (0..own.len()).find(differs) else {
            return (!is_as_generic).then(|| "it should have other type variables".into());
        };
        let place =
            if at + 1 == own.len() { "the result".into() } else { format!("parameter {}", at + 1) };
        Some(match wanted[at] {
            (mode, ty) if mode == found[at].0 => {
                format!("{place} should be of type `{}`", self.cx.show(ty))
            }
            (Mode::Value, _) => format!("{place} should be `in`"),
            (Mode::Out, _) => format!("{place} should be `out`"),
            _ => format!("{place} should be `in/out`"),
        })
    }

    /// A routine may write the representation where its header has the abstract type. Its callers go by
    /// the header.
    fn adopt_types(&mut self, function: FuncId, wanted: &[(Mode, TypeId)]) {
        let program = &mut self.cx.program;
        let own = &mut program.functions[function];
        for (position, &(_, ty)) in wanted.iter().enumerate() {
            let place = match own.parameters.get(position).filter(|_| position + 1 < wanted.len()) {
                Some(&parameter) => &mut program.variables[parameter].ty,
                None => &mut own.result,
            };
            if program.types.abstraction(ty).is_some()
                && program.types.abstraction(*place) != program.types.abstraction(ty)
                && *place != TypeId::ERROR
            {
                *place = ty;
            }
        }
    }

    /// Requires a term that is looked into not to be of an abstract type.
    pub(super) fn refuse_hidden(&mut self, term: ExprId) -> Verdict<()> {
        let ty = self.cx.known_type(term)?;
        let Some(help) = self.cx.abstraction_help(ty) else { return Ok(()) };
        let message = format!("the representation of `{}` is hidden here", self.cx.show(ty));
        let refusal = Diagnostic::new(&HIDDEN_REPRESENTATION, self.cx.span_of(term), message);
        self.cx.fail(refusal.label(self.cx.type_label(ty)).help(help))
    }
}
