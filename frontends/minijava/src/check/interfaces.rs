//! Programs in which a class has further interfaces, besides its first parent. The members of that
//! parent are inherited as they are declared. The others' are compared here, once all are known.

use sem_core::hierarchy::ClassId;
use sem_core::prelude::*;
use sem_core::{Map, Set};

use super::{METHODS, MiniJava};
use crate::rules::declarations::{CLASS, METHOD, OVERRIDE};

impl<'s> MiniJava<'_, 's> {
    pub(super) fn further_interfaces(&mut self) {
        if self.cx.types().classes.is_forest() {
            return;
        }
        let mut promises: Map<ClassId, Vec<FuncId>> = Map::default();
        for &method in self.routines.keys() {
            let interface =
                self.cx.program.functions[method].class.filter(|&own| self.is_interface(own));
            interface.into_iter().for_each(|own| promises.entry(own).or_default().push(method));
        }
        let mut compared = Set::default();
        for (id, class) in self.classes.clone() {
            let supertypes = self.cx.types().classes.supertypes(id);
            let mut owed = supertypes.iter().filter_map(|above| promises.get(above)).flatten();
            self.go_on_with(&CLASS, class.kind.name.span, |c| {
                owed.try_for_each(|&promise| c.keep_promise(id, promise, &mut compared))
            });
        }
    }

    /// Finds what answers the calls of an interface's method on the objects of a class.
    fn keep_promise(
        &mut self,
        class: ClassId,
        promise: FuncId,
        compared: &mut Set<(FuncId, FuncId)>,
    ) -> Verdict<()> {
        let (routine, classes) = (self.routines[&promise], &self.cx.types().classes);
        let is_inherited = self.cx.program.functions[promise]
            .class
            .is_some_and(|own| classes.is_under(class, own));
        let (space, name) =
            (self.methods_taking(routine.parameters.len()), self.classes[&class].kind.name);
        let found = self.cx.find_member(&space, self.type_of_class(class), routine.name.text);
        let method = found.and_then(|symbol| self.cx.function_of(symbol).ok());
        if let Some(method) =
            method.filter(|&method| !is_inherited && compared.insert((method, promise)))
        {
            let span = self.cx.program.functions[method].span;
            let overriding = |c: &mut Self| {
                c.may_redefine(method, promise)?;
                c.cx.check_signature(&c.override_rules(), method, promise)
            };
            self.go_on_with(&METHOD, span, |c| {
                c.apply(&OVERRIDE, span, overriding);
                Ok(())
            });
        }
        match method {
            _ if self.is_abstract(class) || self.cx.types().classes[class].incomplete => Ok(()),
            Some(method) => {
                self.cx.program.implementations.entry(promise).or_default().push((class, method));
                Ok(())
            }
            None => self.lacks_method(name, Some(promise)),
        }
    }

    /// Where to look for a method of a type: in the type, or in the further interface that has it.
    /// If the method is overloaded and none takes that many arguments, any will do for the message.
    pub(super) fn home_of(
        &self,
        owner: TypeId,
        name: &str,
        arguments: usize,
    ) -> (Namespace, TypeId) {
        let classes = &self.cx.types().classes;
        let further = self.cx.types().class(owner).filter(|_| !classes.is_forest());
        let further = further.map(|class| classes.supertypes(class)).unwrap_or_default();
        let homes = || [owner].into_iter().chain(further.iter().map(|&class| classes[class].ty));
        let home = |space| {
            Some((space, homes().find(|&home| self.cx.find_member(&space, home, name).is_some())?))
        };
        let exact = self.methods_taking(arguments);
        if exact.arity.is_none() && further.is_empty() {
            return (METHODS, owner);
        }
        home(exact).or_else(|| home(METHODS)).unwrap_or((METHODS, owner))
    }
}
