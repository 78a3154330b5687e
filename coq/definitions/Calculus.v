From Holocert Require Export Series.

Definition derivative (f : series) : series := fun n => (n + 1)%Z * f (n + 1)%Z.
Definition integral (f : series) : series := fun n => if (n =? 0)%Z then 0 else f (n - 1)%Z / n.
