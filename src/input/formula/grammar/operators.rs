//! Expressions: operators, products written side by side, and brackets.

use malachite::base::num::arithmetic::traits::Pow;
use malachite::{Natural, Rational};

use super::names::{is_infinity, is_symbol};
use super::token::Kind;
use super::{Parsed, Parser, Style, ellipsis, is_among, latex, rounding};
use crate::checker::cost;
use crate::checker::language::expr::{Expr, Range};
use crate::checker::limits::{self, NESTING};
use crate::input::formula::{functions, tree};
use crate::input::greek;

impl Parser<'_, '_> {
    pub(super) fn sum(&mut self) -> Parsed {
        let start = self.position;
        let mut terms = vec![self.term()?];
        while let "+" | "-" = self.peek() {
            let term = if self.at_ellipsis("+") {
                Expr::Sum(self.ellipsis(&mut terms, Self::product)?)
            } else {
                self.further_term()?
            };
            terms.push(term);
            self.within("the length of a sum", terms.len())?;
        }
        let end = self.position;
        // Where an operand is due, `mod` is the function.
        let follows_operand =
            |at: usize| at > start && !is_among(&self.tokens[at - 1].text, "+ - * /");
        if terms.len() > 1
            && let Some(word) = self
                .outer_positions(start)
                .take_while(|at| *at < end)
                .find(|at| self.tokens[*at].text == "mod" && follows_operand(*at))
        {
            return Err(self.error_at(
                word,
                "`mod` may apply to one term or to the whole sum; add brackets",
            ));
        }
        Ok(Expr::total(terms))
    }

    fn at_ellipsis(&self, operator: &str) -> bool {
        self.style.is_entry()
            && [self.peek(), self.ahead(1), self.ahead(2)] == [operator, "...", operator]
    }

    /// Only an entry has the terms to confirm what the dots stand for.
    fn ellipsis(
        &mut self,
        shown: &mut Vec<Expr>,
        operand: fn(&mut Self) -> Parsed,
    ) -> Parsed<Box<Range>> {
        let dots = self.position + 1;
        self.position += 3;
        let last = operand(self)?;
        self.note_doubt("what `...` stands for was guessed");
        ellipsis::range(shown, &last)
            .ok_or_else(|| self.error_at(dots, "it is not clear what `...` stands for"))
    }

    /// A product with the signs before it.
    pub(super) fn term(&mut self) -> Parsed {
        self.term_after("+")
    }

    /// A term with the `+` or `-` that joins it to the one before.
    pub(super) fn further_term(&mut self) -> Parsed {
        let operator = self.advance();
        self.term_after(&operator)
    }

    fn term_after(&mut self, operator: &str) -> Parsed {
        let mut has_own_minus = self.signs();
        let product = self.factors(&mut has_own_minus)?;
        let negative = has_own_minus != (operator == "-");
        Ok(if negative { product.negated() } else { product })
    }

    fn signs(&mut self) -> bool {
        let mut negative = false;
        while let "+" | "-" = self.peek() {
            negative ^= self.advance() == "-";
        }
        negative
    }

    fn within(&self, what: &str, length: usize) -> Parsed<()> {
        limits::within(what, length as u64, limits::TERMS)
            .map_err(|fault| self.error_at(self.position, fault.message))
    }

    pub(super) fn product(&mut self) -> Parsed {
        self.factors(&mut false)
    }

    /// A product. A quotient or a remainder takes in the minus before it: `-n//2` is `(-n)//2`.
    fn factors(&mut self, has_minus: &mut bool) -> Parsed {
        let mut factors = vec![self.power()?];
        let outer_depth = self.depth;
        loop {
            if self.at_ellipsis("*") {
                let range = self.ellipsis(&mut factors, Self::power)?;
                factors.push(Expr::Product(range));
            } else if self.take("*") {
                factors.push(self.signed_power()?);
            } else if self.take("/") {
                factors.push(Expr::inverted(self.divisor()?));
            } else if let "mod" | "%" | "\\" = self.peek() {
                self.descend()?;
                let mut dividend = Expr::product_of(factors);
                if std::mem::take(has_minus) {
                    dividend = dividend.negated();
                }
                factors = vec![self.division_of(dividend)?];
            } else if self.at_factor() {
                if matches!(factors.last(), Some(Expr::Number(_))) && self.ahead(1) == "!" {
                    self.note_doubt("a factorial like 2n! may be meant as (2n)!");
                }
                if matches!(factors.last(), Some(Expr::Number(_))) && self.at_plain_fraction() {
                    self.ambiguity("a number before a fraction may be a mixed number")?;
                }
                factors.push(self.power()?);
            } else {
                self.depth = outer_depth;
                return Ok(Expr::product_of(factors));
            }
            self.within("the length of a product", factors.len())?;
        }
    }

    /// Whether `\frac{1}{2}` or the like follows.
    fn at_plain_fraction(&self) -> bool {
        let is_number = |distance| {
            self.token_at(self.position + distance).kind == Kind::Number
                && self.ahead(distance + 1) == "}"
        };
        self.peek() == latex::FRACTION && is_number(2) && is_number(5)
    }

