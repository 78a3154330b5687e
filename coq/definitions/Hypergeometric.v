From Holocert Require Export Composition.

(* Coefficient i + 1 is coefficient i times (a1 + i) (a2 + i) ... / ((b1 + i) (b2 + i) ... (i + 1)). *)
Definition hypergeom_series (upper lower : list Qc) : series :=
  let shifted (i : Z) := fold_right (fun a rest => (a + i) * rest) 1 in
  fun n => product 0 (n - 1) (fun i => shifted i upper / (shifted i lower * (i + 1))).
Definition hypergeom (upper lower : list Qc) (f : series) : series := compose (hypergeom_series upper lower) f.
