//! The text of an imported wing file, and its name.

use super::Surface;
use super::runs::{Run, Station};
use crate::job::to_microns;

/// An airfoil that would be stretched by less than this is left as it is: 0.1 mm on a usual wing.
const LEAST_STRETCH: f64 = 1.004;

pub(super) fn wing_file(surface: &Surface, run: &Run, outlines: &[String]) -> String {
    let mut lines = vec![
        format!("# {}, as it was imported.", plain(&surface.name)),
        "# Millimetres and degrees. x runs aft, y up, and z along the span.".into(),
    ];
    lines.extend(
        surface.is_mirrored.then(|| "# This is one side. Give --mirror z to cut both.".into()),
    );
    lines.extend(run.cant.map(|own| {
        format!("# It lies level here. In the aircraft it stands {own:.1} degrees up from level.")
    }));
    let incidence = surface.incidence;
    lines.extend(
        (incidence != 0.0)
            .then(|| format!("# The whole of it is set at {incidence} degrees on the body.")),
    );
    for (&Station { at, chord, sweep, rise, twist, stretch, .. }, outline) in
        run.stations.iter().zip(outlines)
    {
        lines.push(format!(
            "\n[[station]]\nat = {}\noutline = {}",
            to_microns(at),
            toml::Value::from(outline.as_str())
        ));
        let stretch = if stretch < LEAST_STRETCH { 0.0 } else { stretch };
        let keys = [
            ("chord", chord),
            ("sweep", sweep),
            ("rise", rise),
            ("twist", twist),
            ("stretch", stretch),
        ];
        let keys = keys
            .into_iter()
            .map(|(key, value)| (key, to_microns(value)))
            .filter(|(_, value)| *value != 0.0);
        lines.extend(keys.map(|(key, value)| format!("{key} = {value}")));
    }
    lines.join("\n") + "\n"
}

pub(super) fn in_brief(name: &str, surface: &Surface, Run { stations, cant }: &Run) -> String {
    let (first, last) = (&stations[0], &stations[stations.len() - 1]);
    let root = stations.iter().min_by(|a, b| a.at.abs().total_cmp(&b.at.abs())).unwrap_or(first);
    let size = match (surface.is_mirrored, cant) {
        (true, None) => format!("a span of {:.1} mm with --mirror z", 2.0 * last.at),
        (true, Some(_)) => format!("{:.1} mm long, and a pair with --mirror z", last.at),
        (false, _) => format!("{:.1} mm long", last.at - first.at),
    };
    format!("{name}: {} stations, a root chord of {:.1} mm, {size}", stations.len(), root.chord)
}

/// A name from the plane's file, fit for one line of a comment or a message.
pub(super) fn plain(name: &str) -> String {
    name.chars().filter(|c| !c.is_control()).take(80).collect()
}

/// A file's name in small letters that none of the `taken` ones has.
pub(super) fn free_name(name: &str, ending: &str, taken: &[(String, Vec<u8>)]) -> String {
    let stem = crate::job::plain_name(name).unwrap_or("wing".into()).to_lowercase();
    let numbered = (2..).map(|number| format!("{stem}-{number}.{ending}"));
    let is_free = |own: &String| taken.iter().all(|(other, _)| other != own);
    [format!("{stem}.{ending}")].into_iter().chain(numbered).find(is_free).unwrap_or_default()
}
