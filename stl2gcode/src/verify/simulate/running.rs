//! A program as its controller runs it: later than written, and with a wire that lags its power.

use super::track::{Move, Track};
use crate::job::{Clock, Cutter, Leg};

/// The wire burns where it melts as it would at under this share of the cutting speed. The kerf is
/// expected to grow with about the root of the slowing, so from here it is a fifth wider.
pub(crate) const LINGERING: f64 = 0.7;

/// A [`Track`] on a cutter.
pub(crate) struct Run {
    pub(crate) clock: Clock,
    /// The wire's own heat on each move, as a share of the profile's.
    pub(crate) warmths: Vec<f64>,
}

impl Run {
    pub(crate) fn new(track: &Track, cutter: &Cutter) -> Run {
        let leg = |step: &Move| Leg {
            wires: step.wires,
            travel: step.from.travel(&step.to),
            seconds: step.seconds,
        };
        let clock = Clock::new(&cutter.machine, &track.moves.iter().map(leg).collect::<Vec<_>>());
        let heats: Vec<f64> = track.moves.iter().map(|step| step.heat).collect();
        Run { warmths: cutter.warmths(&heats, &clock), clock }
    }

    /// The share of the cutting speed at which a wire of full heat would melt as much as this one
    /// does where move `index` starts.
    pub(crate) fn pace_at(&self, index: usize, cutter: &Cutter) -> f64 {
        let passage = self.clock.around_start(index, cutter.melt_length());
        let warmth = self.warmths[index].midpoint(self.warmths[index.saturating_sub(1)]);
        passage.travel / (passage.real * cutter.speed * warmth)
    }

    /// `track` with each move melting as it does in this run.
    pub(crate) fn melting(&self, track: &Track, cutter: &Cutter) -> Track {
        let mut track = track.clone();
        if cutter.machine.acceleration().is_some() || cutter.machine.heat_by_speed.is_some() {
            for (index, step) in track.moves.iter_mut().enumerate() {
                let kept = self.clock.around_leg(index, cutter.melt_length()).kept();
                step.haste = kept / self.warmths[index].max(1e-3);
            }
        }
        track
    }
}
