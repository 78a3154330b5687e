//! One file for each family of rules.

pub(crate) mod identity;
