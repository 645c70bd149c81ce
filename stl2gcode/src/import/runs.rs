//! Lays a surface out as the stations of wing files, which are parallel and follow each other along z.

use super::{Airfoil, Section, Surface};
use crate::geometry::{Point, rotated, turn};

/// A surface whose first panel is more degrees from level, such as a fin or a V tail, is laid level.
const LEVEL: f64 = 30.0;
/// A panel that is more degrees from the first, such as a winglet, begins a file of its own.
const SHARP: f64 = 45.0;
/// Millimetres; the shortest panel and the shortest chord that a wing file allows.
const LEAST: f64 = 1.0;

/// What one wing file holds.
pub(super) struct Run {
    pub(super) stations: Vec<Station>,
    /// Degrees by which it stands up from level in the aircraft, if it was laid level.
    pub(super) cant: Option<f64>,
}

/// With the keys of a wing file.
pub(super) struct Station {
    pub(super) at: f64,
    pub(super) chord: f64,
    pub(super) sweep: f64,
    pub(super) rise: f64,
    pub(super) twist: f64,
    /// The airfoil stands square to its panels, and the station square to z, which cuts it higher.
    pub(super) stretch: f64,
    pub(super) airfoil: Airfoil,
}

/// In millimetres, of which the file's unit has `scale`.
pub(super) fn runs(surface: &Surface, scale: f64) -> Vec<Run> {
    let scaled = |own: &Section| Section {
        nose: own.nose * scale,
        chord: (own.chord * scale).max(LEAST),
        ..own.clone()
    };
    let mut sections = outwards(surface.sections.iter().map(scaled).collect());
    sections.dedup_by(|next, kept| {
        (next.nose - kept.nose).norm().max((next.chord - kept.chord).abs()) < LEAST
            && next.airfoil == kept.airfoil
            && next.twist == kept.twist
    });
    let (mut runs, mut first) = (Vec::new(), 0);
    while first + 1 < sections.len() {
        let way = |index: usize| (sections[index + 1].nose - sections[index].nose).yz();
        let cant = Some(turn(Point::x(), way(first))).filter(|own| own.abs().to_degrees() > LEVEL);
        let goes_on = |&index: &usize| {
            let level = rotated(way(index), -cant.unwrap_or(0.0));
            level.x > LEAST && turn(Point::x(), level).abs().to_degrees() < SHARP
        };
        let panels = (first..sections.len() - 1).take_while(goes_on).count();
        runs.extend((panels > 0).then(|| run(&sections[first..=first + panels], cant)));
        first += panels.max(1);
    }
    runs
}

/// From the root to the right tip, or from tip to tip. A fin goes upwards.
fn outwards(mut sections: Vec<Section>) -> Vec<Section> {
    let (Some(first), Some(last)) =
        (sections.first().map(|own| own.nose), sections.last().map(|own| own.nose))
    else {
        return sections;
    };
    let is_upright = (first.y - last.y).abs() < LEAST;
    let is_reversed = if is_upright {
        last.z < first.z
    } else if first.y * last.y < 0.0 {
        last.y < first.y
    } else {
        last.y.abs() < first.y.abs()
    };
    if is_reversed {
        sections.reverse();
    }
    if first.y.max(last.y) < LEAST {
        sections.iter_mut().for_each(|own| own.nose.y = -own.nose.y);
    }
    sections
}

fn run(sections: &[Section], cant: Option<f64>) -> Run {
    let root = sections
        .iter()
        .min_by(|a, b| a.nose.y.abs().total_cmp(&b.nose.y.abs()))
        .filter(|_| cant.is_none())
        .unwrap_or(&sections[0])
        .nose;
    let place = |own: &Section| match cant {
        Some(angle) => rotated((own.nose - root).yz(), -angle),
        None => Point::new(own.nose.y, own.nose.z - root.z),
    };
    let dihedrals = Vec::from_iter(
        sections.windows(2).map(|two| turn(Point::x(), place(&two[1]) - place(&two[0])).abs()),
    );
    let station = |(index, own): (usize, &Section)| {
        let [before, beyond] =
            [index.max(1) - 1, index.min(dihedrals.len() - 1)].map(|panel| dihedrals[panel]);
        Station {
            at: place(own).x,
            rise: place(own).y,
            sweep: own.nose.x - root.x,
            chord: own.chord,
            twist: own.twist,
            stretch: 1.0 / libm::cos(before.midpoint(beyond)),
            airfoil: own.airfoil.clone(),
        }
    };
    Run {
        stations: sections.iter().enumerate().map(station).collect(),
        cant: cant.map(f64::to_degrees),
    }
}
