//! Decides which limbs become stacks, with which cell and axis: those that lower the cost.

use super::search::Search;
use super::tolerance::try_out;
use crate::job::{Axis, BODY, Direction, Mirror, Plan, Refusal, StackPlan};
use crate::model::{Intent, box_around};
use nalgebra::Point3;
use rayon::prelude::*;

use super::limbs::{Attitude, Limb, attitude, names, pods, surfaces, top};
use super::objective::{POD_JOINT, WING_JOINT};
use super::open::{OpenStack, open};
use super::stack::{Framed, claim};
use super::tolerance::work;

/// The price at which limbs are weighed until the tolerance has set one.
const FIRST_PRICE: f64 = 10.0;

/// A tail or a winglet gets its own stack even where the body's estimate would save this share of its
/// work, since a fit across a thin plate is worse than that sees.
const FAVOUR: f64 = 0.5;

/// It gets all of that if its span is this share of its chord. The side of an engine is stubbier.
const SLENDER: f64 = 0.7;

/// Of two ways whose work differs by less, which is a tenth of a part, the earlier and plainer one is taken.
const TIE: f64 = 45.0;

/// Millimetres from a pod to the end of its cell, for a twin that is a little longer.
const POD_END: f64 = 0.5;

/// A limb with one of its cells, and the best axis for that.
struct Way {
    plan: StackPlan,
    stack: OpenStack,
}

struct Contender {
    limb: Limb,
    /// From the largest cell down.
    ways: Vec<Way>,
    /// The index of the way in use, if the limb is a stack.
    chosen: Option<usize>,
}

/// What is decided so far.
struct Division<'a> {
    model: &'a Intent,
    search: Search<'a>,
    attitude: Attitude,
    up: Direction,
    limbs: Vec<Contender>,
    /// That of the body.
    axis: Axis,
    price: f64,
}

/// The stacks of a model, with no layers yet.
pub(super) fn divide(model: &Intent, scale: f64, search: Search) -> Result<Plan, Refusal> {
    let attitude = attitude(model, search.bearing);
    let surfaces = surfaces(model, &attitude);
    let up = top(&surfaces, &attitude);
    let mut division = Division {
        model,
        search,
        attitude,
        up,
        limbs: Vec::new(),
        axis: Axis::X,
        price: FIRST_PRICE,
    };
    surfaces.into_iter().try_for_each(|limb| division.add(limb))?;
    let (axis, mut body) = division.best_body()?;
    division.axis = axis;
    for index in 0..division.limbs.len() {
        division.weigh(index, &mut body)?;
    }
    let first_pod = division.limbs.len();
    for pod in body
        .iter()
        .flat_map(|body| pods(&body.framed, division.axis, &attitude))
        .collect::<Vec<_>>()
    {
        division.add(pod)?;
    }
    division.limbs[first_pod..].iter_mut().for_each(|pod| pod.chosen = None);
    for index in first_pod..division.limbs.len() {
        division.weigh(index, &mut body)?;
    }
    let stacks = division.or_one_stack(&body)?;
    Ok(Plan { stacks, ..Plan::new(scale, up, attitude.mirror) })
}

