//! However a file was saved, it gives the same verdict, the same places and the same output.

use sem::{Options, Source};

const PROGRAM: &str =
    "// año\nclass Main {\n\tstatic void main() {\n\t\tint ñ_is_no_name;\n\t}\n}\n";
const RUNS: &str = "class Main {\n\tstatic void main() {\n\t\t(System.printSln(\"¿año? 5€\")); (System.printI(1 / 0));\n\t}\n}\n";

fn windows_1252(text: &str) -> Vec<u8> {
    text.chars().map(|c| if c == '€' { 0x80 } else { u8::try_from(c).unwrap() }).collect()
}

fn ways_to_save(text: &str) -> Vec<(String, Vec<u8>)> {
    let mut files = Vec::new();
    for (line_end, ending) in ["\n", "\r\n", "\r"]
        .iter()
        .flat_map(|end| [None, Some(""), Some("\u{1a}")].map(|e| (end, e)))
    {
        let text = text.replace('\n', line_end);
        let text = ending.map_or(text.trim_end().to_string(), |ending| text.clone() + ending);
        for mark in ["", "\u{feff}"] {
            let (marked, name) =
                (mark.to_string() + &text, format!("{line_end:?} {ending:?} {mark:?}"));
            files.push((format!("UTF-8 {name}"), marked.clone().into_bytes()));
            files.push((
                format!("UTF-16LE {name}"),
                marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            ));
            files.push((
                format!("UTF-16BE {name}"),
                marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            ));
        }
        files.push((format!("Windows-1252 {line_end:?} {ending:?}"), windows_1252(&text)));
    }
    files
}

#[test]
fn an_error_is_at_the_same_place() {
    for (way, bytes) in ways_to_save(PROGRAM) {
        let report =
            sem::check(Source::new("A.java", bytes).unwrap(), &Options::default()).unwrap();
        assert!(
            report
                .to_short()
                .starts_with("A.java:4:7: error[minijava::bad-token]: the character `ñ`"),
            "{way}"
        );
        assert_eq!(report.diagnostics().len(), 1, "{way}");
    }
}

#[test]
fn a_run_prints_the_same_and_stops_at_the_same_place() {
    for (way, bytes) in ways_to_save(RUNS) {
        let (source, mut output) = (Source::new("A.java", bytes).unwrap(), Vec::new());
        let run =
            sem::run(source, &Options::default(), &mut std::io::empty(), &mut output).unwrap();
        let place = run.report.source.position(run.error.unwrap().diagnostic.span.start);
        assert_eq!(
            (output.as_slice(), place.line, place.column),
            ("¿año? 5€\n".as_bytes(), 3, 53),
            "{way}"
        );
    }
}

/// Gives a few bytes at a time, as a pipe may.
struct Trickle<'a>(&'a [u8], usize);

impl std::io::Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let length = self.1.min(buffer.len());
        self.0.read(&mut buffer[..length])
    }
}

#[test]
fn input_is_decoded_as_a_source_is_in_whatever_pieces_it_comes() {
    let words = "start: def main(): void { integer n; string s; n, s <--; (n + 1, s) -->; }";
    let bytes = "class Main { static void main() { int c; c = (System.read());
        while (c != -1) { (System.printI(c)); (System.printC(' ')); c = (System.read()); } } }";
    for (name, program, input, expected) in
        [("a.nl", words, "7\naño5€\n", "8año5€"), ("A.java", bytes, "a\n\nb", "97 10 10 98 ")]
    {
        for ((way, saved), piece) in
            ways_to_save(input).iter().flat_map(|it| [(it, 2), (it, 3), (it, 99)])
        {
            let (source, mut output) = (Source::new(name, program).unwrap(), Vec::new());
            sem::run(source, &Options::default(), &mut Trickle(saved, piece), &mut output).unwrap();
            // A program that reads single characters sees the line ends that it is given.
            let line_end = if way.contains(r"\r\n") {
                "13 10"
            } else if way.contains(r"\r") {
                "13"
            } else {
                "10"
            };
            let expected = expected.replace("10", line_end);
            assert_eq!(String::from_utf8_lossy(&output), expected, "{way}, by {piece}");
        }
    }
}

#[test]
fn every_fixture_holds_in_utf16_with_windows_line_ends() {
    for source in sem_tests::fixtures("examples") {
        let text = format!("\u{feff}{}\u{1a}", source.text().replace('\n', "\r\n"));
        let saved = Source::new(
            source.name(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
        );
        let fixture = sem::internals::Fixture::new(&saved.unwrap(), &Options::default()).unwrap();
        assert!(fixture.test().unwrap().is_empty(), "{}", source.name());
    }
}

#[test]
fn a_pasted_character_is_named_with_its_replacement() {
    for language in ["minijava", "newlang", "ddlang", "minipascal", "eopl"] {
        for (pasted, name, replacement) in [
            ("“", "curly quote", "`\"`"),
            ("\u{a0}", "no-break space", "space"),
            ("–", "dash", "`-`"),
        ] {
            let report = sem_tests::check(language, &format!("{pasted}x"));
            let first = &report.diagnostics()[0];
            assert!(
                first.message.contains(name) && first.help.as_ref().unwrap().contains(replacement),
                "{language}: {first:?}"
            );
        }
    }
}
