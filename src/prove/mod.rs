//! From a statement to a certificate.
