//! Certificates that users already hold, and `holocert upgrade`.

use std::fs;

use super::{certificates_in, holocert, json, root, shell, text};

const ANY_VERDICT: &str = "proved,refuted,conditional,consistent";

/// These files are never regenerated.
#[test]
fn certificates_of_each_version_still_verify() {
    for folder in [
        "tests/cases/version-1",
        "tests/cases/version-1-edges",
        "tests/cases/version-2",
    ] {
        let output = holocert(&["verify", folder, "--accept", ANY_VERDICT]);
        assert!(output.status.success(), "{}", text(&output.stdout));
    }
}

#[test]
fn an_upgrade_keeps_every_theorem() {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["tests/cases/version-1", "tests/cases/version-1-edges"]
        .map(certificates_in)
        .concat();
    for path in &paths {
        fs::copy(path, folder.path().join(path.file_name().unwrap())).unwrap();
    }
    let run = |line: &str| {
        let output = shell(line, folder.path());
        assert!(output.status.success(), "{line}: {}", text(&output.stdout));
        text(&output.stdout)
    };
    let verify = format!("holocert verify . --json --accept {ANY_VERDICT}");
    let before = run(&verify);
    assert_eq!(
        run("holocert upgrade .")
            .matches("upgraded from version 1 to 2")
            .count(),
        paths.len()
    );
    assert_eq!(run(&verify), before);

    let rewritten = run("cat *.ron");
    assert_eq!(rewritten.matches("version: 2,").count(), paths.len());
    assert_eq!(
        run("holocert upgrade .")
            .matches("is version 2 already")
            .count(),
        paths.len()
    );
    assert_eq!(run("cat *.ron"), rewritten);
}

#[test]
fn an_upgrade_writes_the_ranges_and_keeps_the_comments() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.ron");
    let old = "// For n \u{2265} 1, see \\S 2.\r\n(version: 1, given: \"a(n) = 2*a(n-1);\r\n a(0) = 1\", \
               claim: \"a(n-1) = 2^(n-1)\", verdict: proved, /* By hand. */ proof: \
               [Induction(shows: \"a(n-1) =\n 2^(n-1)\", recurrence: [\"-2\", \"\t1\"], using: [\"a\"], period: 1)])";
    fs::write(&path, old).unwrap();
    let (code, report) = json(&["upgrade", path.to_str().unwrap()]);
    assert_eq!(
        (code, &report["upgraded"], &report["range"]),
        (0, &true.into(), &"n >= 1".into()),
        "{report}"
    );
    let new = fs::read_to_string(&path).unwrap();
    assert!(
        new.starts_with("// For n \u{2265} 1, see \\S 2.\n/* By hand. */\n(\n"),
        "{new}"
    );
    assert!(
        new.contains("given: \"a(n) = 2*a(n-1) for n >= 1; a(0) = 1\""),
        "{new}"
    );
}

#[test]
fn a_rejected_certificate_is_left_as_it_is() {
    let folder = tempfile::tempdir().unwrap();
    let (old, path) = (
        root().join("tests/cases/wrongly-accepted/start-moves-proved.ron"),
        folder.path().join("c.ron"),
    );
    fs::copy(&old, &path).unwrap();
    let (code, report) = json(&["upgrade", path.to_str().unwrap()]);
    assert_eq!(
        (code, &report["verdict"], &report["upgraded"]),
        (1, &"rejected".into(), &false.into())
    );
    assert_eq!(fs::read(&path).unwrap(), fs::read(&old).unwrap());
}

#[test]
fn json_has_all_that_a_verdict_depends_on() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("cassini.ron");
    let path = path.to_str().unwrap();
    let given = "a(n) = a(n-1) + a(n-2); a(0) = 0; a(1) = 1";
    let proved = json(&[
        "prove",
        "--given",
        given,
        "a(n+1)*a(n-1) - a(n)^2 = (-1)^n",
        "-o",
        path,
    ])
    .1;
    for record in [proved, json(&["verify", path]).1] {
        assert_eq!(record["range"], "n >= 1");
        assert_eq!(
            record["given"],
            "a(n) = a(n - 1) + a(n - 2) for n >= 2; a(0) = 0; a(1) = 1"
        );
        let definition =
            serde_json::json!({"name": "a", "shape": "recurrence", "start": 0, "place": 1});
        assert_eq!(record["definitions"], serde_json::json!([definition]));
    }
    let fit = json(&["prove", "--given", "a(1) = 1; a(2) = 2", "a(n) = n"]).1;
    assert_eq!(
        (&fit["range"], &fit["fits_through"]),
        (&"n >= 1, n <= 2".into(), &2.into())
    );
    let open = json(&[
        "prove",
        "--given",
        "A'(x) = 1 + A(x)^2; a(0) = 0",
        "A(x) = x",
    ])
    .1;
    assert!(
        open["not_shown"]
            .as_str()
            .unwrap()
            .contains("has a solution"),
        "{open}"
    );
}
