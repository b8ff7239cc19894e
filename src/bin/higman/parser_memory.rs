//! Lets the parser of OCaml, which is written in C, fail to allocate as Rust code does. By itself it would abort the process.
//!
//! The Python package compiles this file too. `memory::checked` does not return from a failure on a worker.

#![allow(unsafe_code)]

use std::ffi::c_void;

use crate::memory::checked;

unsafe extern "C" {
    fn malloc(size: usize) -> *mut c_void;
    fn calloc(count: usize, size: usize) -> *mut c_void;
    fn realloc(block: *mut c_void, size: usize) -> *mut c_void;
}

/// Call this before any worker is started.
pub fn install() {
    // SAFETY: no other thread parses yet. The blocks still come from the C library, so its `free` stays right for them.
    unsafe { higman::front::set_parser_allocator(Some(allocate), Some(allocate_zeroed), Some(reallocate), None) }
}

// A block of no bytes may be null without any failure, so none is asked for.

unsafe extern "C" fn allocate(size: usize) -> *mut c_void {
    checked(unsafe { malloc(size.max(1)) }.cast()).cast()
}

unsafe extern "C" fn allocate_zeroed(count: usize, size: usize) -> *mut c_void {
    checked(unsafe { calloc(count.max(1), size.max(1)) }.cast()).cast()
}

unsafe extern "C" fn reallocate(block: *mut c_void, size: usize) -> *mut c_void {
    checked(unsafe { realloc(block, size.max(1)) }.cast()).cast()
}
