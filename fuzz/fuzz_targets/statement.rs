//! Any text as `given|claim`, with each proof that needs no witness. What is proved must print as
//! text that reads back to itself, and must hold when evaluated.
#![no_main]

use holocert::checker::Verdict;
use holocert_fuzz::{certificate, check_briefly, confirm};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if text.contains('"') {
        return;
    }
    let (given, claim) = text.split_once('|').unwrap_or(("", text));
    let using = if given.is_empty() { "" } else { r#""a""# };
    let closure = format!(r#"Closure(shows: "the claim", using: [{using}], period: 1)"#);
    for step in ["Identity", &closure] {
        let Ok(theorem) = check_briefly(&certificate(given, claim, Verdict::Proved, step)) else {
            continue;
        };
        match check_briefly(&certificate(
            &theorem.given(),
            &theorem.claim(),
            Verdict::Proved,
            step,
        )) {
            Ok(again) => assert_eq!(again.to_string(), theorem.to_string()),
            Err(rejection) => assert!(rejection.is_past_limit(), "{theorem}\n{rejection}"),
        }
        if step == closure {
            confirm(&theorem);
        }
    }
});