    pub(super) fn divisor(&mut self) -> Parsed {
        const DOUBT: &str = "a/bc may mean a/(b*c) or (a/b)*c";
        let mut factors = vec![self.signed_power()?];
        let is_before_root = matches!(factors[0], Expr::Number(_))
            && self.peek() == "*"
            && self.ahead(1).eq_ignore_ascii_case("sqrt")
            && self.token_at(self.position + 3).kind == Kind::Number
            && self.ahead(4) == ")";
        if self.style.is_entry()
            && is_before_root
            && self.fork("a/2*sqrt(2) may mean a/(2*sqrt(2))")
        {
            self.advance();
            factors.push(self.power()?);
        }
        // Mathematica prints `1/2 x` for (1/2)*x. In LaTeX a space means nothing.
        if self.at_factor()
            && if self.token().spaced && !self.is_latex {
                self.fork(DOUBT)
            } else {
                self.ambiguity(DOUBT)?
            }
        {
            while self.at_factor() {
                factors.push(self.power()?);
            }
        }
        Ok(Expr::product_of(factors))
    }

    /// Whether a factor follows with no sign of multiplication before it.
    pub(super) fn at_factor(&mut self) -> bool {
        let word = self.peek();
        match self.token().kind {
            Kind::Number => {
                self.ahead(1) == "^"
                    || matches!(
                        self.token_at(self.position - 1).text.as_str(),
                        ")" | "]" | "}" | "!"
                    )
            }
            Kind::Word if word == "choose" && self.token().spaced => false,
            Kind::Word if self.style == Style::Expression => word != "mod",
            Kind::Word if self.at_latex_function() => true,
            Kind::Word => {
                let is_called = matches!(self.ahead(1), "(" | "[" | "{" | "_");
                let is_applied = is_called && !self.token_at(self.position + 1).spaced;
                let is_known = functions::is_function(word)
                    && (is_called || self.ahead(1) == "^" || word == "sqrt");
                let is_letter = is_symbol(word) || self.style.is_typed() && greek::is_name(word);
                let is_pi = word == "Pi" || word == "pi" && self.style.is_typed();
                (is_letter || is_applied || is_known || is_pi) && !self.at_range()
            }
            _ => word == "\u{230A}" || self.at_bracket() && !self.at_remark() && !self.at_range(),
        }
    }

    fn signed_power(&mut self) -> Parsed {
        let negative = self.signs();
        let power = self.power()?;
        Ok(if negative { power.negated() } else { power })
    }

    pub(super) fn descend(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > NESTING {
            return Err(self.error_at(
                self.position,
                format!("nesting is past the limit of {NESTING} levels"),
            ));
        }
        Ok(())
    }

    pub(super) fn power(&mut self) -> Parsed {
        self.descend()?;
        let primary = self.primary()?;
        let is_own = tree::head(&primary).is_some_and(|name| {
            let is_series = name.starts_with(char::is_uppercase) || self.names.is_defined(name);
            !functions::is_function(name) && (is_series || matches!(primary, Expr::Call(..)))
        });
        if is_own && self.style.is_typed() && self.at_order() {
            let message = "`^{(r)}` may be a derivative, an order or a power; write diff(f, x, r), \
                or leave out the round brackets";
            return Err(self.error_at(self.position, message));
        }
        let mut expr = self.factorials(primary)?;
        if self.take("^") {
            let exponent = self.exponent(&expr)?;
            // Mathematica's E^x is exp(x), but in E^2 it is the exponential series.
            let is_letter =
                self.names.is_bound("e") || self.names.is_free("e") && !self.style.is_entry();
            let is_euler = expr == Expr::name("e") && !is_letter
                || expr == Expr::name("E") && tree::constant(&exponent).is_none();
            expr = if is_euler && self.style != Style::Expression {
                Expr::call("exp", exponent)
            } else {
                expr.power(exponent)
            };
        }
        self.depth -= 1;
        Ok(expr)
    }

    fn factorials(&mut self, expr: Expr) -> Parsed {
        if !self.take("!") {
            return Ok(expr);
        }
        let name = if !self.token().spaced && self.take("!") {
            "double_factorial"
        } else {
            "factorial"
        };
        if self.peek() == "!" {
            return Err(self.error_at(
                self.position,
                "only n! and n!! are known; write a product, or add brackets",
            ));
        }
        Ok(Expr::call(name, expr))
    }

    fn exponent(&mut self, base: &Expr) -> Parsed {
        let is_number = self.token().kind == Kind::Number;
        if self.peek() == "1" && self.ahead(1) == "/" {
            self.note_doubt("an exponent like ^1/2 may be meant as ^(1/2)");
        }
        let end = self.after(self.position);
        if self.peek() == "{" && self.token_at(end).text == "!" {
            let message = "`!` may apply to the exponent or to the power; add brackets";
            return Err(self.error_at(end, message));
        }
        let is_name = self.token().kind == Kind::Word;
        let exponent = self.signed_power()?;
        if self.style == Style::Expression || self.token().spaced {
            return Ok(exponent);
        }
        if is_name && self.peek() == "(" {
            self.note_doubt("a bracket straight after an exponent may belong to it");
        }
        let is_index = |name: &str| ["n", "k"].contains(&name);
        let may_continue =
            is_number && is_index(self.peek()) && !tree::head(base).is_some_and(is_index);
        if may_continue && self.ambiguity("b^2n may mean b^(2*n) or (b^2)*n")? {
            return Ok(exponent.times(self.power()?));
        }
        Ok(exponent)
    }

