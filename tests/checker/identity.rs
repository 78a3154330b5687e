//! Identities between polynomials, operators and matrices.

use crate::table::{each_row, outcome, unless_accepted, unless_rejected};

#[test]
fn accepts_true_identities() {
    let table = "
        - | (x + y)^2 = x^2 + 2*x*y + y^2; 0^0 = 1; (x - x)^0 = 1
        F = 1/2 + x/3; G2 = F^2 | 36*G2 = 9 + 12*x + 4*x^2
        H = x^9223372036854775808 + 1 | H^2 = x^18446744073709551616 + 2*x^9223372036854775808 + 1
        - | (x + y + 2)^205891132094649 = x^205891132094649 + y^205891132094649 + 2 mod 3
        - | 1/3 = 5; 1/(-3) = 2; -1 = 6; 2^7 = 2 mod 7
        - | 1/3 = 1 mod 2
        F = 1 + x + x^2 | (1 - x)*F = 1 mod x^3
        F = 1 + x + x^2 | (1 + 6*x)*F = 1 mod 7, x^3
        A = 1 + x + x^2/2 + x^3/6 | diff(A, x, 1) = A mod x^3
        - | Dx*x = x*Dx + 1; Dx^3*x^2 = x^2*Dx^3 + 6*x*Dx^2 + 6*Dx; (x*Dx)^2 = x^2*Dx^2 + x*Dx
        - | Sn^2*(n^2*Sn + n^7) = (n + 2)^2*Sn^3 + (n + 2)^7*Sn^2
        - | (Sn - 1)*(Sn + 1) = Sn^2 - 1
        - | (x*Dx)^3 = x^3*Dx^3 + x*Dx mod 3
        G = t^5 - t; H = t + 1 | G(H) = H^5 - H; G(1/2) = -15/32; G(0) = 0
        G = x^2 + 1 | G(x*Dx)*x = x^3*Dx^2 + 3*x^2*Dx + 2*x; G(x - y) = (x - y)^2 + 1
        M = [[1, 2], [3, 4]] | M*[5, 6] = [17, 39]; [[5, 6]]*M = [[23, 34]]; (M + 1)*[1, 0] = [2, 3]
        M = unit(1, 2) + 3*unit(2, 1); P = x^2 - 3 | P(M)*[1, 5] = 0; M*x = [[0, x], [3*x, 0]]
        - | [[1, 1], [0, 1]]^2 = [[1, 0], [0, 1]] mod 2
    ";
    each_row(table, |[given, claim]| {
        unless_accepted(outcome(given, claim, "Identity"))
    });
}

#[test]
fn rejects_each_failed_hypothesis_for_its_reason() {
    let table = "
        - | x = x; (x + 1)^2 = x^2 + 1 | sides of (x + 1)^2 = x^2 + 1 differ
        - | x^7 = x mod 7 | differ
        - | 2^8 = 2^1 mod 7 | differ
        - | (1 - x)*(1 + x) = 1 mod x^3 | differ
        - | Dx*x = x*Dx | differ
        - | Sn*n = n*Sn | differ
        - | (x*Dx)^3 = x^3*Dx^3 mod 3 | differ
        - | (x^3 + 1)^2 = x^6 + 1 mod 3 | differ
        - | unit(1, 2)*unit(2, 1) = unit(2, 1)*unit(1, 2) | differ
        - | unit(1, 1) = 1 | differ
        - | x is integer | a list of equations
        - | n = n for n >= 2 | no range
        F = n for n >= 2 | F = n | no range
        - | 2*3 = 0 mod 6 | 6 is not a prime
        - | 0 = 1 mod 1 | 1 is not a prime
        - | 0 = 0 mod 18446744073709551629 | not a prime below 2^64
        - | x = x mod 5, 7 | the moduli must be
        - | x = x mod x^2, 7 | the moduli must be
        - | n = 0 mod x^1 | the moduli must be
        - | x = x mod x^2 + 1 | the moduli must be
        F = 1; F = 2 | F = 2 | F is defined twice
        F = F + 1 | 0 = 0 | F is neither defined
        a(n) = n | n = n | a(n) is not a name
        A(x) = x | A(x) = x | A(x) is not a name
        exp = 1 + x | exp(x) = 1 + x | exp is not a capital letter
        x = 1 | x = 1 | x is not a capital letter
        Dx = 1 | Dx = 1 | Dx is not a capital letter
        - | x*n = n*x | n is neither defined nor a variable that goes with x
        - | Sn*x = x*Sn | Sn is neither defined
        - | Dx*x^2 = 0 mod x^1 | Dx is not allowed modulo a power of x
        F = x^2 | F(x) = 0 mod x^2 | substitution is not allowed
        F = x*y | F(1) = y | F is not a polynomial in x alone
        F = x*Dx | F(1) = Dx | F is not a polynomial in x alone
        - | diff(x*Dx, x, 1) = Dx | diff does not apply to an operator
        - | diff(x*y, y, 1) = y | has no meaning
        - | x/x = 1 | not a nonzero constant
        - | 0/(n - n) = 0 | not a nonzero constant
        - | 7/7 = 1 mod 7 | not a nonzero constant
        - | (x^2)^(1/2) = x | 1/2 is not a whole number
        - | 2^n = 2^n | n is not a whole number
        - | A(x) = A(x) | A(x) has no meaning
        - | sum(k=0..1, k) = 1 | has no meaning
        - | unit(0, 0) = 1 | numbered from 1
        - | [[[1]]] = [1] | an entry of a matrix is a matrix
    ";
    each_row(table, |[given, claim, reason]| {
        unless_rejected(outcome(given, claim, "Identity"), reason)
    });
}

#[test]
fn refuses_what_is_past_a_limit() {
    let table = "
        x^340282366920938463463374607431768211456 = 1 | more than 128 bits
        (x^18446744073709551616)^18446744073709551616 = 1 | more than 120 bits
        (x^1208925819614629174706176)^2305843009213693951 = 1 mod 2305843009213693951 | more than 120 bits
    ";
    each_row(table, |[claim, reason]| {
        unless_rejected(outcome("", claim, "Identity"), reason)
    });
}

#[test]
fn a_statement_with_another_reading_holds_in_that_too() {
    crate::table::accepts(
        "- | 3*n^2 + n^3 = 0 mod n^2 | Identity \n - | x^2/2 = 0 mod x^2 | Identity",
    );
    crate::table::rejects(
        "
        - | (n*(n + 1)/2)^2 = 0 mod n^2 | Identity | which is no congruence
        - | t^2/2 = 0 mod t^2 | Identity | which is no congruence
        - | diff(x, x, 0) = x | Identity | the order of a derivative must be positive
        ",
    );
}
