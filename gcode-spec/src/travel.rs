//! How far the wire's ends can go.

use serde::{Deserialize, Serialize};

/// The reach of x, y, u and v, in G-code coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Travel {
    /// The least of each; minus infinity where there is no limit.
    pub min: [f64; 4],
    /// The most of each; infinity where there is no limit.
    pub max: [f64; 4],
}
