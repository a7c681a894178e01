//! What `derive`, `explain`, `show` and `compare` say, beside what the rulebooks do.

use serde_json::Value;

use crate::{Folder, Outcome};

fn on(name: &str, program: &str, command: &str) -> Outcome {
    Folder::with(&[(name, program)]).sem(&format!("{command} {name}"))
}

/// Each step as its judgment and the course's name for its rule, and then the contexts.
fn derivation(name: &str, program: &str) -> String {
    let derived = on(name, program, "derive --format json");
    let text = |value: &Value| value.as_str().unwrap_or_default().to_string();
    let step = |step: &Value| {
        let mark = if step["status"] == "fails" { "✗ " } else { "" };
        format!("{mark}{} [{}]\n", text(&step["judgment"]), text(&step["course_rule"]))
    };
    let contexts = derived.list("contexts").iter().map(|it| text(it) + "\n").collect::<String>();
    derived.list("steps").iter().map(step).collect::<String>() + &contexts
}

#[track_caller]
fn has(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no `{part}` in\n{text}"));
}

#[test]
fn minijava_calls_conform_as_the_rulebooks_examples_do() {
    let with = |statement: &str| {
        let methods = "dynamic int twice(int n) { return 2 * n; }
            dynamic boolean pick(int n, boolean b) { return b; }";
        let body = format!("dynamic void go(int i, boolean b, String s) {{ {statement} }}");
        derivation("A.java", &format!("class A {{ {methods} {body} static void main() {{ }} }}"))
    };
    has(&with("i = twice(3);"), &["⊢ twice(3) : int [§3.3.2 Llamadas]", "int <: int"]);
    has(&with("b = pick(5, false);"), &["⊢ pick(5, false) : boolean"]);
    has(&with("b = pick(3);"), &["✗ each parameter has one argument"]);
    has(&with("b = pick(3, 3);"), &["✗ int <: boolean"]);
    has(&with("s = (((\"text\")));"), &["⊢ \"text\" : String"]);
    has(&with("i = \"text\" + 7;"), &["✗ + : (String, int) → ?"]);
    has(
        &with("i = new A().twice(1);"),
        &["A has a constructor ()", "A has a method twice : (int) → int"],
    );
}

#[test]
fn minijava_subtypes_go_one_way_and_casts_go_down() {
    let with = |statement: &str| {
        let main =
            format!("static void go(Pet p, Cat c) {{ {statement} }} static void main() {{ }}");
        derivation("A.java", &format!("class Pet {{ }} class Cat extends Pet {{ {main} }}"))
    };
    has(
        &with("p = c; p = null;"),
        &["Γ₀, p : Pet, c : Cat ⊢ c : Cat", "Cat <: Pet", "null <: Pet"],
    );
    has(&with("c = p;"), &["✗ Pet <: Cat"]);
    has(&with("c = [Cat]p;"), &["⊢ [Cat]p : Cat [§3.3.2 Cast]", "Cat <: Pet"]);
    has(&with("p = [Pet]c;"), &["✗ Pet <: Cat"]);
    has(&with("p = this;"), &["✗ (Γ₀, p : Pet, c : Cat)(this) = ?"]);
}

#[test]
fn newlang_reads_its_tables() {
    let with = |body: &str| derivation("a.nl", &format!("start: def main(): void {{ {body} }}"));
    has(&with("(2 * 0.5) -->;"), &["optype2(*, integer, float) = float", "[WriteStat]"]);
    has(
        &with("(1 & 2, 1 < 2.0) -->;"),
        &["optype2(&, integer, integer) = string", "optype2(<, integer, float) = boolean"],
    );
    has(
        &with("(-1.5, not true) -->;"),
        &["optype1(-, float) = float", "optype1(not, boolean) = boolean"],
    );
    has(&with("('a' = 'b') -->;"), &["✗ optype2(=, char, char) = ?"]);
    has(
        &with("for k << 1 to 3 loop { (k) -->; }"),
        &["[ForStat]", "k ↦ integer]", "⊢ 3 : integer"],
    );
    let widened = "def f(): string { return 'c'; } start: def main(): void { (f()) -->; }";
    has(
        &derivation("a.nl", widened),
        &["optype1(Cast<string>, char) = string", "(f) = () → string"],
    );
}

