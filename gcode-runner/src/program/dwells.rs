//! Keeps a hot wire from standing through a long dwell with nobody called to it.

use super::stops::{LONGEST_IN_FOAM, LONGEST_PREHEAT};
use super::{Program, StopKind, Wait};

impl Program {
    /// For a wire that is switched by hand: each long dwell of the hot wire becomes a pause. Where
    /// the user has just said that the wire is hot, or is about to switch it off, it is left out.
    pub(crate) fn attended(mut self) -> Program {
        let end = self.moves.len();
        let (mut hot, mut place, mut stood, mut has_asked) = (false, 0, 0.0, false);
        self.stops.retain_mut(|stop| {
            if std::mem::replace(&mut place, stop.after) != stop.after {
                (stood, has_asked) = (0.0, false);
            }
            match stop.kind {
                StopKind::Wait(wait) => {
                    hot = if let Wait::Heat { on } = wait { on } else { hot };
                    has_asked = true;
                }
                StopKind::Dwell(seconds) if hot => {
                    stood += seconds;
                    if stood > if place == 0 { LONGEST_PREHEAT } else { LONGEST_IN_FOAM } {
                        stop.kind = StopKind::Wait(Wait::Pause);
                        return place < end && !std::mem::replace(&mut has_asked, true);
                    }
                }
                StopKind::Dwell(_) => {}
            }
            true
        });
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use StopKind::Dwell;

    const ON: StopKind = StopKind::Wait(Wait::Heat { on: true });
    const OFF: StopKind = StopKind::Wait(Wait::Heat { on: false });
    const PAUSE: StopKind = StopKind::Wait(Wait::Pause);
    const END: StopKind = StopKind::Wait(Wait::End);

    /// The stops of a file that has these lines before, between and after two moves.
    fn stops(before: &str, between: &str, after: &str) -> Vec<StopKind> {
        let text = format!("M3\n{before}\nG1 X3 U3 F120\n{between}\nG1 X6 U6\n{after}\nM5\nM2\n");
        Program::for_test(&text, 20.0).attended().stops.iter().map(|stop| stop.kind).collect()
    }

    #[test]
    fn a_long_dwell_of_the_hot_wire_is_a_pause_and_so_are_many_short_ones() {
        assert_eq!(stops("", "G4 P250", ""), [ON, PAUSE, END]);
        assert_eq!(stops("", &"G4 P4\n".repeat(9), ""), [ON, Dwell(4.0), PAUSE, END]);
    }

    #[test]
    fn a_preheat_a_short_dwell_and_a_cold_one_are_kept() {
        assert_eq!(stops("G4 P3", "G4 P0.5", ""), [ON, Dwell(3.0), Dwell(0.5), END]);
        assert_eq!(stops("", "M5\nG4 P60\nM3", ""), [ON, OFF, Dwell(60.0), ON, END]);
    }

    #[test]
    fn a_long_dwell_beside_a_question_about_the_heat_is_left_out() {
        assert_eq!(stops("G4 P250", "M5\nM3\nG4 P9", "G4 P250"), [ON, OFF, ON, END]);
    }
}
