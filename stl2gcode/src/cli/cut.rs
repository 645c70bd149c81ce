//! The main command: read a model, compile it, write the job and sum it up.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

use clap::ValueHint;

use super::console::{self, ProgressMeter};
use super::disk::Disk;
use super::flags::Flags;
use super::input::{ObjectFlags, about, read_model};
use super::output::{self, Destination, JOB_FILE};
use super::saved::SavedJob;
use crate::compile::{Compiled, compile};
use crate::job::Settings;
use crate::model::{self, Model};
use crate::views::{
    PLAN_FILE, REPORT_FILE, is_unedited, object_line, plan_text, report_page, summary,
};

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub(super) struct CutArgs {
    /// The model, as STL, OBJ, 3MF or a wing file; - is standard input
    #[arg(value_name = "MODEL", required = true, value_hint = ValueHint::FilePath)]
    model: Option<PathBuf>,
    /// A folder for the job; or, for a job of one sheet, FILE.ngc or - [default: MODEL-job]
    #[arg(short, long, value_name = "DIR|FILE.ngc|-")]
    output: Option<PathBuf>,
    /// Print nothing but errors; the warnings are still in job.json and the report
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten, next_help_heading = "Objects")]
    objects: ObjectFlags,
    #[command(flatten)]
    flags: Flags,
}

pub(super) fn run(args: &CutArgs) -> Result<(), Box<dyn Error>> {
    let model = args.model.as_deref().expect("clap requires a model when there is no command");
    let plan = args.flags.plan.text()?;
    let mut settings = args.flags.plan.apply(plan.as_deref(), args.flags.settings()?)?;
    let destination = Destination::choose(args.output.as_deref(), model);
    if !settings.only_parts.is_empty() {
        spare_whole_job(&destination)?;
    }

    let (name, choice) = (model::name(model), args.objects.choice());
    let disk = Disk::default();
    let mut read = read_model(model, &choice, &disk)?;
    let opened = disk.read_files();
    let inputs = [args.flags.inputs(), opened.iter().map(PathBuf::as_path).collect()].concat();
    if let Destination::File(path) = &destination {
        output::spare_inputs(&inputs, [path])?;
    }

    let objects = object_line(&read, !choice.is_everything());
    if let Some((size, warning)) = read.unit.map(|unit| args.flags.size_in(unit)) {
        settings.size = size;
        read.warnings.extend(warning);
    }
    let mut compiled = compile_model(read, &settings, args.quiet).map_err(about(model))?;
    compiled.job.objects = choice;
    let remarks = write(&compiled, &settings, plan, model, &inputs, &destination)?;

    if !args.quiet {
        console::say(summary(
            &compiled.job,
            &settings.cutter.machine,
            &name,
            &destination.to_string(),
        ));
        objects.into_iter().for_each(console::say);
        compiled.job.warnings.iter().for_each(console::warn);
        remarks.iter().for_each(console::warn);
        compiled.advice.iter().for_each(|advice| console::say(format_args!("advice: {advice}")));
    }
    Ok(())
}

fn compile_model(model: Model, settings: &Settings, quiet: bool) -> Result<Compiled, String> {
    let progress = ProgressMeter::new(quiet);
    let compiled = compile(model, settings, &|done, total| progress.show(done, total));
    let mut compiled = compiled.map_err(|refusal| refusal.to_string())?;
    compiled.job.warnings = compiled.warnings.iter().map(ToString::to_string).collect();
    Ok(compiled)
}

/// Refuses to put a few parts in the place of a whole job.
fn spare_whole_job(destination: &Destination) -> Result<(), String> {
    let Destination::Folder(folder) = destination else { return Ok(()) };
    match SavedJob::open(folder) {
        Ok(saved) if saved.job.some_parts => Ok(()),
        _ if !folder.join(JOB_FILE).exists() => Ok(()),
        _ => Err(format!(
            "{destination} holds a whole job, which these --parts would replace; give -o another folder"
        )),
    }
}

/// The name under which to keep the folder's plan, and its text, if its owner has edited it.
fn edited_plan(folder: &Path) -> Option<(String, Vec<u8>)> {
    let text = fs::read(folder.join(PLAN_FILE)).ok()?;
    let is_free = |name: &String| fs::read(folder.join(name)).ok().is_none_or(|kept| kept == text);
    let name = (1..).map(|number| format!("plan-edited-{number}.toml")).find(is_free)?;
    (!str::from_utf8(&text).is_ok_and(is_unedited)).then_some((name, text))
}

/// Returns what there is to say of the folder's other files.
fn write(
    compiled: &Compiled,
    settings: &Settings,
    given_plan: Option<String>,
    model: &Path,
    inputs: &[&Path],
    destination: &Destination,
) -> Result<Vec<String>, Box<dyn Error>> {
    let alone = |program| compiled.job.embedded_in(program);
    match (destination, compiled.programs.as_slice()) {
        (Destination::Folder(folder), programs) => {
            let title = model::name(model.file_name().map_or(model, Path::new));
            let (json, report) = rayon::join(
                || serde_json::to_string_pretty(&compiled.job),
                || report_page(compiled, &settings.cutter.machine, &title),
            );
            let (json, report) = (json? + "\n", report.map_err(|error| error as Box<dyn Error>)?);
            let is_planned_anew = compiled.plan.is_some() && given_plan.is_none();
            let edited = is_planned_anew.then(|| edited_plan(folder)).flatten();
            // A plan that was given is kept as it is, with its owner's comments.
            let plan = given_plan.or(compiled.plan.as_ref().map(|plan| plan_text(plan, settings)));
            let names = compiled.job.sheets.iter().map(|sheet| sheet.file.as_str());
            let mut files: Vec<_> = names.zip(programs.iter().map(String::as_bytes)).collect();
            files.extend([(JOB_FILE, json.as_bytes()), (REPORT_FILE, report.as_bytes())]);
            files.extend(plan.as_ref().map(|text| (PLAN_FILE, text.as_bytes())));
            files.extend(edited.as_ref().map(|(name, text)| (name.as_str(), &text[..])));
            output::spare_inputs(inputs, output::replaced_files(folder, &files))?;
            let strays = output::write_folder(folder, &files)?;
            let kept = edited.map(|(name, _)| {
                format!("the folder's edited plan was not followed, and is kept as {name}; give it to --plan to follow it")
            });
            return Ok(strays.into_iter().chain(kept).collect());
        }
        (Destination::File(path), [program]) => {
            output::write_file(path, alone(program)?.as_bytes())?
        }
        (Destination::Stdout, [program]) => output::write_stdout(alone(program)?.as_bytes())?,
        (_, programs) => Err(format!(
            "the job has {} sheets, and {destination} takes only one; give -o a folder, or make \
             the job smaller with --layers, or the sheet larger with --sheet",
            programs.len()
        ))?,
    }
    Ok(Vec::new())
}
