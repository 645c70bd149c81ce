//! The surfaces of an AVL geometry file.
//!
//! As in AVL, a keyword is known by its first four letters, and what follows a line's numbers is a remark.

use std::iter::Peekable;

use nalgebra::Vector3;

use super::{Airfoil, ImportError, Plane, Section, Surface};

/// Two sections meet if their places and chords differ by under this share of the chord, and their
/// twists by under so many degrees.
const MEETING: [f64; 2] = [0.005, 0.05];

/// A surface with what is still to be applied to its sections.
struct Block {
    surface: Surface,
    component: Option<i64>,
    scale: Vector3<f64>,
    shift: Vector3<f64>,
    angle: f64,
}

/// The lines that say something, each with its number.
struct Lines<'a>(Peekable<std::vec::IntoIter<(usize, &'a str)>>, usize);

/// `masses` is the text of the file of masses beside it, which alone may give the unit.
pub(super) fn plane(text: &str, masses: Option<String>) -> Result<Plane, ImportError> {
    let says_something =
        |(_, line): &(usize, &str)| !line.is_empty() && !line.starts_with(['#', '!']);
    let all = Vec::from_iter((1..).zip(text.lines().map(str::trim)).filter(says_something));
    if !all.iter().any(|(_, line)| keyword(line) == "SURF") {
        return Err(ImportError::NoWing);
    }
    let mut lines = Lines(all.into_iter().peekable(), text.lines().count());
    lines.text("its title")?;
    lines.numbers::<1>("the Mach number")?;
    let [symmetry] = lines.numbers("iYsym, iZsym and Zsym")?;
    while lines.row().is_some() {}

    let mut plane = Plane { unit: masses.as_deref().and_then(unit), ..Plane::default() };
    // A body is read into a block that is then dropped.
    let (mut blocks, mut body) = (Vec::<Block>::new(), None);
    while let Some((line, text)) = lines.0.next() {
        let word = keyword(text);
        if word == "SURF" || word == "BODY" {
            let block = Block::new(lines.text("a name")?, symmetry != 0.0);
            lines.numbers::<1>("the counts of its vortices")?;
            body = if word == "BODY" {
                Some(block)
            } else {
                blocks.push(block);
                None
            };
        } else if let Some(block) = body.as_mut().or(blocks.last_mut())
            && block.take((line, text), &mut lines)?
        {
        } else {
            plane
                .warnings
                .push(format!("skipped line {line}, which begins with no keyword of AVL"));
        }
    }
    plane.surfaces = joined(blocks);
    Ok(plane)
}

fn keyword(line: &str) -> String {
    line.chars().take(4).collect::<String>().to_uppercase()
}

fn numbers(line: &str) -> Vec<f64> {
    let words = line.split([' ', '\t', ',', '!', '#', '|']).filter(|word| !word.is_empty());
    words
        .map_while(|word| {
            word.replace(['D', 'd'], "e").parse().ok().filter(|own: &f64| own.abs() < 1e9)
        })
        .collect()
}

/// From a line such as `Lunit = 0.0254 m`.
fn unit(masses: &str) -> Option<f64> {
    let (_, value) =
        masses.lines().find(|line| line.trim_start().starts_with("Lunit"))?.split_once('=')?;
    let mut words = value.split_whitespace();
    let (count, name) = (words.next()?.parse::<f64>().ok()?, words.next()?);
    let units = [("m", 1000.0), ("cm", 10.0), ("mm", 1.0), ("ft", 304.8), ("in", 25.4)];
    units
        .into_iter()
        .find(|(own, _)| *own == name)
        .map(|(_, mm)| count * mm)
        .filter(|mm| (1e-3..1e6).contains(mm))
}

impl<'a> Lines<'a> {
    fn next(&mut self, what: &str) -> Result<(usize, &'a str), ImportError> {
        let why = format!("the file ends where {what} should follow; copy it again");
        self.0.next().ok_or(ImportError::Line { line: self.1, why })
    }

    /// Without a remark after it.
    fn text(&mut self, what: &str) -> Result<&'a str, ImportError> {
        Ok(self.next(what)?.1.split(['!', '|']).next().unwrap_or_default().trim().trim_matches('"'))
    }

    fn numbers<const N: usize>(&mut self, what: &str) -> Result<[f64; N], ImportError> {
        let (line, text) = self.next(what)?;
        let why = format!("expected {what}; mend the line");
        numbers(text).first_chunk().copied().ok_or(ImportError::Line { line, why })
    }

    /// The next line, if it begins with a number.
    fn row(&mut self) -> Option<Vec<f64>> {
        self.0.next_if(|(_, text)| !numbers(text).is_empty()).map(|(_, text)| numbers(text))
    }
}

impl Block {
    fn new(name: &str, is_mirrored: bool) -> Block {
        let surface = Surface { name: name.into(), is_mirrored, ..Surface::default() };
        Block {
            surface,
            component: None,
            scale: Vector3::repeat(1.0),
            shift: Vector3::zeros(),
            angle: 0.0,
        }
    }

