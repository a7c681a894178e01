//! Each `console` block of the docs is a transcript of what the command really prints.

#[test]
fn the_docs_show_real_output() {
    let root = crate::root();
    // Beside what an older build has saved, a finding would get another name.
    _ = std::fs::remove_dir_all(root.join("target/found"));
    let pages = walkdir::WalkDir::new(root.join("docs"))
        .into_iter()
        .map(|entry| entry.unwrap().into_path());
    let mut commands = 0;
    for page in pages
        .chain([root.join("README.md")])
        .filter(|page| page.extension().is_some_and(|e| e == "md"))
    {
        let text = std::fs::read_to_string(&page).unwrap().replace('\r', "");
        let blocks = text.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap());
        for (line, expected) in blocks
            .flat_map(|block| block.split("\n$ ").skip(1))
            .map(|entry| entry.split_once('\n').unwrap())
        {
            let arguments = line
                .strip_prefix("sem ")
                .or(line.strip_prefix("cargo run -q --release -- "))
                .unwrap();
            let outcome = crate::sem(root, arguments, "");
            let lines = |text: &str| {
                text.trim_end()
                    .lines()
                    .map(|line| line.trim_end().to_string() + "\n")
                    .collect::<String>()
            };
            let found = lines(&(outcome.out + &outcome.err));
            // A last line of `…` stands for the rest.
            let start = lines(expected).strip_suffix("…\n").map(String::from);
            assert!(
                start.map_or(found == lines(expected), |start| found.starts_with(&start)),
                "{}: `{line}` prints\n{found}",
                page.display()
            );
            commands += 1;
        }
    }
    assert!(commands > 0);
}
