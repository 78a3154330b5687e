//! How the time of each algebra tool, and of a far term, grows from one size to ten times that
//! size.
//!
//! `cargo bench --bench growth [-- NAME]` prints a Markdown table. If PARI's `gp` is installed, its
//! time for the larger problem of the same shape stands beside each row that it has a function for.

use std::hint::black_box;
use std::io::Write;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use holocert::algebra::{Action, Dense, Domain, Rational, Sparse, SparseMatrix, dense, sparse};

/// 2^61 - 1 has no long transforms of its own, so it is the slow case.
const PRIME: u64 = (1 << 61) - 1;
const PEER_SECONDS: u32 = 30;

type Job = Box<dyn Fn()>;

struct Row {
    name: &'static str,
    size: usize,
    /// Builds the input, which is not timed.
    prepare: fn(Domain, usize) -> Job,
    /// PARI's input and its timed call, in terms of the size `n` and the helpers in `pari`.
    peer: Option<(&'static str, &'static str)>,
}

fn job<T>(run: impl Fn() -> Result<T, holocert::algebra::Error> + 'static) -> Job {
    Box::new(move || drop(black_box(run().expect("the problem has an answer"))))
}

/// Seeded numbers of `bits` bits.
fn words(count: usize, bits: u32, seed: usize) -> impl Iterator<Item = u64> {
    let step = |state: &u64| {
        Some(
            state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407),
        )
    };
    std::iter::successors(Some(seed as u64), step)
        .skip(2)
        .take(count)
        .map(move |state| state >> (64 - bits))
}

fn numbers(count: usize, seed: usize) -> Dense {
    words(count, 60, seed).map(Rational::from).collect()
}

fn table(rows: usize, columns: usize, seed: usize) -> Vec<Dense> {
    (0..rows)
        .map(|row| numbers(columns, seed * rows + row))
        .collect()
}

/// The identity, and four more entries in each row.
fn matrix(size: usize) -> SparseMatrix {
    let scattered = words(4 * size, 32, 1)
        .zip(numbers(4 * size, 2))
        .enumerate()
        .map(|(k, (j, c))| (k / 4, j as usize % size, c));
    SparseMatrix::new(
        size,
        scattered
            .chain((0..size).map(|i| (i, i, 1.into())))
            .collect(),
    )
    .expect("the entries fit")
}

/// The square of a polynomial with this many terms, which has about half their square.
fn square(terms: usize) -> Sparse {
    let h: Vec<(u64, Rational)> = words(terms, 56, 1).zip(numbers(terms, 2)).collect();
    let mut f = Sparse::new();
    h.iter().for_each(|(i, a)| {
        h.iter()
            .for_each(|(j, b)| *f.entry(i + j).or_default() += a * b)
    });
    f
}

fn product(domain: Domain, action: Action, n: usize) -> Job {
    let (a, b) = (table(n + 1, n + 1, 1), table(n + 1, n + 1, 2));
    job(move || domain.operator_product(action, &a, &b))
}

fn far_term(given: &'static str, index: usize, options: &'static [&str]) -> Job {
    Box::new(move || {
        let mut command = Command::new(env!("CARGO_BIN_EXE_holocert"));
        let output = command
            .args(["terms", "--given", given, "--index", &index.to_string()])
            .args(options)
            .output();
        assert!(output.is_ok_and(|output| output.status.success()));
    })
}

const TRINOMIAL: &str =
    "n*a(n) = (2*n - 1)*a(n - 1) + 3*(n - 1)*a(n - 2) for n >= 2; a(0) = 1; a(1) = 1";
const PARI_TRINOMIAL: &str =
    "M(a, b) = if(a == b, [0, a; 3*a - 3, 2*a - 1], my(m = (a + b)\\2); M(m + 1, b)*M(a, m))";

macro_rules! rows {
    ($($name:literal, $size:literal, |$domain:pat_param, $n:ident| $prepare:expr $(, $input:expr => $call:literal)?;)*) => {
        [$(Row { name: $name, size: $size, prepare: |$domain, $n| $prepare, peer: None$(.or(Some(($input, $call))))? }),*]
    };
}

