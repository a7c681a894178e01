//! `sem dialect infer`: it recovers a random dialect from its generated suite, and from `sem` posing
//! as its compiler.

use sem::internals::{Subject, depends};
use sem::{Config, Options, Source};
use sem_core::Dialect;

use crate::{Folder, Outcome};

/// A built-in dialect with some random flips.
fn random_dialect(language: &str, seed: u64, flips: usize) -> &'static Dialect {
    let mut state = seed;
    let mut below = |bound: usize| {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % bound
    };
    let mut descriptions = sem::LANGUAGES.iter().map(|own| own.description());
    let dialects = descriptions.find(|own| own.name == language).unwrap().dialects;
    let mut dialect = &dialects[below(dialects.len())];
    for _ in 0..flips {
        let all: Vec<_> = dialect.flips().collect();
        dialect = dialect.with(&[all[below(all.len())]]).unwrap_or(dialect);
    }
    dialect
}

fn flags(dialect: &Dialect) -> String {
    let settings = dialect.settings_from(dialect.built_in());
    let settings: String = settings.iter().map(|setting| format!(" --set '{setting}'")).collect();
    format!("--lang {} --dialect {}{settings}", dialect.variation.language, dialect.name)
}

#[track_caller]
fn loaded(printed: &Outcome) -> &'static Dialect {
    assert_eq!(printed.status, 0, "{}", printed.err);
    Config::parse(Source::new("sem.toml", &printed.out).unwrap()).unwrap().own_dialect().unwrap()
}

fn from_suite(dialect: &Dialect) -> Outcome {
    let folder = Folder::with(&[]);
    let count = 4 * dialect.variation.samples().count().max(25);
    let written =
        folder.sem(&format!("generate {} --count {count} --size 8 --out suite", flags(dialect)));
    assert_eq!(written.status, 0, "{}", written.err);
    for kind in ["valid", "invalid"] {
        for file in folder.0.path().join("suite").join(kind).read_dir().unwrap() {
            let path = file.unwrap().path();
            let text = std::fs::read_to_string(&path).unwrap();
            let lines = text.split_inclusive('\n');
            let kept =
                lines.filter(|line| !line.contains("~ dialect ") && !line.contains("~ set "));
            std::fs::write(path, kept.collect::<String>()).unwrap();
        }
    }
    folder.sem("dialect infer suite")
}

fn from_compiler(dialect: &Dialect) -> Outcome {
    let (language, flags) = (dialect.variation.language, flags(dialect));
    Folder::with(&[]).sem(&format!(
        "dialect infer --lang {language} --against \"sem check {flags} {{}}\" --run-with \"sem run {flags} {{}}\""
    ))
}

/// A sample or a fresh generated program, of either dialect, on which the two differ. A suite says
/// nothing of what its dialect leaves open, so those programs can be excused.
fn difference(
    one: &'static Dialect,
    other: &'static Dialect,
    excuses_open_points: bool,
) -> Option<String> {
    let options = |dialect| Options::default().in_dialect(dialect);
    let programs = |dialect: &'static Dialect| {
        let cases = sem::cases(&options(dialect)).unwrap();
        let cases = (1000..1040).filter_map(move |number| cases.case(1, number));
        let samples = dialect.variation.samples().map(move |sample| sample.program(dialect));
        samples.chain(cases.flat_map(|case| [case.valid(), case.twin().text]))
    };
    let blank = Subject::new(Source::default(), &options(one)).unwrap();
    let is_excused = |text: &String| {
        let found = depends(Source::new("program", text).unwrap(), &options(one), &[]).unwrap();
        excuses_open_points && !found.points.is_empty()
    };
    let mut differing = programs(one).chain(programs(other)).filter(|text| {
        let program = blank.sibling(text);
        let runs = || program.run_in(one, &[]).zip(program.run_in(other, &[]));
        program.is_valid_in(one) != program.is_valid_in(other)
            || runs().is_some_and(|(own, other)| own.differs_from(&other))
    });
    differing.find(|text| !is_excused(text))
}

fn recovers(infer: fn(&Dialect) -> Outcome, excuses_open_points: bool) {
    for &(language, seed, flips) in TRIALS {
        let dialect = random_dialect(language, seed, flips);
        let printed = infer(dialect);
        let found = difference(dialect, loaded(&printed), excuses_open_points);
        assert!(found.is_none(), "{dialect} differs on\n{}\nfrom\n{}", found.unwrap(), printed.out);
    }
}

/// A known gap: no generated valid program has a warning, so a suite does not show that ΔΔLang's
/// `usage-warns` was turned on. These seeds do not turn it on.
const TRIALS: &[(&str, u64, usize)] =
    &[("minijava", 1, 3), ("minijava", 2, 20), ("newlang", 3, 3), ("ddlang", 5, 5), ("eopl", 5, 2)];

#[test]
fn a_random_dialect_is_recovered_from_its_suite() {
    recovers(from_suite, true);
}

#[test]
fn a_random_dialect_is_recovered_from_its_compiler() {
    recovers(from_compiler, false);
}

