//! The invariants of `docs/architecture.md` that can be read off the tree.

use std::path::PathBuf;

use sem_core::graph::Dependencies;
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
fn the_core_the_back_ends_and_the_teaching_tools_name_no_language() {
    for (path, text) in ["core", "backends", "tools/teach"].into_iter().flat_map(sources) {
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
            ["sem-core.workspace = true", "sem-grammar.workspace = true"]
        );
        for file in FILES.split(' ').chain((!language.dialects.is_empty()).then_some("dialect.rs"))
        {
            assert!(folder.join("src").join(file).is_file(), "{} has no {file}", language.name);
        }
    }
}

#[test]
fn each_module_has_a_header_and_is_short() {
    let all =
        ["core", "frontends", "backends", "tools", "cli", "tests"].into_iter().flat_map(sources);
    for (path, text) in
        all.filter(|(path, _)| path.extension().is_some_and(|extension| extension == "rs"))
    {
        assert!(text.starts_with("//!"), "{} has no header", path.display());
        assert!(text.lines().count() < 600, "{} should be split", path.display());
    }
}

#[test]
fn the_command_is_small() {
    let lines: usize = sources("cli/src").iter().map(|(_, text)| text.lines().count()).sum();
    assert!(lines <= 3000, "cli/src has {lines} lines; move what is not about files or flags");
}

#[test]
fn the_modules_of_each_tool_import_one_way() {
    for tool in ["driver", "teach", "trial", "lsp"] {
        let folder = format!("tools/{tool}/src");
        let module = |path: &PathBuf| {
            let top = path.strip_prefix(root().join(&folder)).unwrap().iter().next().unwrap();
            top.to_str().unwrap().trim_end_matches(".rs").to_string()
        };
        let files = sources(&folder);
        let modules: sem_core::Set<_> = files.iter().map(|(path, _)| module(path)).collect();
        let mut imports = Vec::new();
        for (path, text) in &files {
            let is_top = path.parent().unwrap().ends_with("src") || path.ends_with("mod.rs");
            let roots = if is_top { &["crate", "super"][..] } else { &["crate"] };
            let own = modules.get_index_of(&module(path)).unwrap();
            for (other, name) in modules.iter().enumerate().filter(|&(other, _)| other != own) {
                if roots.iter().any(|root| text.contains(&format!("{root}::{name}::"))) {
                    imports.push((own, other));
                }
            }
        }
        let cycles = Dependencies::new(modules.len(), imports).cycles();
        let names: Vec<_> = cycles.concat().into_iter().map(|index| &modules[index]).collect();
        assert!(names.is_empty(), "in {tool}, these import one another: {names:?}");
    }
}

/// The manifests turn off the libraries' own test binaries, which take minutes to build.
#[test]
fn no_test_is_where_it_would_not_run() {
    let all =
        ["core/src", "cli/src", "frontends", "backends", "tools"].into_iter().flat_map(sources);
    for (path, text) in all {
        let runs_examples = ["core", "cli"].iter().any(|own| path.starts_with(root().join(own)));
        let has_example = text.contains("/// ```\n") || text.contains("//! ```\n");
        assert!(!text.contains("#[test]"), "move the tests of {}", path.display());
        assert!(runs_examples || !has_example, "the examples of {} do not run", path.display());
    }
}
