//! Decides which limbs become stacks, with which cell and axis: those that lower the cost.

use super::search::Search;
use super::tolerance::try_out;
use crate::job::{Axis, BODY, Direction, Mirror, Plan, Refusal, StackPlan};
use crate::model::Intent;
use rayon::prelude::*;

use super::limbs::{Attitude, Limb, attitude, names, pods, surfaces, top};
use super::open::{OpenStack, open};
use super::stack::claim;
use super::tolerance::price;

/// The work of sawing one end to an angle, as millimetres of outline.
const TRIM: f64 = 120.0;

/// The main wing gets its own stack even where leaving it on the body would save the first of these
/// shares of its cost, since a wing in strips cannot be flown. The second is for other surfaces; any
/// higher, and the side of an engine passes for one.
const FAVOURS: [f64; 2] = [1.0, 0.5];

/// The price at which limbs are weighed until the tolerance has set one.
const FIRST_PRICE: f64 = 10.0;

/// A limb with one of its cells, and the best axis for that.
struct Way {
    plan: StackPlan,
    stack: OpenStack,
}

impl Way {
    /// The same wing with its root where its longest panel begins, if only strips lie before that.
    fn beyond_strips(&self, price: f64) -> Option<StackPlan> {
        let layers = self.stack.options.cheapest(price, 1.0).layers;
        let longest = layers.iter().max_by(|a, b| a.thickness.total_cmp(&b.thickness))?;
        let by = longest.bottom * self.plan.direction()[self.plan.along.axis.index()];
        let root = Some(((self.plan.root? + by) * 10.0).round() / 10.0);
        (longest.bottom > 0.0 && longest.bottom < longest.thickness / 3.0)
            .then(|| StackPlan { root, ..self.plan.clone() })
    }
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
    let attitude = attitude(model);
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
        division.reprice(&body);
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
    Ok(Plan { stacks: division.stacks(true), ..Plan::new(scale, up, attitude.mirror) })
}

