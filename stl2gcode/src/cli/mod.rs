//! The command line: reads the arguments, runs one command, and gives the exit status.
//!
//! It alone prints, and it alone writes files. It makes a job through the public API, and
//! what is written arrives whole or not at all.

mod check;
mod console;
mod convert;
mod coupon;
mod cut;
mod depfile;
mod disk;
mod flags;
mod import;
mod input;
mod machine;
mod manuals;
mod mistyped;
mod objects;
mod output;
mod over;
mod preview;
mod program;
mod recut;
mod resume;
mod saved;
mod slab;
mod subject;
mod way;

use std::error::Error;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

const EXAMPLES: &str = "\
Examples:
  A whole aircraft, 1200 mm long, from the foam at hand:
    stl2gcode aircraft.stl --length 1200 --stock 20,30,50,100 --machine my-cutter.toml
  A fuselage 560 mm long, in 20 mm layers, for the EV3 cutter:
    stl2gcode fuselage.stl --length 560 -o fuselage
  The same, hollow, with dowel holes at the joints, and each part held by a tab:
    stl2gcode fuselage.stl --length 560 --wall 10 --dowels 3 --tabs 3 -o fuselage
  A wing panel in one piece, on a two-tower machine:
    stl2gcode wing.stl --thickness 400 --machine linuxcnc --towers 1000,300 -o wing.ngc
  One layer that was laid out in CAD:
    stl2gcode sheet.stl --in-place -o sheet.ngc
  A job again, from its folder, with a wider kerf:
    stl2gcode fuselage/project.toml --kerf 1.9 -o fuselage
  Simulate a job, and compare it with its model:
    stl2gcode check fuselage

Flags override a project file, and both override the machine's profile.
Summaries and warnings go to standard error.
Exit status: 0 done, 1 input or job refused, 2 usage.";

/// Slices an STL, OBJ, 3MF or glTF into thick layers and writes XYUV G-code for a hot-wire foam cutter.
#[derive(Parser)]
#[command(name = "stl2gcode", version, after_help = EXAMPLES, max_term_width = 100)]
#[command(arg_required_else_help = true, args_conflicts_with_subcommands = true)]
#[command(subcommand_negates_reqs = true, disable_help_subcommand = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    cut: cut::CutArgs,
}

/// Each command is a module with its arguments and a `run`, and has one line here and one in [`run`].
#[derive(Subcommand)]
enum Command {
    /// Print a machine's profile, or list the built-in machines
    Machine(machine::MachineArgs),
    /// Write a test cut that measures the kerf at several speeds
    Coupon(coupon::CouponArgs),
    /// Cut a job's parts again: from an offcut, with another kerf, or on another machine
    Recut(recut::RecutArgs),
    /// Write the rest of a cut that stopped
    Resume(resume::ResumeArgs),
    /// Write G-code that is for another cutter again for yours
    Convert(convert::ConvertArgs),
    /// Write level cuts right through a block, to bring foam to thickness
    Slab(slab::SlabArgs),
    /// Simulate a job from its G-code, and compare what it cuts with the model
    Check(check::CheckArgs),
    /// List the named objects in a model, with their sizes
    Objects(objects::ObjectsArgs),
    /// Draw G-code as HTML, SVG or STL; a job as an STL or as PDF templates; a model as an STL
    Preview(preview::PreviewArgs),
    /// Turn a plane from XFLR5 or AVL into wing files, or a controller's settings into a profile
    Import(import::ImportArgs),
    /// Write man pages and shell completions
    Manuals(manuals::ManualsArgs),
}

/// Runs `stl2gcode` on the arguments of this process.
///
/// The status is 0 when done and 1 when the input or the job is refused. A wrong command line
/// ends the process with status 2.
pub fn run() -> ExitCode {
    let Err(error) = execute() else { return ExitCode::SUCCESS };
    let usage = error.downcast::<clap::Error>().map(|usage| usage.format(&mut Cli::command()));
    match &usage {
        Ok(usage) => drop(usage.print()),
        Err(refusal) => console::say(format_args!("error: {refusal}")),
    }
    let first = std::env::args_os().nth(1).unwrap_or_default();
    mistyped::tip(&Cli::command(), &first).into_iter().for_each(console::say);
    usage.map_or(ExitCode::FAILURE, |usage| std::process::exit(usage.exit_code()))
}

fn execute() -> Result<(), Box<dyn Error>> {
    let first = std::env::args_os().nth(1).unwrap_or_default();
    let cli =
        Cli::try_parse().map_err(|error| mistyped::reworded(error, &Cli::command(), &first))?;
    output::survive_size_limit();
    start_threads()?;
    match cli.command {
        None => cut::run(&cli.cut),
        Some(Command::Machine(args)) => machine::run(&args),
        Some(Command::Coupon(args)) => coupon::run(&args),
        Some(Command::Recut(args)) => recut::run(&args),
        Some(Command::Resume(args)) => resume::run(&args),
        Some(Command::Convert(args)) => convert::run(&args),
        Some(Command::Slab(args)) => slab::run(&args),
        Some(Command::Check(args)) => check::run(&args),
        Some(Command::Objects(args)) => objects::run(&args),
        Some(Command::Preview(args)) => preview::run(&args),
        Some(Command::Import(args)) => import::run(&args),
        Some(Command::Manuals(args)) => manuals::run(&args, Cli::command()),
    }
}

/// Left to start at their first use, threads that the system refuses would be a panic.
fn start_threads() -> Result<(), String> {
    let started = rayon::ThreadPoolBuilder::new().build_global();
    // An error without a cause means that they are running already.
    match started.as_ref().err().and_then(Error::source) {
        Some(cause) => Err(format!(
            "there is not enough memory to start a thread for each core: {cause}; set \
             RAYON_NUM_THREADS=1, or close other programs"
        )),
        None => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_example_in_the_help_is_a_valid_command_line() {
        let examples: Vec<_> = EXAMPLES.lines().filter(|line| line.starts_with("    ")).collect();
        assert_eq!(examples.len(), 7);
        for example in examples {
            let parsed = Cli::try_parse_from(example.split_whitespace());
            assert_eq!(parsed.err().map(|error| error.to_string()), None);
        }
    }
}
