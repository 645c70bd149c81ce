//! Samples that lie together, and what each such patch is.

use std::collections::BTreeMap;

use super::nature::Nature;
use super::samples::Sample;
use crate::geometry::Sets;
use crate::job::{Cause, Side};

/// Samples within so many pitches of each other are of one patch.
const LINK: f64 = 2.0;

/// Whatever else a patch holds, so many square millimetres that are not fine must be the wire's.
const SUBSTANTIAL: f64 = 300.0;

/// So many square millimetres beside a step make a ledge.
const LEDGE: f64 = 15.0;

/// A piece whose every point is more millimetres from the foam did not grow out of it.
const DETACHED: f64 = 2.5;

pub(super) struct Patch<'a> {
    pub(super) samples: Vec<&'a Sample>,
    pub(super) cause: Cause,
}

/// What the causes are judged by.
pub(super) struct Judge<'a> {
    /// The steepest slope that the wire can follow, and what sets that.
    pub(super) steepest: &'a dyn Fn(usize) -> (f64, Cause),
    /// For each part, a number that it shares with all that it is glued to.
    pub(super) islands: &'a [usize],
    pub(super) is_cover: bool,
    pub(super) pitch: f64,
}

/// A lost hole is a patch of its own, so that nothing beside it can hide it.
pub(super) fn connected<'a>(samples: &[&'a Sample], pitch: f64) -> Vec<Vec<&'a Sample>> {
    let key = |sample: &Sample| {
        let cell: [i64; 3] = (sample.at.coords / (LINK * pitch)).map(|v| v.floor() as i64).into();
        (sample.side, sample.lost, cell)
    };
    let mut cells = BTreeMap::new();
    for sample in samples {
        let count = cells.len();
        cells.entry(key(sample)).or_insert(count);
    }
    let mut sets = Sets::new(cells.len());
    for (&(side, lost, [x, y, z]), &index) in &cells {
        // The half of its neighbours that come after it.
        for next in (14..27).map(|k| [x + k / 9 - 1, y + k / 3 % 3 - 1, z + k % 3 - 1]) {
            if let Some(&other) = cells.get(&(side, lost, next)) {
                sets.join(index, other);
            }
        }
    }
    let mut patches = BTreeMap::<usize, Vec<&Sample>>::new();
    for &sample in samples {
        patches.entry(sets.root(cells[&key(sample)])).or_default().push(sample);
    }
    patches.into_values().collect()
}

/// The area of the intent's surface that is of some nature.
fn area(samples: &[&Sample], is_meant: impl Fn(&Sample, Nature) -> bool) -> f64 {
    let own = samples.iter().filter(|own| own.nature.is_some_and(|nature| is_meant(own, nature)));
    own.map(|own| own.area).sum()
}

fn deepest<'a>(samples: &[&'a Sample]) -> Option<&'a Sample> {
    samples.iter().copied().max_by(|a, b| a.depth.total_cmp(&b.depth))
}

impl<'a> Patch<'a> {
    pub(super) fn deepest(&self) -> &'a Sample {
        deepest(&self.samples).expect("a patch has samples")
    }
}

impl Judge<'_> {
    /// What is fine is set apart where it reaches twice as far out as the rest, as a leg from a ledge.
    /// The thin edge of a winglet does not.
    pub(super) fn patches<'a>(&self, samples: Vec<&'a Sample>) -> Vec<Patch<'a>> {
        if let Some(cause) = samples[0].lost {
            return vec![Patch { samples, cause }];
        }
        let (tip, rest): (Vec<&Sample>, Vec<&Sample>) =
            samples.iter().partition(|own| own.is_fine());
        let by_hand = match deepest(&tip) {
            Some(own) if own.is_whisker => Cause::Whisker,
            Some(own) if own.side == Side::Excess => Cause::Narrow,
            _ => Cause::Slender,
        };
        // Where a fine thing meets the foam, the foam's own surface says nothing of its size.
        let counts = |own: &&&Sample| own.nature.is_some() || by_hand == Cause::Whisker;
        let [fine, stout] =
            [&tip, &rest].map(|all| all.iter().filter(counts).map(|own| own.area).sum::<f64>());
        let depth = |own: &[&Sample]| deepest(own).map_or(0.0, |own| own.depth);
        // A whole sheet of foam that should not be there is no whisker, however thin.
        if by_hand == Cause::Whisker && fine > SUBSTANTIAL {
            vec![Patch { cause: self.cause(&samples, &samples), samples }]
        } else if fine > 2.0 * stout && stout < SUBSTANTIAL {
            vec![Patch { samples, cause: by_hand }]
        } else if depth(&tip) > 2.0 * depth(&rest) {
            let stub =
                |own: Vec<&'a Sample>| Patch { cause: self.cause(&own, &samples), samples: own };
            let stubs = connected(&rest, self.pitch).into_iter().map(stub);
            stubs.chain([Patch { samples: tip, cause: by_hand }]).collect()
        } else {
            vec![Patch { cause: self.cause(&samples, &samples), samples }]
        }
    }

    /// `whole` has any fine samples too.
    fn cause(&self, samples: &[&Sample], whole: &[&Sample]) -> Cause {
        let all = area(samples, |_, _| true);
        let share = |is_meant: &dyn Fn(&Sample, Nature) -> bool| area(samples, is_meant) / all;
        let limit = deepest(samples).and_then(|own| own.part).map(self.steepest);
        let is_steep =
            |own: Nature| limit.is_some_and(|(most, _)| own.slope > most && !own.is_step);
        let is_bare = share(&|own, _| own.is_bare) > 0.5;
        match samples[0].side {
            Side::Missing if is_bare && whole.iter().all(|own| own.depth > DETACHED) => {
                Cause::Piece
            }
            Side::Missing if self.parts_islands(samples) => Cause::Apart,
            Side::Missing if is_bare => Cause::Uncut,
            Side::Excess
                if share(&|_, own| own.is_roofed) > 0.5
                    && share(&|_, own| own.is_roofed && own.is_walled) > 0.25 =>
            {
                Cause::Window
            }
            Side::Excess if self.is_cover => Cause::Cover,
            _ if share(&|_, own| is_steep(own)) > 0.3 => limit.map_or(Cause::Tilt, |own| own.1),
            _ if area(samples, |_, own| own.is_step) > LEDGE => Cause::Ledge,
            _ => Cause::Curve,
        }
    }

    /// Whether stout foam is missing next to two groups of parts that do not touch.
    fn parts_islands(&self, samples: &[&Sample]) -> bool {
        let stout = samples.iter().filter(|own| own.nature.is_some_and(|nature| !nature.is_fine));
        let mut islands = stout.filter_map(|own| Some(self.islands[own.part?]));
        islands.next().is_some_and(|first| islands.any(|other| other != first))
    }
}
