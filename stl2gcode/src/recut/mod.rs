//! A stored job's parts, cut again: on other foam, with another kerf, or on another machine.
//!
//! It needs no model. Each part keeps its name, its surface and its holes, and only the wire's way
//! round them is worked out anew. Every sheet is simulated as for a new job.

mod chosen;
mod error;
mod foam;
mod record;

use rayon::prelude::*;

pub(crate) use error::RecutError;
use foam::Foam;

use crate::compile::Compiled;
use crate::job::{
    Aim, Cutter, Fit, FitSettings, Job, JobPart, JobSheet, Kind, Placing, Progress, Routing, Shop,
    overrule, sample_pitch,
};
use crate::parts::wires;
use crate::ruled::{PLUNGE, Part, held, longest_lean};
use crate::sheets::{Before, SheetSettings, cut_again};

/// What is asked of the new cut.
pub(crate) struct Recut<'a> {
    /// None for all the parts.
    pub(crate) names: &'a [String],
    /// What the sheets' titles call the model.
    pub(crate) title: &'a str,
    pub(crate) cutter: &'a Cutter,
    /// It is the job's own cutter, with nothing changed but perhaps its sheet.
    pub(crate) is_same_cutter: bool,
    /// The user has given the size of the foam.
    pub(crate) has_sheet: bool,
    pub(crate) accept: &'a [Kind],
}

pub(crate) fn recut(job: &Job, asked: &Recut, progress: Progress) -> Result<Compiled, RecutError> {
    let sheets = chosen::sheets(job, asked.names)?;
    let foam = Foam { sheets: &sheets, is_offcut: asked.has_sheet && !asked.names.is_empty() };
    let shop = &foam.shop(asked.cutter);
    refuse_narrow_bores(job, &sheets, asked.cutter)?;
    let entries = sheets.iter().flat_map(|sheet| sheet.parts.iter().map(move |own| (own, sheet)));
    let one = |(entry, sheet)| part(job, entry, sheet, shop, asked.is_same_cutter);
    let parts = Vec::from_iter(entries).into_par_iter().map(one).collect::<Vec<_>>();
    let parts = parts.into_iter().collect::<Result<Vec<_>, _>>()?;

    let fit = if job.cover { Fit::Cover } else { Fit::Closest };
    let aim = Aim { fit, is_pierced: false, minds_depth: false, max_error: None };
    let beds = sheets.iter().any(|sheet| sheet.beds);
    let settings = SheetSettings {
        fit: FitSettings { shop, aim, placing: Placing::Whole },
        routing: Routing { parts_per_sheet: None, tabs: job.tabs, beds },
        name: asked.title,
        pitch: sample_pitch(job.longest()),
    };
    let has_wires = sheets.iter().flat_map(|sheet| &sheet.parts).all(|own| !own.wire.is_empty());
    let before = Before {
        sheets: &sheets,
        // A job without a version is from before there were lanes.
        is_unchanged: asked.is_same_cutter
            && !asked.has_sheet
            && has_wires
            && !job.version.is_empty(),
        spares_foam: asked.has_sheet || !asked.names.is_empty(),
    };
    let mut cut = cut_again(parts.clone(), before, settings, progress).map_err(|refusal| {
        foam.too_small_for(&parts, asked.cutter).map_or(refusal.into(), |(part, needs)| {
            RecutError::TooLarge { what: format!("part {}", part.name), needs, foam: shop.sheet() }
        })
    })?;
    cut.warnings.extend(asked.cutter.doubts());
    let accepted = overrule(&cut.warnings, asked.accept)?;
    Ok(record::compiled(job, &sheets, cut, asked, accepted))
}

/// With the wire for the shop's cutter.
fn part(
    job: &Job,
    entry: &JobPart,
    sheet: &JobSheet,
    shop: &Shop,
    keeps_wire: bool,
) -> Result<Part, RecutError> {
    let (stack, thickness) = (&job.stacks[entry.id.stack], sheet.thickness);
    let is_exact = stack.wing && !job.stations.is_empty();
    let part = Part { is_wing: stack.wing, is_exact, ..entry.part(sheet) };
    let (workspace, name) = (shop.workspace(thickness)?, || part.name.clone());
    if !part.body.has_core() {
        return Err(RecutError::Damaged { part: name() });
    }
    let lean = longest_lean(part.loops());
    if lean > workspace.reach + PLUNGE {
        let (degrees, limit) =
            (libm::atan2(lean, thickness).to_degrees(), shop.cutter.steepest(thickness));
        return Err(RecutError::TooSteep { part: name(), degrees, limit });
    }
    if keeps_wire && part.wire.len() == part.loops().len() {
        // Its figures were rounded when it was stored.
        return Ok(Part { wire: held(&part.wire, workspace.reach), ..part });
    }
    let wire = wires(&part, &shop.cutter, &workspace, job.cover).next();
    let cause = "a gap in it is narrower than the kerf";
    Ok(Part { wire: wire.ok_or_else(|| RecutError::Uncuttable { part: name(), cause })?, ..part })
}

/// A hole that the wire would melt wider would not hold its spar or its dowel.
fn refuse_narrow_bores(job: &Job, sheets: &[JobSheet], cutter: &Cutter) -> Result<(), RecutError> {
    let kerf = cutter.usual_kerf();
    for part in sheets.iter().flat_map(|sheet| &sheet.parts) {
        let mut bores = job.stacks[part.id.stack].bores.iter().filter(|own| own.passes(part.layer));
        let is_bored = !part.fittings.is_empty();
        if let Some(bore) = bores.find(|bore| is_bored && bore.diameter <= kerf) {
            let (part, diameter) = (part.name.clone(), bore.diameter);
            return Err(RecutError::HoleTooNarrow { part, diameter, kerf });
        }
    }
    Ok(())
}
