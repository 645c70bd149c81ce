//! Guesses the command that was meant, when a word that is none was taken for a model.

use std::ffi::OsStr;
use std::path::Path;

use clap::Command;

/// What people expect the main command to be called.
const VERBS: [&str; 6] = ["cut", "slice", "compile", "convert", "build", "run"];

/// `first` is the first argument of a command line that has failed.
pub(super) fn tip(program: &Command, first: &OsStr) -> Option<String> {
    let typed =
        first.to_str().filter(|word| word.bytes().all(|byte| byte.is_ascii_alphabetic()))?;
    let names = || program.get_subcommands().map(Command::get_name);
    if Path::new(first).is_file() || names().any(|name| name == typed) {
        return None;
    }
    let word = typed.to_lowercase();
    let slips = |name: &&str| strsim::damerau_levenshtein(&word, name);
    let is_near =
        |name: &&str| slips(name) <= name.len() / 3 || (word.len() >= 3 && name.starts_with(&word));
    let meant = match names().filter(is_near).min_by_key(slips) {
        Some(name) => name.into(),
        None if word == "help" || word == "version" => format!("--{word}"),
        None if VERBS.contains(&word.as_str()) => "MODEL, with the model first".into(),
        None => return None,
    };
    Some(format!("  help: there is no command `{typed}`; did you mean: stl2gcode {meant}"))
}
