//! A course to G-code, through the machine's gate.

use gcode_spec::{Breach, Gate, Machine, Wire, Writer};

use super::course::{Course, Halt, Move};
use crate::job::{Clock, Cutter, Leg};
use crate::sheets::{essential_rulings, note_foam};
use crate::verify::LINGERING;

/// A dwell that lets the wire catch up in a corner takes a second or two. One of more seconds than
/// this melts a hole.
const LONGEST_HOT_DWELL: f64 = 5.0;

/// No cut takes a hundred hours: a feed has been mistyped. This also bounds the file's size.
const LONGEST_SECONDS: f64 = 360_000.0;

#[derive(Debug, PartialEq, thiserror::Error)]
pub(crate) enum Unwritable {
    #[error("{}on the {machine} machine, {breach}\n  help: {}", place(*line), remedy(breach))]
    Limit { line: Option<usize>, machine: String, breach: Breach },
    #[error(
        "{}the hot wire stands still for {seconds} s before this move, which melts a hole\n  help: \
         shorten that G4; if its P is in milliseconds, name a machine that reads it so", place(*line)
    )]
    HotDwell { line: Option<usize>, seconds: f64 },
    #[error("the cut would take over a hundred hours\n  help: check its feeds and dwells")]
    Endless,
    #[error("the wire does not move\n  help: check that this is the file you meant")]
    Still,
}

fn place(line: Option<usize>) -> String {
    line.map(|line| format!("line {line}: ")).unwrap_or_default()
}

fn remedy(breach: &Breach) -> &'static str {
    match breach {
        Breach::Travel { .. } => {
            "if the machine can go there, correct [travel] in its profile; closer towers need less \
             travel for a leaning wire"
        }
        Breach::Tilt { .. } => {
            "check the towers and the thickness; if the wire can lean so far, raise max_tilt in the \
             profile"
        }
        Breach::Growth { .. } => "bring the towers closer, or give --max-growth if the wire has it",
        Breach::KeepOut { .. } => "correct keep_out in the profile, or on the EV3 its sheet",
        Breach::Thickness { .. } => "use another machine, or correct max_thickness in the profile",
        Breach::FaceSpeed { .. } | Breach::AxisSpeed { .. } => breach.remedy(),
    }
}

pub(crate) struct Written {
    pub(crate) text: String,
    /// The sum of the moves' times, without dwells.
    pub(crate) seconds: f64,
}

impl Course {
    /// As the machine can run it: with the moves joined that are too short for its controller, and
    /// those slowed that are too fast. Also gives the share of the cut that lingers for that.
    pub(super) fn paced(self, machine: &Machine) -> (Course, f64) {
        let shortest = 1.0 / machine.max_moves_per_second;
        let mut course = self.joined(shortest);
        let ((planes, thickness), mut whole, mut lingering) = (course.foam(), 0.0, 0.0);
        for index in 0..course.moves.len() {
            let (from, each) = (course.start_of(index), course.moves[index]);
            // From the rounded positions, so that the limits hold for the text itself.
            let [from, to] = [from, each.to].map(Writer::rounded);
            let least = machine.least_seconds(from, to, planes, thickness).max(shortest);
            if each.is_cut && each.is_hot {
                whole += course.travel(index);
                lingering += course.travel(index) * f64::from(each.seconds < LINGERING * least);
            }
            course.moves[index].seconds = each.seconds.max(least);
        }
        (course, lingering / whole.max(f64::MIN_POSITIVE))
    }

    /// Without the corners that end a move of under `shortest` seconds and add nothing to the shape.
    fn joined(self, shortest: f64) -> Course {
        let (mut moves, mut from) = (Vec::new(), Wire::default());
        for run in self.moves.chunk_by(Move::runs_into) {
            let (mut path, mut clock) = (vec![self.on_faces(from)], vec![0.0]);
            for each in run {
                path.push(self.on_faces(each.to));
                clock.push(clock[clock.len() - 1] + each.seconds);
            }
            let kept = essential_rulings(&path, |a, b| clock[b] - clock[a] < shortest);
            moves.extend(kept.windows(2).map(|two| Move {
                halt: run[two[0]].halt,
                seconds: clock[two[1]] - clock[two[0]],
                ..run[two[1] - 1]
            }));
            from = run[run.len() - 1].to;
        }
        Course { moves, ..self }
    }

    /// Gives each move the heat that the profile has for its speed.
    pub(super) fn heat_as(&mut self, cutter: &Cutter) {
        let leg = |index: usize| Leg {
            wires: [self.start_of(index), self.moves[index].to],
            travel: self.travel(index),
            seconds: self.moves[index].seconds,
        };
        let legs = Vec::from_iter((0..self.moves.len()).map(leg));
        let mut legs = &legs[..];
        let goes_on = |a: &Move, b: &Move| a.is_hot == b.is_hot && b.halt == Halt::default();
        for run in self.moves.chunk_by_mut(goes_on) {
            let own;
            (own, legs) = legs.split_at(run.len());
            let heats = cutter.heats(own, &Clock::new(&cutter.machine, own));
            run.iter_mut().zip(heats).for_each(|(each, heat)| each.heat = heat);
        }
    }

    /// `notes` are for whoever sets the cutter up.
    pub(super) fn written(&self, cutter: &Cutter, notes: &[&str]) -> Result<Written, Unwritable> {
        let machine = &cutter.limits();
        self.admit(machine, cutter.usual_kerf())?;
        let first = self.moves.first().ok_or(Unwritable::Still)?;
        let mut writer = match first.is_hot && first.halt == Halt::default() {
            true => Writer::heated(machine, &self.header),
            false => Writer::cold(machine, &self.header),
        };
        if let (Some(_), Some(planes), Some(thickness)) =
            (machine.towers, self.header.planes, self.header.thickness)
        {
            note_foam(&mut writer, planes, thickness);
        }
        notes.iter().for_each(|note| writer.note(note));
        for &Move { halt, to, seconds, is_hot, heat, .. } in &self.moves {
            stand(&mut writer, halt);
            writer.switch(is_hot);
            writer.set_heat(heat);
            writer.cut(to, seconds);
        }
        Ok(Written { seconds: writer.seconds(), text: writer.finish() })
    }

    /// Sends each move through the machine's gate, as it will be rounded.
    fn admit(&self, machine: &Machine, kerf: f64) -> Result<(), Unwritable> {
        let gate = Gate::new(machine, self.header.planes, self.header.thickness, kerf);
        let past = |line, breach| Unwritable::Limit { line, machine: machine.name.clone(), breach };
        gate.of_the_foam().map_or(Ok(()), |breach| Err(past(None, breach)))?;
        let (mut from, mut total) = (Wire::default(), 0.0);
        for &Move { halt, to, seconds, line, .. } in &self.moves {
            let to = Writer::rounded(to);
            if let Some(breach) =
                gate.on_the_way(from, to).chain(gate.in_time(from, to, seconds)).next()
            {
                return Err(past(line, breach));
            }
            if halt.hot_seconds > LONGEST_HOT_DWELL {
                return Err(Unwritable::HotDwell { line, seconds: halt.hot_seconds });
            }
            (from, total) = (to, total + seconds + halt.cold_seconds);
        }
        if total > LONGEST_SECONDS { Err(Unwritable::Endless) } else { Ok(()) }
    }
}

fn stand(writer: &mut Writer, Halt { hot_seconds, cold_seconds, is_pause }: Halt) {
    writer.dwell(hot_seconds);
    if cold_seconds > 0.0 {
        writer.switch(false);
        writer.dwell(cold_seconds);
    }
    if is_pause {
        writer.pause();
    }
}
