From Holocert Require Export Binomial Composition.

Definition exp_series : series := fun n => 1 / factorial n.
Definition sin_series : series := fun n => if Z.odd n then (-1) ^ (n / 2) / factorial n else 0.
Definition cos_series : series := fun n => if Z.odd n then 0 else (-1) ^ (n / 2) / factorial n.
Definition exp (f : series) : series := compose exp_series f.
Definition sin (f : series) : series := compose sin_series f.
Definition cos (f : series) : series := compose cos_series f.
