//! When the wire really passes each place of a path, once the controller has planned it.

use gcode_spec::{Machine, Motion, Wire};

/// One straight move as a controller gets it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Leg {
    pub(crate) wires: [Wire; 2],
    /// The mean of its lengths on the foam's two faces.
    pub(crate) travel: f64,
    /// As written.
    pub(crate) seconds: f64,
}

/// A path from rest to rest. A place on it is the travel from its start.
pub(crate) struct Clock {
    motion: Motion,
    /// At the start of each leg, and at the end of the last.
    marks: Vec<Mark>,
}

#[derive(Clone, Copy, Default)]
struct Mark {
    place: f64,
    written: f64,
    real: f64,
}

/// The time that a stretch of a path takes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Passage {
    pub(crate) travel: f64,
    pub(crate) written: f64,
    pub(crate) real: f64,
}

impl Passage {
    /// The share of the written speed that the controller keeps.
    pub(crate) fn kept(&self) -> f64 {
        if self.real > 0.0 { self.written / self.real } else { 1.0 }
    }
}

impl Clock {
    pub(crate) fn new(machine: &Machine, legs: &[Leg]) -> Clock {
        let start = legs.first().map_or(Wire::default(), |leg| leg.wires[0]);
        let motion = machine.motion(start, legs.iter().map(|leg| (leg.wires[1], leg.seconds)));
        let mut marks = vec![Mark::default()];
        for (index, leg) in legs.iter().enumerate() {
            let Mark { place, written, real } = marks[index];
            marks.push(Mark {
                place: place + leg.travel.max(1e-9),
                written: written + leg.seconds,
                real: real + motion.seconds_into(index, 1.0),
            });
        }
        Clock { motion, marks }
    }

    /// The whole path.
    pub(crate) fn whole(&self) -> Passage {
        between(self.marks[0], self.marks[self.marks.len() - 1])
    }

    /// Where leg `index` starts.
    pub(crate) fn place(&self, index: usize) -> f64 {
        self.marks[index].place
    }

    pub(crate) fn leg(&self, index: usize) -> Passage {
        between(self.marks[index], self.marks[index + 1])
    }

    /// A stretch of this `length` with its middle at the start of leg `index`.
    pub(crate) fn around_start(&self, index: usize, length: f64) -> Passage {
        self.around(self.place(index), length)
    }

    /// Leg `index`, with as much on each side as makes it `length` long if it is shorter.
    pub(crate) fn around_leg(&self, index: usize, length: f64) -> Passage {
        let (start, end) = (self.place(index), self.place(index + 1));
        self.around(start.midpoint(end), length.max(end - start))
    }

    fn around(&self, middle: f64, length: f64) -> Passage {
        between(self.at(middle - length / 2.0), self.at(middle + length / 2.0))
    }

    fn at(&self, place: f64) -> Mark {
        let next = self.marks.partition_point(|mark| mark.place < place);
        let (Some(index), Some(end)) = (next.checked_sub(1), self.marks.get(next)) else {
            return self.marks[next.min(self.marks.len() - 1)];
        };
        let start = self.marks[index];
        let share = (place - start.place) / (end.place - start.place);
        Mark {
            place,
            written: start.written + share * (end.written - start.written),
            real: start.real + self.motion.seconds_into(index, share),
        }
    }
}

fn between(from: Mark, to: Mark) -> Passage {
    Passage {
        travel: to.place - from.place,
        written: to.written - from.written,
        real: to.real - from.real,
    }
}
