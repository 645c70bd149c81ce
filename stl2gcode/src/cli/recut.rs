//! `stl2gcode recut`: a job's parts again, from its `job.json` alone.

use std::error::Error;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use clap::ValueHint;
use gcode_spec::Machine;

use super::console::{self, ProgressMeter};
use super::disk::Disk;
use super::flags::Accept;
use super::input::about;
use super::machine::{Choice, Pace};
use super::output::{self, Destination};
use super::program::row;
use super::saved::SavedJob;
use super::way;
use crate::compile::Compiled;
use crate::job::{Cutter, JOB_FILE, Job, JobFile, Kind, Progress, sha256_of};
use crate::project::values;
use crate::recut::{Recut, recut};
use crate::views::{NamedBytes, gravity, in_brief, recut_summary, report_files, totals};
use crate::{Files, Project};

const EXAMPLES: &str = "\
Examples:
  A broken part, from an offcut:
    stl2gcode recut yak-job wing-left-01a --sheet 400x150 -o spare
  The whole job, with the kerf that you have measured:
    stl2gcode recut yak-job --kerf 1.9 -o yak-again";

const UNMEASURED: &str = "these parts are cut again from another job, whose figures of the fit these \
                          are; the model was not read, so the picture has no colours";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("machine", |arg| arg.help("Another machine, with its own kerf and speed [default: the job's]")))]
pub(super) struct RecutArgs {
    /// The job's folder or its job.json, or a job that was written as one file
    #[arg(value_name = "JOB", value_hint = ValueHint::AnyPath)]
    job: PathBuf,
    /// The parts to cut, by their names in the report [default: all]
    #[arg(value_name = "PART", value_delimiter = ',')]
    parts: Vec<String>,
    /// A folder for the new job; or, for one sheet, FILE.ngc or -
    #[arg(short, long, value_name = "DIR|FILE.ngc|-")]
    output: PathBuf,
    /// Width and height of the foam in mm, as the wire sees it [default: the job's]
    #[arg(long, value_name = "WxH", value_parser = values::sheet, allow_hyphen_values = true)]
    sheet: Option<[f64; 2]>,
    #[command(flatten)]
    accept: Accept,
    #[command(flatten, next_help_heading = "Machine")]
    choice: Choice,
    #[command(flatten)]
    pace: Pace,
}

pub(super) fn run(args: &RecutArgs) -> Result<(), Box<dyn Error>> {
    let (saved, disk) = (SavedJob::open(&args.job)?, Disk::default());
    saved.note_as_read(&disk);
    let mut project = Project::default();
    args.choice.lay_over(&mut project);
    args.pace.lay_over(&mut project);
    let is_same_cutter = project == Project::default();
    project.sheet = Some(args.sheet.unwrap_or(saved.cutter.machine.sheet));
    let cutter = cutter(&project, &saved, &disk)?;

    // An alarm was accepted for one machine only.
    let mut accept = saved.job.accepted.clone();
    accept.retain(|&kind| kind != Kind::HotOnAlarm || project.machine.is_none());
    accept.extend(&args.accept.accept);
    let (names, title, has_sheet) = (&args.parts, &saved.title(), args.sheet.is_some());
    let asked = Recut { names, title, cutter: &cutter, is_same_cutter, has_sheet, accept: &accept };
    let meter = ProgressMeter::new(false);
    let show = |share| {
        meter.show(share);
        ControlFlow::Continue(())
    };
    let mut compiled = recut(&saved.job, &asked, Progress::new(&show)).map_err(about(&args.job))?;
    drop(meter);
    compiled.warnings.sort_by_key(gravity);
    compiled.job.warnings = compiled.warnings.iter().map(ToString::to_string).collect();
    compiled.job.totals = totals(&compiled.job);

    let destination = Destination::choose(Some(&args.output), &args.job);
    let summary = recut_summary(&compiled.job, &saved.job, &cutter.machine);
    let warnings = in_brief(&compiled.warnings);
    let remarks = write(compiled, &saved, &cutter.machine, &destination, &disk)?;
    summary.into_iter().for_each(|(label, text)| row(label, text));
    row("written", destination);
    warnings.iter().chain(&remarks).for_each(console::warn);
    Ok(())
}

fn cutter(project: &Project, saved: &SavedJob, disk: &Disk) -> Result<Cutter, Box<dyn Error>> {
    let mut machine = match &project.machine {
        Some(path) => {
            let (mut machine, own) =
                (Machine::open(path, |it| disk.open(it))?, &saved.cutter.machine);
            // The job may have had its towers from a flag.
            machine.towers = machine.towers.or(own.towers.filter(|_| own.name == machine.name));
            machine
        }
        None => saved.machine()?,
    };
    // A job from before the wire's growth had a limit has none between its own towers only.
    machine.max_wire_growth.take_if(|mm| mm.is_infinite() && project.towers.is_some());
    project.cutter_on(machine)
}

/// Returns what there is to say of the folder's other files.
fn write(
    mut compiled: Compiled,
    saved: &SavedJob,
    machine: &Machine,
    destination: &Destination,
    disk: &Disk,
) -> Result<Vec<String>, Box<dyn Error>> {
    let inputs = disk.read_files();
    let inputs = Vec::from_iter(inputs.iter().map(PathBuf::as_path));
    let file = match destination {
        Destination::Folder(folder) => {
            compiled.job.inputs = saved.inputs_from(|input| way::between(folder, input));
            let files = files(compiled, machine, &saved.title())?;
            let files = Vec::from_iter(files.iter().map(|(name, bytes)| (&**name, &**bytes)));
            output::spare_inputs(&inputs, output::replaced_files(folder, &files))?;
            return Ok(output::write_folder(folder, &files)?);
        }
        Destination::File(path) => path,
        Destination::Stdout => Path::new("-"),
    };
    let [program] = &compiled.programs[..] else {
        let count = compiled.programs.len();
        Err(format!(
            "these parts take {count} sheets, and {destination} only one; give -o a folder"
        ))?
    };
    output::spare_inputs(&inputs, [file])?;
    let job = Job { inputs: Vec::new(), outputs: Vec::new(), ..compiled.job };
    output::write_file(file, job.embedded_in(program)?.as_bytes())?;
    Ok(Vec::new())
}

/// The name and the bytes of the sheets, the report, its templates and `job.json`.
fn files(
    mut compiled: Compiled,
    machine: &Machine,
    title: &str,
) -> Result<Vec<NamedBytes>, Box<dyn Error>> {
    let mut job = compiled.job.clone();
    compiled.job.warnings.push(UNMEASURED.into());
    let report = report_files(&compiled, machine, title).map_err(|why| why.to_string())?;
    let names = job.sheets.iter().map(|sheet| sheet.file.clone());
    let mut files =
        Vec::from_iter(names.zip(compiled.programs.into_iter().map(Vec::from)).chain(report));
    let written =
        |(name, bytes): &NamedBytes| JobFile { file: name.clone(), sha256: sha256_of(&[bytes]) };
    job.outputs = files.iter().map(written).collect();
    files.push((JOB_FILE.into(), (serde_json::to_string_pretty(&job)? + "\n").into()));
    Ok(files)
}
