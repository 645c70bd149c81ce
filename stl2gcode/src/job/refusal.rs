//! Why a job is refused, and what mends it.

use super::accept::Objections;
use super::asked::Label;
use super::axis::Axis;
use super::lean::TooSteep;
use super::misplaced::Misplaced;
use super::path_fault::PathFault;

#[derive(Debug, PartialEq, thiserror::Error)]
pub(crate) enum Refusal {
    #[error("{0}")]
    NotAccepted(#[from] Objections),
    /// No job could be made, and if one could, it would not be accepted.
    #[error("{0}\nBesides that, {1}")]
    Both(Box<Refusal>, Objections),
    #[error(
        "--max-tilt {asked} is past the {limit} degrees of the {machine} machine, whose runner \
         refuses a steeper wire; give less, or raise max_tilt in its profile"
    )]
    TiltPastRunner { asked: f64, limit: f64, machine: String },
    #[error(
        "the model would be {longest:.0} mm long, and the limit is {limit} mm; \
         make it smaller with --length or --scale"
    )]
    ModelTooLarge { longest: f64, limit: f64 },
    #[error(
        "the model is flat along {axis}, the slicing axis; export a solid, or give another --axis \
         or a larger --scale"
    )]
    Flat { axis: Axis },
    #[error(
        "{length:.1} mm in sheets of {thickness} mm makes {count:.0} layers, and the limit is \
         {limit}; use thicker foam, or make the model smaller with --length"
    )]
    TooManyLayers { length: f64, thickness: f64, count: f64, limit: usize },
    #[error(
        "--layers asks for layer {asked}, but the model has {count}; give a range within 1-{count}"
    )]
    NoSuchLayer { asked: usize, count: usize },
    #[error(
        "--in-place takes one layer, but the model is {height:.2} mm high and the sheet \
         {thickness} mm; give --thickness {height:.2}, or leave out --in-place to slice it"
    )]
    TallerThanSheet { height: f64, thickness: f64 },
    #[error(
        "there is nothing to cut: the layers hold no solid larger than a crumb; make the model \
         larger with --length, choose other --layers, or export a solid rather than a surface"
    )]
    NothingToCut,
    #[error(
        "no cut would leave {} whole, and there is no other part; give a smaller --kerf, \
         thinner foam or another --axis, or make the model larger with --length",
        parts.join(", ")
    )]
    AllLost { parts: Vec<String> },
    #[error(
        "{what} needs a sheet of {:.0} x {:.0} mm, and the sheet is {} x {} mm; give a larger \
         --sheet, or {remedy}",
        needs[0].ceil(), needs[1].ceil(), sheet[0], sheet[1]
    )]
    PartTooLarge { what: String, needs: [f64; 2], sheet: [f64; 2], remedy: &'static str },
    #[error(
        "{what} needs a block {:.0} mm wide and {:.0} mm high, and one that is sawn from the thickest \
         stock is {} x {} mm; add thicker foam to the stock, or divide that layer into layers that \
         are in stock",
        needs[0].ceil(), needs[1].ceil(), block[0], block[1]
    )]
    BlockTooLow { what: String, needs: [f64; 2], block: [f64; 2] },
    #[error(
        "the job would have {count} parts, and the limit is {limit}; make the model smaller with \
         --length, use thicker foam, or leave some of it out"
    )]
    TooManyParts { count: usize, limit: usize },
    #[error(
        "the model is {:.1} m long, and its parts would fill at least {sheets:.0} of the thickest \
         sheets, where the limit is {limit}; check its size and --units, or give a larger --sheet or \
         thicker --stock",
        longest / 1000.0
    )]
    TooMuchFoam { longest: f64, sheets: f64, limit: f64 },
    #[error(
        "the plan has {count} layers, and the limit is {limit}; merge some, or use thicker foam"
    )]
    PlanTooLong { count: usize, limit: usize },
    #[error("the job was cancelled")]
    Cancelled,
    #[error(
        "{what} would take axis {axis} {by:.1} mm past the end of its travel; {remedy}, or correct \
         [travel] in the --machine profile"
    )]
    BeyondTravel { what: String, axis: char, by: f64, remedy: &'static str },
    #[error(
        "--spar {diameter}@{},{} misses the model, which lies from {:.1},{:.1} to {:.1},{:.1}; give \
         the model's own coordinates, in mm after scaling",
        at[0], at[1], from[0], from[1], to[0], to[1]
    )]
    SparMisses { diameter: f64, at: [f64; 2], from: [f64; 2], to: [f64; 2] },
    #[error(
        "{flag} of {diameter} mm is no wider than the kerf of {kerf} mm; give a wider hole or \
         a smaller --kerf, or push a pin through by hand"
    )]
    HoleTooNarrow { flag: &'static str, diameter: f64, kerf: f64 },
    #[error(
        "spar {number} misses the model; give two points of the model's own, in mm after scaling"
    )]
    SparOutside { number: usize },
    #[error(
        "spar {number} leans {degrees:.0} degrees from the axis of its layers, and the wire only \
         {limit}; give another --axis, or drill that hole by hand"
    )]
    SparTooSteep { number: usize, degrees: f64, limit: f64 },
    #[error("a panel of {length} mm cannot be one layer{}: {cause}; {remedy}, add a station, or give --thickness or --stock to cut it in layers",
   if *turn > 0.0 { format!(" when its block is turned by {turn:.0} degrees to lessen the wire's lean") } else { String::new() })]
    PanelTooLong { length: f64, turn: f64, cause: String, remedy: String },
    #[error("{0}")]
    TooSteep(TooSteep),
    #[error("{}{stack} is marked `exact`, and its layer {layer} does not lie within one panel of a wing file; delete `exact` to have it fitted", line.map(|line| format!("line {line} of the plan: ")).unwrap_or_default())]
    NoPanel { stack: String, line: Option<usize>, layer: usize },
    #[error(
        "part {part} cannot be cut as it is drawn, since {cause}; widen its thin places and narrow gaps, or give a smaller --kerf or a larger --sheet"
    )]
    NotExact { part: String, cause: &'static str },
    #[error(
        "a copy of part {part} cannot be cut as the first one is; leave out --copies, and cut the job's files again"
    )]
    UnlikeCopy { part: String },
    #[error(
        "this is a drawing, which has no thickness of its own; give that of the foam with --thickness"
    )]
    NoThickness,
    #[error(
        "{flag} needs to know how the aircraft lies, and no plane of symmetry with a wing across it \
         was found; {remedy}"
    )]
    NoAircraft { flag: &'static str, remedy: String },
    #[error("--nose and --up must lie across each other; give two directions such as +x and +z")]
    NoFrame,
    #[error(
        "{0} is for the mesh of a whole aircraft, and not for a wing file or a drawing; leave it out"
    )]
    NoMesh(&'static str),
    #[error(
        "--bare leaves nothing of the model at this size; give --span or --length, in millimetres"
    )]
    NothingBare,
    #[error(
