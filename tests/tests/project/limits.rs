//! A job that is far too large is refused by name, before any work is done on it.

use end_to_end::Bench;
use samples::cuboid;

#[test]
fn a_plan_of_too_many_layers_is_refused_even_in_several_stacks() {
    let bench = Bench::new(&cuboid([100.0, 100.0, 2002.0]));
    let layers = vec!["2"; 1001].join(", ");
    let stack = |name, more| {
        format!("[[stack]]\nname = '{name}'\nalong = '+z'\n{more}layers = [{layers}]\n")
    };
    let stacks = stack("top", "root = 0\n") + &stack("body", "");
    bench.put("plan.toml", format!("format = 1\nscale = 1\nstock = [2]\n{stacks}"));
    bench.compiler("model.stl --plan plan.toml").refused("2002 layers, and the limit is 2000");
}

#[test]
fn a_model_that_is_made_a_giant_by_a_slip_of_units_is_refused() {
    let bench = Bench::new(&cuboid([600.0, 90.0, 70.0]));
    let line = "model.stl --units in --stock 20,30,50 --machine generic";
    bench.compiler(line).refused("--accept size");
    bench.compiler(&format!("{line} --accept size")).refused("where the limit is 500");
}

#[test]
fn a_block_that_is_too_low_is_blamed_on_the_stock() {
    let bench = Bench::new(&cuboid([100.0, 80.0, 300.0]));
    let stack = "[[stack]]\nname = 'body'\nalong = '+z'\nlayers = [300]";
    bench.put("plan.toml", format!("format = 1\nscale = 1\nstock = [20]\nsplit = false\n{stack}"));
    let line = "model.stl --plan plan.toml --machine generic --sheet 600x300";
    bench.compiler(line).refused("add thicker foam to the stock");
}
