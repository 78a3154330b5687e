//! Many claims at once.
