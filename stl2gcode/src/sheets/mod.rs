//! From parts to sheets, each with its G-code and its entry in `job.json`.
//!
//! It takes parts of any thickness, and nests those of one thickness together. Each part lies on
//! just one sheet, turned or flipped and never mirrored. A sheet's path begins and ends at the
//! origin, enters no part but by a slit, and keeps within the machine's tilt, travel and speed.
//!
//! ```text
//! Parts -layout-> Poses -route-> a path of Rulings -emit-> G-code
//! ```

mod burns;
mod emit;
mod entry;
mod layout;
mod route;
mod running;

use rayon::prelude::*;

use emit::emit;
pub(crate) use emit::{Coupon, PITCH, check_start, length};
use route::{LaidSheet, route};

use crate::geometry::Point;
use crate::job::{Footprint, JobSheet, Refusal, Settings, Warning, Workspace, to_microns};
use crate::ruled::{Part, Pose};

#[derive(Default)]
pub(crate) struct Sheets {
    pub(crate) entries: Vec<JobSheet>,
    /// The G-code of each.
    pub(crate) programs: Vec<String>,
    pub(crate) warnings: Vec<Warning>,
}

pub(crate) fn cut_sheets(parts: &[Part], settings: &Settings) -> Result<Sheets, Refusal> {
    let (mut all, mut laid) = (Sheets::default(), Vec::new());
    for (workspace, parts) in by_workspace(parts, settings)? {
        laid.extend(lay_out(&parts, workspace, settings, &mut all.warnings)?);
    }
    let one = |(index, sheet)| one_sheet(index + 1, laid.len(), sheet, settings);
    for sheet in laid.par_iter().enumerate().map(one).collect::<Vec<_>>() {
        let sheet = sheet?;
        all.entries.extend(sheet.entries);
        all.programs.extend(sheet.programs);
        all.warnings.extend(sheet.warnings);
    }
    all.warnings.extend(running::warnings(&all.entries, &settings.cutter));
    Ok(all)
}

/// The parts that are cut from the same foam, in the order in which each foam is first needed.
fn by_workspace<'a>(
    parts: &'a [Part],
    settings: &Settings,
) -> Result<Vec<(Workspace, Vec<&'a Part>)>, Refusal> {
    let mut groups: Vec<(Workspace, Vec<&Part>)> = Vec::new();
    for part in parts {
        let workspace = least_foam(part, settings)?;
        match groups.iter_mut().find(|(other, _)| *other == workspace) {
            Some((_, group)) => group.push(part),
            None => groups.push((workspace, vec![part])),
        }
    }
    Ok(groups)
}

/// The part's sheet, or the lowest block that holds it.
fn least_foam(part: &Part, settings: &Settings) -> Result<Workspace, Refusal> {
    let all = settings.workspaces(part.span.thickness)?;
    let holds = |block: &&Workspace| block.holds(&part.wire);
    Ok(*all[..all.len() - 1].iter().find(holds).unwrap_or(&all[all.len() - 1]))
}

fn lay_out<'a>(
    parts: &[&'a Part],
    workspace: Workspace,
    settings: &Settings,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<LaidSheet<'a>>, Refusal> {
    let footprints: Vec<Footprint> =
        parts.par_iter().map(|part| Footprint::new(&part.wire, &workspace)).collect();
    let named = |index: usize| format!("part {}", parts[index].name);
    let layouts = if settings.in_place {
        let (layout, by) =
            layout::in_place(&footprints, &workspace).map_err(|(part, misfit)| {
                settings.refusal(part.map_or("the layer".into(), named), misfit)
            })?;
        warnings.extend(
            (by != Point::zeros()).then_some(Warning::Shifted { by, corner: workspace.low }),
        );
        vec![layout]
    } else {
        layout::nested(&footprints, &workspace, settings.parts_per_sheet)
            .map_err(|(part, misfit)| settings.refusal(named(part), misfit))?
    };
    let laid = |layout: Vec<(usize, Pose)>| LaidSheet {
        workspace,
        parts: layout.into_iter().map(|(index, pose)| (parts[index], pose)).collect(),
        melts_when_slow: settings.cutter.kerf.varies(),
    };
    Ok(layouts.into_iter().map(laid).collect())
}

fn one_sheet(
    number: usize,
    count: usize,
    sheet: &LaidSheet,
    settings: &Settings,
) -> Result<Sheets, Refusal> {
    let Workspace { low, high, thickness, kerf, .. } = sheet.workspace;
    let file = format!("sheet-{number:02}.ngc");
    let name = |index: usize| sheet.parts[index].0.name.clone();
    let remedy = if settings.in_place {
        "move the parts further apart"
    } else {
        "try another --sheet or --parts-per-sheet"
    };
    let route = route(sheet, settings.tabs)
        .map_err(|index| Refusal::Unreachable { part: name(index), remedy })?;
    let title = format!("sheet {number} of {count}");
    let program = emit(&route.path, thickness, &title, &settings.cutter)
        .map_err(|cause| Refusal::Sheet { file: file.clone(), cause })?;

    let mut warnings = Vec::from_iter(program.slowing.warning(&file, &settings.cutter));
    warnings.extend(route.loose.iter().map(|&index| Warning::NoTab { part: name(index) }));
    let entry = |(index, &(part, pose)): (usize, &(&Part, Pose))| {
        entry::job_part(part, pose, &route.slits[index], &route.tabs[index], kerf)
    };
    let mut entry = JobSheet {
        file,
        thickness,
        stock: None,
        bounds: [low.x, low.y, high.x, high.y],
        xy_z: program.planes.xy_z,
        uv_z: program.planes.uv_z,
        seconds: to_microns(program.seconds),
        parts: sheet.parts.par_iter().enumerate().map(entry).collect(),
        ..JobSheet::default()
    };
    running::note_running(&mut entry, &program.text, sheet, &settings.cutter)?;
    Ok(Sheets { entries: vec![entry], programs: vec![program.text], warnings })
}
