//! The main command: read a model, compile it, write the job and sum it up.

use std::error::Error;
use std::path::{Path, PathBuf};

use clap::ValueHint;

use super::console::{self, ProgressMeter};
use super::flags::Flags;
use super::output::{self, Destination, JOB_FILE};
use crate::compile::{Compiled, compile};
use crate::job::Settings;
use crate::model;
use crate::views::{REPORT_FILE, report_page, summary};

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub(super) struct CutArgs {
    /// The model, as binary or ASCII STL; - is standard input
    #[arg(value_name = "MODEL.stl", required = true, value_hint = ValueHint::FilePath)]
    model: Option<PathBuf>,
    /// A folder for the job; or, for a job of one sheet, FILE.ngc or - [default: MODEL-job]
    #[arg(short, long, value_name = "DIR|FILE.ngc|-")]
    output: Option<PathBuf>,
    /// Print nothing but errors; the warnings are still in job.json and the report
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    flags: Flags,
}

pub(super) fn run(args: &CutArgs) -> Result<(), Box<dyn Error>> {
    let model = args.model.as_deref().expect("clap requires a model when there is no command");
    let settings = args.flags.settings()?;
    let destination = Destination::choose(args.output.as_deref(), model);

    let name = model::name(model);
    let compiled =
        compile_file(model, &settings, args.quiet).map_err(|cause| format!("{name}: {cause}"))?;
    let strays = write(&compiled, &settings, model, &destination)?;

    if !args.quiet {
        console::say(summary(&compiled.job, &name, &destination.to_string()));
        compiled.job.warnings.iter().for_each(console::warn);
        if !strays.is_empty() {
            console::warn(format_args!("not of this job, and left alone: {}", strays.join(", ")));
        }
        compiled.advice.iter().for_each(|advice| console::say(format_args!("advice: {advice}")));
    }
    Ok(())
}

fn compile_file(path: &Path, settings: &Settings, quiet: bool) -> Result<Compiled, Box<dyn Error>> {
    let progress = ProgressMeter::new(quiet);
    let model = model::read(path)?;
    let mut compiled = compile(model, settings, &|done, total| progress.show(done, total))?;
    compiled.job.warnings = compiled.warnings.iter().map(ToString::to_string).collect();
    Ok(compiled)
}

/// Returns the names of files beside the job that look like its sheets.
fn write(
    compiled: &Compiled,
    settings: &Settings,
    model: &Path,
    destination: &Destination,
) -> Result<Vec<String>, Box<dyn Error>> {
    match (destination, compiled.programs.as_slice()) {
        (Destination::Folder(folder), programs) => {
            let json = serde_json::to_string_pretty(&compiled.job)? + "\n";
            let title = model.file_name().map_or(model, Path::new);
            let report = report_page(compiled, &settings.cutter.machine, &model::name(title))?;
            let names = compiled.job.sheets.iter().map(|sheet| sheet.file.as_str());
            let mut files: Vec<_> = names.zip(programs.iter().map(String::as_bytes)).collect();
            files.extend([(JOB_FILE, json.as_bytes()), (REPORT_FILE, report.as_bytes())]);
            return Ok(output::write_folder(folder, &files)?);
        }
        (Destination::File(path), [program]) => output::write_file(path, program.as_bytes())?,
        (Destination::Stdout, [program]) => output::write_stdout(program.as_bytes())?,
        (_, programs) => Err(format!(
            "the job has {} sheets, and {destination} takes only one; give -o a folder, or make \
             the job smaller with --layers, or the sheet larger with --sheet",
            programs.len()
        ))?,
    }
    Ok(Vec::new())
}
