//! The `stl2gcode` program.

fn main() -> std::process::ExitCode {
    stl2gcode::run()
}
