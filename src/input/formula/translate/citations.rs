//! What A-numbers stand for, and the letters that an entry uses and does not define.

use super::{Form, Mistake, Translator, mistake};
use crate::checker::fault::brief;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::Equation;
use crate::checker::meaning::forms::linear_form;
use crate::input::formula::{functions, tree};

/// The clauses of another entry, with its number after each name: `a` becomes `a108`.
fn renumbered(mut clauses: Vec<Equation>, number: u32) -> Vec<Equation> {
    let sides = |clauses: &mut Vec<Equation>, visit: &mut dyn FnMut(&mut Expr)| {
        clauses
            .iter_mut()
            .flat_map(|clause| [&mut clause.left, &mut clause.right])
            .for_each(|side| tree::each_mut(side, visit));
    };
    if clauses
        .iter()
        .any(|clause| tree::uses(&clause.difference(), "E"))
    {
        // Only `a` has an exponential series, so another sequence gets its terms from an ordinary
        // one.
        sides(&mut clauses, &mut |node| match node {
            Expr::Call(name, _) if name == "E" => *name = "Y".into(),
            _ => {}
        });
        let term = |name, index: &Expr| Expr::call(name, index.clone());
        for clause in &mut clauses {
            if let Expr::Call(name, index) = &clause.left
                && name == "a"
            {
                (clause.left, clause.right) = (
                    term("y", &index[0]),
                    clause.right.clone().over(term("factorial", &index[0])),
                );
            }
        }
        let n = Expr::name("n");
        clauses.push(Equation {
            left: term("a", &n),
            right: term("factorial", &n).times(term("y", &n)),
            from: None,
            on: vec![],
        });
    }
    sides(&mut clauses, &mut |node| match node {
        Expr::Call(name, _) if name.len() == 1 && !"fFlL".contains(name.as_str()) => {
            *name += &number.to_string()
        }
        _ => {}
    });
    clauses
}

impl Translator<'_> {
    /// A sequence or series that the clauses use and do not define.
    pub(super) fn outside_symbol(
        &mut self,
        name: &str,
        argument: &Expr,
        is_series: bool,
    ) -> Result<Expr, Mistake> {
        let customary = match (name, is_series) {
            _ if self.source.entry().is_none() => None,
            ("F", false) => Some(45),
            ("L", false) => Some(32),
            ("C", _) | ("c", true) => Some(108),
            _ => None,
        };
        if let Some(number) = customary {
            self.doubt.get_or_insert(format!(
                "`{name}` is not defined here, and was taken for A{number:06}"
            ));
        }
        let Some(number) = customary.or(functions::a_number(name)) else {
            let is_no_index = !is_series && linear_form(argument).is_none();
            let may_be_factor = self.letters.has(name) || is_no_index;
            let mut message = format!("`{}` is not defined", brief(name));
            if self.source.is_statement() && may_be_factor {
                message += &format!("; for a product, write `{}*(...)`", brief(name));
            }
            return mistake(name, message);
        };
        let known = functions::well_known(number)
            .and_then(|(term, series)| if is_series { series } else { Some(term) });
        if let Some(meaning) = known {
            return Ok(tree::template(meaning, &[argument])?);
        }
        let Some(entry) = self.source.entry() else {
            return mistake(name, format!("`{name}` is not defined"));
        };
        let Some(cited) = (entry.lookup)(number, 1) else {
            return mistake(
                name,
                format!("`{name}` is not among the entries of this run"),
            );
        };
        self.add_support(renumbered(cited.clauses, number));
        let letter = if is_series { "A" } else { "a" };
        Ok(Expr::call(&format!("{letter}{number}"), argument.clone()))
    }

    /// In an entry, a place in its own table or in one that it cites.
    pub(super) fn table_entry(
        &mut self,
        name: &str,
        indices: &[Expr],
    ) -> Result<Option<Expr>, Mistake> {
        let Some(entry) = self.source.entry() else {
            return Ok(None);
        };
        let (table, form) = match functions::a_number(name) {
            _ if self.key(name) == "a" && entry.form != Form::Sequence => ("a".into(), entry.form),
            Some(number) if let Some(meaning) = functions::well_known_table(number) => {
                return Ok(Some(tree::template(meaning, &Vec::from_iter(indices))?));
            }
            Some(number) if entry.number != Some(number) => {
                let Some(cited) = (entry.lookup)(number, 2) else {
                    return mistake(
                        name,
                        format!("`{name}` is not among the tables of this run"),
                    );
                };
                self.add_support(renumbered(cited.clauses, number));
                (format!("a{number}"), cited.form)
            }
            _ => return Ok(None),
        };
        if form == Form::Triangle {
            self.triangles.insert(table.clone());
        }
        Ok(Some(Expr::Call(table, indices.to_vec())))
    }
}