/// Times a call on inputs that are built beforehand.
macro_rules! timed {
    ($($input:ident = $value:expr),* => $call:expr) => {{
        $(let $input = $value;)*
        job(move || $call)
    }};
}

fn rows() -> impl IntoIterator<Item = Row> {
    rows! {
        "`pade`, type (n, n)", 10_000, |k, n| timed!(f = numbers(2 * n + 1, 1) => k.pade(&f, n, n)),
            "f = P(2*n) + O(x^(2*n + 1))" => "bestapprPade(f)";
        "`hermite-pade`, 4 series, degrees n", 5_000,
            |k, n| timed!(f = table(4, 4 * n + 3, 1) => k.hermite_pade(&f, &[n; 4], 4 * n + 3));
        "`basis`, 4 by 2, order n", 2_000,
            |k, n| timed!(f = Vec::from_iter((0..4).map(|i| table(2, n, i))) => k.approximant_basis(&f, n, &[0; 4]));
        "`reconstruct`, type (n, n)", 10_000,
            |k, n| timed!(b = numbers(2 * n + 1, 1), a = numbers(2 * n + 2, 2) => k.reconstruct(&b, &a, n, n)),
            "f = Mod(P(2*n), P(2*n + 1))" => "bestapprPade(f)";
        "`interpolate`, n points", 10_000, |k, n| timed!(x = numbers(n, 1), y = numbers(n, 2) => k.interpolate(&x, &y)),
            "a = V(n); b = V(n)" => "polinterpolate(a, b)";
        "`evaluate`, degree n at n points", 10_000, |k, n| timed!(f = numbers(n, 1), x = numbers(n, 2) => k.evaluate(&f, &x));
        "`gcd`, degree n", 10_000, |k, n| timed!(a = numbers(n + 1, 1), b = numbers(n, 2) => k.extended_gcd(&a, &b)),
            "a = P(n); b = P(n - 1)" => "gcdext(a, b)";
        "`gcd` over Q, degree n", 20,
            |_, n| timed!(a = numbers(n + 1, 1), b = numbers(n, 2) => Domain::rationals().extended_gcd(&a, &b)),
            "a = lift(P(n)); b = lift(P(n - 1))" => "gcdext(a, b)";
        "`resultant`, degree n in y alone", 10_000, |k, n| timed!(a = table(n + 1, 1, 1), b = table(n + 1, 1, 2) => k.resultant(&a, &b)),
            "a = P(n); b = P(n)" => "polresultant(a, b)";
        "`resultant`, degrees (n, n)", 6,
            |k, n| timed!(a = table(n + 1, n + 1, 1), b = table(n + 1, n + 1, 2) => k.resultant(&a, &b)),
            "[a, b] = vector(2, k, Pol(vector(n + 1, i, subst(P(n), x, y)), x))" => "polresultant(a, b, x)";
        "`composed-sum`, degrees n and 100", 100, |k, n| timed!(a = numbers(n + 1, 1), b = numbers(101, 2) => k.composed_sum(&a, &b));
        "`implicitize`, degree n", 3, |k, n| timed!(c = table(4, n + 1, 1) => k.implicitize([&c[0], &c[1]], [&c[2], &c[3]]));
        "`solve --toeplitz`, n equations", 10_000, |k, n| timed!(t = numbers(2 * n - 1, 1), b = numbers(n, 2) => k.solve_toeplitz(&t, &b));
        "`solve`, n rows of 5 entries", 500, |k, n| timed!(m = matrix(n), b = numbers(n, 3) => k.solve(&m, &b));
        "`minpoly`, n rows of 5 entries", 500, |k, n| timed!(m = matrix(n) => k.minimal_polynomial(&m, None));
        "`root`, n terms in h", 15, |k, n| timed!(f = square(n) => k.root(&f, 2));
        "`decompose`, n terms in h", 15, |k, n| timed!(f = square(n) => k.decompose(&f, Some(2)));
        "`series`, n terms", 20_000, |k, n| timed!(c = [sparse([(1_000_000, -1)]), sparse([]), sparse([(0, 1)])]
            => k.series_solution(&c, &Sparse::new(), &dense([1, 0]), 1_000_002 * n as u64));
        "`operator mul`, Dx, degrees (n, n)", 20, |k, n| product(k, Action::Derivation, n);
        "`operator mul`, Dx, degrees (n, n), modulo 7", 20, |_, n| product(Domain::modulo(7).expect("7 is prime"), Action::Derivation, n);
        "`operator mul`, Dx, degrees (n, n), over Q", 20, |_, n| product(Domain::rationals(), Action::Derivation, n);
        "`operator mul`, Sn, degrees (n, n)", 20, |k, n| product(k, Action::Shift, n);
        "`operator rdiv`, orders 10 and 5, degree n", 100,
            |k, n| timed!(a = table(11, n + 1, 1), b = table(6, n + 1, 2) => k.right_division(Action::Derivation, &a, &b));
        "`operator lclm`, order 5, degree n", 100,
            |k, n| timed!(a = table(6, n + 1, 1), b = table(6, n + 1, 2) => k.lclm(Action::Derivation, &a, &b));
        "`operator gcrd`, order 5, degree n", 100,
            |k, n| timed!(a = table(6, n + 1, 1), b = table(6, n + 1, 2) => k.gcrd(Action::Derivation, &a, &b));
        "`operator symmetric-product`, order 3, degree n", 10,
            |k, n| timed!(a = table(4, n + 1, 1), b = table(4, n + 1, 2) => k.symmetric_product(Action::Derivation, &a, &b));
        "`terms --index n`, central trinomial, exact", 100_000, |_, n| far_term(TRINOMIAL, n, &[]),
            PARI_TRINOMIAL => "Str((M(2, n)*[1, 1]~)[2]/n!)";
        "`terms --index n`, central trinomial, modulo 1009", 100_000, |_, n| far_term(TRINOMIAL, n, &["--mod", "1009"]);
    }
}

