//! The design questions, and how what a probe does is put as an answer.

use super::outcome::{Ending, Outcome};

pub(super) struct Topic {
    pub(super) name: &'static str,
    pub(super) question: &'static str,
    /// What each output of a probe means, unless the answer is only whether it runs to its end.
    outputs: Option<Outputs>,
}

type Outputs = &'static [(&'static str, &'static str)];

const fn whether(name: &'static str, question: &'static str) -> Topic {
    Topic { name, question, outputs: None }
}

const fn what(name: &'static str, question: &'static str, outputs: Outputs) -> Topic {
    Topic { name, question, outputs: Some(outputs) }
}

#[rustfmt::skip]
pub(super) const SECTIONS: &[(&str, &[Topic])] = &[
    ("Types", &[
        whether("widening", "Does an integer widen to a real?"),
        whether("narrowing", "Does a real narrow to an integer?"),
        whether("mixed-arithmetic", "May an operator mix integer and real?"),
        whether("integer-condition", "May an integer be a condition?"),
        whether("boolean-equality", "Can truth values be compared?"),
        whether("character-order", "Can characters be put in order?"),
        whether("look-alikes", "Are look-alike types equal?"),
        whether("synonyms", "Is a synonym the same type?"),
        whether("inference", "Is a variable's type inferred?"),
        whether("covariant-result", "May an override narrow its result?"),
        whether("generics", "Can a routine be generic?"),
        whether("recursive-types", "May a type refer to itself?"),
    ]),
    ("Names", &[
        whether("shadowing", "May a local shadow another?"),
        whether("duplicates", "May a scope declare a name twice?"),
        whether("variable-order", "May a variable be used before its declaration?"),
        whether("routine-order", "May a routine call a later one?"),
        whether("name-spaces", "May a variable and a routine share a name?"),
        whether("overloading", "May routines be overloaded?"),
        whether("letter-case", "Does case tell names apart?"),
        what("scoping", "What kind of scoping?", &[("1", "static"), ("2", "dynamic")]),
    ]),
    ("Flow", &[
        what("unassigned", "What of an unassigned variable?", &[("0", "zero")]),
        what("missing-return", "What of a missing result?", &[("0", "zero")]),
        whether("unreachable", "Is unreachable code allowed?"),
        whether("unused", "May a variable go unused?"),
        whether("dropped-result", "May a result be ignored?"),
        whether("loop-counter", "May a loop assign its counter?"),
        whether("short-circuit", "Does \"and\" stop at a false operand?"),
    ]),
    ("Calls and copies", &[
        whether("parameter-assignment", "May a value parameter be assigned?"),
        what("aliasing", "What of aliased parameters?", &[("1", "copied"), ("2", "shared")]),
        what("array-assignment", "What of an assigned array?", &[("1", "copied"), ("2", "shared")]),
        what("evaluation-order", "Which operand is evaluated first?", &[("12", "left"), ("21", "right")]),
        whether("closures", "Can a routine return a closure?"),
        whether("tail-calls", "Do tail calls run in constant space?"),
    ]),
    ("Run time", &[
        what("overflow", "What of integer overflow?", &[("1", "wraps"), ("2", "grows")]),
        what("division-by-zero", "What of division by zero?", &[]),
        what("negative-division", "What is -7 / 2?", &[("-3", "-3"), ("-4", "-4")]),
        what("index", "What of an index out of bounds?", &[]),
        what("null", "What of following null?", &[]),
        what("dangling", "What of using a freed cell?", &[]),
    ]),
];

pub(super) fn all() -> impl Iterator<Item = &'static Topic> + Clone {
    SECTIONS.iter().flat_map(|(_, topics)| *topics)
}

impl Topic {
    pub(super) fn answer(&self, outcome: &Outcome) -> String {
        let warns = outcome.report.is_accepted() && !outcome.report.diagnostics().is_empty();
        format!("{}{}", self.bare_answer(outcome), if warns { ", warns" } else { "" })
    }

    pub(super) fn bare_answer(&self, outcome: &Outcome) -> &'static str {
        let meaning =
            |outputs: Outputs| outputs.iter().find(|(own, _)| *own == outcome.output.trim());
        match (self.outputs, outcome.ending()) {
            (None, Ending::Finished) => "yes",
            (None, _) => "no",
            (Some(_), Ending::Rejected) => "rejected",
            (Some(_), Ending::Stopped | Ending::NotRun) => "stops",
            (Some(outputs), Ending::Finished) => meaning(outputs).map_or("goes on", |own| own.1),
        }
    }
}
