//! Turns a failed allocation, as under `ulimit -v`, into a limit like any other.
//!
//! Rust aborts when an allocation fails. Here the worker sleeps for ever instead, and the supervisor answers for it.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::report::Exit;

static EXHAUSTED: AtomicBool = AtomicBool::new(false);

thread_local! {
    static IS_WORKER: Cell<bool> = const { Cell::new(false) };
}

pub struct Allocator;

/// Says that the supervisor can answer for this thread.
pub fn mark_worker() {
    IS_WORKER.set(true);
    // A stack that cannot be grown is reported by a panic.
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if panic.location().is_some_and(|place| place.file().contains("stacker")) {
            starve();
        }
        report(panic);
    }));
}

pub fn is_exhausted() -> bool {
    EXHAUSTED.load(Ordering::Relaxed)
}

#[cold]
pub fn starve() -> ! {
    EXHAUSTED.store(true, Ordering::Relaxed);
    while IS_WORKER.get() {
        std::thread::sleep(Duration::MAX);
    }
    let _ = std::io::stderr().write_all(b"undecided: the memory limit was reached\n");
    std::process::exit(Exit::Limit as i32)
}

pub fn checked(block: *mut u8) -> *mut u8 {
    if block.is_null() { starve() } else { block }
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
