//! Cuts a DXF file down to the curves that show, in the one spelling that `dxf` reads rightly.
//!
//! That crate refuses a whole file for a value that it does not know, in a part that no outline
//! needs. It also passes over a spline without z, and over a damaged last entity, in silence. So
//! the numbers are checked here, where their lines are known.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use super::super::error::{MOST_CURVES, MOST_POINTS, OutlineError, shown, within};

const CURVES: [&str; 8] =
    ["LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE", "INSERT"];

/// Lettering, dimensions, hatching, guides and pictures, which are no part of a shape.
const REMARKS: &str = "TEXT MTEXT RTEXT ARCALIGNEDTEXT ATTRIB ATTDEF DIMENSION ARC_DIMENSION \
    LARGE_RADIAL_DIMENSION LEADER MLEADER MULTILEADER TOLERANCE ACAD_TABLE TABLE HATCH POINT RAY \
    XLINE VIEWPORT IMAGE WIPEOUT OLEFRAME OLE2FRAME PDFUNDERLAY DWFUNDERLAY DGNUNDERLAY LIGHT SEQEND";

/// Any other entity may be part of a shape, and is not read. These are called by their names.
const UNREAD: &str = "REGION 3DSOLID BODY 3DFACE MLINE HELIX ACAD_PROXY_ENTITY SOLID TRACE SHAPE \
    MESH SURFACE PLANESURFACE EXTRUDEDSURFACE LOFTEDSURFACE REVOLVEDSURFACE SWEPTSURFACE NURBSURFACE";

/// Within a block, what lies on this layer takes that of the INSERT.
pub(super) const INHERITED: &str = "0";
/// The flag of a block whose entities are in another drawing.
const EXTERNAL: i64 = 4;

#[derive(Default)]
pub(super) struct Sieved {
    /// A DXF file of blocks and entities.
    pub(super) text: String,
    /// The value of `$INSUNITS`, or 0.
    pub(super) units: i64,
    /// The layer and the kind of each entity that is not read, by the name that its block has in `text`.
    /// `None` stands for the drawing itself.
    pub(super) unread: BTreeMap<Option<String>, BTreeSet<(String, &'static str)>>,
    /// The layers that are switched off, and those that are frozen, by their names in `text`.
    pub(super) off: BTreeSet<String>,
    pub(super) frozen: BTreeSet<String>,
    /// The last line of a file that lacks its `EOF`.
    pub(super) stops_at: Option<usize>,
}

/// A group code with its value, and the line of that.
struct Pair<'a> {
    code: i64,
    value: &'a str,
    line: usize,
}

/// An entity, or any other thing that begins with code 0.
#[derive(Clone, Copy)]
struct Record<'a>(&'a [Pair<'a>]);

/// `layer` must be one that the drawing uses.
pub(super) fn sieved(text: &str, layer: Option<&str>) -> Result<Sieved, OutlineError> {
    let (pairs, stops_at) = pairs(text)?;
    let records = || pairs.chunk_by(|_, next| next.code != 0).map(Record);
    let layers = |is_meant: fn(&Record) -> bool| {
        records()
            .filter(|record| record.kind() == "LAYER" && is_meant(record))
            .map(|table| key(&table.name(2)))
            .collect()
    };
    let (off, frozen) =
        (layers(|table| table.whole(62) < 0), layers(|table| table.whole(70) & 1 == 1));
    let units = pairs.windows(2).find(|two| two[0].code == 9 && two[0].value == "$INSUNITS");
    let units = units.and_then(|two| two[1].value.parse().ok()).unwrap_or(0);

    let (mut sieved, mut used) =
        (Sieved { units, stops_at, off, frozen, ..Sieved::default() }, BTreeSet::new());
    let (mut section, mut is_kept, mut count) = (String::new(), false, 0);
    let mut block = None;
    for record in records() {
        let kind = record.kind();
        if kind == "SECTION" {
            section = record.name(2);
        }
        let own = record.layer();
        let shows = record.whole(60) == 0 && record.whole(67) == 0;
        is_kept = match kind.as_str() {
            _ if section != "BLOCKS" && section != "ENTITIES" => false,
            "BLOCK" => {
                block = Some(key(&record.name(2)));
                if record.whole(70) & EXTERNAL != 0 {
                    let what = (INHERITED.into(), "reference to another drawing");
                    sieved.unread.entry(block.clone()).or_default().insert(what);
                }
                true
            }
            "SECTION" | "ENDSEC" | "ENDBLK" => {
                block = None;
                true
            }
            "VERTEX" => is_kept,
            curve if CURVES.contains(&curve) => {
                count +=
                    usize::from(shows && layer.is_none_or(|asked| asked.to_uppercase() == own));
                used.insert(own);
                shows
            }
            other => {
                if let Some(what) = unread(other).filter(|_| shows) {
                    sieved.unread.entry(block.clone()).or_default().insert((key(&own), what));
                }
                false
            }
        };
        if is_kept {
            record.write(&mut sieved.text)?;
        }
        if kind == "ENDSEC" {
            section.clear();
        }
    }
    within(count, MOST_CURVES, "curves")?;
    match layer {
        _ if section == "BLOCKS" || section == "ENTITIES" => {
            Err(OutlineError::Damaged(format!("the file is cut off in its {section} section")))
        }
        Some(asked) if !used.contains(&asked.to_uppercase()) => {
            let found: Vec<String> = used.iter().take(20).map(|name| shown(name)).collect();
            Err(OutlineError::NoSuchLayer { asked: shown(asked), found: found.join(", ") })
        }
        _ => Ok(sieved),
    }
}

/// What to call an entity that is no curve, unless it is a remark.
fn unread(kind: &str) -> Option<&'static str> {
    let among = |list: &'static str| list.split(' ').find(|own| *own == kind);
    among(REMARKS).is_none().then(|| among(UNREAD).unwrap_or("custom entity"))
}

