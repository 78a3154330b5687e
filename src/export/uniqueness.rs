//! That the given has no solution but the one that the file constructs.

use super::Exporter;
use super::conditions::Condition;
use super::definitions::require_earlier;
use super::region::{Bound, Region};
use super::series::coefficients::{Linear, linear_zero};
use super::series::construction::Root;
use super::series::rewrite;
use super::statement::{Role, Statement};
use super::syntax::print::{pattern, spaced};
use super::syntax::script::{Script, tactic};
use super::syntax::term::{Int, Term, Values};
use super::terms::{Place, cover, linear};
use super::theory::{Cited, Construction, Known, SeriesFact, Theory};
use crate::checker::fault::{Result, fail, require};
use crate::checker::meaning::definition::Shape;

/// A term that is 0 at a place, and the proofs of that for our solution and for the other.
type Equation = (Term, [Script; 2]);

/// Another solution of the given, beside ours. Part i of the given is the hypothesis `Own{i}` about
/// ours, and `Other{i}` about the other.
struct Comparison<'a> {
    theory: &'a Theory,
    roles: Vec<&'a Role>,
    /// The sequences of the given, in order. Those before `name` are known to agree.
    sequences: &'a [String],
    name: &'a str,
}

pub fn other(name: &str) -> String {
    format!("other_{name}")
}

impl Exporter {
    /// Writes a lemma for each sequence. Returns the proposition that all agree, and its proof.
    pub fn uniqueness(
        &mut self,
        statement: &Statement,
        sequences: &[String],
    ) -> Result<(String, Script)> {
        let others = spaced(sequences.iter().map(|name| other(name)));
        let numbered = |name: &str| {
            pattern((1..=statement.given.len()).map(|number| format!("{name}{number}")))
        };
        let (mut agreements, mut known) = (vec![], Script::default());
        for name in sequences {
            let roles = statement.given.iter().map(|(role, _)| role).collect();
            let comparison = Comparison {
                theory: &self.theory,
                roles,
                sequences,
                name,
            };
            let (agreement, proof) = comparison.agreement()?;
            let proof = tactic!("intros {others} Given")
                .then(known.clone())
                .then(tactic!(
                    "generalize given_holds, Given; unfold given; intros {} {}",
                    numbered("Own"),
                    numbered("Other")
                ))
                .then(proof);
            self.write(proof.lemma(
                &format!("{name}_unique"),
                &format!("forall {others}, given {others} -> {agreement}"),
            ));
            known.push(tactic!(
                "pose proof ({name}_unique {others} Given) as Same_{name}"
            ));
            agreements.push(format!("({agreement})"));
        }
        let proofs = sequences
            .iter()
            .map(|name| tactic!("exact ({name}_unique {others} Given)"));
        let proof = tactic!("intros {others} Given").then(Script::conjunction(proofs.collect()));
        Ok((
            format!(
                "forall {others}, given {others} -> {}",
                agreements.join(" /\\ ")
            ),
            proof,
        ))
    }
}

