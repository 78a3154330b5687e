//! Any text as a list of terms or a b-file.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| holocert::fuzzing::terms(text));
