//! Hot-wire foam CAM: from a model to XYUV G-code.
//!
//! A straight wire can cut only a ruled surface. So the model is divided into layers, and each
//! layer is given the ruled surface that gets the least volume wrong. The one public item is
//! [`run`], the command line. Each module below uses only those that follow it.
//!
//! | Module | Job |
//! |---|---|
//! | `cli` | Arguments, files and printing |
//! | `views` | Everything that a person reads or looks at |
//! | `compile` | Calls the stages in order |
//! | `plan` | Divides the model into stacks and layers |
//! | `sheets` | Nests, routes and times the parts, and writes G-code |
//! | `parts` | Fits, hollows, bores and offsets each layer |
//! | `verify` | What a path really cuts, and its defects |
//! | `model` | Reads a file, and gives the section of a solid at any height |
//! | `job` | Settings, warnings, refusals and the stored formats |
//! | `ruled` | Rulings, loops, the solid that they bound, and the melt of a leaning wire |
//! | `geometry` | The plane |
//!
//! # One model, from file to foam
//!
//! `stl2gcode samples/yak130/fuselage.stl -o yak` goes this way.
//!
//! 1. `cli` lays the flags over the machine's profile, which gives the `Settings`.
//! 2. `model` reads the file into a `Mesh`.
//! 3. `plan` turns the longest axis upright and divides its 560 mm into 28 `Span`s of 20 mm.
//!    With `--stock` it would make a `Plan` of several stacks, each of which then goes this way.
//! 4. `parts` sees the model only as a `Solid`, and takes 13 sections of each layer. It fits them
//!    with loops of `Ruling`s, draws neighbouring layers onto one outline, and offsets each loop by
//!    half the kerf. That makes 30 `Part`s.
//! 5. `sheets` gives each part a `Pose` on one of two sheets, joins the loops of a sheet into one
//!    path, and writes that as G-code. It has `verify` simulate the text, and `parts` mend any part
//!    that would be spoilt, until no defect is left.
//! 6. `views` words the `Warning`s and draws the report, and `cli` writes the folder in one step.
//!
//! `verify` goes the other way. It melts the kerf along each move of a sheet's G-code, and
//! returns a `Defect` wherever the foam that is left is not the part that was planned.
//!
//! # Guarantees
//!
//! The same input gives the same bytes, on any computer and any number of threads. No move
//! passes the machine's tilt, travel or speed. Whatever is repaired, limited or left out becomes
//! a warning. The fit is a local search: it is never worse than upright cuts, but it is not proved
//! to be the best.

mod cli;
mod compile;
mod geometry;
mod job;
mod model;
mod parts;
mod plan;
mod ruled;
mod sheets;
mod verify;
mod views;

pub use cli::run;
pub use job::Kind;
pub use model::{Files, Source};
