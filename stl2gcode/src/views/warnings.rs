//! The words of every warning and piece of advice.

use std::fmt;

use nalgebra::Vector3;

use super::set_up::burning;
use super::words::counted;
use crate::job::{Advice, Hindrance, Remedy, Repair, SlowAxis, SparTrouble, Warning, to_tenths};

const UNIT_REMEDY: &str =
    "give --units m, cm or in, or its length with --length (--units mm if it really is so small)";

impl fmt::Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Warning::InStack { stack, warning } => write!(out, "{stack}: {warning}"),
            Warning::NoParts => out.write_str("nothing of it is large enough to cut"),
            Warning::Split { layers, are_blocks } => write!(
                out,
                "split {}, to fit {}; glue the keyed seams before the layers",
                named(layers),
                if *are_blocks {
                    "a block of the thickest stock"
                } else {
                    "the sheet and the machine's travel"
                }
            ),
            Warning::NotCut => out.write_str("it is left out, as the plan says"),
            Warning::BetterAxis { used, axis, times } => write!(
                out,
                "the layers are stacked along {used}, the longest axis, and along {axis} they would be \
                 about {times:.0} times closer to the model; give --axis best, or plan the build with --stock"
            ),
            Warning::ToleranceMissed { tolerance, reached, stack, share, hindrance } => write!(
                out,
                "the mean error is {reached:.2} mm, and the --tolerance is {tolerance}: {:.0}% of it is in {stack}, {hindrance}",
                100.0 * share
            ),
            Warning::StockUnused { thicknesses } => {
                let each: Vec<String> = thicknesses.iter().map(f64::to_string).collect();
                write!(
                    out,
                    "the stock of {} mm is too thick for the machine, and is not used",
                    each.join(", ")
                )
            }
            Warning::SawSheets { width, reach, most } => write!(
                out,
                "the wire reaches only {reach} mm across, and the sheet is {width} mm wide; saw your \
                 sheets into strips {most} mm wide, as the parts are laid out for those"
            ),
            Warning::HotOnAlarm { machine } => write!(
                out,
                "on the {machine} machine, FluidNC leaves the wire hot after a limit alarm; set \
                 off_on_alarm: true in the spindle's section of config.yaml, and confirm it with \
                 off_on_alarm = true under [gcode] in your profile"
            ),
            Warning::DoubtfulSpeed { speed } => write!(
                out,
                "a speed of {speed} mm a second would drag the wire; for {speed} mm a minute, give {}",
                to_tenths(speed / 60.0)
            ),
            Warning::OtherSpeed { speed, own } => write!(
                out,
                "the file cuts at {speed:.1} mm/s, and your profile's heat is for {own}; try it on a \
                 scrap, since a wire that is too cool drags and one that is too hot melts more"
            ),
            Warning::OtherKerf { allowed, kerf } => write!(
                out,
                "the file allows for a kerf of {allowed} mm, and yours is {kerf:.1}, so each surface \
                 will be {:.2} mm out; `stl2gcode recut` allows for yours, if you have the job",
                (allowed - kerf).abs() / 2.0
            ),
            Warning::WasLying => out.write_str(
                "the file may be for a sheet that lies flat, and on this machine a part that is cut \
                 free drops; `stl2gcode recut` orders the cuts for that, if you have the job",
            ),
            Warning::Slowed { longer } => write!(
                out,
                "some moves are slowed to the machine's speeds, so the cuts take {:.0}% longer",
                100.0 * longer
            ),
            Warning::TooSlow { share } => write!(
                out,
                "the machine is too slow for the file on {:.0}% of its cuts, where the wire would \
                 linger and melt a wider kerf; bring the towers closer, or lower the file's feed",
                100.0 * share
            ),
            Warning::DoubtfulStock { whole, fraction } => write!(
                out,
                "the stock {whole},{fraction} may be one thickness; write {whole}.{fraction} for \
                 that, or {fraction},{whole} for two"
            ),
            Warning::SpeedPastLimit { asked, limit, machine } => write!(
                out,
                "--speed {asked} is past the {limit} mm/s of the {machine} machine, and the wire \
                 is held to that"
            ),

            Warning::MiscountedFacets { claimed, count } => write!(
                out,
                "the file's header counts {claimed} facets, but it holds {count}; all were read"
            ),
            Warning::NoEndsolid { line } => {
                write!(out, "the file ends at line {line} with no `endsolid`, but its solid is closed")
            }
            Warning::CutOff { line } => write!(
                out,
                "the file was cut off: it ends at line {line} with no `endsolid`, and its solid is \
                 open; copy or export it again"
            ),
            Warning::StopsShort { sign } => {
                write!(out, "the file seems to be cut off: {sign}; copy or export it again")
            }
            Warning::UnknownStatement { line, word } => write!(
                out,
                "skipped line {line}, since `{word}` is not a statement of OBJ, and any other like it"
            ),
            Warning::CurvedSurfaces { count } => write!(
                out,
                "left out {}; to cut them, export the model as a polygon mesh",
                counted(*count, "NURBS surface")
            ),
            Warning::PrintingAids { names } => {
                write!(out, "left out what the slicer would not print as the model: {names}")
            }
            Warning::UnitOverridden { declared, given } => write!(
                out,
                "the file says that its unit is {declared} mm, and it is read as {given} mm, as \
                 --units asks"
            ),
            Warning::DoubtfulLength { length } => write!(
                out,
                "--length is in millimetres, so the model is only {length} mm long; for {length} \
                 metres give --length {}, and for {length} inches --length {}",
                to_tenths(length * 1000.0),
                to_tenths(length * 25.4)
            ),
            Warning::DoubtfulUnit { longest } => write!(
                out,
                "the model is only {} mm long, so its unit may not be the millimetre; {UNIT_REMEDY}",
                to_tenths(*longest)
            ),
            Warning::FullSize { longest } => write!(
                out,
                "the model would be {:.1} m long, and a job of far too many parts; check --units, or \
                 give the size that you want with --span, --length or --scale",
                longest / 1000.0
            ),
            Warning::DoubtfulWidth { longest, width } => write!(
                out,
                "the model is {} mm long and on average only {width:.0} mm wide, so its unit may not \
                 be the millimetre; {UNIT_REMEDY}",
                to_tenths(*longest)
            ),
            Warning::Outline { name, doubt } => write!(out, "{name} {doubt}"),
            Warning::MirrorOverlaps { axis, share } => write!(
                out,
                "{:.0}% of the model's width lies past the plane {axis} = 0, and overlaps its mirror \
                 image; if it is a half, move it to one side of that plane",
                100.0 * share
            ),
            Warning::Repaired { repair, count } => {
                let (what, how) = repaired(*repair);
                write!(out, "repaired {}: {how}", counted(*count, what))
            }

            Warning::CoveredInstead => out.write_str(
                "the model fills too little of any layer for a close fit, so it is cut as with \
                 --fit cover; thinner sheets or another --axis would leave less to sand",
            ),
            Warning::SandEnd { layer, depth, is_upper } => write!(out, "the model {} inside layer {layer}: sand {depth:.1} mm off its outer face", if *is_upper { "ends" } else { "begins" }),
