//! Everything that a person reads or looks at.
//!
//! It takes a compiled job, a stored one, or the findings about one. It gives text, HTML, SVG,
//! STL and PDF in memory. Each warning and each defect is worded here and nowhere else, and
//! whatever a user has named stays text in every form.

mod aircraft;
mod assembly;
mod boards;
mod brief;
mod differences;
mod doubts;
mod faults;
mod figures;
mod fitted;
mod fittings;
mod handwork;
mod objects;
mod plan_text;
mod preview;
mod recut;
mod report;
mod set_up;
mod shopping;
mod sketch;
mod summary;
mod templates;
mod warnings;
mod web;
mod wing;
mod words;

pub(crate) use brief::{gravity, in_brief};
pub(crate) use differences::put_in_words;
pub(crate) use figures::Figures;
pub(crate) use fitted::fitted_page;
pub(crate) use fittings::{word_fittings, word_troubles};
pub(crate) use objects::{model_in_brief, object_line, object_table};
pub(crate) use plan_text::{PLAN_FILE, plan_text};
pub(crate) use preview::{Preview, assembled_stl, mesh_stl};
pub(crate) use recut::recut_summary;
pub(crate) use report::{NamedBytes, REPORT_FILE, report_files};
pub(crate) use shopping::totals;
pub(crate) use summary::summary;
pub(crate) use templates::{Paper, TEMPLATES_FILE, templates_pdf};
pub(crate) use words::{counted, duration};
