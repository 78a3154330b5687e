//! Results as text, JSON and other formats.

pub mod class;
pub mod conjecture;
pub mod decision;
pub mod document;
pub mod explain;
pub mod file;
pub mod finding;
pub mod html;
pub mod junit;
mod latex;
pub mod lines;
pub mod markup;
mod mathml;
pub mod record;
pub mod summary;
pub mod syntax;
pub mod tool;
