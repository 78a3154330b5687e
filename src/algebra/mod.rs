//! Polynomials, matrices and operators over Q and prime fields.
