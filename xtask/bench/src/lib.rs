//! What is compared with what. The `time` and `memory` programs measure the same races.

#[cfg(feature = "antlr")]
mod antlr_inputs;
#[cfg(all(feature = "antlr", has_antlr_generator))]
mod antlr_peer;
#[cfg(any(feature = "antlr", feature = "context-free"))]
mod forms;
pub mod groups;
#[cfg(feature = "values")]
pub mod home_made;
pub mod inputs;
pub mod ours;
#[cfg(feature = "values")]
pub mod peers;
#[cfg(feature = "streams")]
mod protocols;
#[cfg(feature = "context-free")]
mod queries;
pub mod race;
#[cfg(feature = "short")]
pub mod short;
pub mod slips;
#[cfg(feature = "streams")]
pub mod traffic;
#[cfg(feature = "values")]
pub mod values;
#[cfg(any(feature = "javascript", feature = "rust"))]
mod walk;
