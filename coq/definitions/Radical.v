From Holocert Require Export Binomial Composition.

(* The q-th root of a series that starts with 1, by the binomial series. *)
Definition root_series (q : Z) : series := binomial (1 / q).
Definition root (q : Z) (f : series) : series := compose (root_series q) (f - 1).
Definition sqrt (f : series) : series := root 2 f.
