//! The plan of a wing file: a block for each panel, in a pose in which the wire can follow it.
//!
//! A panel whose block is turned is a stack of its own, and its ends are trimmed. Square ones that
//! follow each other share a stack.

use nalgebra::{Point3, Vector3};

use super::placed::Placed;
use super::pose::{Posing, has_room};
use super::stack::{Framed, spans};
use super::wishes::{Wishes, add_joint};
use crate::job::{
    Axis, BODY, Bore, Course, Cutter, Direction, Mirror, Placing, Plan, Refusal, Shop, Spar,
    StackPlan, Stock, plain_name, to_microns,
};
use crate::model::{Claim, Solid, Wing};
use crate::ruled::Panel;

/// A spar that ends within this many millimetres of a station ends there.
const AT_STATION: f64 = 2.0;
/// A hole that runs on past its spar is looked at in so many places.
const LOOKS: u32 = 8;

/// A wing file's stations, and the plane in which its mirror image was added.
pub(crate) struct Panels<'a> {
    pub(crate) wing: &'a Wing,
    pub(crate) mirror: Option<Axis>,
    pub(crate) spars: &'a [Spar],
}

impl Panels<'_> {
    /// In millimetres, with their images. There are none if an image along x or y may have merged
    /// with them, and the whole is then fitted like a mesh.
    pub(super) fn ruled(&self, scale: f64, cutter: &Cutter) -> Result<Vec<Panel>, Refusal> {
        let own = self
            .wing
            .panels(scale, cutter.kerf.widest())
            .map_err(|why| Refusal::Core(why.to_string()))?;
        Ok(match self.mirror {
            None => own,
            Some(Axis::Z) => own.iter().cloned().chain(own.iter().map(Panel::mirrored)).collect(),
            Some(_) => Vec::new(),
        })
    }

    /// A plan of one stack, which is exact if no layer has a station within it and the wire can
    /// follow them all.
    pub(super) fn in_equal_layers(
        &self,
        mut plan: Plan,
        placed: &Placed,
        ruled: &[Panel],
        cutter: &Cutter,
    ) -> Plan {
        let (stack, shop) = (&plan.stacks[0], Shop::with_only(cutter, plan.stock[0]));
        let is_exact =
            Framed::new(&placed.model, stack, &Claim::default(), plan.up).is_some_and(|framed| {
                let end = framed.solid.bounds().1.z;
                spans(stack, end, end).is_ok_and(|all| {
                    all.iter().all(|span| {
                        framed.ruled(span, ruled).is_some_and(|own| has_room(own, *span, &shop))
                    })
                })
            });
        let name = self.wing.drawing.as_deref().and_then(plain_name).unwrap_or(BODY.into());
        // A drawing that is too large is refused as it is, since no fit would make it smaller.
        let is_exact = is_exact || (self.wing.is_drawing() && self.mirror.is_none());
        plan.stacks[0] =
            StackPlan { name, is_wing: self.wing.is_airfoil, is_exact, ..stack.clone() };
        plan
    }

    /// Without `stock`, each panel is one layer. With it, a panel is as few layers as the foam allows.
    pub(super) fn plan(
        &self,
        scale: f64,
        (ruled, wishes): (&[Panel], &Wishes),
        stock: Option<&Stock>,
        cutter: &Cutter,
    ) -> Result<Plan, Refusal> {
        let spine = Vec::from_iter(self.wing.spine().iter().map(|point| point * scale));
        let mirror = (self.mirror == Some(Axis::Z)).then_some(Mirror { axis: Axis::Z, at: 0.0 });
        // Each side goes from the middle outwards. x runs aft and y up, so z runs to the left.
        let middle = spine.iter().rposition(|point| point.z <= 0.0).unwrap_or(0);
        let (mut left, mut right) = (Vec::new(), Vec::new());
        for index in (middle..spine.len() - 1).chain((0..middle).rev()) {
            let (side, sign) = if index < middle { (&mut right, -1.0) } else { (&mut left, 1.0) };
            let way = (spine[index + 1] - spine[index]) * sign;
            let posing = Posing {
                cutter,
                stock,
                way,
                is_wing: self.wing.is_airfoil,
                has_twin: mirror.is_some(),
            };
            let mut stacks = match ruled.get(index) {
                Some(panel) => self.stacks_of(panel, posing, wishes)?,
                None => vec![posing.fitted([spine[index].z, spine[index + 1].z])],
            };
            if index < middle {
                stacks.reverse();
            }
            stacks.into_iter().for_each(|stack| append(side, stack, stock.is_none()));
        }

        let mut stacks = self.named([left, right], mirror);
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

    /// By rising z. There is one, unless a fitting must end within the panel.
    fn stacks_of(
        &self,
        panel: &Panel,
        posing: Posing,
        wishes: &Wishes,
    ) -> Result<Vec<StackPlan>, Refusal> {
        let mut heights = Vec::from_iter(
            self.spars.iter().flat_map(|spar| breaks(spar, panel)).chain(panel.heights),
        );
        for stop in &wishes.stops {
            add_joint(&mut heights, stop, panel.heights);
        }
        heights.sort_by(f64::total_cmp);
        heights.dedup_by(|next, kept| *next - *kept < AT_STATION && *next != panel.heights[1]);
        let stack = |two: &[f64]| {
            let spars = self.spars.iter().filter_map(|spar| {
                if let Course::Between(ends) = spar.course { Some(ends) } else { None }
            });
            let lines = spars.chain(wishes.lines.iter().copied());
            let ways = lines.filter_map(|ends| way_through(ends, [two[0], two[1]]));
            posing.stack(&panel.between([two[0], two[1]]), &Vec::from_iter(ways))
        };
        heights.windows(2).map(stack).collect()
    }

    /// The stacks of the left and of the right side in one list, each followed by its image.
    fn named(&self, sides: [Vec<StackPlan>; 2], mirror: Option<Mirror>) -> Vec<StackPlan> {
        let is_pair = mirror.is_some() || sides.iter().all(|own| !own.is_empty());
        let is_alone = !is_pair && sides.concat().len() == 1;
        let noun = if self.wing.is_airfoil {
            "wing"
        } else if is_alone {
            BODY
        } else {
            "part"
        };
        let mut stacks = Vec::new();
        for (own, hands) in sides.iter().zip([["-left", "-right"], ["-right", "-left"]]) {
            for (stack, number) in own.iter().zip(1..) {
                let number = if own.len() > 1 { format!("-{number}") } else { String::new() };
                let [name, image] =
                    hands.map(|hand| format!("{noun}{}{number}", if is_pair { hand } else { "" }));
                let stack = StackPlan { name, ..stack.clone() };
                let twin = mirror.map(|mirror| stack.mirrored(&image, mirror));
                stacks.extend([stack].into_iter().chain(twin));
            }
        }
        stacks
    }
}