impl Division<'_> {
    /// Makes a limb a stack, with its largest cell.
    fn add(&mut self, mut limb: Limb) -> Result<(), Refusal> {
        let mut earlier = self.stacks(false);
        earlier.pop();
        let times = if limb.is_paired { 2.0 } else { 1.0 };
        let way = |plan: &StackPlan| {
            let mut stack = open(self.model, &earlier, plan, self.up, times, self.search)?;
            if let Some(stack) = stack.as_mut().filter(|_| plan.is_wing) {
                try_out(stack, self.price, self.search)?;
            }
            Ok(stack.map(|stack| Way { plan: plan.clone(), stack }))
        };
        let best = |axes: &Vec<StackPlan>| {
            let all: Vec<Option<Way>> = axes.par_iter().map(way).collect::<Result<_, Refusal>>()?;
            Ok(all
                .into_iter()
                .flatten()
                .min_by(|a, b| self.total(&a.stack).total_cmp(&self.total(&b.stack))))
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
        if let Some(plan) = ways.first().and_then(|way| way.beyond_strips(self.price)) {
            let found: Result<_, Refusal> = way(&plan);
            ways.extend(found?);
        }
        let has_twin = |way: &Way| {
            let twin = self.attitude.mirror.map(|mirror| way.plan.mirrored("", mirror));
            twin.is_some_and(|twin| !claim(&earlier, &twin).corners(self.model.mesh()).is_empty())
        };
        if let Some(first) = ways.first() {
            limb.is_paired &= has_twin(first);
            self.limbs.push(Contender { limb, ways, chosen: Some(0) });
        }
        Ok(())
    }

    /// The stacks in their order, and last the body.
    fn stacks(&self, are_named: bool) -> Vec<StackPlan> {
        let kept: Vec<(&Limb, &Way)> =
            self.limbs.iter().filter_map(|own| Some((&own.limb, &own.ways[own.chosen?]))).collect();
        let names = match are_named {
            true => {
                names(&kept.iter().map(|kept| kept.0).collect::<Vec<_>>(), self.up, &self.attitude)
            }
            false => vec![Default::default(); kept.len()],
        };
        let mut stacks = Vec::new();
        for ((limb, way), [name, twin]) in kept.into_iter().zip(names) {
            let plan = StackPlan { name, ..way.plan.clone() };
            let mirror: Option<Mirror> = self.attitude.mirror.filter(|_| limb.is_paired);
            let twin = mirror.map(|mirror| plan.mirrored(&twin, mirror));
            stacks.extend([plan].into_iter().chain(twin));
        }
        stacks.push(StackPlan::new(BODY, Direction::along(self.axis)));
        stacks
    }

    /// What the limbs leave, along an axis; `None` if that is nothing.
    fn body(&self, axis: Axis) -> Result<Option<OpenStack>, Refusal> {
        let mut stacks = self.stacks(false);
        let body =
            StackPlan { along: Direction::along(axis), ..stacks.swap_remove(stacks.len() - 1) };
        open(self.model, &stacks, &body, self.up, 1.0, self.search)
    }

    /// The body along its best axis, unless one was named.
    fn best_body(&self) -> Result<(Axis, Option<OpenStack>), Refusal> {
        let axes = self.search.axis.map_or(Axis::ALL.into(), |axis| vec![axis]);
        let bodies: Vec<_> = axes
            .par_iter()
            .map(|&axis| Ok((axis, self.body(axis)?)))
            .collect::<Result<_, Refusal>>()?;
        let total =
            |body: &Option<OpenStack>| body.as_ref().map_or(f64::MAX, |body| self.total(body));
        Ok(bodies
            .into_iter()
            .min_by(|a, b| total(&a.1).total_cmp(&total(&b.1)))
            .unwrap_or((self.axis, None)))
    }

    fn reprice(&mut self, body: &Option<OpenStack>) {
        let limbs = self.limbs.iter().filter_map(|own| Some(&own.ways[own.chosen?].stack));
        let all: Vec<_> = limbs.chain(body).map(|stack| (&stack.options, stack.times)).collect();
        self.price = price(&all, self.search.tolerance, 1.0);
    }

    /// Tries a limb with each of its cells and left on the body, and keeps the cheapest.
    fn weigh(&mut self, index: usize, body: &mut Option<OpenStack>) -> Result<(), Refusal> {
        let (present, largest) = (self.limbs[index].chosen, &self.limbs[index].ways[0].stack);
        // Only a limb that outweighs the body can make another axis the body's best.
        let may_turn =
            body.as_ref().is_none_or(|body| body.volume < largest.times * largest.volume);
        let mut best = (self.with_body(index, body), present);
        let others = (0..self.limbs[index].ways.len()).map(Some).chain([None]);
        for chosen in others.filter(|&chosen| chosen != present) {
            self.limbs[index].chosen = chosen;
            let (axis, rest) =
                if may_turn { self.best_body()? } else { (self.axis, self.body(self.axis)?) };
            let total = self.with_body(index, &rest);
            if total < best.0 {
                (best, *body, self.axis) = ((total, chosen), rest, axis);
            }
        }
        self.limbs[index].chosen = best.1;
        Ok(())
    }

    /// The total of one limb, as it is now chosen, and of the body that goes with that.
    fn with_body(&self, index: usize, body: &Option<OpenStack>) -> f64 {
        let Contender { ways, chosen, limb } = &self.limbs[index];
        let is_main = self
            .limbs
            .iter()
            .all(|other| !other.limb.plain().is_wing || other.limb.volume <= limb.volume);
        let favour = if limb.plain().is_wing { FAVOURS[usize::from(!is_main)] } else { 0.0 };
        let least = ways.iter().map(|way| self.total(&way.stack)).fold(f64::MAX, f64::min);
        let own = chosen.map_or(0.0, |chosen| self.total(&ways[chosen].stack) - favour * least);
        own + body.as_ref().map_or(0.0, |body| self.total(body))
    }

    fn total(&self, stack: &OpenStack) -> f64 {
        let trims = self.price * TRIM * stack.framed.solid.trims.len() as f64;
        stack.times * (stack.options.cheapest(self.price, 1.0).total(self.price) + trims)
    }
}
