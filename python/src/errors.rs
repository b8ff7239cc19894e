//! From the library's errors to the package's exceptions.

use higman::Error;
use higman::front::Spelling;
use pyo3::prelude::*;
use serde::de::DeserializeOwned;

pyo3::import_exception!(higman._errors, InputError);
pyo3::import_exception!(higman._errors, InternalError);
pyo3::import_exception!(higman._errors, LimitError);

pub fn raised(error: Error) -> PyErr {
    let message = Spelling::Python.message(&error.to_string());
    match &error {
        Error::Syntax(fault) => InputError::new_err((message, fault.line, fault.column)),
        Error::Limit(_) | Error::TooLarge(_) => LimitError::new_err(message),
        _ => InputError::new_err(message),
    }
}

/// Data that the Python side wrote. A fault in it comes from a user's argument, who has no use for its place in the JSON.
pub fn decoded<T: DeserializeOwned>(json: &str) -> PyResult<T> {
    serde_json::from_str(json).map_err(|error| {
        let message = error.to_string();
        InputError::new_err(message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause).to_owned())
    })
}
