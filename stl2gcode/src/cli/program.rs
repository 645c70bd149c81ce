//! What the commands that write one program have in common.

use std::error::Error;
use std::path::{Path, PathBuf};

use clap::ValueHint;
use gcode_spec::{Diagnostic, Interpreter, Machine, Overrides};

use super::console;
use super::disk::Disk;
use super::flags::Accept;
use super::input::about;
use super::output::{spare_inputs, write_file};
use crate::job::{Warning, overrule};
use crate::model::{self, Files, Source};
use crate::programs::Written;
use crate::views::duration;

#[derive(clap::Args)]
pub(super) struct Delivery {
    /// Where to write the G-code; - is standard output
    #[arg(short, long, value_name = "FILE.ngc|-", value_hint = ValueHint::FilePath)]
    output: PathBuf,
    #[command(flatten)]
    pub(super) accept: Accept,
}

impl Delivery {
    /// Writes the program, unless a warning refuses it or it would replace a file that was read.
    pub(super) fn write(
        &self,
        Written { text, seconds }: &Written,
        warnings: &[Warning],
        machine: &Machine,
        disk: &Disk,
    ) -> Result<(), Box<dyn Error>> {
        overrule(warnings, &self.accept.accept).map_err(|why| format!("the program: {why}"))?;
        let inputs = disk.read_files();
        spare_inputs(&Vec::from_iter(inputs.iter().map(PathBuf::as_path)), [&self.output])?;
        write_file(&self.output, text.as_bytes())?;
        warnings.iter().for_each(console::warn);
        row("time", format_args!("{}, on the {} machine", duration(*seconds), machine.name));
        machine.heat_set_up().into_iter().for_each(|settings| row("heat", settings));
        if self.output.as_os_str() != "-" {
            row("written", self.output.display());
        }
        Ok(())
    }
}

/// One line of a summary.
pub(super) fn row(label: &str, text: impl std::fmt::Display) {
    console::say(format_args!("{label:<8} {text}"));
}

/// The G-code at `path`, read up to its first move.
pub(super) fn open(
    path: &Path,
    machine: &Machine,
    overrides: Overrides,
    disk: &Disk,
) -> Result<Result<Interpreter<Box<dyn Source>>, Diagnostic>, String> {
    let source = disk.open(path).map_err(|why| format!("cannot read the file: {why}"));
    Ok(Interpreter::new(&model::name(path), source.map_err(about(path))?, machine, overrides))
}
