//! Chooses how a panel lies in its block, so that the wire can follow its own rulings.
//!
//! A square block needs no saw, and so comes first. Otherwise the block is turned until the wire
//! leans least, as a builder does with a swept wing, and both ends are sawn off afterwards.

use std::ops::Range;

use nalgebra::{Point3, Vector3};

use super::planes::SLIVER;
use super::stack::{frame, spans};
use crate::geometry::{Point, bounds};
use crate::job::{
    Axis, Cutter, Direction, Footprint, Misfit, Refusal, Shop, StackPlan, Stock, Workspace,
    to_microns,
};
use crate::parts::exact_parts;
use crate::ruled::{Panel, Part, Shape, Span};
use crate::sheets::core_pose;

/// Degrees of dihedral at which a panel is laid flat. Under the first, the trim would be a stroke
/// of sandpaper, and the wire leans instead. Past the second, it is a fin.
const DIHEDRAL: Range<f64> = 1.0..60.0;
/// The shares of the turn that leans the wire least, in the order in which they are tried. A lesser
/// turn gives a shorter block, and a greater one may suit the travel.
const TURNS: [f64; 13] = [1.0, 0.9, 1.1, 0.8, 1.2, 0.7, 1.3, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1];
/// A plan allows no axis that is more degrees from the span.
const MOST_TURN: f64 = 74.0;
/// From stock, a panel may be so many more blocks than its length needs, since shorter ones are lower.
const MORE_BLOCKS: usize = 2;
/// Millimetres of a sheet on which only the machine's travel is in the way.
const BOUNDLESS: f64 = 20_000.0;

#[derive(Clone, Copy)]
pub(super) struct Posing<'a> {
    pub(super) cutter: &'a Cutter,
    pub(super) stock: Option<&'a Stock>,
    /// From the quarter chord of the panel's root to that of its tip.
    pub(super) way: Vector3<f64>,
    pub(super) is_wing: bool,
    /// Its mirror image is cut too, with its root towards the other tower.
    pub(super) has_twin: bool,
}

/// How a panel is divided along its axis.
#[derive(Clone, Copy)]
enum Division {
    Blocks(usize),
    Sheets(f64),
}

/// What stands in the way of one pose, from the least hopeful to the most.
enum Obstacle {
    Lean {
        degrees: f64,
        length: f64,
    },
    Length {
        length: f64,
        turn: f64,
        cause: String,
    },
    Travel {
        axis: char,
        by: f64,
    },
    /// The foam that would do.
    Foam(Point),
}

