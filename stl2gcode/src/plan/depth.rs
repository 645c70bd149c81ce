//! The price of a fitted layer's far places, at the stations of a survey.

use super::search::Search;
use super::survey::{Station, Survey, spacing};
use crate::geometry::{HalfSpace, Point, Region, filled_hole, leads_out_uncut};
use crate::parts::{Compared, Rim, UNGLUED, rings};
use crate::ruled::{Part, Span};

/// A level face is looked at in no more than so many rows and columns.
const MOST_ROWS: f64 = 20.0;

/// The pieces of a split layer are glued across gaps of up to so many millimetres.
const SEAM: f64 = 1.5;

/// Within so many millimetres of its edge, the marks of the outline tell as much.
const INSET: f64 = 10.0;

/// What a layer has astray.
pub(super) struct Astray {
    pub(super) price: f64,
    /// The index of the station that has most of it.
    pub(super) worst: usize,
}

pub(super) fn astray(
    parts: &[Part],
    span: Span,
    Survey { pitch, stations, .. }: &Survey,
    trims: &[HalfSpace],
    search: Search,
) -> Astray {
    let [first, end] = span.heights().map(|z| stations.partition_point(|own| own.height < z));
    let cut = |index: usize| {
        let level = (stations[index].height - span.bottom) / span.thickness;
        let mut glued =
            Region { pieces: parts.iter().flat_map(|part| part.section(level).pieces).collect() };
        if parts.len() > 1 {
            glued = glued.closed(SEAM);
        }
        Rim::new(&rings(&glued), spacing(*pitch), 1, index)
    };
    let foam = &Vec::from_iter((first..end).map(cut));
    let model = &|index: usize| stations.get(index).map(|station| &station.rim);
    let compared = Compared { model, foam, first, pitch: *pitch, limit: search.limit };
    let at = |index: usize| {
        let z = stations[index].height;
        let stays = |at: Point| trims.iter().all(|trim| trim.beyond(&at.push(z).into()) < 0.0);
        let (points, area) = level_face(stations, index, *pitch);
        let face = points.into_iter().filter(|&at| stays(at)).map(|at| compared.face(index, at));
        compared.sides(index, stays) + area * face.sum::<f64>()
    };
    let mut each = Vec::from_iter((first..end).map(at));
    if let Some(index) = lost_hole(stations, foam, first, search.fit.shop.cutter.usual_kerf()) {
        each[index - first] += UNGLUED;
    }
    let worst = (0..each.len()).max_by(|&a, &b| each[a].total_cmp(&each[b])).unwrap_or(0);
    Astray { price: each.iter().sum(), worst: first + worst }
}

/// The index of a station that has a hole right through the stack, which the layer does not have. That
/// would refuse the job, at any depth. `foam` begins at the station of index `first`.
fn lost_hole(stations: &[Station], foam: &[Rim], first: usize, kerf: f64) -> Option<usize> {
    let sections = |index: usize| {
        (&stations[index].rim.outline, foam.get(index.wrapping_sub(first)).map(|own| &own.outline))
    };
    (first..first + foam.len()).find(|&index| {
        let filled = |ring| filled_hole(&ring, &foam[index - first].outline, kerf);
        stations[index].rim.outline.rings().filter_map(filled).any(|centre| {
            leads_out_uncut(centre, (0..index).rev().map(sections))
                && leads_out_uncut(centre, (index + 1..stations.len()).map(sections))
        })
    })
}

/// The points of a station that lie on an end or on a wide ledge, and the area for which each stands.
fn level_face(stations: &[Station], index: usize, pitch: f64) -> (Vec<Point>, f64) {
    let (own, beside) =
        (&stations[index], [index.wrapping_sub(1), index + 1].map(|at| stations.get(at)));
    let (low, high) = own.extent;
    let step = ((high - low) / MOST_ROWS).sup(&Point::repeat(pitch));
    if own.area == 0.0
        || beside.iter().all(|other| other.is_some_and(|it| it.sharpness() == 0.0))
            && own.sharpness() == 0.0
    {
        return (Vec::new(), 0.0);
    }
    let along = |axis: usize| {
        (0..)
            .map(move |at| low[axis] + (f64::from(at) + 0.5) * step[axis])
            .take_while(move |&at| at < high[axis])
    };
    let is_bare = |&at: &Point| {
        own.rim.distance(at) < -INSET
            && beside.iter().any(|other| other.is_none_or(|it| it.rim.distance(at) > pitch))
    };
    let grid = along(0).flat_map(|x| along(1).map(move |y| Point::new(x, y)));
    (grid.filter(is_bare).collect(), step.product())
}
