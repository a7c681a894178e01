//! `sem derive`.

use crate::{EXAMPLES, Folder, INVALID, WARNS, command, on_examples, root};

#[test]
fn a_line_has_its_rules_bindings_and_subtyping_steps() {
    let program = "start: def main(): void {\n  integer n; float x;\n  x << n;\n}\n";
    let derived = Folder::with(&[("a.nl", program)]).sem("derive a.nl --line 3 --format json");
    let steps: Vec<_> = derived.list("steps").iter().map(|step| step["judgment"].clone()).collect();
    for judgment in [
        "Γ₁ ⊢ x << n; : notype",
        "Γ₁ ⊢ n : float",
        "Γ₁ ⊢ n : integer",
        "Γ₁(n) = integer",
        "optype1(Cast<float>, integer) = float",
    ] {
        assert!(steps.contains(&judgment.into()), "{steps:?}");
    }
    assert!(derived.list("steps").iter().all(|step| step["line"] == 3) && derived.status == 0);
}

#[test]
fn a_rejected_program_is_derived_up_to_its_first_error() {
    let folder =
        Folder::with(&[("a.eopl", "+(if 1 then 22 else 33, missing)"), ("A.java", INVALID)]);
    let derived = folder.sem("derive a.eopl");
    derived.prints(&[
        "(type-of «1» tenv₀) = int",
        "✗ premise 1 of If fails: (type-of «1» tenv₀) = bool",
    ]);
    assert!(
        derived.status == 1 && !derived.out.contains("«22»") && !derived.out.contains("«missing»")
    );

    let steps = folder.sem("derive A.java --format json").list("steps");
    let last = steps.last().unwrap();
    assert!(
        last["status"] == "fails"
            && last["code"] == "minijava::assignment-type"
            && last["premise"] == 3
    );
}

/// Each judgment of a derivation, after that of the step that it is a premise of.
fn premises(name: &str, program: &str) -> Vec<String> {
    let steps =
        Folder::with(&[(name, program)]).sem(&format!("derive {name} --format json")).list("steps");
    let text = |id: usize| steps[id]["judgment"].as_str().unwrap();
    let parent =
        |id: usize| steps[id]["parent"].as_u64().map_or("", |parent| text(parent as usize));
    (0..steps.len()).map(|id| format!("{} / {}", parent(id), text(id))).collect()
}

#[test]
fn a_constraint_is_a_premise_of_what_needs_it() {
    let less = "fun less(a, b: T) ret r: bool r := a < b end fun";
    let found = premises("a.dd", &format!("{less} fun f() ret r: bool r := less(1, 2) end fun"));
    for premise in ["⊢ₑ a < b : bool / T is Ord", "⊢ₑ less(1, 2) : bool / int is Ord"] {
        assert!(found.iter().any(|own| own.ends_with(premise)), "{found:#?}");
    }
}

#[test]
fn a_subrange_is_its_host_type() {
    let found = premises("a.mpas", "begin var x: 1..9; x := 7 end").join("\n");
    assert!(found.contains("⊢ (2, g₀), 1..9 ⇒ (0, 0), 0") && !found.contains("<:"), "{found}");
}

#[test]
fn a_side_condition_names_what_it_is_about() {
    let program = "class A { dynamic int say() { return 1; } static void main() { } }
        class B extends A { dynamic int say() { return 2; } }";
    let found = premises("A.java", program).join("\n");
    assert!(
        found.contains("/ say overrides the") && found.contains("/ { return 2; } always returns")
    );
}

#[test]
fn a_later_error_that_is_met_first_is_left_out() {
    let program = "class A { static void main() { int x; x = true; } }\nclass B { public Nope z; }";
    let found = premises("A.java", program).join("\n");
    assert!(found.contains("⊢ true") && !found.contains("⊢ class B"), "{found}");
}

#[test]
fn a_warning_is_marked_and_fails_only_if_denied() {
    let folder = Folder::with(&[("A.java", WARNS)]);
    let (warned, denied) =
        (folder.sem("derive A.java"), folder.sem("derive A.java --deny warnings"));
    warned.prints(&["! premise 1 of All-Paths-Return"]);
    denied.prints(&["✗ premise 1 of All-Paths-Return"]);
    assert_eq!((warned.status, denied.status), (0, 1));
}

#[test]
fn a_line_with_nothing_on_it_is_refused() {
    on_examples("derive Shapes.java --line 2").is_usage_error("starts on line 2");
    on_examples("derive Shapes.java --line 999").is_usage_error("starts on line 999");
    let rejected = on_examples("derive Mistake.java --line 999");
    assert!(rejected.status == 1 && rejected.err.contains("starts on line 999"));
}

#[test]
fn the_tree_fits_the_terminal() {
    let deep = format!("{}true{}", "add1(".repeat(300), ")".repeat(300));
    let folder = Folder::with(&[("deep.eopl", &deep)]);
    let files = EXAMPLES.map(|name| root().join("fixtures/examples").join(name));
    for file in files.iter().chain([&folder.0.path().join("deep.eopl")]) {
        for columns in [40, 80] {
            let output = command(root(), "derive")
                .arg(file)
                .env("COLUMNS", columns.to_string())
                .output()
                .unwrap();
            let tree = String::from_utf8(output.stdout).unwrap();
            assert!(
                tree.contains(['⊢', '«'])
                    && tree.lines().all(|line| line.chars().count() <= columns),
                "{tree}"
            );
        }
    }
}

#[test]
fn a_huge_derivation_is_cut_with_a_note() {
    let program = format!("begin\n{}skip end", "write(1 + 2);\n".repeat(30_000));
    let folder = Folder::with(&[("a.mpas", &program)]);
    folder.sem("derive a.mpas").prints(&["cut after 100000 steps"]);
    folder.sem("derive a.mpas --line 30001").prints(&["⊢ 1 + 2 ⇒ 0"]);
}
