//! The programs and the configs in the docs do as they say, and quoted code is really in the tree.

use sem::internals::Fixture;
use sem::{Config, Source};
use sem_tests::{descriptions, options, root};

/// Each fenced block of each page: the page, the words after the fence, and the text.
fn blocks() -> Vec<(String, String, String)> {
    let pages = walkdir::WalkDir::new(root().join("docs"))
        .into_iter()
        .map(|entry| entry.unwrap().into_path());
    let mut blocks = Vec::new();
    for page in pages
        .chain([root().join("README.md")])
        .filter(|page| page.extension().is_some_and(|e| e == "md"))
    {
        let text = std::fs::read_to_string(&page).unwrap().replace('\r', "");
        for block in text.split("\n```").skip(1).step_by(2) {
            let (tag, text) = block.split_once('\n').unwrap();
            blocks.push((page.display().to_string(), tag.into(), text.into()));
        }
    }
    blocks
}

#[test]
fn each_language_has_programs_in_the_docs_and_they_hold() {
    for language in descriptions() {
        let programs: Vec<_> = blocks()
            .into_iter()
            .filter(|(_, tag, _)| tag.split(' ').next_back() == Some(language.name))
            .collect();
        assert!(!programs.is_empty(), "the docs have no program in {}", language.name);
        for (page, _, text) in programs {
            let mismatches =
                Fixture::new(&Source::new(&page, text).unwrap(), &options(language.name))
                    .unwrap()
                    .test();
            assert!(mismatches.as_ref().unwrap().is_empty(), "{page}: {mismatches:?}");
        }
    }
}

#[test]
fn configs_are_valid() {
    let configs: Vec<_> = blocks().into_iter().filter(|(_, tag, _)| tag == "toml").collect();
    assert!(!configs.is_empty());
    configs
        .into_iter()
        .for_each(|(page, _, text)| _ = Config::parse(Source::new(page, text).unwrap()).unwrap());
}

/// A block tagged `rust FILE` quotes that file.
#[test]
fn quoted_code_is_in_its_file() {
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    let quotes: Vec<_> =
        blocks().into_iter().filter(|(_, tag, _)| tag.starts_with("rust")).collect();
    assert!(!quotes.is_empty());
    for (page, tag, text) in quotes {
        let file =
            std::fs::read_to_string(root().join(tag.strip_prefix("rust ").unwrap())).unwrap();
        assert!(squeezed(&file).contains(&squeezed(&text)), "{page} misquotes {tag}:\n{text}");
    }
}
