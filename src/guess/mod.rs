//! From terms to a candidate equation.
