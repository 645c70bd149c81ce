//! Sections of a solid at even steps, each with what an estimate needs to know of it.

use rayon::prelude::*;

use crate::geometry::{Point, Region, Ring, bounds, hull, perimeter, signed_area, simplified};
use crate::model::Solid;
use crate::parts::{Mark, Rim, price, rings};

/// Points round each section from which the mean is estimated. With four sections to the thinnest
/// layer, the estimate then scatters by about a seventh.
pub(super) const SAMPLES: usize = 32;

/// The marks round a section are this many pitches apart, and no closer than the millimetres.
const SPACING: [f64; 2] = [0.8, 3.0];

/// A hull is kept to this many millimetres. It only says which foam holds a layer.
const ROUGHLY: f64 = 0.3;

/// The surface is sharp where its slope changes by this much from one pitch to the next: enough to
/// put a thick layer 3 mm out.
const SHARP: f64 = 0.12;

/// One probe stands for at most so many marks, and a section keeps only so many probes.
const MARKS_IN_PROBE: usize = 10;
const MOST_PROBES: usize = 4;

pub(super) struct Survey {
    /// Between two stations.
    pub(super) pitch: f64,
    /// The height that is half a pitch below the first station.
    pub(super) origin: f64,
    pub(super) length: f64,
    pub(super) stations: Vec<Station>,
}

#[derive(Default)]
pub(super) struct Station {
    pub(super) height: f64,
    pub(super) rim: Rim,
    pub(super) area: f64,
    pub(super) perimeter: f64,
    pub(super) pieces: usize,
    /// The convex hull of its largest piece.
    pub(super) hull: Ring,
    /// The lowest and the highest corner.
    pub(super) extent: (Point, Point),
    pub(super) samples: Vec<Sample>,
    /// From the sharpest down.
    pub(super) probes: Vec<Probe>,
}

/// A point of a section's outline.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub(super) at: Point,
    pub(super) normal: Point,
    /// Half of the way across the foam behind it, and across the air before it.
    pub(super) room: [f64; 2],
    /// How far the surface moves outward here for each millimetre of height.
    pub(super) slope: f64,
}

/// A place where the surface steps, kinks or is steep, and so a layer may be far from it.
pub(super) struct Probe {
    pub(super) sample: Sample,
    /// Of the outline that it stands for.
    pub(super) length: f64,
    /// The millimetres by which it leaves a line that the wire could follow, in one pitch.
    pub(super) sharpness: f64,
    pub(super) is_slender: bool,
}

impl Survey {
    /// `steepest` is the greatest slope that the wire can follow.
    pub(super) fn new(solid: &dyn Solid, origin: f64, pitch: f64, steepest: f64) -> Survey {
        let (low, high) = solid.bounds();
        let length = high.z - low.z;
        let count = ((length - origin) / pitch).round().max(1.0) as usize;
        let height = |index: usize| {
            low.z + (origin + (index as f64 + 0.5) * pitch).clamp(0.001 * length, 0.999 * length)
        };
        let heights = (0..count).map(height).collect();
        Survey { length, origin, ..Survey::of_heights(solid, heights, pitch, steepest) }
    }

    /// Of heights that lie `pitch` apart.
    pub(super) fn of_heights(
        solid: &dyn Solid,
        heights: Vec<f64>,
        pitch: f64,
        steepest: f64,
    ) -> Survey {
        let station = |(index, &z): (usize, &f64)| Station::new(&solid.section(z), z, pitch, index);
        let mut stations: Vec<Station> = heights.par_iter().enumerate().map(station).collect();
        let look = |index: usize| {
            let beside = [index.checked_sub(1), Some(index + 1)].map(|other| stations.get(other?));
            stations[index].looked_at(beside, pitch, steepest)
        };
        let found: Vec<_> = (0..stations.len()).into_par_iter().map(look).collect();
        for (station, own) in stations.iter_mut().zip(found) {
            (station.samples, station.probes) = own;
        }
        Survey { pitch, origin: 0.0, length: pitch * heights.len() as f64, stations }
    }

