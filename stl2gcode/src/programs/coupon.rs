//! A test cut that measures the kerf at several speeds.
//!
//! A slot in foam is too soft and ragged to measure, but a block takes calipers well. Each block
//! is cut out of the sheet's edge in one pass at one speed, between two cuts a known pitch apart,
//! so the pitch less its width is the kerf. Faster blocks are longer, which tells them apart.
//! A sheet that stands has a spacer under it, so there the blocks come out of its upright edge.

use gcode_spec::{Diagnostic, Gate, Header, Machine, SHEET_CORNER as EDGE, Wire};

use super::course::Course;
use super::write::{Unwritable, Written};
use crate::job::Cutter;

/// Between the middles of the cuts on a block's two sides, in mm.
pub(crate) const PITCH: f64 = 20.0;

/// Foam between blocks, in mm: enough that one cut does not warm the next.
const SPACING: f64 = 10.0;

/// Of the first block, in mm. The kerf needs some 10 mm to settle after an edge or a corner.
const SHORTEST: f64 = 30.0;

/// By which each block is longer than the last, in mm: plain to the eye.
const LENGTH_STEP: f64 = 5.0;

/// Of the cutting speed. One face of a taper runs from nearly still to twice the mean.
const USUAL_SHARES: [f64; 5] = [0.25, 0.5, 1.0, 1.5, 2.0];

/// Calipers on foam are no truer than this many millimetres, so a kerf that grows by no more with
/// the speed is taken to stay the same.
const MEASURING: f64 = 0.1;

/// Before and after the speeds.
const TITLE: [&str; 2] = ["kerf coupon at ", " mm/s"];

#[derive(Debug, PartialEq, thiserror::Error)]
pub(crate) enum CouponError {
    #[error(transparent)]
    Machine(#[from] Diagnostic),
    #[error(transparent)]
    Unwritable(#[from] Unwritable),
    #[error("the machine cannot cut at {speed} mm/s: give --speeds of at most {most:.2}")]
    TooFast { speed: f64, most: f64 },
    #[error("give --speeds in rising order, each once")]
    Unordered,
    #[error(
        "the coupon needs {0} x {1} mm, more than the sheet, the travel or keep_out leaves: give fewer --speeds"
    )]
    TooLarge(f64, f64),
    #[error("there are {blocks} blocks and {widths} widths: give one each, shortest block first")]
    Count { blocks: usize, widths: usize },
    #[error(
        "a block cut at a pitch of {PITCH} mm cannot be {0} mm wide: give its width, not the kerf"
    )]
    Width(f64),
    #[error(
        "the block cut at {faster} mm/s is narrower than that at {slower}, but a faster wire melts \
         less: give the widths shortest block first, or measure them again"
    )]
    Backwards { slower: f64, faster: f64 },
}

pub(crate) struct Coupon<'a> {
    machine: &'a Machine,
    /// Of each block, rising, in mm/s.
    pub(crate) speeds: Vec<f64>,
}

fn upright(point: [f64; 2]) -> Wire {
    Wire { xy: point, uv: point }
}

/// Of the block at `index`, from the foam's edge to the middle of the cut across its end.
pub(crate) fn length(index: usize) -> f64 {
    SHORTEST + LENGTH_STEP * index as f64
}

/// The fastest that an upright wire can go along both axes.
fn top_speed(machine: &Machine) -> Result<f64, Diagnostic> {
    // Any thickness will do, since an upright wire is the same at every height.
    let planes = machine.planes(0.1)?;
    let seconds = |to| machine.least_seconds(Wire::default(), upright(to), planes, 0.1);
    // Away from the origin, a cord may have to wind as fast as the wire goes.
    let cords = machine.cords.and(machine.top_speed).into_iter().flatten();
    Ok(cords.fold(1.0 / seconds([1.0, 0.0]).max(seconds([0.0, 1.0])), f64::min))
}

