From Holocert Require Export Series.

(* For a series g that starts with 0, [compose F g] is F(g) = F 0 + g * (F 1 + g * (F 2 + ...)). *)
Fixpoint horner (F g : series) (count : nat) : series :=
  match count with O => 0 | S count => (F 0%Z + g * horner (fun i => F (i + 1)%Z) g count)%series end.
Definition compose (F g : series) : series := fun n => horner F g (S (Z.to_nat n)) n.
