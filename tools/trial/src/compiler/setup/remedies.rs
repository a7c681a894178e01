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

/// Each remedy alone.
pub(super) fn singles(compiler: &Compiler, probes: &Probes) -> Vec<Delivery> {
    let file = || Delivery { adds_file: !compiler.command.takes_a_file(), ..Delivery::default() };
    let folders = || folders_in(compiler.command.origin());
    vec![
        file(),
        Delivery { adds_output: true, ..file() },
        Delivery { folders: folders(), ..Delivery::default() },
        Delivery { renames_main: probes.may_rename_main(), ..Delivery::default() },
        Delivery { is_bare: true, ..file() },
        Delivery { named_after: naming(Class::Main, probes), ..file() },
        Delivery { named_after: naming(Class::First, probes), ..file() },
        Delivery { extension: Some("txt"), ..file() },
        Delivery { extension: Some("txt"), is_bare: true, folders: folders(), ..file() },
    ]
}

/// The remedies that do no harm, all together, without an output file and with one.
pub(super) fn combined(compiler: &Compiler, probes: &Probes) -> [Delivery; 2] {
    [false, true].map(|adds_output| Delivery {
        adds_file: !compiler.command.takes_a_file(),
        adds_output,
        is_bare: true,
        named_after: naming(Class::Main, probes),
        folders: folders_in(compiler.command.origin()),
        ..Delivery::default()
    })
}

/// A way of naming the file, if the language has classes.
fn naming(class: Class, probes: &Probes) -> Option<Class> {
    class.name_in(&probes.simplest()).map(|_| class)
}

/// What may help where a program is accepted, but cannot be run. Some compilers only check a
/// program unless they are given an output file.
pub(super) fn for_running(delivery: &Delivery, probes: &Probes) -> Vec<Delivery> {
    let with_output = Delivery { adds_output: true, ..delivery.clone() };
    let renaming = Delivery { renames_main: probes.may_rename_main(), ..delivery.clone() };
    [with_output, renaming].into_iter().filter(|other| other != delivery).collect()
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
