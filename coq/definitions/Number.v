From Coq Require Export ZArith Qcanon List.
Export ListNotations.

(* Values are in Qc, the rational numbers of the standard library. Indices, bounds and exponents
   are in Z, and are read as rationals where a value is expected. In Z, p / q is the floor. *)
Definition rational (z : Z) : Qc := Q2Qc (QArith_base.inject_Z z).
Coercion rational : Z >-> Qc.

Definition power (base : Qc) (exponent : Z) : Qc :=
  let size := Qcpower base (Z.abs_nat exponent) in
  if (exponent <? 0)%Z then Qcinv size else size.

Set Warnings "-notation-overridden".
Notation "0" := (rational 0%Z) : Qc_scope.
Notation "1" := (rational 1%Z) : Qc_scope.
Infix "^" := power : Qc_scope.
Open Scope Z_scope.
Open Scope Qc_scope.
