//! The `coupon` command: writes the test cut, and turns its measurements into a kerf table.

use std::error::Error;
use std::path::{Path, PathBuf};

use gcode_spec::{Interpreter, Machine, Overrides};

use super::console;
use super::disk::Disk;
use super::flags::Accept;
use super::machine::Choice;
use super::output::{spare_inputs, write_file, write_stdout};
use crate::Project;
use crate::job::{Cutter, overrule};
use crate::programs::{Coupon, PITCH, Written, kerf_table, length};
use crate::project::values::{self, SPEED};

const EXAMPLES: &str = "\
Examples:
  Write the coupon, and cut it at the heat and in the foam that you use:
    stl2gcode coupon --machine my-cutter.toml -o coupon.ngc
  Measure across each block, shortest first, to get the line for the profile:
    stl2gcode coupon --machine my-cutter.toml --widths 17.6,18.1,18.5,18.7,18.85";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct CouponArgs {
    /// Where to write the G-code; - is standard output
    #[arg(short, long, value_name = "FILE.ngc|-", default_value = "coupon.ngc")]
    output: PathBuf,
    /// One for each block, rising [default: from a quarter of the machine's speed to twice it]
    #[arg(long, value_name = "MM_PER_S,...", value_delimiter = ',', value_parser = SPEED.parser())]
    speeds: Vec<f64>,
    /// Of the foam [default: 20]
    #[arg(long, value_name = "MM", value_parser = values::length)]
    thickness: Option<f64>,
    /// Write no G-code, and print kerf_by_speed from these measured widths of the blocks
    #[arg(long, value_name = "MM,...", value_delimiter = ',', value_parser = values::length)]
    #[arg(conflicts_with = "output")]
    widths: Vec<f64>,
    /// The coupon that the widths are of, unless --speeds says how it was cut
    #[arg(long, value_name = "FILE.ngc", default_value = "coupon.ngc")]
    #[arg(requires = "widths", conflicts_with = "speeds")]
    from: PathBuf,
    #[command(flatten)]
    accept: Accept,
    #[command(flatten, next_help_heading = "Machine")]
    choice: Choice,
}

pub(super) fn run(args: &CouponArgs) -> Result<(), Box<dyn Error>> {
    let (mut project, disk) = (Project::default(), Disk::default());
    args.choice.lay_over(&mut project);
    let machine = project.cutter(&disk)?.machine;
    if !args.widths.is_empty() {
        let speeds = match args.speeds.is_empty() {
            true => speeds_of(&args.from, &machine)?,
            false => args.speeds.clone(),
        };
        let table = kerf_table(&speeds, &args.widths)?;
        if args.speeds.is_empty() {
            console::say(format_args!("The speeds are those of {}.", args.from.display()));
        }
        return Ok(write_stdout(format!("kerf_by_speed = {table:?}\n").as_bytes())?);
    }
    let coupon = Coupon::new(&machine, &args.speeds)?;
    let speed = args.speeds.last().copied().unwrap_or(machine.speed);
    let doubts = Cutter { speed, ..Cutter::new(machine.clone()) }.doubts();
    overrule(&doubts, &args.accept.accept).map_err(|why| format!("the coupon: {why}"))?;
    spare_inputs(&Vec::from_iter(project.machine.as_deref()), [&args.output])?;
    let Written { text, seconds } =
        coupon.program(args.thickness.or(machine.thickness).unwrap_or(20.0))?;
    doubts.iter().for_each(console::warn);
    write_file(&args.output, text.as_bytes())?;
    machine.heat_set_up().into_iter().for_each(console::say);
    console::say(instructions(&coupon, seconds));
    Ok(())
}

/// The speeds at which the coupon in this file was cut. The profile may have changed since.
fn speeds_of(path: &Path, machine: &Machine) -> Result<Vec<f64>, String> {
    let program = Interpreter::open(path, machine, Overrides::default()).ok();
    program.and_then(|own| Coupon::speeds_in(own.header().title.as_ref()?)).ok_or_else(|| {
        format!(
            "the speeds of the blocks are not known, since {} is no coupon that states them; name \
             the coupon that you cut with --from, or give its --speeds",
            path.display()
        )
    })
}

fn instructions(coupon: &Coupon, seconds: f64) -> String {
    let [width, height] = coupon.foam();
    let row = |(index, speed)| format!("  {:>3} mm long: {speed} mm/s\n", length(index));
    format!(
        "The coupon takes {:.1} minutes and {width} x {height} mm of foam. Its blocks are\n{}\
         A block's kerf is {PITCH} mm less its width. Measure each halfway along, and run this \
         again\nwith --speeds {} and --widths, shortest block first.",
        seconds / 60.0,
        coupon.speeds.iter().enumerate().map(row).collect::<String>(),
        coupon.listed_speeds(),
    )
}