Warning::Astray { kind, places, limit, remedy } => {
                out.write_str(&super::differences::astray(*kind, places, *limit, *remedy))
            }
            Warning::AtLimit(places) => out.write_str(&super::differences::at_limit(places)),
            Warning::ByHand(all) => out.write_str(&super::differences::by_hand(all)),
            Warning::CutUpright(parts) => out.write_str(&super::handwork::upright(parts)),
            Warning::Unpierced { parts, is_solid } => {
                out.write_str(&super::handwork::unpierced(parts, *is_solid))
            }
            Warning::Spar { fitting, diameter, trouble } => {
                write!(out, "{fitting} ({diameter} mm) {trouble}")
            }
            Warning::Fitting { label, unfit, at } => out.write_str(&super::fittings::unfit(label, unfit, *at)),
Warning::StaysSolid => out.write_str(
                "no layer has room for a cavity, so all are solid; give a thinner --wall, or foam \
                 so thin that there are layers between the two ends (in --stock, leave out the thickest)",
            ),
            Warning::NoDowels => out.write_str(
                "no joint has room for two dowels; give thinner --dowels or, if the model is hollow, \
                 a thicker --wall",
            ),
            Warning::Unpinned { layers } => write!(
                out,
                "no two dowels fit the joint above {}; line it up by eye, or give thinner \
                 --dowels or, if it is hollow, a thicker --wall",
                named(layers)
            ),
            Warning::TiltCramped { layers, degrees } => write!(
                out,
                "the wire would leave the sheet or the machine's travel, which limits the tilt in \
                 {}, to as little as {degrees:.0} degrees; for a closer fit, give a larger --sheet",
                named(layers)
            ),
            Warning::TiltLimited { layers, degrees, is_cramped } => write!(
                out,
                "the towers' travel limits the tilt in {}, to as little as {degrees:.0} degrees; \
                 for a closer fit, {}bring the --towers closer",
                named(layers),
                if *is_cramped { "give a larger --sheet or " } else { "" }
            ),

            Warning::Shifted { by, corner } => write!(
                out,
                "the whole layer was moved by {:.1}, {:.1} mm, to lie within the sheet (whose \
                 corner is at {}, {}) and the machine's travel",
                by.x, by.y, corner.x, corner.y
            ),
            Warning::HeldBack { file, share, speed, axis, has_towers } => write!(
                out,
                "{file}: on {:.0}% of the path the machine cannot keep {speed} mm/s{}, and a \
                 slower wire melts a wider kerf: lower --speed or --max-tilt{}",
                100.0 * share,
                axis.map(|axis| format!(" ({axis})")).unwrap_or_default(),
                if *has_towers { ", or bring the towers closer to the foam" } else { "" }
            ),
            Warning::Burns { file, burns, speed } => out.write_str(&burning(file, burns, *speed)),
            Warning::Undercut { file, parts } => write!(
                out,
                "{file}: the wire cuts beneath foam that is already loose, and may drop further: {}; \
                 give --tabs to hold it",
                parts.join(", ")
            ),
            Warning::NotAsCore { part } => write!(
                out,
                "part {part} could not be laid level and top up, and is not cut from its trailing \
                 edge; a larger --sheet or thicker --stock may allow that"
            ),
            Warning::RoundTheBlock { file, size: [width, height] } => write!(
                out,
                "{file}: the wire comes home round the block, which must be no larger than {width} x \
                 {height} mm, with no weights on it"
            ),
            Warning::Plunged { fitting, width, kerf } => write!(out,
 "{fitting} is {} mm wide, and is one plunge of the wire, so it comes out as wide as the kerf of {kerf} mm", to_tenths(*width)),
 Warning::SlowEnd { layer, share } => write!(out,
 "in layer {layer}, one end of the wire goes only {:.0}% as fast as the other, and melts a wider kerf; \
                 measure kerf_by_speed with `stl2gcode coupon` to have that allowed for", 100.0 * share),
 Warning::NoTab { part } => {
                write!(out, "part {part} is too small for a tab, and comes loose")
            }
        }
    }
}

