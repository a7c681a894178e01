//! Commands, and how they are laid out.

use sem_core::generate::{Level, Writer, indented, nested, when};

use super::MiniPascal;
use super::model::{BOOLEAN, INTEGER, Interval, Meaning, Shape, State, Types};
use super::variables::{Access, Place};
use crate::open::{INPUT_AND_OUTPUT, INTEGER_RANGES, WITH};
use crate::rules::expressions::INDEX_TYPE;
use crate::rules::statements::{ASSIGNMENT_TYPE, CONDITION_TYPE, NOT_A_PROCEDURE, READ_TYPE};
use crate::rules::syntax::SYNTAX;

/// How deep commands may nest.
const DEEPEST: usize = 5;

/// Some commands between `begin` and `end`.
pub(super) fn compound(commands: &[String]) -> String {
    nested("begin", [commands.join(";\n")], "end")
}

/// A heading, and some commands as the one that it governs.
pub(super) fn after(heading: &str, commands: &[String]) -> String {
    match commands {
        [] => format!("{heading} skip"),
        [only] if only.starts_with("begin") || !only.contains('\n') && !is_governing(only) => {
            format!("{heading} {only}")
        }
        [only] => format!("{heading}{}", indented([only])),
        _ => format!("{heading} {}", compound(commands)),
    }
}

/// An `if` with an `else`, which no `if` in its first branch can take for its own.
pub(super) fn conditional(heading: &str, then: &[String], otherwise: &[String]) -> String {
    let first = match then {
        [only] if is_governing(only) => format!("{heading} {}", compound(then)),
        _ => after(heading, then),
    };
    match otherwise {
        [only] if only.starts_with("if ") => format!("{first}\nelse {only}"),
        _ => format!("{first}\n{}", after("else", otherwise)),
    }
}

fn is_governing(command: &str) -> bool {
    ["if ", "while ", "with "].iter().any(|keyword| command.starts_with(keyword))
}

