//! The wire's loops for a finished part, on another cutter than it was made for.

use super::offset::Offsetter;
use super::steady::steadied;
use crate::job::{Cutter, PLAIN, Workspace};
use crate::ruled::{Loop, Part, Shape, longest_lean, tracks};

/// Ways to follow the part's surface, which stays as it is, from the closest on. In the later ones
/// the wire bridges the creases that it cannot enter, and leaves a little foam there.
pub(crate) fn wires<'a>(
    part: &'a Part,
    cutter: &'a Cutter,
    workspace: &'a Workspace,
    cover: bool,
) -> impl Iterator<Item = Shape> + 'a {
    // As far as it leant before, since the part's place has room for that.
    let reach = longest_lean(&part.wire).max(longest_lean(part.loops())).min(workspace.reach);
    let fitted = Offsetter::new(cutter, workspace.thickness, reach);
    let [own, other] =
        if part.is_exact { [fitted.exact(), fitted] } else { [fitted, fitted.exact()] };
    let whole = [own, other].into_iter().map(|offsetter| offsetter.wire(&part.body));
    let bridged =
        [true, cover].into_iter().filter_map(move |cover| fitted.followed(&part.body, cover));
    (whole.chain(bridged.map(|(_, wire)| wire)))
        .filter(|wire| wire.len() == part.loops().len() && follows(wire, part, cutter))
        .map(move |wire| steadied(&wire, cutter, workspace, reach, cover))
}

/// Whether it passes so near all of the part's earlier wire that it leaves no plain difference.
fn follows(wire: &[Loop], part: &Part, cutter: &Cutter) -> bool {
    let reach = PLAIN + cutter.kerf.widest() / 2.0;
    [0.25, 0.5, 0.75].into_iter().all(|level| {
        let way = tracks(wire, level);
        part.wire.iter().flatten().all(|ruling| way.nearest(ruling.at(level), reach).is_some())
    })
}
