//! Level cuts right through a block, which bring foam to thickness.
//!
//! They go from the top down and to and fro, so that the foam beneath the wire has never moved.

use gcode_spec::{Diagnostic, Header, SHEET_CORNER, Wire};

use super::course::Course;
use super::write::{Unwritable, Written};
use crate::job::Cutter;
use crate::sheets::AIR_SPEED;

/// Foam that is fewer millimetres thick melts between two cuts.
const THINNEST: f64 = 1.0;

#[derive(Debug, PartialEq, thiserror::Error)]
pub(crate) enum SlabError {
    #[error(
        "the {machine} machine drives its sheet with wheels, and cannot cut right through a block\n  \
         help: name a cutter with towers with --machine"
    )]
    Wheels { machine: String },
    #[error(
        "--at {at} leaves nothing to cut off a block that is {height} mm high\n  help: give the \
         height of the foam that is to be left below the cut, and check --sheet WxH"
    )]
    TooHigh { at: f64, height: f64 },
    #[error(
        "--at {upper} leaves under {THINNEST} mm of foam above {lower:.1} mm, where {below}\n  help: \
         give each height from the bottom of the block, and allow for the kerf"
    )]
    TooThin { upper: f64, lower: f64, below: &'static str },
    #[error(transparent)]
    Machine(#[from] Diagnostic),
    #[error(transparent)]
    Unwritable(#[from] Unwritable),
}

/// Millimetres, as the wire sees it.
pub(crate) struct Block {
    pub(crate) width: f64,
    pub(crate) height: f64,
    /// Along the wire.
    pub(crate) thickness: f64,
}

impl Block {
    /// Leaves so much foam below each cut. Also gives the height of each slab, from the top down.
    pub(crate) fn slabs(
        &self,
        heights: &[f64],
        cutter: &Cutter,
    ) -> Result<(Written, Vec<f64>), SlabError> {
        let (machine, Block { width, height, thickness }) = (&cutter.machine, self);
        if machine.ev3.is_some() {
            return Err(SlabError::Wheels { machine: machine.name.clone() });
        }
        let planes = machine.clear_planes(*thickness)?;
        let step = Wire { xy: [1.0, 0.0], uv: [1.0, 0.0] };
        let top_speed = 1.0 / machine.least_seconds(Wire::default(), step, planes, *thickness);
        let (speed, mut heights) = (cutter.speed.min(top_speed), heights.to_vec());
        let kerf = cutter.kerf.at(speed);
        heights.sort_by(|a, b| b.total_cmp(a));
        let slabs = self.between(&heights, kerf)?;

        let title = format!("slabs of a block {width} x {height} mm");
        let mut course = Course::new(Header::new(&title, planes, *thickness, kerf));
        self.add_cuts(&mut course, heights.iter().map(|at| SHEET_CORNER + at + kerf / 2.0), speed);
        Ok((course.paced(machine).0.written(cutter, &[])?, slabs))
    }

    /// The slabs that cuts above these falling heights leave. The first may be all melted.
    fn between(&self, heights: &[f64], kerf: f64) -> Result<Vec<f64>, SlabError> {
        if let Some(&at) = heights.first().filter(|&&at| at >= self.height) {
            return Err(SlabError::TooHigh { at, height: self.height });
        }
        let mut slabs =
            Vec::from_iter(heights.first().map(|at| (self.height - at - kerf).max(0.0)));
        for (index, &upper) in heights.iter().enumerate() {
            let (lower, below) = match heights.get(index + 1) {
                Some(next) => (next + kerf, "the next cut ends"),
                None => (0.0, "the block ends"),
            };
            if upper - lower < THINNEST {
                return Err(SlabError::TooThin { upper, lower, below });
            }
            slabs.push(upper - lower);
        }
        Ok(slabs)
    }

    /// The wire rises and falls in the air at each end. It never comes back through a slot, which
    /// has closed and would be cut again.
    fn add_cuts(&self, course: &mut Course, levels: impl Iterator<Item = f64>, speed: f64) {
        let [far, above] = [self.width, self.height].map(|size| size + 2.0 * SHEET_CORNER);
        let mut x = 0.0;
        for y in levels {
            course.go([x, y], AIR_SPEED, false);
            x = far - x;
            course.go([x, y], speed, true);
        }
        if x > 0.0 {
            course.go([far, above], AIR_SPEED, false);
            course.go([0.0, above], AIR_SPEED, false);
        }
        course.go([0.0; 2], AIR_SPEED, false);
    }
}
