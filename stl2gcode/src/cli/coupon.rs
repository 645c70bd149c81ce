//! The `coupon` command: writes the test cut, and turns its measurements into a kerf table.

use std::error::Error;
use std::path::PathBuf;

use super::console;
use super::machine::Choice;
use super::output::{spare_inputs, write_file, write_stdout};
use super::values;
use crate::job::check_start;
use crate::sheets::{Coupon, PITCH, length};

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
    #[arg(long, value_name = "MM_PER_S,...", value_delimiter = ',', value_parser = values::speed)]
    speeds: Vec<f64>,
    /// Of the foam [default: 20]
    #[arg(long, value_name = "MM", value_parser = values::length)]
    thickness: Option<f64>,
    /// Write no G-code, and print kerf_by_speed from these measured widths of the blocks
    #[arg(long, value_name = "MM,...", value_delimiter = ',', value_parser = values::length)]
    #[arg(conflicts_with = "output")]
    widths: Vec<f64>,
    #[command(flatten, next_help_heading = "Machine")]
    choice: Choice,
}

pub(super) fn run(args: &CouponArgs) -> Result<(), Box<dyn Error>> {
    let machine = args.choice.machine()?;
    check_start(&machine)?;
    let coupon = Coupon::new(&machine, &args.speeds)?;
    if !args.widths.is_empty() {
        let table = coupon.table(&args.widths)?;
        if !table.is_sorted_by(|slower, faster| slower[1] >= faster[1]) {
            console::warn("a faster wire should melt less: are the widths shortest block first?");
        }
        return Ok(write_stdout(format!("kerf_by_speed = {table:?}\n").as_bytes())?);
    }
    spare_inputs(&[args.choice.profile()], [&args.output])?;
    let (text, seconds) = coupon.program(args.thickness.or(machine.thickness).unwrap_or(20.0))?;
    machine.heat_warning().iter().for_each(console::warn);
    if args.output.as_os_str() == "-" {
        write_stdout(text.as_bytes())?;
    } else {
        write_file(&args.output, text.as_bytes())?;
    }
    console::say(instructions(&coupon, seconds));
    Ok(())
}

fn instructions(coupon: &Coupon, seconds: f64) -> String {
    let [width, height] = coupon.foam();
    let row = |(index, speed)| format!("  {:>3} mm long: {speed} mm/s\n", length(index));
    format!(
        "The coupon takes {:.1} minutes and {width} x {height} mm of foam. Its blocks are\n{}\
         A block's kerf is {PITCH} mm less its width. Measure each halfway along, and run this \
         again\nwith --widths, shortest block first.",
        seconds / 60.0,
        coupon.speeds.iter().enumerate().map(row).collect::<String>(),
    )
}
