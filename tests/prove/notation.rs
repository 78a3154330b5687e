//! Other systems' notation, and outputs that must harm nothing.

use std::fs;

use super::{holocert, json, root, shell, text};

#[test]
fn a_line_means_what_its_system_means_or_is_refused() {
    let cases = include_str!("../cases/notation.tsv").lines();
    let mut wrong = vec![];
    for case in cases.filter(|line| !line.starts_with('#')) {
        let [given, claim, expected] = case.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{case}");
        };
        let (code, result) = json(&["prove", "--timeout", "60", "--given", given, claim]);
        let is_right = match result.as_str() {
            Some(error) => code == 2 && error.contains(expected),
            None => result["verdict"] == expected,
        };
        wrong.extend((!is_right).then(|| format!("{case}\n  {result}")));
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[cfg(unix)]
#[test]
fn no_output_replaces_an_input() {
    let folder = tempfile::tempdir().unwrap();
    let certificate = fs::read_to_string(root().join("certificates/segner.ron")).unwrap();
    let files = [
        ("b.txt", "1,2,4,8,16,32,64,128,256,512\n"),
        ("in/c.ron", &certificate),
        ("in/d.claims", "name: d\nclaim: n + n = 2*n\n"),
    ];
    fs::create_dir(folder.path().join("in")).unwrap();
    for (name, content) in files {
        fs::write(folder.path().join(name), content).unwrap();
    }
    for line in [
        "holocert guess b.txt -o b.txt",
        "holocert guess b.txt -o in/../b.txt",
        "holocert guess - -o b.txt < b.txt",
        "ln -s b.txt soft && holocert guess b.txt -o soft",
        "ln b.txt hard && holocert guess soft -o hard",
        "holocert algebra pade b.txt --type 1,1 -o b.txt",
        "holocert explain in/c.ron -o in/c.ron",
        "holocert verify in --junit in/c.ron",
        "holocert audit in/d.claims --html in/d.claims",
        "holocert audit in --junit in/d.claims",
    ] {
        let output = shell(line, folder.path());
        let message = text(&output.stderr);
        assert_eq!(output.status.code(), Some(2), "{line}: {message}");
        assert!(message.contains("one of the inputs"), "{line}: {message}");
        for (name, content) in files {
            let now = fs::read_to_string(folder.path().join(name)).unwrap();
            assert_eq!(now, content, "{line}");
        }
    }
}

#[test]
fn a_path_cannot_steer_the_terminal() {
    let (missing, unwritable) = ("no\u{1B}[2Jsuch.txt", "no\u{1B}[2Jsuch/out");
    for arguments in [
        &["guess", missing][..],
        &["audit", missing],
        &["verify", missing],
        &["explain", missing],
        &["explain", "c.ron", missing],
        &["algebra", "minpoly", missing],
        &["prove", "n = n", "-o", unwritable],
        &["terms", "--given", "n", "--count", "1", "-o", unwritable],
    ] {
        let output = holocert(arguments);
        let shown = text(&output.stderr) + &text(&output.stdout);
        assert!(shown.contains(r"\u{1b}[2Jsuch"), "{arguments:?}: {shown}");
        assert!(!shown.contains('\u{1B}'), "{arguments:?}");
    }
}

#[test]
fn terms_need_no_quotes() {
    for (line, next) in [
        ("guess 1, 2, 4, 8, 16, 32, 64, 128, 256 --next 1", "512"),
        (
            "guess --next 1 -1, 2, -4, 8, -16, 32, -64, 128, -256",
            "512",
        ),
        (
            "guess --offset -1 -1 2 -4 8 -16 32 -64 128 --next 1",
            "-256",
        ),
    ] {
        let (code, result) = json(&line.split(' ').collect::<Vec<_>>());
        assert_eq!(
            (code, result["next"][0].as_str()),
            (0, Some(next)),
            "{line}"
        );
    }
}
