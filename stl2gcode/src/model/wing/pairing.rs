//! Decides which point of one station is joined to which point of the next.
//!
//! Nose meets nose, tail meets tail, and a corner meets a like corner at about the same place.
//! Between those, airfoils are joined at equal shares of the chord, and other shapes at equal
//! shares of their outlines.

use super::super::outline::is_slender;
use super::Station;
use super::landmarks::{Corner, Track};
use crate::geometry::{Point, signed_area, turn};
use crate::ruled::{self, Panel};

/// Along an airfoil, height counts this much beside length. It only keeps a step or a blunt edge
/// from having no share at all.
const HEIGHT_WEIGHT: f64 = 0.05;

/// Corners meet if they are within this share of the stretch between two extremes.
const NEAR: f64 = 0.2;

/// A patch that twists by more radians than this, 80 degrees, is one that a round wire cannot follow
/// into its corners. Shapes that are so unlike are joined by the corners that they share instead.
const WRUNG: f64 = 1.4;
/// A drawing with no corner in this share of its length, on the left, has a round nose.
const NOSE: f64 = 0.02;

/// The places of a ruling on the two rings.
pub(super) type Ruling = [f64; 2];

pub(super) struct Paired {
    pub(super) ends: [Station; 2],
    /// For each ring of the first end: the index of its partner among those of the second, and the
    /// rulings once round both, with the first again at the end.
    pub(super) loops: Vec<(usize, Vec<Ruling>)>,
}

/// `partners` has one for each ring of the first end.
pub(super) fn paired(ends: [Station; 2], partners: Vec<usize>) -> Paired {
    let rings = ends.each_ref().map(|end| Vec::from_iter(end.profile.region.rings()));
    let pair = |(own, other): (usize, usize)| {
        let tracks = [rings[0][own], rings[1][other]].map(Track::new);
        if tracks[0].ring == tracks[1].ring {
            return (
                other,
                tracks[0]
                    .stretch(0.0, tracks[0].length())
                    .into_iter()
                    .map(|place| [place; 2])
                    .collect(),
            );
        }
        let is_airfoil = [0, 1].map(|i| {
            signed_area(tracks[i].ring) > 0.0
                && (ends[i].profile.is_airfoil || has_nose(&tracks[i]))
        });
        let marked = |(a, b): (&Option<Point>, &Option<Point>)| {
            Some([tracks[0].place_of((*a)?)?, tracks[1].place_of((*b)?)?])
        };
        let marks = ends[0].marks.iter().zip(&ends[1].marks).filter_map(marked).collect();
        (other, rulings(&tracks, is_airfoil, marks))
    };
    let loops = partners.into_iter().enumerate().map(pair).collect();
    Paired { ends, loops }
}

impl Paired {
    /// The same rulings as lines in the wing.
    pub(super) fn panel(&self) -> Panel {
        let rings = self.ends.each_ref().map(|end| Vec::from_iter(end.profile.region.rings()));
        let mut loops = self.loops.iter().enumerate().map(|(own, (other, rulings))| {
            let tracks = [rings[0][own], rings[1][*other]].map(Track::new);
            let placed = |places: &Ruling| {
                let [lower, upper] =
                    [0, 1].map(|i| self.ends[i].placed(tracks[i].at(places[i])).coords.xy());
                ruled::Ruling { lower, upper }
            };
            rulings[1..].iter().map(placed).collect()
        });
        let pieces = self.ends[0]
            .profile
            .region
            .pieces
            .iter()
            .map(|piece| loops.by_ref().take(piece.len()).collect());
        Panel { heights: self.ends.each_ref().map(|end| end.at), pieces: pieces.collect() }
    }
}

fn has_nose(track: &Track) -> bool {
    is_slender(track.ring)
        && track.corners().iter().all(|corner| track.in_box(corner.place).x > NOSE)
}

