//! Applies `--mirror` and `--skin`, and gathers the spars, before the model is planned.

use nalgebra::Point3;

use crate::job::{Axis, Course, Refusal, Settings, Size, Spar, SparShape, Warning, Way};
use crate::model::{Model, Shaping, Wing, WingSpar};

use crate::ruled::{Fitting, PLUNGE};

/// A half model may pass its plane by this share of its width without remark.
const OVERLAP: f64 = 0.01;

/// Changes the model, and returns the settings for what it then is.
pub(super) fn shaped(model: &mut Model, asked: &Settings) -> Result<Settings, Refusal> {
    let mut settings = asked.clone();
    let (mut low, mut high) = model.mesh.bounds();
    if let Some(axis) = asked.mirror {
        let i = axis.index();
        let share = (-low[i]).min(high[i]) / (high[i] - low[i]);
        if model.wing.is_some() && axis == Axis::Z && share > 0.0 {
            return Err(Refusal::MirrorOverlaps);
        }
        model.warnings.extend((share > OVERLAP).then_some(Warning::MirrorOverlaps { axis, share }));
        (low[i], high[i]) = (low[i].min(-high[i]), high[i].max(-low[i]));
    }
    let (mut scale, mut thickness) = (1.0, 0.0);
    if let Some(wing) = &model.wing {
        let axis = *settings.planning.axis.get_or_insert(Axis::Z);
        scale = match asked.planning.size {
            Size::Unstated => 1.0,
            Size::Span(_) if wing.is_drawing() => return Err(Refusal::NoMesh("--span")),
            Size::Span(_) if low.z * high.z >= 0.0 => return Err(Refusal::HalfSpan),
            Size::Length(length) if wing.is_drawing() => length / (high - low).xy().max(),
            Size::Length(length) => length / (high - low)[axis.index()],
            Size::Span(span) => span / (high - low).z,
            Size::Unit(factor) | Size::Scale(factor) => factor,
        };
        settings.planning.size = Size::Scale(scale);
        if wing.is_drawing() {
            let (Way::Equal(Some(given)) | Way::InPlace(Some(given))) = asked.planning.way else {
                return Err(Refusal::NoThickness);
            };
            thickness = given;
            high.z = given / scale;
        }
        // A wing has no body for a spar along the axis to keep to.
        for spar in settings.spars.iter_mut().filter(|_| axis == Axis::Z) {
            if let Course::Along([x, y]) = spar.course {
                spar.course =
                    Course::Between([low.z, high.z].map(|z| Point3::new(x, y, z * scale)));
            }
        }
        let kerf = asked.cutter.kerf.widest();
        let own = wing.spars.iter().zip(asked.spars.len() + 1..);
        settings.spars.extend(own.map(|(spar, number)| scaled(spar, number, scale, kerf)));
        model.warnings.extend(plunges(wing, asked.spars.len(), scale, kerf));
    }
    if let Some(axis) = asked.mirror {
        add_images(&mut settings.spars, axis);
    }
    settings.planning.is_tied |= !settings.spars.is_empty();
    settings.skin = model
        .shape(Shaping { mirror: asked.mirror, skin: asked.skin, thickness, scale })
        .map_err(|why| Refusal::Core(why.to_string()))?;
    Ok(settings)
}

/// A blade that is thinner than the kerf gets a slot as wide as that.
fn scaled(spar: &WingSpar, number: usize, scale: f64, kerf: f64) -> Spar {
    let sized = |own: SparShape| SparShape {
        sizes: own.sizes.map(|size| size.map(|mm| (mm * scale).max(kerf + PLUNGE))),
        ..own
    };
    let course = Course::Between(spar.ends.map(|end| end * scale));
    Spar {
        fitting: Fitting::Spar(number),
        diameter: spar.diameter * scale,
        shape: spar.shape.map(sized),
        course,
    }
}

/// The grooves and the spars of a wing that come out wider than they are drawn. `before` is the
/// count of the job's other spars.
fn plunges(wing: &Wing, before: usize, scale: f64, kerf: f64) -> Vec<Warning> {
    let grooves =
        wing.groove_widths().zip(1..).map(|(width, number)| (format!("groove {number}"), width));
    let spars = wing.spars.iter().zip(before + 1..).filter_map(|(spar, number)| {
        Some((
            Fitting::Spar(number).to_string(),
            spar.shape?.sizes.into_iter().flatten().reduce(f64::min)?,
        ))
    });
    let narrow = grooves.chain(spars).filter(|(_, width)| width * scale < kerf - PLUNGE);
    narrow
        .map(|(fitting, width)| Warning::Plunged { fitting, width: width * scale, kerf })
        .collect()
}

/// Adds the mirror image of each spar between two points, unless that is there already.
fn add_images(spars: &mut Vec<Spar>, axis: Axis) {
    for spar in spars.clone() {
        let Course::Between(mut ends) = spar.course else { continue };
        ends.iter_mut().for_each(|end| end[axis.index()] = -end[axis.index()]);
        let either_way = [ends, [ends[1], ends[0]]].map(Course::Between);
        if spars.iter().all(|other| !either_way.contains(&other.course)) {
            spars.push(Spar { course: either_way[0], ..spar });
        }
    }
}
