//! What the planner has to say of parts that lie far from the model, with remedies that suit the
//! way in which the plan was made. Each remedy has been tried.

use super::advice::spare_layer;
use super::axis::better_axis;
use super::equal::equal_stack;
use super::placed::{Placed, PlacedStack};
use super::planes::SLIVER;
use super::stack::{Framed, spans};
use crate::job::{
    Advice, Axis, Direction, FitSettings, Planning, Progress, Remedy, Shop, Size, Warning, Way,
};
use crate::model::{Claim, Solid};
use crate::parts::{cure, forecast};
use crate::ruled::{Part, Span, mean_error};

/// Another axis is tried only if it gives at most this many layers, since all must be fitted.
const FEW_LAYERS: f64 = 4.0;

/// A model that fills under this share of one sheet is tried in a sheet as thick as itself.
const FILLED: f64 = 0.75;

/// A plan that has been followed, and how it was asked for.
#[derive(Clone, Copy)]
pub(crate) struct Review<'a> {
    pub(crate) placed: &'a Placed,
    pub(crate) planning: &'a Planning,
    pub(crate) fit: FitSettings<'a>,
    pub(crate) progress: Progress<'a>,
}

impl Review<'_> {
    /// A remedy for the stack whose parts fit worst, if any fit poorly; or else an axis that would be
    /// much better. `parts` have been measured, and are in the order of their stacks.
    pub(crate) fn remedy(&self, parts: &[Part]) -> (Option<Remedy>, Option<Warning>) {
        let poor = parts.iter().filter(|part| part.fits_poorly());
        let mut poor = Vec::from_iter(poor);
        poor.sort_by(|a, b| b.deviation.mean().total_cmp(&a.deviation.mean()));
        let stack = poor.first().map(|part| part.id.stack);
        poor.retain(|part| Some(part.id.stack) == stack);
        let is_free = self.planning.axis.is_none() && !self.planning.seeks_axis;
        let axis = || {
            let thickness = self.equal_layers().filter(|_| is_free && !self.is_laid_out())?;
            better_axis(self.placed, mean_error(parts), &self.fit.shop.workspace(thickness).ok()?)
        };
        match self.cure(&poor) {
            Some(remedy @ Remedy::Turned { .. }) => (Some(remedy), None),
            remedy => (remedy, axis()),
        }
    }

    /// For equal layers. A plan from stock has made that choice already.
    pub(crate) fn spare_layer(&self) -> Option<Advice> {
        let Placed { stacks, size, along, .. } = self.placed;
        self.equal_layers().and_then(|_| spare_layer(&stacks[0].spans, size[along.index()]))
    }

    /// Their thickness, if the user asked for one stack of equal layers and got that.
    fn equal_layers(&self) -> Option<f64> {
        match (&self.planning.way, &self.placed.stacks[..], &self.fit.shop.stock[..]) {
            (Way::Equal(_) | Way::InPlace(_), [_], &[thickness]) => Some(thickness),
            _ => None,
        }
    }

    fn is_laid_out(&self) -> bool {
        matches!(self.planning.way, Way::InPlace(_))
    }

    /// `poor` begins with the worst.
    fn cure(&self, poor: &[&Part]) -> Option<Remedy> {
        let stack = &self.placed.stacks[poor.first()?.id.stack];
        self.progress.at(0, 1).ok()?;
        let thinner = |layering: &dyn Fn(f64) -> (Vec<Span>, Remedy)| {
            cure(stack.solid(), poor, self.fit, layering)
        };
        match self.equal_layers() {
            Some(now) => {
                let others = self.placed.along.across().into_iter();
                let turned = others.filter_map(|axis| self.turned(axis, now));
                let best = turned.min_by(|a, b| a.0.total_cmp(&b.0));
                best.map(|own| own.1).or_else(|| thinner(&|sheet| self.in_sheets_of(sheet, stack)))
            }
            None => thinner(&|sheet| {
                let layers = stack.spans.iter().flat_map(|&span| divided(span, sheet));
                (layers.collect(), Remedy::ThinnerLayers(sheet))
            }),
        }
    }

    /// The layers that sheets of this thickness would give, at the heights where the model now lies.
    fn in_sheets_of(&self, thickness: f64, stack: &PlacedStack) -> (Vec<Span>, Remedy) {
        let (Placed { model, along, .. }, (low, high)) = (self.placed, stack.solid().bounds());
        let layers = equal_stack(model, *along, thickness, self.fit.shop.cutter.max_tilt);
        let moved = layers.and_then(|plan| {
            let (lift, end) = (low.z - plan.overhang, high.z - low.z + plan.overhang);
            let own = spans(&plan, end, end)?.into_iter();
            Ok(own.map(|span| Span { bottom: span.bottom + lift, ..span }).collect())
        });
        (moved.unwrap_or_default(), Remedy::Thinner { thickness, is_in_place: self.is_laid_out() })
    }

    /// The whole model, cut along another axis, and the greatest mean deviation of any of its parts.
    fn turned(&self, axis: Axis, now: f64) -> Option<(f64, Remedy)> {
        let (model, extent) = (&self.placed.model, self.placed.size[axis.index()]);
        if self.is_laid_out() || self.planning.is_tied || extent > FEW_LAYERS * now + SLIVER {
            return None;
        }
        let thickness = (extent < FILLED * now).then(|| (extent - SLIVER).ceil().max(1.0));
        let shop = Shop::with_only(&self.fit.shop.cutter, thickness.unwrap_or(now));
        let plan = equal_stack(model, axis, shop.stock[0], shop.cutter.max_tilt).ok()?;
        let solid = Framed::new(model, &plan, &Claim::default(), Direction::along(Axis::Z))?.solid;
        let end = solid.bounds().1.z;
        let mean = forecast(
            &solid,
            &spans(&plan, end, end).ok()?,
            FitSettings { shop: &shop, ..self.fit },
        )?;
        let is_sized = matches!(self.planning.size, Size::Length(_));
        let length = is_sized.then(|| (extent * 100.0).round() / 100.0);
        Some((mean, Remedy::Turned { axis, thickness, length }))
    }
}

/// Layers of this thickness that take the place of one, from its lower face up.
fn divided(span: Span, thickness: f64) -> impl Iterator<Item = Span> {
    let [low, high] = [span.bottom + span.overhang[0], span.top() - span.overhang[1]];
    let bottoms = (0..).map(move |index| low + f64::from(index) * thickness);
    bottoms.take_while(move |bottom| bottom + SLIVER < high).map(move |bottom| Span {
        bottom,
        thickness,
        overhang: [
            0.0,
            if span.overhang[1] > 0.0 { (bottom + thickness - high).max(0.0) } else { 0.0 },
        ],
        ..span
    })
}
