use super::*;

fn dense(text: &str) -> Result<String, String> {
    let matrix = read(&format!("%%MatrixMarket matrix {text}"), "m.mtx")?;
    let mut rows = vec![vec![Rational::default(); matrix.columns]; matrix.rows];
    matrix
        .entries
        .into_iter()
        .for_each(|(i, j, value)| rows[i][j] += value);
    Ok(format!("{rows:?}"))
}

#[test]
fn reads_every_layout_exactly() {
    for (text, expected) in [
        (
            "coordinate real general\n% note\n\n2 2 3\n1 2 1.5e-1\n2 1 +2\n2 1 -1/3\n",
            "[[0, 3/20], [5/3, 0]]",
        ),
        (
            "Coordinate Pattern Symmetric\n2 2 2\n1 1\n2\t1",
            "[[1, 1], [1, 0]]",
        ),
        ("array integer general\n2 2\n1\n2\n3\n4", "[[1, 3], [2, 4]]"),
        ("array integer symmetric\n2 2\n1\n2\n3", "[[1, 2], [2, 3]]"),
        ("array integer skew-symmetric\n2 2\n5", "[[0, -5], [5, 0]]"),
    ] {
        assert_eq!(dense(text).as_deref(), Ok(expected));
    }
}

#[test]
fn reads_tables_as_spreadsheets_save_them() {
    let entries = |text| read_table(text, "m.csv").map(|matrix| format!("{:?}", matrix.entries));
    for text in [
        "1 -2\n3 1/4",
        "1 -2; 3 1/4;",
        "\"1\";\"-2\";\n;;\n3.0E+00;0.25;",
        "# note\n1,\u{2212}2\n3,1/4",
    ] {
        assert_eq!(
            entries(text).as_deref(),
            Ok("[(0, 0, 1), (0, 1, -2), (1, 0, 3), (1, 1, 1/4)]")
        );
    }
    assert_eq!(
        entries("1,2\n(3),4"),
        Err("m.csv, line 2: `(3)` is not a number".into())
    );
    assert_eq!(
        entries("1,2\n3,,4"),
        Err("m.csv, line 2: `` is not a number".into())
    );
}

#[test]
fn names_the_line_and_the_cause() {
    for (text, expected) in [
        (
            "coordinate complex general\n1 1 0",
            "line 1: `complex` entries are not read",
        ),
        (
            "coordinate integer general\n2 2",
            "line 2: expected the numbers of rows, columns and entries",
        ),
        (
            "coordinate integer general\n2 2 1\n0 1 5",
            "line 3: the index 0 is not from 1 to 2",
        ),
        (
            "coordinate integer general\n2 2 2\n1 1 5",
            "line 3: the file ends after 1 of the 2 entries",
        ),
        (
            "coordinate integer general\n2 2 1\n1 1 5\n2 2 5",
            "line 4: there are more than the 1 entries",
        ),
        (
            "coordinate real general\n2 2 1\n1 1 1,5",
            "line 3: `1,5` is not a number",
        ),
        (
            "coordinate real general\n2 2 1\n1 1 1/0",
            "line 3: `1/0` is not a number",
        ),
        (
            "coordinate real general\n2 2 1\n1 1 1e9999",
            "line 3: an entry is past the limit",
        ),
        (
            "coordinate real general\n2 2 1\n1 1 1e99999999999",
            "line 3: `1e99999999999` is not a number",
        ),
        (
            "coordinate integer symmetric\n2 2 2\n1 2 5\n2 1 5",
            "line 4: a symmetric matrix lists one triangle",
        ),
    ] {
        let message = dense(text).unwrap_err();
        assert!(
            message.starts_with(&format!("m.mtx, {expected}")),
            "{message}"
        );
    }
}
