//! Statements.

use sem_core::generate::{Code, Writer, commas, either, when};

use super::NewLang;
use super::names::{Kind, variables};
use super::operators::binary;
use super::types::Ty;
use crate::dialect::Site;
use crate::rules::statements::{ASSIGNMENT_COUNT, ASSIGNMENT_TYPE, CONDITION_TYPE};
use crate::rules::syntax::{BAD_TOKEN, SYNTAX};

/// The most turns that a loop makes.
const MOST_TURNS: usize = 4;

/// How many bodies may be inside one another.
const MOST_NESTING: usize = 3;

/// A way to write a statement at some depth of nesting.
type Form<'g> = fn(&mut NewLang<'g>, usize) -> String;

impl<'g> NewLang<'g> {
    /// One statement, and more while the size lasts.
    pub(super) fn statements(&mut self, most: usize, depth: usize) -> Vec<String> {
        let mut lines = vec![self.statement(depth)];
        let more = self.several(most - 1, |w| w.g.spend().then(|| w.statement(depth)));
        lines.extend(more.into_iter().flatten());
        lines
    }

    /// A statement that does not return on every path.
    pub(super) fn statement(&mut self, depth: usize) -> String {
        self.part(|w| {
            w.g.charge(1);
            let nests = usize::from(depth < MOST_NESTING && w.g.chance(60) && w.g.spend());
            let loops = when(w.features.loops && w.g.can_afford(40), nests);
            let form = w.g.weighted::<Form<'g>, 9>([
                (5, |w, _| w.assignment()),
                (when(!w.current.is_pure, 3), |w, _| w.write()),
                (2, |w, _| w.any_call()),
                (when(w.is_dead, 12), |w, _| w.read()),
                (4 * nests, Self::if_statement),
                (3 * loops, Self::for_loop),
                (2 * loops, Self::while_loop),
                (when(w.features.dead_code, 2 * nests), Self::never_run),
                (when(depth > 0, nests), |w, _| w.early_return()),
            ]);
            form(w, depth + 1)
        })
    }

    /// A token that a twin may leave out.
    pub(super) fn token(&mut self, token: &str) -> String {
        self.or_fault(&SYNTAX, token.into(), |_, _| String::new())
    }

    /// The statements of an inner body, which then shows its variables.
    fn inner(&mut self, depth: usize) -> Vec<String> {
        if self.g.chance(4) {
            return Vec::new();
        }
        let mut lines = self.statements(2, depth);
        lines.extend(self.write_variables(false));
        lines
    }

    fn condition(&mut self) -> String {
        self.fitting(&[Ty::Boolean], &CONDITION_TYPE, 0)
    }

    pub(super) fn if_heading(&mut self) -> String {
        format!("if {} {}", self.condition(), self.token("then"))
    }

    fn if_statement(&mut self, depth: usize) -> String {
        let heading = self.if_heading();
        let then = self.body(&heading, |w| w.inner(depth));
        if self.g.chance(45) { then + &self.body(" else", |w| w.inner(depth)) } else { then }
    }

    fn early_return(&mut self) -> String {
        let heading = self.if_heading();
        self.body(&heading, |w| vec![w.return_statement()])
    }

    fn while_loop(&mut self, depth: usize) -> String {
        let (name, turns) = (self.g.name(&["turn", "step", "lap"]), 1 + self.g.below(MOST_TURNS));
        let counter = self.extra_variable(name, Ty::Integer, Kind::Counter, "0");
        self.repeated(turns as u32 + 1, |w| {
            let mut test = binary(Code::atom(&counter), "<", Code::atom(turns.to_string()));
            if w.g.chance(25) {
                test = binary(test, "and", w.expr(Ty::Boolean, 1));
            }
            let test = w.or_fault(&CONDITION_TYPE, test.text, |w, _| w.misfit(&[Ty::Boolean]));
            let heading = format!("while {test} {}", w.token("loop"));
            w.body(&heading, |w| {
                let mut lines = w.inner(depth);
                lines.push(format!("{counter} << {counter} + 1;"));
                lines
            })
        })
    }

    fn for_loop(&mut self, depth: usize) -> String {
        let low = self.g.weighted([(6, 1), (3, 0), (1, i32::MAX as usize + 1 - MOST_TURNS)]);
        let high = low + self.g.below(MOST_TURNS);
        let (first, last) = if self.g.chance(40) { (high, low) } else { (low, high) };
        self.scope(|w| {
            let usual = ["i", "j", "k"].into_iter().find(|name| !w.is_visible(name));
            let usual = usual.filter(|_| !w.g.chance(25));
            let counter = usual.map_or_else(|| w.new_name(Ty::Integer), Into::into);
            w.declare(&counter, Ty::Integer, Kind::Counter);
            w.give_value(&counter);
            let first = w.or_fault(&SYNTAX, first.to_string(), |_, right| format!("-{right}"));
            let bound = w.or_fault(&BAD_TOKEN, last.to_string(), |_, _| "2147483648".into());
            let heading = format!("for {counter} << {first} to {bound} {}", w.token("loop"));
            let statements = |w: &mut Self| {
                let mut lines = w.inner(depth);
                // The body may assign the counter, and this value ends the loop.
                lines.extend(w.g.chance(10).then(|| format!("{counter} << {last};")));
                lines
            };
            w.repeated((high - low + 1) as u32, |w| w.body_in_this_scope(&heading, 1, statements))
        })
    }

    /// Writes code that never runs, and so may read input or call the start function.
    pub(super) fn dead<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        self.with(|w| &mut w.is_dead, true, |w| w.repeated(0, write))
    }

    fn never_run(&mut self, depth: usize) -> String {
        let heading = self.g.pick(["if false then", "if 1 > 2 then", "while false loop"]);
        self.dead(|w| w.body(heading, |w| w.statements(2, depth)))
    }

    fn any_call(&mut self) -> String {
        let function = if self.is_dead && self.g.chance(50) {
            Some(self.start.clone())
        } else {
            self.function(|w, found, cost| {
                (found.is_pure || !w.current.is_pure) && w.g.can_afford(cost)
            })
        };
        match function {
            Some(function) => self.call_statement(&function, None),
            None => self.assignment(),
        }
    }

    /// A variable to assign. One that has no value yet is the likeliest.
    fn target(&mut self) -> (String, Ty) {
        let unset = self
            .g
            .chance(70)
            .then(|| self.variable(|w, found| w.may_assign(found) && !w.has_value(found)));
        unset.flatten().or_else(|| self.variable(Self::may_assign)).unwrap_or_else(|| {
            let ty = self.ty();
            (self.place(ty), ty)
        })
    }

    /// It goes from left to right, so a value may read a variable that is assigned before it.
    fn assignment(&mut self) -> String {
        let most = if self.g.chance(35) { 3 } else { 1 };
        let pairs = self.one_or_more(most, |w| {
            let (name, ty) = w.target();
            let value = w.fitting(
                w.accepted(ty, Site::ASSIGNMENT),
                &ASSIGNMENT_TYPE,
                usize::from(most > 1),
            );
            let value = if value == name { w.literal(ty).into() } else { value };
            w.give_value(&name);
            (w.or_misnamed(name), value)
        });
        let (mut names, mut values): (Vec<_>, Vec<_>) = pairs.into_iter().unzip();
        if self.g.offer(&ASSIGNMENT_COUNT) {
            let right = format!("{} << {};", commas(&names), commas(&values));
            if self.g.chance(50) {
                names.push(self.target().0);
            } else {
                values.push(self.any_value());
            }
            return either(&format!("{} << {};", commas(names), commas(values)), &right);
        }
        let sign = self.or_fault(&SYNTAX, "<<".into(), |_, _| "=".into());
        format!("{} {sign} {};", commas(names), commas(values))
    }

    fn read(&mut self) -> String {
        let names = self.one_or_more(3, |w| {
            let (name, _) = w.target();
            w.or_misnamed(name)
        });
        let prompt = self.g.pick(["", " \"value? \""]);
        format!("{} <--{prompt};", commas(names))
    }

    fn write(&mut self) -> String {
        let values = self.one_or_more(2, |w| {
            if w.g.chance(10) {
                // What is only written cannot grow, so any two strings may be joined here.
                return binary(w.expr(Ty::String, 1), "&", w.expr(Ty::String, 1)).text;
            }
            w.any_value()
        });
        let (close, arrow) = (self.token(")"), self.g.weighted([(4, "-->!"), (1, "-->")]));
        let end = self.or_fault(&SYNTAX, ";".into(), |_, _| ";;".into());
        format!("({}{close} {arrow}{end}", commas(values))
    }

    /// Writes what the innermost scope has computed, and at will the outer ones too.
    pub(super) fn write_variables(&self, outer_too: bool) -> Vec<String> {
        if self.current.is_pure {
            return Vec::new();
        }
        let shown = self.names.innermost().chain(self.names.outer().filter(|_| outer_too));
        let valued = variables(shown).filter(|&(_, variable)| self.has_value(variable));
        let names: Vec<_> = valued.map(|(name, _)| name).collect();
        names.chunks(5).map(|line| format!("({}) -->!;", line.join(", \" \", "))).collect()
    }
}
