//! The other names of an abstract type's routines. The lectures write `copy_list` and `set_copy` alike,
//! and take every type to have a copy and a destroy.

use sem_core::ir::Function;
use sem_core::prelude::*;
use sem_core::{Map, Set};

use super::DdLang;
use super::overloads::Standing;

/// The routines of one abstract type, by name.
pub(super) type Routines<'s> = Map<&'s str, FuncId>;

/// The names that a routine of a type may have, such as `copy`, `copy_list` and `list_copy`.
pub(crate) fn names_for(verb: &str, ty: &str) -> [String; 3] {
    let ty = ty.to_lowercase();
    [verb.into(), format!("{verb}_{ty}"), format!("{ty}_{verb}")]
}

impl<'s> DdLang<'_, 's> {
    /// A word as the source has it, if it does.
    pub(super) fn mentioned(&self, word: &str) -> Option<&'s str> {
        let all = || {
            let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
            Set::from_iter(
                self.cx.source.text().split(|c| !is_in_word(c)).filter(|it| !it.is_empty()),
            )
        };
        self.words.get_or_init(all).get(word).copied()
    }

    /// The names for a routine that the source uses and the type lacks, and the routine if it has one.
    pub(super) fn other_names(
        &self,
        verb: &str,
        ty: &str,
        own: &Routines<'s>,
    ) -> (Vec<&'s str>, Option<FuncId>) {
        let names = names_for(verb, ty);
        let lacking = names.iter().filter(|name| !own.contains_key(name.as_str()));
        let functions = names.iter().filter_map(|name| own.get(name.as_str()).copied());
        let best = functions.max_by_key(|function| self.homes.get(function).map(|home| home.1));
        (lacking.filter_map(|name| self.mentioned(name)).collect(), best)
    }

    /// Lets a program's abstract type be copied and destroyed, by any of the usual names.
    pub(super) fn assume_copy_and_destroy(
        &mut self,
        name: Name<'s>,
        ty: TypeId,
        own: &Routines<'s>,
    ) {
        for verb in ["copy", "destroy"] {
            let (names, written) = self.other_names(verb, name.text, own);
            for other in names {
                let function = written.unwrap_or_else(|| {
                    self.unwritten(Name { text: other, ..name }, ty, verb == "copy")
                });
                self.assumed.push((other, function));
            }
        }
    }

    /// `fun copy(x: t) ret r: t`, or `proc destroy(in/out x: t)`.
    fn unwritten(&mut self, name: Name<'s>, ty: TypeId, is_copy: bool) -> FuncId {
        let (mode, result) = if is_copy { (Mode::Value, ty) } else { (Mode::InOut, TypeId::VOID) };
        let parameter = self.cx.add_variable(Name::built_in("x"), ty, Role::Parameter(mode));
        let type_params =
            self.cx.types().nominal(ty).map(|own| own.params.clone()).unwrap_or_default();
        let function = self
            .cx
            .add_function(Function { type_params, ..Function::new(name, vec![parameter], result) });
        self.cx.leave_unimplemented(function);
        self.homes.insert(function, (self.block, Standing::Assumed));
        function
    }
}
