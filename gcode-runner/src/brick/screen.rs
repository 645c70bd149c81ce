//! The brick's display: 178 x 128 pixels of 32 bits, which must be mapped rather than written.
//!
//! The crate's `Screen` allocates and converts a whole frame for each update, leaves out blue and
//! brings an image library with it. This one writes only the pixels that change.

use std::convert::Infallible;
use std::fs::File;
use std::io::{self, stdin};
use std::os::fd::AsRawFd;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use ev3dev_lang_rust::Attribute;
use memmap2::{MmapMut, MmapOptions};

use super::page::{HEIGHT, Page, WIDTH};
use crate::fault::Fault;

const DEVICE: &str = "/dev/fb0";
const PIXELS: usize = WIDTH * HEIGHT;
const BYTES: usize = PIXELS * size_of::<u32>();

pub(super) struct Screen {
    mapped: MmapMut,
    /// Pages are drawn here first, so that the display never shows half of one.
    frame: Frame,
}

/// True where a pixel is black.
struct Frame(Vec<bool>);

impl Screen {
    /// Without it, nothing could ask for the wire to be switched.
    pub(super) fn open() -> Result<Screen, Fault> {
        let mapped = map().map_err(|error| {
            let message = format!("the screen cannot be used ({error})");
            Fault::new(message, "run as user robot, on ev3dev-stretch").in_file(DEVICE)
        })?;
        Ok(Screen { mapped, frame: Frame(vec![false; PIXELS]) })
    }

    pub(super) fn show(&mut self, page: &Page) {
        page.draw(&mut self.frame);
        for (pixel, &black) in self.mapped.as_chunks_mut().0.iter_mut().zip(&self.frame.0) {
            let colour = if black { [0; 4] } else { [0xff, 0xff, 0xff, 0] };
            if *pixel != colour {
                *pixel = colour;
            }
        }
    }
}

fn map() -> io::Result<MmapMut> {
    let fact = |name| Attribute::from_sys_class("graphics", "fb0", name).ok()?.get::<String>().ok();
    let facts =
        ["virtual_size", "bits_per_pixel", "stride"].map(|name| fact(name).unwrap_or_default());
    if facts != ["178,128", "32", "712"] {
        return Err(io::Error::other("it does not have 178 x 128 pixels of 32 bits"));
    }
    let device = File::options().read(true).write(true).open(DEVICE)?;
    // SAFETY: the device never shrinks, and whatever another program draws there is only pixels.
    unsafe { MmapOptions::new().len(BYTES).map_mut(&device) }
}

impl OriginDimensions for Frame {
    fn size(&self) -> Size {
        Size::new(WIDTH as u32, HEIGHT as u32)
    }
}

impl DrawTarget for Frame {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        let bounds = self.bounding_box();
        for Pixel(at, colour) in pixels.into_iter().filter(|pixel| bounds.contains(pixel.0)) {
            self.0[at.y as usize * WIDTH + at.x as usize] = colour.is_on();
        }
        Ok(())
    }

    fn fill_solid(&mut self, area: &Rectangle, colour: BinaryColor) -> Result<(), Infallible> {
        let area = area.intersection(&self.bounding_box());
        for y in area.rows() {
            let left = y as usize * WIDTH + area.top_left.x as usize;
            self.0[left..left + area.size.width as usize].fill(colour.is_on());
        }
        Ok(())
    }
}

/// While this lives, the text console does not print its cursor and the buttons' codes over ours.
///
/// It acts only when standard input is that console, as under `brickrun`, which also puts the
/// console back however the program ends.
pub(super) struct QuietConsole;

impl QuietConsole {
    pub(super) fn new() -> QuietConsole {
        set_graphics_mode(true);
        QuietConsole
    }
}

impl Drop for QuietConsole {
    fn drop(&mut self) {
        set_graphics_mode(false);
    }
}

fn set_graphics_mode(on: bool) {
    nix::ioctl_write_int_bad!(kdsetmode, 0x4B3A);
    // SAFETY: the request takes a plain number, and fails harmlessly on anything but a console.
    let _ = unsafe { kdsetmode(stdin().as_raw_fd(), on.into()) };
}
