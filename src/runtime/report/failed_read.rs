//! The cause of a stream's last error.
#![cfg(not(omit = "stream"))]

use std::io;
use std::sync::Arc;

/// It gives an `io::Error` the traits that a `ParseError` has.
#[derive(Clone, Debug)]
pub(crate) struct FailedRead(pub(crate) Arc<io::Error>);

impl PartialEq for FailedRead {
    fn eq(&self, other: &Self) -> bool {
        self.0.kind() == other.0.kind()
    }
}

impl Eq for FailedRead {}

impl core::panic::UnwindSafe for FailedRead {}

impl core::panic::RefUnwindSafe for FailedRead {}