    pub(super) fn primary(&mut self) -> Parsed {
        match self.token().kind {
            Kind::Number => self.number(),
            Kind::Word if is_infinity(self.peek()) && self.style != Style::Expression => {
                self.advance();
                Ok(Expr::name(super::INFINITY))
            }
            Kind::Word => self.named(),
            _ if self.at_coefficient() => self.coefficient(),
            _ if self.peek() == "|" && self.style.is_entry() => self.absolute_value(),
            _ if self.at_coefficient_in_several() => Err(self.error_at(
                self.position,
                "a coefficient is taken in one variable, as in [x^(2*n)] f",
            )),
            _ if self.at_bracket() || self.peek() == "\u{230A}" => self.bracket(),
            _ => self.unexpected("a number, a name or `(`"),
        }
    }

    fn absolute_value(&mut self) -> Parsed {
        self.advance();
        let inner = self.sum()?;
        self.expect("|")?;
        Ok(Expr::call("abs", inner))
    }

    fn number(&mut self) -> Parsed {
        let start = self.position;
        let text = self.advance();
        let bits = 4 * text.len() as u64;
        limits::charge(cost::product(bits, bits))
            .map_err(|fault| self.error_at(start, fault.message))?;
        let (whole, decimals) = text.split_once('.').unwrap_or((&text, ""));
        let is_scientific = !self.token().spaced
            && self.peek().starts_with(['e', 'E'])
            && self.peek().len() > 1
            && is_symbol(self.peek());
        if is_scientific
            || decimals.len() > 3
            || !decimals.is_empty() && matches!(self.peek(), "..." | "e" | "E")
        {
            return Err(self.error_at(
                start,
                "this number looks rounded; write an integer or a fraction",
            ));
        }
        let digits: Natural = format!("{whole}{decimals}")
            .parse()
            .map_err(|()| self.error_at(start, "expected a number"))?;
        if decimals.is_empty() {
            return Ok(Expr::Number(digits));
        }
        self.note_doubt("a decimal may be rounded");
        Ok(Expr::constant(Rational::from_naturals(
            digits,
            Natural::from(10u32).pow(decimals.len() as u64),
        )))
    }

    fn bracket(&mut self) -> Parsed {
        if self.style == Style::Expression && self.peek() != "(" && self.group_has_comma() {
            return self.list();
        }
        let open = self.position;
        let bracket = self.advance();
        let mut inner = self.sum()?;
        if self.take("choose") {
            inner = Expr::Call("binomial".into(), vec![inner, self.sum()?]);
        } else if self.take("\\brace") {
            inner = Expr::Call("stirling2".into(), vec![inner, self.sum()?]);
        } else if self.take("\\over") {
            inner = inner.over(self.sum()?);
        }
        self.close(open)?;
        let is_subscript = open > 0 && self.tokens[open - 1].text == "_";
        if self.style.is_typed() && bracket == "(" && self.peek() == "_" && !is_subscript {
            let message = "(r)_n may be a rising or a falling factorial; write pochhammer(r, n) or \
                falling_factorial(r, n)";
            return Err(self.error_at(self.position, message));
        }
        let is_quotient =
            matches!(tree::factors(&inner).last(), Some(Expr::Inverse(_))) && !inner.mentions("x");
        let may_be_floor = bracket == "[" && is_quotient && rounding::is_linear_quotient(&inner);
        if may_be_floor && self.style.is_typed() {
            let message = "square brackets round a quotient may mean its floor; write floor(...) \
                or (...)";
            return Err(self.error_at(open, message));
        }
        let is_floor = bracket == "["
            && is_quotient
            && self.fork("square brackets round a quotient may mean its floor");
        Ok(if is_floor || bracket == "\u{230A}" {
            Expr::call("floor", inner)
        } else {
            inner
        })
    }

    /// An expression, or a list in square brackets or braces that stands alone.
    pub(super) fn argument(&mut self) -> Parsed {
        let stands_alone = matches!(
            self.token_at(self.after(self.position)).text.as_str(),
            "," | ";" | ")" | "]" | "}" | ""
        );
        if matches!(self.peek(), "[" | "{") && stands_alone {
            self.list()
        } else {
            self.sum()
        }
    }

    pub(super) fn list(&mut self) -> Parsed {
        self.descend()?;
        let open = self.position;
        self.advance();
        let mut items = vec![];
        while !matches!(self.peek(), ")" | "]" | "}") && (items.is_empty() || self.take(",")) {
            items.push(self.argument()?);
        }
        self.close(open)?;
        self.depth -= 1;
        Ok(Expr::List(items))
    }
}
