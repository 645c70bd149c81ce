//! Brings a project's fittings into the plan: before the layers are chosen, and after.

use nalgebra::{Matrix4, Point3};

use super::limbs::{attitude, names, surfaces};
use super::placed::{Placed, PlacedStack};
use super::spars::{in_cell, within};
use super::wishes::Wishes;
use crate::fittings::{FLUSH, Fitted, Hatch, Rod, Site, Sliced, Stop, Surface};
use crate::job::{
    Bearing, Course, Fittings, HingeLine, Hinged, Misplaced, Refusal, Spar, StackPlan, Warning,
};
use crate::model::{Mesh, Wing};
use crate::ruled::Span;

/// Millimetres that take a line through any stack.
const THROUGH: f64 = 40_000.0;

/// What is asked.
#[derive(Clone, Copy)]
pub(crate) struct Order<'a> {
    pub(crate) asked: &'a Fittings,
    /// From the model's file.
    pub(crate) to_aircraft: Matrix4<f64>,
    pub(crate) wing: Option<&'a Wing>,
    pub(crate) spars: &'a [Spar],
    pub(crate) kerf: f64,
}

/// The fittings in their places.
pub(crate) struct Outfit {
    pub(crate) fitted: Fitted,
    site: Site,
    to_aircraft: Matrix4<f64>,
    /// From the aircraft's frame.
    to_job: Matrix4<f64>,
}

impl Outfit {
    /// Takes the cavities off the model. The `stacks` need no layers yet.
    pub(super) fn new(
        order: Order,
        placed: &mut Placed,
        stacks: &[StackPlan],
    ) -> Result<Outfit, Refusal> {
        let Order { asked, to_aircraft, wing, spars, kerf } = order;
        let to_job = placed.model_to_job * to_aircraft.try_inverse().unwrap_or_default();
        let site = Site::new(
            &placed.model,
            [to_job.try_inverse().unwrap_or_default(), to_aircraft],
            spars,
            kerf,
            wing.is_some(),
        );
        let stations = |wing: &Wing| {
            Vec::from_iter(wing.spine().iter().map(|own| own.z.abs() * placed.scale()))
        };
        let surfaces = match wing {
            Some(wing) => Surface::of_wing_file(&site, &stations(wing)),
            None => Surface::of_stacks(&site, stacks, &to_job),
        };
        let outfit =
            Outfit { fitted: Fitted::new(asked, &site, surfaces)?, site, to_aircraft, to_job };
        outfit.cut_out(placed);
        Ok(outfit)
    }

    /// With the limbs as they are first found, none of which has been weighed.
    pub(super) fn at_a_glance(
        order: Order,
        placed: &mut Placed,
        bearing: Option<Bearing>,
    ) -> Result<Outfit, Refusal> {
        let mut stacks = Vec::new();
        let Fittings { joiners, hinges, servos, hatches, .. } = order.asked;
        if order.wing.is_none() && joiners.len() + hinges.len() + servos.len() + hatches.len() > 0 {
            let attitude = attitude(&placed.model, bearing);
            let limbs = surfaces(&placed.model, &attitude);
            for (limb, [name, twin]) in
                limbs.iter().zip(names(&Vec::from_iter(&limbs), placed.model.mesh(), &attitude))
            {
                let stack = StackPlan { name, ..limb.plain().clone() };
                let twin = attitude
                    .mirror
                    .filter(|_| limb.is_paired)
                    .map(|mirror| stack.mirrored(&twin, mirror));
                stacks.extend([stack].into_iter().chain(twin));
            }
        }
        Outfit::new(order, placed, &stacks)
    }

    fn cut_out(&self, placed: &mut Placed) {
        let cut = self.fitted.cavities.iter().filter(|own| own.is_cut_out);
        let pieces = cut.flat_map(|own| &own.lump.pieces);
        placed.model.set_cavities(pieces.map(|piece| piece.clone().transformed(&self.to_job)));
    }

    /// In the aircraft's frame.
    pub(crate) fn airframe(&self) -> &Mesh {
        self.site.mesh()
    }

    pub(crate) fn troubles(&self) -> Vec<Warning> {
        self.fitted.troubles(&self.site)
    }

    pub(super) fn wishes(&self) -> Wishes {
        let Outfit { fitted, to_job, site, .. } = self;
        let lines =
            fitted.rods().map(|own| own.ends).chain(fitted.hinges.iter().map(|own| own.line.ends));
        Wishes {
            stops: fitted.stops(site).iter().map(|own| own.moved(to_job)).collect(),
            hatches: fitted
                .hatches
                .iter()
                .map(|own| own.stops().map(|stop| stop.moved(to_job)))
                .collect(),
            lines: lines.map(|ends| ends.map(|end| to_job.transform_point(&end))).collect(),
        }
    }

