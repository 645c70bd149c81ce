//! The brick's display: 178 x 128 pixels of 32 bits, which must be mapped rather than written.
//!
//! The crate's `Screen` allocates and converts a whole frame for each update, leaves out blue and
//! brings an image library with it. This one writes only the pixels that change.

use std::convert::Infallible;
use std::fs::File;
use std::os::fd::AsRawFd;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use ev3dev_lang_rust::Attribute;

use super::page::{HEIGHT, Page, WIDTH};

const DEVICE: &str = "/dev/fb0";
const PIXELS: usize = WIDTH * HEIGHT;
const BYTES: usize = PIXELS * size_of::<u32>();

pub(super) struct Screen {
    mapped: *mut u32,
    /// Pages are drawn here first, so that the display never shows half of one.
    frame: Frame,
}

// SAFETY: the mapping belongs to this value alone, and to no one thread.
unsafe impl Send for Screen {}

/// True where a pixel is black.
struct Frame(Vec<bool>);

impl Screen {
    /// `None` unless there is a display, and it is the one of ev3dev-stretch.
    pub(super) fn open() -> Option<Screen> {
        let fact =
            |name| Attribute::from_sys_class("graphics", "fb0", name).ok()?.get::<String>().ok();
        if [fact("virtual_size")?, fact("bits_per_pixel")?, fact("stride")?]
            != ["178,128", "32", "712"]
        {
            return None;
        }
        let device = File::options().read(true).write(true).open(DEVICE).ok()?;
        let (access, file) = (libc::PROT_READ | libc::PROT_WRITE, device.as_raw_fd());
        // SAFETY: asks for a new mapping, and touches no other. It outlives the descriptor.
        let mapped =
            unsafe { libc::mmap(std::ptr::null_mut(), BYTES, access, libc::MAP_SHARED, file, 0) };
        let frame = Frame(vec![false; PIXELS]);
        (mapped != libc::MAP_FAILED).then(|| Screen { mapped: mapped.cast(), frame })
    }

    pub(super) fn show(&mut self, page: &Page) {
        page.draw(&mut self.frame);
        for (index, &black) in self.frame.0.iter().enumerate() {
            let colour = if black { 0 } else { 0x00ff_ffff };
            // SAFETY: the frame and the mapping both hold `PIXELS`.
            unsafe {
                let pixel = self.mapped.add(index);
                if pixel.read_volatile() != colour {
                    pixel.write_volatile(colour);
                }
            }
        }
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        // SAFETY: this is the mapping that `open` made, and nothing else points into it.
        unsafe { libc::munmap(self.mapped.cast(), BYTES) };
    }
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
    const KDSETMODE: u16 = 0x4B3A;
    // SAFETY: the request takes a plain number, and fails harmlessly on anything but a console.
    unsafe { libc::ioctl(libc::STDIN_FILENO, KDSETMODE.into(), libc::c_ulong::from(on)) };
}