#[test]
fn ddlang_has_its_turnstiles_substitutions_and_subtyping() {
    let program = "fun pick(x: T) ret r: T r := x end fun
        proc halve(in n: int, out h: real) h := pick(n) / 2.0 end proc";
    let steps = [
        "⊢ₛ h := pick(n) / 2.0 [B: Asignación]",
        "⊢ₑ pick(n) : real [TC: Subtipado]",
        "⊢ₑ pick(n) : int [TC: Funciones]",
        "S = [T ↦ int]",
        "π₀ ⊢ₜ T : π₀ ∪ {T} [M para Tipos: Variables de Tipo]",
        "h ∉ RV(sblock)",
        "{(n, int), (h, real)} in π_var",
    ];
    has(&derivation("a.dd", program), &steps);
    // A variable bound keeps the type that its first range gave it.
    let bounds = "type day = (Mon, Tue)
        fun f(a: array [1..k] of int, b: array [Mon..k] of int) ret r: int r := a[k] + b[Mon] end fun";
    has(&derivation("a.dd", bounds), &["⊢_b Mon : day", "⊢_b k : int", "✗ π"]);
}

#[test]
fn a_ddlang_routine_sees_only_those_before_it() {
    let program = "proc first() skip end proc proc second() first() end proc";
    let text = derivation("a.dd", program);
    has(&text, &["π₀ ⊢ₘ proc first()", "π₀ ∪ {(first, {})} ⊢ₘ proc second()"]);
    has(&derivation("a.dd", &program.replace("skip", "second()")), &["✗ (second, {…}) ∈ π_proc("]);
}

#[test]
fn minipascal_numbers_each_type_that_is_written() {
    let program = "begin var p: ptr integer; var q: ptr integer; p := q end";
    let steps = [
        "(2, g₀), ptr integer ⇒ (1, 2 := ptr 0), 2",
        "(1, 3 := ptr 0), 3",
        "✗ f₀[p := var 2, q := var 3], (4, g₁) ⊢ q ⇒ 2",
    ];
    has(&derivation("a.mpas", program), &steps);
    // A command gives no state back, so the next block takes the same numbers.
    let blocks = "begin begin enum a = (x); skip end; begin enum b = (y); skip end end";
    has(
        &derivation("a.mpas", blocks),
        &["[a := type 2, x := const 2]", "[b := type 2, y := const 2]"],
    );
    let opened = "begin var r: record n: integer end; with r do n := 1 end";
    has(&derivation("a.mpas", opened), &["(1, 2 := record {n: 0})", "n := var 0]", "(n) = var 0"]);
}

#[test]
fn eopl_extends_its_environment_and_has_the_four_type_errors() {
    let shadowed = derivation("a.eopl", "let k = true in proc (int k) k");
    has(&shadowed, &["(apply-type-env [k = int][k = bool]tenv₀ k) = int", "[type-of-proc-exp]"]);
    for (program, premise) in [
        ("(3 4)", "✗ (type-of «3» tenv₀) = (… -> ?) [type-of-application]"),
        ("add1(1, 2)", "✗ each parameter has one argument [primapp-exp]"),
        ("sub1(false)", "✗ (type-of «false» tenv₀) = int [primapp-exp]"),
        ("if 0 then 1 else 2", "✗ (type-of «0» tenv₀) = bool [if-exp]"),
    ] {
        has(&derivation("a.eopl", program), &[premise]);
    }
}

