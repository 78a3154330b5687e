//! Results as text, JSON and other formats.

pub mod certificate;
pub mod file;
pub mod record;
