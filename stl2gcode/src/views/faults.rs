//! The words in which `check` gives each defect.

use std::fmt;

use serde::Serialize;

use crate::job::{Job, Kind, Warning};
use crate::ruled::PartId;
use crate::verify::{Defect, Flaw};

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(super) struct Fault {
    /// Scripts match on these names: add to them, never change them.
    kind: &'static str,
    file: Option<String>,
    line: Option<usize>,
    part: Option<String>,
    /// Without the file and the line.
    message: String,
}

impl Fault {
    /// For what would have refused the job.
    pub(super) fn of_objection(warning: &Warning) -> Fault {
        let kind = match warning.kind() {
            Some(Kind::TooFar) => "too_far",
            Some(Kind::Breakout) => "breakout",
            _ => "lost",
        };
        let named = warning.kind().map(|kind| kind.to_string()).unwrap_or_default();
        let message = format!("{warning}; or give --accept {named}");
        Fault { kind, file: None, line: None, part: None, message }
    }

    pub(super) fn new(defect: &Defect, job: &Job) -> Fault {
        let (kind, words) = described(defect, job);
        let part = defect.part.map(|id| name_of(id, job));
        let subject = part.as_ref().map(|name| format!("part {name} ")).unwrap_or_default();
        let repeats = match defect.repeats {
            0 => String::new(),
            1 => " (and on 1 more line)".into(),
            more => format!(" (and on {more} more lines)"),
        };
        let file = defect.sheet.map(|index| job.sheets[index].file.clone());
        Fault { kind, file, line: defect.line, part, message: format!("{subject}{words}{repeats}") }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(f, "{file}, line {line}: ")?,
            (Some(file), None) => write!(f, "{file}: ")?,
            _ => {}
        }
        f.write_str(&self.message)
    }
}

fn name_of(id: PartId, job: &Job) -> String {
    job.parts()
        .find(|(part, _)| part.id == id)
        .map(|(part, _)| part.name.clone())
        .unwrap_or_default()
}

/// The kind, and the words that follow the part's name if there is one.
fn described(defect: &Defect, job: &Job) -> (&'static str, String) {
    let at = defect.at.unwrap_or_default();
    let flat = format!("{:.1}, {:.1}", at.x, at.y);
    let deep = |depth: &f64| format!("{depth:.1} mm deep at {flat}, {:.1}", at.z);
    let other_model =
        |how: String| ("wrong_model", format!("the job was made from another model: {how}"));
    match &defect.flaw {
        Flaw::Path(fault) => (fault.kind(), fault.to_string()),
        Flaw::OtherJob { fact, stated, noted } => (
            "unreadable",
            format!("the file is of another job: its {fact} is {stated}, and {noted} in job.json"),
        ),
        Flaw::OtherSize { own, noted } => {
            let [own, noted] = [own, noted].map(|[x, y, z]| format!("{x:.1} x {y:.1} x {z:.1} mm"));
            other_model(format!("it measures {own}, not {noted}"))
        }
        Flaw::OtherArea { own, noted } => {
            other_model(format!("its surface is {own:.0} mm², not {noted:.0}"))
        }
        Flaw::OtherCentre { shift } => {
            other_model(format!("the centre of its surface lies {shift:.1} mm away"))
        }
        Flaw::OtherSpar { diameter } => {
            other_model(format!("its spar of {diameter} mm has no bore"))
        }
        Flaw::Unlisted(difference) => ("unlisted", format!("job.json does not list {difference}")),

        Flaw::NotRigid => ("misplaced", "is mirrored or scaled".into()),
        Flaw::Overlaps { other, area } => (
            "misplaced",
            format!("overlaps part {} in the stack, by {area:.0} mm²", name_of(*other, job)),
        ),
        Flaw::Bitten { moves: 1, depth } => {
            ("damaged", format!("is damaged: this move takes foam from it, {}", deep(depth)))
        }
        Flaw::Bitten { moves, depth } => (
            "damaged",
            format!(
                "is damaged: this move and {} more take foam from it, {}",
                moves - 1,
                deep(depth)
            ),
        ),
        Flaw::Gouged { depth } => {
            ("damaged", format!("is damaged: its own loop gouges it, {}", deep(depth)))
        }
        Flaw::FallsApart { share } => {
            ("damaged", format!("falls apart: {:.0}% of it comes loose", 100.0 * share))
        }
        Flaw::NoFoamInside => ("damaged", "has no foam at its inside point".into()),
        Flaw::Uncut { area } => {
            ("uncut", format!("keeps {area:.0} mm² of foam that should be cut away, at {flat}"))
        }
        Flaw::NotFree { has_tabs } => {
            let what = if *has_tabs {
                "is held by more than its listed bridges"
            } else {
                "is not cut free of its sheet"
            };
            let place = defect.at.map(|_| format!(", near {flat}")).unwrap_or_default();
            ("not_free", format!("{what}{place}"))
        }
        Flaw::TabCutThrough => ("tab", format!("has its bridge at {flat} cut through")),
        Flaw::TabHoldsNothing => {
            ("tab", "is not held: its bridges lead to foam that comes loose".into())
        }
        Flaw::FreedEarly { length, from_line } => (
            "freed_early",
            format!(
                "comes loose here, and {length:.0} mm of it is still cut from line {from_line} on"
            ),
        ),
        Flaw::UnderLoose { length } => (
            "under_loose",
            format!("is already loose while the wire goes {length:.0} mm beneath it"),
        ),
    }
}
