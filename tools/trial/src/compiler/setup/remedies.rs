//! Other ways to hand over a program, for a compiler that fails on a valid one.

use std::path::{Component, Path};

use walkdir::WalkDir;

use super::probes::Probes;
use crate::compiler::Compiler;
use crate::compiler::answer::{Answer, relative};
use crate::compiler::delivery::{Class, Delivery};
use crate::compiler::pattern::Fixed;

/// How many of the user's folders are copied, and from how deep.
const MOST_FOLDERS: usize = 200;
const DEEPEST: usize = 3;

/// The folder of a path, outside the lines of a trace that name the compiler's own source.
static FOLDER: Fixed = Fixed::new(r#"(?:^|[\s'"`‘(])((?:[\w.-]+[/\\]+)+)"#);
static SOURCE_LINE: Fixed = Fixed::new(r#"^\s+(at |File ").*"#);

/// Each remedy alone, and then several together.
pub(super) fn all(compiler: &Compiler, probes: &Probes) -> Vec<Delivery> {
    let (plain, folders) = (Delivery::default, folders_in(compiler.command.origin()));
    let adds_file = !compiler.command.takes_a_file();
    let named_after = Class::Main.name_in(&probes.simplest()).map(|_| Class::Main);
    let file = || Delivery { adds_file, ..plain() };
    let bare = || Delivery { is_bare: true, ..file() };
    let several = || Delivery { adds_output: true, folders: folders.clone(), ..bare() };
    vec![
        file(),
        Delivery { adds_output: true, ..file() },
        Delivery { folders: folders.clone(), ..plain() },
        Delivery { renames_main: probes.may_rename_main(), ..plain() },
        bare(),
        Delivery { named_after, ..file() },
        Delivery { named_after: named_after.and(Some(Class::First)), ..file() },
        Delivery { extension: Some("txt"), ..file() },
        Delivery { named_after, folders: folders.clone(), ..bare() },
        Delivery { extension: Some("txt"), folders: folders.clone(), ..bare() },
        Delivery { named_after, ..several() },
        Delivery { extension: Some("txt"), ..several() },
    ]
}

/// What may help where a program is accepted, but cannot be run. Some compilers only check a
/// program unless they are given an output file.
pub(super) fn for_running(delivery: &Delivery, probes: &Probes, answer: &Answer) -> Vec<Delivery> {
    let with_output = Delivery { adds_output: true, ..delivery.clone() };
    let renaming = Delivery { renames_main: true, ..delivery.clone() };
    let all = [(answer.files.is_empty(), with_output), (probes.may_rename_main(), renaming)];
    all.into_iter().filter(|(may_help, it)| *may_help && it != delivery).map(|(_, it)| it).collect()
}

/// The same delivery with the folders that a complaint names, if it names a new one. Only paths
/// that stay inside the scratch folder count.
pub(super) fn with_missing_folders(delivery: &Delivery, answer: &Answer) -> Option<Delivery> {
    let complaint = SOURCE_LINE.replace(&answer.printed, "");
    let inside = |path: &str| {
        let path = path.replace('\\', "/");
        let parts = Path::new(&path).components().filter(|part| *part != Component::CurDir);
        let name = |part| if let Component::Normal(name) = part { name.to_str() } else { None };
        Some(parts.map(name).collect::<Option<Vec<_>>>()?.join("/"))
    };
    let named = FOLDER.groups(&complaint).into_iter().filter_map(inside);
    let is_new = |folder: &String| !folder.is_empty() && !delivery.folders.contains(folder);
    let new: sem_core::Set<_> = named.filter(is_new).take(4).collect();
    let folders = delivery.folders.iter().chain(&new).cloned().collect();
    (!new.is_empty()).then(|| Delivery { folders, ..delivery.clone() })
}

/// The folders in a folder, the nearest first.
fn folders_in(origin: &Path) -> Vec<String> {
    let at_depth = |depth| {
        let is_plain = |entry: &walkdir::DirEntry| {
            let is_hidden =
                entry.depth() > 0 && entry.file_name().as_encoded_bytes().starts_with(b".");
            entry.file_type().is_dir() && !is_hidden
        };
        let walk = WalkDir::new(origin).max_depth(depth).sort_by_file_name().into_iter();
        walk.filter_entry(is_plain).flatten().filter(move |entry| entry.depth() == depth)
    };
    let entries = (1..=DEEPEST).flat_map(at_depth).take(MOST_FOLDERS);
    entries.filter_map(|entry| relative(entry.path(), origin)).collect()
}