/// What was wrong, and what was done about it.
fn repaired(repair: Repair) -> (&'static str, &'static str) {
    match repair {
        Repair::FlippedFacet => ("flipped facet", "turned to face like the rest"),
        Repair::DoubledFacet => ("doubled facet", "dropped"),
        Repair::ShortRim => {
            ("short rim", "walls that end inside the layer are carried on to its faces")
        }
        Repair::CrossingContour => (
            "crossing contour",
            "merged with the one crossed, or cut out of it if they face opposite ways",
        ),
        Repair::OpenEdge => ("open edge", "bridged in each section between the nearest loose ends"),
    }
}

impl fmt::Display for Hindrance {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Hindrance::GivenLayers => out.write_str("whose layers the plan fixes; delete them there to have them chosen again"),
            Hindrance::Limit(cause) => write!(out, "where {cause}; {}", cause.remedy()),
            Hindrance::ThinnestStock(mm) => write!(out, "whose worst layers are of the thinnest foam already; add foam under {mm} mm to --stock"),
            Hindrance::Detail => out.write_str("whose ledges and small details no layer follows better; sand those, or leave them out in the plan"),
        }
    }
}

impl fmt::Display for SparTrouble {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            SparTrouble::BreaksOut { layers } => {
                write!(
                    out,
                    "breaks through a wall in {}; move it, make it thinner, or end it sooner by giving two points",
                    named(layers)
                )
            }
            SparTrouble::InCavity { layers } => write!(
                out,
                "lies in the cavity of {}, and holds nothing there; move it, or give --dowels",
                named(layers)
            ),
            SparTrouble::Severs { parts } => write!(
                out,
                "would cut {} apart, so is not bored there; drill it after gluing",
                parts.join(", ")
            ),
            SparTrouble::Misses { layers } => {
                write!(out, "misses {} altogether, and holds nothing there", named(layers))
            }
            SparTrouble::TooSteep { layers } => write!(
                out,
                "leans further than the wire can in {}; drill it there by hand",
                named(layers)
            ),
            SparTrouble::RunsOn { layer, line: [end, exit] } => write!(
                out,
                "ends inside layer {layer}, and its hole goes on for {:.0} mm, since the wire \
                 cannot stop short; plug that with foam",
                (Vector3::from(*exit) - Vector3::from(*end)).norm()
            ),
            SparTrouble::MeetsNothing => out.write_str(
                "meets no foam; --spar takes the model's own coordinates, in mm after scaling",
            ),
        }
    }
}

