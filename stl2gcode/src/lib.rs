//! Hot-wire foam CAM: from a model to XYUV G-code.
//!
//! A straight wire can cut only a ruled surface. So the model is divided into layers, and each
//! layer is given the ruled surface that gets the least volume wrong.
//!
//! A [`Project`] says what is wanted, and [`compile`] gives its [`Job`] or a [`Refusal`]. It opens
//! no file and prints nothing: it asks [`Files`] for bytes by name, and a map in memory will do.
//!
//! ```
//! use std::collections::BTreeMap;
//! use std::ops::ControlFlow;
//! use std::path::PathBuf;
//!
//! use stl2gcode::{Kind, Project, compile};
//!
//! let wing = r#"
//!     [[station]]
//!     at = 0
//!     outline = "naca2412"
//!     chord = 220
//!
//!     [[station]]
//!     at = 400
//!     outline = "naca2412"
//!     chord = 160
//! "#;
//! let files = BTreeMap::from([(PathBuf::from("wing.toml"), wing.as_bytes().to_vec())]);
//! let mut project = Project::new("wing.toml");
//! project.machine = Some("linuxcnc".into());
//! project.towers = Some("700,150".parse().unwrap());
//!
//! let job = compile(&project, &files, |_share| ControlFlow::Continue(()))?;
//! let (name, gcode) = job.sheets().next().unwrap();
//! assert_eq!(name, "sheet-01.ngc");
//! assert!(gcode.contains("(title: wing, 100 x 400 mm foam, sheet 1 of 1)"));
//!
//! // What is known to be wrong is refused, unless the project accepts its kind.
//! project.spar = vec!["24@70,4".into()];
//! let refusal = compile(&project, &files, |_| ControlFlow::Continue(())).err().unwrap();
//! assert_eq!(refusal.kinds(), [Kind::Breakout]);
//!
//! // Whoever follows the progress can cancel the job.
//! let refusal = compile(&project, &files, |_| ControlFlow::Break(())).err().unwrap();
//! assert!(refusal.is_cancelled());
//! # Ok::<(), stl2gcode::Refusal>(())
//! ```
//!
//! [`Job::files`] gives all that a job's folder holds. [`run`] is the command line, which does no
//! more than this to make a job.
//!
//! # Guarantees
//!
//! The same input gives the same bytes, on any computer and any number of threads. Every sheet ends
//! with the wire off, and no move passes the machine's tilt, travel, growth or speed. Each sheet is
//! simulated, and frees its parts whole. That foam is compared with the model, and a job that has
//! lost something or is too far out is refused. The fit is a local search, and may not be the best.

mod airframe;
mod api;
mod cli;
mod compile;
mod fittings;
mod geometry;
mod import;
mod job;
mod model;
mod parts;
mod plan;
mod programs;
mod project;
mod recut;
mod ruled;
mod sheets;
mod verify;
mod views;

pub use api::{Job, Refusal, compile};
pub use cli::run;
pub use gcode_spec::Towers;
pub use job::{Axis, Fit, Keep, Kind};
pub use model::{Files, Source};
pub use project::{Along, Project, Unit};
