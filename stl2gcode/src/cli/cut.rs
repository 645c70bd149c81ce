//! The main command: make a project of the arguments, compile it, write the job and sum it up.

use std::error::Error;
use std::fs;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf, is_separator};

use clap::ValueHint;
use clap::error::ErrorKind;

use super::console::{self, ProgressMeter};
use super::disk::Disk;
use super::flags::Flags;
use super::output::{self, Destination};
use super::over::over;
use super::{depfile, way};
use crate::api::PIPED;
use crate::project::PROJECT_FILE;
use crate::views::PLAN_FILE;
use crate::{Files, Job, Project, compile};

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub(super) struct CutArgs {
    /// The model, as STL, OBJ, 3MF, glTF, a wing file or a drawing; or a project file; - is standard input
    #[arg(value_name = "MODEL", required = true, value_hint = ValueHint::FilePath)]
    model: Option<PathBuf>,
    /// A folder for the job; or, for a job of one sheet, FILE.ngc or - [default: MODEL-job]
    #[arg(short, long, value_name = "DIR|FILE.ngc|-")]
    output: Option<PathBuf>,
    /// Also write a rule for make, which names every file that was read
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    depfile: Option<PathBuf>,
    /// Print only errors, and what became of your files; the warnings are still in the report
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    flags: Flags,
}

pub(super) fn run(args: &CutArgs) -> Result<(), Box<dyn Error>> {
    let named = args.model.as_deref().expect("clap requires a model when there is no command");
    let disk = Disk::default();
    let project = args.project(named, &disk)?;
    // Every job's own project has the same name.
    let titled = if named.ends_with(PROJECT_FILE) { &project.model } else { named };
    let destination = Destination::choose(project.output.as_deref(), titled);
    let rule =
        project.depfile.as_deref().map(|path| depfile::target(&destination).map(|own| (path, own)));
    let rule = rule.transpose()?;

    let meter = ProgressMeter::new(project.quiet);
    let job = compile(&project, &disk, |share| {
        meter.show(share);
        ControlFlow::Continue(())
    })?;
    drop(meter);
    let inputs: Vec<&Path> = job.inputs().collect();
    project.depfile.iter().try_for_each(|path| depfile::spare(path, &job, &destination))?;
    let remarks = write(&job, &destination)?;
    if let Some((path, target)) = rule {
        let lasting = inputs.into_iter().filter(|input| !disk.is_stream(input));
        output::write_file(path, depfile::rule(&target, lasting).as_bytes())?;
    }

    if !project.quiet {
        console::say(format_args!("{}\nwritten  {destination}", job.summary()));
        job.warnings_in_brief().iter().for_each(console::warn);
        job.advice().iter().for_each(|advice| console::say(format_args!("advice: {advice}")));
    }
    remarks.iter().for_each(console::warn);
    Ok(())
}

impl CutArgs {
    /// The flags over the project file, or over the defaults if a model is `named`.
    fn project(&self, named: &Path, disk: &Disk) -> Result<Project, Box<dyn Error>> {
        let mut project = Project::read(named, disk)?;
        self.flags.lay_over(&mut project);
        over(&self.output, &mut project.output);
        over(&self.depfile, &mut project.depfile);
        over(&self.quiet, &mut project.quiet);
        project.validate().map_err(|why| clap::Error::raw(ErrorKind::ValueValidation, why))?;
        Ok(project)
    }
}

/// Returns what there is to say of the folder's other files.
fn write(job: &Job, destination: &Destination) -> Result<Vec<String>, Box<dyn Error>> {
    let alone = || {
        job.as_one_file().ok_or(format!(
            "the job has {} sheets, and {destination} takes only one; give -o a folder, or a larger \
             --sheet",
            job.sheets().len()
        ))
    };
    match destination {
        Destination::Folder(folder) => return write_folder(job, folder),
        Destination::File(path) => {
            output::spare_inputs(&Vec::from_iter(job.inputs()), [path])?;
            output::write_file(path, alone()?.as_bytes())?;
        }
        Destination::Stdout => output::write_stdout(alone()?.as_bytes())?,
    }
    Ok(Vec::new())
}

fn write_folder(job: &Job, folder: &Path) -> Result<Vec<String>, Box<dyn Error>> {
    let mut files = job.files(|input| way::between(folder, input))?;
    let mut others = Vec::new();
    // A job may be made again from its folder's own files. Those that it does not write stay.
    for input in job.inputs() {
        let name = way::between(folder, input).to_string_lossy().into_owned();
        if ![PLAN_FILE, PROJECT_FILE].contains(&name.as_str()) && !name.starts_with(PIPED) {
            others.push(input);
        } else if files.iter().all(|(own, _)| *own != name) && !name.contains(is_separator) {
            files.insert(0, (name, fs::read(input)?));
        }
    }
    let files = Vec::from_iter(files.iter().map(|(name, bytes)| (name.as_str(), &bytes[..])));
    output::spare_inputs(&others, output::replaced_files(folder, &files))?;
    Ok(output::write_folder(folder, &files)?)
}
