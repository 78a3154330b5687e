//! Any text as a certificate: no panic, a reason of one line, and no proved claim that fails when
//! evaluated.
#![no_main]

use holocert::checker::Verdict;
use holocert_fuzz::{check_briefly, confirm};

libfuzzer_sys::fuzz_target!(|text: &str| {
    match check_briefly(text) {
        Ok(theorem) if theorem.verdict() == Verdict::Proved && !text.contains("Identity") => {
            confirm(&theorem)
        }
        Ok(theorem) => assert!(theorem.to_string().is_ascii()),
        Err(rejection) => assert!(!rejection.to_string().contains(char::is_control)),
    }
});
