//! Results as text, JSON and other formats.

pub mod certificate;
pub mod document;
pub mod equation;
pub mod explain;
pub mod file;
pub mod finding;
pub mod html;
pub mod junit;
mod latex;
pub mod markup;
mod mathml;
pub mod record;
pub mod summary;
pub mod syntax;
pub mod tidy;
