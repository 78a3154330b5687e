//! What can be written: the trees of statements, their text, and the file that holds a proof.

pub mod angle;
pub mod certificate;
pub mod expr;
pub mod file;
pub mod parse;
pub mod print;
pub mod statement;
