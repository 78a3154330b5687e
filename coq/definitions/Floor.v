From Coq Require Qround.
From Holocert Require Export Number.

Definition floor (value : Qc) : Qc := Qround.Qfloor value.
