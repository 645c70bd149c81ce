//! From the plane of a design program to wing files.
//!
//! It takes the file of an XFLR5 plane or wing, or of AVL, and gives the text of one wing file for
//! each of its surfaces, in millimetres, with the airfoils that it could find. No airfoil stands in
//! for one that is missing.
//!
//! ```text
//! XML or AVL -> Surfaces -runs-> Runs of sections that one wing file can hold -text-> files
//! ```

mod airfoils;
mod avl;
pub(crate) mod controller;
mod runs;
mod text;
mod xflr5;

use std::path::{Path, PathBuf};

use crate::model::{Files, OutlineError, bytes_of};
use airfoils::Shelf;

/// One lifting surface, or one half of it. Lengths are in the file's unit until it is scaled.
#[derive(Clone, Debug, Default)]
struct Surface {
    name: String,
    sections: Vec<Section>,
    /// It has a mirror image across the aircraft's middle.
    is_mirrored: bool,
    /// Degrees at which the whole of it is set on the body, besides the twist of its sections.
    incidence: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Section {
    /// Its leading edge: aft, to the right, and up.
    nose: nalgebra::Vector3<f64>,
    chord: f64,
    /// Degrees, nose up.
    twist: f64,
    airfoil: Airfoil,
}

#[derive(Clone, Debug, Default, PartialEq)]
enum Airfoil {
    #[default]
    Unnamed,
    /// By its name, or by the path of its file.
    Named(String),
    /// The rows of its table.
    Given(String),
}

/// What a reader gives.
#[derive(Default)]
struct Plane {
    surfaces: Vec<Surface>,
    /// The millimetres in its unit, if it says.
    unit: Option<f64>,
    warnings: Vec<String>,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum ImportError {
    #[error(transparent)]
    File(#[from] OutlineError),
    #[error("line {line}: {why}")]
    Line { line: usize, why: String },
    #[error("is not well-formed XML: {0}; export the plane again")]
    Xml(#[from] usvg::roxmltree::Error),
    #[error("is an XFLR5 project; open it there, and use Plane, Current Plane, Export to xml file")]
    Project,
    #[error(
        "has no wing with two sections or more; give a plane or a wing that XFLR5 exported as XML, or an AVL file"
    )]
    NoWing,
    #[error(
        "does not say its unit, and its widest wing reaches {0:.4} from the middle; give --units m, cm, mm or in"
    )]
    NoUnit(f64),
    #[error(
        "has over {MOST_SECTIONS} sections, which is the limit; leave out some of its surfaces"
    )]
    TooMany,
}

/// Of all the surfaces together. A detailed aircraft has a hundred.
const MOST_SECTIONS: usize = 2000;

#[derive(Default)]
pub(crate) struct Imported {
    /// The name and the bytes of each wing file, and of each airfoil that was found.
    pub(crate) files: Vec<(String, Vec<u8>)>,
    /// One line about each wing file.
    pub(crate) summary: Vec<String>,
    pub(crate) warnings: Vec<String>,
}

/// Where the airfoils are looked for, and where the wing files go.
pub(crate) struct Places<'a> {
    pub(crate) plane: &'a Path,
    /// The files beside the plane that may be airfoils.
    pub(crate) beside: &'a [PathBuf],
    pub(crate) folder: &'a Path,
}

/// `unit` is the millimetres in the plane's unit, if the user has said.
pub(crate) fn import(
    places: &Places,
    unit: Option<f64>,
    files: &dyn Files,
) -> Result<Imported, ImportError> {
    if places
        .plane
        .extension()
        .is_some_and(|own| ["xfl", "fl5", "wpa"].iter().any(|it| own.eq_ignore_ascii_case(it)))
    {
        return Err(ImportError::Project);
    }
    let text_in = |path: &Path| bytes_of(path, files).map(|bytes| gcode_spec::text_of(&bytes));
    let text = text_in(places.plane)?;
    let Plane { surfaces, unit: declared, mut warnings } = match text.trim_start().starts_with('<')
    {
        true => xflr5::plane(&text)?,
        false => avl::plane(&text, text_in(&places.plane.with_extension("mass")).ok())?,
    };
    let sections = || surfaces.iter().flat_map(|surface| &surface.sections);
    if surfaces.iter().all(|surface| surface.sections.len() < 2) {
        return Err(ImportError::NoWing);
    }
    if sections().count() > MOST_SECTIONS {
        return Err(ImportError::TooMany);
    }
    let reach = sections().map(|section| section.nose.y.abs()).fold(0.0, f64::max);
    let scale = unit.or(declared).ok_or(ImportError::NoUnit(reach))?;
    warnings.extend(declared.filter(|own| (own / scale - 1.0).abs() > 1e-6).map(|own| {
        format!(
            "the file says that its unit is {own} mm, and it is read as {scale} mm, as --units asks"
        )
    }));

    let (mut shelf, mut all) =
        (Shelf::new(places, files), Imported { warnings, ..Imported::default() });
    for surface in &surfaces {
        let runs = runs::runs(surface, scale);
        if runs.len() != 1 {
            all.warnings.push(format!(
                "{} is written as {} wing files, since one holds only panels that follow each other without a step or a sharp bend",
                text::plain(&surface.name), runs.len()
            ));
        }
        for run in runs {
            let name = text::free_name(&surface.name, "toml", &all.files);
            let outlines =
                Vec::from_iter(run.stations.iter().map(|own| shelf.outline(&own.airfoil, &name)));
            all.summary.push(text::in_brief(&name, surface, &run));
            all.files.push((name, text::wing_file(surface, &run, &outlines).into()));
        }
    }
    all.files.extend(shelf.found);
    all.warnings.extend(shelf.warnings);
    Ok(all)
}
