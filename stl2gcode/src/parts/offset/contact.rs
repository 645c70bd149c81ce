//! The levels between which a patch bounds foam. Beyond a crossing of its loop it cuts only
//! waste, and faces the wrong way.

use crate::geometry::{edges, outward};
use crate::ruled::{Body, LEVELS, Ruling, is_past_apex, level, tracks};

/// Where two samples best stand for a whole interval, as a share of it from its middle.
const GAUSS: f64 = 0.288_675;

/// The lowest and the highest such level; none for a patch that bounds no foam.
#[derive(Clone, Copy, Default)]
pub(super) struct Contact(Option<[f64; 2]>);

impl Contact {
    pub(super) fn with(self, other: Contact) -> Contact {
        match (self.0, other.0) {
            (Some(a), Some(b)) => Contact(Some([a[0].min(b[0]), a[1].max(b[1])])),
            (a, b) => Contact(a.or(b)),
        }
    }

    pub(super) fn exists(self) -> bool {
        self.0.is_some()
    }

    pub(super) fn nearest(self, level: f64) -> f64 {
        self.0.map_or(0.5, |[low, high]| level.clamp(low, high))
    }

    pub(super) fn on_faces(self) -> [bool; 2] {
        self.0.map_or([false; 2], |[low, high]| [low == 0.0, high == 1.0])
    }

    /// Two levels that stand for it. They lie well apart even for a short one, since the
    /// offset is carried through them to the faces.
    pub(super) fn samples(self) -> [f64; 2] {
        let [low, high] = self.0.unwrap_or([0.0, 1.0]);
        let spread = (GAUSS * (high - low)).max(0.2);
        [-spread, spread].map(|side| low.midpoint(high) + side)
    }
}

/// Where it touches foam, for each patch of each loop.
pub(super) fn contacts(body: &Body) -> Vec<Vec<Contact>> {
    let loops = &body.loops;
    let mut contacts: Vec<Vec<Contact>> =
        loops.iter().map(|ring| vec![Contact::default(); ring.len()]).collect();
    for (level, section) in (0..LEVELS).map(level).zip(&body.sections) {
        let length = |(a, b): (Ruling, Ruling)| (b.at(level) - a.at(level)).norm();
        // Where the tracks are no longer than the foam's outline, all of them are that outline.
        if loops.iter().flat_map(|ring| edges(ring)).map(length).sum::<f64>()
            < section.perimeter() + 0.01
        {
            contacts
                .iter_mut()
                .flatten()
                .for_each(|contact| *contact = contact.with(Contact(Some([level; 2]))));
            continue;
        }
        let (outline, mut index) = (tracks(loops, level), 0);
        for (ring, contacts) in loops.iter().zip(&mut contacts) {
            let past_apex = is_past_apex(ring, level);
            for ((a, b), contact) in edges(ring).zip(contacts) {
                let (from, to) = (a.at(level), b.at(level));
                let mut outside = 0;
                outline.cast((from + to) / 2.0, outward(to - from), |crossing| {
                    if crossing.distance > 0.0 && crossing.edge != index {
                        outside += if crossing.leaves { 1 } else { -1 };
                    }
                });
                if outside == 0 && !past_apex && (to - from).norm() > 1e-3 {
                    *contact = contact.with(Contact(Some([level; 2])));
                }
                index += 1;
            }
        }
    }
    contacts
}
