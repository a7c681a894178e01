//! Loops, as `while` or as `for`.

use sem_core::generate::{Level, Writer, nested};

use super::MiniJava;
use super::expressions::{DEEPEST, Expr};
use super::model::Ty;
use super::variables::Role;
use crate::dialect::Switch;
use crate::rules::statements::CONDITION_TYPE;

impl MiniJava<'_> {
    pub(super) fn has_loops(&self) -> bool {
        self.g.has(Switch::While) || self.g.has(Switch::For)
    }

    /// The heading of a loop that only its condition governs.
    pub(super) fn loop_heading(&mut self, test: &str) -> String {
        if self.g.has(Switch::While) {
            return format!("while ({test})");
        }
        let idle = self.g.name(&["idle"]);
        format!("for (int {idle} = 0; {test}; {idle} = 0)")
    }

    pub(super) fn counted_loop(&mut self, nesting: usize) -> String {
        if self.g.has(Switch::For) && (!self.g.has(Switch::While) || self.g.chance(50)) {
            return self.branch(|w| w.for_loop(nesting));
        }
        let (counter, start) = self.local_with(Ty::Int, |_| Expr::literal(0, Ty::Int));
        let (test, mut lines) = self.turns(&counter, nesting);
        lines.push(format!("{counter} = {counter} + 1;"));
        self.body.set_role(&counter, Role::Local);
        format!("{start}\n{}", nested(&format!("while ({test}) {{"), lines, "}"))
    }

    /// The counter has a name of its own, so no declaration that moves to the top can clash with it.
    fn for_loop(&mut self, nesting: usize) -> String {
        let counter = self.g.name(&["turn"]);
        self.body.add(&counter, Ty::Int, Role::Fixed);
        self.mark_assigned(&counter);
        let (test, lines) = self.turns(&counter, nesting);
        let step = self.g.pick_allowed([
            (self.g.has(Switch::PostfixIncrements), format!("{counter}++")),
            (self.g.has(Switch::CompoundAssignments), format!("{counter} += 1")),
            (true, format!("{counter} = {counter} + 1")),
        ]);
        nested(
            &format!("for (int {counter} = 0; {test}; {}) {{", step.unwrap_or_default()),
            lines,
            "}",
        )
    }

    /// The condition and the body of a loop that counts from 0 to a small number.
    fn turns(&mut self, counter: &str, nesting: usize) -> (String, Vec<String>) {
        self.body.set_role(counter, Role::Fixed);
        let times = 1 + self.g.below(3) as u32;
        self.repeated(times + 1, |w| {
            let mut test = Expr::new(format!("{counter} < {times}"), Ty::Bool, Level::And);
            if w.g.chance(25) {
                let more = w.skippable(DEEPEST - 1);
                test.may_be_constant = more.may_be_constant;
                test.text = format!(
                    "{} && {}",
                    w.grouped(&test.text),
                    more.at(w.right_level(Level::Equality))
                );
            }
            w.body.set_role(counter, Role::Counter);
            let may_be_constant = test.may_be_constant;
            let test = w.or_misfit(&CONDITION_TYPE, test, Ty::Bool, Level::Or);
            (test, w.guarded(may_be_constant, |w| w.block(nesting)))
        })
    }
}
