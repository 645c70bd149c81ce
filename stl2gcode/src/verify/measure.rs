//! The one measure of a job: its simulated foam against the intent.

use rayon::prelude::*;

use super::compare::{Comparison, compare_layer, summed};
use super::layers::{Glued, layers};
use super::sheet::CutPart;
use super::survey::{Piled, Place, Survey};
use super::target::{self, Finished};
use crate::job::{ByHand, Cutter, Difference, Job, sample_pitch};
use crate::model::Share;
use crate::ruled::Deviation;

pub(crate) struct Measure {
    /// The parts that are cut free, with their trims sawn off.
    pub(crate) parts: Vec<CutPart>,
    pub(crate) volumes: Comparison,
    pub(crate) survey: Survey,
}

impl Measure {
    /// `shares` has one for each stack of the job.
    pub(crate) fn new<'a>(
        job: &Job,
        cutter: &Cutter,
        mut parts: Vec<CutPart>,
        shares: impl IntoIterator<Item = &'a Share>,
    ) -> Measure {
        parts.retain(|part| part.id.copy == 0);
        parts.iter_mut().for_each(|part| target::saw_trims(part, job));
        let shares = Finished::of_each_stack(shares, job);
        let of_stack = |(stack, share)| layers(&parts, stack, share);
        let all: Vec<Glued> = shares.iter().enumerate().flat_map(of_stack).collect();
        let one = |(index, layer): (usize, &Glued)| {
            let (share, pitch) = (&shares[layer.stack], sample_pitch(job.longest()));
            let slices = layer.slices(&parts, share, pitch);
            rayon::join(
                || compare_layer(layer, &slices, &parts),
                || Piled::new((index, layer), &slices, &parts, share, pitch),
            )
        };
        let (compared, piles): (Vec<_>, Vec<_>) = all.par_iter().enumerate().map(one).unzip();
        let volumes = summed(&all, compared, parts.len());
        Measure { survey: Survey::new(piles, &parts, &shares, (job, cutter)), volumes, parts }
    }

    /// The volume that is wrong, without slits and the ends that are sanded off, over the area of the model's sides.
    pub(crate) fn mean_error(&self) -> f64 {
        let Comparison { missing, excess, side, .. } = self.volumes;
        let slits: f64 = self.survey.parts.iter().map(|part| part.slits).sum();
        let beyond: f64 = self.volumes.parts.iter().map(|part| part.beyond).sum();
        ((missing - slits).max(0.0) + (excess - beyond).max(0.0)) / side.max(1e-9)
    }

    /// Of the part with this index, without its slits and the ends that are sanded off.
    pub(crate) fn deviation(&self, part: usize) -> Deviation {
        let (volumes, tally) = (self.volumes.parts[part], self.survey.parts[part]);
        let excess = volumes.excess - volumes.beyond;
        let wrong = (volumes.missing - tally.slits).max(0.0) + excess;
        Deviation { wrong, excess, side: tally.side }
    }

    /// From the deepest down.
    pub(crate) fn listed(&self) -> impl Iterator<Item = &Place> {
        self.survey.places.iter().filter(|place| place.is_listed())
    }

    pub(crate) fn differences(&self) -> Vec<Difference> {
        self.listed().map(|place| place.difference.clone()).collect()
    }

    pub(crate) fn by_hand(&self) -> Vec<ByHand> {
        self.survey.places.iter().filter_map(Place::by_hand).collect()
    }
}
