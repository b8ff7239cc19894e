//! The native part of the Python package. Questions come in as JSON, and answers go out as the JSON of the command line.
//!
//! `higman/_native.pyi` describes this module to Python, and the rest of that folder gives it the form that users see.

mod build;
mod errors;
mod input;
#[path = "../../src/bin/higman/memory.rs"]
mod memory;
#[path = "../../src/bin/higman/parser_memory.rs"]
mod parser_memory;
mod question;
mod regular;
mod worker;

#[global_allocator]
static ALLOCATOR: memory::Allocator<std::alloc::System> = memory::Allocator(std::alloc::System);

/// A thread that is no worker gets the null pointer, since the process is the interpreter's.
fn without_memory() {}

#[pyo3::pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::build::scheme_text;
    #[pymodule_export]
    use crate::input::{Input, load, split};
    #[pymodule_export]
    use crate::question::{Reply, ask};
    #[pymodule_export]
    use crate::regular::Regular;

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        crate::parser_memory::install();
        module.add("VERSION", env!("CARGO_PKG_VERSION"))
    }
}
