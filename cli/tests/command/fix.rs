//! `sem check --fix`.

use crate::Folder;

const WRONG: &str = "// año\nfunction f(n: int) ret r: int\n  r = n\n  while r < 3 do\n    r := r + 1 // more\n  r := -r\nend fun\nproc p() skip endproc\n";
const RIGHT: &str = "// año\nfun f(n: int) ret r: int\n  r := n\n  while r < 3 do\n    r := r + 1 // more\n  od\n  r := -r\nend fun\nproc p() skip end proc\n";

#[test]
fn a_file_keeps_its_encoding_its_mark_and_its_line_ends() {
    let encodings: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}\u{1a}").into(),
        |text| text.chars().map(|it| it as u8).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for (encode, line_end) in encodings.into_iter().zip(["\n", "\r\n", "\r", "\r\n", "\n"]) {
        let folder = Folder::with(&[]);
        let [wrong, right] = [WRONG, RIGHT].map(|text| encode(&text.replace('\n', line_end)));
        std::fs::write(folder.0.path().join("a.dd"), wrong).unwrap();
        let outcome = folder.sem("check --fix a.dd");
        assert_eq!((outcome.status, &*outcome.err), (0, "a.dd: fixed 4 mistakes\n"));
        assert_eq!(std::fs::read(folder.0.path().join("a.dd")).unwrap(), right);
        assert_eq!(std::fs::read_dir(folder.0.path()).unwrap().count(), 1);
    }
}

#[test]
fn a_guess_is_reported_and_not_applied() {
    for text in ["begin var total: integer; totla := 1 end", "begin write((1 + 2 * 3) end"] {
        let folder = Folder::with(&[("a.mpas", text)]);
        let outcome = folder.sem("check --fix a.mpas");
        assert_eq!((outcome.status, &*outcome.err, &*folder.read("a.mpas")), (1, "", text));
    }
}

#[test]
fn standard_input_cannot_be_fixed() {
    Folder::with(&[]).sem("check --fix --lang eopl -").is_usage_error("standard input");
}