    /// The nearest of the heights between stations, counted from the origin.
    pub(super) fn node(&self, z: f64) -> usize {
        ((z - self.origin) / self.pitch).round() as usize
    }

    pub(super) fn volume(&self) -> f64 {
        self.pitch * self.stations.iter().map(|station| station.area).sum::<f64>()
    }
}

/// That of the marks round the sections of a survey.
pub(super) fn spacing(pitch: f64) -> f64 {
    (SPACING[0] * pitch).max(SPACING[1])
}

impl Station {
    fn new(section: &Region, height: f64, pitch: f64, index: usize) -> Station {
        let rings = rings(section);
        let Some(largest) = rings.iter().max_by(|a, b| signed_area(a).total_cmp(&signed_area(b)))
        else {
            return Station { height, ..Station::default() };
        };
        Station {
            height,
            rim: Rim::new(&rings, spacing(pitch), SAMPLES, index),
            area: rings.iter().map(|ring| signed_area(ring)).sum(),
            perimeter: rings.iter().map(|ring| perimeter(ring)).sum(),
            pieces: rings.iter().filter(|ring| signed_area(ring) > 0.0).count(),
            hull: simplified(&hull(largest.iter().copied()), ROUGHLY),
            extent: bounds(rings.iter().flatten().copied()),
            ..Station::default()
        }
    }

    /// How much of its outline is sharp, and how sharp.
    pub(super) fn sharpness(&self) -> f64 {
        self.probes.iter().map(Probe::weight).sum()
    }

    /// Its samples and its probes, given the stations below and above.
    fn looked_at(
        &self,
        [below, above]: [Option<&Station>; 2],
        pitch: f64,
        steepest: f64,
    ) -> (Vec<Sample>, Vec<Probe>) {
        let slopes = |mark: &Mark| {
            let towards = |other: Option<&Station>| Some(other?.rim.distance(mark.at) / pitch);
            let (below, above) = (towards(below), towards(above).map(|slope| -slope));
            [below.or(above), above.or(below)].map(Option::unwrap_or_default)
        };
        let marks = Vec::from_iter(self.rim.marks.iter().map(|mark| (*mark, slopes(mark))));
        let sample = |&(mark, [below, above]): &(Mark, [f64; 2])| Sample {
            at: mark.at,
            normal: mark.normal,
            room: self.rim.room(mark),
            // Beside a ledge, the side that does not step is the one to go by.
            slope: if below.abs() < above.abs() { below } else { above },
        };
        let sharpness = |(_, [below, above]): &(Mark, [f64; 2])| {
            (below - above).abs().max(below.abs().max(above.abs()) - steepest)
        };
        let probe = |run: &[(Mark, [f64; 2])]| {
            let sharpest = run.iter().max_by(|a, b| sharpness(a).total_cmp(&sharpness(b)))?;
            (sharpness(sharpest) > SHARP && !self.rim.is_crack(sharpest.0)).then(|| Probe {
                sample: sample(sharpest),
                length: self.rim.spacing * run.iter().map(sharpness).sum::<f64>()
                    / sharpness(sharpest),
                sharpness: pitch * sharpness(sharpest),
                is_slender: self
                    .rim
                    .is_slender(sharpest.0, [below, above].map(|other| Some(&other?.rim))),
            })
        };
        let mut probes = Vec::from_iter(marks.chunks(MARKS_IN_PROBE).filter_map(probe));

        probes.sort_by(|a, b| b.weight().total_cmp(&a.weight()));
        // Those that are kept stand for the others too.
        let weight = |probes: &[Probe]| probes.iter().map(Probe::weight).sum::<f64>();
        let all = weight(&probes);
        probes.truncate(MOST_PROBES);
        let times = all / weight(&probes);
        probes.iter_mut().for_each(|probe| probe.length *= times);
        let even = (0..SAMPLES).filter_map(|index| marks.get(index * marks.len() / SAMPLES));
        (even.map(sample).collect(), probes)
    }
}

impl Probe {
    fn weight(&self) -> f64 {
        self.length * price(self.sharpness, f64::INFINITY, self.is_slender).sqrt()
    }
}
