//! How far a job has come, told to whoever waits for it and may cancel it.

use std::ops::ControlFlow;

use super::refusal::Refusal;

/// One stage's share of the whole.
#[derive(Clone, Copy)]
pub(crate) struct Progress<'a> {
    listener: &'a (dyn Fn(f64) -> ControlFlow<()> + Sync),
    shares: [f64; 2],
}

impl<'a> Progress<'a> {
    /// The listener hears shares from 0 to 1, from any thread and so in no strict order.
    pub(crate) fn new(listener: &'a (dyn Fn(f64) -> ControlFlow<()> + Sync)) -> Progress<'a> {
        Progress { listener, shares: [0.0, 1.0] }
    }

    /// For the work between two shares of this stage.
    pub(crate) fn between(self, from: f64, to: f64) -> Progress<'a> {
        let [start, end] = self.shares;
        Progress { shares: [from, to].map(|share| start + (end - start) * share), ..self }
    }

    /// For work that can be cancelled, and of which it is not known how much there will be.
    pub(crate) fn standing(self) -> Progress<'a> {
        self.between(0.0, 0.0)
    }

    /// Tells that so many steps of this stage are done.
    pub(crate) fn at(self, done: usize, of: usize) -> Result<(), Refusal> {
        match (self.listener)(self.between(done as f64 / of.max(1) as f64, 1.0).shares[0]) {
            ControlFlow::Continue(()) => Ok(()),
            ControlFlow::Break(()) => Err(Refusal::Cancelled),
        }
    }
}
