//! The identity that a tool's answer satisfies, and its certificate.

use super::write;
use crate::algebra::Dense;
use crate::checker::Verdict;
use crate::checker::language::certificate::VERSION;
use crate::checker::language::certificate::{Certificate, Step};
use crate::write::certificate;

/// What the checker's identity rule is asked to confirm.
#[derive(Default)]
pub struct Statement {
    pub given: Vec<String>,
    pub claim: String,
    /// The claim is modulo this power of x.
    pub order: Option<u64>,
}

impl Statement {
    pub fn claiming(claim: impl Into<String>) -> Statement {
        Statement {
            claim: claim.into(),
            ..Statement::default()
        }
    }

    pub fn with(
        mut self,
        name: impl std::fmt::Display,
        value: impl std::fmt::Display,
    ) -> Statement {
        self.given.push(format!("{name} = {value}"));
        self
    }

    pub fn with_polynomials(self, named: &[(&str, Dense)]) -> Statement {
        named.iter().fold(self, |statement, (name, value)| {
            statement.with(name, write::dense(value, "x"))
        })
    }

    pub fn with_tables(self, named: &[(&str, &Vec<Dense>)], inner: &str, outer: &str) -> Statement {
        named.iter().fold(self, |statement, (name, table)| {
            statement.with(name, write::collected(table, inner, outer))
        })
    }

    pub fn modulo_power(self, order: u64) -> Statement {
        Statement {
            order: Some(order),
            ..self
        }
    }

    pub fn certificate(self, prime: Option<u64>) -> String {
        let moduli: Vec<String> = prime
            .map(|p| p.to_string())
            .into_iter()
            .chain(self.order.map(|n| format!("x^{n}")))
            .collect();
        let claim = if moduli.is_empty() {
            self.claim
        } else {
            format!("{} mod {}", self.claim, moduli.join(", "))
        };
        let (given, proof) = (self.given.join("; "), vec![Step::Identity]);
        certificate::text(&Certificate {
            version: VERSION,
            definitions: vec![],
            given,
            claim,
            verdict: Verdict::Proved,
            holds_from: None,
            proof,
        })
    }
}
