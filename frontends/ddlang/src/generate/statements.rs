//! Statements, apart from loops.

use sem_core::generate::{Writer, blamed, indented, nested, when};

use super::DdLang;
use super::model::{Role, Ty, Variable};
use super::places::{Access, Place};
use super::routines::words_for;
use super::types::Site;
use crate::dialect::Switch;
use crate::rules::expressions::ARGUMENT_TYPE;
use crate::rules::statements::*;
use crate::rules::syntax::{BAD_TOKEN, SYNTAX};

#[derive(Clone, Copy)]
enum Form {
    Assignment,
    Local,
    Call,
    If,
    Loop,
    List,
    Swap,
    WriteThroughInput,
    BlockLocal,
    Skip,
}

impl DdLang<'_> {
    /// A statement, or a few that belong together, with at most `depth` levels of blocks.
    pub(super) fn statement(&mut self, depth: usize) -> String {
        let room = usize::from(depth > 0 && self.g.spend());
        let loops = when(self.g.can_afford(30), room);
        let has_lists = self.tuples.iter().any(|tuple| tuple.link.is_some());
        let writes_cells = self.g.has(Switch::CellsApart) && !self.body.is_function;
        let form = self.g.weighted([
            (5, Form::Assignment),
            (3 * room, Form::Local),
            (6, Form::Call),
            (4 * room, Form::If),
            (5 * loops, Form::Loop),
            (when(has_lists, 2 * loops), Form::List),
            (when(self.has_predefined(Switch::Swap), 2), Form::Swap),
            (when(writes_cells, 6), Form::WriteThroughInput),
            (when(self.g.has(Switch::VarAnywhere), 2), Form::BlockLocal),
            (1, Form::Skip),
        ]);
        let text = match form {
            Form::Assignment => None,
            Form::Local => Some(self.with_new_local()),
            Form::Call => self.call_statement(),
            Form::If => Some(self.conditional(depth - 1)),
            Form::Loop => Some(self.any_loop(depth - 1)),
            Form::List => self.list(),
            Form::Swap => self.swap(),
            Form::WriteThroughInput => self.write_through_input(),
            Form::BlockLocal => Some(self.block_local()),
            Form::Skip => Some(self.skip()),
        };
        let text = text.unwrap_or_else(|| self.any_assignment());
        format!("{text}\n{}", self.wrong_statement())
    }

    pub(super) fn block(&mut self, depth: usize) -> String {
        let first = self.part(|w| w.statement(depth));
        match self.g.chance(25) && self.g.spend() {
            true => format!("{first}\n{}", self.part(|w| w.statement(depth))),
            false => first,
        }
    }

    fn skip(&mut self) -> String {
        self.spelt(["skip", "skip { no - more }", "skip {- not } yet -}", "skip;"]).into()
    }

    fn any_assignment(&mut self) -> String {
        let may_be_whole = self.g.chance(25);
        match self.place(Access::Write, &|ty| ty.is_simple() || may_be_whole && !ty.owns_cells()) {
            Some(place) => self.assignment(&place, 2),
            None => self.skip(),
        }
    }

    pub(super) fn assignment(&mut self, place: &Place, depth: usize) -> String {
        self.g.charge(1);
        let value = self.value(&place.ty, depth);
        let value = self.or_mistyped(&ASSIGNMENT_TYPE, value, &place.ty);
        let value = self.or_blame(&BAD_TOKEN, value, |w, right| match w.g.chance(25) {
            true => "9223372036854775807".into(),
            false => format!("{} {right}", w.g.pick(["@", "^", "&", "$", "}"])),
        });
        let sign = self.spelt([":=", "≔"]);
        let sign = self.or_blame(&SYNTAX, sign, |w, _| w.g.pick(["=", ":= )", ":= :="]).into());
        format!("{} {sign} {value}{}", place.text, self.spelt(["", "", ";"]))
    }

    fn with_new_local(&mut self) -> String {
        let ty = self.ty(2);
        let local = self.new_local(&ty, Access::Write);
        let call = self.g.chance(50).then(|| self.procedure_call(Role::InOut, &local)).flatten();
        call.unwrap_or_else(|| self.any_assignment())
    }

    fn call_statement(&mut self) -> Option<String> {
        let (role, access) =
            self.g.pick([(Role::InOut, Access::Update), (Role::Out, Access::Write)]);
        // A place counts as used once it is chosen, and here there may be no callee for it.
        let usable = self.body.visible().filter(|own| self.allows(own, access));
        let usable: Vec<_> = usable.map(|own| Place::named(&own.name, &own.ty)).collect();
        let whole = self.g.pick_from(usable)?;
        let name = whole.text.clone();
        let fits = |ty: &Ty| role == Role::InOut || !ty.owns_cells();
        let place = self.faultless(|w| w.descend(whole, &fits));
        let call = self.procedure_call(role, &place)?;
        self.note_use(&name, access, place.is_in_cell);
        Some(call)
    }

    fn swap(&mut self) -> Option<String> {
        let is_row = |ty: &Ty| matches!(ty, Ty::Array(ranges, _) if matches!(&ranges[..], [only] if only.ty == Ty::Int));
        let array = self.place(Access::Update, &is_row)?;
        let Ty::Array(ranges, _) = &array.ty else { return None };
        let [first, second] = [(); 2].map(|()| self.index(&ranges[0], &ARGUMENT_TYPE));
        Some(format!("swap({}, {first}, {second})", array.text))
    }

    fn write_through_input(&mut self) -> Option<String> {
        let is_pointer = |own: &Variable| own.role == Role::In && matches!(own.ty, Ty::Pointer(_));
        let cell = self.place_in(&is_pointer, Access::Read, &|ty| !ty.owns_cells())?;
        Some(self.assignment(&cell, 1))
    }

    /// A local that is declared where it is needed.
    fn block_local(&mut self) -> String {
        let ty = self.plain_type(1);
        let local = Place::named(&self.variable_name(words_for(&ty, Role::Local)), &ty);
        let declaration = format!("var {}: {}", local.text, self.type_text(&ty, Site::Local));
        [declaration, self.initialise(&local), self.observe(&local)].join("\n")
    }

    pub(super) fn condition(&mut self) -> String {
        let test = self.exact(&Ty::Bool, 2);
        self.or_mistyped(&CONDITION_TYPE, test, &Ty::Bool)
    }

    fn conditional(&mut self, depth: usize) -> String {
        let is_guarded = self.g.chance(30);
        let (mut text, mut opening) = (String::new(), "if");
        for _ in 0..self.g.weighted([(6, 1), (3, 2), (1, 3)]) {
            let sign = if is_guarded { self.g.pick(["->", "→"]) } else { "then" };
            let test = self.condition();
            text += &nested(&format!("{opening} {test} {sign}"), [self.block(depth)], "");
            opening = self.g.pick(if is_guarded { ["[]", "□"] } else { ["elif", "else if"] });
            if is_guarded && self.g.has(Switch::BareGuards) && self.g.chance(50) {
                opening = "  ";
            }
        }
        if is_guarded && self.g.has(Switch::Otherwise) && self.g.chance(40) {
            text += &nested(&format!("{opening} otherwise →"), [self.block(depth)], "");
        }
        if !is_guarded && self.g.chance(40) {
            text += &format!("else{}\n", indented([self.block(depth)]));
        }
        text + &if self.g.offer(&SYNTAX) { blamed("od", "fi") } else { "fi".into() }
    }
}
