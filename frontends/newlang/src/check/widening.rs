//! Where a value is converted. The rulebook draws one tree, with `string` over `char` and `float`,
//! and `integer` under `float`. The dialect says which of its edges apply at each kind of place.

use sem_core::diagnostic::enumerate;
use sem_core::dialect::Change;
use sem_core::prelude::*;
use sem_core::types::Relation::Widening;
use sem_core::types::{Relation, Subtyping};

use super::NewLang;
use crate::dialect::{Site, Switch};

const TREE: &[Relation] = &[
    Widening(TypeId::INT32, TypeId::FLOAT32),
    Widening(TypeId::INT32, TypeId::STRING),
    Widening(TypeId::FLOAT32, TypeId::STRING),
    Widening(TypeId::CHAR, TypeId::STRING),
];
const TO_FLOAT: &[Relation] = TREE.split_at(1).0;
const TO_STRING: &[Relation] = TREE.split_at(1).1;

/// Leaves the whole tree for those who draw it, with where its edges apply.
pub(super) fn describe(cx: &mut Context<'_>) {
    let sites = [
        (Site::INITIALISER, "an initialiser"),
        (Site::ASSIGNMENT, "an assignment"),
        (Site::ARGUMENT, "an argument"),
        (Site::RETURN, "a return"),
    ];
    let places = |feature: fn(Site) -> Switch, operator: &'static str| {
        let own = sites.iter().filter(|(site, _)| cx.dialect.has(feature(*site)));
        enumerate(&Vec::from_iter([operator].into_iter().chain(own.map(|own| own.1))), "and")
    };
    let (to_float, to_string) = (
        places(|site| site.to_float, "arithmetic"),
        places(|site| site.to_string, "an operand of &"),
    );
    cx.subtyping_remark = Some(format!(
        "An integer becomes a float in {to_float}.\nA value becomes a string in {to_string}."
    ));
    cx.subtyping = Subtyping(TREE);
}

impl<'s> NewLang<'_, 's> {
    /// Checks a premise under the conversions of a site. `values` has each term that it may
    /// convert, with the type that is expected of it.
    pub(super) fn converting<T>(
        &mut self,
        site: Site,
        values: &[(ExprId, TypeId)],
        premise: impl FnOnce(&mut Context<'s>) -> T,
    ) -> T {
        let dialect = self.cx.dialect;
        let allowed = match (dialect.has(site.to_float), dialect.has(site.to_string)) {
            (true, true) => TREE,
            (true, false) => TO_FLOAT,
            (false, true) => TO_STRING,
            (false, false) => &[],
        };
        let usual = std::mem::replace(&mut self.cx.subtyping, Subtyping(allowed));
        let failures = self.cx.failures();
        let result = premise(self.cx);
        self.cx.subtyping = usual;
        if self.cx.failures() > failures {
            values.iter().for_each(|&(term, ty)| self.name_missing_conversion(site, term, ty));
        }
        result
    }

    fn name_missing_conversion(&mut self, site: Site, term: ExprId, ty: TypeId) {
        let feature = match (self.cx.type_of(term), ty) {
            (TypeId::INT32, TypeId::FLOAT32) => site.to_float,
            (TypeId::INT32 | TypeId::FLOAT32 | TypeId::CHAR, TypeId::STRING) => site.to_string,
            _ => return,
        };
        if !self.cx.dialect.has(feature) {
            self.cx.lifted_by(Change::on(feature), self.cx.span_of(term));
        }
    }
}
