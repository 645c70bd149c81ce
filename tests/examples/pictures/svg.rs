//! A small drawing, in pixels from its top left corner.

pub(crate) type Pixel = [f64; 2];

/// The classes that lines and areas may have.
const STYLE: &str = "path{fill:none;stroke:#222;stroke-linejoin:round;stroke-linecap:round}\
    text{font:14px sans-serif;fill:#222}\
    .sheet{fill:#eef3f7;stroke:#9ab}.foam{fill:#bcd8ee;stroke:#258}.waste{fill:#fbe3c0;stroke:none}\
    .fine{stroke:#8aa5bd;stroke-width:.7}.loop{stroke:#258;stroke-width:2}.note{stroke:#666;stroke-width:.8}\
    .wire{stroke:#d22;stroke-width:2.5}.tower{stroke:#555;stroke-width:7}";

pub(crate) struct Svg(String);

impl Svg {
    /// On white, so that it can be read on a dark page too.
    pub(crate) fn new([width, height]: [u32; 2], title: &str) -> Svg {
        Svg(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\">\n<title>{title}</title>\n<style>{STYLE}</style>\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n"
        ))
    }

    pub(crate) fn line(&mut self, class: &str, points: impl IntoIterator<Item = Pixel>) {
        self.path(class, points, "");
    }

    pub(crate) fn ring(&mut self, class: &str, points: impl IntoIterator<Item = Pixel>) {
        self.path(class, points, "Z");
    }

    /// Centred on `at`, which is on its baseline.
    pub(crate) fn text(&mut self, [x, y]: Pixel, text: &str) {
        self.0 +=
            &format!("<text x=\"{x:.0}\" y=\"{y:.0}\" text-anchor=\"middle\">{text}</text>\n");
    }

    /// A text with a line from it to what it names.
    pub(crate) fn label(&mut self, at @ [x, y]: Pixel, text: &str, named: Pixel) {
        self.text(at, text);
        self.line("note", [[x, if named[1] > y { y + 6.0 } else { y - 15.0 }], named]);
    }

    /// A level dimension line, with its text above it.
    pub(crate) fn dimension(&mut self, [left, right]: [f64; 2], y: f64, text: &str) {
        let tick = |x| [[x, y], [x, y - 5.0], [x, y + 5.0], [x, y]];
        self.line("note", [tick(left), tick(right)].concat());
        self.text([left.midpoint(right), y - 6.0], text);
    }

    pub(crate) fn finish(self) -> String {
        self.0 + "</svg>\n"
    }

    fn path(&mut self, class: &str, points: impl IntoIterator<Item = Pixel>, end: &str) {
        let mut points: Vec<_> =
            points.into_iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect();
        points.dedup();
        self.0 += &format!("<path class=\"{class}\" d=\"M{}{end}\"/>\n", points.join(" "));
    }
}
