//! `stl2gcode preview`: draw a program, or a job's parts.

use std::error::Error;
use std::path::{Path, PathBuf};

use clap::ValueHint;
use clap::error::ErrorKind;
use gcode_spec::{Axes, Machine, Overrides, Planes, Towers};

use super::saved::SavedJob;
use super::values;
use super::{console, output};
use crate::ruled::Part;
use crate::views::{Paper, Preview, assembled_stl, counted, templates_pdf};

const EXAMPLES: &str = "\
Examples:
  Watch a cut before making it:
    stl2gcode preview fuselage/sheet-01.ngc -o sheet-01.html
  The surface that another program's file cuts in a 400 mm block, between towers:
    stl2gcode preview wing.nc --axes XYUZ --towers 600,100 --thickness 400 -o wing.stl
  A job's parts glued together, and paper templates for cutting them by hand:
    stl2gcode preview fuselage -o assembled.stl
    stl2gcode preview fuselage -o templates.pdf --paper letter";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct PreviewArgs {
    /// G-code from any program, or the folder of a job
    #[arg(value_name = "FILE.ngc|JOB_DIR", value_hint = ValueHint::AnyPath)]
    input: PathBuf,
    /// Of G-code: .html, .svg or .stl. Of a job: .stl or .pdf [default: FILE.html]
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// The machine whose letters, feed rule and towers the G-code is for
    #[arg(long, value_name = "NAME|FILE", default_value = "generic")]
    machine: PathBuf,
    /// The letters of one end's horizontal and vertical axes, then of the other's
    #[arg(long, value_name = "XYUZ")]
    axes: Option<Axes>,
    /// The heights of the planes of XY and UV in mm; the foam begins at 0
    #[arg(long, value_name = "XY_Z,UV_Z", allow_hyphen_values = true)]
    planes: Option<Planes>,
    /// From the XY tower to the UV tower, and from the XY tower to the foam's near face, in mm
    #[arg(long, value_name = "SPAN,GAP", conflicts_with = "planes")]
    towers: Option<Towers>,
    /// Of the foam in mm, to draw the cut on its faces
    #[arg(long, value_name = "MM", value_parser = values::length)]
    thickness: Option<f64>,
    /// For the templates
    #[arg(long, value_enum, ignore_case = true, default_value = "a4")]
    paper: Paper,
    /// Print nothing but errors
    #[arg(short, long)]
    quiet: bool,
}

/// The contents of the output, what they are, and the warnings.
type Drawing = (Vec<u8>, String, Vec<String>);

pub(super) fn run(args: &PreviewArgs) -> Result<(), Box<dyn Error>> {
    let is_job = args.input.is_dir() || ending(&args.input) == "json";
    let beside = || (!is_job).then(|| args.input.with_extension("html"));
    let path = args.output.clone().or_else(beside).unwrap_or_default();
    if path
        .canonicalize()
        .is_ok_and(|path| args.input.canonicalize().is_ok_and(|input| input == path))
    {
        return Err(misuse("-o names the input itself"));
    }
    let (contents, what, warnings) =
        if is_job { of_job(args, &ending(&path))? } else { of_program(args, &ending(&path))? };
    output::write_file(&path, &contents)?;
    if !args.quiet {
        warnings.iter().for_each(console::warn);
        console::say(format_args!("written  {}: {what}", path.display()));
    }
    Ok(())
}

fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn misuse(message: &str) -> Box<dyn Error> {
    clap::Error::raw(ErrorKind::InvalidValue, message).into()
}

fn of_program(args: &PreviewArgs, form: &str) -> Result<Drawing, Box<dyn Error>> {
    let (draw, what): (fn(&Preview) -> Vec<u8>, _) = match form {
        "html" | "htm" => (|preview| preview.html().into(), "the cut, to play in a browser"),
        "svg" => (|preview| preview.svg().into(), "the paths of the wire's ends, at full size"),
        "stl" => (Preview::stl, "the surface that the wire sweeps"),
        "pdf" => {
            return Err(misuse("templates are made from a job: give its folder, not one sheet"));
        }
        _ => return Err(misuse("for G-code, -o must end in .html, .svg or .stl")),
    };
    let machine = Machine::load(&args.machine)?;
    let planes = args.planes.or(args
        .towers
        .map(|Towers { span, gap, .. }| Planes { xy_z: 0.0 - gap, uv_z: span - gap }));
    let preview = Preview::open(
        &args.input,
        &machine,
        Overrides { axes: args.axes, planes },
        args.thickness,
    )?;
    Ok((draw(&preview), what.into(), preview.warnings))
}

fn of_job(args: &PreviewArgs, form: &str) -> Result<Drawing, Box<dyn Error>> {
    if !matches!(form, "stl" | "pdf") {
        return Err(misuse(
            "for a job, give -o FILE.stl or -o FILE.pdf; its page is the report.html in its folder",
        ));
    }
    if args.axes.is_some()
        || args.planes.is_some()
        || args.towers.is_some()
        || args.thickness.is_some()
    {
        return Err(misuse(
            "--axes, --planes, --towers and --thickness describe G-code; a job knows its own",
        ));
    }
    let saved = SavedJob::open(&args.input)?;
    let mut parts: Vec<Part> = saved.job.parts().map(|(entry, sheet)| entry.part(sheet)).collect();
    parts.sort_by_key(|part| part.id);
    if parts.is_empty() || parts.iter().any(|part| part.loops().is_empty()) {
        Err(format!(
            "{}: job.json does not give its parts' loops; make the job again",
            args.input.display()
        ))?;
    }
    let count = counted(parts.len(), "part");
    if form == "stl" {
        return Ok((assembled_stl(&saved.job, &parts), format!("{count}, assembled"), Vec::new()));
    }
    let (pdf, pages) = templates_pdf(&saved.job, &parts, &saved.name(), args.paper)?;
    Ok((pdf, format!("templates of {count} on {}", counted(pages, "page")), Vec::new()))
}
