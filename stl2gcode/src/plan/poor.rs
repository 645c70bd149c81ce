//! What the planner has to say of parts that lie far from the model, with remedies that suit the
//! way in which the plan was made. Each remedy in a warning has been tried.

use super::advice::{closer_fit, spare_layer};
use super::axis::better_axis;
use super::equal::equal_stack;
use super::placed::{Placed, PlacedStack};
use super::planes::SLIVER;
use super::stack::{Framed, spans};
use crate::job::{
    Advice, Axis, Cure, Direction, FitSettings, Planning, Progress, Remedy, Shop, Size, Warning,
    Way,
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
    /// The parts that fit poorly, stack by stack, and an axis that would be much better. `parts` are
    /// in the order of their stacks.
    pub(crate) fn warnings(&self, parts: &[Part]) -> Vec<Warning> {
        let stacks = parts.chunk_by(|a, b| a.id.stack == b.id.stack);
        let is_free = self.planning.axis.is_none() && !self.planning.seeks_axis;
        let axis = || {
            let thickness = self.equal_layers().filter(|_| is_free && !self.is_laid_out())?;
            better_axis(self.placed, mean_error(parts), &self.fit.shop.workspace(thickness).ok()?)
        };
        let poor = || stacks.filter_map(|parts| self.poor_fit(parts)).collect::<Vec<_>>();
        let (mut warnings, axis) = rayon::join(poor, axis);
        warnings.extend(axis);
        warnings
    }

    /// For equal layers. A plan from stock has made those choices already. `noted` are the warnings
    /// about the parts.
    pub(crate) fn advice(&self, parts: &[Part], noted: &[Warning]) -> Vec<Advice> {
        let Some(thickness) = self.equal_layers() else { return Vec::new() };
        let (placed, cutter) = (self.placed, &self.fit.shop.cutter);
        let mut advice = closer_fit(placed, parts, noted, (thickness, self.is_laid_out()), cutter);
        advice.extend(spare_layer(&placed.stacks[0].spans, placed.size[placed.along.index()]));
        advice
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

    fn poor_fit(&self, parts: &[Part]) -> Option<Warning> {
        let mut poor: Vec<&Part> = parts.iter().filter(|part| part.fits_poorly()).collect();
        poor.sort_by(|a, b| b.deviation.mean().total_cmp(&a.deviation.mean()));
        let stack = &self.placed.stacks[poor.first()?.id.stack];
        self.progress.at(0, 1).ok()?;
        let thinner = |layering: &dyn Fn(f64) -> (Vec<Span>, Remedy)| {
            cure(stack.solid(), &poor, self.fit, layering)
        };
        let cure = match self.equal_layers() {
            Some(now) => {
                let others = self.placed.along.across().into_iter();
                let turned = others.filter_map(|axis| self.turned(axis, now));
                let best = turned.min_by(|a, b| a.mean.total_cmp(&b.mean));
                best.or_else(|| thinner(&|sheet| self.in_sheets_of(sheet, stack)))
            }
            None => thinner(&|sheet| {
                let layers = stack.spans.iter().flat_map(|&span| divided(span, sheet));
                (layers.collect(), Remedy::ThinnerLayers(sheet))
            }),
        };
        let named = |part: &&Part| (part.name.clone(), part.wrong_share(), part.deviation.mean());
        Some(Warning::PoorFit { parts: poor.iter().map(named).collect(), cure })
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

    /// The whole model, cut along another axis.
    fn turned(&self, axis: Axis, now: f64) -> Option<Cure> {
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
        Some(Cure { remedy: Remedy::Turned { axis, thickness, length }, mean, only: None })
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
