//! Results as text, JSON and other formats.

pub mod certificate;
pub mod document;
pub mod equation;
pub mod explain;
pub mod file;
pub mod junit;
mod latex;
pub mod markup;
pub mod record;
pub mod syntax;
