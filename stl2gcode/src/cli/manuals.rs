//! The `manuals` command: man pages and shell completions, made from the flags themselves.

use std::error::Error;
use std::path::PathBuf;

use clap::Command;
use clap_complete::{Generator, Shell};

use super::output::write_file;

#[derive(clap::Args)]
pub(super) struct ManualsArgs {
    /// The folder to write them to
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

pub(super) fn run(args: &ManualsArgs, mut program: Command) -> Result<(), Box<dyn Error>> {
    program.build();
    for command in [&program].into_iter().chain(program.get_subcommands()) {
        let (page, mut text) = (clap_mangen::Man::new(command.clone()), Vec::new());
        page.render(&mut text)?;
        write_file(&args.folder.join(page.get_filename()), &text)?;
    }
    let name = program.get_name().to_owned();
    for shell in [Shell::Bash, Shell::Zsh, Shell::Fish, Shell::PowerShell] {
        let mut text = Vec::new();
        clap_complete::generate(shell, &mut program, &name, &mut text);
        write_file(&args.folder.join(shell.file_name(&name)), &text)?;
    }
    Ok(())
}
