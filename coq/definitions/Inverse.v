From Holocert Require Export Calculus Division Radical.

Definition log (f : series) : series := compose (integral (1 / (1 + x))) (f - 1).
Definition arctan (f : series) : series := compose (integral (1 / (1 + x ^ 2))) f.
Definition arctanh (f : series) : series := compose (integral (1 / (1 - x ^ 2))) f.
Definition arcsin (f : series) : series := compose (integral (1 / sqrt (1 - x ^ 2))) f.
Definition arcsinh (f : series) : series := compose (integral (1 / sqrt (1 + x ^ 2))) f.
