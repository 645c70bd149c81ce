//! A fake EV3 for the ARM build of `gcode-runner`, which runs on it unchanged under `qemu-arm`.
//!
//! In a mount namespace of its own, the program sees:
//!
//! | Path | What is behind it |
//! |---|---|
//! | `/sys/class` | FUSE: the kernel's rules for motors, and the simulation's model |
//! | `/dev/input/by-path/platform-gpio_keys-event` | a pipe of input events |
//! | `/dev/fb0` | a file, which is read back as text by matching glyphs |
//! | `/boot/flash`, `$HOME` | folders |
//! | `beep` | a script that counts its calls |
//! | the time | the brick's own `clock`, which the test moves on |
//!
//! It is started and ended as Brickman and `brickrun` do it.
//!
//! It needs `make brick`, the example `timekeeper`, `qemu-arm` 7, `unshare`, `setpriv` and `/dev/fuse`.
#![cfg(target_os = "linux")]

mod brick;
mod clock;
mod hardware;
mod lcd;
mod lights;
#[path = "../../../gcode-runner/src/sim/motor.rs"]
mod motor;
mod old_kernel;
mod runner;
mod sysfs;

pub use brick::{Brick, Button};
pub use clock::{AWAY, CLOCK_SOCKET, GUEST};
pub use hardware::{Hardware, Tacho};
pub use lights::{Colour, Lights};
pub use runner::{Runner, arm_program, plugin};
