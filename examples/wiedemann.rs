//! How often does one random projection in Wiedemann's method find the whole minimal polynomial of
//! a vector?
//!
//! `cargo run --release --example wiedemann -- FOLDER` measures this for sparse n by n matrices
//! over F_q, and writes `wiedemann.csv` and `wiedemann.svg`. A projection fails when it is a root
//! of a polynomial whose degree is that of the minimal polynomial, so it succeeds with probability
//! at least 1 - deg/q.

use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;

use holocert::algebra::{Domain, Rational, SparseMatrix};

const PRIMES: [u64; 10] = [2, 3, 5, 11, 23, 47, 101, 211, 503, 1009];
const SIZES: [(usize, &str); 3] = [(4, "#0072b2"), (16, "#d55e00"), (64, "#009e73")];
const ENTRIES_IN_A_ROW: usize = 4;
const TRIALS: u32 = 1000;

/// A linear congruential generator, so that every run gives the same files.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: u64) -> u64 {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        ((self.0 >> 32) * bound) >> 32
    }

    fn vector(&mut self, q: u64, n: usize) -> Vec<Rational> {
        (0..n).map(|_| self.below(q).into()).collect()
    }
}

/// Averages over the trials.
struct Measurement {
    q: u64,
    n: usize,
    degree: f64,
    success: f64,
    bound: f64,
}

fn measure(q: u64, n: usize, random: &mut Random) -> Result<Measurement, Box<dyn Error>> {
    let (field, mut successes, mut degrees, mut bounds) = (Domain::modulo(q)?, 0, 0.0, 0.0);
    for _ in 0..TRIALS {
        let entry = |k| {
            (
                k / ENTRIES_IN_A_ROW,
                random.below(n as u64) as usize,
                random.below(q).into(),
            )
        };
        let matrix = SparseMatrix::new(n, (0..n * ENTRIES_IN_A_ROW).map(entry).collect())?;
        let (vector, projection) = (random.vector(q, n), random.vector(q, n));
        let minimal = field.minimal_polynomial(&matrix, Some(&vector))?;
        successes += u32::from(
            field.projected_minimal_polynomial(&matrix, &vector, &projection)? == minimal,
        );
        let degree = (minimal.len() - 1) as f64;
        degrees += degree;
        bounds += f64::max(0.0, 1.0 - degree / q as f64);
    }
    let trials = f64::from(TRIALS);
    Ok(Measurement {
        q,
        n,
        degree: degrees / trials,
        success: f64::from(successes) / trials,
        bound: bounds / trials,
    })
}

fn csv(measurements: &[Measurement]) -> String {
    let row = |m: &Measurement| {
        format!(
            "{},{},{TRIALS},{:.2},{:.3},{:.3}\n",
            m.q, m.n, m.degree, m.success, m.bound
        )
    };
    measurements.iter().fold(
        "q,n,trials,mean_degree,success,bound\n".into(),
        |text, m| text + &row(m),
    )
}

fn svg(measurements: &[Measurement]) -> Result<String, std::fmt::Error> {
    let (x, y) = (
        |q: u64| 10.0 + 60.0 * (q as f64).log2(),
        |share: f64| 340.0 - 300.0 * share,
    );
    let mut svg = String::new();
    writeln!(
        svg,
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 390" font-family="sans-serif" font-size="13">"#
    )?;
    writeln!(svg, r#"<rect width="640" height="390" fill="white"/>"#)?;
    writeln!(
        svg,
        r#"<text x="70" y="22">Success of one projection (solid) and the bound 1 - deg/q (dashed)</text>"#
    )?;
    for share in [0.0, 0.25, 0.5, 0.75, 1.0] {
        writeln!(svg, r##"<path d="M70 {}H610" stroke="#ddd"/>"##, y(share))?;
        writeln!(
            svg,
            r#"<text x="60" y="{}" text-anchor="end">{share}</text>"#,
            y(share) + 4.0
        )?;
    }
    for q in PRIMES {
        writeln!(
            svg,
            r#"<text x="{:.0}" y="360" text-anchor="middle">{q}</text>"#,
            x(q)
        )?;
    }
    writeln!(
        svg,
        r#"<text x="340" y="382" text-anchor="middle">q, the size of the field</text>"#
    )?;
    for ((n, colour), legend) in SIZES.into_iter().zip([285, 305, 325]) {
        let line = |share: fn(&Measurement) -> f64| {
            let points = measurements
                .iter()
                .filter(|m| m.n == n)
                .map(|m| format!("{:.1},{:.1}", x(m.q), y(share(m))));
            format!(
                r#"polyline points="{}" fill="none" stroke="{colour}" stroke-width="2""#,
                Vec::from_iter(points).join(" ")
            )
        };
        writeln!(
            svg,
            r#"<{}/><{} stroke-dasharray="5 4"/>"#,
            line(|m| m.success),
            line(|m| m.bound)
        )?;
        writeln!(
            svg,
            r#"<text x="550" y="{legend}" fill="{colour}">n = {n}</text>"#
        )?;
    }
    Ok(svg + "</svg>\n")
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = std::env::args_os()
        .nth(1)
        .filter(|argument| !argument.as_encoded_bytes().starts_with(b"-"));
    let folder = PathBuf::from(folder.ok_or("name a folder for wiedemann.csv and wiedemann.svg")?);
    std::fs::create_dir_all(&folder)?;
    let mut random = Random(1);
    let cases = SIZES.into_iter().flat_map(|(n, _)| PRIMES.map(|q| (q, n)));
    let measurements = cases
        .map(|(q, n)| measure(q, n, &mut random))
        .collect::<Result<Vec<_>, _>>()?;
    std::fs::write(folder.join("wiedemann.csv"), csv(&measurements))?;
    std::fs::write(folder.join("wiedemann.svg"), svg(&measurements)?)?;
    print!("{}", csv(&measurements));
    Ok(())
}
