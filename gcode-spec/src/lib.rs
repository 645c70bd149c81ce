//! XYUV G-code for hot-wire foam cutters: what a compiler and a runner must agree on.
//!
//! A [`Machine`] is a cutter's profile. A [`Writer`] turns timed moves of the [`Wire`] into text
//! in that machine's dialect, and an [`Interpreter`] turns text, ours or other people's, back into
//! [`Step`]s. Whatever could move the wire wrongly if guessed at is refused with a [`Diagnostic`].
//! A [`Gate`] holds each move to the machine's limits.
//! A [`Motion`] says how long a controller really takes over those moves, and a [`Resumption`] how
//! to go on with a cut that stopped.
//! Everything is in millimetres and seconds.
//!
//! ```
//! use gcode_spec::{Action, Interpreter, Machine, Overrides, Wire, Writer};
//!
//! let mut machine = Machine::load("grbl")?;
//! machine.towers = Some("600,100".parse()?);
//! let planes = machine.planes(20.0)?;
//!
//! let to = Wire { xy: [10.0, 0.0], uv: [40.0, 5.0] };
//! let mut writer = Writer::new(&machine, "a slanted slot", planes, 20.0, 1.5);
//! writer.cut(to, 8.0);
//! let text = writer.finish();
//! assert!(text.contains("G1 X10.000 Y0.000 U40.000 Z5.000 F7.5"));
//!
//! let program = Interpreter::new("slot.ngc", text.as_bytes(), &machine, Overrides::default())?;
//! assert_eq!(program.header().planes, Some(planes));
//! let steps = program.collect::<Result<Vec<_>, _>>()?;
//! assert_eq!(steps[2].action, Action::Move { to, seconds: 8.0, rapid: false });
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod axes;
mod cords;
mod diagnostic;
mod dialect;
pub mod ev3;
mod facts;
mod firmware;
mod gate;
mod lines;
mod machine;
mod motion;
mod outputs;
mod own_machine;
mod read;
mod resumption;
mod spelling;
mod step;
mod syntax;
mod text;
mod toml_text;
mod travel;
mod wire;
mod write;

pub use axes::Axes;
pub use cords::Cords;
pub use diagnostic::{Diagnostic, ValueError};
pub use gate::{Breach, Gate};
pub use machine::{HeatBySpeed, Machine, SHEET_CORNER, Towers};
pub use motion::Motion;
pub use read::{Header, Interpreter, Overrides};
pub use resumption::Resumption;
pub use spelling::meant;
pub use step::{Action, Step};
pub use text::{LineError, TextLines, text_of};
pub use toml_text::read_toml;
pub use travel::Travel;
pub use wire::{Planes, Wire};
pub use write::Writer;
