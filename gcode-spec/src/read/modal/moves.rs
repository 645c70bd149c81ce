//! The move that a block makes, and how long it takes.

use std::ops::Range;

use super::{Run, bounded, value};
use crate::diagnostic::Remark;
use crate::read::arc::Arc;
use crate::read::block::Placed;
use crate::read::codes::{Motion, Once};
use crate::step::Action;
use crate::wire::Wire;

impl Run<'_> {
    pub(super) fn motion(&mut self) -> Result<(), Remark> {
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

    pub(super) fn rapid(&mut self, to: Wire) {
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
