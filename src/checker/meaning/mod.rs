//! What a statement means: values and series, the sequences that definitions force, and where an
//! expression is defined.

pub mod collect;
pub mod definition;
pub mod domain;
pub mod expansion;
pub mod forms;
pub mod functions;
pub mod nonzero;
pub mod occurrences;
pub mod polyhedron;
pub mod region;
pub mod sequences;
pub mod solutions;
pub mod tables;
pub mod truth;
pub mod value;
