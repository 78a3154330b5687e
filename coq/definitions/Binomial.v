From Holocert Require Export Sum.

Definition factorial (n : Z) : Qc := product 1 n (fun i => i).

Definition binomial (top : Qc) (k : Z) : Qc :=
  if (k <? 0)%Z then 0 else product 0 (k - 1) (fun i => top - i) / factorial k.
