//! The `stl2gcode` program.

mod allocator;

#[global_allocator]
static ALLOCATOR: allocator::Reporting = allocator::Reporting;

fn main() -> std::process::ExitCode {
    stl2gcode::run()
}
