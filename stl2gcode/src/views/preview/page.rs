//! A page that plays a program.

use askama::Template;
use serde_json::json;

use super::Preview;
use crate::job::to_tenths;
use crate::views::web::{Page, Tile, stops};
use crate::views::words::{counted, duration};

#[derive(Template)]
#[template(path = "preview.html")]
struct Animation<'a> {
    page: Page,
    name: &'a str,
    description: &'a str,
    tiles: Vec<Tile>,
    plot: String,
    warnings: &'a [String],
}

impl Preview {
    pub(crate) fn html(&self) -> String {
        let depth = self.track.thickness;
        let data = json!({
            "stops": stops(&self.track),
            "depth": depth,
            "thickness": self.knows_planes.then_some(depth),
        });
        let script = include_str!("../../../web/preview.js");
        let page = Animation {
            page: Page::new(format!("{}: preview", self.name), &data, &[script]),
            name: &self.name,
            description: self.title.as_deref().unwrap_or("The path of the wire, without its kerf"),
            tiles: self.tiles(),
            plot: self.svg(),
            warnings: &self.warnings,
        };
        page.to_string()
    }

    fn tiles(&self) -> Vec<Tile> {
        let Preview { track, planes, .. } = self;
        let reach = |label, level: f64| {
            let (low, high) = self.extent(&[level]);
            let [size, low] =
                [high - low, low].map(|point| point.map(|value| to_tenths(value) + 0.0));
            Tile {
                label,
                value: format!("{:.0} × {:.0} mm", size.x, size.y),
                detail: format!("from {}, {}", low.x, low.y),
            }
        };
        let (value, detail) = if self.knows_planes {
            let apart = to_tenths((planes[1] - planes[0]).abs() * track.thickness);
            (format!("{:.1}°", track.steepest()), format!("with its ends {apart} mm apart"))
        } else {
            ("not known".into(), "without --planes".into())
        };
        vec![
            Tile {
                label: "Time",
                value: duration(track.seconds()),
                detail: counted(track.moves.len(), "move"),
            },
            reach("The XY end covers", planes[0]),
            reach("The UV end covers", planes[1]),
            Tile { label: "Greatest lean of the wire", value, detail },
        ]
    }
}
