//! Turns a shortage of memory into an error and status 1, where Rust would abort, and asks for
//! large blocks in large pages.
//!
//! It belongs to the program and not to the library, whose users may have an allocator of their
//! own. A job is written only once it is whole in memory, so the previous one is still there.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};

const MESSAGE: &str = "error: there is not enough memory to go on; export the model with fewer \
    facets, cut fewer --layers at a time, or close other programs\n";

/// In bytes, on the usual processors. A block of twice this holds a whole one wherever it begins.
const LARGE_PAGE: usize = 2 << 20;

pub(crate) struct Reporting;

// SAFETY: every call goes to the system's allocator unchanged, and nothing here unwinds.
unsafe impl GlobalAlloc for Reporting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

fn granted(block: *mut u8, size: usize) -> *mut u8 {
    if block.is_null() {
        give_up();
    }
    if size >= 2 * LARGE_PAGE {
        ask_for_large_pages(block, size);
    }
    block
}

/// A large mesh is read all over, and large pages save a few percent of its job's time.
#[cfg(target_os = "linux")]
#[cold]
fn ask_for_large_pages(block: *mut u8, size: usize) {
    let before = block.addr().next_multiple_of(LARGE_PAGE) - block.addr();
    let length = (size - before) / LARGE_PAGE * LARGE_PAGE;
    // SAFETY: the pages lie within the block. The advice changes no byte, and may be refused.
    unsafe { libc::madvise(block.add(before).cast(), length, libc::MADV_HUGEPAGE) };
}

#[cfg(not(target_os = "linux"))]
fn ask_for_large_pages(_block: *mut u8, _size: usize) {}

/// Allocates nothing.
#[cold]
fn give_up() -> ! {
    static SAID: AtomicBool = AtomicBool::new(false);
    // Another thread that runs out meanwhile waits here, or finds it said.
    let mut stderr = io::stderr().lock();
    if !SAID.swap(true, Ordering::Relaxed) {
        let _ = stderr.write_all(MESSAGE.as_bytes());
    }
    std::process::exit(1)
}
