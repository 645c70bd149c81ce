//! Sections of a solid at even steps, each with what an estimate needs to know of it.

use rayon::prelude::*;

use crate::geometry::{
    Outline, Point, Region, Ring, bounds, edges, from_segment, hull, nearest_share, outward,
    perimeter, signed_area, simplified,
};
use crate::model::Solid;

/// Points sampled round each section. With four sections to the thinnest layer, its estimate then
/// scatters by about a seventh.
pub(super) const SAMPLES: usize = 32;

/// Sections are kept to this many millimetres, which is under the error of any curved layer.
const FINENESS: f64 = 0.03;

/// A ring of fewer square millimetres is not cut.
const CRUMB: f64 = 4.0;

/// Distances count as no longer than this many millimetres: a layer so wrong is never chosen.
const FARTHEST: f64 = 30.0;

pub(super) struct Survey {
    /// Between two stations. The first lies half of this above the solid's lower end.
    pub(super) pitch: f64,
    pub(super) length: f64,
    pub(super) stations: Vec<Station>,
}

#[derive(Default)]
pub(super) struct Station {
    outline: Outline,
    pub(super) area: f64,
    pub(super) perimeter: f64,
    pub(super) pieces: usize,
    /// The convex hull of its largest piece.
    pub(super) hull: Ring,
    /// The lowest and the highest corner.
    pub(super) extent: (Point, Point),
    pub(super) samples: Vec<Sample>,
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

impl Survey {
    pub(super) fn new(solid: &dyn Solid, pitch: f64) -> Survey {
        let (low, high) = solid.bounds();
        let length = high.z - low.z;
        let count = (length / pitch).round().max(1.0) as usize;
        let height = |index: usize| low.z + ((index as f64 + 0.5) * pitch).min(0.999 * length);
        Survey { length, ..Survey::of_heights(solid, (0..count).map(height).collect(), pitch) }
    }

    /// Of heights that lie `pitch` apart.
    pub(super) fn of_heights(solid: &dyn Solid, heights: Vec<f64>, pitch: f64) -> Survey {
        let station = |(index, &z): (usize, &f64)| Station::new(&solid.section(z), index);
        let mut stations: Vec<Station> = heights.par_iter().enumerate().map(station).collect();
        for index in 0..stations.len() {
            let beside = [index.checked_sub(1), Some(index + 1)].map(|other| stations.get(other?));
            let slope = |sample: &Sample| {
                let [below, above] =
                    beside.map(|station| station.map(|own| own.distance(sample.at) / pitch));
                // Beside a ledge, the side that does not step is the one to go by.
                let slopes = [below, above.map(|slope| -slope)].into_iter().flatten();
                slopes.min_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(0.0)
            };
            let slopes: Vec<f64> = stations[index].samples.iter().map(slope).collect();
            stations[index]
                .samples
                .iter_mut()
                .zip(slopes)
                .for_each(|(sample, own)| sample.slope = own);
        }
        Survey { pitch, length: pitch * heights.len() as f64, stations }
    }

    pub(super) fn volume(&self) -> f64 {
        self.pitch * self.stations.iter().map(|station| station.area).sum::<f64>()
    }
}

impl Station {
    /// `index` staggers the samples from one station to the next.
    fn new(section: &Region, index: usize) -> Station {
        let rings = section.rings().filter(|ring| signed_area(ring).abs() > CRUMB);
        let rings: Vec<Ring> =
            rings.map(|ring| simplified(ring, FINENESS)).filter(|ring| ring.len() > 2).collect();
        let Some(largest) = rings.iter().max_by(|a, b| signed_area(a).total_cmp(&signed_area(b)))
        else {
            return Station::default();
        };
        let mut station = Station {
            outline: Outline::new(rings.iter().map(|ring| ring.iter().copied())),
            area: rings.iter().map(|ring| signed_area(ring)).sum(),
            perimeter: rings.iter().map(|ring| perimeter(ring)).sum(),
            pieces: rings.iter().filter(|ring| signed_area(ring) > 0.0).count(),
            hull: simplified(&hull(largest.iter().copied()), 10.0 * FINENESS),
            extent: bounds(rings.iter().flatten().copied()),
            samples: Vec::with_capacity(SAMPLES),
        };
        let step = station.perimeter / SAMPLES as f64;
        let mut ahead = step * (0.3 + 0.618 * index as f64).fract();
        for (a, b) in rings.iter().flat_map(|ring| edges(ring)) {
            let length = (b - a).norm();
            while ahead < length {
                let sample = station.sample(a + (b - a) * (ahead / length), outward(b - a));
                station.samples.push(sample);
                ahead += step;
            }
            ahead -= length;
        }
        station
    }

    fn sample(&self, at: Point, normal: Point) -> Sample {
        let mut room = [FARTHEST; 2];
        self.outline.cast(at, normal, |crossing| {
            let side = usize::from(crossing.distance > 0.0);
            if !crossing.leaves {
                room[side] = room[side].min(crossing.distance.abs() / 2.0);
            }
        });
        Sample { at, normal, room, slope: 0.0 }
    }

    /// From its outline to a point; negative inside.
    pub(super) fn distance(&self, point: Point) -> f64 {
        let near =
            self.outline.nearest(point, 3.0).or_else(|| self.outline.nearest(point, f64::INFINITY));
        let Some((edge, distance)) = near else { return FARTHEST };
        let (a, b) = self.outline.edge(edge);
        let is_inside = match nearest_share(point, a, b) {
            0.0 | 1.0 => self.outline.winding(point) > 0,
            _ => (b - a).perp(&from_segment(point, a, b)) > 0.0,
        };
        if is_inside { -distance } else { distance }
    }
}
