//! `stl2gcode check`: simulate a job and compare it with its model.

use std::error::Error;
use std::path::PathBuf;

use clap::ValueHint;
use rayon::prelude::*;

use super::disk::Disk;
use super::flags::{Accept, Limit};
use super::input::{about, as_made, read_model};
use super::saved::SavedJob;
use super::{console, output};
use crate::job::{Kind, ObjectChoice, overrule};
use crate::verify::verify_job;
use crate::views::Figures;

const EXAMPLES: &str = "\
Examples:
  stl2gcode check fuselage
  stl2gcode check fuselage --json > figures.json
  stl2gcode check fin.ngc fin.stl

Exit status: 0 no fault, 1 a fault or an unreadable job, 2 usage.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct CheckArgs {
    /// The folder that holds job.json and the sheets, or a job that was written as one file
    #[arg(value_name = "JOB_DIR|FILE.ngc", value_hint = ValueHint::AnyPath)]
    job: PathBuf,
    /// The model that the job was made from; - is standard input [default: the one that it notes]
    #[arg(value_name = "MODEL", value_hint = ValueHint::FilePath)]
    model: Option<PathBuf>,
    #[command(flatten)]
    accept: Accept,
    #[command(flatten)]
    limit: Limit,
    /// Print the figures and the faults as JSON
    #[arg(long)]
    json: bool,
    /// Print nothing but faults, and the JSON if that is asked for
    #[arg(short, long)]
    quiet: bool,
}

pub(super) fn run(args: &CheckArgs) -> Result<(), Box<dyn Error>> {
    let saved = SavedJob::open(&args.job)?;
    let named = args.model.clone().or(saved.model()).ok_or_else(|| {
        let job = args.job.display();
        format!(
            "{job} does not note where its model is; name it, as in `stl2gcode check {job} MODEL`"
        )
    })?;
    let mut model = read_model(&named, &ObjectChoice::default(), &Disk::default())?;
    // A file without those names may be the chosen objects alone, and is then compared as it is.
    let _ = model.choose(&saved.job.objects);
    let job = as_made(&mut model, &saved.job).map_err(about(&named))?;
    let readings = saved.job.sheets.par_iter().map(|sheet| saved.reading(sheet)).collect();
    let findings = verify_job(&job, &saved.cutter, readings, model);
    // What was accepted for the job still is, but a new limit asks anew.
    let (limit, mut accepted) = (args.limit.max_error, saved.job.accepted.clone());
    accepted.retain(|&kind| kind != Kind::TooFar || limit.is_none());
    accepted.extend(&args.accept.accept);
    let figures =
        Figures::new(&saved.job, &findings, limit.unwrap_or(saved.job.limit()), &accepted);

    if args.json {
        output::write_stdout((serde_json::to_string_pretty(&figures)? + "\n").as_bytes())?;
    } else if !args.quiet {
        output::write_stdout(figures.to_string().as_bytes())?;
    }
    if !args.quiet {
        figures.warnings.iter().for_each(console::warn);
    }
    for fault in figures.faults() {
        console::say(format_args!("fault: {fault}"));
    }
    let job = args.job.display();
    overrule(&saved.cutter.doubts(), &accepted).map_err(|why| format!("{job}: {why}"))?;
    match figures.faults().len() {
        0 if args.quiet || args.json => {}
        0 => console::say(format_args!("{job} has no fault")),
        1 => Err(format!("{job} has a fault: do not cut it"))?,
        count => Err(format!("{job} has {count} faults: do not cut it"))?,
    }
    Ok(())
}
