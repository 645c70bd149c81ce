//! One `.model` file of a 3MF: its objects, and the items of its build.

use nalgebra::Matrix4;
use rustc_hash::FxHashMap;

use super::archive::Archive;
use super::xml::{Cause, Tag, parsed, walk};
use crate::model::objects::plain_name;
use crate::model::read::package_error::PackageError;
use crate::model::read::words::shown;

/// Each unit with its millimetres.
const UNITS: [(&str, f64); 6] = [
    ("micron", 0.001),
    ("millimeter", 1.0),
    ("centimeter", 10.0),
    ("inch", 25.4),
    ("foot", 304.8),
    ("meter", 1000.0),
];

/// The extensions that are followed, or that leave the shape alone, as their addresses name them.
const EXTENSIONS: [&str; 4] = ["/core/", "/production/", "/material/", "/trianglesets/"];

/// The elements by which other extensions give an object its shape. Not every program that writes
/// one says that it is required.
const UNREAD: [&str; 4] = ["beamlattice", "booleanshape", "displacementmesh", "levelset"];

/// The settings by which Cura marks a mesh that only says how to print the others.
const CURA_AIDS: [&str; 4] = ["anti_overhang_mesh", "support_mesh", "cutting_mesh", "infill_mesh"];

/// Lengths are in millimetres.
#[derive(Default)]
pub(super) struct Document {
    /// The millimetres in the unit that it declares.
    pub(super) unit: Option<f64>,
    pub(super) objects: FxHashMap<u32, Object>,
    pub(super) build: Vec<Placing>,
}

#[derive(Default)]
pub(super) struct Object {
    pub(super) name: Option<String>,
    /// A support for printing, or something else that is not the model.
    pub(super) is_aid: bool,
    pub(super) vertices: Vec<[f64; 3]>,
    /// Every index is that of a vertex.
    pub(super) triangles: Vec<[u32; 3]>,
    pub(super) components: Vec<Placing>,
}

/// A component or an item.
#[derive(Clone)]
pub(super) struct Placing {
    /// The file that has the object, unless it is this one.
    pub(super) file: Option<String>,
    pub(super) id: u32,
    pub(super) matrix: Matrix4<f64>,
    /// A slicer keeps it in the project, and does not print it.
    pub(super) is_off: bool,
}

#[derive(Default)]
struct Parser {
    document: Document,
    /// That of the root. Extensions have others, and elements of the same names.
    prefix: String,
    /// Millimetres to the unit.
    scale: f64,
    open: Option<(u32, Object)>,
    extension: Option<String>,
}

impl Document {
    /// `scale` is the millimetres in its unit, if it declares none.
    pub(super) fn read(
        archive: &mut Archive,
        file: &str,
        scale: f64,
    ) -> Result<Document, PackageError> {
        let mut parser = Parser { scale, ..Parser::default() };
        let walked = walk(archive, file, |tag| parser.tag(tag));
        parser.document.objects.extend(parser.open);
        match parser.extension {
            Some(address) => Err(PackageError::Extension(plain_name(&address))),
            None => walked.map(|()| parser.document),
        }
    }
}

impl Parser {
    fn tag(&mut self, tag: &Tag) -> Result<(), Cause> {
        let (prefix, name) = tag.name();
        match (tag.depth, name, &mut self.open) {
            (0, "model", _) => self.model(tag)?,
            (0, ..) => Err("it is not a 3MF model")?,
            (3 | 4, _, Some(_)) if UNREAD.contains(&name) => {
                self.extension = Some(name.into());
                return Err(Cause::new());
            }
            _ if prefix != self.prefix => {}
            (2, "object", _) => self.object(tag)?,
            (2, "item", _) => self.document.build.push(placing(tag, self.scale)?),
            (4, "component", Some((_, object))) => {
                object.components.push(placing(tag, self.scale)?);
            }
            (3 | 4, "metadata", Some((_, object))) => {
                let name = tag.text("name")?.unwrap_or_default();
                object.is_aid |= CURA_AIDS.contains(&name.trim_start_matches("cura:"))
                    && tag.body.as_ref().is_some_and(|is| is.eq_ignore_ascii_case("true"));
            }
            (5, "vertex", Some((_, object))) => {
                let vertex: [f64; 3] = tag.numbers(["x", "y", "z"])?;
                object.vertices.push(vertex.map(|value| value * self.scale));
            }
            (5, "triangle", Some((id, object))) => {
                let (triangle, count) = (tag.numbers(["v1", "v2", "v3"])?, object.vertices.len());
                if let Some(index) = triangle.iter().find(|&&index: &&u32| index as usize >= count)
                {
                    Err(format!(
                        "a triangle has vertex {index}, but object {id} has only {count}"
                    ))?;
                }
                object.triangles.push(triangle);
            }
            _ => {}
        }
        Ok(())
    }

    fn model(&mut self, tag: &Tag) -> Result<(), Cause> {
        self.prefix = tag.name().0.into();
        if let Some(unit) = tag.text("unit")? {
            let known = UNITS.iter().find(|(name, _)| name.eq_ignore_ascii_case(unit.trim()));
            let unknown = || format!("`{}` is not a unit of 3MF", shown(unit.as_bytes()));
            self.scale = known.ok_or_else(unknown)?.1;
            self.document.unit = Some(self.scale);
        }
        let required = tag.text("requiredextensions")?.unwrap_or_default();
        // No more than this could be known ones, and each costs a search.
        for prefix in required.split_whitespace().take(4 * EXTENSIONS.len()) {
            let address = tag.text(&format!("xmlns:{prefix}"))?.unwrap_or(prefix.into());
            if !EXTENSIONS.iter().any(|known| address.contains(known)) {
                self.extension = Some(address);
                return Err(Cause::new());
            }
        }
        Ok(())
    }

    fn object(&mut self, tag: &Tag) -> Result<(), Cause> {
        self.document.objects.extend(self.open.take());
        let [id] = tag.numbers(["id"])?;
        if self.document.objects.contains_key(&id) {
            return Err(format!("two objects have the id {id}"));
        }
        let kind = tag.text("type")?.unwrap_or_default();
        let is_aid = matches!(kind.as_str(), "support" | "solidsupport" | "other");
        self.open = Some((id, Object { name: tag.text("name")?, is_aid, ..Object::default() }));
        Ok(())
    }
}

fn placing(tag: &Tag, scale: f64) -> Result<Placing, Cause> {
    let ([id], mut matrix) = (tag.numbers(["objectid"])?, Matrix4::identity());
    let text = tag.text("transform")?.unwrap_or_default();
    let values: Vec<f64> = text.split_whitespace().map(parsed).collect::<Result<_, _>>()?;
    match values.len() {
        0 => {}
        // The images of x, y and z, and then the shift.
        12 => (0..12).for_each(|n| matrix[(n % 3, n / 3)] = values[n] * [1.0, scale][n / 9]),
        count => return Err(format!("a transform has {count} numbers, and not 12")),
    }
    let is_off = matches!(tag.text("printable")?.as_deref(), Some("0" | "false"));
    Ok(Placing { file: tag.text(":path")?, id, matrix, is_off })
}