impl fmt::Display for SlowAxis {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let SlowAxis { letter, needs, top } = self;
        write!(out, "axis {letter} would need {needs:.0} mm/s, and has {top}")
    }
}

impl fmt::Display for Advice {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Advice::CloserFit(remedy) => write!(out, "for a closer fit, try {remedy}"),
            Advice::SpareLayer { over, length } => write!(
                out,
                "the model needs its last layer for only {} mm; --length {length} would save it",
                to_tenths(*over)
            ),
        }
    }
}

impl fmt::Display for Remedy {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Remedy::Thinner { thickness, is_in_place } => {
                let slicing = if *is_in_place { "no --in-place, " } else { "" };
                write!(out, "thinner sheets ({slicing}--thickness {thickness})")
            }
            Remedy::Turned { axis, thickness, length } => {
                let flag = |name: &str, value: &Option<f64>| {
                    value.map(|mm| format!(" --{name} {mm}")).unwrap_or_default()
                };
                let (thickness, length) = (flag("thickness", thickness), flag("length", length));
                write!(out, "another axis (--axis {axis}{thickness}{length})")
            }
            Remedy::ThinnerLayers(thickness) => {
                write!(out, "layers of {thickness} mm there (in plan.toml, and in its stock)")
            }
            Remedy::MoreTilt(degrees) => write!(out, "more tilt (--max-tilt {degrees})"),
        }
    }
}

/// Rising numbers as "layer 3" or "layers 3, 5-7".
pub(super) fn named(layers: &[usize]) -> String {
    let mut numbers = layers.to_vec();
    numbers.dedup();
    let run = |run: &[usize]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    let runs: Vec<String> = numbers.chunk_by(|a, b| a + 1 == *b).map(run).collect();
    format!("layer{} {}", if numbers.len() == 1 { "" } else { "s" }, runs.join(", "))
}
