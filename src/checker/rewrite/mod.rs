//! Rewrites expressions as rational functions of a variable and of atoms, so that an identity can
//! be multiplied out.
//!
//! An atom stands for a quantity that is not taken apart, such as n! or exp(x). Nothing assumes
//! that atoms are independent: a fraction that comes out as zero is zero, and any other shows
//! nothing.

pub mod atoms;
pub mod cited;
pub mod floors;
pub mod hypergeometric;
pub mod in_n;
pub mod in_x;
