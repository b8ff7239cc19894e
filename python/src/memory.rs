//! Keeps a failed allocation, as under `ulimit -v`, from aborting the interpreter.
//!
//! An allocator may not unwind. So a worker that gets no memory sleeps for ever, and its caller reports a limit.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

static STARVED: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static IS_WORKER: Cell<bool> = const { Cell::new(false) };
}

pub struct Allocator;

/// Says that another thread can answer for this one.
pub fn mark_worker() {
    IS_WORKER.set(true);
}

/// How many workers have gone to sleep.
pub fn starved() -> usize {
    STARVED.load(Ordering::Relaxed)
}

/// The physical memory of the whole process, in bytes.
pub fn used() -> u64 {
    memory_stats::memory_stats().map_or(0, |used| used.physical_mem as u64)
}

/// Does not return to a worker that has got no block.
pub fn checked(block: *mut u8) -> *mut u8 {
    if block.is_null() && IS_WORKER.get() {
        STARVED.fetch_add(1, Ordering::Relaxed);
        loop {
            std::thread::sleep(Duration::MAX);
        }
    }
    block
}

// SAFETY: every call goes to `System` unchanged, and either returns its result or does not return. None unwinds.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        checked(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
