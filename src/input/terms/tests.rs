use malachite::Integer;
use malachite::base::num::arithmetic::traits::Mod;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::number::{leading_digits, rational, residue};
use super::*;

fn scan(text: &str) -> Result<(Option<i64>, String), String> {
    let terms = Terms::scan(text.to_string(), "input", Limits::default())?;
    Ok((
        terms.offset,
        terms
            .rationals()
            .iter()
            .map(ToString::to_string)
            .collect::<Vec<_>>()
            .join(" "),
    ))
}

#[test]
fn tables_give_their_offset_and_terms() {
    for text in [
        "2 1\n3 -7\n4 1234\n",
        "# comment\n2\t1\n\n3\t-7\n4\t1234",
        "  2   1\n  3  \u{2212}7 # checked\n  4 1234\n",
        "Table of n, a(n) for n = 2..4\nn,a(n)\n2,1\n3,-7\n4,1234\n",
        "sep=;\n\"n\";\"value\"\n\"2\";\"1\"\n;\n\"3\";\"-7\"\n\"4\";\"1234\"\n",
        "2,1,\n3,-7,\n4,1234,\n",
        "2: +1\n3: -7.0\n4: 1234\n...",
        "1,2\n-7,3\n1234,4\n",
        "2.0,1.0,the very first one of them all\n3.0,-7.0,ok\n4.0,1234.0,ok\n",
        "2,1,first\n3,-7\n4,1234,checked twice\n",
        "n,value,ratio\n2,1,\n3,-7,-7\n4,1234,-176.3\n",
        "n,digits,a(n)\n2,1,1\n3,1,-7\n4,4,1234\n",
        "| n | a(n) |\n|---|---|\n| 2 | 1 |\n| 3 | -7 |\n| 4 | 1234 |\n",
        "2 3 4\n1 -7 1234\n",
        "2,3,4\n1,-7,1234\n",
        "n\t2\t3\t4\na(n)\t1\t-7\t1234\n",
        "n: 2, 3, 4, ...\na(n): 1, -7, 1234, ...\n",
        "$n$ & 2 & 3 & 4 \\\\\n\\hline\n$a_n$ & 1 & -7 & 1234 \\\\\n",
        "Out[2]= {{2, 1}, {3,\n -7}, {4, 1234}, ...}",
        "[(2, 1), (3, -7), (4, 1234)]",
        "{2: 1, 3: -7, 4: 1234}",
        "%I A900001\n%S A900001 1,-7,\n%T A900001 1234\n%N A900001 Made up: 5, 6.\n%O A900001 2,2\n",
        "%S A900001 1,7,1234\n%V A900001 1,-7,1234\n%O A900001 2,2\n",
    ] {
        assert_eq!(scan(text), Ok((Some(2), "1 -7 1234".into())), "{text}");
    }
    assert_eq!(scan("-1 5\n0 6/4\n"), Ok((Some(-1), "5 3/2".into())));
}

#[test]
fn lists_have_no_offset() {
    for text in [
        "0,1,-1/2,132",
        "0 1 -1/2 132",
        "0\n1\n-1/2\n132\n",
        "0, 1,\n-1/2, 132, ...",
        "[0; 1; \u{2212}1/2; 132]",
        "terms = {0, 1,\n -1/2, 132, \u{2026}};",
        "A900001 ,0,1,-1/2,132,",
        "Some numbers\n(0, 1, -1/2, 132).",
        "In[3]:= Table[a[n], {n, 0, 3}]\n\nOut[3]= {0, 1, -1/2, 1\\\n>    32}",
        "? vector(4, n, a(n))\n%1 = [0, 1, -1/2, 132]",
        "Out[5]: array([  0,   1,\n   -1/2, 132], dtype=object)",
        "0, 1, -1/2, 1\\\n3\\\n  2",
        "%S A900001 0,1,-1/2,132",
    ] {
        assert_eq!(scan(text), Ok((None, "0 1 -1/2 132".into())), "{text}");
    }
}

#[test]
fn a_wrapped_list_that_counts_is_no_row_of_indices() {
    assert_eq!(scan("1 2 3\n4 5 6"), Ok((None, "1 2 3 4 5 6".into())));
    assert_eq!(
        scan("1, 2, 3,\n5, 8, 13"),
        Ok((None, "1 2 3 5 8 13".into()))
    );
    assert_eq!(scan("1,\n2,\n3,\n4"), Ok((None, "1 2 3 4".into())));
}

#[test]
fn a_heading_tells_two_columns_that_count_apart() {
    assert_eq!(scan("a(n),n\n5,0\n6,1\n7,2"), Ok((Some(0), "5 6 7".into())));
}

