//! Any text as a formula that a person typed or published.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| holocert::fuzzing::formula(text));
