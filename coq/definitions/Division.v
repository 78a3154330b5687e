From Holocert Require Export Series.

(* f / g is found by long division. How does not matter to a reader: wherever a statement divides,
   it also says [divides g f], which leaves the quotient no choice. *)
Fixpoint first_nonzero (g : series) (from : Z) (tries : nat) : Z :=
  match tries with O => from | S tries => if Qc_eq_bool (g from) 0 then first_nonzero g (from + 1) tries else from end.
Fixpoint long_division (f g : series) (v : Z) (count : nat) : list Qc :=
  match count with
  | O => []
  | S count => let c := f v / g v in c :: long_division (fun i => f (i + 1)%Z - c * g (i + 1)%Z) g v count
  end.
Definition divide (f g : series) : series :=
  fun n => nth (Z.to_nat n) (long_division f g (first_nonzero g 0 1000) (S (Z.to_nat n))) 0.
Notation "f / g" := (divide f%series g%series) : series_scope.

Definition divides (g f : series) : Prop := ~ g == 0 /\ g * (f / g) == f.
