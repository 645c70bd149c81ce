//! Puts each stack of a plan in its place: its frame, its share of the model and its layers.

use nalgebra::{Matrix3, Matrix4, Point3, Vector3};
use rayon::prelude::*;

use super::placed::{Placed, PlacedStack};
use super::planes::SLIVER;
use super::size::{LONGEST, MOST_LAYERS};
use super::trim::Trimmed;
use crate::geometry::{HalfSpace, Point};
use crate::job::{Direction, Image, Placing, Plan, Refusal, StackPlan, TOLERANCE, to_microns};
use crate::model::{Claim, Intent, Share, Solid, box_around};
use crate::ruled::{Panel, Shape, Span};

/// A left and a right whose lengths differ by fewer millimetres are cut from blocks of one length.
const ALIKE: f64 = 1.0;

/// They get the same parts if they differ by under this share of the tolerance.
const LIKE_SIDES: f64 = 0.67;

/// Gives the model the stacks of a plan.
/// `panels` are those of a wing file.
pub(crate) fn follow(placed: Placed, plan: &Plan, panels: &[Panel]) -> Result<Placed, Refusal> {
    let count = plan.stacks.iter().map(|stack| stack.layers.len()).sum();
    if count > MOST_LAYERS {
        return Err(Refusal::PlanTooLong { count, limit: MOST_LAYERS });
    }
    let claim = |index: usize| claim(&plan.stacks[..index], &plan.stacks[index]);
    let frame = |(index, stack)| match plan.placing {
        Placing::AsDrawn => Framed::as_drawn(&placed.model),
        _ => Framed::new(&placed.model, stack, &claim(index), plan.up),
    };
    let frames: Vec<Option<Framed>> = plan.stacks.par_iter().enumerate().map(frame).collect();
    let end = |framed: &Option<Framed>| framed.as_ref().map_or(0.0, |own| own.solid.bounds().1.z);
    let ends: Vec<f64> = frames.iter().map(end).collect();
    let to_models = Vec::from_iter(frames.iter().map(|own| own.as_ref().map(Framed::to_model)));
    let place = |(index, framed): (usize, Option<Framed>)| {
        let (stack, claim) = (&plan.stacks[index], claim(index));
        let Some(framed) = framed else {
            let empty = Refusal::EmptyCell { stack: stack.name.clone(), line: stack.line };
            return if claim.cell.is_empty() { Ok(None) } else { Err(empty) };
        };
        let spans = spans(stack, ends[index], shared_end(plan, index, &ends))?;
        let solid_spans = spans.iter().filter(|span| stack.solid.contains(&span.number));
        let solid_heights = solid_spans.map(|span| span.bottom..span.top()).collect();
        let ruled = |span: &Span| {
            framed.ruled(span, panels).ok_or_else(|| Refusal::NoPanel {
                stack: stack.name.clone(),
                line: stack.line,
                layer: span.number,
            })
        };
        let ruled = spans.iter().filter(|_| stack.is_exact).map(ruled).collect::<Result<_, _>>()?;
        let image = || {
            let at = plan
                .stacks
                .iter()
                .position(|other| stack.mirror_of.as_ref() == Some(&other.name))?;
            let mirror = framed.to_stack * plan.mirror?.matrix() * to_models[at]?;
            Some(Image { of: at, mirror, alike: LIKE_SIDES * plan.tolerance.unwrap_or(TOLERANCE) })
        };
        Ok(Some(PlacedStack {
            image: image(),
            is_exact: stack.is_exact,
            name: stack.name.clone(),
            is_wing: stack.is_wing,
            model_to_stack: framed.to_stack * placed.model_to_job,
            cell: claim.seen_through(&framed.to_model()).cell,
            spans,
            solid: Trimmed { solid_heights, ruled, ..framed.solid },
        }))
    };
    let each = frames.into_iter().enumerate().map(place);
    let mut stacks: Vec<PlacedStack> =
        each.filter_map(Result::transpose).collect::<Result<_, _>>()?;
    // Where the cells hold the whole model, the last of them needs no sides.
    stacks.last_mut().ok_or(Refusal::NothingToCut)?.cell.clear();
    Ok(Placed { along: plan.stacks[plan.stacks.len() - 1].along.axis, stacks, ..placed })
}

/// The end of a stack, or that of its mirror image if that lies just beyond it.
fn shared_end(plan: &Plan, index: usize, ends: &[f64]) -> f64 {
    let original = |i: usize| plan.stacks[i].mirror_of.as_ref().unwrap_or(&plan.stacks[i].name);
    let twins = (0..ends.len()).filter(|&other| original(other) == original(index));
    twins.map(|twin| ends[twin]).filter(|&end| end < ends[index] + ALIKE).fold(0.0, f64::max)
}

/// What a stack may take after the `earlier` ones.
pub(super) fn claim(earlier: &[StackPlan], stack: &StackPlan) -> Claim {
    Claim { cell: stack.cell(), taken: earlier.iter().map(StackPlan::cell).collect() }
}

/// A stack's share in its frame, which is centred on it and has z = 0 on its first layer's face.
pub(super) struct Framed {
    /// From the scaled model.
    pub(super) to_stack: Matrix4<f64>,
    pub(super) solid: Trimmed,
}