    /// Reads what belongs to a keyword. Returns whether it is one.
    fn take(
        &mut self,
        (line, text): (usize, &str),
        lines: &mut Lines,
    ) -> Result<bool, ImportError> {
        match keyword(text).as_str() {
            "COMP" | "INDE" => {
                self.component = Some(lines.numbers::<1>("the component's number")?[0] as i64)
            }
            "YDUP" => {
                self.surface.is_mirrored =
                    lines.numbers::<1>("the y of the mirror plane").map(|_| true)?
            }
            "SCAL" => self.scale = lines.numbers::<3>("three factors")?.into(),
            "TRAN" => self.shift = lines.numbers::<3>("dX, dY and dZ")?.into(),
            "ANGL" | "AINC" => [self.angle] = lines.numbers("an angle")?,
            "SECT" => {
                let [x, y, z, chord, twist] = lines.numbers("Xle, Yle, Zle, Chord and Ainc")?;
                self.surface.sections.push(Section {
                    nose: Vector3::new(x, y, z),
                    chord,
                    twist,
                    ..Section::default()
                });
            }
            word @ ("NACA" | "AFIL" | "AIRF") => {
                let airfoil = airfoil(word, text, lines)?;
                let why = "an airfoil comes before any SECTION; move it after one".into();
                self.surface.sections.last_mut().ok_or(ImportError::Line { line, why })?.airfoil =
                    airfoil;
            }
            "CONT" | "DESI" | "CLAF" | "CDCL" | "CORE" | "BFIL" => drop(lines.text("its values")?),
            "NOWA" | "NOAL" | "NOLO" => {}
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn placed(mut self) -> Surface {
        for section in &mut self.surface.sections {
            section.nose = section.nose.component_mul(&self.scale) + self.shift;
            section.chord *= self.scale.x;
            section.twist += self.angle;
        }
        self.surface
    }
}

/// `text` is the line of the keyword, which may ask for only a stretch of the airfoil's chord.
fn airfoil(word: &str, text: &str, lines: &mut Lines) -> Result<Airfoil, ImportError> {
    let whole = match word {
        "NACA" => Airfoil::Named(format!(
            "naca{:04}",
            lines.numbers::<1>("the digits of a NACA airfoil")?[0] as u32
        )),
        "AFIL" => Airfoil::Named(
            lines.text("the name of a file")?.split(" #").next().unwrap_or_default().trim().into(),
        ),
        _ => {
            let rows = std::iter::from_fn(|| lines.row());
            Airfoil::Given(
                rows.map(|row| {
                    Vec::from_iter(row.iter().take(2).map(f64::to_string)).join(" ") + "\n"
                })
                .collect(),
            )
        }
    };
    Ok(match numbers(text.trim_start_matches(|c: char| !c.is_whitespace()))[..] {
        // That is another shape, which the user must draw.
        [from, to, ..] if from > 0.01 || to < 0.99 => {
            let name = if let Airfoil::Named(name) = &whole {
                super::airfoils::stem(name)
            } else {
                "airfoil"
            };
            Airfoil::Named(format!("{name} from {:.0} to {:.0} percent", 100.0 * from, 100.0 * to))
        }
        _ => whole,
    })
}

/// With the surfaces of one component made into one wherever they meet.
fn joined(blocks: Vec<Block>) -> Vec<Surface> {
    let mut all = Vec::from_iter(blocks.into_iter().map(|block| (block.component, block.placed())));
    let mut first = 0;
    while first < all.len() {
        let (component, own) = &all[first];
        let is_kin = |other: &usize| {
            component.is_some()
                && all[*other].0 == *component
                && all[*other].1.is_mirrored == own.is_mirrored
        };
        match (first + 1..all.len())
            .filter(is_kin)
            .find_map(|other| Some((other, chained(&own.sections, &all[other].1.sections)?)))
        {
            Some((other, sections)) => {
                all[first].1.sections = sections;
                all.remove(other);
            }
            None => first += 1,
        }
    }
    all.into_iter().map(|(_, surface)| surface).collect()
}

/// The sections of both in one row, if an end of the one is an end of the other.
fn chained(one: &[Section], other: &[Section]) -> Option<Vec<Section>> {
    let both_ways = |own: &[Section]| [own.to_vec(), own.iter().rev().cloned().collect()];
    let ways = both_ways(one).into_iter().flat_map(|a| both_ways(other).map(|b| (a.clone(), b)));
    ways.into_iter().find_map(|(mut first, second)| {
        let (end, (start, rest)) = (first.last_mut()?, second.split_first()?);
        let apart = (end.nose - start.nose).norm().max((end.chord - start.chord).abs());
        if end.airfoil == Airfoil::Unnamed {
            end.airfoil = start.airfoil.clone();
        }
        let is_alike = [&end.airfoil, &Airfoil::Unnamed].contains(&&start.airfoil)
            && (end.twist - start.twist).abs() < MEETING[1];
        (is_alike && apart < MEETING[0] * end.chord).then(|| [&first, rest].concat())
    })
}
