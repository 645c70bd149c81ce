//! The pieces of foam that are left at one height of a sheet.

use super::rows::{Grid, Rows, overlaps};
use super::sweep::{Sweep, outlines};
use super::track::Track;
use crate::geometry::{Point, Region, bounds, rectangle};
use crate::ruled::Kerf;

/// A smaller piece, in mm², is rounding between two kerfs.
const SPECK: f64 = 1e-3;

/// Moves that share a box, for finding those near a part. Successive moves lie close together.
const RUN: usize = 64;

/// The foam at one height of the sheet.
pub(crate) struct Level {
    /// 0 on the lower face, 1 on the upper.
    pub(crate) share: f64,
    /// Each move of the track.
    pub(crate) cuts: Vec<Sweep>,
    /// The box around each run of [`RUN`] cuts.
    runs: Vec<(Point, Point)>,
    pub(super) pieces: Vec<Region>,
    /// The chunk of each piece.
    pub(super) chunks: Vec<usize>,
    pub(super) rows: Rows,
}

impl Level {
    pub(super) fn new(
        track: &Track,
        passes: &[usize],
        kerf: &Kerf,
        stock: [f64; 4],
        share: f64,
    ) -> Level {
        let cut = |step| Sweep::new(step, share, track.thickness, kerf);
        let cuts: Vec<Sweep> = track.moves.iter().map(cut).collect();
        let melts_more = |&i: &usize| passes[i] == i || cuts[i].radius > cuts[passes[i]].radius;
        let fresh: Vec<Sweep> = (0..cuts.len()).filter(melts_more).map(|i| cuts[i]).collect();

        // The sheet counts 1 and each kerf -1, so what is left is what stays positive.
        let mut rings = outlines(&fresh);
        rings.iter_mut().for_each(|ring| ring.reverse());
        let [x0, y0, x1, y1] = stock;
        rings.push(rectangle(Point::new(x0, y0), Point::new(x1, y1)));
        let pieces: Vec<Region> =
            Region::loosely_positive(&rings).split().filter(|piece| piece.area() > SPECK).collect();
        let rows = Rows::new(Grid::new(y0, y1), &pieces);
        let extent =
            |run: &[Sweep]| bounds(run.iter().flat_map(|cut| <[Point; 2]>::from(cut.extent())));
        let runs = cuts.chunks(RUN).map(extent).collect();
        Level { share, cuts, runs, pieces, chunks: Vec::new(), rows }
    }

    /// The indices of the cuts that may melt something of the box from `low` to `high`.
    pub(crate) fn cuts_near(&self, (low, high): (Point, Point)) -> impl Iterator<Item = usize> {
        let meets = move |own: (Point, Point)| own.0 <= high && low <= own.1;
        let runs = (0..self.runs.len()).filter(move |&run| meets(self.runs[run]));
        let indices = runs.flat_map(|run| run * RUN..self.cuts.len().min((run + 1) * RUN));
        indices.filter(move |&index| meets(self.cuts[index].extent()))
    }

    /// The chunk that holds `point`.
    pub(crate) fn chunk_at(&self, point: Point) -> Option<usize> {
        self.pieces.iter().position(|piece| piece.contains(point)).map(|piece| self.chunks[piece])
    }

    /// The chunks on the left and the right of the middle of a cut, and whether each borders it.
    /// Beyond a slot that lies alongside, the next chunk is taken.
    pub(crate) fn beside(&self, cut: &Sweep) -> [Option<(usize, bool)>; 2] {
        let pitch = self.rows.grid.pitch();
        let (middle, right) = ((cut.ends[0] + cut.ends[1]) / 2.0, cut.right());
        let rim = cut.middle_rim(right) - middle;
        [-1.0, 1.0].map(|side| {
            let chunk = |tried: usize| {
                let out = rim + right * pitch * (tried as f64 + 0.75);
                Some((self.chunks[self.rows.piece_at(middle + out * side)?], tried == 0))
            };
            chunk(0).or_else(|| (1..2 + (2.0 * cut.reach() / pitch) as usize).find_map(chunk))
        })
    }

    /// The area of foam within `region`, to the pitch of the rows.
    pub(crate) fn foam_within(&self, region: &Region) -> f64 {
        let mut length = 0.0;
        let own = Rows::new(self.rows.grid, std::slice::from_ref(region));
        for row in own.held() {
            overlaps(own.row(row), self.rows.row(row), |shared, _| {
                length += shared.end - shared.start
            });
        }
        length * self.rows.grid.pitch()
    }

    pub(crate) fn section(&self, chunk: usize) -> Region {
        let own = self.pieces.iter().zip(&self.chunks).filter(|(_, owner)| **owner == chunk);
        Region { pieces: own.flat_map(|(piece, _)| piece.pieces.clone()).collect() }
    }
}