impl Framed {
    /// `None` if the claim holds nothing of the model.
    pub(super) fn new(
        model: &Intent,
        stack: &StackPlan,
        claim: &Claim,
        up: Direction,
    ) -> Option<Framed> {
        let corners = claim.corners(model.mesh());
        let to_stack = frame(stack.direction(), up, &corners, stack.overhang)?;
        let share = Share::new(model, claim, &corners, &to_stack);
        let solid = match stack.axis {
            None if stack.is_mitred => Trimmed::mitred(share),
            None => Trimmed::square(share),
            Some(_) if stack.is_exact => {
                let (normal, back) = (stack.along.vector(), to_stack.try_inverse()?);
                let end = |normal: Vector3<f64>| {
                    let offset = corners
                        .iter()
                        .map(|corner| normal.dot(&corner.coords))
                        .fold(f64::MIN, f64::max);
                    HalfSpace { normal, offset }.seen_through(&back)
                };
                Trimmed::sawn(share, [end(-normal), end(normal)])
            }
            Some(_) => {
                let to_square = frame(stack.along.vector(), up, &corners, 0.0)?;
                let square = Share::new(model, claim, &corners, &to_square);
                Trimmed::slanted(share, &square, &(to_stack * to_square.try_inverse()?))
            }
        };
        Some(Framed { to_stack, solid })
    }

    /// The whole model along z, with the file's own x and y unless those are far out of any sheet.
    fn as_drawn(model: &Intent) -> Option<Framed> {
        let (claim, (low, high)) = (Claim::default(), model.bounds());
        let centre = (low.coords + high.coords).xy() / 2.0;
        let across = if centre.amax() < LONGEST { Point::zeros() } else { -centre };
        let to_stack = Matrix4::new_translation(&across.push(-low.z));
        let share = Share::new(model, &claim, &[low, high], &to_stack);
        (high.z - low.z > SLIVER).then(|| Framed { to_stack, solid: Trimmed::square(share) })
    }

    /// The parts of a layer, if all that stays of it lies in one of the panels.
    pub(super) fn ruled(&self, span: &Span, panels: &[Panel]) -> Option<Vec<Shape>> {
        let to_model = self.to_model();
        let ends = match self.solid.trims[..] {
            [root, tip] => [root, tip]
                .map(|trim| trim.seen_through(&self.to_stack))
                .map(|end| end.offset / end.normal.z),
            _ => [span.bottom + span.overhang[0], span.top() - span.overhang[1]]
                .map(|z| to_model.transform_point(&Point3::new(0.0, 0.0, z)).z),
        };
        let holds = |Panel { heights: [low, high], .. }: &&Panel| {
            ends.iter().all(|z| (low - 2.0 * SLIVER..=high + 2.0 * SLIVER).contains(z))
        };
        Some(panels.iter().find(holds)?.through(&self.to_stack, span.heights()))
    }

    pub(super) fn to_model(&self) -> Matrix4<f64> {
        self.to_stack.try_inverse().unwrap_or_default()
    }
}

/// The frame that has z along `axis` and y towards `up`, in which the corners stand `lift` above
/// the origin. It never mirrors. `None` if the corners have no height.
pub(super) fn frame(
    axis: Vector3<f64>,
    up: Direction,
    corners: &[Point3<f64>],
    lift: f64,
) -> Option<Matrix4<f64>> {
    // A fin has no top within its layers, and takes the next axis for one.
    let is_fin = axis.iamax() == up.axis.index();
    let top = if is_fin { Direction::along(up.axis.across()[1]) } else { up };
    let x = top.vector().cross(&axis).normalize();
    let turn = Matrix3::from_columns(&[x, axis.cross(&x), axis]).transpose();
    let (low, high) = box_around(corners.iter().map(|corner| turn * corner));
    let centre = (low.coords + high.coords) / 2.0;
    let shift = Vector3::new(-centre.x, -centre.y, lift - low.z);
    (high.z - low.z > SLIVER).then(|| turn.to_homogeneous().append_translation(&shift))
}

/// The layers of a stack whose share ends at height `end`. Any that lie beyond it are dropped. A
/// last block reaches to `block_end`, to the nearest tenth of a millimetre.
pub(super) fn spans(stack: &StackPlan, end: f64, block_end: f64) -> Result<Vec<Span>, Refusal> {
    let (mut spans, mut bottom, mut sum) = (Vec::new(), 0.0, 0.0);
    if stack.is_left_out {
        return Ok(spans);
    }
    let listed = stack.layers.iter().copied().map(Some);
    for thickness in listed.chain(stack.ends_in_block.then_some(None)) {
        if bottom >= end - SLIVER {
            break;
        }
        let thickness = thickness.unwrap_or(((block_end - bottom) * 10.0 + 0.01).round() / 10.0);
        let overhang = [stack.overhang - bottom, bottom + thickness - end];
        let overhang = overhang.map(|mm| if mm > SLIVER { mm } else { 0.0 });
        spans.push(Span { number: spans.len() + 1, bottom, thickness, overhang });
        sum += thickness;
        bottom = to_microns(sum);
    }
    if bottom < end - SLIVER {
        let (line, short) = (stack.line, end - bottom);
        return Err(Refusal::LayersFallShort { stack: stack.name.clone(), line, short });
    }
    Ok(spans)
}
