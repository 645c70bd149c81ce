//! Finds the airfoils that a plane names, and says where to put those that it does not find.

use std::path::{Path, PathBuf};

use super::text::{free_name, plain};
use super::{Airfoil, Places};
use crate::model::{Files, bytes_of};

/// For a section that names no airfoil, and is a flat plate to its program: thin enough for a tail,
/// and thick enough for foam.
const PLAIN_SECTION: &str = "naca0008";

pub(super) struct Shelf<'a> {
    places: &'a Places<'a>,
    files: &'a dyn Files,
    /// Each airfoil so far, with what a wing file calls it.
    known: Vec<(Airfoil, String)>,
    /// The files to put beside the wing files.
    pub(super) found: Vec<(String, Vec<u8>)>,
    pub(super) warnings: Vec<String>,
}

impl<'a> Shelf<'a> {
    pub(super) fn new(places: &'a Places, files: &'a dyn Files) -> Shelf<'a> {
        Shelf { places, files, known: Vec::new(), found: Vec::new(), warnings: Vec::new() }
    }

    /// The `outline` of a station in the wing file of this name.
    pub(super) fn outline(&mut self, airfoil: &Airfoil, wing: &str) -> String {
        if let Some((_, outline)) = self.known.iter().find(|(own, _)| own == airfoil) {
            return outline.clone();
        }
        let outline = match airfoil {
            Airfoil::Unnamed => {
                let warning = format!(
                    "a section of {wing} names no airfoil, and was given NACA 0008; change its `outline` if you want another"
                );
                self.warnings.extend((!self.warnings.contains(&warning)).then_some(warning));
                return PLAIN_SECTION.into();
            }
            Airfoil::Given(rows) => {
                self.keep(free_name("airfoil", "dat", &self.found), rows.clone().into())
            }
            Airfoil::Named(name) => self.named(name, wing),
        };
        self.known.push((airfoil.clone(), outline.clone()));
        outline
    }

    fn named(&mut self, name: &str, wing: &str) -> String {
        let is_fit = |c: char| c.is_alphanumeric() || " _-.()+".contains(c);
        let own = String::from_iter(
            stem(name).trim_matches('.').chars().take(80).map(|c| if is_fit(c) { c } else { '_' }),
        );
        let is_free =
            |file: &String| self.known.iter().all(|(_, other)| !other.eq_ignore_ascii_case(file));
        let numbered = (2..).map(|number| format!("{own}-{number}.dat"));
        let file =
            [format!("{own}.dat")].into_iter().chain(numbered).find(is_free).unwrap_or_default();
        let digits = name
            .to_ascii_lowercase()
            .strip_prefix("naca")
            .map(|rest| rest.trim_matches([' ', '-', '_']).to_owned());
        let formula = digits.filter(|own| {
            (4..=5).contains(&own.len()) && own.bytes().all(|byte| byte.is_ascii_digit())
        });
        let place = self.places.folder.join(&file);
        match (self.table(name), formula) {
            (Some(bytes), _) => return self.keep(file, bytes),
            (None, Some(digits)) => return format!("naca{digits}"),
            _ if bytes_of(&place, self.files).is_ok() => {}
            _ => self.warnings.push(format!(
                "the airfoil {} was not found; save its coordinates as {}, without which {wing} cannot be cut",
                plain(name), place.display()
            )),
        }
        file
    }

    /// By its path; or else beside the plane, by the name of its file or by its first line.
    fn table(&self, name: &str) -> Option<Vec<u8>> {
        let read = |path: &PathBuf| bytes_of(path, self.files).ok();
        let home = self.places.plane.parent().unwrap_or(Path::new(""));
        let is_named = |path: &&PathBuf| {
            path.file_stem().is_some_and(|own| own.eq_ignore_ascii_case(stem(name)))
        };
        let is_titled = |bytes: &Vec<u8>| {
            gcode_spec::text_of(bytes).lines().next().is_some_and(|title| title.trim() == name)
        };
        let by_path =
            read(&home.join(name.replace('\\', "/"))).filter(|bytes| crate::model::is_table(bytes));
        let beside = || self.places.beside.iter();
        by_path
            .or_else(|| beside().filter(is_named).find_map(read))
            .or_else(|| beside().filter_map(read).find(is_titled))
    }

    fn keep(&mut self, file: String, bytes: Vec<u8>) -> String {
        self.found.push((file.clone(), bytes));
        file
    }
}

/// Without its folders and the ending of a table. Any other dot is part of the name, as in `MH 32 8.7%`.
pub(super) fn stem(name: &str) -> &str {
    let last = name.rsplit(['/', '\\']).next().unwrap_or(name);
    let is_table =
        |ending: &str| ["dat", "txt", "cor"].iter().any(|own| own.eq_ignore_ascii_case(ending));
    last.rsplit_once('.').filter(|(_, ending)| is_table(ending)).map_or(last, |(stem, _)| stem)
}
