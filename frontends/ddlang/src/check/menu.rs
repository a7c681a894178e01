//! What to tell someone who runs a program without saying which routine to call.

use sem_core::prelude::*;

use super::DdLang;
use crate::syntax::ast::Routine;

impl<'s> DdLang<'_, 's> {
    /// The routines that a run could call, and an example.
    pub(super) fn menu(&self) -> String {
        const MOST_LISTED: usize = 40;
        let prototype = |routine: &Routine<'s>| {
            let last = routine
                .result
                .map(|(_, ty)| ty.span)
                .or(routine.parameters.last().map(|(_, (_, ty))| ty.span));
            let text =
                self.cx.source.slice(routine.name.span.to(last.unwrap_or(routine.name.span)));
            let text: String =
                text.split_whitespace().collect::<Vec<_>>().join(" ").chars().take(200).collect();
            match (routine.result, last) {
                (Some(_), _) => format!("\n  fun {text}"),
                (None, Some(_)) => format!("\n  proc {text})"),
                (None, None) => format!("\n  proc {text}()"),
            }
        };
        let list: String = self.routines.values().take(MOST_LISTED).map(prototype).collect();
        let example = self.routines.iter().rev().find_map(|(&id, routine)| {
            let example = |parameter: &sem_core::ir::Variable| match self.cx.types()[parameter.ty] {
                Type::Array { .. } if parameter.mode() == Mode::Out => {
                    self.example(parameter.ty, &["_"; 3], 0)
                }
                _ if parameter.mode() == Mode::Out => Some("_".into()),
                _ => self.example(parameter.ty, &[], 0),
            };
            let arguments: Option<Vec<_>> =
                self.cx.program.written_parameters(id).map(example).collect();
            Some(format!(", as in `--call \"{}({})\"`", routine.name, arguments?.join(", ")))
        });
        if list.is_empty() {
            "it declares no routine".into()
        } else {
            format!("call one of its routines{}{list}", example.unwrap_or_default())
        }
    }

    /// A literal of a type, if there is a short one. `scalars`, if any, replaces the usual values.
    fn example(&self, ty: TypeId, scalars: &[&str], turn: usize) -> Option<String> {
        let types = self.cx.types();
        let values = match types[ty] {
            Type::Array { index, element, .. } if turn < 30 => {
                let (low, high) = types.bounds(index)?;
                let length = low
                    .as_constant()
                    .zip(high.as_constant())
                    .map_or(Some(3), |(low, high)| high.checked_sub(low)?.checked_add(1))?;
                let elements = (0..usize::try_from(length).ok().filter(|&length| length <= 12)?)
                    .map(|n| self.example(element, scalars, turn + 12 + n));
                return Some(format!("[{}]", elements.collect::<Option<Vec<_>>>()?.join(", ")));
            }
            Type::Array { .. } => return None,
            _ if !scalars.is_empty() => scalars,
            Type::Int(_) | Type::Param(_) => &["3", "1", "2"],
            Type::Float64 => &["2.5", "0.5", "1.5"],
            Type::Bool => &["true", "false"],
            Type::Char => &["'c'", "'a'", "'b'"],
            Type::Pointer(_) => &["null"],
            _ if self.builders_of(ty).is_some() => {
                let element = types[ty].parts().next().filter(|_| turn < 30)?;
                let elements = (0..3).map(|n| self.example(element, scalars, turn + 12 + n));
                return Some(format!("[{}]", elements.collect::<Option<Vec<_>>>()?.join(", ")));
            }
            _ => return Some(types.enum_constants(ty)?.first()?.to_string()),
        };
        Some(values[turn % values.len()].into())
    }
}
