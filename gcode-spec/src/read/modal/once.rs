//! The codes that act on their own line alone: dwells, going home, and renaming the position.

use std::ops::Range;

use super::{Modal, Run, bounded, value};
use crate::diagnostic::Remark;
use crate::dialect::DwellUnit;
use crate::read::block::Placed;
use crate::read::codes::Once;
use crate::step::Action;
use crate::wire::Wire;

/// From here on, a dwell "in seconds" is milliseconds: nobody holds a hot wire for 8 minutes,
/// and half a second is the shortest wait that is commonly written.
const SURELY_MILLISECONDS: f64 = 500.0;

impl Run<'_> {
    pub(super) fn once(&mut self) -> Result<(), Remark> {
        let Some(Placed { value, span }) = &self.block.once else { return Ok(()) };
        match value {
            Once::Dwell => self.dwell(span),
            Once::Home => self.home(span),
            Once::SetPosition => self.set_position(span),
            Once::SetWorkOffset => self.set_work_offset(span),
            Once::ClearOffsets => {
                self.state.offset = self.state.work_offset;
                Ok(())
            }
        }
    }

    fn dwell(&mut self, span: &Range<usize>) -> Result<(), Remark> {
        let in_milliseconds = self.conventions.dwell_unit == DwellUnit::Milliseconds;
        let seconds = match (&self.block.p, &self.block.s) {
            (Some(p), _) if in_milliseconds => p.value / 1000.0,
            (Some(p), _) if p.value >= SURELY_MILLISECONDS => {
                let message = "so long a dwell is read as milliseconds";
                self.warnings.push(Remark::new(&p.span, message, "most controllers read seconds"));
                p.value / 1000.0
            }
            (Some(time), _) | (None, Some(time)) => time.value,
            (None, None) => {
                self.warnings.push(Remark::new(span, "G4 without P is ignored", ""));
                0.0
            }
        };
        if seconds < 0.0 {
            return Err(Remark::new(span, "the dwell is negative", "give P of 0 or more"));
        }
        if seconds > 0.0 {
            self.actions.push(Action::Dwell { seconds: bounded(seconds, span)? });
        }
        Ok(())
    }

    fn home(&mut self, span: &Range<usize>) -> Result<(), Remark> {
        let all = self.block.first_axis().is_none() && !self.block.names_other_axis;
        let mut to = self.state.at.coordinates();
        for (axis, word) in self.block.axes.iter().enumerate() {
            if let Some(word) = word.as_ref().filter(|word| word.value != 0.0) {
                let message = "on the way home, some controllers pass this point and some do not";
                return Err(Remark::new(
                    &word.span,
                    message,
                    "go there with G0, then give G28 alone",
                ));
            }
            if all || word.is_some() {
                to[axis] = 0.0;
            }
        }
        self.warnings.push(Remark::new(span, "home is taken to be where the wire started", ""));
        self.rapid(Wire::from_coordinates(to));
        Ok(())
    }

    fn set_position(&mut self, span: &Range<usize>) -> Result<(), Remark> {
        if self.block.first_axis().is_none() && !self.block.names_other_axis {
            let message = "G92 without axes zeroes all of them on some controllers, none on others";
            return Err(Remark::new(span, message, "name the axes, as in G92 X0 Y0 U0 V0"));
        }
        for (axis, word) in self.block.axes.iter().enumerate() {
            if let Some(word) = word {
                let here = self.state.at.coordinates()[axis];
                self.state.offset[axis] = here - self.state.reach(0.0, word)?;
            }
        }
        Ok(())
    }

    /// `G10 L20` renames the present position in one of the controller's coordinate systems: P0 is
    /// the one in force, and P1 is G54, the only one that is read.
    fn set_work_offset(&mut self, span: &Range<usize>) -> Result<(), Remark> {
        let renames = value(&self.block.l) == Some(20.0)
            && value(&self.block.p).is_some_and(|p| p == 0.0 || p == 1.0)
            && self.block.first_axis().is_some();
        if !renames || self.state.has_moved {
            let message = "G10 is not supported: it depends on positions stored in the controller";
            let remedy = "only G10 L20 with P0 or P1 and axes is read, before any move; or use G92";
            return Err(Remark::new(span, message, remedy));
        }
        let before = self.state.offset;
        self.set_position(span)?;
        let Modal { offset, work_offset, .. } = &mut self.state;
        (0..4).for_each(|axis| work_offset[axis] += offset[axis] - before[axis]);
        Ok(())
    }
}
