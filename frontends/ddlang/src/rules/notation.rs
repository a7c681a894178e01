//! The rulebook's notation: a turnstile for each sort of phrase, and a context `π` that is the union
//! of several. The type of an array has its index types, but not its bounds.

use sem_core::Map;
use sem_core::prelude::*;
use sem_core::rules::{Calculus, Entry, Found, View};
use sem_core::symbols::Declaration;
use sem_core::types::{ParamId, Shape};

use super::abstract_types::REPRESENTATION;
use super::expressions::{NOT, OPERATOR, SUBTYPING};

pub(crate) static CALCULUS: Calculus = Calculus {
    key: "Each rule has our name, and then that in the chapter Semántica of Matías Gobbi's thesis. \
        π_var(π) is the part of π that has the variables.",
    judgments: &[
        "{context} ⊢ₑ {subject} : {type}",
        "{context} ⊢ₛ {subject}",
        "{context} ⊢_sb {subject}",
        "{context} ⊢_vd {subject}",
        "{context} ⊢_mb {subject}",
        "{context} ⊢ₘ {subject}",
        "{context} ⊢_td {subject}",
        "{context} ⊢ₜ {subject} : {after}",
        "{context} ⊢ₜ {subject}",
        "{context} ⊢ᵣ {subject} : {after}",
        "{context} ⊢ᵣ {subject}",
        "{context} ⊢_b {subject} : {type}",
        "{context} ⊢ {subject}",
    ],
    context: "π",
    phrases: "b c d e f i op p r s t T v x",
    variables: "θ Sθ S C io φ",
    entry,
    extend: |context, entries| format!("{context} ∪ {}", set(entries.iter())),
    define: Some(define),
    look_up,
    has_table: |rule| rule.name == OPERATOR.name && !std::ptr::eq(rule, &NOT),
    operation: |view, row| {
        let operands = view.list(&vec![row.common; row.operands.len()]);
        format!("{} : ({operands}) → {}", view.symbol(row), view.ty(row.result))
    },
    conversion: |_| Some(&SUBTYPING),
    representation: Some(&REPRESENTATION),
    constraints: ["Eq", "Ord"],
    ..Calculus::PLAIN
};

fn element(Entry { name, meaning, .. }: &Entry) -> String {
    if meaning.is_empty() { name.clone() } else { format!("({name}, {meaning})") }
}

fn set<'e>(entries: impl Iterator<Item = &'e Entry>) -> String {
    format!("{{{}}}", Vec::from_iter(entries.map(element)).join(", "))
}

/// As in `π₀ with {(x, int)} in π_var`.
fn define(context: &str, entries: &[Entry]) -> String {
    let mut parts = Map::<_, Vec<_>>::default();
    entries.iter().for_each(|entry| parts.entry(entry.part).or_default().push(entry));
    let added = parts.iter().map(|(part, own)| format!("{} in {part}", set(own.iter().copied())));
    format!("{context} with {}", Vec::from_iter(added).join(", "))
}

/// The basic types are in no context.
fn entry(view: View<'_>, declaration: &Declaration) -> Option<Entry> {
    let program = view.program();
    let (part, meaning) = match declaration.symbol.meaning {
        Meaning::Variable(_) => ("π_var", view.meaning(declaration)?),
        Meaning::Term(_) => ("π_enum", view.meaning(declaration)?),
        Meaning::Function(function) => routine(view, function),
        Meaning::Type(ty)
            if declaration.symbol.span.is_built_in() && program.types.nominal(ty).is_none() =>
        {
            return None;
        }
        Meaning::Type(ty) if matches!(program.types[ty], Type::Param(_)) => {
            ("π_typevar", "".into())
        }
        Meaning::Type(ty) => declared_type(view, declaration, &[], ty),
        Meaning::Generic(generic) => {
            let (params, body) = &program.types.generics[generic];
            declared_type(view, declaration, params, *body)
        }
        _ => return None,
    };
    let is_overloadable = !matches!(declaration.symbol.meaning, Meaning::Variable(_));
    Some(Entry { part, is_overloadable, ..Entry::new(declaration, meaning) })
}

fn braced(items: impl Iterator<Item = String>) -> String {
    format!("{{{}}}", View::joined(items, ", "))
}

fn routine(view: View<'_>, function: FuncId) -> (&'static str, String) {
    let (program, result) = (view.program(), view.program().functions[function].result);
    let parameters = braced(program.written_parameters(function).map(|parameter| {
        let label = match parameter.mode() {
            _ if result != TypeId::VOID => "",
            Mode::Value => "in, ",
            Mode::Out => "out, ",
            _ => "in/out, ",
        };
        format!("({label}{}, {})", parameter.name, view.ty(parameter.ty))
    }));
    match result {
        TypeId::VOID => ("π_proc", parameters),
        _ => ("π_fun", format!("{parameters}, {}", view.ty(result))),
    }
}

fn declared_type(
    view: View<'_>,
    declaration: &Declaration,
    params: &[ParamId],
    ty: TypeId,
) -> (&'static str, String) {
    let types = &view.program().types;
    let params = braced(params.iter().map(|&param| types.params[param].name.to_string()));
    let own = types.nominal(ty).filter(|nominal| nominal.span == declaration.symbol.span);
    match own.map(|nominal| &nominal.shape) {
        Some(Shape::Enum(constants)) => {
            ("π_enum", braced(constants.iter().map(|it| it.to_string())))
        }
        Some(Shape::Abstract(_)) => ("π_abstract", params),
        Some(Shape::Record(fields)) => {
            let fields = fields.iter().map(|&field| &types.fields[field]);
            let fields = fields.map(|field| format!("({}, {})", field.name, view.ty(field.ty)));
            ("π_tuple", format!("{params}, {}", braced(fields)))
        }
        _ => ("π_syn", format!("{params}, {}", view.ty(ty))),
    }
}

fn look_up(view: View<'_>, &Found { context, declaration, member }: &Found<'_>) -> String {
    let name = view.name(declaration);
    match (member, entry(view, declaration)) {
        (Some((owner, Some(ty))), _) => {
            format!("{} has the field {name} : {}", view.ty(owner), view.ty(ty))
        }
        (_, Some(entry)) if declaration.is_type() && !entry.meaning.is_empty() => {
            format!("{name} ∈ π_typedecl({context})")
        }
        (_, Some(entry)) => format!("{} ∈ {}({context})", element(&entry), entry.part),
        (_, None) => format!("{name} is a basic type"),
    }
}
