//! An aircraft with its fittings, in the aircraft's frame: three views on a grid, the section at any
//! place, and a cutaway.
//!
//! The report shows them of its parts, and [`fitted_page`] of a model that is not yet planned.

mod coarse;

use askama::Template;
use serde::Serialize;
use serde_json::json;

use coarse::Coarse;

use super::web::{Page, short};
use super::words::sentence;
use crate::job::{JobFitting, to_tenths};
use crate::model::{Mesh, Slicer};

pub(super) const SCRIPTS: [&str; 4] = [
    include_str!("../../../web/solid.js"),
    include_str!("../../../web/grid.js"),
    include_str!("../../../web/cutaway.js"),
    include_str!("../../../web/fitted.js"),
];

/// The most facets that are drawn of an airframe, and of one fitting. They then take under a
/// megabyte, and a phone turns them.
const MOST_FACETS: [usize; 2] = [40_000, 3_000];

/// What `fitted.js` draws besides the foam.
#[derive(Serialize)]
pub(super) struct Fitted<'a> {
    fittings: Vec<Shown<'a>>,
    /// The centre of gravity.
    cg: Option<[f64; 3]>,
}

#[derive(Serialize)]
struct Shown<'a> {
    name: &'a str,
    kind: &'a str,
    colour: &'static str,
    at: Option<[f64; 3]>,
    solid: Option<Coarse>,
    /// Those that it is, if it is a hatch or a free control surface.
    parts: &'a [String],
}

#[derive(Template)]
#[template(path = "fitted.html")]
struct FittedPage<'a> {
    page: Page,
    title: &'a str,
    /// The length, the span and the height.
    size: [f64; 3],
    fittings: &'a [JobFitting],
}

impl<'a> Fitted<'a> {
    pub(super) fn new(fittings: &'a [JobFitting], cg: Option<[f64; 3]>) -> Fitted<'a> {
        let shown = |own: &'a JobFitting| Shown {
            name: &own.name,
            kind: &own.kind,
            colour: colour(&own.kind),
            at: own.at.map(|at| at.map(short)),
            solid: own.solid.as_ref().map(|shell| {
                let mesh = Mesh { vertices: shell.vertices.clone(), facets: shell.facets.clone() };
                Coarse::of(&mesh, MOST_FACETS[1])
            }),
            parts: if own.loose { &own.parts } else { &[] },
        };
        Fitted { fittings: fittings.iter().map(shown).collect(), cg: cg.map(|at| at.map(short)) }
    }
}

/// Those of the kinds that lie side by side differ in lightness too.
pub(super) fn colour(kind: &str) -> &'static str {
    match kind {
        "cavity" => "#2f7fe0",
        "hatch" => "#f2b705",
        "joiner" | "spar" => "#7a3fb5",
        "hinge" => "#18a06a",
        "servo" => "#e2481c",
        "mass" => "#c2187a",
        _ => "#8a6d4b",
    }
}

/// A page that stands alone. The `airframe` is in the aircraft's frame, and may have any fault of a model.
pub(crate) fn fitted_page(
    title: &str,
    airframe: &Mesh,
    fittings: &[JobFitting],
) -> Result<String, askama::Error> {
    let (low, high) = airframe.bounds();
    // A section is filled by the way that its facets face.
    let mended = (!airframe.facets.is_empty()).then(|| Slicer::new(airframe.clone(), false));
    let coarse = Coarse::of(mended.as_ref().map_or(airframe, Slicer::mesh), MOST_FACETS[0]);
    let data = json!({"airframe": coarse, "fitted": Fitted::new(fittings, None)});
    let scripts = [&SCRIPTS[..], &[include_str!("../../../web/airframe.js")]].concat();
    let page = Page::new(format!("{title}: three views"), &data, &scripts);
    FittedPage { page, title, size: (high - low).map(|mm| to_tenths(mm.max(0.0))).into(), fittings }
        .render()
}
