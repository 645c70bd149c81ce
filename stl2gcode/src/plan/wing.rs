//! The plan of a wing file: one layer for each panel.
//!
//! A panel with dihedral is a stack of its own, along that dihedral, so that it lies flat in its
//! block and its ends are trimmed. Level panels that follow each other share a stack.

use nalgebra::{Point3, Vector3};

use crate::job::{
    Axis, BODY, Cutter, Direction, Mirror, Placing, Plan, Refusal, StackPlan, Stock, to_microns,
};
use crate::model::Wing;

/// Degrees of dihedral at which a panel is laid flat. Under the first, the trim would be a stroke
/// of sandpaper, and the wire leans instead. Past the second, it is a fin.
const DIHEDRAL: std::ops::Range<f64> = 1.0..60.0;

/// To tell whether a panel's block fits the machine, its ends are taken to be this many
/// millimetres high.
const END_HEIGHT: f64 = 60.0;

/// A wing file's stations, and the plane in which its mirror image was added.
pub(crate) struct Panels<'a> {
    pub(crate) wing: &'a Wing,
    pub(crate) mirror: Option<Axis>,
}

impl Panels<'_> {
    /// With `stock`, the layers are left to the planner, which takes a block wherever one will do.
    /// Without, each panel is one layer, and is never split.
    pub(super) fn plan(
        &self,
        scale: f64,
        stock: Option<&Stock>,
        cutter: &Cutter,
    ) -> Result<Plan, Refusal> {
        let wing = self.wing;
        let spine: Vec<Point3<f64>> = wing.spine().iter().map(|point| point * scale).collect();
        let mirror = (self.mirror == Some(Axis::Z)).then_some(Mirror { axis: Axis::Z, at: 0.0 });
        // Each side goes from the middle outwards. x runs aft and y up, so z runs to the left.
        let middle = spine.iter().rposition(|point| point.z <= 0.0).unwrap_or(0);
        let right: Vec<Point3<f64>> = spine[..=middle].iter().rev().copied().collect();
        let sides = [("left", &spine[middle..]), ("right", &right[..])];
        let is_pair = mirror.is_some() || sides.iter().all(|(_, stations)| stations.len() > 1);
        let noun = if wing.is_airfoil { "wing" } else { "part" };

        let mut stacks = Vec::new();
        for (index, (side, stations)) in sides.into_iter().enumerate() {
            let own = side_stacks(
                stations,
                wing.is_airfoil && self.mirror == mirror.map(|m| m.axis),
                stock,
                cutter,
            )?;
            let name = |side: &str, number: usize| {
                let side = if is_pair { format!("-{side}") } else { String::new() };
                format!(
                    "{noun}{side}{}",
                    if own.len() > 1 { format!("-{number}") } else { String::new() }
                )
            };
            for (stack, number) in own.iter().zip(1..) {
                let stack = StackPlan { name: name(side, number), ..stack.clone() };
                let twin =
                    mirror.map(|mirror| stack.mirrored(&name(sides[1 - index].0, number), mirror));
                stacks.extend([stack].into_iter().chain(twin));
            }
        }
        // The last takes the rest. A mirror image cannot, and leaves nothing for the one that does.
        match stacks.last_mut().filter(|last| last.mirror_of.is_none()) {
            Some(last) => (last.root, last.tip) = (None, None),
            None => stacks.push(StackPlan {
                is_left_out: true,
                ..StackPlan::new(BODY, Direction::along(Axis::Z))
            }),
        }
        let placing = if stock.is_some() { Placing::Split } else { Placing::Whole };
        Ok(Plan { stacks, placing, ..Plan::new(scale, Direction::along(Axis::Y), mirror) })
    }
}

/// The stacks of one side, without their names. `stations` are their quarter chords.
fn side_stacks(
    stations: &[Point3<f64>],
    is_wing: bool,
    stock: Option<&Stock>,
    Cutter { machine, .. }: &Cutter,
) -> Result<Vec<StackPlan>, Refusal> {
    let has_stock = stock.is_some();
    let mut stacks: Vec<StackPlan> = Vec::new();
    for two in stations.windows(2) {
        let way = Vector3::new(0.0, two[1].y - two[0].y, two[1].z - two[0].z);
        let (length, angle) = (to_microns(way.z.abs()), libm::atan2(way.y.abs(), way.z.abs()));
        if !has_stock {
            machine
                .planes(length)
                .map_err(|cause| Refusal::PanelTooLong { length, cause: cause.message })?;
        }
        let block = way.norm() + END_HEIGHT * libm::sin(angle);
        let is_made_too_long = match stock {
            Some(stock) => (length..block).contains(&stock.longest_block),
            None => machine.planes(block).is_err(),
        };
        let is_trimmed = is_wing && DIHEDRAL.contains(&angle.to_degrees()) && !is_made_too_long;
        match stacks.last_mut() {
            Some(last) if !has_stock && !is_trimmed && last.axis.is_none() => {
                last.layers.push(length);
                last.tip = Some(two[1].z);
            }
            _ => {
                let along = Direction::along(Axis::Z);
                stacks.push(StackPlan {
                    is_wing,
                    root: Some(two[0].z),
                    tip: Some(two[1].z),
                    axis: is_trimmed.then(|| way.normalize()),
                    layers: Vec::from_iter((!has_stock && !is_trimmed).then_some(length)),
                    ends_in_block: !has_stock && is_trimmed,
                    ..StackPlan::new("", if way.z < 0.0 { along.reversed() } else { along })
                });
            }
        }
    }
    Ok(stacks)
}
