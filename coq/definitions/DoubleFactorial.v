From Holocert Require Export Sum.

(* n!! = n (n - 2) (n - 4) ..., down to 1 or 2. *)
Definition double_factorial (n : Z) : Qc := product 0 ((n - 1) / 2) (fun i => n - 2 * i).