/// `SEM_SURVEY='compiler minijava 10 0 50' cargo test -p sem-cli survey -- --ignored --nocapture`
/// tries seeds 0 to 49 with 10 flips each. The first word may be `suite` too.
#[test]
#[ignore = "it takes minutes, and measures rather than tests"]
fn survey() {
    let request = std::env::var("SEM_SURVEY").unwrap_or("compiler minijava 10 0 10".into());
    let words: Vec<_> = request.split(' ').collect();
    let [flips, from, to] = [2, 3, 4].map(|position| words[position].parse::<u64>().unwrap());
    let infer = if words[0] == "suite" { from_suite } else { from_compiler };
    for seed in from..to {
        let (dialect, start) =
            (random_dialect(words[1], seed, flips as usize), std::time::Instant::now());
        let printed = infer(dialect);
        let summary = printed.out.lines().chain(printed.err.lines()).next().unwrap_or_default();
        println!("seed {seed}, {:.1?}: {summary}", start.elapsed());
        let found = (printed.status == 0).then(|| loaded(&printed));
        if printed.out.contains("Nothing explains") {
            println!("  UNEXPLAINED {}", flags(dialect));
        }
        match found.map(|found| (found, difference(dialect, found, words[0] == "suite"))) {
            Some((_, None)) => {}
            Some((found, Some(program))) => {
                println!(
                    "  MISSED {}\n  by {:?}\n{program}",
                    flags(dialect),
                    dialect.settings_from(found)
                );
            }
            None => println!("  MISSED {}", flags(dialect)),
        }
    }
}

fn method(body: &str) -> String {
    format!(
        "class Main {{ public static void main(String[] a) {{ System.out.println(new A().f(1)); }} }}\n\
         class A {{ public int f(int n) {{\n{body}\nreturn n; }} }}\n"
    )
}

#[test]
fn a_suite_gives_the_differences_with_their_evidence_and_its_wrong_labels() {
    let folder = Folder::with(&[
        ("t/valid/Plain.java", &method("n = n + 1;")),
        ("t/valid/Both.java", &method("if (n % 2 < 1) n = 2;")),
        ("t/valid/Wrong.java", &method("n = true;")),
        ("t/invalid/Empty.java", &method(";")),
        ("t/invalid/Fine.java", &method("n = n + 1;")),
        ("t/Notes.java", ""),
    ]);
    let printed = folder.sem("dialect infer t");
    printed.prints(&[
        "fits 3 of 5 labelled files",
        "Both.java is valid; line 3: if (n % 2 < 1) n = 2;",
    ]);
    printed.prints(&["Wrong.java is labelled valid, but line 3 has minijava::assignment-type"]);
    printed.prints(&[
        "Fine.java is labelled invalid, but it breaks no rule",
        "lack of a label: 1 file",
    ]);
    assert!(loaded(&printed).meets("lone-if operators=% !empty-statement"));
}

#[test]
fn what_a_file_says_of_its_dialect_decides_nothing() {
    let stated = format!(
        "//~ dialect gone\n//~ set lone-if=false\n//~ accepted\n{}",
        method("if (n < 1) n = 2;")
    );
    let printed = Folder::with(&[("A.java", &stated)]).sem("dialect infer .");
    printed.prints(&["fits 1 of 1"]);
    assert!(loaded(&printed).meets("lone-if"));
}

#[test]
fn a_stated_output_is_evidence() {
    let program = format!("{}//~ output 9\n", method("n = 1 + 2 * 3;"));
    let printed = Folder::with(&[("A.java", &program)]).sem("dialect infer .");
    assert!(loaded(&printed).meets("precedence=flat"), "{}", printed.out);
}

#[test]
fn a_suite_needs_labels_and_one_language() {
    let folder = Folder::with(&[("a/A.java", ""), ("b/valid/A.java", ""), ("b/valid/b.eopl", "1")]);
    folder.sem("dialect infer a").is_usage_error("no file has a label");
    folder.sem("dialect infer b").is_usage_error("--lang");
    folder.sem("dialect infer b --lang eopl").prints(&["lang = \"eopl\"", "fits 1 of 1"]);
}

#[cfg(unix)]
#[test]
fn the_calls_are_limited_and_what_is_left_is_named() {
    let folder =
        Folder::with(&[("count.sh", "echo >> \"$1\"; shift; exec sem \"$@\""), ("calls", "")]);
    let command = |job| format!("'sh count.sh calls {job} --dialect appel {{}}'");
    let printed = folder.sem(&format!(
        "dialect infer --lang minijava --calls 25 --against {} --run-with {}",
        command("check"),
        command("run")
    ));
    printed.prints(&["from 25 calls", "The calls ran out before these switches were decided"]);
    assert_eq!(folder.read("calls").len(), 25);
}

#[test]
fn a_compiler_that_accepts_nothing_or_everything_is_a_usage_error() {
    let lax = "dialect infer --lang eopl --against 'true {}'";
    Folder::with(&[]).sem(lax).is_usage_error("accepts even");
    let printed =
        Folder::with(&[]).sem("dialect infer --lang eopl --against 'sem check --lang newlang {}'");
    printed.is_usage_error("accepts none of the simplest programs of EOPL");
    printed.is_usage_error("exit status 1");
}