impl Comparison<'_> {
    /// The same term about the other solution.
    fn renamed(&self, term: &Term) -> Term {
        match term {
            Term::Sequence(name, arguments) if self.sequences.contains(name) => {
                Term::Sequence(other(name), arguments.clone())
            }
            _ => term.map(&mut |child| self.renamed(child), &Int::clone),
        }
    }

    /// The two hypotheses that have this role.
    fn hypotheses(&self, role: &Role) -> Option<[String; 2]> {
        let number = self.roles.iter().position(|own| *own == role)? + 1;
        Some(["Own", "Other"].map(|side| format!("{side}{number}")))
    }

    fn sequence(&self) -> Term {
        self.theory.names.sequence(self.name)
    }

    fn first(&self) -> Result<i64> {
        let start = self.theory.sequences.start(self.name)?;
        Ok(if self.theory.has_series {
            start.min(0)
        } else {
            start
        })
    }

    fn agreement(&self) -> Result<(String, Script)> {
        let (term, parameters) = (
            self.sequence().at(Int::n()),
            self.theory.parameters_in(&self.sequence()).join(" "),
        );
        let statement = format!(
            "forall n : Z, ({} <= n)%Z -> {} = {term}",
            self.first()?,
            self.renamed(&term)
        );
        let proof = self.proof()?;
        if parameters.is_empty() {
            return Ok((statement, proof));
        }
        Ok((
            format!("forall {parameters} : Qc, {statement}"),
            tactic!("intros {parameters}").then(proof),
        ))
    }

    fn proof(&self) -> Result<Script> {
        let (theory, name) = (self.theory, self.name);
        let (Some(hypotheses), Some(clause)) = (
            self.hypotheses(&Role::Clause(name.into())),
            theory.facts.get(name),
        ) else {
            fail!("{name} is only a list of terms")
        };
        match (clause, &theory.sequences.definition(name)?.shape) {
            (Known::Terms(fact), shape) => {
                let difference = fact.identity.difference();
                require!(
                    theory.restrictions(&difference)?.is_empty(),
                    "the clause of {name} divides by a parameter"
                );
                let shift = if let Shape::Recurrence { shift, .. } = shape {
                    *shift
                } else {
                    0
                };
                let (point, parameters) = (
                    Values::one("n", Int::n().shifted(-shift)),
                    theory.parameters_in(&difference).join(" "),
                );
                self.term_by_term(&|region| {
                    let Some(n) = fact.identity.arguments(region, &point)? else {
                        fail!("the clause of {name} does not hold yet")
                    };
                    let proof = |hypothesis: &String| {
                        tactic!(
                            "refine (difference_zero _ _ ({hypothesis} {parameters} {n} _)); lia"
                        )
                    };
                    Ok((difference.with(&point), hypotheses.each_ref().map(proof)))
                })
            }
            (Known::Series(fact), shape) => {
                let [own, other] = hypotheses;
                let other = SeriesFact {
                    proof: other,
                    left: self.renamed(&fact.left),
                    right: self.renamed(&fact.right),
                };
                match (shape, theory.constructions.get(name)) {
                    (_, Some(Construction::Root(root))) => self.same_root(root, other),
                    (Shape::Ode { .. }, _) => self.same_solution(
                        &SeriesFact {
                            proof: own,
                            ..fact.clone()
                        },
                        &other,
                    ),
                    _ => Ok(tactic!(
                        "change ({} == {name}); rewrite {}, {own}; series_alike",
                        other.left,
                        other.proof
                    )),
                }
            }
            _ => fail!("{name} has no clause"),
        }
    }

    /// At an index where the given states the term.
    fn given_term(&self, n: i64) -> Option<Script> {
        let parameters = self.theory.parameters_in(&self.sequence()).join(" ");
        let same = |[own, other]: [String; 2], arguments: &str| {
            format!("exact (eq_trans ({other} {arguments}) (eq_sym ({own} {arguments})))")
        };
        let at_n = tactic!("replace n with {} by lia", Int::number(n).marked());
        if let Some(hypotheses) = self.hypotheses(&Role::Value(self.name.into(), n)) {
            return Some(at_n.then(Script::of(same(hypotheses, &parameters))));
        }
        if n < self.theory.sequences.start(self.name).ok()? {
            return Some(Script::of(same(
                self.hypotheses(&Role::Before(self.name.into()))?,
                "n ltac:(lia)",
            )));
        }
        // A value of a gives one of e, where a(n) = n!*e(n).
        let value = self
            .hypotheses(&Role::Value("a".into(), n))
            .filter(|_| self.name == "e")?;
        let [own, other] = self.hypotheses(&Role::Clause("a".into()))?;
        Some(
            tactic!("apply (mul_cancel _ _ _ (factorial_nonzero n))")
                .then(tactic!("rewrite <- {own}, <- {other} by lia"))
                .then(at_n)
                .then(Script::of(same(value, ""))),
        )
    }

    /// By induction, from an equation that is linear in term n and has only earlier ones besides.
    fn term_by_term(&self, equation: &dyn Fn(&Region) -> Result<Equation>) -> Result<Script> {
        let first = self.first()?;
        let tail = |region: &Region| self.next_term(region, equation(region)?);
        let head =
            |region: &Region| match region.constant(&Int::n()).and_then(|n| self.given_term(n)) {
                Some(proof) => Ok(proof),
                None => tail(region),
            };
        let region = Region::new(&["n".into()], &[Bound::n_from(first)]);
        Ok(
            tactic!("refine (strong_induction _ _ _); intros n ? Earlier")
                .then(cover::head_and_tail(&region, first, &head, &tail)?),
        )
    }

    fn next_term(&self, region: &Region, (zero, [own, other]): Equation) -> Result<Script> {
        let (sequence, place) = (self.sequence(), Place::new(self.theory, region));
        let is_top = |atom: &Term| match atom {
            Term::At(of, index) => **of == sequence && region.distance(index, &Int::n()) == Some(0),
            _ => false,
        };
        let tops: Vec<Term> = zero.atoms().into_iter().filter(is_top).collect();
        let with_top = |value: &Term| {
            tops.iter()
                .fold(zero.clone(), |term, top| term.replacing(top, value))
        };
        let Some(slope) = linear::slope(&zero, &tops)? else {
            fail!("the clause of {} leaves a term free", self.name)
        };

        let rest = with_top(&Term::number(0));
        require_earlier(region, &rest, &sequence, Some(self.first()?))?;
        let mut conditions = self.theory.conditions(&rest)?;
        conditions.retain(Condition::is_bound);
        Condition::prove_all(&conditions, place, &Values::default(), None)?;

        let earlier = self.sequences.iter().take_while(|name| *name != self.name);
        let known: String = earlier
            .map(|name| format!(" | symmetry; apply Same_{name}; lia"))
            .collect();
        let alike = || tactic!("alike ltac:(first [lia | symmetry; apply Earlier; lia{known}])");
        let (ours, theirs) = (sequence.at(Int::n()), self.renamed(&sequence).at(Int::n()));
        let (first, second) = (with_top(&theirs).argument(), with_top(&ours).argument());
        Ok(tactic!(
            "apply (same_solution {} _ _ {first} {second})",
            slope.argument()
        )
        .by(place.nonzero(&slope)?)
        .by(tactic!("linear_in_one_term"))
        .by(tactic!("transitivity ({})", self.renamed(&zero))
            .by(alike())
            .then(other))
        .by(tactic!("transitivity ({zero})").by(alike()).then(own)))
    }

    /// Of a linear differential equation.
    fn same_solution(&self, own: &SeriesFact, other: &SeriesFact) -> Result<Script> {
        let (own, other) = (
            linear_zero(self.theory, own)?,
            linear_zero(self.theory, other)?,
        );
        let top = own.1.highest_shift(&self.sequence());
        let by_induction = self.term_by_term(&|region| {
            let at = |(_, linear, hypothesis): &(Script, Linear, String)| {
                linear.zero_at(region, Int::n().shifted(-top), hypothesis)
            };
            let ((zero, own), (_, other)) = (at(&own)?, at(&other)?);
            Ok((zero, [own, other]))
        })?;
        Ok(own.0.then(other.0).then(by_induction))
    }

    /// After the given terms, the rest of a root is the one fixed point of a contraction.
    fn same_root(&self, root: &Root, equation: SeriesFact) -> Result<Script> {
        let Root {
            head,
            count,
            scale,
            rest,
            fixed_point,
            arguments,
            expanded,
        } = root;
        let (ours, theirs) = (self.sequence(), self.renamed(&self.sequence()));
        let (gap, their_rest) = (Term::sequence("gap"), Term::sequence("other_rest"));
        let cite = |subject: &Term, proof: &str, left: &Term, right: &Term| Cited {
            subject: subject.clone(),
            fact: SeriesFact {
                proof: proof.into(),
                left: left.clone(),
                right: right.clone(),
            },
        };
        let given =
            |region: &Region| match region.constant(&Int::n()).and_then(|n| self.given_term(n)) {
                Some(proof) => Ok(proof),
                None => fail!("a first term of {} is not given", self.name),
            };
        let first_terms = cover::values(
            &Region::new(&["n".into()], &[]),
            "n",
            0..*count as i64,
            &given,
        )?;

        let explicit = Cited {
            subject: ours.clone(),
            fact: expanded.clone(),
        };
        let near = cite(
            &theirs,
            "Gap",
            &theirs,
            &(ours.clone() + Term::X.pow(*count) * gap.clone()),
        );
        let (scaled, split) = (
            scale.clone() * theirs.clone(),
            head.clone() + Term::X.pow(*count) * their_rest.clone(),
        );
        let witness = rest.clone() + scale.clone() * gap;
        let is_split = rewrite::equal(
            self.theory,
            &[near, explicit.clone()],
            &scaled,
            &split.replacing(&their_rest, &witness),
        )?;

        let split = cite(&theirs, "Split", &scaled, &split);
        let (left, right) = (
            fixed_point.left.replacing(rest, &their_rest),
            fixed_point.right.replacing(rest, &their_rest),
        );
        let is_fixed = rewrite::equal(
            self.theory,
            &[
                split.clone(),
                Cited {
                    subject: their_rest.clone(),
                    fact: equation,
                },
            ],
            &left,
            &right,
        )?;
        let same_rest = cite(&their_rest, "SameRest", &their_rest, rest);
        Ok(
            tactic!("destruct (same_head {count} {theirs} {ours}) as [gap Gap]; [lia | |]")
                .by(tactic!("intros n ?").then(first_terms).then(Script::lia()))
                .then(tactic!(
                    "assert (exists {their_rest}, {}) as [{their_rest} Split]",
                    split.fact.statement()
                ))
                .by(tactic!("exists {}", witness.series()).then(is_split))
                .then(tactic!("assert (Fixed : {left} == {right})"))
                .by(is_fixed)
                .then(tactic!(
                    "assert (SameRest : {})",
                    same_rest.fact.statement()
                ))
                .by(tactic!(
                    "refine (Formula.solution_unique {arguments} _ _ Fixed); discriminate"
                ))
                .then(tactic!("change ({theirs} == {ours})"))
                .then(rewrite::equal(
                    self.theory,
                    &[split, same_rest, explicit],
                    &theirs,
                    &ours,
                )?),
        )
    }
}
