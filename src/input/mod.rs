//! Term files, loose formulas, claims files and OEIS entries.