/// With the number of the last line, if that is reached with no `EOF`.
fn pairs(text: &str) -> Result<(Vec<Pair<'_>>, Option<usize>), OutlineError> {
    let (mut pairs, mut lines) = (Vec::new(), text.lines().map(str::trim).zip(1..));
    // A value may be empty, but a code cannot be.
    while let Some((code, line)) = lines.find(|(code, _)| !code.is_empty()) {
        let wrong = OutlineError::DxfSyntax { line, expected: "a group code", found: shown(code) };
        let (code, (value, line)) =
            (code.parse().or(Err(wrong))?, lines.next().unwrap_or_default());
        if code == 0 && value.eq_ignore_ascii_case("EOF") {
            return Ok((pairs, None));
        }
        pairs.push(Pair { code, value, line });
        within(pairs.len(), 2 * MOST_POINTS, "values")?;
    }
    Ok((pairs, Some(text.lines().count())))
}

impl Record<'_> {
    fn kind(self) -> String {
        self.name(0)
    }

    /// Names are the same in either case.
    fn name(self, code: i64) -> String {
        let pair = self.0.iter().find(|pair| pair.code == code);
        pair.map(|pair| pair.value.to_uppercase()).unwrap_or_default()
    }

    fn layer(self) -> String {
        Some(self.name(8)).filter(|name| !name.is_empty()).unwrap_or(INHERITED.into())
    }

    fn whole(self, code: i64) -> i64 {
        self.name(code).parse().unwrap_or(0)
    }

    /// Its name, its layer and its geometry, with every point at z = 0 and their height as its elevation.
    fn write(self, out: &mut String) -> Result<(), OutlineError> {
        let kind = self.kind();
        let _ = writeln!(out, "0\n{kind}");
        if CURVES.contains(&kind.as_str()) {
            let height = |code| {
                self.name(code).replace(',', ".").parse().ok().filter(|z: &f64| z.abs() < 1e12)
            };
            let z = [38, 30, 31].into_iter().find_map(height).unwrap_or(0.0);
            let _ = writeln!(out, "8\n{}\n38\n{z}", key(&self.layer()));
        }
        // What follows code 101 is an object within this one.
        for &Pair { code, value, line } in self.0[1..].iter().take_while(|pair| pair.code != 101) {
            let number = || {
                let number = value.replace(',', ".").parse().ok().filter(|n: &f64| n.abs() < 1e12);
                let found = shown(value);
                number.ok_or(OutlineError::DxfSyntax { line, expected: "a number", found })
            };
            let _ = match code {
                2 => writeln!(out, "2\n{}", key(value)),
                _ if kind == "SECTION" => Ok(()),
                20..=23 if kind == "SPLINE" => {
                    writeln!(out, "{code}\n{}\n{}\n0", number()?, code + 10)
                }
                10..=13 | 20..=23 | 40..=45 | 50 | 51 | 210 | 220 | 230 => {
                    writeln!(out, "{code}\n{}", number()?)
                }
                70 | 71 => writeln!(out, "{code}\n{}", number()? as i16),
                _ => Ok(()),
            };
        }
        Ok(())
    }
}

/// A name in capital ASCII, which no code page or escape can change.
pub(super) fn key(name: &str) -> String {
    let plain = |c: char| {
        if c.is_ascii_alphanumeric() { c.into() } else { format!("_{:X}_", u32::from(c)) }
    };
    name.to_uppercase().chars().map(plain).collect::<String>()
        + if name.is_empty() { "_" } else { "" }
}