/// The best of three runs, or of fewer if they are long.
fn best(job: &Job) -> f64 {
    let (start, mut best) = (Instant::now(), Duration::MAX);
    for _ in (0..3).take_while(|_| start.elapsed().as_secs() < 3) {
        let before = Instant::now();
        job();
        best = best.min(before.elapsed());
    }
    best.as_secs_f64()
}

fn pari(n: usize, (input, call): (&str, &str)) -> Option<String> {
    let script = format!(
        "n = {n};\nV(m) = vector(m, i, Mod(random(2^60), {PRIME}));\nP(d) = Pol(V(d + 1));\n{input};\n\
         t = getwalltime(); r = alarm({PEER_SECONDS}, {call});\n\
         if(type(r) != \"t_ERROR\", printf(\"%.3f\", (getwalltime() - t)/1000.), print(\"over {PEER_SECONDS}\"))\n"
    );
    let mut gp = Command::new("gp")
        .args(["-q", "-f", "-s", "2G"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .ok()?;
    gp.stdin.take()?.write_all(script.as_bytes()).ok()?;
    let printed = String::from_utf8(gp.wait_with_output().ok()?.stdout).ok()?;
    Some(if printed.trim().is_empty() {
        "failed".into()
    } else {
        printed.trim().into()
    })
}

fn main() {
    let filter = std::env::args()
        .skip(1)
        .find(|argument| !argument.starts_with('-'))
        .unwrap_or_default();
    let domain = Domain::modulo(PRIME).expect("2^61 - 1 is prime");
    println!(
        "| Problem | n | Seconds at n | At 10n | Growth | PARI at 10n |\n|---|--:|--:|--:|--:|--:|"
    );
    for Row {
        name,
        size,
        prepare,
        peer,
    } in rows().into_iter().filter(|row| row.name.contains(&filter))
    {
        let [small, large] = [size, 10 * size].map(|n| best(&prepare(domain, n)));
        let peer = peer
            .and_then(|peer| pari(10 * size, peer))
            .unwrap_or_default();
        println!(
            "| {name} | {size} | {small:.4} | {large:.3} | {:.0} | {peer} |",
            large / small
        );
    }
}