#[test]
fn a_rule_is_found_by_the_courses_name() {
    for (name, title) in [
        ("WhileStat", "While of NewLang"),
        ("type-of-letrec-exp", "Letrec of EOPL"),
        ("'TC: Subtipado'", "Subtyping of ΔΔLang"),
        ("'Regla B: asignacion'", "Assign of ΔΔLang"),
        ("'B para Tipos: Punteros'", "Pointer-Type of ΔΔLang"),
        ("§5.3", "Reachable of MiniJava"),
        ("'v[e]'", "Index of mini-Pascal"),
    ] {
        Folder::with(&[]).sem(&format!("explain {name}")).prints(&[&format!("The rule {title}")]);
    }
}

#[test]
fn a_loops_variable_and_an_unmentioned_bound_are_not_free() {
    let program = "fun total(a: array [1..n] of int) ret r: int
        r := 0 for x in a do r := r + x od end fun";
    on("a.dd", program, "show symbols --dialect course").prints(&[
        "FV = {a, r}",
        "AV = {r}",
        "RV = {a, r}",
    ]);
}

#[test]
fn a_class_has_visibilities_slots_and_every_overload() {
    let program = "class Main { public static void main(String[] args) { } }
        class A {
            private int n;
            public A() { }
            private void secret() { }
            public int get() { return 1; }
            public int get(int k) { return k; }
        }
        class B extends A { public int n; public int put() { return 2; } public int get(int k) { return 3; } }";
    let flags =
        "--dialect unc2022 --set overloading=true --set inheritance=true --set field-hiding=true";
    let tables =
        on("A.java", program, &format!("show symbols --format json {flags}")).list("symbols");
    let names = |class: &str| {
        let table =
            tables.iter().find(|it| it["title"].as_str().unwrap().starts_with(class)).unwrap();
        let fields = |it: &Value| {
            ["name", "visibility", "slot", "hidden"].map(|own| it[own].to_string()).join(" ")
        };
        Vec::from_iter(
            table["names"].as_array().unwrap().iter().map(|it| fields(it).replace('"', "")),
        )
    };
    let methods = ["get public 0 false", "get public 1 false", "put public 2 false"];
    assert_eq!(
        names("class B"),
        [&["n private null true", "n public null false"][..], &methods].concat()
    );
    assert_eq!(names("class A")[1..3], ["A public null false", "secret private null false"]);
}

#[test]
fn a_hierarchy_marks_interfaces_and_has_every_widening() {
    let program = "interface Shape { } class Dot implements Shape { static void main() { } }";
    on("A.java", program, "show hierarchy --dialect uns2023")
        .prints(&["interface Shape", "null is below"]);
    let order =
        on("a.nl", "start: def main(): void { }", "show hierarchy --format json").list("hierarchy");
    let edges = Vec::from_iter(
        order.iter().map(|it| format!("{} {}", it["name"], it["parent"]).replace('"', "")),
    );
    has(&edges.join(", "), &["integer float", "float string", "char string", "string null"]);
}

#[test]
fn each_answer_of_each_dialect_says_what_decides_it() {
    for language in ["minijava", "newlang", "ddlang", "minipascal", "eopl"] {
        let topics = Folder::with(&[])
            .sem(&format!("compare --lang {language} --format json"))
            .list("topics");
        for topic in &topics {
            for cell in topic["cells"].as_array().unwrap().iter().filter(|it| it["answer"] != "n/a")
            {
                assert_ne!(cell["why"], "", "{language}: {} = {}", topic["name"], cell["answer"]);
                assert!(cell["ending"] != "stopped" || cell["rule"].is_null(), "{cell}");
            }
        }
    }
}

#[test]
fn nothing_about_accepted_programs_reads_as_an_error() {
    let files = [("a.nl", "start: def main(): void { (1 + 2) -->; }"), ("b.eopl", "add1(1)")];
    let compared = Folder::with(&files).sem("compare a.nl b.eopl");
    compared.prints(&["types fit"]);
    assert!(!["mismatch", "unknown", "duplicate"].iter().any(|word| compared.out.contains(word)));
}
