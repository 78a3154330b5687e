From Holocert Require Export Number.

(* The integers low, ..., high. There are none if high < low. *)
Definition range (low high : Z) : list Z :=
  map (fun i => low + Z.of_nat i)%Z (seq 0 (Z.to_nat (high - low + 1))).

Definition sum (low high : Z) (f : Z -> Qc) : Qc := fold_right Qcplus 0 (map f (range low high)).
Definition product (low high : Z) (f : Z -> Qc) : Qc := fold_right Qcmult 1 (map f (range low high)).