/// Where it `may_join`, a square block becomes a further layer of the square stack before it.
fn append(side: &mut Vec<StackPlan>, stack: StackPlan, may_join: bool) {
    match side.last_mut() {
        Some(last) if may_join && last.axis.is_none() && stack.axis.is_none() => {
            last.layers.extend(stack.layers);
            last.tip = stack.tip;
        }
        _ => side.push(stack),
    }
}

/// The direction of a line, if it runs between these heights.
fn way_through([a, b]: [Point3<f64>; 2], [low, high]: [f64; 2]) -> Option<Vector3<f64>> {
    (a.z.min(b.z) + AT_STATION < high && low + AT_STATION < a.z.max(b.z))
        .then(|| (b - a) * (b.z - a.z).signum())
}

/// The ends of a spar at which a panel must be parted, since its hole would otherwise run on through
/// the skin. Elsewhere it does run on, and is plugged, which keeps the panel in one piece.
fn breaks(spar: &Spar, panel: &Panel) -> Vec<f64> {
    let Course::Between(ends @ [a, b]) = spar.course else { return Vec::new() };
    let [low, high] = panel.heights;
    let bore = Bore::along(spar.fitting, spar.diameter, spar.shape, ends);
    let breaks_out = |&(end, station): &(f64, f64)| {
        let mut beyond =
            (1..=LOOKS).map(|k| end + (station - end) * f64::from(k) / f64::from(LOOKS));
        (low + AT_STATION..high - AT_STATION).contains(&end)
            && beyond.any(|z| !bore.is_held_by(&panel.section(z), z))
    };
    let ends = [(a.z.min(b.z), low), (a.z.max(b.z), high)];
    ends.into_iter()
        .filter(|_| (b.z - a.z).abs() > AT_STATION)
        .filter(breaks_out)
        .map(|(end, _)| to_microns(end))
        .collect()
}
