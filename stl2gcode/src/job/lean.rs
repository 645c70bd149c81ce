//! The refusal of a surface that the wire cannot lean far enough to follow.

use std::fmt;

use super::cutter::Cutter;

/// Degrees added to what is named as enough, for the rounding of the G-code.
const SPARE: f64 = 0.05;

#[derive(Debug, PartialEq)]
pub(crate) struct TooSteep {
    what: String,
    degrees: f64,
    /// The tilt limit, if it is passed.
    tilt: Option<f64>,
    /// How much longer the wire would get and how much it can, if that is less.
    growth: Option<[f64; 2]>,
}

impl Cutter {
    /// For `what` needs so many degrees in foam this thick.
    pub(crate) fn too_steep(&self, what: String, degrees: f64, thickness: f64) -> TooSteep {
        let span = self.machine.towers.map_or(thickness, |towers| towers.span);
        let needs = span / libm::cos((degrees + SPARE).min(89.0).to_radians()) - span;
        TooSteep {
            what,
            degrees,
            tilt: Some(self.max_tilt).filter(|&limit| limit < degrees + SPARE),
            growth: self
                .machine
                .most_growth()
                .filter(|&most| most < needs)
                .map(|most| [needs, most]),
        }
    }
}

impl fmt::Display for TooSteep {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let TooSteep { what, degrees, tilt, growth } = self;
        write!(out, "{what} needs the wire to lean {degrees:.1} degrees")?;
        let mut flags = Vec::new();
        if let Some(limit) = tilt {
            write!(out, ", and the tilt limit is {limit}")?;
            flags.push(format!("--max-tilt {}", (degrees + SPARE).ceil()));
        }
        if let Some([needs, most]) = growth {
            write!(
                out,
                ", so that it gets {needs:.0} mm longer, and its growth is limited to {most:.0} mm"
            )?;
            flags.push(format!("--max-growth {}", needs.ceil()));
        }
        write!(
            out,
            "; give {} if the machine can do that, or give the panel less taper or twist",
            flags.join(" ")
        )
    }
}
