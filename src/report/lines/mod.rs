//! Breaks long formulas into lines, between terms wherever that is enough.

pub mod plain;
pub mod typeset;
mod width;

pub use width::width;

#[cfg(test)]
mod tests;