impl MiniPascal<'_> {
    /// Up to `most` steps, each of one command or a few, as far as the size allows.
    pub(super) fn commands(&mut self, most: usize) -> Vec<String> {
        let step = |w: &mut Self| if w.g.spend() { w.rationed(7, Self::step) } else { Vec::new() };
        self.several(most.min(2 + most / 3), step).concat()
    }

    pub(super) fn body(&mut self) -> Vec<String> {
        self.depth += 1;
        self.g.spend();
        let commands = [self.part(Self::step), self.commands(1)].concat();
        self.depth -= 1;
        commands
    }

    fn step(&mut self) -> Vec<String> {
        type Form<'g> = fn(&mut MiniPascal<'g>) -> Option<Vec<String>>;
        let features = self.features;
        let nests = usize::from(self.depth < DEEPEST && self.g.can_afford(30) && self.g.spend());
        let form = self.g.weighted::<Form<'_>, 14>([
            (2, |_| None),
            (6, |w| {
                let place = w.place(Access::Write, &|_, _| true)?;
                Some(vec![w.assignment(&place)?])
            }),
            (2, |w| {
                let place = w.place(Access::Steady, &|types, ty| !types.is_ordinal(ty))?;
                Some(w.fill(&place))
            }),
            (when(features.procedures, 3), Self::any_call),
            (when(features.procedures, 1), |w| Some(vec![w.recursive_call()?])),
            (when(features.pointers, 2), Self::short_lived_cell),
            (when(features.pointers, 3), Self::through_pointer),
            (1, Self::unreached_read),
            (1, |w| Some(vec![w.skip()])),
            (3 * nests, |w| Some(vec![w.choice()])),
            (2 * nests, |w| Some(vec![w.counted_loop()])),
            (3 * nests, |w| Some(vec![w.block()])),
            (when(self.g.may_rest_on(&WITH), 4 * nests), |w| {
                let record = w.place(Access::Write, &Types::has_fields)?;
                Some(vec![w.with_any_body(&record)])
            }),
            (when(features.pointers, 1), |w| {
                let test = w.pointer_test()?.at(Level::Or);
                Some(vec![w.write(test)])
            }),
        ]);
        form(self).filter(|commands| !commands.is_empty()).unwrap_or_else(|| vec![self.output()])
    }

    fn output(&mut self) -> String {
        if self.g.chance(2) {
            return self.write(format!("{}{}", if self.depth > 1 { "-" } else { "" }, i64::MAX));
        }
        let host = match self.g.may_rest_on(&INPUT_AND_OUTPUT) {
            true if self.g.chance(25) => BOOLEAN,
            true => self.ordinal_host(),
            false => INTEGER,
        };
        let value = self.expression(host).at(Level::Or);
        self.write(value)
    }

    pub(super) fn write(&mut self, value: String) -> String {
        self.g.charge(1);
        let value = self.or_unordered_value(value);
        let value = self.token_fault(value);
        let closing =
            self.or_fault(&SYNTAX, ")".into(), |w, _| w.g.pick(["))", ",)", " +)"]).into());
        self.call_faults(format!("write({value}{closing}"))
    }

    fn skip(&mut self) -> String {
        let command = self.g.pick(["skip", "skip", "begin end"]);
        self.call_faults(command.into())
    }

    /// A single assignment, unless the variable is a structure and there is none to copy.
    pub(super) fn assignment(&mut self, place: &Place) -> Option<String> {
        let value = match self.types.shape(place.ty) {
            Shape::Ordinal(..) => self.fitting(place.ty).at(Level::Or),
            Shape::Pointer(_) => {
                let other = self.g.chance(75).then(|| self.whole_value(place.ty)).flatten();
                other.filter(|other| *other != place.text).unwrap_or("nil".into())
            }
            _ => self.whole_value(place.ty).filter(|other| *other != place.text)?,
        };
        Some(self.assign(place, value))
    }

    pub(super) fn assign(&mut self, place: &Place, value: String) -> String {
        self.g.charge(1);
        let target = self.variable_faults(place.text.clone());
        let sign = self.or_fault(&SYNTAX, ":=".into(), |w, _| w.g.pick(["=", ":", ":= :="]).into());
        let value = self.or_misfit(&ASSIGNMENT_TYPE, value, self.types.host(place.ty));
        let text = format!("{target} {sign} {value}");
        let text = self.try_fault(&INDEX_TYPE, text, Self::store_at_wrong_index);
        self.try_fault(&ASSIGNMENT_TYPE, text, Self::look_alike_copy)
    }

    fn any_call(&mut self) -> Option<Vec<String>> {
        let (name, cost) =
            self.choose(
                |_, meaning| if let Meaning::Procedure(cost) = meaning { cost } else { None },
            )?;
        Some(vec![self.call(&name, cost)?])
    }

    pub(super) fn call(&mut self, name: &str, cost: u32) -> Option<String> {
        self.g.can_afford(cost).then(|| {
            self.g.charge(cost);
            self.call_faults(name.into())
        })
    }

    /// A call of a procedure whose body is not finished. All such calls share a few lives.
    pub(super) fn recursive_call(&mut self) -> Option<String> {
        let lives = self.choose_name(|it| matches!(it, Meaning::Variable(_, State::Lives)))?;
        let callee = self.choose_name(|it| it == Meaning::Procedure(None))?;
        let commands = [format!("{lives} := {lives} - 1"), self.call_faults(callee)];
        Some(after(&format!("if {lives} > 0 then"), &commands))
    }

    fn call_faults(&mut self, command: String) -> String {
        let command = self.unknown_name_fault(command);
        self.try_fault(&NOT_A_PROCEDURE, command, |w| {
            w.choose_declared(|meaning| !matches!(meaning, Meaning::Procedure(_)))
        })
    }

    pub(super) fn heap_command(&mut self, keyword: &str, pointer: &Place) -> String {
        format!("{keyword}({})", self.pointer_faults(pointer.text.clone()))
    }

    fn short_lived_cell(&mut self) -> Option<Vec<String>> {
        let pointer = self.place(Access::Steady, &Types::is_pointer)?;
        let cell = pointer.target(&self.types)?;
        let life = [self.allocate(&pointer), self.show(&cell, 0)];
        let end = vec![self.heap_command("dispose", &pointer), self.assign(&pointer, "nil".into())];
        Some([life.concat(), end].concat())
    }

    fn through_pointer(&mut self) -> Option<Vec<String>> {
        let pointer = self.place(Access::Steady, &Types::is_pointer)?;
        let cell = pointer.target(&self.types)?;
        let command = if self.types.has_fields(cell.ty) && self.depth < DEEPEST && self.g.chance(50)
        {
            self.with_any_body(&cell)
        } else {
            let part = self.part_of(cell, Access::Write, &|_, _| true)?;
            self.assignment(&part)?
        };
        Some(vec![after(&format!("if {} <> nil then", pointer.text), &[command])])
    }

    /// There is no input, so `read` stands under a condition that is false.
    fn unreached_read(&mut self) -> Option<Vec<String>> {
        let place = self.place(Access::Mention, &|types, ty| types.host(ty) == INTEGER)?;
        let target = self.variable_faults(place.text);
        let target = self.try_fault(&READ_TYPE, target, |w| {
            Some(w.place(Access::Mention, &|types, ty| types.host(ty) != INTEGER)?.text)
        });
        let never = self.exactly(BOOLEAN, 0).at(Level::Or);
        let (keyword, closing) = self.g.pick([("if", "then"), ("while", "do")]);
        Some(vec![format!("{} read({target})", self.heading(keyword, never, closing))])
    }

    fn heading(&mut self, keyword: &str, test: String, closing: &str) -> String {
        let test = self.or_misfit(&CONDITION_TYPE, test, BOOLEAN);
        let closing = self.or_fault(&SYNTAX, closing.into(), |_, right| {
            if right == "do" { "then" } else { "do" }.into()
        });
        format!("{keyword} {test} {closing}")
    }

    fn choice(&mut self) -> String {
        let test = self.expression(BOOLEAN).at(Level::Or);
        let (heading, then) = (self.heading("if", test, "then"), self.body());
        if self.g.chance(50) {
            conditional(&heading, &then, &self.body())
        } else {
            after(&heading, &then)
        }
    }

    /// The counter has a block of its own, so that no call in the loop can disturb it.
    fn counted_loop(&mut self) -> String {
        self.scope(|w| {
            let (counter, times) = (w.g.name(&["i", "j", "k"]), w.g.pick([2, 3, 1]));
            let values = Interval { low: 0, high: i64::from(times) - 1 };
            w.names.declare(&counter, Meaning::Variable(INTEGER, State::Kept(values)));
            let heading = w.heading("while", format!("{counter} < {times}"), "do");
            let mut body = w.repeated(times, Self::body);
            body.push(format!("{counter} := {counter} + 1"));
            let ty = match w.g.may_rest_on(&INTEGER_RANGES) {
                true => format!("0..{times}"),
                false => w.integer_name(),
            };
            let declaration = format!("var {counter}: {ty}");
            compound(&[declaration, format!("{counter} := 0"), after(&heading, &body)])
        })
    }
}