/// `marks` are places that are known to meet, such as the corners of a groove.
fn rulings(tracks: &[Track; 2], is_airfoil: [bool; 2], marks: Vec<Ruling>) -> Vec<Ruling> {
    let mut corners = tracks.each_ref().map(Track::corners);
    for i in (0..2).filter(|&i| is_airfoil[i]) {
        corners[i].retain(|corner| tracks[i].in_box(corner.place).x > NOSE);
    }
    let is_long = is_airfoil.contains(&true) || tracks.iter().all(|track| is_slender(track.ring));
    let extremes = |quarters: &[u32]| {
        quarters
            .iter()
            .map(|&quarter| tracks.each_ref().map(|t| t.extreme(quarter)))
            .chain(marks.iter().copied())
            .collect()
    };
    let (anchors, weight): (Vec<Ruling>, f64) = match corner_to_corner(tracks, &corners) {
        Some(anchors) if is_airfoil != [true; 2] => (anchors, 1.0),
        _ if is_long => (extremes(&[0, 2]), HEIGHT_WEIGHT),
        _ => (extremes(&[0, 1, 2, 3]), 1.0),
    };
    let usual = through(anchors, tracks, &corners, weight);
    let near = || {
        Some(near_corners(tracks, &corners))
            .filter(|own| own.len() > 1)
            .map(|own| through(own, tracks, &corners, 1.0))
    };
    let other = (!is_long && twist(&usual, tracks) > WRUNG).then(near).flatten();
    other.filter(|own| twist(own, tracks) <= twist(&usual, tracks) + 1e-6).unwrap_or(usual)
}

/// The most radians between the two ends of any patch.
fn twist(rulings: &[Ruling], tracks: &[Track; 2]) -> f64 {
    let of_patch = |two: &[Ruling]| {
        let [own, other] = [0, 1].map(|i| tracks[i].at(two[1][i]) - tracks[i].at(two[0][i]));
        if own.norm().min(other.norm()) > 1e-6 { turn(own, other).abs() } else { 0.0 }
    };
    rulings.windows(2).map(of_patch).fold(0.0, f64::max)
}

/// The corners that have a like one at about the same place in the other's box.
fn near_corners(tracks: &[Track; 2], [own, other]: &[Vec<Corner>; 2]) -> Vec<Ruling> {
    let partner = |a: &Corner| {
        let away = |b: &&Corner| (tracks[0].in_box(a.place) - tracks[1].in_box(b.place)).norm();
        let alike = other.iter().filter(|b| b.is_convex == a.is_convex && away(b) < NEAR);
        alike.min_by(|b, c| away(b).total_cmp(&away(c))).map(|b| [a.place, b.place])
    };
    let mut pairs = Vec::from_iter(own.iter().filter_map(partner));
    pairs.dedup_by_key(|pair| pair[1]);
    pairs
}

/// The rulings once round, through the anchors and the like corners between those.
fn through(
    mut anchors: Vec<Ruling>,
    tracks: &[Track; 2],
    corners: &[Vec<Corner>; 2],
    weight: f64,
) -> Vec<Ruling> {
    // Whichever way a ring runs, its anchors follow each other within one turn.
    let first = anchors[0];
    for anchor in &mut anchors {
        *anchor = [0, 1].map(|i| tracks[i].after(first[i], anchor[i]));
    }
    anchors.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    anchors.dedup_by(|next, kept| next[1] < kept[1] || next == kept);
    anchors.push([0, 1].map(|i| first[i] + tracks[i].length()));

    let stretches =
        |two: &[Ruling]| [0, 1].map(|i| Stretch::new(&tracks[i], two[0][i], two[1][i], weight));
    let refined =
        |two: &[Ruling]| [vec![two[0]], like_corners(&stretches(two), tracks, corners)].concat();
    let last = anchors[anchors.len() - 1];
    let anchors: Vec<Ruling> = anchors.windows(2).flat_map(refined).chain([last]).collect();
    let even = |two: &[Ruling]| {
        let stretches = stretches(two);
        let mut shares = [&stretches[0].shares[..], &stretches[1].shares[..]].concat();
        shares.sort_by(f64::total_cmp);
        shares.dedup();
        shares.into_iter().map(move |share| stretches.each_ref().map(|s| s.place(share)))
    };
    anchors.windows(2).flat_map(even).collect()
}