impl<'a> Coupon<'a> {
    /// Without `speeds`, it covers those that a job can have on a face.
    pub(crate) fn new(machine: &'a Machine, speeds: &[f64]) -> Result<Coupon<'a>, CouponError> {
        let most = top_speed(machine)?;
        let mut speeds = speeds.to_vec();
        if speeds.is_empty() {
            let usual = USUAL_SHARES.map(|share| (share * machine.speed).min(most));
            speeds.extend(usual.map(|speed| (speed * 100.0 + 1e-6).floor().max(1.0) / 100.0));
            speeds.dedup();
        }
        if !speeds.is_sorted_by(|a, b| a < b) {
            return Err(CouponError::Unordered);
        }
        if let Some(&speed) = speeds.iter().find(|&&speed| speed > most + 1e-6) {
            return Err(CouponError::TooFast { speed, most });
        }
        let coupon = Coupon { machine, speeds };
        let [width, height] = coupon.foam();
        let gate = Gate::new(machine, None, None, machine.kerf);
        let [near, far] =
            [[0.0, EDGE + coupon.foot() + SPACING], [EDGE + width, EDGE + height]].map(upright);
        // It is cut from a scrap, which may be turned.
        let [sheet_width, sheet_height] = machine.sheet;
        let fits = width.max(height) <= sheet_width.max(sheet_height)
            && width.min(height) <= sheet_width.min(sheet_height);
        if !fits || gate.on_the_way(near, far).next().is_some() {
            return Err(CouponError::TooLarge(width, height));
        }
        Ok(coupon)
    }

    /// The speeds of the coupon that has this title, unless its line was too short for them.
    pub(crate) fn speeds_in(title: &str) -> Option<Vec<f64>> {
        let listed = title.strip_prefix(TITLE[0])?.strip_suffix(TITLE[1])?;
        listed.split(',').map(|speed| speed.trim().parse().ok().filter(|&own| own > 0.0)).collect()
    }

    /// As `--speeds` takes them.
    pub(crate) fn listed_speeds(&self) -> String {
        self.speeds.iter().map(f64::to_string).collect::<Vec<_>>().join(",")
    }

    /// Width and height of the least foam that it can be cut from.
    pub(crate) fn foam(&self) -> [f64; 2] {
        let blocks = self.speeds.len();
        let (along, deep) = ((PITCH + SPACING) * blocks as f64, length(blocks - 1));
        let [along, deep] = [self.foot() + along, deep].map(|mm| mm + SPACING);
        if self.machine.stands() { [deep, along] } else { [along, deep] }
    }

    /// The height of a standing sheet that is left to its clamps.
    fn foot(&self) -> f64 {
        let lanes = self.machine.lanes(self.machine.sheet[1]);
        let clamps = lanes.first().filter(|lane| lane[0] < SPACING && self.machine.stands());
        clamps.map_or(0.0, |lane| lane[1])
    }

    /// Between blocks the wire stays outside the foam. Where that stands, a block's lower side is
    /// cut first, so that it sags away from the wire.
    pub(crate) fn program(&self, thickness: f64) -> Result<Written, CouponError> {
        let title = format!("{}{}{}", TITLE[0], self.listed_speeds(), TITLE[1]);
        let planes = self.machine.clear_planes(thickness)?;
        let mut course = Course::new(Header::new(&title, planes, thickness, 0.0));
        let at = |along, deep| if self.machine.stands() { [deep, along] } else { [along, deep] };
        let fastest = self.speeds[self.speeds.len() - 1];
        for (index, &speed) in self.speeds.iter().enumerate() {
            let first = EDGE + self.foot() + SPACING + (PITCH + SPACING) * index as f64;
            let (second, end) = (first + PITCH, EDGE + length(index));
            course.go(at(first, 0.0), fastest, false);
            for to in [at(first, end), at(second, end), at(second, 0.0)] {
                course.go(to, speed, true);
            }
        }
        course.go([0.0; 2], fastest, false);
        Ok(course.written(&Cutter::new(self.machine.clone()), &[])?)
    }
}

/// The rows of `kerf_by_speed`, from the speed and the measured width of each block. The coupon has been
/// cut, so no machine's limits matter any more.
pub(crate) fn kerf_table(speeds: &[f64], widths: &[f64]) -> Result<Vec<[f64; 2]>, CouponError> {
    if !speeds.is_sorted_by(|a, b| a < b) {
        return Err(CouponError::Unordered);
    }
    if widths.len() != speeds.len() {
        return Err(CouponError::Count { blocks: speeds.len(), widths: widths.len() });
    }
    let row = |(&speed, &width): (&f64, &f64)| {
        let possible = (PITCH / 2.0..=PITCH).contains(&width);
        let kerf = ((PITCH - width) * 1000.0).round() / 1000.0;
        possible.then_some([speed, kerf]).ok_or(CouponError::Width(width))
    };
    let mut table: Vec<_> = speeds.iter().zip(widths).map(row).collect::<Result<_, _>>()?;
    for index in 1..table.len() {
        let ([slower, before], [faster, kerf]) = (table[index - 1], table[index]);
        if kerf > before + MEASURING + 1e-9 {
            return Err(CouponError::Backwards { slower, faster });
        }
        table[index][1] = kerf.min(before);
    }
    Ok(table)
}
