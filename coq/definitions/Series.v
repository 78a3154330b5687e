From Holocert Require Export Sum.

(* A power series is the sequence of its coefficients, so a stands for A(x) too.
   What it has at a negative index is never read. *)
Definition series := Z -> Qc.
Definition equal (f g : series) : Prop := forall n, (0 <= n)%Z -> f n = g n.

Definition constant (c : Qc) : series := fun n => if (n =? 0)%Z then c else 0.
Coercion constant : Qc >-> series.
Definition x : series := fun n => if (n =? 1)%Z then 1 else 0.
Definition plus (f g : series) : series := fun n => f n + g n.
Definition minus (f g : series) : series := fun n => f n - g n.
Definition opposite (f : series) : series := fun n => - f n.
Definition times (f g : series) : series := fun n => sum 0 n (fun k => f k * g (n - k)%Z).
Definition raised (f : series) (e : Z) : series := Nat.iter (Z.to_nat e) (times f) 1.

Declare Scope series_scope.
Delimit Scope series_scope with series.
Notation "f == g" := (equal f%series g%series) (at level 70) : type_scope.
Notation "f + g" := (plus f%series g%series) : series_scope.
Notation "f - g" := (minus f%series g%series) : series_scope.
Notation "- f" := (opposite f%series) : series_scope.
Notation "f * g" := (times f%series g%series) : series_scope.
Notation "f ^ e" := (raised f%series e) : series_scope.
Bind Scope series_scope with series.
