//! The state that carries from line to line, and what a block does in it.

use std::ops::Range;

use super::arc::Arc;
use super::block::{Block, Placed};
use super::codes::{Motion, Once, Stop};
use super::header::Conventions;
use crate::diagnostic::Remark;
use crate::dialect::DwellUnit;
use crate::step::Action;
use crate::wire::{FURTHEST_MM, Wire};

const MM_PER_INCH: f64 = 25.4;

/// From here on, a dwell "in seconds" is milliseconds: nobody holds a hot wire for 8 minutes,
/// and half a second is the shortest wait that is commonly written.
const SURELY_MILLISECONDS: f64 = 500.0;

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

    fn is_hot(&self) -> bool {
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

impl Run<'_> {
    fn once(&mut self) -> Result<(), Remark> {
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

    fn motion(&mut self) -> Result<(), Remark> {
        let block = self.block;
        let moves = block.first_axis().or(block.first_arc_word());
        let is_arc = moves.is_some() && matches!(self.state.motion, Some(Motion::Arc { .. }));
        if let Some(word) = block.first_arc_word().filter(|_| !is_arc) {
            let message = "this describes an arc, but the move is not G2 or G3";
            return Err(Remark::new(&word.span, message, "remove it, or correct the G code"));
        }
        if let Some(p) = block.p.as_ref().filter(|_| !block.blends && !block.does(Once::Dwell)) {
            if is_arc && p.value != 1.0 {
                let message = "an arc of several turns is not supported";
                return Err(Remark::new(&p.span, message, "write each turn as an arc"));
            }
            self.warnings.push(Remark::new(&p.span, "a P that belongs to no code is ignored", ""));
        }
        let Some(Placed { span, .. }) = moves else { return Ok(()) };
        let to = self.target()?;
        match self.state.motion {
            None if self.state.feed.is_none() && !self.state.inverse_time => {
                self.bare_cut(to, span)
            }
            None => Err(Remark::new(
                span,
                "no G0 or G1 has said what kind of move this is",
                "begin the line with G1 to cut, or G0 to travel",
            )),
            Some(Motion::Rapid) => {
                self.rapid(to);
                Ok(())
            }
            Some(Motion::Straight) if to == self.state.at => Ok(()),
            Some(Motion::Straight) => self.cut(&[to], span),
            Some(Motion::Arc { clockwise }) => {
                self.cut(&self.arc(to, clockwise, span)?.chords(), span)
            }
        }
    }

    fn target(&self) -> Result<Wire, Remark> {
        let mut to = self.state.at.coordinates();
        for ((mm, word), offset) in to.iter_mut().zip(&self.block.axes).zip(self.state.offset) {
            let Some(word) = word else { continue };
            let target = self.state.reach(if self.state.relative { *mm } else { offset }, word)?;
            // An offset leaves rounding behind, and "XY is still" must not hang on that.
            if (target - *mm).abs() > 1e-9 {
                *mm = target;
            }
        }
        Ok(Wire::from_coordinates(to))
    }

    fn arc(&self, to: Wire, clockwise: bool, span: &Range<usize>) -> Result<Arc, Remark> {
        let (state, block) = (&self.state, self.block);
        let arc = match (&block.radius, block.centre.iter().flatten().count()) {
            _ if state.other_plane || self.conventions.axes.letters()[..2] != ['X', 'Y'] => {
                Err("an arc must be in G17, with X and Y as the first end of the wire".into())
            }
            (Some(radius), 0) => Arc::of_radius(state.at, to, state.reach(0.0, radius)?, clockwise),
            (None, 1) if state.absolute_centres => Err("under G90.1 an arc needs I and J".into()),
            (None, 1..) => {
                let mut centre = state.at.xy;
                for ((mm, word), offset) in centre.iter_mut().zip(&block.centre).zip(state.offset) {
                    let Some(word) = word else { continue };
                    *mm = state.reach(if state.absolute_centres { offset } else { *mm }, word)?;
                }
                Arc::about(state.at, to, centre, clockwise)
            }
            _ => Err("an arc needs either R, or I and J".into()),
        };
        arc.map_err(|message| {
            Remark::new(span, message, "correct the arc, or write it as G1 moves")
        })
    }

    fn rapid(&mut self, to: Wire) {
        self.go(to, self.state.at.seconds_at(self.conventions.rapid_speed, &to), true);
    }

    /// Some cutters take their speed from a knob, and their programs hold only positions.
    fn bare_cut(&mut self, to: Wire, span: &Range<usize>) -> Result<(), Remark> {
        let speed = self.conventions.bare_speed;
        let message = format!("moves with no G0, G1 or F are read as cuts at {speed} mm/s");
        self.warnings.push(Remark::new(span, message, "that is the profile's `speed`"));
        let [xy, uv] = self.state.at.squared_steps(&to).map(f64::sqrt);
        self.go(to, bounded((xy + uv) / 2.0 / speed, span)?, false);
        Ok(())
    }

    /// `path` is one straight move, or the equal chords of one arc.
    fn cut(&mut self, path: &[Wire], span: &Range<usize>) -> Result<(), Remark> {
        let inverse_time = self.state.inverse_time;
        let feed = if inverse_time { value(&self.block.feed) } else { self.state.feed };
        let Some(feed) = feed.filter(|&feed| feed > 0.0) else {
            return Err(if inverse_time {
                let message = "under G93 every cutting move needs its own F above 0";
                Remark::new(span, message, "add F: 60 divided by the move's seconds")
            } else {
                let message = "no F above 0 has given the cutting speed";
                Remark::new(span, message, "add F in mm or inches a minute, such as F100")
            });
        };
        for &to in path {
            let seconds = if inverse_time {
                60.0 / (feed * path.len() as f64)
            } else {
                60.0 * self.conventions.feed_rule.length(&self.state.at, &to) / feed
            };
            self.go(to, bounded(seconds, span)?, false);
        }
        Ok(())
    }

    fn go(&mut self, to: Wire, seconds: f64, rapid: bool) {
        if to != self.state.at && seconds > 0.0 {
            self.actions.push(Action::Move { to, seconds, rapid });
            (self.state.at, self.state.has_moved) = (to, true);
        }
    }
}
