//! One safe path through all the loops of a sheet.
//!
//! The wire cannot lift, so loops are joined by straight links into a tree that is walked out
//! and back. A tree encloses nothing: the sheet stays in one piece. Where the sheet stands, there
//! may be several trees, and gravity decides their shape and order.

mod approach;
mod clearance;
mod contour;
mod cores;
mod hanging;
mod laid;
mod links;
mod slits;
mod spanning;
mod tabs;
#[cfg(test)]
mod tests;
mod walk;

use crate::geometry::{Outline, Point};
use crate::ruled::{MIDDLE, Ruling, Shape};
use clearance::Obstacles;
use contour::Contour;
pub(crate) use cores::{AIR, RUN_OUT};
pub(crate) use laid::{LaidSheet, Stance};
use tabs::{Around, Tab};

pub(crate) struct Route {
    /// From the origin back to it.
    pub(crate) path: Vec<Ruling>,
    /// For each part, the ends of each slit at half thickness.
    pub(crate) slits: Vec<Vec<[Point; 2]>>,
    /// For each part, the middle of each tab at half thickness.
    pub(crate) tabs: Vec<Vec<Point>>,
    /// Parts too small for a tab.
    pub(crate) loose: Vec<usize>,
}

/// The route through the wire's loops of each part, or the index of a part out of reach.
pub(crate) fn route(sheet: &LaidSheet, tab: Option<f64>) -> Result<Route, usize> {
    let count = sheet.parts.len();
    let parts = sheet.parts.iter().map(|(part, pose)| pose.loops(&part.wire));
    let contours_of = |(part, loops): (usize, Shape)| {
        loops.into_iter().enumerate().map(move |(i, rulings)| Contour::new(rulings, part, i > 0))
    };
    let contours: Vec<Contour> = parts.enumerate().flat_map(contours_of).collect();
    let obstacles = Obstacles::new(&contours, sheet);
    let tree =
        links::tree(&contours, &obstacles, sheet).map_err(|contour| contours[contour].part)?;
    let tree = slits::brought_forward(tree, &contours, &obstacles);
    let tree = slits::squared(tree, &contours, &obstacles);
    let branches = tree.branches(contours.len());
    let gaps = match tab {
        Some(width) => gaps(
            &contours,
            &branches,
            &tree,
            &obstacles,
            Tab { width, kerf: sheet.workspace.kerf, thickness: sheet.workspace.thickness },
        ),
        None => vec![None; contours.len()],
    };

    let path = walk::path(&contours, &tree, &branches, &gaps, sheet);
    debug_assert!(path[0] == Ruling::default() && path[path.len() - 1] == Ruling::default());
    let mut route = Route {
        path,
        slits: vec![Vec::new(); count],
        tabs: vec![Vec::new(); count],
        loose: Vec::new(),
    };
    for slit in &tree.slits {
        route.slits[contours[slit[0].contour].part].push(slit.map(|port| port.ruling.at(0.5)));
    }
    for (contour, gap) in contours.iter().zip(gaps) {
        match gap {
            Some([stop, start]) => {
                route.tabs[contour.part].push(contour.at(stop.midpoint(start)).at(0.5))
            }
            None if tab.is_some() && !contour.is_hole => route.loose.push(contour.part),
            None => {}
        }
    }
    Ok(route)
}

/// The stretch of each loop to leave uncut. A small part gets a narrower tab.
fn gaps(
    contours: &[Contour],
    branches: &links::Branches,
    tree: &links::Tree,
    obstacles: &Obstacles,
    tab: Tab,
) -> Vec<Option<[f64; 2]>> {
    let foam = obstacles.foam(MIDDLE);
    let loops = contours.iter().map(|contour| contour.rulings.clone());
    let links =
        tree.links.iter().chain(&tree.slits).map(|link| link.map(|port| port.ruling).to_vec());
    let moves = loops
        .chain(links)
        .chain(tree.ways_in.iter().map(|way| vec![way.gate, way.lead, way.port.ruling, way.lead]));
    let cuts = Outline::new(moves.map(|rulings| rulings.into_iter().map(|ruling| ruling.at(0.5))));
    let gap = |(i, contour): (usize, &Contour)| {
        let mut links: Vec<f64> = branches[i].iter().map(|&(place, _)| place).collect();
        links.extend(
            tree.ways_in.iter().filter(|way| way.port.contour == i).map(|way| way.port.place),
        );
        let shunned = obstacles.sheet.shunned.iter();
        links.extend(shunned.filter_map(|at| contour.nearest(at.coords.xy(), laid::SHUNNED)));
        [1.0, 0.5, 0.25].into_iter().find_map(|share| {
            Tab { width: share * tab.width, ..tab }.place(
                contour,
                &links,
                Around { cuts: &cuts, foam },
            )
        })
    };
    contours.iter().enumerate().map(gap).collect()
}
