//! A stack with every layer that it could have.

use super::layering::Options;
use super::ledges::{ledges, origin};
use super::planes::SLIVER;
use super::search::Search;
use super::size::MOST_LAYERS;
use super::stack::{Framed, claim};
use super::survey::Survey;
use crate::job::{Direction, Refusal, StackPlan};
use crate::model::{Intent, Solid};

/// Stations in the thinnest layer. Fewer cannot tell a curve from a line.
const STATIONS_IN_LAYER: f64 = 4.0;

/// A stack that would have more stations than this gets only two in the thinnest layer.
const MOST_STATIONS: f64 = 600.0;

/// A share of fewer cubic millimetres is nothing to cut.
const CRUMB: f64 = 20.0;

/// A stack whose layers are still to be chosen.
pub(super) struct OpenStack {
    pub(super) framed: Framed,
    pub(super) survey: Survey,
    pub(super) options: Options,
    /// 2 if it has a mirror image, and otherwise 1.
    pub(super) times: f64,
    pub(super) volume: f64,
}

/// The stack that follows the `earlier` ones; `None` if its share is next to nothing.
pub(super) fn open(
    model: &Intent,
    earlier: &[StackPlan],
    stack: &StackPlan,
    up: Direction,
    times: f64,
    search: Search,
) -> Result<Option<OpenStack>, Refusal> {
    search.progress.at(0, 1)?;
    let from_its_end = StackPlan { overhang: 0.0, ..stack.clone() };
    let claim = claim(earlier, stack);
    let Some(framed) = Framed::new(model, &from_its_end, &claim, up) else {
        return Ok(None);
    };
    let (length, stock) = (framed.solid.bounds().1.z, &search.fit.shop.stock);
    let thickest = stock[stock.len() - 1];
    let Some(thinnest) = stock.iter().find(|&thickness| length / thickness <= MOST_LAYERS as f64)
    else {
        let (count, limit) = ((length / thickest).ceil(), MOST_LAYERS);
        return Err(Refusal::TooManyLayers { length, thickness: thickest, count, limit });
    };
    let mut pitch = thinnest / STATIONS_IN_LAYER;
    if (length - SLIVER) / pitch > MOST_STATIONS {
        pitch *= 2.0;
    }
    // A stack that is shorter than a layer needs its stations too.
    while pitch > search.pitch + SLIVER / MOST_STATIONS
        || length < STATIONS_IN_LAYER * pitch && pitch > SLIVER
    {
        pitch /= 2.0;
    }
    let steepest = libm::tan(search.fit.shop.cutter.max_tilt.to_radians());
    let wanted = search.wishes.of_stack(&claim, &framed.to_stack, length);
    let ledges = Vec::from_iter(wanted.ledges().chain(ledges(&framed.solid.share)));
    let origin = if stack.root.is_some() {
        0.0
    } else {
        origin(&ledges, pitch, framed.solid.section(SLIVER).area())
    };
    let survey = Survey::new(&framed.solid, origin, pitch, steepest);
    if survey.volume() < CRUMB {
        return Ok(None);
    }

    let options = Options::new(&survey, (&ledges, wanted), &framed.solid, stack, search)?;
    Ok(Some(OpenStack { framed, options, times, volume: survey.volume(), survey }))
}
