//! The faults that can stand in many places: wrong names, wrong variables and wrong values.
//!
//! Each function takes some valid text, and offers to replace it.

use sem_core::generate::{Level, Writer};
use sem_core::rules::Failure;

use super::MiniPascal;
use super::model::{INTEGER, Meaning, Shape, Ty, Types};
use super::variables::{Access, Wanted};
use crate::rules::declarations::USED_TOO_EARLY;
use crate::rules::expressions::*;
use crate::rules::syntax::BAD_TOKEN;
use crate::rules::types::{NOT_A_TYPE, NOT_ORDINAL};

const BAD_TOKENS: [&str; 6] = ["7 / 2", "7 % 2", "$1", "9223372036854775808", "{one} 1", "1 #"];

impl MiniPascal<'_> {
    pub(super) fn or_misfit(
        &mut self,
        failure: &'static Failure,
        right: String,
        host: Ty,
    ) -> String {
        self.or_fault(failure, right, |w, _| w.misfit(host))
    }

    /// A value of another type, and if possible of one that looks alike.
    fn misfit(&mut self, host: Ty) -> String {
        let must_look_alike = self.g.chance(70);
        let differs = |types: &Types, ty: Ty| {
            types.host(ty) != host && (!must_look_alike || types.look_alike(ty, host))
        };
        let variable = self.g.chance(75).then(|| self.mention(&differs)).flatten();
        let named = variable.or_else(|| {
            let constant = self.choose(|types, meaning| {
                matches!(meaning, Meaning::Constant(ty, _) if differs(types, ty)).then_some(())
            });
            constant.map(|(name, ())| name)
        });
        match named.filter(|_| !self.g.chance(15)) {
            Some(name) => name,
            None if !self.types.is_pointer(host) && self.g.chance(50) => "nil".into(),
            None if host == INTEGER => "(0 < 1)".into(),
            None => "0".into(),
        }
    }

    /// An assignment between two structures or pointers of one kind but not of one type.
    pub(super) fn look_alike_copy(&mut self) -> Option<String> {
        let target = self.place(Access::Mention, &|types, ty| !types.is_ordinal(ty))?;
        let source =
            self.mention(&|types, ty| ty != target.ty && types.look_alike(ty, target.ty))?;
        Some(format!("{} := {source}", target.text))
    }

    fn mention(&mut self, wanted: Wanted<'_>) -> Option<String> {
        self.place(Access::Mention, wanted).map(|place| place.text)
    }

    pub(super) fn unordered_value(&mut self) -> String {
        let variable = self.g.chance(85).then(|| self.mention(&|types, ty| !types.is_ordinal(ty)));
        variable.flatten().unwrap_or("nil".into())
    }

    pub(super) fn or_unordered_value(&mut self, right: String) -> String {
        self.or_fault(&NOT_ORDINAL, right, |w, _| w.unordered_value())
    }

    pub(super) fn unknown_name_fault(&mut self, right: String) -> String {
        self.or_fault(&UNKNOWN_NAME, right, |w, _| {
            let stranger = w.g.pick_from(&w.strangers).cloned();
            let stranger = stranger.filter(|name| w.meaning(name).is_none());
            stranger.unwrap_or_else(|| w.g.pick(["total", "Integer", "True"]).into())
        })
    }

    /// For a name that is looked up at once.
    fn name_faults(&mut self, right: String) -> String {
        let text = self.unknown_name_fault(right);
        let is_pending = |meaning: Meaning| matches!(meaning, Meaning::Pending { .. });
        if !self.names.innermost().any(|(_, &meaning)| is_pending(meaning)) {
            return text;
        }
        self.try_fault(&USED_TOO_EARLY, text, |w| w.choose_name(is_pending))
    }

    pub(super) fn type_name_faults(&mut self, right: String) -> String {
        let text = self.name_faults(right);
        self.try_fault(&NOT_A_TYPE, text, |w| {
            w.choose_name(|it| !is_type(it) && !matches!(it, Meaning::Pending { .. }))
        })
    }

    /// For the target of a pointer, which is looked up after all the declarations.
    pub(super) fn target_faults(&mut self, right: String) -> String {
        let text = self.unknown_name_fault(right);
        self.try_fault(&NOT_A_TYPE, text, |w| w.choose_declared(|meaning| !is_type(meaning)))
    }

    /// A name that a `ptr` or a `proc` can see.
    pub(super) fn choose_declared(&mut self, wanted: impl Fn(Meaning) -> bool) -> Option<String> {
        let sees_all = self.may_look_ahead();
        self.choose_name(|it| wanted(it) && (sees_all || !matches!(it, Meaning::Pending { .. })))
    }

    pub(super) fn value_faults(&mut self, right: String) -> String {
        let text = self.selector_faults(right);
        let text = self.try_fault(&NOT_A_VALUE, text, |w| {
            w.choose_name(|meaning| {
                use Meaning::{HugeType, Operator, Procedure, Type};
                matches!(meaning, Type(_) | HugeType | Procedure(_) | Operator)
            })
        });
        let text = self.try_fault(&NOT_AN_OPERATOR, text, |w| {
            let hidden = ["succ", "pred", "ord"]
                .into_iter()
                .find(|name| w.meaning(name).is_some_and(is_no_operator));
            let name = hidden.map(String::from).or_else(|| w.choose_name(is_no_operator))?;
            Some(format!("{name}(1)"))
        });
        self.try_fault(&OPERAND_COUNT, text, |w| {
            let operator = w.choose_name(|meaning| meaning == Meaning::Operator)?;
            Some(format!("{operator}({})", w.g.pick(["1, 2", "0, 0, 1"])))
        })
    }

    /// For where any ordinal may stand, since the tokens around a bad one are still checked.
    pub(super) fn token_fault(&mut self, right: String) -> String {
        self.or_fault(&BAD_TOKEN, right, |w, _| w.g.pick(BAD_TOKENS).into())
    }

    pub(super) fn application(&mut self, operator: &str, operand: String) -> String {
        let operand = self.or_unordered_value(operand);
        format!("{}({operand})", self.unknown_name_fault(operator.into()))
    }

    /// For where a variable is needed.
    pub(super) fn variable_faults(&mut self, right: String) -> String {
        let text = self.selector_faults(right);
        self.try_fault(&NOT_A_VARIABLE, text, Self::no_variable)
    }

    pub(super) fn record_faults(&mut self, right: String) -> String {
        let text = self.variable_faults(right);
        self.try_fault(&NOT_A_RECORD, text, |w| w.mention(&|types, ty| !types.has_fields(ty)))
    }

    pub(super) fn pointer_faults(&mut self, right: String) -> String {
        let text = self.variable_faults(right);
        self.try_fault(&NOT_A_POINTER, text, |w| w.mention(&|types, ty| !types.is_pointer(ty)))
    }

    /// Mostly a constant, which is the nearest miss.
    fn no_variable(&mut self) -> Option<String> {
        let must_be_constant = self.g.chance(60);
        self.choose_name(|meaning| match meaning {
            Meaning::Variable(..) | Meaning::Pending { .. } => false,
            Meaning::Constant(..) => true,
            _ => !must_be_constant,
        })
    }

    /// Variables that are wrong in themselves, wherever they stand.
    fn selector_faults(&mut self, right: String) -> String {
        let text = self.name_faults(right);
        let text = self.try_fault(&NOT_A_VARIABLE, text, |w| {
            Some(w.no_variable()? + w.g.pick(["[1]", ".key", "^"]))
        });
        let text = self.try_fault(&NOT_AN_ARRAY, text, |w| {
            Some(w.mention(&|types, ty| !types.is_array(ty))? + "[1]")
        });
        let text = self.try_fault(&NOT_A_POINTER, text, |w| {
            Some(w.mention(&|types, ty| !types.is_pointer(ty))? + "^")
        });
        let text = self.try_fault(&NOT_A_RECORD, text, |w| {
            let variable = w.mention(&|types, ty| !types.has_fields(ty))?;
            Some(format!("{variable}.{}", w.g.pick_from(&w.strangers).map_or("key", |name| name)))
        });
        self.try_fault(&UNKNOWN_FIELD, text, Self::wrong_field)
    }

    /// A wrong index leaves the element its type, so the element is given a value of that type.
    pub(super) fn store_at_wrong_index(&mut self) -> Option<String> {
        let array = self.place(Access::Mention, &Types::is_array)?;
        let &Shape::Array(index, _) = self.types.shape(array.ty) else { return None };
        let right =
            self.literal(self.types.host(index), self.types.values(index).low).at(Level::Or);
        let wrong = self.misfit(self.types.host(index));
        Some(format!("{0}[{wrong}] := {0}[{right}]", array.text))
    }

    /// The name is another record's field, or something that is in scope.
    fn wrong_field(&mut self) -> Option<String> {
        let record = self.place(Access::Mention, &Types::has_fields)?;
        let is_field = |name: &str| match self.types.shape(record.ty) {
            Shape::Record(fields) => fields.iter().any(|field| field.name == name),
            Shape::Union(union) => {
                union.alternatives().chain([&union.tag]).any(|it| it.name == name)
            }
            _ => false,
        };
        let strangers = self.strangers.iter().map(String::as_str);
        let names = strangers.chain(self.names.innermost().map(|(name, _)| name));
        let name = self.g.pick_from(names.filter(|name| !is_field(name))).unwrap_or("other");
        Some(format!("{}.{name}", record.text))
    }
}

fn is_type(meaning: Meaning) -> bool {
    matches!(meaning, Meaning::Type(_) | Meaning::HugeType | Meaning::Pending { is_type: true })
}

fn is_no_operator(meaning: Meaning) -> bool {
    !matches!(meaning, Meaning::Operator | Meaning::Pending { .. })
}
