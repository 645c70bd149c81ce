//! Says what was meant, when a word that is no command or no model was taken for one.

use std::ffi::OsStr;
use std::path::Path;

use clap::Command;
use clap::error::{ContextKind, ErrorKind};

/// What people expect the main command to be called.
const VERBS: [&str; 5] = ["cut", "slice", "compile", "build", "run"];

/// `first` is the first argument of a command line that has failed.
pub(super) fn tip(program: &Command, first: &OsStr) -> Option<String> {
    let typed =
        first.to_str().filter(|word| word.bytes().all(|byte| byte.is_ascii_alphabetic()))?;
    let names = || program.get_subcommands().map(Command::get_name);
    if Path::new(first).is_file() || names().any(|name| name == typed) {
        return None;
    }
    let word = typed.to_lowercase();
    let meant = match gcode_spec::meant(typed, names()) {
        Some(name) => name.into(),
        None if word == "help" || word == "version" => format!("--{word}"),
        None if VERBS.contains(&word.as_str()) => "MODEL, with the model first".into(),
        None => return None,
    };
    Some(format!("  help: there is no command `{typed}`; did you mean: stl2gcode {meant}"))
}

/// clap calls any word after the model a subcommand.
pub(super) fn reworded(error: clap::Error, program: &Command, first: &OsStr) -> clap::Error {
    let word = match (error.kind(), error.get(ContextKind::InvalidSubcommand)) {
        (ErrorKind::ArgumentConflict, Some(word)) => word.to_string(),
        _ => return error,
    };
    let message = if program.find_subcommand(&word).is_some() {
        format!("the command `{word}` must come first, as in: stl2gcode {word} ...")
    } else if tip(program, first).is_some() {
        format!("`{}` is no command and no model's file", first.display())
    } else {
        format!(
            "`{word}` is one word too many: stl2gcode takes one model at a time\n  help: give the \
             output after -o, put a name with spaces in double quotes, and put a command such as \
             `check` before any flag"
        )
    };
    clap::Error::raw(ErrorKind::UnknownArgument, message)
}
