//! Terms made from a known equation, which must be found again.

use malachite::base::num::arithmetic::traits::{BinomialCoefficient, Mod, Pow};
use malachite::{Integer, Natural, Rational};

use super::{Random, certified, command, guess, list, next, parsed, piped};

fn polynomials(random: &mut Random, count: usize, degree: usize) -> Vec<Vec<i64>> {
    (0..count)
        .map(|_| (0..=degree).map(|_| random.digit()).collect())
        .collect()
}

/// The leading coefficient is positive for every n, and has the full degree.
pub fn recurrent(random: &mut Random, order: usize, degree: usize, count: usize) -> Vec<Rational> {
    let rows = polynomials(random, order + 1, degree);
    let mut terms: Vec<Rational> = (0..order).map(|_| random.digit().into()).collect();
    for n in 0..count - order {
        let at = |row: &[i64]| Rational::from(row.iter().fold(0, |value, c| value * n as i64 + c));
        let sum: Rational = rows
            .iter()
            .zip(&terms[n..])
            .map(|(row, term)| at(row) * term)
            .sum();
        terms.push(sum / at(&rows[order].iter().map(|c| c.abs()).collect::<Vec<_>>()));
    }
    terms
}

/// The series with y = x*P(x, y).
pub fn algebraic(random: &mut Random, order: usize, degree: usize, count: usize) -> Vec<Rational> {
    let rows = polynomials(random, order + 1, degree - 1);
    let mut powers = vec![vec![Integer::from(0); count]; order + 1];
    powers[0][0] = 1.into();
    for n in 1..count {
        let part = |(row, power): (&Vec<i64>, &Vec<Integer>)| {
            row.iter()
                .zip(power[..n].iter().rev())
                .map(|(&c, term)| Integer::from(c) * term)
                .sum::<Integer>()
        };
        powers[1][n] = rows.iter().zip(&powers).map(part).sum();
        for j in 2..=order {
            powers[j][n] = (0..=n).map(|k| &powers[1][k] * &powers[j - 1][n - k]).sum();
        }
    }
    powers[1].iter().map(Rational::from).collect()
}

fn binomial_powers(exponent: u64, count: u64) -> Vec<Natural> {
    (0..count)
        .map(|n| {
            (0..=n)
                .map(|k| {
                    Natural::binomial_coefficient(Natural::from(n), Natural::from(k)).pow(exponent)
                })
                .sum()
        })
        .collect()
}

#[test]
fn planted_equations_survive_offsets_and_interlacing() {
    let mut random = Random(4);
    for round in 0..96 {
        let (order, degree) = (2 + random.below(2) as usize, 1 + random.below(2) as usize);
        let (kind, terms) = match round % 4 {
            0 => ("rational", recurrent(&mut random, 3 * order, 0, 40)),
            1 => ("algebraic", algebraic(&mut random, order, degree, 45)),
            2 => ("ode", recurrent(&mut random, order, degree, 45)),
            _ => ("recurrence", recurrent(&mut random, order, degree, 30)),
        };
        let (step, zeros, offset) = (
            1 + random.below(3) as usize,
            random.below(4) as usize,
            random.below(6) as i64 - 2,
        );
        let mut spread = vec![Rational::from(0); zeros + step * terms.len()];
        spread[zeros..]
            .iter_mut()
            .step_by(step)
            .zip(terms)
            .for_each(|(to, term)| *to = term);
        let (given, rest) = spread.split_at(spread.len() - 3);
        let answer = certified(&list(given), &format!("--kind {kind} --offset {offset}"));
        assert_eq!(next(&answer), list(rest), "round {round}: {answer}");
    }
}

#[test]
fn every_kind_is_found_modulo_a_prime() {
    let mut random = Random(5);
    for prime in [2u64, 3, 1009, 998_244_353, (1 << 62) - 57] {
        let terms = algebraic(&mut random, 2, 2, 103);
        let residue = |term: &Rational| {
            Integer::try_from(term)
                .unwrap()
                .mod_op(Integer::from(prime))
        };
        let residues: Vec<Integer> = terms.iter().map(residue).collect();
        for kind in ["algebraic", "ode", "recurrence"]
            .iter()
            .take(if prime > 100 { 3 } else { 1 })
        {
            let answer = certified(
                &list(&terms[..100]),
                &format!("--kind {kind} --mod {prime}"),
            );
            assert_eq!(next(&answer), list(&residues[100..]), "{answer}");
        }
    }
}

#[test]
fn long_shift_registers_are_found() {
    let mut random = Random(6);
    for prime in [2, 49 * (1 << 54) + 1, (1 << 60) - 93] {
        let mut terms: Vec<u64> = (0..1279).map(|_| random.below(prime)).collect();
        (0..1403).for_each(|n| terms.push((terms[n] + terms[n + 418]) % prime));
        let (given, rest) = terms.split_at(terms.len() - 3);
        let answer = guess(&list(given), &format!("--mod {prime}"));
        assert_eq!(
            (answer["order"].as_u64(), next(&answer)),
            (Some(1279), list(rest))
        );
    }
}

#[test]
fn a_minimal_recurrence_is_found_from_fewer_terms_than_it_has_unknowns() {
    // Order 5 and degree 41 make 252 unknowns.
    let terms = binomial_powers(10, 213);
    let answer = certified(&list(&terms[..210]), "--kind recurrence");
    assert_eq!(
        (answer["order"].as_u64(), answer["degree"].as_u64()),
        (Some(5), Some(41))
    );
    assert_eq!(next(&answer), list(&terms[210..]));
}

#[test]
fn answers_do_not_depend_on_threads_or_instructions() {
    let terms = list(&binomial_powers(8, 400));
    for flags in [
        "--kind recurrence",
        "--kind ode",
        "--kind ode --mod 1152921504606846883",
    ] {
        let answers = [("portable", 1), ("avx2", 3), ("any", 2)].map(|(instructions, threads)| {
            let mut command = command("-", &format!("{flags} --json --threads {threads}"));
            command.env("HOLOCERT_SIMD", instructions);
            parsed(&piped(command, &terms))
        });
        assert_eq!(answers[0]["verdict"], "consistent");
        assert!(
            answers[0] == answers[1] && answers[0] == answers[2],
            "{flags}"
        );
    }
}
