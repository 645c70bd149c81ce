//! Finds runs of thin sections that change smoothly: wings, tailplanes and fins.

use super::scan::{Piece, Scan};
use crate::geometry::{Point, Region, TurnedBox, rectangle};

/// A section is thin when its thickness is under this share of its chord. Airfoils reach 0.25.
const THIN: f64 = 0.3;

/// The least chord and the least span, as shares of the model's size. Smaller things are aerials.
const LEAST_CHORD: f64 = 0.02;
const LEAST_SPAN: f64 = 0.025;

/// The least span as a share of the chord. The flank of a fuselage is thin too, for a step or two.
const LEAST_ASPECT: f64 = 0.2;

/// From one step to the next, in steps: how far an edge may move along the chord (74 degrees of
/// sweep), how far the section may move across it (52 of dihedral), and how much it may thicken.
const SWEEP: f64 = 3.5;
const RISE: f64 = 1.3;
const THICKENING: f64 = 0.5;

/// An edge may also step by this share of the chord, as at a dogtooth or an aileron.
const NOTCH: f64 = 0.25;

/// A run is followed past something that touches it for up to this share of the model's size...
const LONGEST_HIDDEN: f64 = 0.08;

/// ...if that fills under this share of the space just above and below it, as a pylon or a strut
/// does and a fuselage or a boom does not.
const MOST_FILLED: f64 = 0.4;

/// The steps of a run at which its piece stands alone, from the top of the scan down.
pub(super) struct Run<'a> {
    pub(super) steps: Vec<(usize, &'a Piece)>,
}

/// Every run of a scan, in the order in which they begin.
pub(super) fn runs(scan: &Scan) -> Vec<Run<'_>> {
    let mut runs: Vec<Run> = Vec::new();
    for (step, pieces) in scan.pieces.iter().enumerate() {
        for piece in pieces
            .iter()
            .filter(|piece| is_thin(piece) && piece.around.size.x > LEAST_CHORD * scan.size)
        {
            let holds = |run: &Run| run.steps.iter().any(|own| std::ptr::eq(own.1, piece));
            if !runs.iter().any(holds) {
                runs.push(Run::from(step, piece, scan));
            }
        }
    }
    runs.retain(|run| run.is_long(scan));
    runs.iter_mut().for_each(|run| run.take_in_tips(scan));
    runs
}

fn is_thin(piece: &Piece) -> bool {
    piece.around.size.y < THIN * piece.around.size.x
}

