//! `stl2gcode preview`: draw a program, a job's parts, or a model with its fittings.

use std::error::Error;
use std::io::Read;
use std::path::{Path, PathBuf};

use clap::ValueHint;
use clap::error::ErrorKind;
use gcode_spec::{Axes, Interpreter, Machine, Overrides, Planes, Towers};

use super::disk::Disk;
use super::input::{ObjectFlags, about};
use super::saved::SavedJob;
use super::subject::{Subject, ending};
use super::{console, output};
use crate::api::{fitted_model, model_of};
use crate::project::values;
use crate::ruled::Part;
use crate::views::{
    Paper, Preview, assembled_stl, counted, fitted_page, mesh_stl, model_in_brief, templates_pdf,
};
use crate::{Project, model};

const EXAMPLES: &str = "\
Examples:
  Watch a cut before making it:
    stl2gcode preview fuselage/sheet-01.ngc -o sheet-01.html
  The surface that another program's file cuts in a 400 mm block, between towers:
    stl2gcode preview wing.nc --axes XYUZ --towers 600,100 --thickness 400 -o wing.stl
  A job's parts glued together, and paper templates for cutting them by hand:
    stl2gcode preview fuselage -o assembled.stl
    stl2gcode preview fuselage -o templates.pdf --paper letter
  An aircraft on a grid, with a project's fittings, to find the numbers to type:
    stl2gcode preview jet.toml
    stl2gcode preview yak130.stl --length 1200
  A model as it is read, without its wheels:
    stl2gcode preview spitfire.obj --without \"wheel*\" -o spitfire.stl";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct PreviewArgs {
    /// G-code from any program, the folder of a job, a model or a project; - is standard input
    #[arg(value_name = "FILE.ngc|JOB_DIR|MODEL", value_hint = ValueHint::AnyPath)]
    input: PathBuf,
    /// Of G-code: .html, .svg or .stl. Of a job: .stl or .pdf. Of a model or a project: .html or .stl [default: FILE.html]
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
    #[command(flatten, next_help_heading = "Objects of a model")]
    objects: ObjectFlags,
    #[command(flatten, next_help_heading = "The three views of an aircraft")]
    aircraft: AircraftFlags,
}

#[derive(clap::Args, Default, PartialEq)]
struct AircraftFlags {
    /// Make it this long, from nose to tail
    #[arg(long, value_name = "MM", value_parser = values::length)]
    length: Option<f64>,
    /// Make it this wide
    #[arg(long, value_name = "MM", value_parser = values::length, conflicts_with = "length")]
    span: Option<f64>,
    /// Where the nose points in the file, as in +x [default: as found]
    #[arg(long, value_name = "DIR", value_parser = values::direction, allow_hyphen_values = true)]
    nose: Option<[f64; 3]>,
    /// Where its top points [default: as found]
    #[arg(long, value_name = "DIR", value_parser = values::direction, allow_hyphen_values = true)]
    up: Option<[f64; 3]>,
}

impl AircraftFlags {
    fn lay_over(&self, project: &mut Project) {
        if self.length.or(self.span).is_some() {
            (project.length, project.span) = (self.length, self.span);
            (project.scale, project.units) = (None, None);
        }
        project.origin = project.origin.filter(|_| self.nose.is_none());
        (project.nose, project.up) = (self.nose.or(project.nose), self.up.or(project.up));
    }
}

/// The contents of the output, what they are, and the warnings.
type Drawing = (Vec<u8>, String, Vec<String>);

pub(super) fn run(args: &PreviewArgs) -> Result<(), Box<dyn Error>> {
    let inputs = [args.input.as_path(), &args.machine];
    output::spare_inputs(&inputs, &args.output)?;
    let disk = Disk::default();
    let subject = Subject::open(&args.input, &disk)?;
    let path = match (&args.output, &subject) {
        (Some(path), _) => path.clone(),
        (None, Subject::Job) => PathBuf::new(),
        (None, Subject::Program(_)) if args.input.as_os_str() == "-" => "program.html".into(),
        (None, Subject::Model(_)) if args.input.as_os_str() == "-" => "model.html".into(),
        (None, _) => args.input.with_extension("html"),
    };
    args.refuse_strays(&subject, &ending(&path))?;
    let (contents, what, warnings) = match subject {
        Subject::Job => of_job(args, &ending(&path))?,
        Subject::Model(project) => of_model(args, *project, &disk, &ending(&path))?,
        Subject::Program(stream) => of_program(args, stream, &ending(&path))?,
    };
    let opened = disk.read_files();
    let inputs: Vec<_> = opened.iter().map(PathBuf::as_path).chain(inputs).collect();
    output::spare_inputs(&inputs, [&path])?;
    output::write_file(&path, &contents)?;
    if !args.quiet {
        warnings.iter().for_each(console::warn);
        console::say(format_args!("written  {}: {what}", path.display()));
    }
    Ok(())
}