"--keep {keep}: --bare changes no such piece{}; the summary of the job without --keep gives the \
 name and the point of each, and a point moves with the size",
 if names.is_empty() { String::new() } else { format!(", but does change {names}") }
 )]
    NothingKept { keep: String, names: String },
    #[error(
        "--span is that of both wings, and this file has one; add --mirror z, or size the one with --length"
    )]
    HalfSpan,
    #[error(
        "--layers cannot tell this wing's stacks apart; compile it whole, and choose its panels with `stl2gcode recut`"
    )]
    LayersOfStacks,
    #[error("the wing has stations on both sides of z = 0; leave out --mirror z, or give one half")]
    MirrorOverlaps,
    /// A wing file gives no panels at this size, skin or kerf, for the reason given.
    #[error("{0}")]
    Core(String),
    #[error("a --wall of {wall} mm would melt between its two cuts; give {least} mm or more")]
    WallTooThin { wall: f64, least: f64 },
    #[error(
        "the wire cannot reach part {part} without cutting another; move the parts further apart, \
         or give a smaller --kerf or --max-tilt"
    )]
    Unreachable { part: String },
    #[error(
        "{}the layers of {stack} end {short:.1} mm before the model does; add a layer, or end the \
         list with \"rest\" for a block as long as is needed",
        line.map(|line| format!("line {line} of the plan: ")).unwrap_or_default()
    )]
    LayersFallShort { stack: String, line: Option<usize>, short: f64 },
    #[error(
        "{}nothing of the model lies in the cell of {stack}; give its place in the model's own \
         coordinates, in mm after scaling, or take the stack out",
        line.map(|line| format!("line {line} of the plan: ")).unwrap_or_default()
    )]
    EmptyCell { stack: String, line: Option<usize> },
    #[error(
        "the plan is for a model {planned:.1} mm long, and the flags make it {asked:.1} mm; leave out \
         --span, --length, --scale and --units, or plan it again without --plan"
    )]
    OtherScale { planned: f64, asked: f64 },
    #[error(
        "{}layer {layer} of {stack} is {thickness} mm, which is not in stock, and {}; divide it into \
         layers that are, or add it to the stock",
        line.map(|line| format!("line {line} of the plan: ")).unwrap_or_default(),
        if *longest > 0.0 { format!("blocks are at most {longest} mm long") } else { "no blocks are sawn".into() }
    )]
    NotInStock { stack: String, line: Option<usize>, layer: usize, thickness: f64, longest: f64 },
    #[error(
        "part {part} cannot be cut level and top up from this foam, as its beds need; give a larger \
         --sheet or thicker --stock, or leave out --beds"
    )]
    NoBeds { part: String },
    #[error(
        "--beds cuts right across the block, and the wire cannot pass the far edge of one that is \
         {width} mm wide; give --sheet the size of a narrower block"
    )]
    BedsBeyondTravel { width: f64 },
    #[error(
        "--beds takes the wire right round the block, where the machine keeps a lane uncut; leave \
         out --beds, or put keep_out = [] in the profile"
    )]
    BedsAcrossLane,
    #[error("{0}: {1}")]
    Fitting(Box<Label>, Misplaced),
    #[error("{0}")]
    Machine(#[from] gcode_spec::Diagnostic),
    #[error("{file}: {cause}")]
    Sheet { file: String, cause: PathError },
}

impl Label {
    pub(crate) fn refusal(&self, why: Misplaced) -> Refusal {
        Refusal::Fitting(self.clone().into(), why)
    }
}

/// Why a path is not written.
#[derive(Debug, PartialEq, thiserror::Error)]
pub(crate) enum PathError {
    #[error(transparent)]
    Machine(#[from] gcode_spec::Diagnostic),
    /// `at` is the wire's place on the sheet, at half thickness.
    #[error("at {:.1}, {:.1} {breach}; {}", at[0], at[1], breach.remedy())]
    Limit { breach: gcode_spec::Breach, at: [f64; 2] },
    #[error(
        "its simulation shows a fault that no change to a part would mend{}: {flaw}; check the \
         start and end lines and the limits of the --machine profile",
        line.map(|line| format!(", at line {line}")).unwrap_or_default()
    )]
    Unsound { line: Option<usize>, flaw: PathFault },
    #[error("the wire's path has a point that is not a number, or is a kilometre away")]
    Lost,
}