/// Where both have the same three corners or more: those in the order that moves them least.
fn corner_to_corner(tracks: &[Track; 2], [own, other]: &[Vec<Corner>; 2]) -> Option<Vec<Ruling>> {
    let pairs = |shift: usize| own.iter().zip(other.iter().cycle().skip(shift));
    let moved = |shift: usize| -> f64 {
        let gap =
            |(a, b): (&Corner, &Corner)| tracks[0].in_box(a.place) - tracks[1].in_box(b.place);
        pairs(shift).map(|pair| gap(pair).norm_squared()).sum()
    };
    let shifts = (0..own.len()).filter(|_| own.len() >= 3 && own.len() == other.len());
    let alike = shifts.filter(|&shift| pairs(shift).all(|(a, b)| a.is_convex == b.is_convex));
    let (_, best) = alike.map(|shift| (moved(shift), shift)).min_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(pairs(best).map(|(a, b)| [a.place, b.place]).collect())
}

/// The most pairs, in order, of corners within the stretches that are alike and near each other.
fn like_corners(
    stretches: &[Stretch; 2],
    tracks: &[Track; 2],
    corners: &[Vec<Corner>; 2],
) -> Vec<Ruling> {
    let [own, other] = [0, 1].map(|i| {
        let (from, to) = (stretches[i].place(0.0), stretches[i].place(1.0));
        let moved =
            |corner: &Corner| Corner { place: tracks[i].after(from, corner.place), ..*corner };
        let mut inside: Vec<Corner> = corners[i].iter().map(moved).collect();
        inside.retain(|corner| from + 1e-9 < corner.place && corner.place < to - 1e-9);
        inside.sort_by(|a, b| a.place.total_cmp(&b.place));
        inside
            .into_iter()
            .map(|corner| (corner, stretches[i].share(corner.place)))
            .collect::<Vec<_>>()
    });
    let gain = |i: usize, j: usize| {
        let apart = (own[i].1 - other[j].1).abs() / NEAR;
        if own[i].0.is_convex == other[j].0.is_convex && apart < 1.0 {
            2.0 - apart as f32
        } else {
            -1.0
        }
    };
    // The best total from each two corners on.
    let mut best = vec![vec![0.0f32; other.len() + 1]; own.len() + 1];
    for (i, j) in (0..own.len()).rev().flat_map(|i| (0..other.len()).rev().map(move |j| (i, j))) {
        best[i][j] = (best[i + 1][j + 1] + gain(i, j)).max(best[i + 1][j]).max(best[i][j + 1]);
    }
    let (mut i, mut j, mut pairs) = (0, 0, Vec::new());
    while i < own.len() && j < other.len() {
        if best[i][j] == best[i + 1][j] {
            i += 1;
        } else if best[i][j] == best[i][j + 1] {
            j += 1;
        } else {
            pairs.push([own[i].0.place, other[j].0.place]);
            (i, j) = (i + 1, j + 1);
        }
    }
    pairs
}

/// The places of a ring's points between two anchors, and the share of the way that each has come.
struct Stretch {
    places: Vec<f64>,
    shares: Vec<f64>,
}

impl Stretch {
    fn new(track: &Track, from: f64, to: f64, height_weight: f64) -> Stretch {
        let (places, mut shares) = (track.stretch(from, to), vec![0.0]);
        for two in places.windows(2) {
            let side = track.at(two[1]) - track.at(two[0]);
            shares.push(
                shares[shares.len() - 1] + libm::hypot(side.x, side.y * height_weight) + 1e-12,
            );
        }
        let whole = shares[shares.len() - 1];
        Stretch { places, shares: shares.into_iter().map(|gone| gone / whole).collect() }
    }

    fn place(&self, share: f64) -> f64 {
        interpolated(&self.shares, &self.places, share)
    }

    fn share(&self, place: f64) -> f64 {
        interpolated(&self.places, &self.shares, place)
    }
}

fn interpolated(from: &[f64], to: &[f64], value: f64) -> f64 {
    let i = from.partition_point(|&known| known <= value).clamp(1, from.len() - 1);
    let share = (value - from[i - 1]) / (from[i] - from[i - 1]).max(1e-300);
    to[i - 1] + (to[i] - to[i - 1]) * share.clamp(0.0, 1.0)
}