impl<'a> Run<'a> {
    fn from(first: usize, piece: &'a Piece, scan: &'a Scan) -> Run<'a> {
        let mut run = Run { steps: vec![(first, piece)] };
        for step in first + 1..scan.pieces.len() {
            let hidden = (step - run.last().0 - 1) as f64;
            let (expected, slack) = (run.expected(step), scan.pitch * (1.0 + hidden / 10.0));
            let follows =
                |piece: &&Piece| is_thin(piece) && goes_on(&expected, piece, slack, hidden > 0.0);
            match scan.pieces[step].iter().filter(follows).max_by(|a, b| a.area.total_cmp(&b.area))
            {
                Some(piece) => run.steps.push((step, piece)),
                None if run.steps.len() > 3
                    && hidden * scan.pitch < LONGEST_HIDDEN * scan.size
                    && is_touched(&expected, step, scan) => {}
                None => break,
            }
        }
        run
    }

    pub(super) fn last(&self) -> (usize, &'a Piece) {
        self.steps[self.steps.len() - 1]
    }

    /// Its box at a later step, if it goes on as over its last few.
    fn expected(&self, step: usize) -> TurnedBox {
        let (last, piece) = self.last();
        if step == last + 1 {
            return piece.around;
        }
        // The last step may hold the foot of whatever hides the run.
        let (last, near) = self.steps[self.steps.len() - 2];
        let (before, far) = self.steps[self.steps.len().saturating_sub(10)];
        let (near, far) = (near.around, TurnedBox::along(near.around.heading, &far.hull));
        let share = (step - last) as f64 / (last - before) as f64;
        TurnedBox {
            centre: near.centre + (near.centre - far.centre) * share,
            size: near.size + (near.size - far.size) * share,
            ..near
        }
    }

    fn is_long(&self, scan: &Scan) -> bool {
        let span = (self.last().0 + 1 - self.steps[0].0) as f64 * scan.pitch;
        self.steps.len() > 3
            && span > LEAST_SPAN * scan.size
            && span > LEAST_ASPECT * self.mean_chord()
    }

    pub(super) fn mean_chord(&self) -> f64 {
        self.steps.iter().map(|(_, piece)| piece.around.size.x).sum::<f64>()
            / self.steps.len() as f64
    }

    /// Adds the steps at each end in which it only dwindles, too fast or too small to be followed.
    fn take_in_tips(&mut self, scan: &'a Scan) {
        for is_top in [true, false] {
            loop {
                let (step, end) = if is_top { self.steps[0] } else { self.last() };
                let next = if is_top { step.checked_sub(1) } else { Some(step + 1) };
                let Some((next, pieces)) =
                    next.and_then(|next| Some((next, scan.pieces.get(next)?)))
                else {
                    break;
                };
                let room = end.around.size / 2.0 + Point::new(SWEEP, RISE) * scan.pitch;
                let is_within = |piece: &&Piece| {
                    piece.area < end.area
                        && piece.hull.iter().all(|&corner| end.around.within(corner).abs() <= room)
                };
                let Some(piece) =
                    pieces.iter().filter(is_within).max_by(|a, b| a.area.total_cmp(&b.area))
                else {
                    break;
                };
                self.steps.insert(if is_top { 0 } else { self.steps.len() }, (next, piece));
            }
        }
    }

    /// Whether the model goes on beyond its top end, and beyond its bottom end.
    pub(super) fn is_attached(&self, scan: &Scan) -> [bool; 2] {
        let ends = [
            (self.steps[0].0.checked_sub(1), self.steps[0].1),
            (Some(self.last().0 + 1), self.last().1),
        ];
        ends.map(|(step, piece)| {
            let step = step.filter(|&step| step < scan.pieces.len());
            let near = piece.region.mitred(scan.pitch);
            step.is_some_and(|step| scan.area_within(step, &near) > 0.5 * piece.area)
        })
    }
}

/// Whether a piece is the next section of a run that was `expected` so. One that `was_hidden` must
/// come out as it went in.
fn goes_on(expected: &TurnedBox, piece: &Piece, slack: f64, was_hidden: bool) -> bool {
    let own = TurnedBox::along(expected.heading, &piece.hull);
    let (shift, growth) = (expected.within(own.centre).abs(), (own.size - expected.size).abs());
    let chordwise = (SWEEP * slack).max(NOTCH * expected.size.x);
    let thickening = THICKENING * slack + if was_hidden { 0.2 * expected.size.y } else { 0.0 };
    shift.x + growth.x / 2.0 < chordwise && shift.y < RISE * slack && growth.y < thickening
}

/// Whether the run is there at this step, with only something slight attached to it.
fn is_touched(expected: &TurnedBox, step: usize, scan: &Scan) -> bool {
    let half = expected.size / 2.0;
    let strip = |from: f64, to: f64| {
        let corners = rectangle(Point::new(-half.x, from), Point::new(half.x, to));
        let strip = Region::positive(&[corners
            .into_iter()
            .map(|corner| expected.outside(corner))
            .collect()]);
        scan.area_within(step, &strip) / strip.area()
    };
    let (near, far) = (half.y + 0.3 * scan.pitch, 1.5 * half.y + scan.pitch);
    half.min() > 0.0
        && strip(-half.y, half.y) > 0.35
        && strip(near, far) + strip(-far, -near) < 2.0 * MOST_FILLED
}
