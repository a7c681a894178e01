//! The invariants of `docs/architecture.md` that can be read off the tree.

use std::path::PathBuf;

use sem_tests::root;

fn sources(folder: &str) -> Vec<(PathBuf, String)> {
    let paths = walkdir::WalkDir::new(root().join(folder))
        .into_iter()
        .map(|entry| entry.unwrap().into_path());
    let paths = paths.filter(|path| {
        path.extension().is_some_and(|extension| extension == "rs" || extension == "toml")
    });
    paths.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}

#[test]
fn the_core_and_the_back_ends_name_no_language() {
    for (path, text) in ["core", "backends"].into_iter().flat_map(sources) {
        for language in sem::LANGUAGES.iter().map(|language| language.description()) {
            assert!(
                !text.split(|c: char| !c.is_alphanumeric()).any(|word| word == language.name)
                    && !text.contains(language.title),
                "{} names {}",
                path.display(),
                language.name
            );
        }
    }
}

#[test]
fn front_ends_depend_on_the_core_alone_and_are_laid_out_alike() {
    const FILES: &str = "lib.rs syntax/mod.rs syntax/lexer.rs syntax/grammar.lalrpop syntax/ast.rs rules/mod.rs rules/syntax.rs \
        rules/declarations.rs rules/expressions.rs check/mod.rs check/declarations.rs check/expressions.rs";
    for language in sem::LANGUAGES.iter().map(|language| language.description()) {
        let folder = root().join("frontends").join(language.name);
        let manifest = std::fs::read_to_string(folder.join("Cargo.toml")).unwrap();
        assert_eq!(
            manifest.lines().filter(|line| line.starts_with("sem-")).collect::<Vec<_>>(),
            ["sem-core.workspace = true"]
        );
        for file in FILES.split(' ').chain((!language.dialects.is_empty()).then_some("dialect.rs"))
        {
            assert!(folder.join("src").join(file).is_file(), "{} has no {file}", language.name);
        }
    }
}

#[test]
fn each_module_has_a_header_and_is_short() {
    let all = ["core", "frontends", "backends", "cli", "tests"].into_iter().flat_map(sources);
    for (path, text) in
        all.filter(|(path, _)| path.extension().is_some_and(|extension| extension == "rs"))
    {
        assert!(text.starts_with("//!"), "{} has no header", path.display());
        assert!(text.lines().count() < 600, "{} should be split", path.display());
    }
}
