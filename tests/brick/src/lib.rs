//! A fake EV3 for the ARM build of `gcode-runner`, which runs on it unchanged under `qemu-arm`.
//!
//! In a mount namespace of its own, the program sees:
//!
//! | Path | What is behind it |
//! |---|---|
//! | `/sys/class` | FUSE: the kernel's rules for motors, and the simulation's model, in real time |
//! | `/dev/input/by-path/platform-gpio_keys-event` | a pipe of input events |
//! | `/dev/fb0` | a file, which is read back as text by matching glyphs |
//! | `/boot/flash`, `$HOME` | folders |
//!
//! It is started and ended as Brickman and `brickrun` do it.
//!
//! It needs `make brick`, `qemu-arm`, `unshare`, `setpriv` and `/dev/fuse`.
#![cfg(target_os = "linux")]

mod brick;
mod hardware;
mod lcd;
mod lights;
#[path = "../../../gcode-runner/src/sim/motor.rs"]
mod motor;
mod old_kernel;
mod runner;
mod sysfs;

pub use brick::{Brick, Button};
pub use hardware::{Hardware, Tacho};
pub use lights::{Colour, Lights};
pub use runner::{Runner, arm_program};
