//! What a builder should know about a job. Some of it refuses the job, unless it is accepted.

use super::asked::Label;
use super::axis::Axis;
use super::difference::{ByHand, Cause, Difference};
use super::doubt::Doubt;
use super::kind::Kind;
use super::misplaced::Unfit;
use super::stored::Burn;
use crate::geometry::Point;
use crate::ruled::Fitting;

/// What was repaired, limited or left out, and what the builder must do by hand. Layers are given
/// by their numbers, rising, and once for each thing that is counted.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Warning {
    /// About one stack of a planned job.
    InStack {
        stack: String,
        warning: Box<Warning>,
    },
    /// These layers are too large to cut whole, and have keyed seams.
    Split {
        layers: Vec<usize>,
        are_blocks: bool,
    },
    /// Of this stack, nothing is large enough to cut.
    NoParts,
    /// The plan says that a stack is not cut.
    NotCut,
    /// Along `axis` the layers would be so many `times` closer than along the one `used`.
    BetterAxis {
        used: Axis,
        axis: Axis,
        times: f64,
    },
    /// The plan is `reached` out, with this `share` of that in one stack.
    ToleranceMissed {
        tolerance: f64,
        reached: f64,
        stack: String,
        share: f64,
        hindrance: Hindrance,
    },
    /// These thicknesses of the stock do not fit the machine.
    StockUnused {
        thicknesses: Vec<f64>,
    },

    /// The sheets are `width` wide, and must be sawn to the `most` that a machine of this `reach` takes.
    SawSheets {
        width: f64,
        reach: f64,
        most: f64,
    },

    /// FluidNC is not known to switch the wire off on an alarm.
    HotOnAlarm {
        machine: String,
    },
    /// The speed is so high that it may be meant in millimetres a minute.
    DoubtfulSpeed {
        speed: f64,
    },
    /// Two of the stock may be one number with a decimal comma.
    DoubtfulStock {
        whole: f64,
        fraction: f64,
    },
    SpeedPastLimit {
        asked: f64,
        limit: f64,
        machine: String,
    },

    /// A program cuts at this mean speed, and the profile's heat goes with its `own`.
    OtherSpeed {
        speed: f64,
        own: f64,
    },
    /// A program has `allowed` for another kerf than the profile's.
    OtherKerf {
        allowed: f64,
        kerf: f64,
    },
    /// A program for a sheet that lies is to cut one that stands.
    WasLying,
    /// The machine needs this share more time for a program's cuts.
    Slowed {
        longer: f64,
    },
    /// It is so much slower that the wire lingers on this share of them.
    TooSlow {
        share: f64,
    },

    /// A binary STL holds more facets than its header says.
    MiscountedFacets {
        claimed: u64,
        count: u64,
    },
    NoEndsolid {
        line: u64,
    },
    /// The same, of a mesh that is open.
    CutOff {
        line: u64,
    },
    /// A mesh in a format that has no mark for its end shows this `sign` of having been cut off.
    StopsShort {
        sign: &'static str,
    },
    /// The first line of an OBJ that was skipped for its first word.
    UnknownStatement {
        line: u64,
        word: String,
    },
    /// An OBJ has free-form surfaces beside its faces.
    CurvedSurfaces {
        count: usize,
    },
    /// Supports and modifiers.
    PrintingAids {
        names: String,
    },
    /// `--units` contradicts the file. Both are millimetres to the unit.
    UnitOverridden {
        declared: f64,
        given: f64,
    },
    /// `--length` is so short that it may be meant in another unit.
    DoubtfulLength {
        length: f64,
    },
    /// The model is so small that it may not be in millimetres.
    DoubtfulUnit {
        longest: f64,
    },
    /// Nobody has scaled it, and it is as long as a real aircraft.
    FullSize {
        longest: f64,
    },
    /// It is long enough, but on average only so wide.
    DoubtfulWidth {
        longest: f64,
        width: f64,
    },
    /// About the file of this name, which a wing file names.
    Outline {
        name: String,
        doubt: Doubt,
    },
    /// The model passes the plane of `--mirror` by this share of its width.
    MirrorOverlaps {
        axis: Axis,
        share: f64,
    },
    Repaired {
        repair: Repair,
        count: usize,
    },

    /// No layer holds enough of the model for a close fit.
    CoveredInstead,
    /// The model ends `depth` inside the lower or the upper face of a layer.
    SandEnd {
        layer: usize,
        depth: f64,
        is_upper: bool,
    },
    /// These places refuse the job as one `kind`. `remedy` has been tried.
    Astray {
        kind: Kind,
        places: Vec<Difference>,
        limit: f64,
        remedy: Option<Remedy>,
    },
    /// These places are out because the wire could lean no further.
    AtLimit(Vec<Difference>),
    ByHand(Vec<ByHand>),
    /// The parts of these names are cut upright, since the wire would ruin a closer fit.
    CutUpright(Vec<String>),
    /// The parts of these names would not survive their bores, or else their cavities.
    Unpierced {
        parts: Vec<String>,
        is_solid: bool,
    },
    /// About the bore of a spar or of dowels.
    Spar {
        fitting: Fitting,
        diameter: f64,
        trouble: SparTrouble,
    },
    /// `at` is in the aircraft's frame.
    Fitting {
        label: Label,
        unfit: Unfit,
        at: [f64; 3],
    },
    /// A wall was asked for, and no layer has room for a cavity.
    StaysSolid,
    /// Dowels were asked for, and no joint has room for them.
    NoDowels,
    /// These layers have no dowels to the next.
    Unpinned {
        layers: Vec<usize>,
    },
    /// The towers' travel allows less than the tilt limit, and as little as `degrees`.
    TiltLimited {
        layers: Vec<usize>,
        degrees: f64,
        /// A larger sheet would give the towers more room.
        is_cramped: bool,
    },
    /// The wire would leave the sheet, or the travel of a machine without towers.
    TiltCramped {
        layers: Vec<usize>,
        degrees: f64,
    },

    /// A layer that was to be cut in place was shifted onto the sheet, which begins at `corner`.
    Shifted {
        by: Point,
        corner: Point,
    },
    /// On this `share` of a sheet's path, the machine is well under `speed`.
    HeldBack {
        file: String,
        share: f64,
        speed: f64,
        axis: Option<SlowAxis>,
        has_towers: bool,
    },
    Burns {
        file: String,
        burns: Vec<Burn>,
        speed: f64,
    },
    /// The wire cuts beneath the parts of these names while they are loose.
    Undercut {
        file: String,
        parts: Vec<String>,
    },
    /// This part of a wing is nested and routed like any other part.
    NotAsCore {
        part: String,
    },
    /// The wire comes home round the outside of a block of this size.
    RoundTheBlock {
        file: String,
        size: [f64; 2],
    },
    NoTab {
        part: String,
    },
    /// A groove or a spar's hole is narrower than the kerf, and is one plunge of the wire.
    Plunged {
        fitting: String,
        width: f64,
        kerf: f64,
    },
    /// One end of the wire goes only this `share` of the other's way round a part of this layer.
    SlowEnd {
        layer: usize,
        share: f64,
    },
}