#[test]
fn a_mistake_names_its_line_and_cause() {
    for (text, line, cause) in [
        (
            "0 1\n1 1\n3 2\n",
            3,
            "gap in the indices: expected 2, found 3",
        ),
        ("0 1\n1 1\n1 2\n", 3, "out of order"),
        ("n,a\n0,1\n1,1.2E+15\n", 3, "rounded"),
        ("0;1\n1;1,2E+15\n", 2, "rounded"),
        ("0 1\n1 12\n2 1,234\n", 3, "ambiguous"),
        ("1\n12\n1,234\n", 3, "ambiguous"),
        ("1, 12, 1,234", 1, "ambiguous"),
        ("1;2,5;3", 1, "ambiguous"),
        ("0,1\n1,5\n2,\"1,234\"\n", 3, "ambiguous"),
        ("0 1 1\n1 2 4\n2 3 9\n", 1, "two columns"),
        ("0 1\n1\n2 3\n", 2, "two columns"),
        ("1,2,,4", 1, "missing"),
        ("1,2,...,9", 1, "leaves terms out"),
        ("1\n2/0\n", 2, "divides by zero"),
        ("1\n2\nthree\n", 3, "not an integer"),
        ("n,a\nNaN,1\n1,2\n2,3\n", 2, "not an index"),
        ("1\n#DIV/0!\n3\n", 2, "not an integer"),
        ("[1,2,3", 1, "not closed"),
        ("n,a,digits\n0,1,1\n2,5,1\n4,9,1\n", 3, "gap"),
        ("0,1,1\n1,5,1\n2,9,1\n4,7,1\n", 1, "two columns"),
        ("n\n0\n1\n2\n", 2, "empty"),
        (
            "n,a,note\nabout 0,1,ok\n1,1,ok\n2,2,ok\n",
            2,
            "not an index",
        ),
        ("n,0,NaN,2\na,1,1,2\n", 1, "not an index"),
        ("0,\n1,\n2,\n3,\n", 1, "empty"),
        ("0\t\n1\t\n2\t\n", 1, "empty"),
        ("n,a(n)\n0\n1\n2\n", 2, "empty"),
        ("0,1\n1,\n2,\n3,\n", 2, "empty"),
        ("0,1\n1,12\n2,1,234\n", 3, "two columns"),
        ("0,1,1\n1,1.2E+15,16\n2,3,1\n", 1, "two columns"),
        ("0 1 2 3 4\n1 1 2 5\n", 2, "looks like indices"),
        ("{{1, 1}, {2, 4},\n{4, 16}}", 2, "gap"),
        ("{{1, 1}, {2, 4, 6}}", 1, "a pair"),
        ("1\\\n2\nx\n", 3, "not an integer"),
        ("%1 = 1, 2\n%2 = 3, 4", 2, "second output"),
        ("%S A900001 1,2\n%S A900002 1,3\n", 2, "second entry"),
    ] {
        let message = scan(text).unwrap_err();
        assert!(
            message.starts_with(&format!("input, line {line}: ")) && message.contains(cause),
            "{text}: {message}"
        );
    }
}

#[test]
fn residues_need_an_invertible_denominator() {
    let terms = Terms::scan(
        "-1\n1/2\n100000000000000000000000\n".into(),
        "input",
        Limits::default(),
    )
    .unwrap();
    assert_eq!(terms.residues(7), Ok(vec![6, 4, 5]));
    assert_eq!(
        terms.residues(2),
        Err("input, line 2: 2 divides the denominator of 1/2".into())
    );
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn digits_are_counted_as_one_by_one(text in "[0-9]{0,30}[/: é\n]?[0-9]{0,9}") {
        prop_assert_eq!(
            leading_digits(text.as_bytes()),
            text.bytes().take_while(u8::is_ascii_digit).count()
        );
    }

    #[test]
    fn values_and_residues_match_the_library(term in "-?[1-9][0-9]{0,60}") {
        let value: Integer = term.parse().unwrap();
        prop_assert_eq!(rational(&term), Rational::from(&value));
        for prime in [2, 7, (1 << 61) - 1] {
            prop_assert_eq!(
                Integer::from(residue(&term, prime).unwrap()),
                (&value).mod_op(Integer::from(prime))
            );
        }
    }
}

#[test]
fn only_a_term_that_prints_as_it_is_written_is_copied() {
    let text = "12, -7, +3, 007, -0, 0, 4/2, 1/3, 5.0, -010, 123456789012345678901234567890";
    let terms = Terms::scan(text.into(), "the terms", Limits::default()).unwrap();
    let mut copied = vec![];
    for (position, value) in terms.rationals().iter().enumerate() {
        if let Some(printed) = terms.as_printed(position) {
            assert_eq!(printed, value.to_string());
            copied.push(position);
        }
    }
    assert_eq!(copied, [0, 1, 8, 10]);
}