impl Division<'_> {
    /// Makes a limb a stack, with its largest cell.
    fn add(&mut self, mut limb: Limb) -> Result<(), Refusal> {
        let mut earlier = self.stacks(false);
        earlier.pop();
        let times = if limb.is_paired { 2.0 } else { 1.0 };
        if !limb.plain().is_wing {
            let corners = claim(&earlier, limb.plain()).corners(self.model.mesh());
            limb.ways.iter_mut().flatten().for_each(|plan| end_with_pod(plan, &corners));
        }
        let way = |plan: &StackPlan| {
            let mut stack = open(self.model, &earlier, plan, self.up, times, self.search)?;
            if let Some(stack) = stack.as_mut().filter(|_| plan.is_wing) {
                try_out(stack, self.price, self.search)?;
            }
            Ok(stack.map(|stack| Way { plan: plan.clone(), stack }))
        };
        let best = |axes: &Vec<StackPlan>| {
            let all: Vec<Option<Way>> = axes.par_iter().map(way).collect::<Result<_, Refusal>>()?;
            Ok(least(all.into_iter().flatten(), |way| {
                way.stack.options.cheapest(self.price, 1.0).cost.total(self.price)
            }))
        };
        let mut ways: Vec<Way> = Vec::new();
        for axes in &limb.ways {
            let is_one_piece =
                |way: &Way| way.stack.options.cheapest(self.price, 1.0).layers.len() < 2;
            if !ways.first().is_some_and(is_one_piece) {
                let found: Result<_, Refusal> = best(axes);
                ways.extend(found?);
            }
        }
        let has_twin = |way: &Way| {
            let twin = self.attitude.mirror.map(|mirror| way.plan.mirrored("", mirror));
            twin.is_some_and(|twin| {
                Framed::new(self.model, &twin, &claim(&earlier, &twin), self.up).is_some()
            })
        };
        if !ways.is_empty() {
            limb.is_paired &= ways.iter().all(has_twin);
            self.limbs.push(Contender { limb, ways, chosen: Some(0) });
        }
        Ok(())
    }

    /// The stacks in their order, and last the body.
    fn stacks(&self, are_named: bool) -> Vec<StackPlan> {
        let kept = Vec::from_iter(
            self.limbs.iter().filter_map(|own| Some((&own.limb, &own.ways[own.chosen?]))),
        );
        let names = match are_named {
            true => names(
                &Vec::from_iter(kept.iter().map(|own| own.0)),
                self.model.mesh(),
                &self.attitude,
            ),
            false => vec![Default::default(); kept.len()],
        };
        let mut stacks = Vec::new();
        for ((limb, way), [name, twin]) in kept.into_iter().zip(names) {
            let plan = StackPlan { name, ..way.plan.clone() };
            let mirror: Option<Mirror> = self.attitude.mirror.filter(|_| limb.is_paired);
            let twin = mirror.map(|mirror| plan.mirrored(&twin, mirror));
            stacks.extend([plan].into_iter().chain(twin));
        }
        stacks.push(StackPlan::new(BODY, self.along(self.axis)));
        stacks
    }

    /// An aircraft's layers are counted from its nose, however it lies in its file.
    fn along(&self, axis: Axis) -> Direction {
        let nose = self.attitude.bearing.map(|own| own.nose).filter(|nose| nose.axis == axis);
        nose.map_or(Direction::along(axis), Direction::reversed)
    }

    fn is_main_wing(&self, limb: &Limb) -> bool {
        limb.plain().is_wing
            && self
                .limbs
                .iter()
                .all(|other| !other.limb.plain().is_wing || other.limb.volume <= limb.volume)
    }

    /// What the limbs leave, along an axis; `None` if that is nothing.
    fn body(&self, axis: Axis) -> Result<Option<OpenStack>, Refusal> {
        let mut stacks = self.stacks(false);
        let body = StackPlan { along: self.along(axis), ..stacks.swap_remove(stacks.len() - 1) };
        open(self.model, &stacks, &body, self.up, 1.0, self.search)
    }

    /// The body along its best axis, unless one was named.
    fn best_body(&self) -> Result<(Axis, Option<OpenStack>), Refusal> {
        let axes = self.search.axis.map_or(Axis::ALL.into(), |axis| vec![axis]);
        let bodies: Vec<_> = axes
            .par_iter()
            .map(|&axis| Ok((axis, self.body(axis)?)))
            .collect::<Result<_, Refusal>>()?;
        let weighed = bodies.into_iter().map(|(axis, body)| {
            (body.as_ref().map_or(f64::MAX, |_| self.work(&body).0), axis, body)
        });
        Ok(least(weighed, |own| own.0).map_or((self.axis, None), |(_, axis, body)| (axis, body)))
    }

    /// Tries a limb with each of its cells and left on the body, and keeps the cheapest.
    fn weigh(&mut self, index: usize, body: &mut Option<OpenStack>) -> Result<(), Refusal> {
        let (present, largest) = (self.limbs[index].chosen, &self.limbs[index].ways[0].stack);
        // Only a limb that outweighs the body can make another axis the body's best.
        let may_turn =
            body.as_ref().is_none_or(|body| body.volume < largest.times * largest.volume);
        let own = &self.limbs[index];
        let favour = FAVOUR
            * (own.limb.fitness / SLENDER).min(1.0).powi(2)
            * largest.times
            * largest.options.cheapest(self.price, 1.0).cost.total(self.price);
        let mut best = (self.work(body).0 + favour * f64::from(present.is_none()), present);
        // A wing in strips cannot be flown, so the main one is given up only for one stack in all.
        let may_stay = !self.is_main_wing(&self.limbs[index].limb);
        let others = (0..self.limbs[index].ways.len()).map(Some).chain(may_stay.then_some(None));
        for chosen in others.filter(|&chosen| chosen != present) {
            self.limbs[index].chosen = chosen;
            let (axis, rest) =
                if may_turn { self.best_body()? } else { (self.axis, self.body(self.axis)?) };
            let total = self.work(&rest).0 + favour * f64::from(chosen.is_none());
            if total + TIE < best.0 {
                (best, *body, self.axis) = ((total, chosen), rest, axis);
            }
        }
        self.limbs[index].chosen = best.1;
        self.price = self.work(body).1;
        Ok(())
    }

    /// The work of the limbs as they are now chosen with this body, and its price.
    fn work(&self, body: &Option<OpenStack>) -> (f64, f64) {
        let limbs = self.limbs.iter().filter_map(|own| Some(&own.ways[own.chosen?].stack));
        let (total, price) = work(&Vec::from_iter(limbs.chain(body)), self.search.tolerance);
        (total + body.as_ref().map_or(0.0, |body| self.strips(body, price)), price)
    }

    /// The price of the body's joints through what it keeps of each limb.
    fn strips(&self, body: &OpenStack, price: f64) -> f64 {
        let layers = body.options.cheapest(price, 1.0).layers;
        let left = self.limbs.iter();
        let joints = |Contender { ways, limb, chosen }: &Contender| {
            let (wing, to_body) =
                (&ways[0].stack, body.framed.to_stack * ways[0].stack.framed.to_model());
            let corners = wing.survey.stations.iter().flat_map(|station| {
                station
                    .hull
                    .iter()
                    .map(|corner| to_body.transform_point(&corner.push(station.height).into()))
            });
            let (low, high) = box_around(corners);
            let through =
                layers.iter().filter(|layer| low.z < layer.bottom && layer.bottom < high.z);

            let span = |way: &Way| {
                way.plan.tip.zip(way.plan.root).map_or(1.0, |(tip, root)| (tip - root).abs())
            };
            let left = 1.0 - chosen.map_or(0.0, |chosen| span(&ways[chosen]) / span(&ways[0]));
            left.max(0.0)
                * wing.times
                * (through.count() + usize::from(chosen.is_none())) as f64
                * if limb.plain().is_wing { WING_JOINT } else { POD_JOINT }
        };
        left.map(joints).sum::<f64>()
    }

    /// The stacks as they are chosen, unless the whole model as one stack is less work.
    fn or_one_stack(&mut self, body: &Option<OpenStack>) -> Result<Vec<StackPlan>, Refusal> {
        let mut ways = vec![(self.work(body).0, self.stacks(true))];
        // A pair of wings is an aircraft's, and stays a pair of wings.
        let flies = self.limbs.iter().any(|own| own.limb.is_paired && self.is_main_wing(&own.limb));
        let has_limbs = ways[0].1.len() > 1 && !flies;
        self.limbs.iter_mut().for_each(|limb| limb.chosen = None);
        for axis in self.search.axis.map_or(Axis::ALL.into(), |axis| vec![axis]) {
            for is_mitred in [false, true] {
                let plan = StackPlan { is_mitred, ..StackPlan::new(BODY, Direction::along(axis)) };
                let is_new = match is_mitred {
                    true => {
                        !flies
                            && Framed::new(self.model, &plan, &Default::default(), self.up)
                                .is_some_and(|own| !own.solid.trims.is_empty())
                    }
                    false => has_limbs,
                };
                if let Some(whole) = is_new
                    .then(|| open(self.model, &[], &plan, self.up, 1.0, self.search))
                    .transpose()?
                    .flatten()
                {
                    ways.push((self.work(&Some(whole)).0, vec![plan]));
                }
            }
        }
        Ok(least(ways.into_iter(), |way| way.0).map(|way| way.1).unwrap_or_default())
    }
}

/// Draws the flat ends of a pod's cell in to its `corners`, so that foam beyond the pod is beyond its cell too.
fn end_with_pod(plan: &mut StackPlan, corners: &[Point3<f64>]) {
    for side in plan.sides.iter_mut().filter(|side| side.normal.abs().sum() == 1.0) {
        let reach = corners.iter().map(|corner| side.normal.dot(&corner.coords)).reduce(f64::max);
        side.offset = reach
            .map_or(side.offset, |own| side.offset.min(((own + POD_END) * 10.0).ceil() / 10.0));
    }
}

/// The first that no later one beats by more than a tie.
fn least<T>(all: impl Iterator<Item = T>, work: impl Fn(&T) -> f64) -> Option<T> {
    let weighed = all.map(|own| (work(&own), own));
    weighed.reduce(|best, next| if next.0 + TIE < best.0 { next } else { best }).map(|own| own.1)
}
