//! Random sequences of operations on an implementation, and the procedure that carries one out.

use sem_core::Map;
use sem_core::generate::Random;
use sem_core::library::{Exercise, Operation, Script, ScriptLine, Side};

use super::exercise::Effect::*;
use super::exercise::{CONSTANT, Implementation, Routine};

const PROCEDURE: &str = "sem_trial";

/// The variables that have been made, each with its size for as long as it can be used.
type Sizes = Map<usize, Option<usize>>;

impl Exercise for Implementation {
    fn name(&self) -> &str {
        self.unit.name
    }

    fn tried(&self) -> Vec<&str> {
        let can_start = self.routines.iter().any(|routine| routine.entry.2 == Make);
        let all = self
            .routines
            .iter()
            .filter(|it| can_start && (it.entry.2 != Choose || self.named("member").is_some()));
        all.map(|routine| routine.name.as_str()).collect()
    }

    fn remarks(&self) -> Vec<String> {
        self.remarks.clone()
    }

    fn sequence(&self, random: &mut Random, length: usize) -> Vec<Operation> {
        let is_tree = self.named("node").is_some();
        // Each sequence has weights of its own, so that some grow long values and others empty them often.
        let weight = |routine: &Routine| match routine.entry.2 {
            Make | Destroy | Join => 1,
            Derive if !is_tree => 1,
            Keep | Drop => 1 + random.below(3),
            Add | Toggle | Derive => 4 + random.below(8),
            _ => 1 + random.below(8),
        };
        let weights: Vec<_> = self.routines.iter().map(weight).collect();
        let urn: Vec<_> = weights.iter().enumerate().flat_map(|(at, &it)| vec![at; it]).collect();
        let (mut sequence, mut sizes) = (Vec::new(), Sizes::default());
        for _ in 0..8 * length {
            let usable: Vec<_> = sizes.iter().filter(|it| it.1.is_some()).map(|it| *it.0).collect();
            let mut variable = || {
                let back = random.below(usable.len()).min(random.below(usable.len()));
                usable.iter().rev().nth(back).copied().unwrap_or(0)
            };
            let variables = [variable(), variable(), sizes.len()];
            let Some(&routine) = urn.get(random.below(urn.len())) else { break };
            let number = match self.routines[routine].entry {
                (_, _, Keep | Drop | Fetch) => {
                    random.below(self.capacity + 2).min(random.below(self.capacity + 2))
                }
                (_, _, Toggle | Test) => 1 + random.below(self.capacity.min(6)),
                _ => 1 + random.below(9),
            };
            let operation = Operation { routine, variables, number };
            if sequence.len() < length && self.advance(&mut sizes, operation).is_some() {
                sequence.push(operation);
            }
        }
        sequence
    }

    fn script(&self, sequence: &[Operation], side: Side) -> Script {
        let (mut sizes, mut calls) = (Sizes::default(), Vec::new());
        for (position, &operation) in sequence.iter().enumerate() {
            calls.extend(self.advance(&mut sizes, operation).map(|()| (Some(position), operation)));
        }
        let destroy = self.routines.iter().position(|routine| routine.entry.2 == Destroy);
        for (&variable, _) in sizes.iter().filter(|(_, size)| size.is_some()) {
            let last = |routine| (None, Operation { routine, variables: [variable; 3], number: 0 });
            calls.extend(destroy.map(last));
        }
        self.procedure(&calls, &sizes, side)
    }
}

impl Implementation {
    fn named(&self, name: &str) -> Option<&Routine> {
        self.routines.iter().find(|routine| routine.entry.0 == name)
    }

