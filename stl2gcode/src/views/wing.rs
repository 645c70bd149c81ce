//! A wing as its builder speaks of it: root, tip, chords and dihedral.

use nalgebra::Point3;

use crate::job::{Job, JobStation, to_tenths};

/// A core that is fewer millimetres shorter than its chord is as long.
const AS_LONG: f64 = 0.5;

/// The index of the station that is nearest the aircraft's middle.
fn root(job: &Job) -> Option<usize> {
    (0..job.stations.len())
        .min_by(|&a, &b| job.stations[a].nose[2].abs().total_cmp(&job.stations[b].nose[2].abs()))
}

fn chord(&JobStation { chord, core, .. }: &JobStation) -> String {
    let core = if core < chord - AS_LONG {
        format!(" (the foam is {} mm of it)", to_tenths(core))
    } else {
        String::new()
    };
    format!("{} mm{core}", to_tenths(chord))
}

/// For the summary.
pub(super) fn chords(job: &Job) -> Option<String> {
    Some(format!(
        "{} at the root, and {} at the tip",
        chord(&job.stations[root(job)?]),
        chord(job.stations.last()?)
    ))
}

/// A sentence for each station, along the span.
pub(super) fn joints(job: &Job) -> Vec<String> {
    let (stations, root) = (&job.stations, root(job));
    let sentence = |(index, own): (usize, &JobStation)| {
        let (before, is_last) =
            (index.checked_sub(1).map(|at| stations[at].dihedral), index + 1 == stations.len());
        let (name, angle) = match before {
            _ if Some(index) == root && index == 0 => (
                "The root",
                format!(" Its panel has {:.1}° of dihedral.", to_tenths(own.dihedral) + 0.0),
            ),
            Some(before) if !is_last => {
                let bend = to_tenths(own.dihedral - before);
                (
                    "The joint",
                    format!(
                        " The panels meet there with {:.1}° of {}.",
                        bend.abs(),
                        if bend < 0.0 { "anhedral" } else { "dihedral" }
                    ),
                )
            }
            _ => (if Some(index) == root { "The root" } else { "The tip" }, String::new()),
        };
        format!(
            "{name}, {} mm from the middle, has a chord of {}.{angle}",
            to_tenths(own.nose[2].abs()),
            chord(own)
        )
    };
    stations.iter().enumerate().map(sentence).collect()
}

/// Where a point of the job's own frame lies, from the root's leading edge.
pub(super) fn from_root(job: &Job, point: Point3<f64>) -> Option<String> {
    let way = point - Point3::from(job.stations[root(job)?].nose);
    Some(format!(
        "{:.1} mm behind the root's leading edge, and {:.1} mm out from the root",
        way.x,
        way.z.abs()
    ))
}
