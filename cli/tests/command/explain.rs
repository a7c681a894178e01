//! `sem explain`.

use crate::{on_examples, root};

#[test]
fn a_code_has_its_rule_its_examples_and_its_relatives() {
    let explained = on_examples("explain eopl::condition-type");
    explained.prints(&[
        "(1) (type-of «e» tenv) = bool ✗ fails",
        "─ If · if-exp (type-of «if e then",
        "This fails: ✗",
        "This is fixed: ✓",
    ]);
    explained.prints(&["(mismatch) in the other languages", "newlang::condition-type (If)"]);
    assert_eq!(explained.out, on_examples("explain 'error[eopl::condition-type]'").out);
    assert_eq!(explained.out, on_examples("explain condition-type --lang eopl").out);
}

#[test]
fn every_code_is_listed_and_explained() {
    let list = on_examples("explain").out;
    let failures = sem::LANGUAGES.iter().flat_map(|language| language.description().failures());
    let others =
        sem::internals::RUNTIME_CODES.iter().map(|&(code, _)| code).chain(["limit::depth"]);
    for code in failures.map(|failure| failure.code).chain(others) {
        assert!(list.contains(&format!("  {code} ")), "{code} is not listed");
        assert!(on_examples(&format!("explain {code}")).out.starts_with(code), "{code}");
    }
}

#[test]
fn a_rule_is_found_by_its_name() {
    on_examples("explain letrec")
        .prints(&["The rule Letrec of EOPL", "premise 1 fails: eopl::result-type"]);
}

#[test]
fn a_slip_gets_the_nearest_code() {
    on_examples("explain minijava::unknown-nmae").is_usage_error("`minijava::unknown-name`?");
}

#[test]
fn the_rule_references_are_current() {
    for name in sem::LANGUAGES.iter().map(|language| language.description().name) {
        let page = on_examples(&format!("explain --lang {name} --reference")).out;
        let path = root().join(format!("docs/rules/{name}.md"));
        if std::env::var_os("SEM_UPDATE_DOCS").is_some() {
            std::fs::write(&path, &page).unwrap();
        }
        let stored = std::fs::read_to_string(path).unwrap().replace('\r', "");
        assert!(
            stored == page,
            "docs/rules/{name}.md is stale: run the tests with SEM_UPDATE_DOCS=1"
        );
    }
}
