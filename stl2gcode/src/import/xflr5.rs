//! The wings of a plane, or the one wing, that XFLR5 has exported as XML.
//!
//! A section's `y_position` is measured along the panels, and its dihedral is that of the panel
//! beyond it. Its twist is about the quarter chord, as in a wing file.

use nalgebra::Vector3;
use usvg::roxmltree::{Document, Node, ParsingOptions};

use super::{Airfoil, ImportError, Plane, Section, Surface};

pub(super) fn plane(text: &str) -> Result<Plane, ImportError> {
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text.trim_start(), options)?;
    let mut plane = Plane::default();
    if let Some(units) = document.descendants().find(|node| is(node, "Units")) {
        plane.unit = number(units, "length_unit_to_meter")?
            .filter(|&own| own > 0.0)
            .map(|metres| metres * 1e3);
    }
    for wing in document.descendants().filter(|node| is(node, "wing")) {
        let name = text_in(wing, "Name").or(text_in(wing, "Type")).unwrap_or("wing");
        let is_set = |key| text_in(wing, key).is_some_and(|own| own.eq_ignore_ascii_case("true"));
        let is_fin = is_set("isFin")
            || text_in(wing, "Type").is_some_and(|own| own.eq_ignore_ascii_case("fin"));
        let [right, left] =
            [sections(wing, "Right_Side_FoilName")?, sections(wing, "Left_Side_FoilName")?];
        let is_mirrored = !is_fin || is_set("isDoubleFin") || is_set("isSymFin");
        let whole = Surface {
            is_mirrored,
            incidence: number(wing, "Tilt_angle")?.unwrap_or(0.0),
            ..Surface::default()
        };
        let has_sides =
            !is_fin && right != left && left.iter().any(|own| own.airfoil != Airfoil::Unnamed);
        let sides = match has_sides {
            true => vec![(format!("{name} right"), right), (format!("{name} left"), left)],
            false => vec![(name.into(), right)],
        };
        plane.surfaces.extend(sides.into_iter().map(|(name, sections)| Surface {
            name,
            sections,
            ..whole.clone()
        }));
        plane.warnings.extend(has_sides.then(|| {
            "a wing's two sides have other airfoils, and each has a file; compile both with --mirror z, and cut only its own side of each".into()
        }));
    }
    Ok(plane)
}

/// `side` names the airfoil.
fn sections(wing: Node, side: &str) -> Result<Vec<Section>, ImportError> {
    let (mut sections, mut before) = (Vec::<Section>::new(), (0.0, 0.0));
    for node in wing.descendants().filter(|node| is(node, "Section")) {
        let needed = |key| {
            number(node, key)?.ok_or_else(|| wrong(node, format!("this section has no {key}")))
        };
        let or_zero = |key| number(node, key).map(Option::unwrap_or_default);
        let (along, (sin, cos)) = (needed("y_position")?, libm::sincos(before.1));
        let (start, step) =
            (sections.last().map(|last| last.nose).unwrap_or_default(), along - before.0);
        let name = text_in(node, side).or(text_in(node, "Left_Side_FoilName"));
        sections.push(Section {
            nose: Vector3::new(or_zero("xOffset")?, start.y + step * cos, start.z + step * sin),
            chord: needed("Chord")?,
            twist: or_zero("Twist")?,
            airfoil: name.map_or(Airfoil::Unnamed, |name| Airfoil::Named(name.into())),
        });
        before = (along, or_zero("Dihedral")?.to_radians());
    }
    Ok(sections)
}

/// XFLR5 reads its tags in either case.
fn is(node: &Node, name: &str) -> bool {
    node.tag_name().name().eq_ignore_ascii_case(name)
}

fn text_in<'a>(node: Node<'a, '_>, key: &str) -> Option<&'a str> {
    node.children().find(|own| is(own, key))?.text().map(str::trim).filter(|own| !own.is_empty())
}

fn number(node: Node, key: &str) -> Result<Option<f64>, ImportError> {
    let parsed =
        |text: &str| text.replace(',', ".").parse().ok().filter(|value: &f64| value.abs() < 1e9);
    let place = node.children().find(|own| is(own, key)).unwrap_or(node);
    text_in(node, key)
        .map(|text| parsed(text).ok_or_else(|| wrong(place, format!("its {key} is no number"))))
        .transpose()
}

fn wrong(node: Node, what: String) -> ImportError {
    let line = node.document().text_pos_at(node.range().start).row as usize;
    ImportError::Line { line, why: format!("{what}; mend it, or export the plane again") }
}