    /// Notes what an operation does, unless it cannot be done. The size of a set or a tree stays 0.
    fn advance(
        &self,
        sizes: &mut Sizes,
        Operation { routine, variables, number }: Operation,
    ) -> Option<()> {
        let ((_, parameters, effect), [own, other, new]) =
            (self.routines[routine].entry, variables);
        let size_of = |variable| sizes.get(&variable).copied().flatten();
        let size = if effect == Make { 0 } else { size_of(own)? };
        let added = if parameters.matches('$').count() > 1 { size_of(other)? } else { 0 };
        let (changed, size) = match effect {
            Make | Derive => (new, Some(size)),
            Destroy => (own, None),
            Add if size < self.capacity => (own, Some(size + 1)),
            Remove => (own, Some(size.checked_sub(1)?)),
            Keep => (own, Some(size.min(number))),
            Drop => (own, Some(size.saturating_sub(number))),
            // The second list may have given its cells away, so it is not used again.
            Join if own != other && size + added <= self.capacity => {
                sizes.insert(other, None);
                (own, Some(size + added))
            }
            Peek => return (size > 0).then_some(()),
            Fetch => return (size > number).then_some(()),
            Choose => return self.named("member").map(drop),
            Toggle | Test | Measure => return Some(()),
            Add | Join => return None,
        };
        sizes.insert(changed, size);
        Some(())
    }

    /// Every variable is a result too, so that what it still holds is no leak.
    fn procedure(&self, calls: &[(Option<usize>, Operation)], sizes: &Sizes, side: Side) -> Script {
        let name = |variable| variable_name(sizes.get_index_of(&variable).unwrap_or(0));
        let (mut results, mut lines, mut body) = (Vec::new(), Vec::new(), String::new());
        for (line, &(position, operation)) in (3..).zip(calls) {
            let (routine, [own, other, new]) =
                (&self.routines[operation.routine], operation.variables.map(name));
            let call = routine.call(side, [&own, &other], &operation.number.to_string());
            let (text, ty) = match (routine.entry.2, self.named("member")) {
                (Make | Derive, _) => (format!("{new} := {call}"), None),
                (Choose, Some(member)) => (member.call(side, [&own, &own], &call), Some("bool")),
                (Test, _) => (call, Some("bool")),
                (Measure | Peek | Fetch, _) => (call, Some("int")),
                _ => (call, None),
            };
            body +=
                &ty.map_or_else(|| format!("  {text}\n"), |_| format!("  seen{line} := {text}\n"));
            results.extend(ty.map(|ty| format!("out seen{line}: {ty}")));
            lines.push(ScriptLine { text, line, position, is_observed: ty.is_some() });
        }
        let ty =
            [self.unit.name, if self.is_generic || side == Side::Library { " of int" } else { "" }]
                .concat();
        results.extend((0..sizes.len()).map(|it| format!("out {}: {ty}", variable_name(it))));
        let text = format!("\nproc {PROCEDURE}({})\n{body}  skip\nend proc\n", results.join(", "));
        let given = self
            .constants
            .iter()
            .filter(|_| side == Side::Own)
            .map(|name| format!("{name} = {CONSTANT}"));
        let given = Vec::from_iter(given).join(", ");
        let blanks = vec!["_"; results.len()].join(", ");
        let call = format!(
            "{PROCEDURE}({blanks}){}{given}",
            if given.is_empty() { "" } else { " where " }
        );
        Script { text, call, lines }
    }
}

impl Routine {
    fn call(&self, side: Side, values: [&str; 2], scalar: &str) -> String {
        let (name, parameters) = match side {
            Side::Own => (self.name.as_str(), self.parameters.as_str()),
            Side::Library => (self.entry.0, self.entry.1),
        };
        let mut values = values.into_iter();
        let argument = |sign| if sign == '$' { values.next().unwrap_or_default() } else { scalar };
        format!("{name}({})", Vec::from_iter(parameters.chars().map(argument)).join(", "))
    }
}

/// `a` to `z`, and then `a1` and so on.
fn variable_name(position: usize) -> String {
    let letter = char::from(b'a' + (position % 26) as u8);
    if position < 26 { letter.into() } else { format!("{letter}{}", position / 26) }
}
