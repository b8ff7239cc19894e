//! Turns a failed allocation, as under `ulimit -v`, into a limit like any other. The Python package has this file too.
//!
//! Rust aborts when an allocation fails, and an allocator may not unwind. So a worker that gets no memory sleeps for ever, and
//! its watchdog answers for it.

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use higman::front::Starvation;

static STARVED: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static IS_WORKER: Cell<bool> = const { Cell::new(false) };
}

pub const STARVATION: Starvation = Starvation { mark_worker: || IS_WORKER.set(true), starved };

/// Another allocator, with that way to fail.
pub struct Allocator<A>(pub A);

/// How many workers have gone to sleep.
pub fn starved() -> usize {
    STARVED.load(Ordering::Relaxed)
}

/// Does not return to a worker. What becomes of any other thread is for the front end to say.
#[cold]
pub fn starve() {
    if IS_WORKER.get() {
        STARVED.fetch_add(1, Ordering::Relaxed);
        loop {
            std::thread::sleep(Duration::MAX);
        }
    }
    crate::without_memory();
}

pub fn checked(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        starve();
    }
    block
}

// SAFETY: every call goes to the inner allocator unchanged, and either returns its result or does not return. None unwinds.
#[allow(unsafe_code)]
unsafe impl<A: GlobalAlloc> GlobalAlloc for Allocator<A> {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { self.0.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { self.0.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        checked(unsafe { self.0.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { self.0.dealloc(block, layout) }
    }
}
