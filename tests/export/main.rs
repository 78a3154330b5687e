//! Tests of `export`. Those in `coq.rs` run `coqc`, and so are ignored unless asked for.
#![cfg(feature = "prover")]

mod command;
mod coq;
mod text;

use std::fs;
use std::path::Path;

use holocert::checker::Limits;
use holocert::{ExportError, export_coq};

/// The certificates of the gallery that are not covered, and what the refusal names.
const NOT_COVERED: [(&str, &str); 4] = [
    ("bezout", "step 1 (Identity)"),
    ("binet", "step 1 (Induction)"),
    ("stirling-powers", "the definition of s"),
    ("ternary-trees", "the definition of a"),
];

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn gallery() -> Vec<String> {
    let paths = fs::read_dir(root().join("certificates"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let certificates = paths.filter(|path| path.extension().is_some_and(|ending| ending == "ron"));
    certificates
        .map(|path| path.file_stem().unwrap().to_str().unwrap().to_string())
        .collect()
}

fn covered() -> Vec<String> {
    let mut names = gallery();
    names.retain(|name| NOT_COVERED.iter().all(|(other, _)| other != name));
    names
}

fn certificate(name: &str) -> String {
    fs::read_to_string(root().join(format!("certificates/{name}.ron"))).unwrap()
}

fn export(certificate: &str) -> Result<String, ExportError> {
    export_coq(certificate, Limits::default()).map(|proof| proof.text)
}

/// The certificate that `prove` writes.
fn decided(given: &str, claim: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let output = command::holocert(
        folder.path(),
        &["prove", "--given", given, claim, "-o", "proof.ron"],
    );
    fs::read_to_string(folder.path().join("proof.ron"))
        .unwrap_or_else(|_| panic!("{claim}: {output:?}"))
}

/// A given and a claim for each part of the export that the gallery does not reach. Model-labelled.
const BEYOND_THE_GALLERY: [(&str, &str); 11] = [
    (
        "",
        "sum(fun=0..n, binomial(n, fun)*end^fun*lia^(n - fun)) = (end + lia)^n for n >= 0, all end, lia",
    ),
    (
        "A''(x) = x*A(x); a(0) = 1; a(1) = 0",
        "(n + 3)*(n + 2)*a(n + 3) = a(n)",
    ),
    (
        "C(x) = 1 + x*C(x)^2; c(0) = 1; A(x) = C(x/(1 + x))/(1 + x)",
        "(n + 1)*a(n) = (n - 1)*(2*a(n - 1) + 3*a(n - 2)) for n >= 2",
    ),
    (
        "",
        "(n + 1)*LegendreP(n + 1, t) = (2*n + 1)*t*LegendreP(n, t) - n*LegendreP(n - 1, t) for n >= 1, all t",
    ),
    ("", "product(k=1..n, 2*k - 1)*(2*n)!! = (2*n)!"),
    ("", "sum(k=0..n, floor(k/2)) = floor(n^2/4)"),
    ("", "sum(k=0..n, 1/(k^2 + 3*k + 2)) = (n + 1)/(n + 2)"),
    (
        "",
        "sum(k=0..n, binomial(r, k)*binomial(s, n - k)) = binomial(r + s, n) + binomial(n, 3)*(r - s) for n >= 0, all r, s",
    ),
    (
        "a(n) = 6*binomial(2*n, n)/((n + 1)*(n + 2)*(n + 3))",
        "a(n) is integer",
    ),
    (
        "f(n) = n + 1",
        "sum(k=0..n, (r^3 - 1)*r^(3*k))/f(n) = (r^(3*n + 3) - 1)/(n + 1) for n >= 0, all r",
    ),
    ("a(n) = 2^n - 5*floor(2^n/5)", "a(n + 2) = a(n)"),
];
