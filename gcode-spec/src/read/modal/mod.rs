//! The state that carries from line to line, and what a block does in it.

mod moves;
mod once;

use std::ops::Range;

use super::block::{Block, Placed};
use super::codes::{Motion, Stop};
use super::header::Conventions;
use crate::diagnostic::Remark;
use crate::step::Action;
use crate::wire::{FURTHEST_MM, Wire};

const MM_PER_INCH: f64 = 25.4;

/// Eleven days. A longer move or dwell is a mistake, and could overflow a clock.
const LONGEST_SECONDS: f64 = 1e6;

/// Starts as controllers do: G21 G90 G91.1 G94 G17, with no motion and no feed.
#[derive(Clone, Copy, Default)]
pub(super) struct Modal {
    /// Of the axes, which on cords are not x, y, u and v.
    pub(super) at: Wire,
    has_moved: bool,
    /// From G92 and G10: what to add to the program's coordinates.
    offset: [f64; 4],
    /// The part of that which is from G10, and which G92.1 leaves.
    work_offset: [f64; 4],
    motion: Option<Motion>,
    /// Under G94, in mm a minute.
    feed: Option<f64>,
    inches: bool,
    relative: bool,
    absolute_centres: bool,
    other_plane: bool,
    inverse_time: bool,
    switched_on: bool,
    /// The last S. At 0 the wire is cold even when it is switched on.
    pub(super) power: Option<f64>,
}

/// One block being run on a copy of the state, so that a refused block changes nothing.
struct Run<'a> {
    state: Modal,
    block: &'a Block,
    conventions: &'a Conventions,
    actions: Vec<Action>,
    warnings: &'a mut Vec<Remark>,
}

impl Modal {
    /// Does all that `block` says, in the order of RS274/NGC, or none of it.
    pub(super) fn run(
        &mut self,
        block: &Block,
        conventions: &Conventions,
        warnings: &mut Vec<Remark>,
    ) -> Result<Vec<Action>, Remark> {
        let state = self.with_modes_of(block);
        let changes_units = state.inches != self.inches && !state.inverse_time;
        if let Some(feed) = block.feed.as_ref().filter(|_| changes_units) {
            let message = "F is read in the units that its own line sets";
            warnings.push(Remark::new(&feed.span, message, "LinuxCNC would use the earlier ones"));
        }
        let mut run = Run { state, block, conventions, actions: Vec::new(), warnings };
        if block.heat.is_some() || state.is_hot() != self.is_hot() {
            run.actions.push(Action::Heat { on: state.is_hot() });
        }
        run.once()?;
        if !block.takes_axes_itself() {
            run.motion()?;
        }
        if value(&block.stop) == Some(Stop::Pause) {
            run.actions.push(Action::Pause);
        }
        *self = run.state;
        Ok(run.actions)
    }

    fn with_modes_of(mut self, block: &Block) -> Modal {
        self.motion = value(&block.motion).or(self.motion);
        self.inches = value(&block.inches).unwrap_or(self.inches);
        self.relative = value(&block.relative).unwrap_or(self.relative);
        self.absolute_centres = value(&block.absolute_centres).unwrap_or(self.absolute_centres);
        self.other_plane = value(&block.xy_plane).map_or(self.other_plane, |xy| !xy);
        self.inverse_time = value(&block.inverse_time).unwrap_or(self.inverse_time);
        self.switched_on = value(&block.heat).unwrap_or(self.switched_on);
        self.power = block.power().or(self.power);
        if self.inverse_time {
            self.feed = None;
        } else if let Some(feed) = value(&block.feed) {
            self.feed = Some(self.millimetres(feed));
        }
        self
    }

    pub(super) fn is_at_origin(&self) -> bool {
        self.at == Wire::default()
    }

    pub(super) fn is_hot(&self) -> bool {
        self.switched_on && self.power != Some(0.0)
    }

    pub(super) fn millimetres(&self, length: f64) -> f64 {
        if self.inches { length * MM_PER_INCH } else { length }
    }

    /// The word's length in millimetres, added to `base`.
    fn reach(&self, base: f64, word: &Placed<f64>) -> Result<f64, Remark> {
        let mm = base + self.millimetres(word.value);
        if mm.abs() > FURTHEST_MM {
            return Err(Remark::new(&word.span, "this is over a kilometre away", "correct it"));
        }
        Ok(mm)
    }
}

fn value<T: Copy>(word: &Option<Placed<T>>) -> Option<T> {
    word.as_ref().map(|word| word.value)
}

fn bounded(seconds: f64, span: &Range<usize>) -> Result<f64, Remark> {
    if seconds > LONGEST_SECONDS {
        return Err(Remark::new(span, "this would take over eleven days", "correct its F or P"));
    }
    Ok(seconds)
}
