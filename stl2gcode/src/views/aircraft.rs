//! How the aircraft lies, and what `--bare` did or would do, in words.

use std::fmt;

use nalgebra::Vector3;

use crate::compile::Hint;
use crate::job::{
    Aircraft, Change, ChangeKind, Direction, GIVEN_THICKNESS, Job, Planform, to_tenths,
};
use crate::model::some_of;

/// The summary lists so many pieces of one kind, and the report all.
const MOST_LISTED: usize = 4;

/// The summary's rows.
pub(super) fn rows(job: &Job, hint: Option<&Hint>) -> Vec<(&'static str, String)> {
    let mut rows = Vec::from_iter(
        job.aircraft.iter().filter(|_| job.stations.is_empty()).map(|own| ("aircraft", lie(own))),
    );
    if let Some(bared) = &job.bare {
        let mut lines = Vec::new();
        for alike in bared.changes.chunk_by(|a, b| a.kind == b.kind) {
            lines.extend(alike.iter().take(MOST_LISTED).map(ToString::to_string));
            let more = alike.len().saturating_sub(MOST_LISTED);
            lines.extend(
                (more > 0).then(|| format!("and {more} more like it, which the report shows")),
            );
        }
        lines.extend(lines.is_empty().then(|| "nothing had to be taken off or added".into()));
        rows.extend(std::iter::once("bare").chain(std::iter::repeat("")).zip(lines));
    }
    rows.extend(hint.map(|hint| ("hint", hint.to_string())));
    rows
}

/// How a sentence on the centre of gravity goes on.
pub(super) fn balance(aircraft: &Aircraft) -> Option<String> {
    let (Planform { wing_area_mm2, mac, mac_x, root_x, root_y }, x) =
        (aircraft.wing?, aircraft.cg[0]);
    let out = if root_y > 0.0 {
        format!(", which is {root_y} mm from the middle")
    } else {
        String::new()
    };
    Some(format!(
        ": {:.0} mm {} the wing's leading edge at its root{out}, or at {:.0}% of the mean aerodynamic chord of \
         {mac:.0} mm. The wing's area is {:.1} dm², and its loading {:.1} g/dm². This is no test of stability.",
        (x - root_x).abs(),
        if x < root_x { "ahead of" } else { "behind" },
        100.0 * (x - mac_x) / mac,
        wing_area_mm2 / 1e4,
        aircraft.grams / (wing_area_mm2 / 1e4)
    ))
}

fn lie(Aircraft { length, span, frame, unsure, .. }: &Aircraft) -> String {
    let [nose, up] = [frame.nose, frame.up].map(|way| match Direction::nearest(way.into()) {
        axis if axis.vector() == Vector3::from(way) => axis.to_string(),
        _ => way.map(|own| ((own * 1e3).round() / 1e3 + 0.0).to_string()).join(","),
    });
    let doubt = match &unsure[..] {
        [] => String::new(),
        [flag] => format!("; that is a guess, so give --{flag} if it is wrong"),
        _ => "; those are guesses, so give --nose and --up if they are wrong".into(),
    };
    format!(
        "{} mm long and {} mm in span, with nose {nose} and up {up}{doubt}",
        to_tenths(*length),
        to_tenths(*span)
    )
}

impl fmt::Display for Change {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.kind {
            ChangeKind::Propeller => write!(out, "took off a propeller or a blade"),
            ChangeKind::Wheel => write!(out, "took off a wheel"),
            ChangeKind::Slender => write!(out, "took off what is too slender for foam"),
            ChangeKind::Loose => write!(out, "took off what nothing stout holds on"),
            ChangeKind::Inside => write!(out, "left out what lies within the skin"),
            ChangeKind::Filled => write!(out, "filled a hollow"),
            ChangeKind::Thickened => write!(out, "made a thin surface {GIVEN_THICKNESS} mm thick"),
        }?;
        if !self.names.is_empty() {
            write!(out, " ({})", some_of(&Vec::from_iter(self.names.iter().map(String::as_str))))?;
        }
        let ([long, wide, high], [x, y, z]) = (self.size, self.at);
        write!(out, ", {long} x {wide} x {high} mm at {x},{y},{z}")
    }
}

impl fmt::Display for Hint {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Hint::Half(axis, 0.0) => write!(
                out,
                "this seems to be half an aircraft; --mirror {axis} adds the other half"
            ),
            Hint::Half(axis, at) => write!(
                out,
                "this seems to be half an aircraft; move its middle from {axis} = {at:.3} to 0, and --mirror {axis} adds the other half"
            ),
            Hint::Bare(kinds) => {
                let thing = |kind: &ChangeKind| match kind {
                    ChangeKind::Propeller => "a propeller",
                    ChangeKind::Wheel => "wheels",
                    ChangeKind::Loose => "loose pieces",
                    ChangeKind::Filled => "hollows",
                    _ => "what is too slender for foam",
                };
                write!(
                    out,
                    "--bare would do away with {}",
                    Vec::from_iter(kinds.iter().map(thing)).join(", ")
                )
            }
        }
    }
}