/// Why a stack comes no closer to the model.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Hindrance {
    /// The plan that was given fixes its layers.
    GivenLayers,
    /// The wire may lean no further.
    Limit(Cause),
    /// Its worst layers are of the thinnest stock already.
    ThinnestStock(f64),
    /// It has detail that no layer of the stock follows better.
    Detail,
}

/// What was wrong with a mesh.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Repair {
    FlippedFacet,
    DoubledFacet,
    ShortRim,
    CrossingContour,
    OpenEdge,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum SparTrouble {
    BreaksOut {
        layers: Vec<usize>,
    },
    InCavity {
        layers: Vec<usize>,
    },
    /// It would cut the parts of these names apart, and so is not bored there.
    Severs {
        parts: Vec<String>,
    },
    /// It passes beside every part of these layers.
    Misses {
        layers: Vec<usize>,
    },
    /// It leans further than the wire can in these layers, and so is not bored there.
    TooSteep {
        layers: Vec<usize>,
    },
    /// It ends inside this layer, and the hole goes on between these two points of the model.
    RunsOn {
        layer: usize,
        line: [[f64; 3]; 2],
    },
    MeetsNothing,
}

/// An axis that would need to go faster than its top speed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SlowAxis {
    pub(crate) letter: char,
    pub(crate) needs: f64,
    pub(crate) top: f64,
}

/// What would make a sound job better.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Advice {
    /// With it, the layers that fit poorly have been fitted well.
    CloserFit(Remedy),
    /// The model needs its last layer for only `over`, and at this `length` would not.
    SpareLayer { over: f64, length: f64 },
}

/// A change that would bring the cut closer to the model.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Remedy {
    Thinner {
        thickness: f64,
        is_in_place: bool,
    },
    /// Layers of this thickness, in a planned job.
    ThinnerLayers(f64),
    /// Another axis, with the thickness and the length that must be given with it.
    Turned {
        axis: Axis,
        thickness: Option<f64>,
        length: Option<f64>,
    },
    MoreTilt(f64),
}