impl PreviewArgs {
    fn title(&self) -> String {
        model::name(self.input.file_name().map_or(&self.input, Path::new))
    }

    /// Refuses flags that are about another kind of input.
    fn refuse_strays(&self, subject: &Subject, form: &str) -> Result<(), Box<dyn Error>> {
        const OF_GCODE: &str = "--axes, --planes, --towers and --thickness describe G-code";
        let has_place = self.planes.is_some() || self.towers.is_some();
        let describes_gcode = has_place || self.axes.is_some() || self.thickness.is_some();
        match subject {
            Subject::Job if describes_gcode => {
                Err(misuse(&format!("{OF_GCODE}; a job knows its own")))
            }
            Subject::Model(_) if describes_gcode => {
                Err(misuse(&format!("{OF_GCODE}, not a model")))
            }
            Subject::Job | Subject::Program(_) if !self.objects.choice().is_everything() => {
                Err(misuse("--only and --without choose among the objects of a model"))
            }
            Subject::Model(_) if form != "stl" => Ok(()),
            _ if self.aircraft != AircraftFlags::default() => {
                Err(misuse("--length, --span, --nose and --up are for the .html page of a model"))
            }
            _ => Ok(()),
        }
    }
}

fn misuse(message: &str) -> Box<dyn Error> {
    clap::Error::raw(ErrorKind::InvalidValue, message).into()
}

fn of_model(
    args: &PreviewArgs,
    mut project: Project,
    disk: &Disk,
    form: &str,
) -> Result<Drawing, Box<dyn Error>> {
    match form {
        "stl" => {
            let mut model = match project.model == args.input {
                true => model::read(&args.input, disk).map_err(about(&args.input))?,
                false => model_of(&project, disk)?,
            };
            model.choose(&args.objects.choice()).map_err(about(&args.input))?;
            let warnings = model.warnings.iter().map(ToString::to_string).collect();
            Ok((mesh_stl(&model.mesh), model_in_brief(&model), warnings))
        }
        "html" | "htm" => {
            args.objects.lay_over(&mut project);
            args.aircraft.lay_over(&mut project);
            let (airframe, fittings, troubles) = fitted_model(&project, disk)?;
            let what =
                format!("three views and a cutaway, with {}", counted(fittings.len(), "fitting"));
            Ok((fitted_page(&args.title(), &airframe, &fittings)?.into(), what, troubles))
        }
        _ => Err(misuse("for a model or a project, -o must end in .html or .stl")),
    }
}

fn of_program(
    args: &PreviewArgs,
    stream: Option<Box<dyn Read>>,
    form: &str,
) -> Result<Drawing, Box<dyn Error>> {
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
    if args.towers.is_some_and(|towers| towers.is_centred) && args.thickness.is_none() {
        return Err(misuse("foam that stands at the centre needs its --thickness"));
    }
    let planes = args.planes.or(args.towers.map(|own| own.planes(args.thickness.unwrap_or(0.0))));
    let overrides = Overrides { axes: args.axes, planes };
    let title = args.title();
    let preview = match stream {
        Some(stream) => {
            let program = Interpreter::new(&model::name(&args.input), stream, &machine, overrides)?;
            Preview::read(&title, program, args.thickness)?
        }
        None => Preview::read(
            &title,
            Interpreter::open(&args.input, &machine, overrides)?,
            args.thickness,
        )?,
    };
    Ok((draw(&preview), what.into(), preview.warnings))
}

fn of_job(args: &PreviewArgs, form: &str) -> Result<Drawing, Box<dyn Error>> {
    if !matches!(form, "stl" | "pdf") {
        return Err(misuse(
            "for a job, give -o FILE.stl or -o FILE.pdf; its page is the report.html in its folder",
        ));
    }
    let saved = SavedJob::open(&args.input)?;
    let mut parts: Vec<Part> = saved.job.parts().map(|(entry, sheet)| entry.part(sheet)).collect();
    parts.retain(|part| part.id.copy == 0);
    parts.sort_by_key(|part| part.id);
    if parts.is_empty() {
        Err(format!("{}: job.json has no parts; make the job again", args.input.display()))?;
    }
    let count = counted(parts.len(), "part");
    if form == "stl" {
        return Ok((assembled_stl(&saved.job, &parts), format!("{count}, assembled"), Vec::new()));
    }
    let (pdf, pages) = templates_pdf(&saved.job, &parts, &saved.name(), args.paper)?;
    Ok((pdf, format!("templates of {count} on {}", counted(pages, "page")), Vec::new()))
}