    /// The holes that the wire is to bore where it can.
    pub(crate) fn rods(&self) -> impl Iterator<Item = Spar> {
        let scale = self.to_aircraft.column(0).norm();
        let to_model = self.to_aircraft.try_inverse().unwrap_or_default().append_scaling(scale);
        self.fitted.rods().map(move |Rod { fitting, diameter, ends }| {
            let course = Course::Between(ends.map(|end| to_model.transform_point(&end)));
            Spar { fitting, diameter, shape: None, course }
        })
    }

    /// From the aircraft's frame to a stack's.
    pub(crate) fn to_stack(&self, stack: &PlacedStack) -> Matrix4<f64> {
        stack.model_to_stack * self.to_aircraft.try_inverse().unwrap_or_default()
    }

    /// The index of the stack whose share a point would be in.
    pub(crate) fn stack_at(&self, point: Point3<f64>, stacks: &[PlacedStack]) -> Option<usize> {
        stacks.iter().position(|stack| {
            let own = self.to_stack(stack).transform_point(&point);
            stack.cell.iter().all(|side| side.beyond(&own) <= 0.0)
        })
    }

    /// Grows the cavities and the hatches to the joints that the stacks have got. Those are then to be
    /// placed again.
    pub(super) fn grow(&mut self, placed: &mut Placed) {
        let mut fitted = std::mem::take(&mut self.fitted);
        fitted.grow(&self.site, |stop| {
            let stack = &placed.stacks[self.stack_at(stop.at, &placed.stacks)?];
            let own = Some(stop.moved(&self.to_stack(stack))).filter(Stop::is_level)?;
            let joints = stack.spans.iter().flat_map(|span| span.heights());
            joints
                .map(|z| (z - own.at.z) / own.outward.z)
                .filter(|&way| way > -FLUSH)
                .reduce(f64::min)
        });
        self.fitted = fitted;
        self.cut_out(placed);
    }

    /// Gives each stack what its parts need to know.
    pub(super) fn furnish(&self, placed: &mut Placed) -> Result<(), Refusal> {
        let seat = |hatch: &Hatch| {
            let is_across =
                |&at: &usize| hatch.stops()[0].moved(&self.to_stack(&placed.stacks[at])).is_level();
            let found = self.stack_at(hatch.seat, &placed.stacks).filter(is_across);
            found.ok_or_else(|| hatch.lump.label.refusal(Misplaced::NoBody))
        };
        let seats = self.fitted.hatches.iter().map(seat).collect::<Result<Vec<_>, _>>()?;
        for (index, stack) in placed.stacks.iter_mut().enumerate() {
            let to_stack = self.to_stack(stack);
            let hatches = self.fitted.hatches.iter().zip(&seats).filter(|own| *own.1 == index);
            stack.solid.hatches =
                Sliced::new(hatches.flat_map(|own| &own.0.lump.pieces), &to_stack);
            stack.solid.reserved = Sliced::new(self.fitted.reserved(), &to_stack);
            let hinges = self.fitted.hinges.iter().enumerate();
            stack.solid.hinges = hinges
                .filter_map(|(at, own)| hinged(at, own.line.moved(&to_stack), stack))
                .collect();
        }
        Ok(())
    }
}

/// A hinge goes right through each layer of which it takes up more than half, and so ends on the nearest
/// joints.
fn hinged(index: usize, line: HingeLine, stack: &PlacedStack) -> Option<Hinged> {
    let length = (line.ends[1] - line.ends[0]).norm();
    within(stack, line.ends).filter(|_| stack.is_wing)?;
    let [from, to] =
        in_cell(stack, [-THROUGH, THROUGH].map(|way| line.ends[0] + line.along() * way))?;
    let way =
        |z: f64| line.own(from.lerp(&to, (z.clamp(from.z, to.z) - from.z) / (to.z - from.z))).z;
    let stretch = |span: &Span| {
        let [a, b] = span.heights().map(way);
        let [a, b] = [a.min(b), a.max(b)];
        (b.min(length) - a.max(0.0) > (b - a) / 2.0).then_some((span.number, [a, b]))
    };
    let (layers, stretches): (_, Vec<_>) = stack.spans.iter().filter_map(stretch).unzip();
    let reach = stretches.into_iter().reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])?;
    Some(Hinged { index, line, layers, reach })
}
