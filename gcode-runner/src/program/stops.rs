//! The places where a program stands still. The wire is switched by hand, so heat is a wait.

use super::Move;
use crate::fault::Fault;

/// A dwell that lets the wire catch up in a corner takes a second or two. One of more seconds than
/// this melts a hole.
pub(super) const LONGEST_IN_FOAM: f64 = 5.0;

/// No wire takes more seconds than this to get hot.
pub(super) const LONGEST_PREHEAT: f64 = 60.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stop {
    /// How many moves come before it.
    pub(crate) after: usize,
    pub(crate) line: usize,
    pub(crate) kind: StopKind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum StopKind {
    /// Seconds.
    Dwell(f64),
    Wait(Wait),
}

/// What the user must do before the cut goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wait {
    Pause,
    Heat {
        on: bool,
    },
    /// Switch the wire off for good.
    End,
}

/// Leaves one prompt for each real change of heat, and adds the end. A file that never asks for
/// heat was written for a wire that is switched on beforehand, so it gets a prompt at its start.
pub(super) fn tidy(mut stops: Vec<Stop>, moves: &[Move]) -> Vec<Stop> {
    let heat = StopKind::Wait(Wait::Heat { on: true });
    let line_of = |each: Option<&Move>| each.map_or(0, |each| each.line);
    if !stops.iter().any(|stop| stop.kind == heat && stop.after < moves.len()) {
        stops.retain(|stop| !matches!(stop.kind, StopKind::Wait(Wait::Heat { .. })));
        stops.insert(0, Stop { after: 0, line: line_of(moves.first()), kind: heat });
    }
    let mut hot = false;
    stops.retain(|stop| match stop.kind {
        StopKind::Wait(_) if stop.after == moves.len() => false,
        StopKind::Wait(Wait::Heat { on }) => std::mem::replace(&mut hot, on) != on,
        _ => true,
    });
    let line = line_of(moves.last());
    stops.push(Stop { after: moves.len(), line, kind: StopKind::Wait(Wait::End) });
    stops
}

/// The first place where the hot wire stands for long. `stops` are tidy.
pub(super) fn hot_stand(stops: &[Stop]) -> Option<Fault> {
    let mut heated_after = None;
    stops.iter().find_map(|&Stop { after, line, kind }| {
        let (message, remedy) = match (kind, heated_after) {
            (StopKind::Wait(Wait::Heat { on }), _) => {
                heated_after = on.then_some(after);
                return None;
            }
            (StopKind::Dwell(seconds), Some(heated))
                if seconds > if heated < after { LONGEST_IN_FOAM } else { LONGEST_PREHEAT } =>
            {
                let message = format!("the hot wire stands still in a dwell of {seconds} s");
                (message, "if that is meant in milliseconds, set dwell_unit in the profile")
            }
            (StopKind::Wait(Wait::Pause), Some(heated)) if heated < after => {
                ("the hot wire stands still in a pause".into(), "in foam, that melts a hole")
            }
            _ => return None,
        };
        Some(Fault::on_line(line, message, remedy))
    })
}
