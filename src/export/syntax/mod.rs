//! Coq's terms, statements and scripts as trees and text. No mathematics.

mod integer;
pub mod names;
pub mod print;
pub mod script;
pub mod term;
pub mod translate;