impl Posing<'_> {
    /// A square stack between two heights, which is left to the fit.
    pub(super) fn fitted(&self, heights: [f64; 2]) -> StackPlan {
        let along = Direction { axis: Axis::Z, is_reversed: self.way.z < 0.0 };
        let [root, tip] = if along.is_reversed { [heights[1], heights[0]] } else { heights };
        let layers =
            Vec::from_iter(self.stock.is_none().then(|| to_microns(heights[1] - heights[0])));
        StackPlan {
            is_wing: self.is_wing,
            root: Some(root),
            tip: Some(tip),
            layers,
            ..StackPlan::new("", along)
        }
    }

    /// `spars` are the directions of those that pass through it, towards +z.
    pub(super) fn stack(
        &self,
        panel: &Panel,
        spars: &[Vector3<f64>],
    ) -> Result<StackPlan, Refusal> {
        let square = self.fitted(panel.heights);
        let own = Vec::from_iter(panel.lines().map(|[from, to]| to - from));
        // A spar that no pose can bore is for the builder to decide on, so it is given up last.
        let with_spars = (!spars.is_empty()).then(|| [&own, spars].concat());
        let mut nearest: Option<Obstacle> = None;
        for lines in with_spars.iter().chain([&own]) {
            let axes = self.axes(lines);
            for (division, &axis) in self
                .divisions(panel)
                .into_iter()
                .flat_map(|own| axes.iter().map(move |axis| (own, axis)))
            {
                let stack = StackPlan { is_exact: true, axis, ..square.clone() };
                match self.tried(panel, stack, division, lines) {
                    Ok(stack) => return Ok(stack),
                    Err(own) => {
                        nearest =
                            nearest.take().filter(|other| other.rank() <= own.rank()).or(Some(own))
                    }
                }
            }
        }
        match nearest {
            // A plan from stock puts keyed seams through what no foam holds.
            Some(Obstacle::Foam(_)) if self.stock.is_some() => Ok(square),
            Some(obstacle) => Err(self.refusal(obstacle, panel.heights)),
            None => Ok(square),
        }
    }

    /// The axes to try, from the best down. `None` is square to the stations.
    fn axes(&self, lines: &[Vector3<f64>]) -> Vec<Option<Vector3<f64>>> {
        let (low, high) =
            bounds(lines.iter().map(|line| line.xy().map(|side| libm::atan2(side, line.z))));
        let (middle, dihedral) =
            ((low + high) / 2.0, libm::atan2(self.way.y * self.way.z.signum(), self.way.z.abs()));
        let lies_flat = self.is_wing && DIHEDRAL.contains(&dihedral.abs().to_degrees());
        let flat = if lies_flat { dihedral } else { 0.0 };
        let across = if self.is_wing { flat } else { middle.y };
        let turned = TURNS.map(|share| Point::new(share * middle.x, across));
        let angles =
            [Point::new(0.0, flat)].into_iter().chain(turned).chain([Point::zeros(), middle]);

        let mut axes = Vec::new();
        for angles in angles {
            let slopes = angles.map(|angle| {
                if angle.abs().to_degrees() < DIHEDRAL.start { 0.0 } else { libm::tan(angle) }
            });
            let axis = (slopes != Point::zeros())
                .then(|| slopes.push(1.0).normalize() * self.way.z.signum());
            let is_new =
                !axes.contains(&axis) && libm::atan(slopes.norm()).to_degrees() < MOST_TURN;
            axes.extend(is_new.then_some(axis));
        }
        axes
    }

    /// From the fewest layers up.
    fn divisions(&self, panel: &Panel) -> Vec<Division> {
        let Some(Stock { thicknesses, longest_block, .. }) = self.stock else {
            return vec![Division::Blocks(1)];
        };
        let length = panel.heights[1] - panel.heights[0];
        let fewest = (*longest_block > 0.0).then(|| (length / longest_block).ceil() as usize);
        let blocks = fewest.into_iter().flat_map(|fewest| fewest..=fewest + MORE_BLOCKS);
        let thickest = thicknesses[thicknesses.len() - 1];
        let blocks = blocks.filter(|&count| count == 1 || length / count as f64 > thickest);
        blocks
            .map(Division::Blocks)
            .chain(thicknesses.iter().rev().copied().map(Division::Sheets))
            .collect()
    }

    /// The stack with its layers, if the machine can cut them all.
    fn tried(
        &self,
        panel: &Panel,
        mut stack: StackPlan,
        division: Division,
        lines: &[Vector3<f64>],
    ) -> Result<StackPlan, Obstacle> {
        let (axis, corners) =
            (stack.direction(), Vec::<Point3<f64>>::from_iter(panel.lines().flatten()));
        let (low, high) =
            bounds(corners.iter().map(|corner| Point::repeat(corner.coords.dot(&axis))));
        let length = high.x - low.x;
        (stack.layers, stack.ends_in_block) = self.layers(division, length, stack.axis.is_some());
        let turn = libm::atan2(axis.x.abs(), axis.yz().norm()).to_degrees();
        let too_long = |length: f64, cause: String| Obstacle::Length {
            length: to_microns(length),
            turn,
            cause,
        };
        let spans =
            spans(&stack, length, length).map_err(|why| too_long(length, why.to_string()))?;

        let thickness = spans.first().map_or(length, |span| span.thickness);
        let cosine = lines
            .iter()
            .map(|line| line.normalize().dot(&axis) * axis.z.signum())
            .fold(1.0, f64::min);
        let degrees = libm::acos(cosine).to_degrees();
        if cosine <= 0.0
            || thickness * libm::tan(degrees.to_radians()) > self.cutter.reach(thickness) + 1e-6
        {
            return Err(Obstacle::Lean { degrees, length: thickness });
        }
        self.cutter
            .machine
            .clear_planes(thickness)
            .map_err(|why| too_long(thickness, why.message))?;
        let shop = match (self.stock, division) {
            (Some(stock), Division::Blocks(_)) if thickness > stock.longest_block => {
                return Err(too_long(
                    thickness,
                    format!("blocks are at most {} mm long", stock.longest_block),
                ));
            }
            (Some(stock), _) => {
                Shop { cutter: self.cutter.clone(), stock: stock.thicknesses.clone() }
            }
            (None, _) => Shop::with_only(self.cutter, thickness),
        };
        let image =
            self.has_twin.then(|| (panel.mirrored(), Vector3::new(axis.x, axis.y, -axis.z)));
        for (panel, axis) in [(panel.clone(), axis)].into_iter().chain(image) {
            let corners = Vec::from_iter(panel.lines().flatten());
            let to_stack =
                frame(axis, Direction::along(Axis::Y), &corners, 0.0).unwrap_or_default();
            for &span in &spans {
                let workspace = shop
                    .workspace(span.thickness)
                    .map_err(|why| too_long(span.thickness, why.to_string()))?;
                let parts =
                    exact_parts(&panel.through(&to_stack, span.heights()), span, self.cutter);
                parts.iter().try_for_each(|part| self.placed(part, &workspace))?;
            }
        }
        Ok(stack)
    }

    /// The thicknesses, and whether a block follows them. A turned block's length is left to the
    /// model, so that it stays right when a user changes the axis.
    fn layers(&self, division: Division, length: f64, is_turned: bool) -> (Vec<f64>, bool) {
        match (division, self.stock) {
            (Division::Blocks(1), _) if !is_turned => (vec![to_microns(length)], false),
            (Division::Sheets(thickness), Some(stock)) => {
                let whole = ((length - SLIVER) / thickness).floor();
                let last = stock
                    .thicknesses
                    .iter()
                    .find(|&&own| own >= length - SLIVER - whole * thickness);
                (
                    std::iter::repeat_n(thickness, whole as usize).chain(last.copied()).collect(),
                    false,
                )
            }
            (Division::Blocks(count), _) => {
                (vec![(length / count as f64 * 10.0).ceil() / 10.0; count - 1], true)
            }
            (Division::Sheets(_), None) => (Vec::new(), true),
        }
    }

    /// A wing between towers must lie level and top up, to be cut from its trailing edge.
    fn placed(&self, part: &Part, workspace: &Workspace) -> Result<(), Obstacle> {
        let is_core = self.is_wing && self.cutter.machine.stands();
        let place = |workspace: &Workspace| match is_core {
            true => core_pose(part, workspace),
            false => Footprint::new(&part.wire, workspace).poses(workspace).map(|all| all[0]),
        };
        let Err(misfit) = place(workspace) else { return Ok(()) };
        let boundless =
            Workspace::new(self.cutter, [BOUNDLESS; 2], workspace.thickness).unwrap_or(*workspace);
        let footprint = Footprint::new(&part.wire, &boundless);
        Err(match (place(&boundless), misfit) {
            (Err(Misfit::Travel { axis, by }), _) | (Err(_), Misfit::Travel { axis, by }) => {
                Obstacle::Travel { axis, by }
            }
            (Ok((pose, (least, _))), _) => {
                Obstacle::Foam(footprint.extent(pose).1 + least - boundless.low)
            }
            (Err(_), Misfit::Sheet(needs)) => Obstacle::Foam(needs.into()),
        })
    }

    fn refusal(&self, obstacle: Obstacle, [from, to]: [f64; 2]) -> Refusal {
        let what = format!("the panel from {} to {} mm", to_microns(from), to_microns(to));
        let machine = &self.cutter.machine;
        match obstacle {
            Obstacle::Lean { degrees, length } => Refusal::TooSteep(self.cutter.too_steep(
                format!("however its block is turned, {what}"),
                degrees,
                length,
            )),
            Obstacle::Length { length, turn, cause } => {
                let remedy = match machine.towers {
                    Some(towers) => {
                        format!("give --towers {},centre", towers.span.max((length + 20.0).ceil()))
                    }
                    None => "give another --machine".into(),
                };
                Refusal::PanelTooLong { length, turn, cause, remedy }
            }
            Obstacle::Travel { axis, by } => {
                let remedy = match machine.towers {
                    Some(_) => {
                        "bring the --towers closer with the block at their centre, make the wing smaller"
                    }
                    None => "make the wing smaller",
                };
                Refusal::BeyondTravel { what, axis, by, remedy }
            }
            Obstacle::Foam(size) => {
                let needs = [
                    size.x.max(machine.sheet[0]),
                    machine.height_for(size.y).max(machine.sheet[1]),
                ];
                Refusal::PartTooLarge {
                    what,
                    needs,
                    sheet: machine.sheet,
                    remedy: "make the wing smaller",
                }
            }
        }
    }
}

impl Obstacle {
    /// The lower, the nearer that the pose came to being cut.
    fn rank(&self) -> (u8, f64) {
        match *self {
            Obstacle::Foam(size) => (0, size.product()),
            Obstacle::Travel { by, .. } => (1, by),
            Obstacle::Length { length, .. } => (2, length),
            Obstacle::Lean { degrees, .. } => (3, degrees),
        }
    }
}

/// Whether the wire can follow these parts of a layer, and they fit its foam.
pub(super) fn has_room(shapes: Vec<Shape>, span: Span, shop: &Shop) -> bool {
    shop.workspace(span.thickness).is_ok_and(|workspace| {
        shapes.iter().all(|shape| crate::ruled::is_within(shape, workspace.reach))
            && exact_parts(&shapes, span, &shop.cutter)
                .iter()
                .all(|part| workspace.holds(&part.wire))
    })
}
