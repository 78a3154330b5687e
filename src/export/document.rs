//! Lays out the file: the statement first, and the proof after it.

use super::library::{self, File};
use super::syntax::print::{comment, wrapped};
use super::syntax::script::Script;

const PREFACE: &str = "Written by holocert, for Coq 8.16 and its standard library.
   Check it with coqc, and compare part 1 with the lines below. The theorem at the end repeats
   the statement of part 1. Nothing else needs to be read.";

const ENDING: &str = "Proof. exact statement_holds. Qed.\n\nPrint Assumptions claim.";

pub struct Document {
    /// The theorem as the checker prints it.
    pub printed: String,
    /// Those of the given that the statement shows.
    pub definitions: Vec<String>,
    pub statement: String,
    pub lemmas: Vec<String>,
    pub proof: Script,
}

fn heading(text: &str) -> String {
    comment(&format!("{:=<100}", format!("==== {text} "))) + "\n"
}

impl Document {
    pub fn text(self) -> String {
        let Document {
            printed,
            mut definitions,
            statement,
            mut lemmas,
            proof,
        } = self;
        definitions.push(format!("Definition statement : Prop :={statement}.\n"));
        lemmas.push(proof.lemma("statement_holds", "statement"));
        let (stated, proved) = (definitions.join("\n"), lemmas.join("\n"));
        let for_statement = library::needed_by(&stated);
        let mut for_proof = library::needed_by(&format!("{stated} {proved} calculate"));
        let imports = for_proof
            .iter()
            .flat_map(|file| file.imports())
            .map(|line| format!("{line}\n"))
            .collect();
        for_proof.retain(|file| !for_statement.iter().any(|other| file.is(other)));

        let printed = printed.trim_end().replace('\n', "\n   ");
        let mut parts = vec![
            wrapped(&comment(&format!("{PREFACE}\n\n   {printed}"))),
            imports,
            heading("Part 1. The statement"),
        ];
        parts.extend(for_statement.into_iter().map(File::body));
        // In a module, the names of sequences cannot disturb the library.
        parts.push(format!(
            "Module Statement.\n\n{}\nEnd Statement.\n",
            wrapped(&stated)
        ));
        parts.push(heading("Part 2. General lemmas"));
        parts.extend(for_proof.into_iter().map(File::body));
        parts.extend([
            heading("Part 3. The steps of the certificate"),
            wrapped(&format!("Import Statement.\n\n{proved}")),
            heading("Part 4. The theorem"),
        ]);
        parts.push(wrapped(&format!("Theorem claim :{statement}.\n{ENDING}")));
        parts.join("\n")
    }
}
